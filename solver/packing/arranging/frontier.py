"""Build a long load with few loose boxes, stop by stop.

Bracing takes room, and only the last stop shows how much there was to spare. So for each number of stops
loaded, a frontier keeps the starts that few others beat both in loose boxes and in the length used.
"""

from __future__ import annotations

import numpy as np

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens
from solver.compiled.records import Array, Record, Table, array
from solver.packing.arranging import parameters as params
from solver.packing.builder.building import place_lines, resume, take_back
from solver.packing.geometry import block_width
from solver.packing.records import Block, PackerState
from solver.packing.rules.axles import axles_can_bear, back_to_the_cab
from solver.packing.rules.bracing import free_boxes
from solver.packing.rules.placement import ends_leg

MAX_LEGS = 64
_MAX_STARTS, _MAX_BLOCKS = 20_000, 200_000
_STRIPS = 16  # across the truck


class _Start(Record):
    """The blocks of one stop, after those of its parent. Start 0 is the empty truck."""

    parent: int
    first: int
    count: int
    total: int
    loose: int
    used: float
    tries: int
    beaten: int


class Frontier(Record):
    legs: int
    first_lines: Array[int] = array(MAX_LEGS + 1)
    sizes: Array[int] = array(MAX_LEGS + 1)
    kept: Table[int] = array(MAX_LEGS + 1, params.KEPT_STARTS)
    start_count: int
    block_count: int
    starts: Array[_Start] = array(_MAX_STARTS)
    blocks: Array[Block] = array(_MAX_BLOCKS)
    reaches: Array[int] = array(_STRIPS)


@kernel
def clear_frontier(packer: PackerState, frontier: Frontier) -> None:
    """It has no `legs` if the cargo has too many."""
    frontier.legs, frontier.start_count, frontier.block_count = 0, 1, 0
    for index in range(packer.cargo.line_count):
        if ends_leg(packer, index):
            if frontier.legs == MAX_LEGS:
                frontier.legs = 0
                return
            frontier.legs += 1
            frontier.first_lines[frontier.legs], frontier.sizes[frontier.legs] = index + 1, 0
    frontier.sizes[0] = 1


@kernel
def add_starts(packer: PackerState, frontier: Frontier) -> None:
    """Those of the whole load in the blocks. A start never moves once kept, since others are built on it."""
    back_to_the_cab(packer)
    parent, count = 0, packer.load.block_count
    for legs in range(1, frontier.legs):
        end = frontier.starts[parent].total
        while end < count and packer.load.blocks[end].line < frontier.first_lines[legs]:
            end += 1
        packer.load.block_count = end
        if _has_room(packer, frontier):
            parent = _new_start(packer, frontier, parent)
            _offer(frontier, legs, parent)
    packer.load.block_count = count


@kernel
def extend(packer: PackerState, frontier: Frontier, legs: int, most_loose: int) -> bool:
    """Try to add the next stop to a start of `legs` stops. True if the blocks are then a whole load."""
    is_last = legs + 1 == frontier.legs
    varies = (
        not is_last and frontier.sizes[legs + 1] > 0 and happens(params.VARYING_SHARE)
    )  # a start that has the next stop
    if not varies and not frontier.sizes[legs]:
        return False
    chosen = _pick(frontier, legs + varies, most_loose)
    parent = frontier.starts[chosen].parent if varies else chosen
    if frontier.starts[parent].loose > most_loose:
        return False
    _restore(packer, frontier, chosen)
    keep = frontier.starts[parent].total + (below(frontier.starts[chosen].count) if varies else 0)
    first, end = frontier.first_lines[legs], frontier.first_lines[legs + 1]
    is_whole = (
        packer.load.block_count == frontier.starts[chosen].total
    )  # a start taken from a load may not be
    for line in packer.cargo.lines[:first]:
        is_whole &= not line.left
    for _ in range(params.ATTEMPTS if is_whole else 0):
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
def _has_room(packer: PackerState, frontier: Frontier) -> bool:
    return bool(
        frontier.start_count < _MAX_STARTS and frontier.block_count + packer.load.block_count <= _MAX_BLOCKS
    )


@kernel
def _pick(frontier: Frontier, legs: int, most_loose: int) -> int:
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
def _restore(packer: PackerState, frontier: Frontier, number: int) -> None:
    packer.load.block_count = frontier.starts[number].total
    while number:
        start = frontier.starts[number]
        for index in range(start.count):
            packer.load.blocks[start.total - start.count + index] = frontier.blocks[start.first + index]
        number = start.parent
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        line.left = line.quantity
    resume(packer)


@kernel
def _new_start(packer: PackerState, frontier: Frontier, parent: int) -> int:
    start, before = frontier.starts[frontier.start_count], frontier.starts[parent]
    start.parent, start.first, start.total, start.tries = (
        parent,
        frontier.block_count,
        packer.load.block_count,
        0,
    )
    start.count, start.loose, start.used = (
        start.total - before.total,
        before.loose,
        _length_used(packer, frontier),
    )
    for index in range(start.count):
        frontier.blocks[start.first + index] = packer.load.blocks[before.total + index]
        start.loose += free_boxes(packer, packer.load.blocks[before.total + index])[0]
    frontier.block_count += start.count
    frontier.start_count += 1
    return int(frontier.start_count - 1)


@kernel
def _length_used(packer: PackerState, frontier: Frontier) -> float:
    """How far the load reaches, on average across the truck."""
    reaches, width, used = frontier.reaches, packer.space.width, 0
    for strip in range(_STRIPS):
        reaches[strip] = 0
    for block in packer.load.blocks[: packer.load.block_count]:
        for strip in range(
            block.y * _STRIPS // width, (block.y + block_width(block) - 1) * _STRIPS // width + 1
        ):
            reaches[strip] = max(reaches[strip], block.x + block.length)
    for strip in range(_STRIPS):
        used += reaches[strip]
    return used / _STRIPS


@kernel
def _offer(frontier: Frontier, legs: int, number: int) -> bool:
    """Keep the start unless it has a twin or too many beat it. Those that it outdates go."""
    kept, new, size = frontier.kept[legs], frontier.starts[number], 0
    new.beaten = 0
    for other in kept[: frontier.sizes[legs]]:
        rival = frontier.starts[other]
        new.beaten += _beats(rival, new) * (params.MOST_BETTER if _beats(new, rival) else 1)
    if new.beaten >= params.MOST_BETTER:
        return False
    for other in kept[: frontier.sizes[legs]]:
        frontier.starts[other].beaten += _beats(new, frontier.starts[other])
        kept[size] = other
        size += frontier.starts[other].beaten < params.MOST_BETTER
    kept[size if size < params.KEPT_STARTS else below(size)], frontier.sizes[legs] = (
        number,
        min(size + 1, params.KEPT_STARTS),
    )
    return True


@kernel
def _beats(start: _Start, other: _Start) -> bool:
    return bool(start.loose <= other.loose and start.used <= other.used)
