"""The gate that every packer's load passes: an exact test of every rule, and an order for loading."""

from __future__ import annotations

from solver.compiled.jit import entry, kernel
from solver.packing.geometry import block_top, block_width, overlaps, shared_width
from solver.packing.records import Block, PackerState
from solver.packing.rules.axles import place_for_axles
from solver.packing.rules.placement import ILLEGAL, area_carried_by, is_supported
from solver.packing.rules.stacks import add_block, clear_stacks

_LOADED = -1


@kernel
def _goes_in_before(a: Block, b: Block) -> bool:
    """Does `a` carry `b`, or would `b` bar its way in from the door?"""
    if not shared_width(a, b):
        return False
    if a.x + a.length <= b.x:
        return bool(a.z < block_top(b) and b.z < block_top(a))
    return bool(block_top(a) == b.z and a.x < b.x + b.length)


@entry
def pass_gate(packer: PackerState) -> bool:
    """Put a load in loading order, and name each block's line by its id. False if it breaks any rule.

    For the axles it may move off the cab.
    """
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
    spare = min(
        space.length - block.x - block.length, space.width - block.y - block_width(block), space.height - top
    )
    if min(block.x, block.y, block.z, spare) < 0 or top - block.height > line.highest:
        return False
    # Only support differs from one column to the next.
    columns = block.across if block.z and packer.rules.support else 1
    width = block_width(block) // columns
    for column in range(columns):
        carried = 0
        for number in range(packer.load.block_count):
            other = packer.load.blocks[number]
            overlap = overlaps(block, block.y + column * width, width, top, other)
            area = area_carried_by(packer, block, other, overlap) if number != index else 0
            if area == ILLEGAL:
                return False
            carried += area
        if not is_supported(packer, block, carried):
            return False
    return block.high == 1 or line.stackable


@kernel
def _holds_up(packer: PackerState) -> bool:
    packer.rules.may_end_anywhere = False
    clear_stacks(packer)
    for index in range(packer.load.block_count):
        if not add_block(packer, index):
            return False
    return place_for_axles(packer) if packer.space.axle_count else True


@entry
def sort_for_loading(packer: PackerState) -> bool:
    """Order the blocks: last stop first, deep before near, low before high. False if they interlock."""
    blocks, waits_for, count = packer.load.blocks, packer.scratch.counters, packer.load.block_count
    for index in range(count):
        waits_for[index] = 0
        for other in range(count):
            waits_for[index] += _goes_in_before(blocks[other], blocks[index])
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
            waits_for[index] -= _goes_in_before(blocks[chosen], blocks[index])
    for index in range(count):
        blocks[index] = packer.scratch.spare_blocks[index]
    packer.work += 0.004 * count * count
    return True
