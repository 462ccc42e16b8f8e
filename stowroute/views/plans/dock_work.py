"""What a change to a plan means at the dock: boxes to move, other departures, and paper to print again."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

from solver import Box, Plan
from solver.for_app import Trip, as_loaded
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.views.plans.version_code import version_of
from stowroute.views.running.progress import fetch_of

_MUCH = 30  # minutes


def dock_work_in_words(before: Result, after: Result) -> list[str]:
    said = boxes_in_words(before, after)
    current = {version_of(after, position) for position in range(len(after.plan.trucks))}
    old = (n for n in range(len(before.plan.trucks)) if version_of(before, n) not in current)
    if outdated := some(map(before.plan.name_of, old), between="; "):
        said.append(f"If you have printed sheets or labels for {outdated}, they are out of date.")
    return said


def boxes_in_words(before: Result, after: Result) -> list[str]:
    said, noun = [], (after if after.plan.trucks else before).plan.noun
    handled, shifted = boxes_to_move(before.plan, after.plan)
    if handled and shifted:
        said.append(
            f"{_pieces(handled + shifted, before, after)} must move: {handled:,} on or off a {noun}, "
            f"and {shifted:,} to another place in the same {noun}."
        )
    elif handled:
        said.append(
            f"{_pieces(handled, before, after)} must move on or off a {noun}. All others keep their places."
        )
    elif shifted:
        said.append(f"{_pieces(shifted, before, after)} must move to another place in the same {noun}.")
    elif _fetches(before.plan) != _fetches(after.plan):
        said.append("Nothing moves at the dock.")
    elif _routes(before.plan) != _routes(after.plan) and any(trip.boxes for trip in after.plan.trucks):
        said.append(f"{'Everything' if after.plan.units else 'Every box'} keeps its place.")
    return said


def departures_in_words(before: Result, after: Result, units: Units) -> list[str]:
    """Of the trucks whose drivers must be told, since their day begins much sooner or later."""
    old = dict(zip(truck_names(before.plan), before.plan.shifts, strict=True))
    said = []
    for (number, name), (trip, *_) in zip(truck_names(after.plan).items(), after.plan.shifts, strict=True):
        if number in old and abs(later := trip.leaves - old[number][0].leaves) >= _MUCH:
            change = f"{units.duration(abs(later))} {'later' if later > 0 else 'earlier'}"
            said.append(f"{name} now leaves at {units.clock(trip.leaves)}, {change}.")
    return said


def _pieces(count: int, *results: Result) -> str:
    """A pallet or cage moves whole."""
    plans = [result.plan for result in results]
    picked = {(unit.customer, unit.id) for plan in plans for unit in plan.units}
    if not picked:
        return counted(count, "box")
    if all((b.customer, b.item) in picked for plan in plans for trip in plan.trucks for b in trip.boxes):
        return counted(count, "unit")
    return "1 unit or loose box" if count == 1 else f"{count:,} units or loose boxes"


def boxes_to_move(before: Plan, after: Plan) -> tuple[int, int]:
    """Of the boxes that leave the depot: those that go on or off a truck, and those that move within one."""
    old, new = _loads(before), _loads(after)
    taken_off: Counter[tuple[str, str]] = Counter()
    put_on: Counter[tuple[str, str]] = Counter()
    shifted = 0
    for number in old.keys() | new.keys():
        had, has = (
            Counter((box.customer, box.item) for box in each[number].elements()) for each in (old, new)
        )
        taken_off, put_on = taken_off + (had - has), put_on + (has - had)
        shifted += (had & has).total() - (old[number] & new[number]).total()
    return (taken_off | put_on).total(), shifted


def loads_that_differ(before: Result, after: Result) -> set[tuple[int, int]]:
    """By the truck's number and its trip."""
    old, new = (
        {
            (n, t.turn): load_at_depot(each, t)
            for n, t in zip(each.plan.numbers, each.plan.trucks, strict=True)
        }
        for each in (before, after)
    )
    return {key for key in old.keys() | new.keys() if old.get(key, Counter()) != new.get(key, Counter())}


def load_at_depot(result: Result, trip: Trip) -> Counter[object]:
    """Its boxes in their places, what is on its pallets and cages, and its deliveries that have no place."""
    customers, trip = result.as_loaded.problem.customers_by_id, _from_the_dock(trip)
    counted_out = [g for g in trip.counted if not customers[g.customer].items_by_id[g.item].collect]
    aboard = {(b.customer, b.item) for b in trip.boxes} | {(g.customer, g.item) for g in counted_out}
    picked = ((u.id, u.boxes) for u in result.plan.units if (u.customer, u.id) in aboard)
    return Counter([*trip.boxes, *counted_out, *picked])


def _from_the_dock(trip: Trip) -> Trip:
    """Goods that ride home have not left their truck, and those that it fetches were never loaded here."""
    return replace(trip, boxes=(), counted=()) if fetch_of(trip) else as_loaded(trip)


def _loads(plan: Plan) -> defaultdict[tuple[int, int], Counter[Box]]:
    """By the truck's number, which a change keeps, and its trip."""
    loads: defaultdict[tuple[int, int], Counter[Box]] = defaultdict(Counter)
    for number, trip in zip(plan.numbers, plan.trucks, strict=True):
        loads[number, trip.turn].update(_from_the_dock(trip).boxes)
    return loads


def _fetches(plan: Plan) -> list[object]:
    return [*filter(None, map(fetch_of, plan.trucks))]


def _routes(plan: Plan) -> list[tuple[str, ...]]:
    return [trip.customers for trip in plan.trucks]
