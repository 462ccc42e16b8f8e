"""Keeping a page in step with a plan that another tab may change."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.store import Scenario, Workspace

_SECONDS_BETWEEN_CHECKS = 3


def follow_plan(workspace: Workspace, scenario: Scenario) -> None:
    """The page is drawn again once its plan, or what its customers were told, has changed."""
    if scenario.finished:  # a solve has its own progress
        day = workspace.day_of_scenario(scenario)
        _check(workspace, scenario, day.name, day.revision)


@st.fragment(run_every=_SECONDS_BETWEEN_CHECKS)
def _check(workspace: Workspace, drawn: Scenario, day: str, day_revision: str) -> None:
    try:
        now = workspace.scenarios.get(drawn.id)
        is_same = now and now.revision == drawn.revision and workspace.day(day).revision == day_revision
    except InputError:
        return  # the next click says what is wrong with the store
    if not is_same:
        st.rerun()
