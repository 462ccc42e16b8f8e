"""Make a legal load one that a loader can follow: a workable order, and no needless gaps."""

from __future__ import annotations

from solver.common.arrays import Record
from solver.compiled.jit import entry, kernel
from solver.packing.levers import place_for_axles
from solver.packing.records import block_top, block_width, shared
from solver.packing.stacks import add_block, clear_stacks

_LOADED = -1


@kernel
def _side_by_side(a: Record, b: Record) -> bool:
    return not shared(a.y, block_width(a), b.y, block_width(b))


@kernel
def _goes_in_before(a: Record, b: Record) -> bool:
    """Does `a` carry `b`, or would `b` bar its way in from the door?"""
    if _side_by_side(a, b):
        return False
    if a.x + a.length <= b.x:
        return bool(a.z < block_top(b) and b.z < block_top(a))
    return bool(block_top(a) == b.z and a.x < b.x + b.length)


@entry
def seal(packer: Record) -> bool:
    """Put a legal load in loading order, and name each block's line by its id.

    False if there is no order, or if it breaks a rule about weight. For the axles it may move off the cab.
    """
    if not _sort_for_loading(packer) or (packer.weighs and not _holds_up(packer)):
        return False
    for index in range(packer.block_count):
        packer.blocks[index].line = packer.lines[packer.blocks[index].line].id
    return True


@kernel
def _holds_up(packer: Record) -> bool:
    packer.piecemeal = False
    clear_stacks(packer)
    for index in range(packer.block_count):
        if not add_block(packer, index):
            return False
    return place_for_axles(packer) if packer.hold.axle_count else True


@kernel
def _sort_for_loading(packer: Record) -> bool:
    """Order the blocks: last stop first, deep before near, low before high. False if they interlock."""
    blocks, waits_for, count = packer.blocks, packer.counters, packer.block_count
    for index in range(count):
        waits_for[index] = 0
        for other in range(count):
            waits_for[index] += _goes_in_before(blocks[other], blocks[index])
    for position in range(count):
        chosen, chosen_rank = -1, (0, 0, 0, 0)
        for index in range(count):
            if waits_for[index] == 0:
                block = blocks[index]
                rank = (-packer.lines[block.line].leg, int(block.x), int(block.z), int(block.y))
                if chosen < 0 or rank < chosen_rank:
                    chosen, chosen_rank = index, rank
        if chosen < 0:
            return False
        packer.spare_blocks[position] = blocks[chosen]
        waits_for[chosen] = _LOADED
        for index in range(count):
            waits_for[index] -= _goes_in_before(blocks[chosen], blocks[index])
    for index in range(count):
        blocks[index] = packer.spare_blocks[index]
    packer.work += 0.004 * count * count
    return True


@kernel
def close_gaps(packer: Record) -> None:
    """Push each pile towards the cab until it meets a block. No block passes another: only axles can mind."""
    blocks, piles, count = packer.blocks, packer.counters, packer.block_count
    _find_piles(packer)
    for _ in range(count):
        moved = False
        for pile in range(count):
            gap = _gap_behind(packer, pile) if piles[pile] == pile else 0
            if gap:
                moved = True
                for index in range(count):
                    if piles[index] == pile:
                        blocks[index].x -= gap
        if not moved:
            return


@kernel
def _find_piles(packer: Record) -> None:
    """Blocks that touch from above share a pile, named after one of them."""
    blocks, piles = packer.blocks, packer.counters
    for index in range(packer.block_count):
        piles[index] = index
        for earlier in range(index):
            a, b = blocks[earlier], blocks[index]
            touch = (
                block_top(a) == b.z and shared(a.x, a.length, b.x, b.length) > 0 and not _side_by_side(a, b)
            )
            if touch and piles[earlier] != piles[index]:
                joined = piles[index]
                for member in range(index + 1):
                    if piles[member] == joined:
                        piles[member] = piles[earlier]


@kernel
def _gap_behind(packer: Record, pile: int) -> int:
    blocks, piles = packer.blocks, packer.counters
    gap = packer.hold.length
    for index in range(packer.block_count):
        if piles[index] == pile:
            block = blocks[index]
            gap = min(gap, block.x)
            for behind in range(packer.block_count):
                if not gap:
                    return 0
                other = blocks[behind]
                if piles[behind] != pile and not _side_by_side(block, other):
                    if other.x + other.length <= block.x:
                        gap = min(gap, block.x - other.x - other.length)
                    elif other.x < block.x + block.length:
                        gap = min(gap, block.x + block.length - other.x - 1)  # stay above or below it
    return int(gap)
