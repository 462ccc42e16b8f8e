"""What the last planning-on has changed, and the calls that a plan does not follow."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import publishing
from stowroute.actions.replanning import calls, steps
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.reading.findings import some
from stowroute.store import Scenario
from stowroute.ui import state
from stowroute.ui.from_now.day import ShownDay
from stowroute.ui.plans.marks import short_list
from stowroute.ui.plans.publishing import publish_panel
from stowroute.ui.text import escape
from stowroute.views.running.changes import changes


def show_step(day: ShownDay, step: steps.Step) -> None:
    workspace, scenario = day.workspace, day.scenario
    if day.form.get("closed") == scenario.id or not (before := steps.plan_before(workspace, scenario, step)):
        return

    def take_back() -> None:
        earlier = steps.take_back(workspace, scenario)
        state.open_scenario(workspace, earlier.id)
        day.restore_entries()

    def buttons() -> None:
        if workspace.scenarios.get(step.earlier[0]):
            st.button(
                "Take it back", icon=":material/undo:", type="tertiary", on_click=state.act, args=(take_back,)
            )
        if scenario.is_published or day.published is None:
            st.button("Close", type="tertiary", on_click=day.form.set, args=("closed", scenario.id))

    is_folded = publishing.is_current(day.published, scenario)
    with st.container(border=not is_folded, key="what-changed"):
        with st.container(horizontal=True, vertical_alignment="top" if is_folded else "center"):
            if is_folded:
                with st.expander(_folded_title(day)):
                    _details(day, before)
            else:
                st.markdown("**What has changed**", width="stretch")
            buttons()
        if not is_folded:
            _details(day, before)


def _folded_title(day: ShownDay) -> str:
    to_tell = len(publishing.affected(day.workspace, day.scenario, day.units).customers)
    return "What has changed" + (f" · :orange[**{counted(to_tell, 'customer')} to tell**]" if to_tell else "")


def _details(day: ShownDay, before: Result) -> None:
    sections = changes(before, day.result, day.units, is_brief=True)
    left, right = st.columns(2, gap="large")
    for title, lines, is_trouble in sections:
        heading = f":orange[**{title}**]" if is_trouble else f"**{title}**"
        with left.container(gap="xxsmall"):
            st.markdown(heading)
            short_list(lines)
    if not sections:
        left.markdown("Every stop stays on its truck.")
    with right:
        publish_panel(day.workspace, day.scenario, key="step")


def warn_of_missing_calls(day: ShownDay) -> None:
    """As when the day was solved afresh, or its file was uploaded again."""
    workspace, scenario = day.workspace, day.scenario
    if not (missing := calls.missing(workspace, day.name, day.result)):
        return
    found = steps.obstacle(workspace, scenario, day.likely_time())
    if found and found.instead:  # that one has them, or warns of them
        return

    def take_in() -> Scenario:
        return steps.take_in(workspace, scenario, day.time(), missing)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(escape(some(map(calls.in_words, missing), 6, " ")), icon=":material/call:")
        day.go_button("Bring the plan up to date", take_in, primary=False)
        st.button(
            "Dismiss",
            type="tertiary",
            help="No plan of this day warns of them again.",
            on_click=state.act,
            args=(calls.forget, workspace, day.name, missing),
        )
