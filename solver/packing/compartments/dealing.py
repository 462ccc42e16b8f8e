"""Which boxes go into which compartment, and about how long each must then be.

Most deliveries have no choice. Collections, and deliveries whose temperature occurs twice, go by the handful
to where the load grows least. That is often a compartment that has been emptied by then.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.packing.compartments import parameters as params
from solver.packing.records import NO_LIMIT, CargoSpace, DividedTruck, Line, PackerState, Part

_OVERFULL = 1e9


@kernel
def deal(packer: PackerState) -> bool:
    """False if some box has no compartment."""
    truck = packer.divided
    truck.has_choice = False
    for part in truck.parts[: truck.space.compartment_count]:
        part.box_count = part.least = 0
        part.need = part.delivered = part.collected = part.weight = 0.0
        for way in range(2):
            part.volumes[way] = part.floors[way] = 0.0
    for index in range(truck.line_count):
        if not truck.lines[index].collect and not _deal_line(truck, index):
            return False
    end = truck.line_count
    while end:  # from the first stop to the last: its deliveries come off, and then it hands over
        first = end - 1
        while first and truck.lines[first - 1].visit == truck.lines[first].visit:
            first -= 1
        for index in range(first, end):
            for number in range(0 if truck.lines[index].collect else truck.space.compartment_count):
                length = truck.counts[index, number] * _length_of(truck.space, truck.lines[index])
                truck.parts[number].delivered -= length
        for index in range(first, end):
            if truck.lines[index].collect and not _deal_line(truck, index):
                return False
        end = first
    packer.work += 0.05 * truck.line_count
    return True


@kernel
def _deal_line(truck: DividedTruck, index: int) -> bool:
    line, space, takers = truck.lines[index], truck.space, 0
    for number in range(space.compartment_count):
        truck.counts[index, number] = 0
        takers += _takes(truck, number, line)
    truck.has_choice |= takers > 1
    left = line.quantity if takers else 0
    while left:
        count = min(left, math.ceil(line.quantity / params.HANDFULS)) if takers > 1 else left
        best, least = 0, math.inf
        for number in range(space.compartment_count):
            cost = _cost(truck, number, line, count) if _takes(truck, number, line) else math.inf
            if cost < least:
                best, least = number, cost
        _add(space, truck.parts[best], line, count)
        truck.counts[index, best] += count
        left -= count
    return takers > 0


@kernel
def _takes(truck: DividedTruck, number: int, line: Line) -> bool:
    own = truck.space.compartments[number]
    fits = _least_side(truck.space, line, 0) <= (own.length or truck.movable)
    return bool(fits and line.temperatures & own.temperature)


@kernel
def _cost(truck: DividedTruck, number: int, line: Line, count: int) -> float:
    space, part = truck.space, truck.parts[number]
    need, fixed = _need_with(space, part, line, count), space.compartments[number].length
    cost = params.MEETING * part.delivered * line.collect
    if fixed:
        fullness = need / (part.fill * fixed)
    else:
        cost, fullness = cost + need - part.need, (need - part.need) / truck.movable
        for other in range(space.compartment_count):
            fullness += 0.0 if space.compartments[other].length else truck.parts[other].need / truck.movable
    return float(part.bias * cost + (_OVERFULL * fullness * part.bias if fullness > 1 else 0.0))


@kernel
def _need_with(space: CargoSpace, part: Part, line: Line, count: int) -> float:
    """Deliveries that are still aboard must leave a lane free for a collection."""
    aboard = part.delivered + part.collected + count * _length_of(space, line)
    lane = min(_least_side(space, line, 1) / space.width, 0.9) * line.collect
    return float(max(part.need, aboard, part.delivered / (1 - lane), _least_side(space, line, 0)))


@kernel
def _add(space: CargoSpace, part: Part, line: Line, count: int) -> None:
    length, way = count * _length_of(space, line), int(line.collect)
    part.need = _need_with(space, part, line, count)
    part.delivered += length * (1 - way)
    part.collected += length * way
    part.box_count += count
    part.weight += count * line.weight
    part.volumes[way] += count * line.volume
    part.floors[way] += count * _least_base(line) * (line.highest == 0)
    by_bulk = max(part.volumes[way] / space.height, part.floors[way]) / space.width
    part.least = max(part.least, _least_side(space, line, 0), int(by_bulk))


@kernel
def _length_of(space: CargoSpace, line: Line) -> float:
    """About how much of the truck's length one box takes."""
    if line.highest == 0 and not line.stackable:
        return float(_least_base(line) / space.width)
    return float(line.volume / (params.LOOSE_FILL * space.width * space.height))


@kernel
def _least_base(line: Line) -> int:
    least = line.turns[0, 0] * line.turns[0, 1]
    for turn in range(line.turn_count):
        least = min(least, line.turns[turn, 0] * line.turns[turn, 1])
    return int(least)


@kernel
def _least_side(space: CargoSpace, line: Line, axis: int) -> int:
    least = NO_LIMIT
    for turn in range(line.turn_count):
        if line.turns[turn, 1] <= space.width and line.turns[turn, 2] <= space.height:
            least = min(least, line.turns[turn, axis])
    return int(least)
