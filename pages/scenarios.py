"""Everything that has been solved."""

import streamlit as st

from planner.store import Store
from planner.ui.empty import no_plan_yet
from planner.ui.guard import guard
from planner.ui.scenario_list import import_menu, scenario_list

guard()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Scenarios", anchor=False, width="stretch")
    import_menu()

if not (scenarios := Store().all()):
    no_plan_yet("Every solve is saved here with its orders, settings and plan.")
scenario_list(scenarios)
