"""Choose the rules, solve, and watch the plan improve."""

from dataclasses import replace

import streamlit as st

from solver.for_app import require_modelled
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Settings
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import WarmStart, running_solve, start_solve
from stowroute.scenarios.promised_slots import promised_for
from stowroute.store import Store
from stowroute.store.scenarios import LONGEST_NAME
from stowroute.ui import navigation, state
from stowroute.ui.access.guard import guard
from stowroute.ui.day import day_in_words
from stowroute.ui.empty import nothing_yet
from stowroute.ui.orders.setup import remember_rules
from stowroute.ui.progress import show_progress
from stowroute.ui.rules import rules_editor
from stowroute.ui.settings import even_switch, settings_editor
from stowroute.ui.text import escape
from stowroute.ui.warm_up import prepare_loads

guard()
st.title("Plan", anchor=False)

under_way = None
with st.container():
    if (scenario := state.scenario()) and running_solve(QUEUE, scenario):
        under_way = Store().inputs(scenario.id)
        show_progress(scenario)

if (problem := state.problem()) is None:
    advice = "Upload the day's orders or pick a demo day. If you have, see what is left to correct."
    nothing_yet("No orders to plan yet", advice, "Go to the orders", navigation.ORDERS)

day = problem.name or "Today's orders"
st.subheader(escape(day), anchor=False)
st.markdown(escape(day_in_words(problem, state.units(problem))))

st.subheader("Loading rules", anchor=False)
rules = rules_editor(problem, state.units(problem), key=f"plan {hash(problem.rules)}")
problem = replace(problem, rules=rules)

start, promised = None, promised_for(Store(), problem)
if promised and st.checkbox(f"Keep the slots that were promised in {escape(promised.name)}", value=True):
    start = WarmStart(origin=promised.id, plan=Store().result(promised).plan)

with st.container(horizontal=True, vertical_alignment="bottom"):
    name = st.text_input("Save as", placeholder=day, max_chars=LONGEST_NAME, width=380)
    settings = settings_editor(Settings(auto=True), key="plan")
    problem = replace(problem, even=even_switch(problem.even, key="plan"))
    repeated = under_way == (problem, settings)  # as after a double click
    pressed = st.button("Solve", type="primary", icon=":material/play_arrow:", width=160, disabled=repeated)
if pressed and not repeated:
    with refusals_as_input_errors():
        require_modelled(problem, settings.method)
    solving = start_solve(QUEUE, Store(), name.strip() or day, problem, settings, start)
    state.open_scenario(solving.id)
    remember_rules(rules)
    st.rerun()

prepare_loads()
