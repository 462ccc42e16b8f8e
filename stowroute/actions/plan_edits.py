"""Changing a saved plan by hand: moving stops, taking the firm's own routes, and taking either back."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import solver
from solver import Plan
from solver.for_app import SlotInTheWay, editor_of
from stowroute import roads
from stowroute.actions import promises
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
_editors: deque[tuple[Result, int, Editor]] = deque(maxlen=4)


class BreaksSlot(InputError):
    """The change succeeds if it may break promised slots."""


def warm_up() -> None:
    """Load the packer, which the first hint would otherwise wait for."""
    solver.prepare()


def hints(
    workspace: Workspace, scenario: Scenario, visits: Sequence[Visit], may_break_slots: bool = False
) -> dict[Destination, Hint]:
    """For every trip and every other destination, what a move of these stops to it would come to."""
    result = promises.result_of(workspace, scenario)
    rows = dict.fromkeys([*range(len(result.plan.trucks)), *destinations(result, scenario.locked)])
    with _editing(result, scenario) as editor:
        return editor.hints(visits, rows, may_break_slots)


def move(
    workspace: Workspace,
    scenario: Scenario,
    visits: Visit | Sequence[Visit],
    destination: Destination,
    position: int | None = None,
    may_break_slots: bool = False,
) -> None:
    """Move the stops and save the plan, or raise `InputError` naming what stands in the way."""
    stops = [visits] if isinstance(visits, Visit) else list(dict.fromkeys(visits))
    before = _current(workspace, scenario)
    with _editing(before, scenario) as editor:
        plan = editor.move(stops, destination, position, may_break_slots)
    if plan is before.plan:
        raise InputError("The stops are already there." if stops[1:] else "The stop is already there.")
    plan = workspace.scenarios.with_lasting_numbers(scenario.id, plan)
    _save(workspace, scenario, before, plan, _move_in_words(before, plan, stops, destination))


def swap(
    workspace: Workspace, scenario: Scenario, first: Visit, second: Visit, may_break_slots: bool = False
) -> None:
    before = _current(workspace, scenario)
    with _editing(before, scenario) as editor:
        plan = editor.swap(first, second, may_break_slots)
    if plan is before.plan:
        raise InputError("Swapping these two would change nothing.")
    one, other = (before.problem.customers_by_id[visit.customer].label for visit in (first, second))
    _save(workspace, scenario, before, plan, f"Swapped {one} and {other}")


def reorder(workspace: Workspace, scenario: Scenario, truck: int) -> bool:
    """Put a trip's stops into their best order. False, and nothing is saved, if they are in it."""
    before = _current(workspace, scenario)
    with _editing(before, scenario) as editor:
        plan = editor.reorder(truck)
    if plan is not before.plan:
        _save(
            workspace, scenario, before, plan, f"Put the stops of {_name(plan, truck)} into their best order"
        )
    return plan is not before.plan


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


def _current(workspace: Workspace, scenario: Scenario) -> Result:
    require_unchanged(workspace.scenarios, scenario)
    return promises.result_of(workspace, scenario)


@contextmanager
def _editing(result: Result, scenario: Scenario) -> Iterator[Editor]:
    known = (each for of, locked, each in list(_editors) if of is result and locked == scenario.locked)
    try:
        if (editor := next(known, None)) is None:
            editor = editor_of(result.problem, result.plan, locked=scenario.locked, is_patient=False)
            _editors.append((result, scenario.locked, editor))
        yield editor
    except solver.MoveRefused as refusal:
        raise (BreaksSlot if isinstance(refusal, SlotInTheWay) else InputError)(refusal.args[0]) from refusal


def _save(workspace: Workspace, scenario: Scenario, before: Result, plan: Plan, words: str) -> None:
    """The editor has checked the plan."""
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
