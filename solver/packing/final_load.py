"""The best arrangement of one trip's legal load: slender boxes first, then all other flaws."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver.checking.loads import load_violations
from solver.common.estimated_room import with_blocks
from solver.compartments import collection_gaps
from solver.compiled.records import Array
from solver.model import Item, Problem, Vehicle
from solver.packing.cargo.turns import turns, turns_inside
from solver.packing.packer import Packer, as_blocks, labels_of, unpack_blocks
from solver.packing.records import NO_LIMIT, Line
from solver.packing.rules.slender import is_slender
from solver.plan import Box, Load, Trip, with_room_as_boxes
from solver.trips import cargo_of, counted_of, with_boxes

_SLENDER_SHARE = 0.5  # of the work, at most
_EFFORTS = ((16, False), (1, True), (8, True), (64, True))  # and whether to repair

_Cargo = Mapping[str, Sequence[Item]]
_Label = tuple[str, str]


def may_be_slender(item: Item) -> bool:
    return item.is_measured and any(is_slender(*size) for size in turns(item))


def rearranged(problem: Problem, packer: Packer, trip: Trip, work: float, *, only_slender: bool) -> Trip:
    if trip.compartments:
        return _rearranged_in_turn(problem, packer, trip, work, only_slender)
    vehicle, cargo, start = problem.vehicles_by_name[trip.vehicle], cargo_of(problem, trip), packer.work
    for careful in _ever_fewer_slender(cargo):
        if _is_careful(trip, cargo, careful, vehicle):
            break
        if boxes := _load(packer, vehicle, cargo, careful, start + _SLENDER_SHARE * work):
            trip = with_boxes(problem, trip, boxes)
            break
    if only_slender or not trip.boxes:
        return trip
    delivered = {
        stop: [item for item in items if not item.collect] for stop, items in reversed(list(cargo.items()))
    }
    spaces = with_room_as_boxes(trip)
    stops, labels = _lines(packer, vehicle, delivered, careful), labels_of(delivered)
    if trip.collected and not _leave_lane(spaces, dict(zip(delivered, stops, strict=True))):
        return trip
    if len(spaces.boxes) != sum(lines["quantity"].sum() for lines in stops):  # room from an earlier order
        return trip
    blocks = packer.arranged(
        vehicle, stops[::-1], as_blocks(spaces.boxes, labels), start + work - packer.work
    )
    if blocks is None:
        return trip
    better = with_boxes(problem, trip, (*unpack_blocks(blocks, labels), *spaces.collected, *trip.counted))
    return trip if (trip.collected or trip.counted) and any(load_violations(problem, better)) else better


def _rearranged_in_turn(
    problem: Problem, packer: Packer, trip: Trip, work: float, only_slender: bool
) -> Trip:
    """Each compartment as a truck of its own, from where its load starts. The checker judges the whole."""
    vehicle = problem.vehicles_by_name[trip.vehicle]
    for part in () if trip.counted else trip.compartments:
        if not (own := [box for box in trip.all_boxes if part.start <= box.x < part.end]):
            continue
        start = 0 if part.end - part.start == vehicle.length else min(box.x for box in own)
        section = replace(problem, fleet=(vehicle.section(start, part.end),))
        served = {box.customer for box in own}
        alone = replace(trip, stops=tuple(stop for stop in trip.stops if stop.customer in served))
        alone = with_boxes(section, alone, (replace(box, x=box.x - start) for box in own))
        share = work * len(own) / len(trip.all_boxes)
        boxes = rearranged(section, packer, alone, share, only_slender=only_slender).all_boxes
        others = (box for box in trip.all_boxes if not part.start <= box.x < part.end)
        load = [*others, *(replace(box, x=box.x + start) for box in boxes)]
        better = with_boxes(problem, trip, load)
        visits = {customer: visit for visit, customer in enumerate(trip.customers)}
        better = replace(better, collected=tuple(sorted(better.collected, key=lambda b: visits[b.customer])))
        gaps = [sum(collection_gaps(problem, each).values()) for each in (better, trip)]
        if boxes != alone.all_boxes and gaps[0] <= gaps[1] and not any(load_violations(problem, better)):
            trip = better
    return trip


def _ever_fewer_slender(cargo: _Cargo) -> Iterator[set[_Label]]:
    """All lines that could stand slender, then the slenderest half, and so on down to none."""
    ranked = sorted(
        (min(sides) / max(sides), stop, item.id)
        for stop, items in cargo.items()
        for item in items
        if may_be_slender(item) and (sides := (item.length, item.width, item.height))
    )
    for halvings in range(len(ranked).bit_length() + 1):
        yield {(stop, item) for _, stop, item in ranked[: len(ranked) >> halvings]}


def _lying_turns(item: Item, vehicle: Vehicle) -> list[tuple[int, int, int]]:
    return [size for size in turns_inside(item, vehicle) if not is_slender(*size)]


def _is_careful(trip: Trip, cargo: _Cargo, careful: set[_Label], vehicle: Vehicle) -> bool:
    items = {(stop, item.id): item for stop, order in cargo.items() for item in order}
    for load in (trip.boxes, trip.collected):
        for box in (box for box in load if is_slender(box.length, box.width, box.height)):
            if (label := (box.customer, box.item)) in careful and (
                box.z or _lying_turns(items[label], vehicle) or any(_rests_on(other, box) for other in load)
            ):
                return False
    return True


def _rests_on(upper: Box, lower: Box) -> bool:
    is_level = upper.z == lower.z + lower.height and -upper.length < upper.x - lower.x < lower.length
    return is_level and -upper.width < upper.y - lower.y < lower.width


def _lines(packer: Packer, vehicle: Vehicle, cargo: _Cargo, careful: set[_Label]) -> list[Array[Line]]:
    stops = packer.lines_of(cargo)
    for (stop, items), lines in zip(cargo.items(), stops, strict=True):
        for item, line in zip(with_blocks(items), lines, strict=True):
            if (stop, item.id) in careful and (lying := _lying_turns(item, vehicle)):
                line.turn_count, line.turns[:] = len(lying), np.array((lying * 6)[:6])
            elif (stop, item.id) in careful:
                line.highest, line.stackable = 0, False
    return stops


def _load(packer: Packer, vehicle: Vehicle, cargo: _Cargo, careful: set[_Label], until: float) -> Load:
    """It takes half of the work that is left, but one quick try in any case."""
    stops, enough = _lines(packer, vehicle, cargo, careful), (packer.work + until) / 2
    for effort, may_repair in _EFFORTS:
        if (blocks := packer.load(vehicle, stops, effort, may_repair=may_repair)) is not None:
            return *unpack_blocks(blocks, labels_of(cargo)), *counted_of(vehicle, cargo)
        if packer.work > enough:
            break
    return ()


def _leave_lane(trip: Trip, lines: Mapping[str, Array[Line]]) -> bool:
    """Keep each stop's deliveries left of what was collected before. False if they do not stand so now."""
    limit = NO_LIMIT
    for stop in trip.customers:
        lines[stop]["y_limit"] = limit
        if any(box.customer == stop and box.y + box.width > limit for box in trip.boxes):
            return False
        limit = min([limit, *(box.y for box in trip.collected if box.customer == stop)])
    return True
