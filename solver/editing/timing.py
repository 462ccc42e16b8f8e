"""Time a shift that is being changed, and keep the times of one that is not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.driving import driving_violations
from solver.checking.violation import Violation
from solver.common.messages import contains
from solver.common.wording import LAWS, Fault, Reason
from solver.editing.slot_windows import slots_in_use
from solver.evaluation.activities import itinerary_of
from solver.evaluation.costs import cost_of, rates_of
from solver.evaluation.timetable import can_be_timed
from solver.model import Problem, Vehicle
from solver.plan import Trip, breaks_of, load_of
from solver.trips import Shift, StopsAndLoad, build_shift, retimed, with_boxes

_ROUNDING = 1e-6


def legal_shift(
    problem: Problem, vehicle: Vehicle, trips: Sequence[StopsAndLoad], number: int
) -> Shift | None:
    """None if these stops cannot be driven in this order. The loads are not checked."""
    if not can_be_timed(itinerary_of(problem, vehicle, [stops for stops, _ in trips])):
        return None
    shift = build_shift(problem, vehicle.name, trips, number=number)
    return None if any(driving_violations(problem, shift)) else shift


def is_slow_to_time(problem: Problem, vehicle: Vehicle) -> bool:
    return bool(problem.travel.traffic or vehicle.hours_rule or vehicle.breaks)


def with_times_kept(problem: Problem, shift: Sequence[Trip]) -> Shift:
    """As `retimed`, but the departure and the breaks stay where they still hold and no others are better.

    Many timetables may be equally good, and in traffic the timing does not try them all. So a day that is
    timed again might get other times for no gain, or none, although those on its sheet can be driven.
    Once slots are promised, times that hold stay even if there are better ones.
    """
    vehicle = problem.vehicles_by_name.get(shift[0].vehicle)
    is_known = all(stop in problem.customers_by_id for trip in shift for stop in trip.customers)
    if vehicle is None or not is_known:
        return tuple(shift)
    kept = tuple(_as_planned(vehicle, shift))
    if any(driving_violations(problem, kept)):
        return retimed(problem, shift)
    if not slots_in_use(problem, kept):
        again = retimed(problem, shift)
        if again == kept or (_is_better(again, kept) and not any(driving_violations(problem, again))):
            return again
    return tuple(with_boxes(problem, trip, load_of(trip)) for trip in kept)


def _as_planned(vehicle: Vehicle, shift: Sequence[Trip]) -> Iterator[Trip]:
    """Without slots, and with the truck's prices and names of today."""
    rates, paid_from = rates_of(vehicle), shift[0].leaves
    for position, trip in enumerate(shift):
        yield replace(
            trip,
            stops=tuple(replace(stop, slot=None) for stop in trip.stops),
            cost=float(cost_of(rates, float(position == 0), trip.distance, trip.returns - paid_from)),
            breaks=breaks_of(trip, vehicle),
            plate=vehicle.plate,
            driver=vehicle.driver,
            container=vehicle.container,
        )
        paid_from = trip.returns


def _is_better(shift: Shift, other: Shift) -> bool:
    """It costs less, or else ends sooner."""
    saving = sum(trip.cost for trip in other) - sum(trip.cost for trip in shift)
    if abs(saving) <= _ROUNDING:
        return shift[-1].returns < other[-1].returns - _ROUNDING
    return saving > 0


def first_fault(problem: Problem, shift: Shift) -> Violation | None:
    """Why the shift cannot be driven. It names the law on drivers' hours, if only that is in the way."""
    found, vehicle = list(driving_violations(problem, shift)), problem.vehicles_by_name[shift[0].vehicle]
    if not found or not vehicle.hours_rule:
        return found[0] if found else None
    exempt = replace(vehicle, hours_rule="")
    if not legal_shift(replace(problem, fleet=(exempt,)), exempt, [(t.customers, ()) for t in shift], 0):
        return found[0]
    by_the_law = (each for each in found if contains(each.message, [Fault.OVER_LAW]))
    with_breaks = Reason.WITH_LEGAL_BREAKS(fault=found[0].message, law=LAWS[vehicle.hours_rule])
    return next(by_the_law, replace(found[0], message=with_breaks))
