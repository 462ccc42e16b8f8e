"""The best that a truck can do with the stops that it has, after what was reported of it."""

from __future__ import annotations

import math
from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import islice

from solver.editing.insertion import with_load
from solver.evaluation.resuming import itinerary_from
from solver.model import Priority, Problem
from solver.plan import Stop, Trip
from solver.replanning.loads import customers_with, with_obstacles_named, with_stops, with_stops_at_any_price
from solver.replanning.records import record_of, with_record, with_trip
from solver.replanning.sequencing import orders_by_lateness
from solver.replanning.timing import lateness, minutes_late, timed
from solver.trips import Shift, boxes_by_stop, end_of_shift

WORK_TO_LOAD = 60_000
_ORDERS_TRIED = 6
_WORTH_A_CHANGE = 1.0  # minutes of lateness


def driven_on(problem: Problem, shift: Shift, wanted: Set[str]) -> Shift:
    """Only the `wanted` customers stay on its later trips. The caller places the stops that it loses."""
    turn, so_far = record_of(shift)
    trips = [with_stops_at_any_price(problem, trip) if trip.so_far else trip for trip in shift[:turn]]
    trip = shift[turn]
    if so_far.is_broken:
        trip = replace(trip, stops=trip.stops[: so_far.stops_done])
    begun = _least_late(problem, (*trips, with_stops_at_any_price(problem, trip)))
    begun = with_trip(begun, turn, with_obstacles_named(problem, begun[turn]))
    for later in shift[turn + 1 :]:
        begun = _with_later_trip(problem, begun, later, wanted)
    if so_far.is_back and not so_far.is_broken and shift[turn + 1 :] and not begun[turn + 1 :]:
        return _on_to_its_end(problem, begun)
    return begun


def _on_to_its_end(problem: Problem, shift: Shift) -> Shift:
    """It is at the depot for a trip that it no longer makes, and its day may end elsewhere."""
    vehicle = problem.vehicles_by_name[shift[0].vehicle]
    if end_of_shift(problem, vehicle) is None:
        return shift
    return timed(problem, with_record(shift, replace(record_of(shift)[1], is_back=False))) or shift


def _least_late(problem: Problem, shift: Shift) -> Shift:
    """Of its last trip. It gives up a collection that would be late, and stops that the law rules out."""
    while True:
        turn, so_far = record_of(shift)
        trip = shift[turn]
        if best := _in_best_order(problem, shift):
            delivers = customers_with(problem, trip, collections=False)
            to_come = best[turn].stops[so_far.stops_done :]
            if not (given_up := next((s for s in to_come if s.late and s.customer not in delivers), None)):
                return best
        elif trip.stops[so_far.stops_done :]:
            given_up = _to_give_up(problem, shift)
        else:
            raise ValueError(f"No way home was found for {trip.label or f'truck {trip.number}'}.")
        stops = tuple(stop for stop in trip.stops if stop.customer != given_up.customer)
        shift = with_trip(shift, turn, with_stops_at_any_price(problem, replace(trip, stops=stops)))


def _to_give_up(problem: Problem, shift: Shift) -> Stop:
    """Of the lowest priority: the last, if that is enough, since its goods block none. Else the longest."""
    turn, so_far = record_of(shift)
    trip, vehicle = shift[turn], problem.vehicles_by_name[shift[0].vehicle]
    stops = trip.stops[so_far.stops_done :]
    ranks = [list(Priority).index(problem.customers_by_id[stop.customer].priority) for stop in stops]
    lowest = [stop for stop, rank in zip(stops, ranks, strict=True) if rank == min(ranks)]

    def minutes_without(stop: Stop) -> float:
        names = [each.customer for each in stops if each is not stop]
        activities = itinerary_from(problem, vehicle, so_far.position, [names]).activities
        return sum(each.leg.minutes + each.minutes for each in activities)

    shorter = replace(trip, stops=tuple(stop for stop in trip.stops if stop is not lowest[-1]))
    if timed(problem, with_trip(shift, turn, shorter)):
        return lowest[-1]
    return min(reversed(lowest), key=minutes_without)


def _in_best_order(problem: Problem, shift: Shift) -> Shift | None:
    """The driver keeps the planned order unless another is less late."""
    (turn, so_far), best = record_of(shift), timed(problem, shift)
    trip = shift[turn]
    done, to_come = trip.stops[: so_far.stops_done], trip.stops[so_far.stops_done :]
    if len(to_come) < 2 or (best and not lateness(problem, best)[1]):
        return best
    for order in islice(orders_by_lateness(problem, trip, so_far), _ORDERS_TRIED):
        found = timed(problem, with_trip(shift, turn, replace(trip, stops=(*done, *order))))
        to_beat = lateness(problem, best)[0] - _WORTH_A_CHANGE if best else math.inf
        if found is None or lateness(problem, found)[0] >= to_beat:
            continue
        if loaded := with_stops(problem, found[turn], found[turn].stops):
            best = with_trip(found, turn, loaded)
    return best


def _with_later_trip(problem: Problem, shift: Shift, trip: Trip, wanted: Set[str]) -> Shift:
    """With those of its stops that are still in time, and make no other stop later."""
    stops, late = [stop for stop in trip.stops if stop.customer in wanted], lateness(problem, shift)[0]

    def with_trip_of(kept: Sequence[Stop]) -> Shift | None:
        found = timed(problem, (*shift, replace(trip, stops=tuple(kept))), may_be_late=bool(late))
        is_in_time = found and not any(minutes_late(problem, stop) for stop in found[-1].stops)
        return (
            found if found and is_in_time and lateness(problem, found)[0] <= late + _WORTH_A_CHANGE else None
        )

    if not (longer := with_trip_of(stops) if stops else None):
        kept: list[Stop] = []
        for stop in stops:
            if found := with_trip_of([*kept, stop]):
                longer, kept = found, [*kept, stop]
    if not longer:
        return shift
    if longer[-1].customers == trip.customers:
        return longer
    cargo = {name: boxes for name, boxes in boxes_by_stop(trip).items() if name in longer[-1].customers}
    return with_load(problem, longer, len(shift), cargo, WORK_TO_LOAD) or shift
