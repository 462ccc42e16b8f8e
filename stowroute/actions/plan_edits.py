"""Changing a saved plan by hand: moving stops, taking the firm's own routes, and taking either back.

A plan that is being driven is changed as it stands by the clock of the planner's time `zone`, and keeps that
time as its `now`.
"""

from __future__ import annotations

import datetime as dt
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import solver
from solver import Plan
from solver.for_app import SlotInTheWay, editor_of
from stowroute import roads
from stowroute.actions import promises
from stowroute.actions.replanning.on_the_road import OnTheRoad, on_the_road
from stowroute.actions.replanning.planning_on import require_not_under_way
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Result
from stowroute.scenarios.moving import Carrier, Destination, Hint, NextTrip, NoTruck, Visit, destinations
from stowroute.store import Scenario, Workspace
from stowroute.store.scenarios import checked, require_unchanged
from stowroute.views.plans.own_plan import adopted_in_words

if TYPE_CHECKING:
    from solver.for_app import Editor

# An editor remembers the loads behind its hints, so the move that follows one need not look for them again.
_editors: deque[tuple[Result, tuple[int, float | None], Editor]] = deque(maxlen=4)


class BreaksSlot(InputError):
    """The change succeeds if it may break promised slots."""


def warm_up() -> None:
    """Load the packer, which the first hint would otherwise wait for."""
    solver.prepare()


def hints(
    workspace: Workspace,
    scenario: Scenario,
    visits: Sequence[Visit],
    may_break_slots: bool = False,
    zone: dt.tzinfo | None = None,
) -> dict[Destination, Hint]:
    """For every trip and every other destination, what a move of these stops to it would come to."""
    result = promises.result_of(workspace, scenario)
    road = on_the_road(workspace, scenario, result, zone)
    open_ones = destinations(road.applied_to(result), scenario.locked)
    rows = dict.fromkeys([*range(len(result.plan.trucks)), *open_ones])
    with _editing(result, scenario, road, [visit.truck for visit in visits]) as editor:
        found = editor.hints(visits, [to for to in rows if to not in road.held], may_break_slots)
    return found | {to: Hint(fits=False, obstacle="Has left", reason=why) for to, why in road.held.items()}


def move(
    workspace: Workspace,
    scenario: Scenario,
    visits: Visit | Sequence[Visit],
    destination: Destination,
    position: int | None = None,
    may_break_slots: bool = False,
    zone: dt.tzinfo | None = None,
) -> None:
    """Move the stops and save the plan, or raise `InputError` naming what stands in the way."""
    stops = [visits] if isinstance(visits, Visit) else list(dict.fromkeys(visits))
    before, road = _current(workspace, scenario, zone)
    with _editing(before, scenario, road, [destination, *(visit.truck for visit in stops)]) as editor:
        plan = editor.move(stops, destination, position, may_break_slots)
    if _is_same(before, plan):
        raise InputError("The stops are already there." if stops[1:] else "The stop is already there.")
    plan = workspace.scenarios.with_lasting_numbers(scenario.id, plan)
    _save(workspace, scenario, before, road, plan, _move_in_words(before, plan, stops, destination))


def swap(
    workspace: Workspace,
    scenario: Scenario,
    first: Visit,
    second: Visit,
    may_break_slots: bool = False,
    zone: dt.tzinfo | None = None,
) -> None:
    before, road = _current(workspace, scenario, zone)
    with _editing(before, scenario, road, [first.truck, second.truck]) as editor:
        plan = editor.swap(first, second, may_break_slots)
    if _is_same(before, plan):
        raise InputError("Swapping these two would change nothing.")
    one, other = (before.problem.customers_by_id[visit.customer].label for visit in (first, second))
    _save(workspace, scenario, before, road, plan, f"Swapped {one} and {other}")


def reorder(workspace: Workspace, scenario: Scenario, truck: int, zone: dt.tzinfo | None = None) -> bool:
    """Put a trip's stops into their best order. False, and nothing is saved, if they are in it."""
    before, road = _current(workspace, scenario, zone)
    with _editing(before, scenario, road, [truck]) as editor:
        plan = editor.reorder(truck)
    if _is_same(before, plan):
        return False
    words = f"Put the stops of {_name(plan, truck)} into their best order"
    _save(workspace, scenario, before, road, plan, words)
    return True


def undo(workspace: Workspace, scenario: Scenario) -> None:
    undone = workspace.scenarios.result(scenario)
    workspace.scenarios.undo(scenario)
    promises.undo_with_plan(workspace, scenario, undone)


def adopt_own_routes(workspace: Workspace, scenario: Scenario) -> None:
    store, before = workspace.scenarios, promises.result_of(workspace, scenario)
    require_unchanged(store, scenario)
    require_not_under_way(scenario, before, "Using your own routes")
    if scenario.locked or before.plan.slot_minutes:
        raise InputError("That would change locked trucks or promised slots. Unlock or withdraw them first.")
    with refusals_as_input_errors():
        plan = store.with_lasting_numbers(scenario.id, solver.adopt_routes(before.problem))
    after = checked(roads.add_geometry(Result(before.problem, plan, before.settings)), "The new plan")
    store.save_edit(scenario, after.plan, adopted_in_words(after))


def _current(workspace: Workspace, scenario: Scenario, zone: dt.tzinfo | None) -> tuple[Result, OnTheRoad]:
    require_unchanged(workspace.scenarios, scenario)
    result = promises.result_of(workspace, scenario)
    # It may have been published since the page was drawn.
    return result, on_the_road(workspace, workspace.scenarios.get(scenario.id) or scenario, result, zone)


def _is_same(before: Result, plan: Plan) -> bool:
    """Only its time may differ."""
    return plan.trucks is before.plan.trucks and plan.unserved is before.plan.unserved


@contextmanager
def _editing(
    result: Result, scenario: Scenario, road: OnTheRoad, touched: Iterable[Destination | None]
) -> Iterator[Editor]:
    if held := [road.held[trip] for trip in touched if isinstance(trip, int) and trip in road.held]:
        raise InputError(held[0])
    terms = scenario.locked, road.now
    known = (each for of, own, each in list(_editors) if of is result and own == terms)
    try:
        if (editor := next(known, None)) is None:
            plan = road.applied_to(result).plan
            editor = editor_of(result.problem, plan, locked=scenario.locked, is_patient=False)
            _editors.append((result, terms, editor))
        yield editor
    except solver.MoveRefused as refusal:
        raise (BreaksSlot if isinstance(refusal, SlotInTheWay) else InputError)(refusal.args[0]) from refusal


def _save(
    workspace: Workspace, scenario: Scenario, before: Result, road: OnTheRoad, plan: Plan, words: str
) -> None:
    """The editor has checked the plan. It knows no marks, and takes all parts of an order to the carrier."""
    kept = {(number, trip.customers) for number, trip in zip(plan.numbers, plan.trucks, strict=True)}
    for position, why in road.held.items():
        if (before.plan.numbers[position], before.plan.trucks[position].customers) not in kept:
            raise InputError(why)
    workspace.scenarios.save_edit(scenario, roads.add_geometry(replace(before, plan=plan)).plan, words)


def _move_in_words(before: Result, after: Plan, visits: Sequence[Visit], destination: Destination) -> str:
    names = list(dict.fromkeys(visit.customer for visit in visits))
    what = f"{len(names)} stops" if names[1:] else before.problem.customers_by_id[names[0]].label
    if isinstance(destination, Carrier | NoTruck):
        return f"Moved {what} to the carrier" if isinstance(destination, Carrier) else f"Left {what} unserved"
    trip = _arrival(before.plan, after, names[0], destination)
    if names[1:]:
        is_within = all(visit.truck == destination for visit in visits)
        return f"Moved {what} {'within' if is_within else 'to'} {_name(after, trip)}"
    return f"Moved {what} to {_name(after, trip)}, stop {after.trucks[trip].customers.index(names[0]) + 1}"


def _arrival(before: Plan, after: Plan, customer: str, destination: int | str | NextTrip) -> int:
    """Found anew, since the trips shift when one is emptied."""
    if isinstance(destination, str):
        return len(after.trucks) - 1
    number = before.numbers[destination.after if isinstance(destination, NextTrip) else destination]
    untouched = {(trip.customers, trip.piece_count) for trip in before.trucks}
    own = {n: t for n, t in enumerate(after.trucks) if after.numbers[n] == number and customer in t.customers}
    return min(own, key=lambda n: (own[n].customers, own[n].piece_count) in untouched)


def _name(plan: Plan, position: int) -> str:
    """As it stands within a sentence."""
    name, trip = plan.name_of(position), plan.trucks[position]
    return name if trip.label else name.replace(f"{trip.noun.capitalize()} ", f"{trip.noun} ", 1)
