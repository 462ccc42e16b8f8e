"""Moving a stop by hand, and taking it back."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.scenarios import moving
from stowroute.scenarios.comparing import change_in_words
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.text import escape
from stowroute.views.plans.dock_work import departures_in_words, dock_work_in_words
from stowroute.views.plans.summary import noun_of


@st.fragment
def move_panel(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if running_solve(QUEUE, scenario):
        st.info("Stops can be moved once the search has ended.")
        return
    noun = noun_of(result.problem, result.plan)
    with st.container(border=True):
        if scenario.locked:
            _unlock_offer(workspace, scenario, len(set(result.plan.numbers[: scenario.locked])), noun)
        visits = moving.movable(result, scenario.locked)
        if not (visits and moving.destinations(result, scenario.locked)):
            st.caption(f"There is no stop that could move, or no {noun} that could take it.")
            return
        key = f"move {scenario.id} {scenario.revision}"
        with st.container(horizontal=True, vertical_alignment="bottom"):
            visit = st.selectbox("Stop", visits, format_func=visits.__getitem__, key=f"{key} stop")
            trucks = moving.destinations(result, scenario.locked, visit)
            truck = st.selectbox(f"To {noun}", trucks, format_func=trucks.__getitem__, key=f"{key} truck")
            places = moving.places(result, visit, truck)
            position = st.selectbox("Position", range(len(places)), format_func=places.__getitem__)
            asked = st.button("Move", type="primary", icon=":material/move_down:")
        anyway = bool(result.plan.slot_minutes) and st.checkbox(
            "Even if it breaks a promised slot", key=f"{key} slots"
        )
        if asked:
            _move(workspace, scenario, visit, truck, position, anyway)


def last_move(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if not scenario.edit:
        return
    before = workspace.scenarios.before_edit(scenario)
    units = state.units(scenario)
    said = [
        f"{scenario.edit}: {change_in_words(before, result, units)}.",
        *departures_in_words(before, result, units),
        *dock_work_in_words(before, result),
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.success(escape("\n".join(said)), icon=":material/check:")
        st.button(
            "Undo", icon=":material/undo:", on_click=state.act, args=(plan_edits.undo, workspace, scenario)
        )


def _move(
    workspace: Workspace,
    scenario: Scenario,
    visit: moving.Visit,
    truck: moving.Destination,
    position: int,
    anyway: bool,
) -> None:
    compiling = "" if QUEUE.ready else " The solver may need a minute to compile first."
    try:
        with st.spinner(f"Finding places for the boxes.{compiling}"):
            plan_edits.move(workspace, scenario, visit, truck, position, anyway)
    except InputError as refusal:
        why = in_units(refusal.args[0], state.units(scenario))
        st.error(f"**Not moved.** {escape(why)}", icon=":material/block:")
    else:
        st.rerun()


def _unlock_offer(workspace: Workspace, scenario: Scenario, trucks: int, noun: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{counted(trucks, f'locked {noun}')} cannot be changed.", width="content")
        if st.button("Unlock", icon=":material/lock_open:", type="tertiary"):
            workspace.scenarios.unlock(scenario.id)
            st.rerun()


def offer_own_routes(workspace: Workspace, scenario: Scenario) -> None:
    purpose = "Only the loads are planned. A stop moves only if its route breaks a rule. Undo takes it back."
    if not running_solve(QUEUE, scenario) and st.button(
        "Use my own routes", icon=":material/route:", help=purpose
    ):
        try:
            with st.spinner("Loading your routes"):
                plan_edits.adopt_own_routes(workspace, scenario)
        except InputError as error:
            st.error(escape(str(error)))
        else:
            st.rerun()
