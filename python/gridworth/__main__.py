from gridworth.cli import main

main()
