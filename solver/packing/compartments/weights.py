"""Sides and axles, which carry the loads of all compartments together, on every leg.

A load may be mirrored for the sides. For the axles all move back by one distance, each as far as it can.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.compartments import parameters as params
from solver.packing.compartments.parts import weight_ahead_of
from solver.packing.geometry import block_width
from solver.packing.records import REAR, DividedTruck, PackerState
from solver.packing.rules.axles import centre_range, moment_range, share_on_the_left
from solver.packing.rules.body import room_to_slide

_TOO_FAR_FORWARD, _TOO_FAR_BACK, _LOPSIDED = 1, 2, 4


@kernel
def settle_weight(packer: PackerState) -> bool:
    """False if no way is found to keep within the limits."""
    truck, faults = packer.divided, _faults_at(packer, 0)
    if faults & _LOPSIDED and truck.space.doors == REAR:
        _mirror_for_balance(truck)
        faults = _faults_at(packer, 0)
    if faults != _TOO_FAR_FORWARD:
        return not faults
    _measure_slack(truck)
    too_little, enough = 0, truck.space.length
    while too_little + 1 < enough:
        shift = (too_little + enough) // 2
        if _faults_at(packer, shift) & _TOO_FAR_FORWARD:
            too_little = shift
        else:
            enough = shift
    margin = int(params.AXLE_MARGIN * truck.space.length)
    return not _faults_at(packer, enough + margin) or not _faults_at(packer, enough)


@kernel
def _faults_at(packer: PackerState, shift: int) -> int:
    """Move the loads back by so much from where they were built, and follow the trip."""
    truck, stops = packer.divided, packer.trip.stops
    weight = moment = on_the_left = 0.0
    for stop in stops[: truck.stop_count]:
        stop.weight = stop.moment = stop.on_the_left = 0.0
    for part in truck.parts[: truck.space.compartment_count]:
        part.shift = min(shift, part.slack)
        for block in part.blocks[: part.block_count]:
            line = truck.lines[block.line]
            own, stop = line.weight * block.across * block.high, stops[line.visit]
            its_moment = own * (part.start + part.shift + block.x + block.length / 2)
            left = own * share_on_the_left(truck.space, block.y, block_width(block))
            if not line.collect:
                weight, moment, on_the_left = weight + own, moment + its_moment, on_the_left + left
            sign = 1 if line.collect else -1
            stop.weight += sign * own
            stop.moment += sign * its_moment
            stop.on_the_left += sign * left
        packer.work += 0.005 * part.block_count
    faults = _faults_of(truck, weight, moment, on_the_left) | _off_centre(truck, weight, moment)
    for visit in range(truck.stop_count - 1, -1, -1):
        weight, moment = weight + stops[visit].weight, moment + stops[visit].moment
        on_the_left += stops[visit].on_the_left
        faults |= _faults_of(truck, weight, moment, on_the_left)
    return faults | _off_centre(truck, weight, moment)


@kernel
def _off_centre(truck: DividedTruck, weight: float, moment: float) -> int:
    """For a container, as it leaves or comes back."""
    least, most = centre_range(truck.space, weight)
    return int(_TOO_FAR_FORWARD * (moment < least) | _TOO_FAR_BACK * (moment > most))


@kernel
def _faults_of(truck: DividedTruck, weight: float, moment: float, on_the_left: float) -> int:
    least, most = moment_range(truck.space, weight)
    is_lopsided = max(on_the_left, weight - on_the_left) > truck.space.side_limit
    return int(
        _TOO_FAR_FORWARD * (moment < least) | _TOO_FAR_BACK * (moment > most) | _LOPSIDED * is_lopsided
    )


@kernel
def _mirror_for_balance(truck: DividedTruck) -> None:
    """Each load that leans the same way as those ahead of it."""
    for number in range(1, truck.space.compartment_count):
        weight, _, left = weight_ahead_of(truck, number)
        with_it, _, left_with_it = weight_ahead_of(truck, number + 1)
        ahead, part = 2 * left - weight, truck.parts[number]
        if ahead * (2 * left_with_it - with_it - ahead) > 0:
            for block in part.blocks[: part.block_count]:
                block.y = truck.space.width - block.y - block_width(block)


@kernel
def _measure_slack(truck: DividedTruck) -> None:
    """How far each load can move back, as the walls, the loads behind it and the wheel arches allow."""
    space, wall = truck.space, truck.space.length
    for number in range(space.compartment_count - 1, -1, -1):
        part, front = truck.parts[number], space.length
        part.slack = wall - part.start - part.reach
        for block in part.blocks[: part.block_count]:
            block.x += part.start
            part.slack = min(part.slack, room_to_slide(space, block, block.y, block_width(block))[1])
            front = min(front, block.x)
            block.x -= part.start
        part.farthest_wall = wall = min(wall - space.compartments[number].length, front + part.slack)
    wall = 0
    for number in range(space.compartment_count):  # a fixed one goes no further than its front wall lets it
        part = truck.parts[number]
        if space.compartments[number].length:
            wall += space.compartments[number].length
            part.slack = min(part.slack, wall - part.start - part.reach)
        elif number + 1 < space.compartment_count:
            wall = truck.parts[number + 1].farthest_wall
