"""Scenarios side by side."""

import streamlit as st

from stowroute.actions.promises import result_of
from stowroute.scenarios.comparing import as_compared
from stowroute.ui import navigation
from stowroute.ui.access.guard import guard
from stowroute.ui.empty import no_plan_yet, nothing_yet
from stowroute.ui.plans import comparison
from stowroute.ui.plans.downloads import comparison_download
from stowroute.ui.plans.sharing import share_comparison

workspace = guard()
header = st.container(horizontal=True, vertical_alignment="center")
header.title("Compare", anchor=False, width="stretch")

solved = [scenario for scenario in workspace.scenarios.all() if scenario.figures]
if not solved:
    no_plan_yet(workspace, "Solve a day and try a what-if, then see the two side by side here.")
if len(solved) == 1:
    advice = "Change the trucks, the rules or the orders and solve again, then see the two side by side."
    nothing_yet("Only one plan so far", advice, "Try a what-if", navigation.WHAT_IF)

chosen = comparison.choose(workspace, solved)
if len(chosen) < 2:
    st.info(
        "Choose two or more scenarios. The others are measured against the first, or against its baseline."
    )
    st.stop()

results = as_compared({scenario.name: result_of(workspace, scenario) for scenario in chosen})
with header:
    comparison_download(results)
    share_comparison(workspace, chosen)
comparison.show(results)
