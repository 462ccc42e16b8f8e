"""The line on Routes which says that the day's traffic has changed since its plan was made."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from solver import Problem
from stowroute.actions import days
from stowroute.actions.open_draft import draft_of
from stowroute.actions.reading import Reader
from stowroute.common.result import Result
from stowroute.common.what_if_effect import DrivenUnchanged
from stowroute.scenarios.driving_unchanged import driven_unchanged
from stowroute.scenarios.traffic import with_other_traffic
from stowroute.scenarios.traffic_differences import has_other_traffic, is_about_traffic
from stowroute.store import Scenario, Workspace
from stowroute.traffic.areas import Traffic
from stowroute.ui import state
from stowroute.ui.text import escape
from stowroute.views.comparisons.driven_unchanged import outcome


def warn_of_changed_traffic(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if result.plan.now is not None:  # its day is under way, and cannot be planned again
        return
    if not scenario.finished or (now := _in_present_traffic(workspace, scenario, result.problem)) is None:
        return
    if not now.travel.traffic:
        st.caption(":material/traffic: This plan allows for traffic that is no longer set for its day.")
        return
    driven = driven_unchanged(result, now) or DrivenUnchanged()
    said = (
        "This plan was made without the traffic that is now set for its day. "
        f"In that traffic, {outcome(driven, state.units(scenario))}. "
        "To allow for it, plan the day again on Orders, or choose the firm’s traffic on What if."
    )
    (st.warning if driven.has_faults else st.info)(escape(" ".join(said.split())), icon=":material/traffic:")


def _in_present_traffic(workspace: Workspace, scenario: Scenario, problem: Problem) -> Problem | None:
    """None if the plan has that traffic, or another on purpose: a what-if's, or that of its own files."""
    seen = replace(draft_of(workspace, scenario), date=problem.date or None)
    if problem.unitless or not (seen.is_demo or seen.draft.value.files):
        return None
    traffic = Traffic() if days.exceptions_of(seen, problem).traffic_off else seen.setup.traffic
    if not (traffic.periods or problem.travel.traffic):
        return None
    now = with_other_traffic(problem, traffic)
    if not has_other_traffic(problem, now) or _tries_traffic(workspace, scenario):
        return None
    reading = state.memory("reader for the traffic of a plan", Reader).read(seen)  # slow, and so last
    is_changed = reading.problem and not reading.traffic and has_other_traffic(problem, reading.problem)
    return now if is_changed else None


def _tries_traffic(workspace: Workspace, scenario: Scenario) -> bool:
    """Is it a what-if about traffic, or made from one whose traffic it has kept?"""
    store = workspace.scenarios
    result = store.result(scenario)
    if result and result.account and any(map(is_about_traffic, result.account.changes)):
        return True
    if (origin := store.get(scenario.origin or "")) is None:
        return False
    before, after = (store.inputs(each.id)[0] for each in (origin, scenario))
    return not has_other_traffic(before, after) and _tries_traffic(workspace, origin)
