"""What a read-only link opens."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from stowroute.actions import promises, publishing
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.hosting import downloads
from stowroute.scenarios.comparing import as_compared
from stowroute.store import Scenario, Workspace, links
from stowroute.store.publications import Publication, day_links
from stowroute.ui import state
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.plans import comparison
from stowroute.ui.plans.downloads import comparison_download, download_menu, published_downloads
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.text import escape
from stowroute.ui.toolbar import toolbar
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.plans.carried_columns import for_guests
from stowroute.views.plans.claims import is_theoretical
from stowroute.views.plans.summary import THEORETICAL
from stowroute.views.routes.route_map import asset

_SECONDS_BETWEEN_CHECKS = 3
_UNFINISHED = "The search did not run to its end. This is the best plan that it had found."
_OVERTAKEN = (
    "Another plan has been published for this day, and this link does not show it. "
    "Ask the planner for a link to the published plan."
)


def show_shared(workspace: Workspace, link: str) -> None:
    try:
        scenarios, truck = _reached_by(workspace, link)
        standing = _standing(workspace, link)
        if (day := _day_followed_by(workspace, link)) is not None:
            _show_published(workspace, link, day)
            _follow(workspace, link, standing)
            return
        results = {each.name: for_guests(_result_for(workspace, each, truck)) for each in scenarios}
        is_overtaken = len(scenarios) == 1 and _is_overtaken(workspace, scenarios[0])
    except InputError:  # its message may name files on the server
        st.error("This plan cannot be opened. Please tell the planner who sent you the link.")
        return
    if not scenarios:
        st.warning("This link is not valid. It may have been revoked; ask the planner for a new one.")
        return
    downloads.allow_link(link, lambda: bool(_reached_by(workspace, link)[0]))
    first = scenarios[0]
    if is_overtaken:
        st.warning(_OVERTAKEN, icon=":material/warning:")
    _say_if_changed(link, standing.revisions)
    if truck:
        _show_truck(first, results[first.name], truck)
    elif scenarios[1:]:
        _show_comparison(workspace, link, results)
    else:
        _show_scenario(workspace, link, first, results[first.name])
    _follow(workspace, link, standing)


class _Standing(NamedTuple):
    """When this changes, the page is drawn again."""

    revisions: list[int | None]  # of the plans on show; none once the link is revoked
    published: Publication | None


def _standing(workspace: Workspace, link: str) -> _Standing:
    if (day := _day_followed_by(workspace, link)) is not None:
        published = publishing.published(workspace, day)
        return _Standing([published.number if published else None], published)
    scenarios, truck = _reached_by(workspace, link)
    copies = [_last_published(workspace, each) if truck else None for each in scenarios]
    revisions = [(copy or each).revision for copy, each in zip(copies, scenarios, strict=True)]
    return _Standing(revisions, publishing.published_for(workspace, scenarios[0]) if scenarios else None)


def _say_if_changed(link: str, revisions: list[int | None]) -> None:
    if state.memory(f"first seen {link}", lambda: revisions) != revisions:
        st.info("The planner has changed this plan since you opened it. This is how it stands now.")


def _day_followed_by(workspace: Workspace, link: str) -> str | None:
    """A driver's link of this kind has a page of its own, and opens nothing here."""
    found = day_links.find(workspace.scenarios, link)
    return found.day if found and found.truck is None else None


def _last_published(workspace: Workspace, scenario: Scenario) -> Publication | None:
    history = publishing.history(workspace, workspace.day_of_scenario(scenario).name)
    return next((each for each in reversed(history) if each.scenario == scenario.id), None)


def _result_for(workspace: Workspace, scenario: Scenario, truck: int) -> Result:
    """Once a scenario has been published, its drivers see none of its unpublished changes."""
    if truck and (publication := _last_published(workspace, scenario)):
        return publishing.result_of(workspace, publication)
    return promises.result_of(workspace, scenario)


def _is_overtaken(workspace: Workspace, scenario: Scenario) -> bool:
    return not scenario.is_published and publishing.published_for(workspace, scenario) is not None


def _reached_by(workspace: Workspace, link: str) -> tuple[list[Scenario], int]:
    """With the number of the one truck that it shows, or 0."""
    store = workspace.scenarios
    if scenario := store.linked(link):
        return [scenario], 0
    target = links.target_of(store, link) or links.Target(())
    return list(filter(None, map(store.get, target.scenarios))), target.truck


def _show_truck(scenario: Scenario, result: Result, number: int) -> None:
    st.html(Path(__file__).with_name("assets") / "driver.css")
    st.html(f"<style>{asset('driver.css')}</style>")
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
    if scenario.has_unpublished_changes:
        st.info("This plan has changes that are not published, so the drivers do not have them.")
    if scenario.note or not scenario.finished:
        st.warning(_UNFINISHED)
    show_plan(result, key=scenario.id, locked=scenario.locked, read_only=True)


def _show_published(workspace: Workspace, link: str, day: str) -> None:
    def is_valid() -> bool:
        return _day_followed_by(workspace, link) == day

    def as_it_stands() -> tuple[str, Result]:
        if not (is_valid() and (now := publishing.published(workspace, day))):
            raise InputError("This link has been revoked, or its plan withdrawn.")
        result = promises.against_day(publishing.result_of(workspace, now), workspace.day(day).value)
        return now.name, for_guests(result)

    if (published := publishing.published(workspace, day)) is None:
        st.info("The planner has withdrawn the plan. This page shows the next one once it is published.")
        return
    name, result = as_it_stands()
    downloads.allow_link(link, is_valid)
    _say_if_changed(link, [published.number])
    toolbar()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(escape(name), anchor=False, width="stretch")
        st.badge("Published", icon=":material/check_circle:", color="green")
        st.badge("Read-only", icon=":material/visibility:", color="gray")
        published_downloads(name, result, as_it_stands)
    st.caption(escape(day_in_words(result.problem, state.units(result.problem))))
    show_plan(result, key=published.scenario, locked=0, read_only=True)


@st.fragment(run_every=_SECONDS_BETWEEN_CHECKS)
def _follow(workspace: Workspace, link: str, drawn: _Standing) -> None:
    """Draw the page again once its plan changes, or its link is revoked."""
    try:
        if _standing(workspace, link) == drawn:
            return
    except InputError:
        pass  # the whole page says so, without the details
    st.rerun()
