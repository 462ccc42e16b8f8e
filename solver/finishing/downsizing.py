"""At equal cost, the smaller truck goes."""

from __future__ import annotations

import math
import time
from dataclasses import replace

from solver.checking.driving import driving_violations
from solver.common.similar_trucks import size_classes
from solver.editing.equal_trucks import one_of_each
from solver.editing.insertion import idle_vehicles, with_load
from solver.model import Problem, Vehicle
from solver.plan import Plan, load_of
from solver.trips import Shift, boxes_by_stop, build_shift, trips_of

_WORK = 3_000  # for each load
_SECONDS = 0.3
_MOST_TRIED = 8


def downsized(problem: Problem, plan: Plan, fixed: int, is_timed: bool) -> Plan:
    """The first `fixed` trips are locked."""
    shifts, started, first = list(plan.shifts), time.monotonic(), 0
    classes = dict(zip(problem.vehicles_by_name, size_classes(problem.fleet), strict=True))
    for position, shift in enumerate(shifts):
        own, first = problem.vehicles_by_name[shift[0].vehicle], first + len(shift)
        if first > fixed and not (is_timed and time.monotonic() - started > _SECONDS):
            idle = [k for k in idle_vehicles(problem, shifts) if classes[k.name] != classes[own.name]]
            idle = [k for k in idle if k.is_measured or not own.is_measured]  # a known fit is worth more
            smaller = sorted(one_of_each(problem, (k for k in idle if _size(k) < _size(own))), key=_size)
            fitted = (_on(problem, kind, shift) for kind in smaller[:_MOST_TRIED])
            shifts[position] = next(filter(None, fitted), shift)
    return replace(plan, trucks=trips_of(shifts))


def _size(vehicle: Vehicle) -> tuple[float, ...]:
    others = vehicle.max_pallets, vehicle.max_loading_metres, vehicle.max_units
    return vehicle.volume or math.inf, vehicle.payload, *(most or math.inf for most in others)


def _on(problem: Problem, vehicle: Vehicle, shift: Shift) -> Shift | None:
    moved = build_shift(
        problem, vehicle.name, [(t.customers, load_of(t)) for t in shift], number=shift[0].number
    )
    is_dearer = sum(trip.cost for trip in moved) > sum(trip.cost for trip in shift) + 1e-9
    if is_dearer or any(driving_violations(problem, moved)):
        return None
    for turn, trip in enumerate(shift):
        if (loaded := with_load(problem, moved, turn, boxes_by_stop(trip), _WORK)) is None:
            return None
        moved = loaded
    return moved
