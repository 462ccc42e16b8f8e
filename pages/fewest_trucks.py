"""Load boxes on as few trucks as possible, with no routes."""

from dataclasses import replace

import streamlit as st

from stowroute.actions.remembering import remember
from stowroute.common.fewest_trucks import for_loading
from stowroute.common.plan_kinds import WITHOUT_ROUTES
from stowroute.common.result import Settings
from stowroute.jobs import QUEUE
from stowroute.jobs.packing import start_load
from stowroute.ui import state
from stowroute.ui.access.guard import guard
from stowroute.ui.controls import bound
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.fewest_trucks.boxes import (
    choose_boxes,
    details_box,
    edit_boxes,
    is_current_day,
    show_findings,
)
from stowroute.ui.fewest_trucks.filling import offer_to_fill
from stowroute.ui.fewest_trucks.outcome import open_saved_plan, running_load, saved_plan, show_outcome
from stowroute.ui.form import Form
from stowroute.ui.orders.draft import current_problem
from stowroute.ui.rules import loading_rules_editor
from stowroute.ui.settings import settings_editor
from stowroute.ui.text import escape

workspace = guard()

_CHEAPEST = "cheapest trucks"

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Fewest trucks", anchor=False, width="content")
    st.caption("How many trucks do these goods take? No addresses, no routes: only loads.", width="stretch")
    open_saved_plan(workspace)

with st.container():
    running, result = running_load(), saved_plan(workspace)
    today = current_problem(workspace)
form = Form(workspace, "loading")
draft = choose_boxes(workspace, today)
overview, actions = st.columns(2, gap="large", vertical_alignment="bottom")
remarks = st.container()
with details_box(is_first=result is None and running is None):
    with st.container():
        problem = edit_boxes(draft, today)
    rules, together = loading_rules_editor(problem, state.units(problem), form)
if problem:
    problem = for_loading(replace(problem, rules=rules), keep_together=together)
    overview.markdown(escape(day_in_words(problem, state.units(problem))))
if not is_current_day(draft):
    with remarks:
        show_findings(draft)

with actions, st.container(horizontal=True, vertical_alignment="bottom"):
    settings = settings_editor(Settings(), form, kind=WITHOUT_ROUTES)
    if problem and len(problem.fleet) > 1 and any(kind.fixed_cost for kind in problem.fleet):
        purpose = "The least fixed cost, even if that takes more trucks."
        kept = bound(
            _CHEAPEST,
            bool(workspace.kept.read(_CHEAPEST)),
            lambda on: workspace.kept.write(_CHEAPEST, b"on" if on else b""),
        )
        problem = replace(problem, cheapest=st.toggle("Cheapest", help=purpose, **kept))
    ready = problem is not None and running is None
    pressed = st.button("Load the trucks", type="primary", icon=":material/play_arrow:", disabled=not ready)
    if pressed and ready and problem:
        start_load(QUEUE, workspace.last_load, problem, settings)
        if not is_current_day(draft):
            remember(draft.seen, draft.read())
        st.rerun()

if problem:
    offer_to_fill(problem, settings, form, draft, is_busy=running is not None)
show_outcome(running, result, problem)
