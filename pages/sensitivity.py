"""What each loading rule costs, and sweeps of the trucks and orders."""

import streamlit as st

from stowroute.batches import RULE_STUDIES
from stowroute.store import Store
from stowroute.ui.access.guard import guard
from stowroute.ui.days import days_panel
from stowroute.ui.empty import require_plan
from stowroute.ui.orders.draft import OWN, chosen, draft_of
from stowroute.ui.picker import page_header
from stowroute.ui.sensitivity import results, studies

guard()
page_header("Sensitivity")
if chosen() == OWN:
    days_panel(draft_of(OWN))
scenario, result = require_plan("Solve a day first, then see what each rule, truck and extra order costs.")

kind = studies.chooser(scenario, result.problem)
running = studies.controls(scenario, result, kind)
if batch := studies.stored(Store(), scenario, kind):
    results.show(scenario, result, batch)
elif not running:
    outcome = "what each rule costs" if kind in RULE_STUDIES else "how cost, distance and trucks change"
    st.info(f"Run it to see {outcome}. You can use the other pages meanwhile.", icon=":material/insights:")
