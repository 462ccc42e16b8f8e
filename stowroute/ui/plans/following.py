"""Keeping a page in step with a plan that another tab may change, and with the drivers' marks."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import marks, plans

_SECONDS_BETWEEN_CHECKS = 3


def follow_plan(workspace: Workspace, scenario: Scenario) -> None:
    """The page is drawn again once its plan has changed, or its day's promises, published plan or marks."""
    if scenario.finished:  # a solve has its own progress
        day = workspace.day_of_scenario(scenario).name
        _check(workspace, scenario, day, _state_of(workspace, day))


def _state_of(workspace: Workspace, day: str) -> tuple[object, ...]:
    store = workspace.scenarios
    return workspace.day(day).revision, plans.current(store, day), marks.last_number(store, day)


@st.fragment(run_every=_SECONDS_BETWEEN_CHECKS)
def _check(workspace: Workspace, drawn: Scenario, day: str, day_as_drawn: tuple[object, ...]) -> None:
    try:
        now = workspace.scenarios.get(drawn.id)
        is_same = now and now.revision == drawn.revision and _state_of(workspace, day) == day_as_drawn
    except InputError:
        return  # the next click says what is wrong with the store
    if not is_same:
        st.rerun()
