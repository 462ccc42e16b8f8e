"""Bring a container's weight to its middle, where moving the whole load is not enough.

A section is a rectangle of the floor that no box reaches into or out of: some walls, or a part of a lane.
Turned end for end it takes the same room, and each box keeps its bearers. A few such turns put the sections
in any order, so heavy goods can go to the middle or to both ends at no cost in room.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.geometry import block_width
from solver.packing.records import PackerState
from solver.packing.rules.axles import centre_range, shifts_allowed

_TRIES = 64
_STRIDES = 0.6180339887, 0.4142135624  # spread the tries over all pairs of blocks, the same way each time
_NOWHERE = 0, 0, 0, 0

_Section = tuple[int, int, int, int]  # x, x_end, y and y_end


@kernel
def distance_off_centre(packer: PackerState) -> float:
    """For a whole load with its stacks: how far its centre stays from where it must be. 0 if it gets there.

    That is with its sections turned, as `validate_load` will turn them. The blocks are left as they are.
    """
    if not packer.space.centred:
        return 0.0
    least, most = shifts_allowed(packer, True)
    if least <= most or packer.space.axle_count or packer.space.arch_height:
        return float(max(0, least - most))
    blocks, places = packer.load.blocks, packer.scratch.counters
    for index in range(packer.load.block_count):
        places[index] = blocks[index].x
    distance = turn_sections(packer)
    for index in range(packer.load.block_count):
        blocks[index].x = places[index]
    return distance


@kernel
def turn_sections(packer: PackerState) -> float:
    """If the load cannot be moved to balance. Returns how far off its centre then stays."""
    blocks, count, length = packer.load.blocks, packer.load.block_count, packer.space.length
    weight, moment, start, reach = 0.0, 0.0, length, 0
    for block in blocks[:count]:
        own = packer.cargo.lines[block.line].weight * block.across * block.high
        weight, moment = weight + own, moment + own * (block.x + block.length / 2)
        start, reach = min(start, block.x), max(reach, block.x + block.length)
    least, most = centre_range(packer.space, weight)
    # About the load's own middle: what the rule allows, and what moving the load makes up for.
    excess, allowed = (
        moment - weight * (start + reach) / 2,
        (most - least + weight * (length - reach + start)) / 2,
    )
    if abs(excess) <= allowed:
        return 0.0
    for attempt in range(_TRIES):
        first, second = int(attempt * _STRIDES[0] % 1 * count), int(attempt * _STRIDES[1] % 1 * count)
        section = _section_around(packer, 0 if attempt % 4 == 0 else first, second)
        change = _change_by_turning(packer, section)
        if abs(excess + change) < abs(excess) - weight:
            excess += change
            for block in blocks[:count]:
                if _overlaps(section, block.x, block.length, block.y, block_width(block)):
                    block.x = section[0] + section[1] - block.x - block.length
    return float(max(0.0, abs(excess) - allowed) / weight)


@kernel
def _overlaps(section: _Section, x: int, length: int, y: int, width: int) -> bool:
    return bool((x < section[1]) & (section[0] < x + length) & (y < section[3]) & (section[2] < y + width))


@kernel
def _section_around(packer: PackerState, first: int, second: int) -> _Section:
    """The smallest with both blocks; none if it holds boxes of several stops."""
    a, b = packer.load.blocks[first], packer.load.blocks[second]
    stop, before = packer.cargo.lines[a.line].stop, _NOWHERE
    x, x_end = int(min(a.x, b.x)), int(max(a.x + a.length, b.x + b.length))
    y, y_end = int(min(a.y, b.y)), int(max(a.y + block_width(a), b.y + block_width(b)))
    while before != (x, x_end, y, y_end):
        before = x, x_end, y, y_end
        packer.work += 0.002 * packer.load.block_count
        for block in packer.load.blocks[: packer.load.block_count]:
            if _overlaps((x, x_end, y, y_end), block.x, block.length, block.y, block_width(block)):
                if packer.cargo.lines[block.line].stop != stop:
                    return _NOWHERE
                x, x_end = min(x, block.x), max(x_end, block.x + block.length)
                y, y_end = min(y, block.y), max(y_end, block.y + block_width(block))
    return before


@kernel
def _change_by_turning(packer: PackerState, section: _Section) -> float:
    """Of the load's moment."""
    change = 0.0
    for block in packer.load.blocks[: packer.load.block_count]:
        if _overlaps(section, block.x, block.length, block.y, block_width(block)):
            weight = packer.cargo.lines[block.line].weight * block.across * block.high
            change += weight * (section[0] + section[1] - 2 * block.x - block.length)
    return change
