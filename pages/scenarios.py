"""Everything that has been solved."""

import streamlit as st

from stowroute.ui.access.guard import guard
from stowroute.ui.empty import no_plan_yet
from stowroute.ui.scenario_list import import_menu, scenario_list

workspace = guard()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Scenarios", anchor=False, width="stretch")
    import_menu(workspace)
    st.download_button(
        "Back up",
        workspace.scenarios.backup,
        "scenarios.sqlite3",
        "application/vnd.sqlite3",
        icon=":material/backup:",
        help="Every scenario in one file, safely copied even during a solve.",
        on_click="ignore",
    )

if not (scenarios := workspace.scenarios.all()):
    no_plan_yet(workspace, "Every solve is saved here with its orders, settings and plan.")
scenario_list(workspace, scenarios)
