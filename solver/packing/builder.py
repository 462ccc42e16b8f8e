"""Build a load as a loader would: last stop first, big boxes first, identical boxes in blocks."""

from __future__ import annotations

import math

from solver._arrays import Ints, Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import happens, uniform
from solver.compiled.jit import kernel
from solver.packing.records import MAX_BLOCKS
from solver.packing.spots import find_spot, stands

_EXTRA_TRIES = 4  # for a stop that does not fit, before the whole load is given up


@kernel
def build(packer: Record, tries: int, halt: Ints) -> bool:
    """Add all boxes that are left, keeping the most compact of `tries` attempts at each stop."""
    first = 0
    while first < packer.line_count:
        end, left = first, 0
        while end < packer.line_count and packer.lines[end].stop == packer.lines[first].stop:
            left += packer.lines[end].left
            end += 1
        if left and not _load_stop(packer, first, end, tries, halt):
            return False
        first = end
    return True


@kernel
def keep_loadable_start(packer: Record) -> None:
    """Cut the blocks of an earlier load where they stop being the start of a load for this cargo."""
    offered, packer.block_count = packer.block_count, 0
    unfinished = 0
    for index in range(offered):
        while unfinished < packer.line_count - 1 and packer.lines[unfinished].left == 0:
            unfinished += 1
        line = packer.blocks[index].line
        if line < 0 or packer.lines[line].stop != packer.lines[unfinished].stop:
            return
        _commit_block(packer)


@kernel
def take_back(packer: Record, keep: int) -> None:
    """Unload all but the first `keep` blocks."""
    kept = 0
    for rank in range(packer.block_count):
        index = packer.by_reach[rank]
        if index < keep:
            packer.by_reach[kept] = index
            kept += 1
        else:
            block = packer.blocks[index]
            packer.lines[block.line].left += block.across * block.high
    packer.block_count = keep


@kernel
def place_lines(packer: Record, first: int, end: int, payload: float, skip_misfits: bool) -> bool:
    """One attempt, in a new style, at the lines from `first` to `end`. Did all their boxes fit?"""
    _draw_style(packer.style)
    _queue_lines(packer, first, end)
    complete = True
    for position in range(end - first):
        index = packer.queue[position]
        line = packer.lines[index]
        for turn in range(line.turn_count):
            packer.style.turn_whims[turn] = uniform(0.0, packer.style.whim)
        while line.left:
            limit = line.left if line.left * line.weight <= payload else int(payload / line.weight)
            placed = _place_block(packer, index, limit) if limit > 0 else 0
            payload -= placed * line.weight
            if not placed:
                if not skip_misfits:
                    return False
                complete = False
                break
    return complete


@kernel
def _load_stop(packer: Record, first: int, end: int, tries: int, halt: Ints) -> bool:
    start, best_end, best_depth = packer.block_count, 0, math.inf
    for attempt in range(tries + _EXTRA_TRIES):
        if (attempt >= tries and best_end) or is_raised(halt):
            break
        take_back(packer, start)
        if place_lines(packer, first, end, math.inf, False):
            if end == packer.line_count:
                return True
            depth = _depth(packer, start)
            if depth < best_depth:
                best_end, best_depth = packer.block_count, depth
                for index in range(start, best_end):
                    packer.spare_blocks[index] = packer.blocks[index]
    if best_end:
        take_back(packer, start)
        for index in range(start, best_end):
            packer.blocks[index] = packer.spare_blocks[index]
            _commit_block(packer)
    return best_end > 0


@kernel
def _depth(packer: Record, start: int) -> float:
    """How far towards the door the newest blocks reach, weighted by their volume."""
    depth = 0.0
    for index in range(start, packer.block_count):
        block = packer.blocks[index]
        depth += packer.lines[block.line].volume * block.across * block.high * (block.x + block.length)
    return depth


@kernel
def _draw_style(style: Record) -> None:
    style.reach = uniform(0.0, 0.5)
    style.height = uniform(-0.05, 0.15)
    style.gap_behind = uniform(0.0, 0.5)
    style.gap_beside = uniform(0.2, 2.0)
    style.overhang = uniform(0.0, 1.0)
    style.lost_top = uniform(0.0, 0.6)
    style.leftover = uniform(0.0, 4.0)
    style.whim = uniform(0.0, 2.0 if happens(0.2) else 0.2)


@kernel
def _queue_lines(packer: Record, first: int, end: int) -> None:
    """Sort by a noisy measure of size; what cannot carry others comes later."""
    tallness, noise = uniform(0.2, 1.0), uniform(0.1, 0.7)
    for index in range(first, end):
        line = packer.lines[index]
        height = line.turns[0, 2]
        line.priority = line.volume / height * math.pow(height, tallness) * uniform(1 - noise, 1 + noise)
        if line.fragile or not line.stackable:
            line.priority *= 0.1
        if line.urgent:
            line.priority *= 1e20
        position = index - first
        while position and packer.lines[packer.queue[position - 1]].priority < line.priority:
            packer.queue[position] = packer.queue[position - 1]
            position -= 1
        packer.queue[position] = index


@kernel
def _place_block(packer: Record, index: int, limit: int) -> int:
    """Place one box, then up to `limit` in all above and beside it. Returns how many."""
    line, spot, hold = packer.lines[index], packer.spot, packer.hold
    if packer.block_count == MAX_BLOCKS or not find_spot(packer, line):
        return 0
    block, size = packer.blocks[packer.block_count], line.turns[spot.turn]
    block.line, block.x, block.y, block.z = index, spot.x, spot.y, spot.z
    block.length, block.width, block.height = size[0], size[1], size[2]
    if not stands(packer, line, block, spot.y):
        return 0
    block.across = 1
    block.high = min(limit, (hold.height - spot.z) // block.height) if line.stackable else 1
    while (block.across + 1) * block.high <= limit:
        right, left = block.y + block.across * block.width, block.y - block.width
        if right + block.width > hold.width or not stands(packer, line, block, right):
            if left < 0 or not stands(packer, line, block, left):
                break
            block.y = left
        block.across += 1
    _commit_block(packer)
    return int(block.across * block.high)


@kernel
def _commit_block(packer: Record) -> None:
    """Make the block after the last one part of the load."""
    index = rank = packer.block_count
    block = packer.blocks[index]
    packer.lines[block.line].left -= block.across * block.high
    while rank:
        other = packer.blocks[packer.by_reach[rank - 1]]
        if other.x + other.length <= block.x + block.length:
            break
        packer.by_reach[rank] = packer.by_reach[rank - 1]
        rank -= 1
    packer.by_reach[rank] = index
    packer.block_count += 1
