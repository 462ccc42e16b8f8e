"""Validate any packer's load: an exact test of every rule, and an order for loading."""

from __future__ import annotations

from solver.compiled.jit import entry, kernel
from solver.packing.geometry import block_top, block_width, overlaps, shared, shared_width
from solver.packing.records import LEFT, REAR, Block, PackerState
from solver.packing.rules.axles import may_move, place_for_axles
from solver.packing.rules.centring import turn_sections
from solver.packing.rules.placement import (
    admits,
    area_carried_by,
    area_carried_by_arches,
    is_supported,
    length_for,
    tally,
    width_for,
)
from solver.packing.rules.stacks import add_block, clear_stacks
from solver.packing.rules.units import doors_past_arches

_LOADED = -1


@kernel
def _goes_in_before(packer: PackerState, a: Block, b: Block) -> bool:
    """Does `a` carry `b`, or would `b` bar its way in? With side doors, only within one stop.

    A unit needs its way free down to the floor.
    """
    doors = packer.space.doors
    if shared_width(a, b) and shared(a.x, a.length, b.x, b.length):
        return bool(block_top(a) == b.z)
    if packer.space.arch_height and packer.cargo.lines[a.line].is_unit:
        doors = doors_past_arches(packer.space, a.x, a.y, block_width(a))
    if doors & REAR:
        is_in_line = shared_width(a, b) > 0 and a.x < b.x
    else:
        is_in_line = shared(a.x, a.length, b.x, b.length) > 0 and (a.y > b.y) == bool(doors & LEFT)
    if not (is_in_line and b.z < block_top(a) and (a.z < block_top(b) or packer.cargo.lines[a.line].is_unit)):
        return False
    return packer.space.doors == REAR or packer.cargo.lines[a.line].stop == packer.cargo.lines[b.line].stop


@entry
def validate_load(packer: PackerState) -> bool:
    """Put a load in loading order, and name each block's line by its id. False if it breaks any rule.

    For the axles it may move off the cab, and in a container parts of it may be turned end for end.
    A truck with compartments is validated one compartment at a time.
    """
    if packer.space.compartment_count:
        return False
    if packer.space.centred and not packer.space.arch_height:
        turn_sections(packer)
    for index in range(packer.load.block_count):
        if not _is_placed_legally(packer, index):
            return False
    if not sort_for_loading(packer) or (packer.rules.uses_stacks and not _holds_up(packer)):
        return False
    for block in packer.load.blocks[: packer.load.block_count]:
        block.line = packer.cargo.lines[block.line].id
    return True


@kernel
def _is_placed_legally(packer: PackerState, index: int) -> bool:
    block, space = packer.load.blocks[index], packer.space
    line, top = packer.cargo.lines[block.line], block_top(block)
    x_end, y_end = block.x + block.length, block.y + block_width(block)
    spare = min(length_for(space, line) - x_end, width_for(space, line) - y_end, space.height - top)
    if (
        min(block.x, block.y, block.z, spare) < 0
        or top - block.height > line.highest
        or not admits(space, line)
    ):
        return False
    # Only support, and which of several doors is free, differ from one column to the next.
    columns = block.across if (block.z and packer.rules.support) or space.doors != REAR else 1
    width = block_width(block) // columns
    for column in range(columns):
        y = block.y + column * width
        carried, doors = tally(area_carried_by_arches(space, block, y, width), 0, space.doors)
        for number in range(packer.load.block_count):
            other = packer.load.blocks[number]
            area = area_carried_by(packer, block, other, overlaps(block, y, width, top, other))
            carried, doors = tally(area * (number != index), carried, doors)
        if not doors or not is_supported(packer, block, carried):
            return False
    return block.high == 1 or line.stackable


@kernel
def _holds_up(packer: PackerState) -> bool:
    packer.rules.may_end_anywhere = False
    clear_stacks(packer)
    for index in range(packer.load.block_count):
        if not add_block(packer, index):
            return False
    return place_for_axles(packer) if may_move(packer.space) else True


@entry
def sort_for_loading(packer: PackerState) -> bool:
    """Order the blocks: last stop first, deep before near, low before high. False if they interlock."""
    blocks, waits_for, count = packer.load.blocks, packer.scratch.counters, packer.load.block_count
    for index in range(count):
        waits_for[index] = 0
        for other in range(count):
            waits_for[index] += _goes_in_before(packer, blocks[other], blocks[index])
    for position in range(count):
        chosen, chosen_rank = -1, (0, 0, 0, 0)
        for index in range(count):
            if waits_for[index] == 0:
                block = blocks[index]
                rank = (-packer.cargo.lines[block.line].leg, int(block.x), int(block.z), int(block.y))
                if chosen < 0 or rank < chosen_rank:
                    chosen, chosen_rank = index, rank
        if chosen < 0:
            return False
        packer.scratch.spare_blocks[position] = blocks[chosen]
        waits_for[chosen] = _LOADED
        for index in range(count):
            waits_for[index] -= _goes_in_before(packer, blocks[chosen], blocks[index])
    for index in range(count):
        blocks[index] = packer.scratch.spare_blocks[index]
    packer.work += 0.004 * count * count
    return True
