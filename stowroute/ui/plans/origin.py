"""How a what-if turned out, and the other plans that it found."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from solver import Problem
from stowroute import roads
from stowroute.common.result import Result
from stowroute.common.what_if_effect import WhatIfEffect
from stowroute.store import Scenario, Workspace, what_ifs
from stowroute.store.scenarios import BASELINE_DAY, LONGEST_NAME, checked
from stowroute.ui import navigation, state
from stowroute.ui.plans.brief import show_what_if
from stowroute.ui.what_if.late_stops import show_faults_of_earlier_plan
from stowroute.views.plans.brief import earlier_plan_in_words, is_improved, what_if_in_words

_STEM = LONGEST_NAME - 20


def show_change_from_origin(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if not scenario.finished:
        return
    origin, account = workspace.scenarios.get(scenario.origin or ""), result.account
    units = state.units(scenario)
    show_what_if(what_if_in_words(result, units) + earlier_plan_in_words(result, units))
    if account and account.unchanged:
        show_faults_of_earlier_plan(account.unchanged, units)
    if origin is None and account is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        is_comparable = origin is not None and origin.figures is not None
        if (
            origin
            and is_comparable
            and st.button("Compare the two", icon=":material/compare_arrows:", type="tertiary")
        ):
            state.set_compared([origin.id, scenario.id])
            navigation.lead_to(navigation.COMPARE)
        if account and account.steady not in (None, account.free):
            free = replace(account, steady=None, edited=False)
            if _is_wanted(workspace, "Open the freely optimised plan", scenario, what_ifs.FREE):
                _open(
                    workspace,
                    scenario,
                    what_ifs.FREE,
                    result.problem,
                    f"{scenario.name[:_STEM]}, freely optimised",
                    free,
                )
        day = (
            what_ifs.baseline_day(workspace.scenarios, scenario) if account and is_improved(account) else None
        )
        if (
            account
            and day
            and _is_wanted(workspace, "Open the improved baseline", scenario, what_ifs.IMPROVED)
        ):
            _open(workspace, scenario, what_ifs.IMPROVED, day, f"{account.against[:_STEM]}, improved", None)


def _is_wanted(workspace: Workspace, label: str, scenario: Scenario, kind: str) -> bool:
    is_kept = bool(workspace.scenarios.study(scenario.id, kind))
    return is_kept and st.button(label, icon=":material/auto_awesome:", type="tertiary")


def _open(
    workspace: Workspace, scenario: Scenario, kind: str, day: Problem, name: str, account: WhatIfEffect | None
) -> None:
    """As a new scenario."""
    store = workspace.scenarios
    if plan := what_ifs.kept(store, scenario.id, kind):
        _, settings = store.inputs(scenario.id)
        plan = roads.add_geometry(checked(Result(day, plan, settings), "That plan")).plan
        others = {
            k: text
            for k, text in store.studies(scenario.id).items()
            if k in (what_ifs.IMPROVED, BASELINE_DAY)
        }
        added = store.add(
            name,
            day,
            settings,
            plan,
            origin=scenario.origin if account else None,
            day=scenario.day,
            locked=scenario.locked,
            account=account,
            studies=others if account else None,
        )
        state.open_scenario(workspace, added.id)
        st.rerun()
