"""Choose the rules, solve, and watch the plan improve."""

from dataclasses import replace

import streamlit as st

from stowroute.actions import firm, planning, promises
from stowroute.common.result import Settings
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store.scenarios import LONGEST_NAME
from stowroute.traffic.wording import traffic_in_words
from stowroute.ui import navigation, state
from stowroute.ui.access.guard import guard
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.empty import nothing_yet
from stowroute.ui.form import Form
from stowroute.ui.from_now.refusing import warn_if_under_way
from stowroute.ui.orders.draft import ShownDraft, current_draft, current_problem
from stowroute.ui.orders.sources import offer_later_upload
from stowroute.ui.plans.warm_up import prepare_loads
from stowroute.ui.progress import show_progress
from stowroute.ui.rules import rules_for_plan
from stowroute.ui.settings import even_switch, settings_editor
from stowroute.ui.text import escape
from stowroute.ui.traffic.summary import say_which_traffic

workspace = guard()
st.title("Plan", anchor=False)

under_way = None
with st.container():
    if (scenario := state.scenario(workspace)) and running_solve(QUEUE, scenario):
        under_way = workspace.scenarios.inputs(scenario.id)
        show_progress(workspace, scenario)

with st.container():  # reading may show its progress
    draft, problem = current_draft(workspace), current_problem(workspace)
if problem is None:
    advice = "Upload the day's orders or pick a demo day. If you have, see what is left to correct."
    nothing_yet("No orders to plan yet", advice, "Go to the orders", navigation.ORDERS)

day = problem.name or "Today's orders"
st.subheader(escape(day), anchor=False)
st.markdown(escape(day_in_words(problem, state.units(problem))))

if draft:
    say_which_traffic(draft, draft.read())
    offer_later_upload(draft, draft.read())
    stored_day = workspace.day_of(problem, draft.key)
else:
    if traffic := traffic_in_words(problem):
        st.caption(f":material/traffic: With traffic: {escape(traffic)}.")
    stored_day = workspace.day_of_scenario(scenario) if scenario else workspace.day_of(problem)

form = Form(workspace, "plan")
of_these_rules = form.within(problem.rules)
is_settled = draft is not None and firm.has_settled_rules(draft.seen, problem)
with st.container():
    warn_if_under_way(workspace, stored_day.name)
    rules = rules_for_plan(problem, state.units(problem), of_these_rules, is_settled=is_settled)
problem = replace(problem, rules=rules)

keep_slots, of_this_day = True, form.within(stored_day.name)
if promised := promises.promised_for(workspace, problem, stored_day):
    where = f"in {escape(promised.latest.name)}" if promised.latest else "for this day"
    keep_slots = st.checkbox(
        f"Keep the slots that were promised {where}", **of_this_day.bound("keep slots", True)
    )

with st.container(horizontal=True, vertical_alignment="bottom"):
    name = st.text_input(
        "Save as", placeholder=day, max_chars=LONGEST_NAME, width=380, **of_this_day.bound("name", "")
    )
    settings = settings_editor(Settings(auto=True), form)
    problem = replace(problem, even=even_switch(problem.even, form))
    repeated = under_way == (problem, settings)  # as after a double click
    pressed = st.button("Solve", type="primary", icon=":material/play_arrow:", width=160, disabled=repeated)
if pressed and not repeated:
    name = (name or "").strip() or day
    if draft:
        solving = planning.solve_draft(
            draft.seen, draft.read(), QUEUE, name, problem, settings, keep_slots=keep_slots
        )
        if (stored := ShownDraft(draft.seen.now()).read().problem) and stored.rules == rules:
            of_these_rules.clear()  # or they would come back if the firm returned to its earlier rules
    else:
        solving = planning.solve(workspace, QUEUE, name, problem, settings, stored_day, keep_slots=keep_slots)
    of_this_day.clear()
    state.open_scenario(workspace, solving.id)
    st.rerun()

prepare_loads()
