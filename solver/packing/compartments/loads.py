"""Load the compartments in turn from the cab, each as a truck of its own.

One whose wall moves first gets its share of the length that is left, and more if that fails. The wall then
comes up to its load. If a later compartment lacks room, the loads ahead of it are built again, ever shorter.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.compiled.random_draws import within
from solver.packing.collecting import load_both_ways
from solver.packing.compartments import parameters as params
from solver.packing.compartments.dealing import deal
from solver.packing.compartments.parts import (
    cut_space,
    end_of,
    enter,
    gather_blocks,
    keep_load,
    room_from,
    set_cargo_aside,
)
from solver.packing.compartments.weights import settle_weight
from solver.packing.gaps import close_gaps
from solver.packing.loading import find_load, load_what_fits
from solver.packing.records import MAX_PIECES, REAR, DividedTruck, PackerState
from solver.packing.rules.axles import may_move

_NONE = -1


@kernel
def load_compartments(packer: PackerState, effort: float, may_repair: bool, halt: Ints) -> bool:
    """As `find_load`. The blocks of the deliveries come first."""
    truck, miss = packer.divided, math.inf
    set_cargo_aside(packer)
    attempts = 2 + int(params.ATTEMPTS_PER_DOUBLING * math.log2(max(effort, 1.0)))
    truck.may_repair, was_too_heavy = may_repair, False
    for _ in range(attempts):
        packer.miss = params.MISS_WITHOUT_ROOM
        if not deal(packer):
            break
        truck.effort = max(min(effort, 1.0), effort / attempts) if truck.has_choice else effort
        truck.is_weighed = was_too_heavy or _used_count(truck) == 1
        failed = _first_too_short(truck)
        failed = _load_in_turn(packer, halt) if failed == _NONE else failed
        was_too_heavy = failed == _NONE and not settle_weight(packer)
        if failed == _NONE and not was_too_heavy and gather_blocks(packer):
            packer.miss = 0.0
            return True
        miss = min(miss, packer.miss or params.MISS_BY_WEIGHT)
        if is_raised(halt) or not (truck.has_choice or was_too_heavy):
            break
        _deal_differently(truck, failed)
    packer.miss = params.MISS_WITHOUT_ROOM if miss == math.inf else miss
    return False


@kernel
def _used_count(truck: DividedTruck) -> int:
    count = 0
    for part in truck.parts[: truck.space.compartment_count]:
        count += part.box_count > 0
    return count


@kernel
def _first_too_short(truck: DividedTruck) -> int:
    """A compartment that cannot hold what it was dealt, however that is packed."""
    start = 0
    for number in range(truck.space.compartment_count):
        if truck.parts[number].box_count and room_from(truck, number, start) < truck.parts[number].least:
            return number
        start += truck.space.compartments[number].length or truck.parts[number].least
    return _NONE


@kernel
def _deal_differently(truck: DividedTruck, failed: int) -> None:
    for part in truck.parts[: truck.space.compartment_count]:
        part.bias = within(params.BIAS)
    if failed != _NONE:
        part, fixed = truck.parts[failed], truck.space.compartments[failed].length
        part.bias *= params.BIAS_AFTER_FAILURE
        if fixed:
            part.fill = min(part.fill, part.need / fixed) * within(params.FILL_AFTER_FAILURE)


@kernel
def _load_in_turn(packer: PackerState, halt: Ints) -> int:
    """Returns the compartment for which no load was found, if any."""
    truck, start = packer.divided, 0
    for number in range(truck.space.compartment_count):
        most = room_from(truck, number, start)
        share = _share_of(truck, number, most)
        truck.parts[number].too_short = truck.parts[number].least - 1
        found = share < most and _build(packer, number, start, share, halt)
        if not (found or _load(packer, number, start, most, halt)):
            miss = packer.miss
            nearer = _make_room(packer, number, halt) if _could_gain(truck, number, most, miss) else start
            packer.miss = miss
            if nearer == start or not _load(packer, number, nearer, most + start - nearer, halt):
                return number
        start = end_of(truck, number)
    return _NONE


@kernel
def _share_of(truck: DividedTruck, number: int, most: int) -> int:
    """Of the length that this and the later movable compartments have, by their needs."""
    part, room, need = truck.parts[number], most, truck.parts[number].need
    if truck.space.compartments[number].length or not part.box_count:
        return most
    for later in range(number + 1, truck.space.compartment_count):
        if not truck.space.compartments[later].length:
            room, need = room + truck.parts[later].least, need + truck.parts[later].need
    return int(max(part.least, math.ceil(room * (part.need / need))))


@kernel
def _could_gain(truck: DividedTruck, failed: int, length: int, miss: float) -> bool:
    """Might the room that the loads ahead can give make up for such a miss?"""
    spare = 0
    for number in range(failed):
        spare += (
            0
            if truck.space.compartments[number].length
            else truck.parts[number].reach - truck.parts[number].least
        )
    is_near = miss < params.NEAR_MISS + params.MISS_PER_SHARE * spare / max(length, 1)
    return bool(spare > 0 and is_near and not truck.space.compartments[failed].length)


@kernel
def _make_room(packer: PackerState, failed: int, halt: Ints) -> int:
    """Shorten the loads ahead of a compartment. Returns where it can then start."""
    truck, start = packer.divided, 0
    before = end_of(truck, failed - 1) if failed else 0
    for number in range(failed):
        part = truck.parts[number]
        if start < part.start and part.block_count and truck.space.arch_height:
            length = truck.space.compartments[number].length or part.reach
            if not _load(packer, number, start, length, halt):
                return before
        part.start = start
        if not truck.space.compartments[number].length:
            _shorten(packer, number, halt)
        start = end_of(truck, number)
    return start


@kernel
def _shorten(packer: PackerState, number: int, halt: Ints) -> None:
    """The first try asks for just a little less, which in rows of pallets mostly settles it."""
    part = packer.divided.parts[number]
    for step in range(params.SHORTENINGS):
        length = (part.too_short + 2 * part.reach) // 3 if step else part.reach - 1
        if length <= part.too_short or not part.block_count:
            return
        _load(packer, number, part.start, length, halt)


@kernel
def _build(packer: PackerState, number: int, start: int, length: int, halt: Ints) -> bool:
    """As `_load`, by the builder alone. Its failure is quick, and says little about the length."""
    truck, part = packer.divided, packer.divided.parts[number]
    may_repair, too_short, truck.may_repair = truck.may_repair, part.too_short, False
    found = _load(packer, number, start, length, halt)
    truck.may_repair, part.too_short = may_repair, too_short
    return found


@kernel
def _load(packer: PackerState, number: int, start: int, length: int, halt: Ints) -> bool:
    """If it fails, the compartment keeps the load that it had."""
    truck, found = packer.divided, True
    packer.load.block_count, packer.miss = 0, 0.0
    if truck.parts[number].box_count:
        packer.miss = params.MISS_WITHOUT_ROOM
        found = length >= truck.parts[number].least and enter(packer, number, start, length, truck.is_weighed)
        if found and packer.cargo.collects:
            found = load_both_ways(packer, truck.effort, truck.may_repair, halt)
        elif found:
            found = find_load(packer, truck.effort, truck.may_repair, halt)
    if not found:
        truck.parts[number].too_short = max(truck.parts[number].too_short, length)
        return False
    _close_gaps(packer, start, length)
    keep_load(packer, number, start)
    return True


@kernel
def _close_gaps(packer: PackerState, start: int, length: int) -> None:
    """Only the repair leaves any."""
    truck = packer.divided
    if (
        0 < packer.load.block_count <= MAX_PIECES
        and (truck.space.doors == REAR or not packer.rules.lifo)
        and not (truck.is_weighed and may_move(truck.space))
    ):
        cut_space(truck.space, start, length, packer.space)  # collections have changed it
        close_gaps(packer)
        packer.work += 0.002 * packer.load.block_count**2


@kernel
def fill_compartments(packer: PackerState) -> bool:
    """As `load_what_fits`. Each takes what it can of what those ahead of it have left."""
    truck, start = packer.divided, 0
    set_cargo_aside(packer)
    for part in truck.parts[: truck.space.compartment_count]:
        part.least, part.weight = 0, 0.0
    for number in range(truck.space.compartment_count):
        for index in range(truck.line_count):
            line = truck.lines[index]
            is_its_own = line.temperatures & truck.space.compartments[number].temperature > 0
            truck.counts[index, number] = line.left * is_its_own
        length = room_from(truck, number, start)
        enter(packer, number, start, length, True)
        if not (length and load_what_fits(packer)):
            packer.load.block_count = 0
        for block in packer.load.blocks[: packer.load.block_count]:
            truck.lines[block.line].left -= block.across * block.high
        keep_load(packer, number, start)
        start = end_of(truck, number)
    for number in range(truck.space.compartment_count - 1 if truck.space.centred else -1, -1, -1):
        part = truck.parts[number]
        while part.block_count and not settle_weight(packer):  # a container gives its last blocks back
            part.block_count, part.reach = part.block_count - 1, 0
            for block in part.blocks[: part.block_count]:
                part.reach = max(part.reach, block.x + block.length)
    return gather_blocks(packer)
