"""How a what-if turned out, and the other plans that it found."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from stowroute import roads
from stowroute.common.account import Account
from stowroute.common.result import Result
from stowroute.store import Scenario, Store, what_ifs
from stowroute.store.scenarios import LONGEST_NAME, checked
from stowroute.ui import navigation, state
from stowroute.ui.brief import show_what_if
from stowroute.views.plans.brief import is_improved, what_if_in_words


def show_change_from_origin(scenario: Scenario, result: Result) -> None:
    if not scenario.finished:
        return
    origin, account = Store().get(scenario.origin or ""), result.account
    show_what_if(what_if_in_words(result, state.units(scenario)))
    if origin is None or origin.figures is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Compare the two", icon=":material/compare_arrows:", type="tertiary"):
            state.set_compared([origin.id, scenario.id])
            st.switch_page(navigation.COMPARE)
        if account and account.steady not in (None, account.free):
            _offer(
                "Open the freely optimised plan",
                scenario,
                what_ifs.FREE,
                scenario,
                replace(account, steady=None, edited=False),
            )
        if account and is_improved(account):
            _offer("Open the improved baseline", scenario, what_ifs.IMPROVED, origin, None)


def _offer(label: str, scenario: Scenario, kind: str, day: Scenario, account: Account | None) -> None:
    """As a new scenario with the inputs of `day`."""
    store = Store()
    if not store.study(scenario.id, kind) or not st.button(
        label, icon=":material/auto_awesome:", type="tertiary"
    ):
        return
    if plan := what_ifs.kept(store, scenario.id, kind):
        problem, settings = store.inputs(day.id)
        plan = checked(roads.add_geometry(Result(problem, plan, settings)), "That plan").plan
        name = f"{day.name[: LONGEST_NAME - 20]}, {'freely optimised' if account else 'improved'}"
        added = store.add(
            name,
            problem,
            settings,
            plan,
            origin=day.origin if account else None,
            locked=scenario.locked,
            account=account,
        )
        state.open_scenario(added.id)
        st.rerun()
