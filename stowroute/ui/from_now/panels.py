"""What Routes calls: the choice of a panel, and the panel that is chosen."""

from __future__ import annotations

import streamlit as st

from stowroute.actions.replanning import steps
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.from_now.day import DAY_END, FROM_NOW, PHONE, ShownDay, finish
from stowroute.ui.from_now.day_end import day_end_panel
from stowroute.ui.from_now.events import events_panel
from stowroute.ui.from_now.outcome import show_step, warn_of_missing_calls
from stowroute.ui.from_now.phone import phone_panel
from stowroute.ui.text import escape


def panel_chooser(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    day = ShownDay(workspace, scenario, result)
    st.segmented_control(
        "Running the day",
        panels := _panels(day),
        label_visibility="collapsed",
        disabled=running_solve(QUEUE, scenario) is not None,
        **day.form.bound("panel", None, panels),
    )


def run_the_day(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    day = ShownDay(workspace, scenario, result)
    if running_solve(QUEUE, scenario):
        return
    panel = chosen if (chosen := day.form.get("panel")) in _panels(day) else None
    step = steps.step_of(workspace, scenario)
    with st.container():
        warn_of_missing_calls(day)
    with st.container():
        if panel in (PHONE, FROM_NOW):
            _form(day, panel)
        else:
            _point_to_waiting_step(day)
            finish()
    with st.container():
        if panel == DAY_END:
            with st.container(border=True, key="day-end"):
                day_end_panel(day)
        elif step and not (panel and scenario.is_published):
            show_step(day, step)


def _panels(day: ShownDay) -> list[str]:
    return [PHONE, *([FROM_NOW] if day.is_driven else []), *([DAY_END] if day.published else [])]


@st.fragment
def _form(day: ShownDay, panel: str) -> None:
    """Typing redraws only the form, and not the board, the map and the loads."""
    if state.tab().scenario != day.scenario.id or state.tab().messages:  # a callback has opened another
        st.rerun()
    with st.container(border=True, key="from-now"):
        try:
            state.show_in_address(day.workspace)
            if day.may_go_on():
                (phone_panel if panel == PHONE else events_panel)(day)
            finish()
        except InputError as error:  # the page's own handler is not around a fragment's run
            st.error(escape(str(error)), icon=":material/error:")


def _point_to_waiting_step(day: ShownDay) -> None:
    found = steps.obstacle(day.workspace, day.scenario, 0) if day.scenario.is_published else None
    if found and found.instead:
        day.show_obstacle(found, "notice")
