"""The frame around every page. `gridworth app` runs it on the workspace in GRIDWORTH_WORKSPACE."""

import os
from pathlib import Path

import duckdb
import streamlit as st

from frame import address, data
from frame.layout import problem
from gridworth.errors import InputError
from gridworth.figures.text import code, sentence
from gridworth.runtime.workspace import WORKSPACE_VARIABLE, Workspace
from gridworth.warehouse.staleness import stale_notice
from gridworth.workbench.app_server import is_read_only
from gridworth.workbench.snapshot import edition
from parts.case_builds import is_building

HERE = Path(__file__).parent
PAGES = {
    "": {"overview": ("Overview", "dashboard")},
    "Data": {
        "markets": ("Markets", "show_chart"),
        "sites": ("Yield", "air"),
        "data_quality": ("Data quality", "fact_check"),
        "sql": ("SQL", "database"),
    },
    "Plant cases": {
        "plants": ("Plants", "wind_power"),
        "case": ("One case", "tune"),
        "compare": ("Compare", "compare_arrows"),
        "new_case": ("New case", "add_circle"),
    },
    "Other studies": {
        "project_lcoe": ("Project LCOE", "stacked_bar_chart"),
        "hedge": ("Hedge", "shield"),
        "price_outlook": ("Price outlook", "trending_up"),
        "reliability": ("Reliability", "bolt"),
    },
}


@st.fragment(run_every=2)
def follow_builds(workspace: Workspace, on_show: object) -> None:
    if edition(workspace) != on_show:
        st.rerun()


def show(page: st.Page) -> None:
    workspace = Workspace.open(os.environ.get(WORKSPACE_VARIABLE, "."))
    with st.sidebar:
        st.caption(f"Workspace {code(workspace.root.name)}")
        follow_builds(workspace, edition(workspace))
    if not workspace.warehouse.exists():
        st.title("No results yet")
        st.info(
            f"Run `gridworth build` in {code(workspace.root)}. This page then shows the results by itself."
        )
        return
    with data.reading(workspace):
        st.sidebar.caption(f"Built {data.published_at():%Y-%m-%d %H:%M} UTC")
        st.session_state["synthetic"] = data.is_synthetic()
        if st.session_state["synthetic"]:
            st.warning(
                "**Synthetic data.** These figures rest on generated prices and weather. "
                "Base no decision on them.",
                icon=":material/science:",
            )
        if notice := not is_building() and stale_notice(workspace, data.connection()):
            st.warning(sentence(notice), icon=":material/history:")
        address.enter(page.url_path)
        page.run()


pages = {
    group: [
        st.Page(
            HERE / "views" / f"{name}.py",
            title=title,
            icon=f":material/{icon}:",
            visibility="hidden" if name == "new_case" and is_read_only() else "visible",
        )
        for name, (title, icon) in own.items()
    ]
    for group, own in PAGES.items()
}
# Our icon must come first, or the browser fetches the page's own from Google's font server.
st.set_page_config("Gridworth", str(HERE / "icon.svg"), "wide", initial_sidebar_state=210)
chosen = st.navigation(pages, expanded=True)
st.set_page_config(f"{chosen.title} · Gridworth")
st.logo(str(HERE / "logo.svg"), icon_image=str(HERE / "icon.svg"))
st.html(HERE / "style.css")
try:
    show(chosen)
except InputError as error:
    problem("The warehouse cannot be read.", error)
except (duckdb.CatalogException, duckdb.BinderException) as error:
    problem(
        "This page needs something that the warehouse lacks: it was built in part, or by another release. "
        "Run `gridworth build`.",
        str(error).partition("\n")[0],
    )
