"""Put one more order on a truck that is out: on a trip that has not left or, to collect it, on any."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from solver.common.travel import travel_tables
from solver.editing.insertion import is_within_capacity, with_load
from solver.model import Customer, Problem
from solver.plan import Stop
from solver.replanning.loads import is_collection, with_obstacles_named, with_stops
from solver.replanning.records import record_of, with_trip
from solver.replanning.timing import (
    deadline_of,
    keeps_firms_limits,
    minutes_late,
    stops_to_come,
    timed,
    windows_for,
)
from solver.runtime.budget import Budget
from solver.trips import Shift, boxes_by_stop, build_truck
from solver.under_way import as_loaded, ends_of

_WORK = 5_000
_MOST_LOADS = 24  # that are tried for one order
_ALWAYS_TIMED, _ALWAYS_LOADED = 8, 2  # places, even when time is up
_ROUNDING = 1e-6


class _Place(NamedTuple):
    likely_cost: float
    truck: int
    turn: int
    position: int  # among the trip's stops; -1 for a new trip


def may_go_again(problem: Problem, shift: Shift) -> bool:
    vehicle, so_far = problem.vehicles_by_name[shift[0].vehicle], record_of(shift)[1]
    is_away = so_far.is_back and so_far.position.ahead != problem.depot_of(vehicle).id
    return len(shift) < vehicle.max_trips and not (so_far.is_broken or is_away)


def cheapest_with(
    problem: Problem, shifts: Sequence[Shift], stop: Stop, boxes: Counter[str], budget: Budget
) -> tuple[int, Shift] | None:
    """Which of the shifts takes it, and how. Each has a record up to now. No other stop gets later for it."""
    customer = problem.customers_by_id[stop.customer]
    places = (
        place for truck, shift in enumerate(shifts) for place in _places(problem, truck, shift, stop, boxes)
    )
    loads = 0
    for count, place in enumerate(sorted(places)):
        has_had_its_turn = count >= _ALWAYS_TIMED or loads >= _ALWAYS_LOADED
        if loads == _MOST_LOADS or (has_had_its_turn and budget.progress(0) >= 1):
            break
        before = shifts[place.truck]
        if longer := _timed_with(problem, before, place, stop):
            added = sum(trip.cost for trip in longer) - sum(trip.cost for trip in before)
            is_whole = boxes.total() == customer.box_count and not stop.slot
            if is_whole and customer.carrier_cost is not None and added > customer.carrier_cost:
                return None
            loads += 1
            if loaded := _loaded(problem, before, longer, place, customer, boxes):
                return place.truck, loaded
    return None


def _places(problem: Problem, truck: int, shift: Shift, stop: Stop, boxes: Counter[str]) -> Iterator[_Place]:
    """All but those that are too full, or that the windows and slots around them rule out."""
    vehicle, customer = problem.vehicles_by_name[shift[0].vehicle], problem.customers_by_id[stop.customer]
    current, so_far = record_of(shift)
    if so_far.is_broken or not vehicle.is_equipped_for(customer) or not windows_for(problem, stop):
        return
    depot, end = problem.depot_of(vehicle), problem.end_of(vehicle)
    only_collects = all(is_collection(problem, customer.id, item) for item in boxes)
    is_in_time = _gaps_in_time(problem, shift, stop)
    firsts = list(accumulate((len(trip.stops) for trip in shift[current:]), initial=-so_far.stops_done))
    for turn in range(current if only_collects and not so_far.is_over else current + 1, len(shift)):
        trip, done = shift[turn], so_far.stops_done if turn == current else 0
        positions = [n for n in range(done, len(trip.stops) + 1) if is_in_time[firsts[turn - current] + n]]
        if not positions or customer.id in as_loaded(trip).customers:
            continue
        first = ends_of(problem, so_far.position)[so_far.position.share > 0.5] if turn == current else depot
        last = depot if shift[turn + 1 :] else end or customer
        sites = [customer, first, *(problem.customers_by_id[name] for name in trip.customers[done:]), last]
        tables, cargo = travel_tables(problem, sites), list(boxes_by_stop(trip).items())
        for position in positions:
            stops = dict((*cargo[:position], (customer.id, boxes), *cargo[position:]))
            a, b = position - done + 1, position - done + 2
            detour, delay = (table[a, 0] + table[0, b] - table[a, b] for table in tables)
            cost = vehicle.cost_per_km * detour + vehicle.cost_per_hour * delay / 60
            if math.isfinite(cost) and is_within_capacity(problem, vehicle, stops):
                yield _Place(float(cost), truck, turn, position)
    turns = [turn for turn in range(current + 1, len(shift) + 1) if is_in_time[firsts[turn - current]]]
    if turns and may_go_again(problem, shift) and is_within_capacity(problem, vehicle, {customer.id: boxes}):
        distances, minutes = travel_tables(problem, [depot, customer])
        hours = (minutes.sum() + vehicle.reload_minutes) / 60
        if math.isfinite(cost := vehicle.cost_per_km * distances.sum() + vehicle.cost_per_hour * hours):
            yield from (_Place(float(cost), truck, turn, -1) for turn in turns)


def _gaps_in_time(problem: Problem, shift: Shift, stop: Stop) -> list[bool]:
    """Before each stop to come, and after the last: could `stop` be made there if driving took no time?"""
    others = stops_to_come(shift)

    def done_by(clock: float, each: Stop) -> float:
        opens = next((opens for opens, _ in windows_for(problem, each)), 0.0)
        return max(clock, opens) + problem.customers_by_id[each.customer].service_minutes

    free = accumulate(others, done_by, initial=record_of(shift)[1].clock)
    needed = [*(max(deadline_of(problem, each), each.start) for each in others), math.inf]
    return [
        clock <= deadline_of(problem, stop) + _ROUNDING and done_by(clock, stop) <= latest + _ROUNDING
        for clock, latest in zip(free, needed, strict=True)
    ]


def _timed_with(problem: Problem, shift: Shift, place: _Place, stop: Stop) -> Shift | None:
    if place.position < 0:
        trip = replace(build_truck(problem, shift[0].vehicle, (), ()), stops=(stop,), number=shift[0].number)
        longer = (*shift[: place.turn], trip, *shift[place.turn :])
    else:
        stops = shift[place.turn].stops
        trip = replace(shift[place.turn], stops=(*stops[: place.position], stop, *stops[place.position :]))
        longer = with_trip(shift, place.turn, trip)
    late = {each.customer: minutes_late(problem, each) for each in stops_to_come(shift)}
    found = timed(problem, longer, may_be_late=any(late.values()))
    if found is None or not keeps_firms_limits(problem, found, shift):
        return None
    is_later = any(
        minutes_late(problem, s) > late.get(s.customer, 0.0) + _ROUNDING for s in stops_to_come(found)
    )
    return None if is_later else found


def _loaded(
    problem: Problem, before: Shift, shift: Shift, place: _Place, customer: Customer, boxes: Counter[str]
) -> Shift | None:
    trip = shift[place.turn]
    if trip.so_far:
        found = with_stops(problem, trip, trip.stops, added={customer.id: boxes})
        return with_trip(shift, place.turn, with_obstacles_named(problem, found)) if found else None
    aboard = {} if place.position < 0 else boxes_by_stop(before[place.turn])
    cargo = {name: aboard.get(name, boxes) for name in trip.customers}
    return with_load(problem, shift, place.turn, cargo, _WORK)
