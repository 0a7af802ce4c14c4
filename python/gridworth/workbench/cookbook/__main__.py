from gridworth.workbench.cookbook import cookbook_page

print(cookbook_page(), end="")
