"""Time a wanted shift, and keep what can be kept of its slots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence, Set
from dataclasses import replace

from solver.checking.driving import driving_violations
from solver.editing.slot_windows import Span, holds, within_slots
from solver.evaluation.activities import itinerary_of
from solver.evaluation.timetable import can_be_timed
from solver.model import Problem
from solver.moves.estimates import Estimator, Verdict
from solver.moves.wanted import WantedShift
from solver.trips import Shift, build_shift

Broken = tuple[tuple[str, Span], ...]


def timed(problem: Problem, wanted: WantedShift, estimator: Estimator, *, is_patient: bool) -> Shift | None:
    """Without loads; None if it cannot be driven even with every slot broken.

    Unless it `is_patient`, it does without the thorough walk that now and then still finds a timetable.
    """
    in_turn = sorted(wanted.stops, key=lambda stop: (stop.is_excused, stop.is_moved))
    promised = list(dict.fromkeys(stop.customer for stop in in_turn if stop.slots))
    trips = [trip.stops for trip in wanted.trips]

    def is_likely(kept: Set[str]) -> bool:
        return estimator.estimate(trips, set(promised) - kept).verdict is Verdict.LIKELY

    def holding(kept: Set[str]) -> Shift | None:
        return _timed_in(_narrowed(problem, wanted, kept), wanted, is_patient)

    could_keep_all = not promised or estimator.estimate(trips).verdict is not Verdict.RULED_OUT
    shift = holding(set(promised)) if could_keep_all else None
    if not shift and promised and holding(set()):
        shift = holding(_most(promised, is_likely)) or holding(_most(promised, lambda k: bool(holding(k))))
    return shift and _with_slots(shift, wanted)


def untimely(problem: Problem, wanted: WantedShift, number: int) -> Shift:
    """With whatever times it comes to, for the checker to say what they break."""
    return build_shift(
        problem, wanted.vehicle, [(trip.customers, ()) for trip in wanted.trips], number=number
    )


def broken_slots(wanted: WantedShift, shift: Shift) -> Broken:
    stops = [stop for trip in shift for stop in trip.stops]
    in_use = {(stop.customer, stop.slot) for stop in stops}
    broken = [(stop.customer, slot) for stop in wanted.stops for slot in stop.owed]
    broken = [promise for promise in broken if promise not in in_use]
    for own, stop in zip(wanted.stops, stops, strict=True):
        if stop.slot not in own.slots and not own.is_excused:
            broken += [(own.customer, slot) for slot in own.slots]
    return tuple(dict.fromkeys(broken))


def _most(customers: Sequence[str], can_keep: Callable[[Set[str]], bool]) -> set[str]:
    """Each in turn whose slot can be kept with those before it."""
    kept: set[str] = set()
    for customer in customers:
        if can_keep(kept | {customer}):
            kept.add(customer)
    return kept


def _narrowed(problem: Problem, wanted: WantedShift, kept: Set[str]) -> Problem:
    slots: dict[str, list[Span]] = defaultdict(list)
    for stop in wanted.stops:
        if stop.customer in kept:
            slots[stop.customer] += stop.slots
    if not slots:
        return problem
    customers = (within_slots(problem, c, slots[c.id]) if c.id in slots else c for c in problem.customers)
    return replace(problem, customers=tuple(customers))


def _timed_in(problem: Problem, wanted: WantedShift, is_patient: bool) -> Shift | None:
    vehicle, trips = problem.vehicles_by_name[wanted.vehicle], [trip.customers for trip in wanted.trips]
    if not (is_patient or can_be_timed(itinerary_of(problem, vehicle, trips))):
        return None
    shift = untimely(problem, wanted, 0)
    return None if any(driving_violations(problem, shift)) else shift


def _with_slots(shift: Shift, wanted: WantedShift) -> Shift:
    """A stop whose slot does not hold is left without one."""
    trips = []
    for trip, own in zip(shift, wanted.trips, strict=True):
        stops = (
            replace(stop, slot=next((s for s in (*each.owed, *each.slots) if holds(s, stop.start)), None))
            for stop, each in zip(trip.stops, own.stops, strict=True)
        )
        trips.append(replace(trip, stops=tuple(stops)))
    return tuple(trips)
