"""Build a long load with few loose boxes, stop by stop.

Bracing takes room, and only the last stop shows how much there was to spare. So for each number of stops
loaded, a frontier keeps the starts that few others beat both in loose boxes and in the length used.
"""

from __future__ import annotations

import numpy as np

from solver.common.arrays import Record
from solver.compiled.chance import below, happens
from solver.compiled.jit import kernel, record_type
from solver.packing.bracing import free_boxes
from solver.packing.builder import place_lines, resume, take_back
from solver.packing.levers import axles_can_bear, back_to_the_cab
from solver.packing.records import BLOCK, block_width, ends_leg

MAX_LEGS = 64
_KEPT = 64  # starts for each number of stops
_MOST_BETTER = 3  # a start is dropped once so many beat it
_MAX_STARTS, _MAX_BLOCKS = 20_000, 200_000
_STRIPS = 16  # across the truck
_ATTEMPTS = 4  # from one start

# The blocks of one stop, after those of its parent. Start 0 is the empty truck.
_START = record_type(
    parent=np.int64,
    first=np.int64,
    count=np.int64,
    total=np.int64,
    loose=np.int64,
    used=np.float64,
    tries=np.int64,
    beaten=np.int64,
)

FRONTIER = record_type(
    legs=np.int64,
    first_lines=(np.int64, MAX_LEGS + 1),
    sizes=(np.int64, MAX_LEGS + 1),
    kept=(np.int64, (MAX_LEGS + 1, _KEPT)),
    start_count=np.int64,
    block_count=np.int64,
    starts=(_START, _MAX_STARTS),
    blocks=(BLOCK, _MAX_BLOCKS),
    reaches=(np.int64, _STRIPS),
)


@kernel
def clear_frontier(packer: Record, frontier: Record) -> None:
    """It has no `legs` if the cargo has too many."""
    frontier.legs, frontier.start_count, frontier.block_count = 0, 1, 0
    for index in range(packer.line_count):
        if ends_leg(packer, index):
            if frontier.legs == MAX_LEGS:
                frontier.legs = 0
                return
            frontier.legs += 1
            frontier.first_lines[frontier.legs], frontier.sizes[frontier.legs] = index + 1, 0
    frontier.sizes[0] = 1


@kernel
def add_starts(packer: Record, frontier: Record) -> None:
    """Those of the whole load in the blocks. A start never moves once kept, since others are built on it."""
    back_to_the_cab(packer)
    parent, count = 0, packer.block_count
    for legs in range(1, frontier.legs):
        end = frontier.starts[parent].total
        while end < count and packer.blocks[end].line < frontier.first_lines[legs]:
            end += 1
        packer.block_count = end
        if _has_room(packer, frontier):
            parent = _new_start(packer, frontier, parent)
            _offer(frontier, legs, parent)
    packer.block_count = count


@kernel
def extend(packer: Record, frontier: Record, legs: int, most_loose: int) -> bool:
    """Try to add the next stop to a start of `legs` stops. True if the blocks are then a whole load."""
    is_last = legs + 1 == frontier.legs
    varies = not is_last and frontier.sizes[legs + 1] > 0 and happens(0.5)  # a start that has the next stop
    if not varies and not frontier.sizes[legs]:
        return False
    chosen = _pick(frontier, legs + varies, most_loose)
    parent = frontier.starts[chosen].parent if varies else chosen
    if frontier.starts[parent].loose > most_loose:
        return False
    _restore(packer, frontier, chosen)
    keep = frontier.starts[parent].total + (below(frontier.starts[chosen].count) if varies else 0)
    first, end = frontier.first_lines[legs], frontier.first_lines[legs + 1]
    is_whole = packer.block_count == frontier.starts[chosen].total  # a start taken from a load may not be
    for line in packer.lines[:first]:
        is_whole &= not line.left
    for _ in range(_ATTEMPTS if is_whole else 0):
        take_back(packer, keep)
        if (
            place_lines(packer, first, end, np.inf, False)
            and axles_can_bear(packer)
            and _has_room(packer, frontier)
        ):
            number = _new_start(packer, frontier, parent)
            is_good = frontier.starts[number].loose <= most_loose
            if is_last or not is_good or not _offer(frontier, legs + 1, number):
                frontier.start_count -= 1
                frontier.block_count -= frontier.starts[number].count
            if is_last and is_good:
                return True
    return False


@kernel
def _has_room(packer: Record, frontier: Record) -> bool:
    return bool(
        frontier.start_count < _MAX_STARTS and frontier.block_count + packer.block_count <= _MAX_BLOCKS
    )


@kernel
def _pick(frontier: Record, legs: int, most_loose: int) -> int:
    """Of a few, the one tried least."""
    best, least = 0, np.inf
    for _ in range(3):
        number = frontier.kept[legs, below(frontier.sizes[legs])]
        tries = frontier.starts[number].tries + 1e9 * (frontier.starts[number].loose > most_loose)
        if tries < least:
            best, least = number, tries
    frontier.starts[best].tries += 1
    return best


@kernel
def _restore(packer: Record, frontier: Record, number: int) -> None:
    packer.block_count = frontier.starts[number].total
    while number:
        start = frontier.starts[number]
        for index in range(start.count):
            packer.blocks[start.total - start.count + index] = frontier.blocks[start.first + index]
        number = start.parent
    for line in packer.lines[: packer.line_count]:
        line.left = line.quantity
    resume(packer)


@kernel
def _new_start(packer: Record, frontier: Record, parent: int) -> int:
    start, before = frontier.starts[frontier.start_count], frontier.starts[parent]
    start.parent, start.first, start.total, start.tries = parent, frontier.block_count, packer.block_count, 0
    start.count, start.loose, start.used = (
        start.total - before.total,
        before.loose,
        _length_used(packer, frontier),
    )
    for index in range(start.count):
        frontier.blocks[start.first + index] = packer.blocks[before.total + index]
        start.loose += free_boxes(packer, packer.blocks[before.total + index])[0]
    frontier.block_count += start.count
    frontier.start_count += 1
    return int(frontier.start_count - 1)


@kernel
def _length_used(packer: Record, frontier: Record) -> float:
    """How far the load reaches, on average across the truck."""
    reaches, width, used = frontier.reaches, packer.hold.width, 0
    for strip in range(_STRIPS):
        reaches[strip] = 0
    for block in packer.blocks[: packer.block_count]:
        for strip in range(
            block.y * _STRIPS // width, (block.y + block_width(block) - 1) * _STRIPS // width + 1
        ):
            reaches[strip] = max(reaches[strip], block.x + block.length)
    for strip in range(_STRIPS):
        used += reaches[strip]
    return used / _STRIPS


@kernel
def _offer(frontier: Record, legs: int, number: int) -> bool:
    """Keep the start unless it has a twin or too many beat it. Those that it outdates go."""
    kept, new, size = frontier.kept[legs], frontier.starts[number], 0
    new.beaten = 0
    for other in kept[: frontier.sizes[legs]]:
        rival = frontier.starts[other]
        new.beaten += _beats(rival, new) * (_MOST_BETTER if _beats(new, rival) else 1)
    if new.beaten >= _MOST_BETTER:
        return False
    for other in kept[: frontier.sizes[legs]]:
        frontier.starts[other].beaten += _beats(new, frontier.starts[other])
        kept[size] = other
        size += frontier.starts[other].beaten < _MOST_BETTER
    kept[size if size < _KEPT else below(size)], frontier.sizes[legs] = number, min(size + 1, _KEPT)
    return True


@kernel
def _beats(start: Record, other: Record) -> bool:
    return bool(start.loose <= other.loose and start.used <= other.used)
