"""Everything that has been solved."""

import streamlit as st

from stowroute.store import Store
from stowroute.ui.access.guard import guard
from stowroute.ui.empty import no_plan_yet
from stowroute.ui.scenario_list import import_menu, scenario_list

guard()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Scenarios", anchor=False, width="stretch")
    import_menu()
    st.download_button(
        "Back up",
        Store().backup,
        "scenarios.sqlite3",
        "application/vnd.sqlite3",
        icon=":material/backup:",
        help="Every scenario in one file, safely copied even during a solve.",
        on_click="ignore",
    )

if not (scenarios := Store().all()):
    no_plan_yet("Every solve is saved here with its orders, settings and plan.")
scenario_list(scenarios)
