"""One compartment at a time is the packer's whole truck. Its blocks are measured from its own front wall."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.packing.geometry import block_width
from solver.packing.loading import append_line, clear_cargo, copy_space
from solver.packing.records import MAX_BLOCKS, CargoSpace, DividedTruck, PackerState
from solver.packing.rules.axles import share_on_the_left


@kernel
def set_cargo_aside(packer: PackerState) -> None:
    truck = packer.divided
    copy_space(packer.space, truck.space)
    truck.line_count, truck.stop_count = packer.cargo.line_count, packer.cargo.stop_count
    for index in range(truck.line_count):
        truck.lines[index] = packer.cargo.lines[index]
    truck.movable, truck.is_ordered = truck.space.length, packer.rules.ordered or packer.cargo.collects
    for number in range(truck.space.compartment_count):
        truck.movable -= truck.space.compartments[number].length
        truck.parts[number].bias = truck.parts[number].fill = 1.0


@kernel
def room_from(truck: DividedTruck, number: int, start: int) -> int:
    """The most that a compartment can be long, if those behind it get only what they cannot do without."""
    room = truck.space.length - start
    for later in range(number + 1, truck.space.compartment_count):
        room -= truck.space.compartments[later].length or truck.parts[later].least
    return int(truck.space.compartments[number].length or room)


@kernel
def cut_space(whole: CargoSpace, start: int, length: int, space: CargoSpace) -> None:
    copy_space(whole, space)
    space.length, space.compartment_count = length, 0
    space.centred = whole.centred and length == whole.length
    space.arch_start, space.arch_end = max(space.arch_start - start, 0), min(space.arch_end - start, length)
    if space.arch_start >= space.arch_end:
        space.arch_start = space.arch_end = space.arch_width = space.arch_height = 0


@kernel
def enter(packer: PackerState, number: int, start: int, length: int, is_weighed: bool) -> bool:
    """Make a compartment the truck, and its boxes the cargo. False if one of them cannot go in.

    If it `is_weighed`, it must keep to what those ahead have left of the limits on weight.
    """
    truck, space = packer.divided, packer.space
    cut_space(truck.space, start, length, space)
    if is_weighed:
        _limit_weight(truck, number, start, space)
    else:
        space.axle_count, space.side_limit = 0, math.inf
    clear_cargo(packer)
    packer.trip.fixed_count, fits = 0, True
    for index in range(truck.line_count):
        if truck.counts[index, number]:
            line = packer.cargo.lines[packer.cargo.line_count]
            packer.cargo.stop_count = visit = truck.lines[index].visit
            fits &= append_line(packer, truck.lines[index], -visit * truck.is_ordered)
            packer.cargo.box_count += truck.counts[index, number] - line.quantity
            line.id, line.quantity, line.left = (
                index,
                truck.counts[index, number],
                truck.counts[index, number],
            )
            packer.cargo.collects |= line.collect
    packer.cargo.stop_count = truck.stop_count
    packer.work += 0.05 * packer.cargo.line_count
    return fits


@kernel
def _limit_weight(truck: DividedTruck, number: int, start: int, space: CargoSpace) -> None:
    """By the first leg. The sides are shared with the loads still to come, and the last minds the axles."""
    weight, moment, on_the_left = weight_ahead_of(truck, number)
    later = 0.0
    for part in truck.parts[number + 1 : truck.space.compartment_count]:
        later += part.weight
    share = truck.parts[number].weight / (truck.parts[number].weight + later) if later else 1.0
    space.side_limit = max((space.side_limit - max(on_the_left, weight - on_the_left)) * share, 1e-9)
    space.payload, space.axle_count = space.payload - weight, 0 if later else space.axle_count
    for axle in space.axles[: space.axle_count]:
        axle.spare -= axle.at_cab * weight + axle.slope * moment
        axle.at_cab += axle.slope * start


@kernel
def weight_ahead_of(truck: DividedTruck, number: int) -> tuple[float, float, float]:
    """Of the deliveries in the compartments before this one: all of it, its moment, and that on the left."""
    weight = moment = on_the_left = 0.0
    for part in truck.parts[:number]:
        for block in part.blocks[: part.block_count]:
            line = truck.lines[block.line]
            own = 0.0 if line.collect else line.weight * block.across * block.high
            weight, moment = weight + own, moment + own * (part.start + block.x + block.length / 2)
            on_the_left += own * share_on_the_left(truck.space, block.y, block_width(block))
    return weight, moment, on_the_left


@kernel
def keep_load(packer: PackerState, number: int, start: int) -> None:
    """The packer's blocks are now those of this compartment, whose rear wall comes up to them if it moves."""
    part = packer.divided.parts[number]
    part.start, part.block_count, part.reach = start, packer.load.block_count, 0
    for index in range(part.block_count):
        part.blocks[index] = packer.load.blocks[index]
        part.reach = max(part.reach, part.blocks[index].x + part.blocks[index].length)
    part.shift = part.slack = 0


@kernel
def end_of(truck: DividedTruck, number: int) -> int:
    """Where the next compartment starts. The last one that moves takes all that is left."""
    part, end = truck.parts[number], truck.space.length
    if truck.space.compartments[number].length:
        return int(part.start + truck.space.compartments[number].length)
    for later in truck.space.compartments[number + 1 : truck.space.compartment_count]:
        if not later.length:
            return int(part.start + part.reach)
        end -= later.length
    return int(end)


@kernel
def gather_blocks(packer: PackerState) -> bool:
    """Make all loads the packer's: the deliveries from the cab to the rear, then the collections by stop."""
    truck, load, count = packer.divided, packer.load, 0
    for collect in (False, True):
        first = count
        for part in truck.parts[: truck.space.compartment_count]:
            for block in part.blocks[: part.block_count]:
                line, position = truck.lines[block.line], count
                if line.collect != collect:
                    continue
                if count == MAX_BLOCKS:
                    return False
                while collect and position > first and _visit_at(packer, position - 1) < line.visit:
                    load.blocks[position] = load.blocks[position - 1]
                    position -= 1
                load.blocks[position] = block
                load.blocks[position].x += part.start + part.shift
                count += 1
    load.block_count = count
    for block in load.blocks[:count]:
        block.line = truck.lines[block.line].id
    return True


@kernel
def _visit_at(packer: PackerState, position: int) -> int:
    return int(packer.divided.lines[packer.load.blocks[position].line].visit)
