"""What a read-only link opens."""

from __future__ import annotations

from pathlib import Path

import streamlit as st

from stowroute.actions import promises
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.hosting import downloads
from stowroute.scenarios.comparing import as_compared
from stowroute.store import Scenario, Workspace, links
from stowroute.ui import state
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.plans import comparison
from stowroute.ui.plans.downloads import comparison_download, download_menu
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.text import escape
from stowroute.ui.toolbar import toolbar
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.plans.carried_columns import for_guests
from stowroute.views.plans.claims import is_theoretical
from stowroute.views.plans.summary import THEORETICAL

_SECONDS_BETWEEN_CHECKS = 3
_UNFINISHED = "The search did not run to its end. This is the best plan that it had found."


def show_shared(workspace: Workspace, link: str) -> None:
    try:
        scenarios, truck = _reached_by(workspace, link)
        results = {
            scenario.name: for_guests(promises.result_of(workspace, scenario)) for scenario in scenarios
        }
    except InputError:  # its message may name files on the server
        st.error("This plan cannot be opened. Please tell the planner who sent you the link.")
        return
    if not scenarios:
        st.warning("This link is not valid. It may have been revoked; ask the planner for a new one.")
        return
    downloads.allow_link(link, lambda: bool(_reached_by(workspace, link)[0]))
    first, revisions = scenarios[0], _revisions(scenarios)
    if state.memory(f"first seen {link}", lambda: revisions) != revisions:
        st.info("The planner has changed this plan since you opened it. This is how it stands now.")
    if truck:
        _show_truck(first, results[first.name], truck)
    elif scenarios[1:]:
        _show_comparison(workspace, link, results)
    else:
        _show_scenario(workspace, link, first, results[first.name])
    _follow(workspace, link, revisions)


def _revisions(scenarios: list[Scenario]) -> list[int | None]:
    return [scenario.revision for scenario in scenarios]


def _reached_by(workspace: Workspace, link: str) -> tuple[list[Scenario], int]:
    """With the number of the one truck that it shows, or 0."""
    store = workspace.scenarios
    if scenario := store.linked(link):
        return [scenario], 0
    target = links.target_of(store, link) or links.Target(())
    return list(filter(None, map(store.get, target.scenarios))), target.truck


def _show_truck(scenario: Scenario, result: Result, number: int) -> None:
    st.html(Path(__file__).with_name("assets") / "driver.css")
    state.choose_units(st.query_params.get(state.UNITS_KEY) == "Imperial")
    if number not in result.plan.numbers:
        st.info("Your truck has no stops in the plan as it stands now. Please ask the planner.")
        return
    if is_theoretical(result.problem):
        st.warning(THEORETICAL)
    st.html(driver_page(result, number, state.units(scenario)))


def _show_comparison(workspace: Workspace, link: str, results: dict[str, Result]) -> None:
    toolbar()
    results = as_compared(results)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Compare", anchor=False, width="stretch")
        st.badge("Read-only", icon=":material/visibility:", color="gray")
        comparison_download(results, allowed=lambda: bool(_reached_by(workspace, link)[0]))
    comparison.show(results)


def _show_scenario(workspace: Workspace, link: str, scenario: Scenario, result: Result) -> None:
    toolbar()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(escape(scenario.name), anchor=False, width="stretch")
        st.badge("Read-only", icon=":material/visibility:", color="gray")
        download_menu(
            workspace,
            scenario,
            result,
            as_shown=for_guests,
            allowed=lambda: bool(_reached_by(workspace, link)[0]),
        )
    st.caption(escape(day_in_words(result.problem, state.units(scenario))))
    if scenario.note or not scenario.finished:
        st.warning(_UNFINISHED)
    show_plan(result, key=scenario.id, locked=scenario.locked, read_only=True)


@st.fragment(run_every=_SECONDS_BETWEEN_CHECKS)
def _follow(workspace: Workspace, link: str, revisions: list[int | None]) -> None:
    """Draw the page again once its plan changes, or its link is revoked."""
    try:
        if _revisions(_reached_by(workspace, link)[0]) == revisions:
            return
    except InputError:
        pass  # the whole page says so, without the details
    st.rerun()
