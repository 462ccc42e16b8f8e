"""Below the board: what the last change did, taking it back, and unlocking trucks."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import plan_edits
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.scenarios.comparing import change_in_words
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.text import escape
from stowroute.views.plans.dock_work import departures_in_words, dock_work_in_words
from stowroute.views.plans.summary import noun_of


def show_last_change(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if not scenario.edit:
        return
    before, units = workspace.scenarios.before_edit(scenario), state.units(scenario)
    change = f"{scenario.edit}: {change_in_words(before, result, units)}."
    effects = " ".join((*departures_in_words(before, result, units), *dock_work_in_words(before, result)))
    if scenario.is_published and not scenario.has_unpublished_changes:
        effects = ""  # publishing has listed what there is to do
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        lines = (f":green[:material/check: {escape(change)}]", escape(effects))
        st.markdown("  \n".join(f":small[{line}]" for line in lines if line), width="stretch")
        st.button(
            "Undo", icon=":material/undo:", on_click=state.act, args=(plan_edits.undo, workspace, scenario)
        )


def offer_to_unlock(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if not scenario.locked:
        return
    trucks, noun = len(set(result.plan.numbers[: scenario.locked])), noun_of(result.problem, result.plan)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"{counted(trucks, f'locked {noun}')} cannot be changed.", width="content")
        st.button(
            "Unlock",
            icon=":material/lock_open:",
            type="tertiary",
            on_click=state.act,
            args=(workspace.scenarios.unlock, scenario.id),
        )
