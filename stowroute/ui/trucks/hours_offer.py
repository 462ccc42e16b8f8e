"""The line that offers the rules on drivers' hours to heavy trucks with a long drive."""

from __future__ import annotations

import streamlit as st

from solver.for_app import HOURS_RULES
from stowroute.actions import history
from stowroute.actions.hours_rules import adopt_hours_rule
from stowroute.common.result import Result
from stowroute.jobs import QUEUE
from stowroute.store import Scenario, Workspace
from stowroute.store.documents import Change
from stowroute.ui import state
from stowroute.ui.controls import reported
from stowroute.ui.text import escape
from stowroute.views.drivers.hours_offer import (
    heavy_without_a_rule,
    likely_rule,
    offer_in_words,
    trucks_without_a_rule,
)


def offer_hours_rules(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if (change := _changes().get(scenario.id)) and change in workspace.documents.history(change.group):
        _offer_undo(workspace, scenario, change)
    elif scenario.finished and result.plan.now is None and (names := trucks_without_a_rule(result)):
        _offer(workspace, scenario, result, names)


def _changes() -> dict[str, Change]:
    """By the scenario to which each led. After a reload they are still under Set-up."""
    return state.memory("hours rules set", dict)


def _offer(workspace: Workspace, scenario: Scenario, result: Result, names: list[str]) -> None:
    key, imperial = f"hours rule {scenario.id}", state.units().imperial

    def adopt() -> None:
        # For all heavy trucks, or the search would give the long drives to those that are left without.
        heavy = heavy_without_a_rule(result.problem)
        adopted = adopt_hours_rule(workspace, QUEUE, scenario, heavy, reported(key), imperial)
        if adopted.change:
            _changes()[adopted.scenario.id] = adopted.change
        state.open_scenario(workspace, adopted.scenario.id)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/timer:] {escape(offer_in_words(names))}", width="content")
        st.segmented_control(
            "Rule on drivers’ hours",
            HOURS_RULES,
            default=likely_rule(result.problem, imperial),
            format_func=str.upper,
            required=True,
            label_visibility="collapsed",
            key=key,
        )
        st.button(
            "Plan with these rules",
            icon=":material/play_arrow:",
            help="All trucks over 3.5 t that have no rule get this one, and keep it. This plan stays too.",
            on_click=state.act,
            args=(adopt,),
        )


def _offer_undo(workspace: Workspace, scenario: Scenario, change: Change) -> None:
    def undo() -> None:
        history.undo_change(workspace, change)
        if scenario.origin and workspace.scenarios.get(scenario.origin):
            state.open_scenario(workspace, scenario.origin)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/timer: {escape(change.words)}.", width="content")
        st.button("Undo the rule", type="tertiary", key="undo hours rule", on_click=state.act, args=(undo,))
