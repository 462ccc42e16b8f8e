"""Axles and balance.

For a given weight, the axles allow its moment about the cab wall only a certain range. A load is built
against the cab and then moved as a whole, so it is legal if one shift brings every leg into its range.
A container's centre is one more such range, which holds for the whole load alone.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.packing.geometry import block_width
from solver.packing.records import Block, CargoSpace, Line, PackerState
from solver.packing.rules.body import room_to_slide
from solver.packing.rules.placement import ends_leg

_NOTHING = 1e-6  # kg
_MARGIN = 0.02  # of the truck's length: a load that must leave the cab goes this much further, if it can
_LIGHT_CARGO = 2000.0  # kg: in a container, up to this much may stand anywhere
_CENTRE_SHARE = 0.05  # of a container's length, on either side of its middle


@kernel
def may_move(space: CargoSpace) -> bool:
    """Can a rule want the load away from the cab?"""
    return space.axle_count > 0 or space.centred


@kernel
def centre_range(space: CargoSpace, weight: float) -> tuple[float, float]:
    """The moments of a whole load of that weight."""
    if not space.centred or weight <= _LIGHT_CARGO:
        return -math.inf, math.inf
    return (0.5 - _CENTRE_SHARE) * space.length * weight, (0.5 + _CENTRE_SHARE) * space.length * weight


@kernel
def moment_range(space: CargoSpace, weight: float) -> tuple[float, float]:
    least, most = -math.inf, math.inf
    for axle in space.axles[: space.axle_count]:
        edge = (axle.spare - axle.at_cab * weight) / axle.slope
        least, most = (max(least, edge), most) if axle.slope < 0 else (least, min(most, edge))
    return least, most


@kernel
def _shifts_for(space: CargoSpace, weight: float, moment: float) -> tuple[float, float]:
    if weight < _NOTHING:
        return -math.inf, math.inf
    least, most = moment_range(space, weight)
    return (least - moment) / weight, (most - moment) / weight


@kernel
def _within_space(space: CargoSpace, least: float, most: float, start: int, reach: int) -> tuple[int, int]:
    far = 2.0 * space.length
    return math.ceil(min(max(least, -start), far)), math.floor(max(min(most, space.length - reach), -far))


@kernel
def shifts_allowed(packer: PackerState, is_whole: bool) -> tuple[int, int]:
    """The least and the most by which the stacks may move towards the door; there is none if these cross."""
    least, most, weight, moment = -math.inf, math.inf, 0.0, 0.0
    for index in range(packer.cargo.line_count):
        weight += packer.cargo.lines[index].placed_weight
        moment += packer.cargo.lines[index].placed_moment
        if ends_leg(packer, index):
            low, high = _shifts_for(packer.space, weight, moment)
            least, most = max(least, low), min(most, high)
    if is_whole and weight > _NOTHING:
        low, high = centre_range(packer.space, weight)
        least, most = max(least, (low - moment) / weight), min(most, (high - moment) / weight)
    last = packer.load.stacks.each[packer.load.stacks.count]
    packer.cargo.overloads_front |= least > -last.start
    return _within_space(packer.space, least, most, last.start, last.reach)


@kernel
def axles_can_bear(packer: PackerState) -> bool:
    least, most = shifts_allowed(packer, False) if packer.space.axle_count else (0, 0)
    return least <= most


@kernel
def place_for_axles(packer: PackerState) -> bool:
    """Move the blocks, whose stacks are known, as near to the cab as the axles allow.

    In a container they must then be blocked anyway, so they go as near to the middle as they can.
    """
    least, most = shifts_allowed(packer, True)
    margin = (_CENTRE_SHARE if packer.space.centred else _MARGIN) * packer.space.length
    if least > -packer.load.stacks.each[packer.load.stacks.count].start:
        least += max(0, min((most - least) // 2, int(margin)))
    for block in packer.load.blocks[: packer.load.block_count if least <= most else 0]:
        block.x += least
    return least <= most


@kernel
def back_to_the_cab(packer: PackerState) -> None:
    """Undo `place_for_axles`."""
    start, count = packer.space.length, packer.load.block_count if may_move(packer.space) else 0
    for block in packer.load.blocks[:count]:
        start = min(start, room_to_slide(packer.space, block, block.y, block_width(block))[0])
    for block in packer.load.blocks[:count]:
        block.x -= start


@kernel
def could_overload_front(packer: PackerState) -> bool:
    weight = 0.0
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        weight += line.left * line.weight
    return moment_range(packer.space, min(weight, packer.space.payload))[0] > 0


@kernel
def boxes_within_limits(packer: PackerState, line: Line, block: Block, y: int, most: int) -> int:
    """How many more boxes, up to `most`, the sides take at this place; and the axles, if they must now."""
    space, last = packer.space, packer.load.stacks.each[packer.load.stacks.count]
    left, middle = share_on_the_left(space, y, block.width), block.x + block.length / 2
    ahead, behind = room_to_slide(space, block, y, block.width)
    start, reach = min(last.start, ahead), max(last.reach, space.length - behind)
    for count in range(most, 0, -1):
        weight = count * line.weight
        on_the_left, total = last.on_the_left + weight * left, last.total + weight
        if max(on_the_left, total - on_the_left) <= space.side_limit:
            if not (packer.rules.may_end_anywhere and space.axle_count):
                return count
            low, high = _shifts_for(space, total, last.moment + weight * middle)
            least, furthest = _within_space(space, low, high, start, reach)
            if least <= furthest:
                return count
    return 0


@kernel
def share_on_the_left(space: CargoSpace, y: float, width: int) -> float:
    return float(min(max((space.width / 2 - y) / width, 0.0), 1.0))


@kernel
def needs_the_middle(packer: PackerState, line: Line) -> bool:
    """Could one more box be too much for either side?"""
    last = packer.load.stacks.each[packer.load.stacks.count]
    return bool(min(last.on_the_left, last.total - last.on_the_left) + line.weight > packer.space.side_limit)


@kernel
def lean(packer: PackerState) -> float:
    """From -1 to 1: how much the next box is wanted on the right."""
    last = packer.load.stacks.each[packer.load.stacks.count]
    return float(min(max((2 * last.on_the_left - last.total) / packer.space.side_limit * 4, -1.0), 1.0))
