"""Publishing a plan and withdrawing it, and what a planner must know first."""

from __future__ import annotations

from collections.abc import Iterator

from solver import Plan
from stowroute.actions import marks, promises
from stowroute.actions.publishing.departures import ignored_departures
from stowroute.actions.publishing.reading import history, is_current, published, result_of
from stowroute.actions.replanning import calls
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import Publication, plans
from stowroute.store.scenarios import require_unchanged
from stowroute.views.publishing.affected import Affected, affected_by

_PLAN_ON = "Plan on from now instead, starting from the published plan."


def publish(
    workspace: Workspace,
    scenario: Scenario,
    seen: Publication | None,
    *,
    anyway: bool = False,
    as_new_day: bool = False,
) -> Publication:
    """`seen` is the one that it replaces.

    Orders without a date that come again are taken for the same day. `as_new_day` says that they are not.
    """
    store = workspace.scenarios
    require_unchanged(store, scenario)
    result, day = store.result(scenario), workspace.day_of_scenario(scenario)
    if as_new_day and (result.problem.date or result.plan.now is not None):
        raise InputError("Only a plan that has no date, and is not under way, can begin a new day.")
    if seen == published(workspace, day.name) and not as_new_day:  # or else the store names the conflict
        if seen and is_current(seen, scenario):
            return seen
        if not anyway and (warnings := ignored(workspace, scenario)):
            raise InputError(" ".join(["This plan was not published.", *warnings]))
    workspace.documents.keep(day)  # a day without a date is found again only once it is stored
    return plans.add(store, day.name, scenario, seen, as_new_day=as_new_day)


def withdraw(workspace: Workspace, seen: Publication) -> None:
    """The day's links and marks stay, for its next plan."""
    plans.withdraw(workspace.scenarios, seen)


def as_scenario(workspace: Workspace, publication: Publication) -> Scenario:
    """The scenario whose current plan it is. If that has been changed or deleted, a new one."""
    store = workspace.scenarios
    publication = next((p for p in history(workspace, publication.day) if p == publication), publication)
    if (own := store.get(publication.scenario)) and is_current(publication, own):
        return own
    result = result_of(workspace, publication)
    added = store.add(publication.name, result.problem, result.settings, result.plan, day=publication.day)
    plans.assign_to(store, publication, added)
    return store.get(added.id) or added


def affected(workspace: Workspace, scenario: Scenario, units: Units) -> Affected:
    """By publishing it. Once it is published: by its having been."""
    earlier = history(workspace, workspace.day_of_scenario(scenario).name)
    if earlier and is_current(earlier[-1], scenario) and not earlier[-1].is_withdrawn:
        earlier.pop()
    before = result_of(workspace, earlier[-1]) if earlier else None
    are_told = promises.are_all_told(workspace, scenario)
    return affected_by(before, promises.result_of(workspace, scenario), units, are_told=are_told)


def ignored(workspace: Workspace, scenario: Scenario) -> list[str]:
    """What has happened on its day that its plan does not know. Plain text with users' names."""
    day, result = workspace.day_of_scenario(scenario).name, workspace.scenarios.result(scenario)
    missing, last = calls.missing_in_words(workspace, day, result), history(workspace, day)[-1:]
    if not last or is_current(last[0], scenario):
        return missing
    if result.problem.date and _as_driven(result_of(workspace, last[0]).plan) == _as_driven(result.plan):
        said = []  # as after promising slots. Without a date, the same plan may be tomorrow's
    else:
        said = [*_ignored_past(workspace, last[0], result), *_ignored_marks(workspace, last[0], result)]
    said = said or ignored_departures(workspace, last[0], result)
    return [*missing, *said, _PLAN_ON] if said else missing


def _as_driven(plan: Plan) -> object:
    trips = [(trip.vehicle, trip.customers, trip.boxes, trip.counted) for trip in plan.trucks]
    return plan.now, plan.events, plan.numbers, trips


def _ignored_past(workspace: Workspace, last: Publication, result: Result) -> Iterator[str]:
    before, plan = result_of(workspace, last), result.plan
    if (now := before.plan.now) is None:
        return
    clock = Units.of(result.problem).clock(now)
    if plan.now is None:
        yield f"The day was under way at {clock}, but this plan starts it again from the depot."
    elif plan.now < now or any(event not in plan.events for event in before.plan.events):
        yield f"The published plan knows what had happened by {clock}, and this one misses some of that."


def _ignored_marks(workspace: Workspace, last: Publication, result: Result) -> Iterator[str]:
    """Drivers go on marking while a plan is made. That does no harm where the stop stays with its truck."""
    customers = result.problem.customers_by_id
    is_under_way = result.plan.now is not None
    unknown = marks.of_day(workspace, last.day)
    if is_under_way:
        named_before = marks.strays(workspace, last.day, result_of(workspace, last))
        unknown = [mark for mark in marks.strays(workspace, last.day, result) if mark not in named_before]
    if names := [customers[m.customer].label if m.customer in customers else m.customer for m in unknown]:
        fault = "has not got them on the trucks that were there" if is_under_way else "does not know that"
        yield (
            f"{counted(len(names), 'stop')} {'are' if names[1:] else 'is'} marked as delivered or failed "
            f"({some(names)}), and this plan {fault}."
        )
