"""What any change to a day that is under way needs: its free trucks, its begun shifts and its slots."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from solver.checking.under_way import broken_at_depot
from solver.common.wording import Reason
from solver.editing.insertion import with_load
from solver.editing.slots import Promises
from solver.model import Problem, Vehicle
from solver.model.events import CANCELLED, FAILED, STOP_EVENTS
from solver.packing.one_truck import Cargo, proven_obstacle
from solver.plan import Plan, Stop, Trip
from solver.replanning.driving_on import WORK_TO_LOAD
from solver.replanning.inserting import may_go_again
from solver.replanning.loads import Obstacles, is_collection, with_obstacles_named, with_stops
from solver.replanning.records import as_planned_until, current_turn, loading_minutes, record_of, with_trip
from solver.replanning.timing import keeps_firms_limits, stops_to_come, timed, without_lost_slots
from solver.trips import Shift, boxes_by_stop, build_truck
from solver.under_way import as_loaded, stops_done, untimed


def from_now(problem: Problem, plan: Plan) -> Problem:
    """For the shifts that have not begun: none leaves before it can be loaded, and broken trucks are gone."""
    if (now := plan.now) is None:
        return problem
    waiting = [shift[0] for shift in plan.shifts if current_turn(shift, now) is None]
    off_the_road = broken_at_depot(plan)

    def available(vehicle: Vehicle) -> Vehicle:
        start = min(
            [now + loading_minutes(vehicle), *(t.leaves for t in waiting if t.vehicle == vehicle.name)]
        )
        count = vehicle.count and max(vehicle.count - off_the_road[vehicle.name], 0)
        return replace(_starting_at(vehicle, start), count=count)

    return replace(problem, fleet=tuple(map(available, problem.fleet)))


def _starting_at(vehicle: Vehicle, time: float) -> Vehicle:
    return replace(vehicle, shift_start=min(max(vehicle.shift_start, time), vehicle.shift_end))


def closed_orders(plan: Plan) -> dict[str, str]:
    """By customer, "failed" or "cancelled": no truck goes there again today."""
    last = {(event.customer, event.number): event.kind for event in plan.events if event.kind in STOP_EVENTS}
    closed = {customer: kind for (customer, _), kind in last.items() if kind == FAILED}
    return closed | {customer: kind for (customer, _), kind in last.items() if kind == CANCELLED}


def with_promises(problem: Problem, plan: Plan, earlier: Plan) -> Plan:
    """The slots of `earlier` hold where they can. Other stops to come get new ones, and none in the past."""
    if not earlier.slot_minutes:
        return plan
    done = [stops_done(plan, position) for position in range(len(plan.trucks))]
    trips = list(zip(plan.numbers, plan.trucks, done, strict=True))
    past = {(number, trip.turn, name) for number, trip, count in trips for name in trip.customers[:count]}
    to_come = [replace(trip, stops=trip.stops[count:]) for _, trip, count in trips]
    waiting = {entry.customer for entry in plan.unserved} - closed_orders(plan).keys()
    waiting |= {entry.customer for entry in plan.by_carrier} | {c for trip in to_come for c in trip.customers}
    told = (
        replace(
            t,
            stops=tuple(s for s in t.stops if s.customer in waiting and (n, t.turn, s.customer) not in past),
        )
        for n, t in zip(earlier.numbers, earlier.trucks, strict=True)
    )
    broken = tuple(entry for entry in earlier.broken_slots if entry.customer in waiting)
    late = {stop.customer for trip in to_come for stop in trip.stops if stop.late}
    day = replace(
        problem,
        customers=tuple(
            replace(c, window_end=math.inf, closed=()) if c.id in late else c for c in problem.customers
        ),
        fleet=tuple(_starting_at(vehicle, plan.now or 0.0) for vehicle in problem.fleet),
    )
    promises = Promises(day, replace(earlier, trucks=tuple(told), broken_slots=broken))
    restored = promises.restored(replace(plan, trucks=tuple(to_come)))
    whole = (
        replace(trip, stops=(*trip.stops[:count], *new.stops))
        for (_, trip, count), new in zip(trips, restored.trucks, strict=True)
    )
    return replace(restored, trucks=tuple(whole))


def continued(problem: Problem, plan: Plan, shift: Shift, cargoes: Sequence[Cargo]) -> Shift | str:
    """A begun shift with a trip for each cargo, timed and loaded, or why there is none.

    The trips that have left come first, even with no stop. A stop whose slot is lost has none.
    """
    before = as_planned_until(problem, shift, plan.now or 0.0)
    turn, so_far = record_of(before)
    for trip, cargo in zip(before[: turn + 1], [*cargoes, *[{}] * len(before)], strict=False):
        done = so_far.stops_done if trip is before[turn] else len(trip.stops)
        is_open = trip is before[turn] and not so_far.is_over
        if why := _why_not_on_the_road(problem, trip, done, cargo, is_open):
            return why
    later = [cargo for cargo in cargoes[turn + 1 :] if cargo]
    if later and so_far.is_broken:
        return Reason.HAS_BROKEN_DOWN()
    if later and not before[turn + 1 :] and so_far.is_back and not may_go_again(problem, before):
        return Reason.DAY_IS_OVER()
    slots = {s.customer: s.slot for trips in (plan.trucks, shift) for trip in trips for s in trip.stops}

    def stops_of(names: Sequence[str]) -> tuple[Stop, ...]:
        return tuple(untimed(name, slots.get(name)) for name in names)

    current = before[turn]
    stops = (*current.stops[: so_far.stops_done], *stops_of(list(cargoes[turn])[so_far.stops_done :]))
    trips = (
        replace(_most_alike(problem, before, turn, cargo), stops=stops_of(list(cargo))) for cargo in later
    )
    found = timed(problem, (*before[:turn], replace(current, stops=stops), *trips))
    was_late = {stop.customer for stop in stops_to_come(before) if stop.late}
    if not found or not keeps_firms_limits(problem, found, before) or _late_ones(found) - was_late:
        return Reason.NO_TIME_LEFT()
    if isinstance(current := _on_the_road(problem, current, found[turn], cargoes[turn]), str):
        return current
    found = with_trip(found, turn, current)
    for position, cargo in enumerate(later, turn + 1):
        if not (loaded := with_load(problem, found, position, cargo, WORK_TO_LOAD)):
            return (
                proven_obstacle(problem, problem.vehicles_by_name[current.vehicle], cargo) or Reason.NO_LOAD()
            )
        found = loaded
    return without_lost_slots(found)


def _late_ones(shift: Shift) -> Set[str]:
    return {stop.customer for stop in stops_to_come(shift) if stop.late}


def _deliveries(problem: Problem, cargo: Cargo) -> Counter[tuple[str, str]]:
    pieces = ((name, item, count) for name, boxes in cargo.items() for item, count in boxes.items())
    return Counter({(name, item): n for name, item, n in pieces if not is_collection(problem, name, item)})


def _why_not_on_the_road(problem: Problem, trip: Trip, done: int, cargo: Cargo, is_open: bool) -> str:
    own, wanted = boxes_by_stop(trip), list(cargo.items())

    def label(name: str) -> str:
        return problem.customers_by_id[name].label

    for position, name in enumerate(trip.customers[:done]):
        if wanted[position : position + 1] != [(name, own[name])]:
            return Reason.IS_PAST(customer=label(name))
    for name, _ in _deliveries(problem, own) - _deliveries(problem, cargo):
        return Reason.IS_ABOARD(customer=label(name))
    for name, _ in _deliveries(problem, cargo) - _deliveries(problem, own):
        return Reason.HAS_LEFT(customer=label(name))
    if wanted[done:] and not is_open:
        return Reason.HAS_BROKEN_DOWN() if trip.so_far and trip.so_far.is_broken else Reason.TRIP_IS_OVER()
    return ""


def _most_alike(problem: Problem, shift: Shift, turn: int, cargo: Mapping[str, object]) -> Trip:
    """Of the trips that have not left, so that its boxes can keep their places."""
    empty = replace(build_truck(problem, shift[0].vehicle, (), ()), number=shift[0].number)
    return max([empty, *shift[turn + 1 :]], key=lambda trip: len(cargo.keys() & set(trip.customers)))


def _on_the_road(problem: Problem, before: Trip, trip: Trip, cargo: Cargo) -> Trip | str:
    own = boxes_by_stop(before)
    if list(own.items()) == list(cargo.items()):
        return trip
    changed = [name for name in cargo if cargo[name] != own.get(name)]
    added = {c: Counter({i: n for i, n in cargo[c].items() if is_collection(problem, c, i)}) for c in changed}
    obstacles, order = Obstacles(problem, before), as_loaded(before).customers
    to_come = [
        name for name in trip.customers[trip.so_far.stops_done if trip.so_far else 0 :] if name in order
    ]
    for position, name in enumerate(to_come):
        for other in to_come[position + 1 :]:
            if order.index(other) < order.index(name) and obstacles.blocks(other, name):
                labels = problem.customers_by_id[name].label, problem.customers_by_id[other].label
                return Reason.BURIED(customer=labels[0], other=labels[1])
    if found := with_stops(problem, trip, trip.stops, added=added, dropped=set(changed)):
        return with_obstacles_named(problem, found)
    vehicle = problem.vehicles_by_name[trip.vehicle]
    return proven_obstacle(problem, vehicle, cargo) or (
        Reason.NO_ROOM_ON_ROAD() if added else Reason.LOAD_NEEDS_ORDER()
    )
