"""Give a sequence of stops its timetable and its price."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

from solver.checking.plans import shift_violations
from solver.checking.stacks import vehicle_named
from solver.common.estimated_room import Kind, blocks_of, kind_of
from solver.compartments import compartments_for, ordered_item
from solver.evaluation.activities import itinerary_of
from solver.evaluation.timeline import TripTimeline
from solver.evaluation.timetable import timetable
from solver.model import Item, Problem, Vehicle
from solver.picked import require_ordered
from solver.plan import (
    Box,
    Counted,
    EstimatedRoom,
    Load,
    PlannedBreak,
    Trip,
    TripEnd,
    load_of,
    pieces_of,
    with_room_as_boxes,
)

# The load may go in either direction. An earlier trip stands for its load, and brings its walls along.
StopsAndLoad = tuple[Sequence[str], Iterable[Box | Counted] | Trip]
Shift = tuple[Trip, ...]


def build_truck(
    problem: Problem, vehicle: str, customers: Sequence[str], boxes: Iterable[Box | Counted]
) -> Trip:
    """The trip through `customers` with its times, distance and cost. No rule is checked."""
    return build_shift(problem, vehicle, [(customers, boxes)])[0]


def build_shift(problem: Problem, vehicle: str, trips: Sequence[StopsAndLoad], *, number: int = 0) -> Shift:
    """The same for one truck's trips in turn, each given as its customers and its boxes."""
    kind = vehicle_named(problem, vehicle)
    timelines = timetable(itinerary_of(problem, kind, [stops for stops, _ in trips]))
    shift: list[Trip] = []
    for (_, load), timed in zip(trips, timelines, strict=True):
        trip = Trip(
            vehicle=vehicle,
            boxes=(),
            number=number,
            turn=len(shift) + 1,
            plate=kind.plate,
            driver=kind.driver,
            container=kind.container,
            end=end_of_shift(problem, kind) if len(shift) + 1 == len(trips) else None,
            **times_of(timed),
        )
        earlier, pieces = (load, load_of(load)) if isinstance(load, Trip) else (trip, tuple(load))
        if problem.names_load_units:  # an unknown unit would be taken for an ambient delivery
            require_ordered(problem, pieces)
        shift.append(_with_walls(problem, _with_load(problem, trip, pieces), earlier))
    return tuple(shift)


def times_of(timed: TripTimeline) -> dict[str, Any]:
    """The fields of a trip that its timeline decides."""
    breaks = tuple(PlannedBreak(start=r.start, minutes=round(r.end - r.start, 9)) for r in timed.rests)
    figures = {name: getattr(timed, name) for name in ("stops", "distance", "cost", "leaves", "returns")}
    return figures | {"breaks": breaks, "break_start": next((each.start for each in breaks), None)}


def end_of_shift(problem: Problem, vehicle: Vehicle) -> TripEnd | None:
    if (end := problem.end_of(vehicle)) is None or end is problem.depot_of(vehicle):
        return None
    return TripEnd(id=end.id, x=end.x, y=end.y, area=end.area)


def with_boxes(problem: Problem, trip: Trip, load: Iterable[Box | Counted]) -> Trip:
    """The load may be that of another day or truck. The checker says whether it still holds."""
    return _with_walls(problem, _with_load(problem, trip, tuple(load)), trip)


def _with_walls(problem: Problem, trip: Trip, earlier: Trip) -> Trip:
    """Where they stood on the `earlier` trip, if they can. Compartments are loaded in turn from the cab."""
    if not ((vehicle := problem.vehicles_by_name.get(trip.vehicle)) and vehicle.compartments):
        return replace(trip, compartments=()) if trip.compartments else trip
    trip = replace(trip, compartments=compartments_for(problem, trip, earlier))
    spaces = with_room_as_boxes(trip)
    in_turn = sorted(spaces.boxes, key=lambda box: sum(part.end <= box.x for part in trip.compartments))
    if tuple(in_turn) == spaces.boxes:
        return trip
    return _with_load(problem, trip, (*in_turn, *spaces.collected, *trip.counted))


def _with_load(problem: Problem, trip: Trip, load: Load) -> Trip:
    if not problem.is_measured or any(type(piece) is not Box for piece in load):
        return _with_goods(problem, trip, load)
    boxes = cast(tuple[Box, ...], load)
    found: tuple[list[Box], list[Box]] = [], []
    for box in boxes if problem.collects else ():
        found[bool((item := ordered_item(problem, box)) and item.collect)].append(box)
    delivered = tuple(found[0]) if problem.collects else boxes
    return replace(trip, boxes=delivered, collected=tuple(found[1]), counted=(), estimated=())


def _with_goods(problem: Problem, trip: Trip, load: Load) -> Trip:
    """The packer's blocks become estimated room, and boxes whose sizes no longer count are counted."""
    vehicle = problem.vehicles_by_name[trip.vehicle]
    listed = {(piece.customer, piece.item) for piece in load if isinstance(piece, Counted)}
    boxes: tuple[list[Box], list[Box]] = [], []
    counts: Counter[tuple[str, str]] = Counter()
    blocks = []
    for piece in load:
        item, label = ordered_item(problem, piece), (piece.customer, piece.item)
        if isinstance(piece, Counted):
            counts[label] += piece.quantity
        elif isinstance(piece, EstimatedRoom) or (item and not item.is_measured and label in listed):
            blocks += [(piece, kind_of(item), len(boxes[item.collect]))] if item else []
        elif item and not vehicle.places(item):
            counts[label] += 1
        else:
            boxes[bool(item and item.collect)].append(piece)
    visit = {customer: position for position, customer in enumerate(trip.customers)}
    counted = [Counted(customer=c, item=item, quantity=count) for (c, item), count in counts.items()]
    counted.sort(key=lambda goods: -visit.get(goods.customer, 0))
    return replace(
        trip,
        boxes=tuple(boxes[0]),
        collected=tuple(boxes[1]),
        counted=tuple(counted),
        estimated=tuple(_rooms(problem, blocks, counted)) if any(boxes) else (),
    )


def _rooms(
    problem: Problem, blocks: Sequence[tuple[Box, Kind, int]], counted: Sequence[Counted]
) -> Iterator[EstimatedRoom]:
    """Blocks of one stop and kind share the weight of its goods. Those with no goods left are dropped."""
    goods = defaultdict(list)
    for each in counted if blocks else ():
        if item := ordered_item(problem, each):
            goods[each.customer].append(item.with_quantity(each.quantity))
    lines = {(stop, kind): line for stop, items in goods.items() for kind, line in blocks_of(items).items()}
    shared = Counter((box.customer, kind) for box, kind, _ in blocks)
    for box, kind, after in blocks:
        if line := lines.get((box.customer, kind)):
            place = {
                name: getattr(box, name) for name in ("customer", "x", "y", "z", "length", "width", "height")
            }
            weight = line.weight * line.quantity / shared[box.customer, kind]
            yield EstimatedRoom(**place, item=line.id, weight=weight, collect=line.collect, after=after)


def counted_of(vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]]) -> tuple[Counted, ...]:
    """The part of a cargo that gets no places in this truck."""
    return tuple(
        Counted(customer=customer, item=item.id, quantity=item.quantity)
        for customer, items in cargo.items()
        for item in items
        if not vehicle.places(item)
    )


def retimed(problem: Problem, shift: Sequence[Trip]) -> Shift:
    """The same trips and loads with the times and prices of `problem`, if that knows truck and stops."""
    stops = {customer for trip in shift for customer in trip.customers}
    if shift[0].vehicle not in problem.vehicles_by_name or not problem.customers_by_id.keys() >= stops:
        return tuple(shift)
    trips = [(trip.customers, trip) for trip in shift]
    again = build_shift(problem, shift[0].vehicle, trips, number=shift[0].number)
    return tuple(
        replace(new, road=old.road) if math.isclose(new.distance, old.distance) else new
        for old, new in zip(shift, again, strict=True)
    )


def holds_in(problem: Problem, truck: Trip) -> bool:
    """Could this trip of another plan be driven and loaded as it is, by a truck that made no other?"""
    return not shift_violations(problem, retimed(problem, [truck]))


def trips_of(shifts: Iterable[Shift]) -> tuple[Trip, ...]:
    return tuple(trip for shift in shifts for trip in shift)


def boxes_by_stop(truck: Trip) -> dict[str, Counter[str]]:
    """For each stop, how many pieces of each item it gets or hands over."""
    counts: dict[str, Counter[str]] = {customer: Counter() for customer in truck.customers}
    for (customer, item), count in pieces_of([truck]).items():
        counts.setdefault(customer, Counter())[item] = count
    return counts


def cargo_of(problem: Problem, truck: Trip) -> dict[str, tuple[Item, ...]]:
    """For each stop, its items in the numbers that the truck carries."""
    return {
        customer: tuple(
            problem.customers_by_id[customer].items_by_id[item].with_quantity(count)
            for item, count in counts.items()
        )
        for customer, counts in boxes_by_stop(truck).items()
    }
