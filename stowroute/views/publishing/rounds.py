"""Each truck's day in brief, and what has changed in it for its driver."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from solver.for_app import as_loaded, has_left, stops_done
from stowroute.common.result import Result
from stowroute.common.units import Units, with_and
from stowroute.store.publications import Roster, TruckId
from stowroute.views.plans.dock_work import load_at_depot
from stowroute.views.running.progress import trip_notes

_NOTICED = 5  # minutes
_MOST_TIMES = 4  # that are named one by one
_OF_THE_PLAN_BEFORE = re.compile(r", instead of [^,]*$|^\d+(?= stops have new times)")


class Call(NamedTuple):
    """A stop, as it is known from one plan to the next."""

    customer: str
    visit: int  # how often this truck has called there before


class Due(NamedTuple):
    label: str
    start: float
    place: tuple[object, ...]
    remarks: Mapping[str, object]  # by what a driver calls them
    is_done: bool


@dataclass(frozen=True)
class Round:
    calls: Mapping[Call, Due]  # in driving order
    leaves: float
    loads: tuple[int, ...]  # a hash for each trip
    to_load: tuple[int, ...]  # those of the trips that are yet to be loaded at the depot
    fetches: tuple[float, ...]  # when it takes over the load of a broken truck
    is_broken: bool
    troubles: tuple[str, ...]


@dataclass(frozen=True)
class Rounds:
    """Small enough to keep in memory for every publication of a day."""

    roster: Roster
    by_number: Mapping[int, Round]

    @classmethod
    def of(cls, result: Result) -> Rounds:
        return cls(Roster.of(result), {n: _round(result, n) for n in dict.fromkeys(result.plan.numbers)})

    def of_truck(self, truck: TruckId) -> Round | None:
        return self.by_number.get(self.roster.number_of(truck) or 0)


def calls_of(result: Result, number: int) -> dict[Call, tuple[int, int]]:
    """For each, the position of its trip in the plan and its own in the trip."""
    found: dict[Call, tuple[int, int]] = {}
    for position, trip in enumerate(result.plan.trucks):
        for index, customer in enumerate(trip.customers if result.plan.numbers[position] == number else ()):
            visit = next(n for n in range(len(found) + 1) if (customer, n) not in found)
            found[Call(customer, visit)] = position, index
    return found


def _round(result: Result, number: int) -> Round:
    plan, calls = result.plan, {}
    for call, (position, index) in calls_of(result, number).items():
        c, stop = result.problem.customers_by_id[call.customer], plan.trucks[position].stops[index]
        remarks = {"window": c.windows, "slot": stop.slot, "note": c.notes, "phone number": c.phone}
        is_done = index < stops_done(plan, position)
        calls[call] = Due(c.label, stop.start, (c.address, c.x, c.y), remarks, is_done)
    trips = {n: trip for n, trip in enumerate(plan.trucks) if plan.numbers[n] == number}
    loads = {n: hash(frozenset(load_at_depot(result, as_loaded(trip)).items())) for n, trip in trips.items()}
    records = [trip.so_far for trip in trips.values() if trip.so_far]
    notes = (note for n in trips for note in trip_notes(result, n, Units.of(result.problem)))
    return Round(
        calls,
        trips[min(trips)].leaves,
        tuple(loads.values()),
        tuple(load for n, load in loads.items() if not has_left(plan, n)),
        tuple(record.fetch.start for record in records if record.fetch),
        any(record.is_broken for record in records),
        tuple(note.text for note in notes if note.is_trouble),
    )


def news_for_driver(rounds: Sequence[tuple[int, Round | None]], units: Units) -> dict[int, list[str]]:
    """By each publication that changed the round, what a driver who has missed it and all later ones is told.

    That is the net change up to the last plan. The latest change is always part of it, since the driver
    may have read the plan before without saying so.
    """
    missed = {
        number: changes_for_driver(before, rounds[-1][1], units)
        for (_, before), (number, after) in pairwise(rounds)
        if changes_for_driver(before, after, units)
    }
    latest = next(reversed(missed.values()), [])
    known = {_OF_THE_PLAN_BEFORE.sub("", each) for each in latest}
    return {
        number: latest + [each for each in net if _OF_THE_PLAN_BEFORE.sub("", each) not in known]
        for number, net in missed.items()
    }


def changes_for_driver(before: Round | None, after: Round | None, units: Units) -> list[str]:
    """Plain text with users' names."""
    if after is None:
        return ["Your truck no longer goes out."] if before else []
    fetches = after.fetches[len(before.fetches) if before else 0 :]
    said = [f"Drive empty to a broken truck, and take over its load at {units.clock(at)}." for at in fetches]
    troubles = [trouble for trouble in after.troubles if not (before and trouble in before.troubles)]
    if after.is_broken and not (before and before.is_broken):
        return ["Your truck has no more stops.", *troubles]
    if before is None:
        return [f"Your truck now goes out, at {units.clock(after.leaves)}.", *said]
    old, new = before.calls, {call: due for call, due in after.calls.items() if not due.is_done}
    said += [f"Do not go to {due.label}." for call, due in old.items() if call not in after.calls]
    said += [f"New stop: {due.label} at {units.clock(due.start)}." for c, due in new.items() if c not in old]
    kept = [call for call in new if call in old]
    if kept != [call for call in old if call in new]:
        said.append("Your stops are in a new order.")
    said += [f"{new[c].label} has a new address." for c in kept if new[c].place != old[c].place]
    said += [each for c in kept for each in _new_remarks(old[c], new[c])]
    if abs(after.leaves - before.leaves) >= _NOTICED:
        said.append(f"You leave at {units.clock(after.leaves)}, instead of {units.clock(before.leaves)}.")
    moved = [call for call in kept if abs(new[call].start - old[call].start) >= _NOTICED]
    if len(moved) > _MOST_TIMES:
        said.append(f"{len(moved)} stops have new times.")
    else:
        said += [
            f"{new[c].label} is now at {units.clock(new[c].start)}, instead of {units.clock(old[c].start)}."
            for c in moved
        ]
    if not set(after.to_load) <= set(before.loads):
        said.append("Your load has changed. Check it at the depot before you set out with it.")
    return said + troubles


def _new_remarks(old: Due, new: Due) -> list[str]:
    changed = [what for what, value in new.remarks.items() if value != old.remarks[what]]
    given = with_and([f"a new {what}" for what in changed if new.remarks[what]])
    gone = " or ".join(what for what in changed if not new.remarks[what])
    return [f"{new.label} has {given}."] * bool(given) + [f"{new.label} no longer has a {gone}."] * bool(gone)
