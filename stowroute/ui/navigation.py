"""The pages, in the order of a planner's day."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from stowroute.common.paths import APP_ROOT

ORDERS, PLAN, ROUTES = "pages/orders.py", "pages/plan.py", "pages/routes.py"
WHAT_IF, COMPARE = "pages/what_if.py", "pages/compare.py"
SENSITIVITY, SCENARIOS = "pages/sensitivity.py", "pages/scenarios.py"
FEWEST_TRUCKS = "pages/fewest_trucks.py"

_MENU = {
    ORDERS: ("Orders", "inventory_2"),
    PLAN: ("Plan", "play_circle"),
    ROUTES: ("Routes", "route"),
    WHAT_IF: ("What if", "alt_route"),
    COMPARE: ("Compare", "compare_arrows"),
    SENSITIVITY: ("Sensitivity", "tune"),
    SCENARIOS: ("Scenarios", "folder_open"),
    FEWEST_TRUCKS: ("Fewest trucks", "local_shipping"),
}
_ASSETS = Path(__file__).with_name("assets")
_FOLLOW_LINK = """<script>
(function follow(tries) {
  const link = document.querySelector(".st-key-onward a");
  if (link) link.click();
  else if (tries) setTimeout(follow, 50, tries - 1);
})(100);
</script>"""


def install(*, menu: bool) -> st.Page:
    """Set up the window and the menu, and return the page that was asked for."""
    pages = [
        st.Page(APP_ROOT / path, title=title, icon=f":material/{icon}:")
        for path, (title, icon) in _MENU.items()
    ]
    st.set_page_config(page_icon=_ASSETS / "icon.svg", layout="wide")  # or the menu fetches one from Google
    page = st.navigation(pages, position="top" if menu else "hidden")
    title = f"{page.title} · Stowroute" if menu else "Stowroute"
    st.set_page_config(page_title=title)
    st.logo(_ASSETS / "logo.svg")
    st.html(_ASSETS / "style.css")
    return page


def lead_to(page: str) -> None:
    """Leave a page with a timed fragment. After `st.switch_page`, a tick that was already on its way would
    blank the new page; a browser that follows a link stops its timers first.
    """
    with st.container(key="onward"):
        st.page_link(page)
        st.html(_FOLLOW_LINK, unsafe_allow_javascript=True)
