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


def timed(
    problem: Problem, wanted: WantedShift, estimator: Estimator, *, may_break_slots: bool, is_patient: bool
) -> Shift | None:
    """Without loads, or None if it cannot be driven.

    Unless it `is_patient`, it does without the thorough walk that now and then still finds a timetable.
    """

    def holding(kept: Set[str]) -> Shift | None:
        return _timed_in(_narrowed(problem, wanted, kept), wanted, is_patient)

    promised = _promised(wanted)
    bound = {stop.customer for stop in wanted.stops if stop.slots and not stop.is_excused}
    shift = None
    if (
        not bound
        or estimator.estimate([trip.stops for trip in wanted.trips]).verdict is not Verdict.RULED_OUT
    ):
        shift = holding(set(promised)) or (holding(bound) if len(bound) < len(promised) else None)
    if not shift and bound and may_break_slots:
        shift = holding(_likely_kept(wanted, estimator))
        if not shift and holding(set()):
            shift = holding(_most(promised, lambda kept: bool(holding(kept))))
    return shift and _with_slots(shift, wanted)


def likely_broken(wanted: WantedShift, estimator: Estimator) -> Broken:
    kept = _likely_kept(wanted, estimator)
    lost = (stop for stop in wanted.stops if stop.customer not in kept and not stop.is_excused)
    return tuple((stop.customer, slot) for stop in lost for slot in stop.slots)


def untimely(problem: Problem, wanted: WantedShift, number: int) -> Shift:
    """With whatever times it comes to, for the checker to say what they break."""
    return build_shift(
        problem, wanted.vehicle, [(trip.customers, ()) for trip in wanted.trips], number=number
    )


def broken_slots(wanted: WantedShift, shift: Shift) -> Broken:
    stops = [stop for trip in shift for stop in trip.stops]
    stops = stops[len(stops) - len(wanted.stops) :]  # the others are past
    in_use = {(stop.customer, stop.slot) for stop in stops}
    broken = [(stop.customer, slot) for stop in wanted.stops for slot in stop.owed]
    broken = [promise for promise in broken if promise not in in_use]
    for own, stop in zip(wanted.stops, stops, strict=True):
        if stop.slot not in own.slots and not own.is_excused:
            broken += [(own.customer, slot) for slot in own.slots]
    return tuple(dict.fromkeys(broken))


def _promised(wanted: WantedShift) -> list[str]:
    """Those whose slots are the first to yield come last."""
    in_turn = sorted(wanted.stops, key=lambda stop: (stop.is_excused, stop.is_moved))
    return list(dict.fromkeys(stop.customer for stop in in_turn if stop.slots))


def _likely_kept(wanted: WantedShift, estimator: Estimator) -> set[str]:
    trips, promised = [trip.stops for trip in wanted.trips], _promised(wanted)
    names = {stop.customer for stop in wanted.stops}
    allowed = min(estimator.estimate(trips, names).verdict, Verdict.DOUBTFUL)

    def is_likely(kept: Set[str]) -> bool:
        return estimator.estimate(trips, names - kept).verdict <= allowed

    excused = {stop.customer for stop in wanted.stops if stop.is_excused}
    return _most([name for name in promised if name not in excused], is_likely)


def _most(customers: Sequence[str], can_keep: Callable[[Set[str]], bool]) -> set[str]:
    """Each in turn whose slot can be kept with those before it."""

    def added_to(kept: set[str], more: Sequence[str]) -> set[str]:
        if can_keep(kept | set(more)):
            return kept | set(more)
        half = len(more) // 2
        return added_to(added_to(kept, more[:half]), more[half:]) if half else kept

    return added_to(set(), customers)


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
