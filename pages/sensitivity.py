"""What each loading rule costs, and sweeps of the trucks and orders."""

import streamlit as st

from stowroute.batches import RULE_STUDIES
from stowroute.ui import state
from stowroute.ui.access.guard import guard
from stowroute.ui.empty import require_plan
from stowroute.ui.every_day import days_panel
from stowroute.ui.from_now.refusing import stop_if_under_way
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.picker import page_header
from stowroute.ui.sensitivity import results, studies

workspace = guard()
page_header(workspace, "Sensitivity")
days_panel(ShownDraft(state.draft(workspace)))
scenario, result = require_plan(
    workspace, "Solve a day first, then see what each rule, truck and extra order costs."
)
stop_if_under_way(workspace, scenario, result, "A study")

kind = studies.chooser(workspace, scenario, result.problem)
running = studies.controls(workspace, scenario, result, kind)
if batch := studies.stored(workspace.scenarios, scenario, kind):
    results.show(workspace, scenario, result, batch)
elif not running:
    outcome = "what each rule costs" if kind in RULE_STUDIES else "how cost, distance and trucks change"
    st.info(f"Run it to see {outcome}. You can use the other pages meanwhile.", icon=":material/insights:")
