"""Where the builder puts the next box: try it against the corners of the blocks nearest the door."""

from __future__ import annotations

import math

from solver.common.arrays import Ints, Record
from solver.compiled.jit import kernel
from solver.compiled.lanes import (
    WIDTH,
    Lanes,
    if_less,
    lane,
    least,
    lowest,
    lowest_lane,
    most,
    numbered,
    read,
    spread,
)
from solver.packing.bracing import SLIDING_GAP, is_tall
from solver.packing.levers import lean, needs_the_middle
from solver.packing.records import area_to_carry, block_top, block_width, fits_hold, may_rest_on, shared
from solver.packing.stacks import boxes_taken

_NEVER = 1e15
_OPEN_BLOCKS = 2 * WIDTH  # looking at no more than these keeps a long load as quick as a short one
_PATTERNS = 8
_X, _X_END, _Y, _Y_END = range(4)


@kernel
def find_spot(packer: Record, line: Record) -> bool:
    """Put the best place for one box of `line` in `packer.spot`, if there is any."""
    spot = packer.spot
    spot.cost = _NEVER / 2
    _gather_obstacles(packer, line)
    for first in range(0, max(1, min(packer.block_count, _OPEN_BLOCKS)), WIDTH):
        _gather_anchors(packer, first)
        for turn in range(line.turn_count):
            if fits_hold(packer.hold, line, turn):
                for pattern in range(_PATTERNS if packer.block_count else 1):
                    x, y = _corners(packer, pattern, line.turns[turn, 1])
                    _judge(packer, line, turn, x, y)
                if needs_the_middle(packer, line):
                    middle = spread((packer.hold.width - line.turns[turn, 1]) // 2)
                    _judge(packer, line, turn, read(packer.anchors[_X]), middle)
                    _judge(packer, line, turn, read(packer.anchors[_X_END]), middle)
    if spot.cost >= _NEVER / 2:
        return False
    nearer_the_cab = spot.x - numbered() * max(1, line.turns[spot.turn, 0] // WIDTH)
    _judge(packer, line, spot.turn, most(nearer_the_cab, 0), spread(spot.y))
    return True


@kernel
def _gather_obstacles(packer: Record, line: Record) -> None:
    """List, from the door inwards, the blocks that a box placed against an open block could touch."""
    deepest, count = packer.hold.length, 0
    while count < packer.block_count:
        block = packer.blocks[packer.by_reach[packer.block_count - 1 - count]]
        if count < _OPEN_BLOCKS:
            deepest = min(deepest, block.x)
        elif block.x + block.length < deepest:
            break
        obstacle, its_line = packer.obstacles[count], packer.lines[block.line]
        obstacle.x, obstacle.x_end = block.x, block.x + block.length
        obstacle.y, obstacle.y_end = block.y, block.y + block_width(block)
        obstacle.top = block_top(block)
        obstacle.bearing = 1 if may_rest_on(line, its_line) else -_NEVER
        obstacle.barrier = obstacle.top if its_line.stop > line.stop else 0
        count += 1
    packer.obstacle_count = count


@kernel
def _gather_anchors(packer: Record, first: int) -> None:
    anchors = packer.anchors
    for index in range(WIDTH):
        if first + index < packer.obstacle_count:
            obstacle = packer.obstacles[first + index]
            anchors[_X, index], anchors[_X_END, index] = obstacle.x, obstacle.x_end
            anchors[_Y, index], anchors[_Y_END, index] = obstacle.y, obstacle.y_end
        else:
            for side in range(4):
                anchors[side, index] = anchors[side, 0] if first else 0


@kernel
def _corners(packer: Record, pattern: int, width: int) -> tuple[Lanes, Lanes]:
    """One way to set a box against each anchor: on it, beside it or before it, flush left or right."""
    anchors, last_y = packer.anchors, packer.hold.width - width
    x = read(anchors[_X if pattern < 4 else _X_END])
    if pattern in (0, 4):
        y = read(anchors[_Y])
    elif pattern in (1, 5):
        y = read(anchors[_Y_END]) - width
    elif pattern == 2:
        y = read(anchors[_Y_END])
    elif pattern == 3:
        y = read(anchors[_Y]) - width
    else:
        y = spread(0 if pattern == 6 else last_y)
    return x, least(most(y, 0), last_y)


@kernel
def _judge(packer: Record, line: Record, turn: int, x: Lanes, y: Lanes) -> None:
    """Drop a box at each (x, y), price the legal landings, and keep the cheapest in `packer.spot`."""
    hold, style, spot = packer.hold, packer.style, packer.spot
    length, width, height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    z, carried = _drop(packer, x, y, length, width)
    cost = x + z * style.height + _turn_cost(packer, line, turn)
    cost = cost + if_less(0, z, (length * width - carried) * (style.overhang / width), 0)
    if line.fragile or not line.stackable:
        cost = cost + (hold.height - height - z) * style.lost_top
    if style.sway:
        cost = cost - (y - (hold.width - width) / 2) * (style.sway * lean(packer))
    # A little lenient, since a float cannot hold every area; `stands` has the last word.
    cost = if_less(carried, if_less(0, z, area_to_carry(packer, length * width) * 0.999999, 0), _NEVER, cost)
    highest = min(hold.height - height, line.highest)
    cost = if_less(highest, z, _NEVER, if_less(hold.length - length, x, _NEVER, cost))
    if lowest(cost) < spot.cost:
        _keep_cheapest(packer, line, turn, x, y, z, cost + _cost_of_gaps(packer, x, y, z, line.turns[turn]))


@kernel
def _keep_cheapest(
    packer: Record, line: Record, turn: int, x: Lanes, y: Lanes, z: Lanes, cost: Lanes
) -> None:
    """Weight is followed down through the load for one landing at a time, from the cheapest on."""
    spot, box = packer.spot, packer.probe
    box.length, box.width, box.height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    while lowest(cost) < spot.cost:
        best = lowest_lane(cost)
        box.x, box.y, box.z = int(lane(x, best)), int(lane(y, best)), int(lane(z, best))
        if not packer.weighs or boxes_taken(packer, line, box, int(box.y), 1):
            spot.cost, spot.turn, spot.x, spot.y, spot.z = lowest(cost), turn, box.x, box.y, box.z
            return
        away = most(most(x - box.x, box.x - x), most(y - box.y, box.y - y))
        cost = if_less(0, away, cost, _NEVER)


@kernel
def _turn_cost(packer: Record, line: Record, turn: int) -> float:
    """Prefer a turn that is shallow and, for many boxes, one that leaves little of a wall unused."""
    hold, style = packer.hold, packer.style
    length, width, height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    across, high = hold.width // width, hold.height // height
    unused = 1 - across * width * high * height / (hold.width * hold.height)
    walls = min(line.left / (across * (high if line.stackable else 1)), 4.0)
    size = math.pow(line.volume, 1 / 3)
    return float(style.reach * length + size * (style.leftover * unused * walls + style.turn_whims[turn]))


@kernel
def _drop(packer: Record, x: Lanes, y: Lanes, length: int, width: int) -> tuple[Lanes, Lanes]:
    """How high each box lands, and on how much area; that is negative on a top that must stay free."""
    x_end, y_end, deepest = x + length, y + width, lowest(x)
    z, carried = spread(0), spread(0)
    for index in range(packer.obstacle_count):
        other = packer.obstacles[index]
        if other.x_end <= deepest:
            break
        along = most(least(x_end, other.x_end) - most(x, other.x), 0)
        area = along * (least(y_end, other.y_end) - most(y, other.y))
        top = if_less(0, area, other.top, -1)
        carried = if_less(top, z, carried, if_less(z, top, 0, carried) + area * other.bearing)
        z = most(z, top)
    packer.work += 0.03 + 0.004 * packer.obstacle_count
    return z, carried


@kernel
def _cost_of_gaps(packer: Record, x: Lanes, y: Lanes, z: Lanes, size: Ints) -> Lanes:
    """The price of the space left behind and beside each box; prohibitive if it could not be unloaded."""
    style, x_end, y_end = packer.style, x + size[0], y + size[1]
    behind, beside, barrier = x, least(y, packer.hold.width - y_end), spread(0)
    if packer.obstacle_count < packer.block_count:  # what lies deeper than the listed blocks is unknown
        behind = if_less(x, packer.obstacles[packer.obstacle_count - 1].x_end, _NEVER, behind)
    for index in range(packer.obstacle_count):
        other = packer.obstacles[index]
        apart_x = most(x - other.x_end, other.x - x_end)
        apart_y = most(y - other.y_end, other.y - y_end)
        in_line = if_less(apart_y, 0, other.top, 0)
        barrier = most(barrier, if_less(x, other.x, least(in_line, other.barrier), 0))
        behind = least(behind, if_less(z, in_line, if_less(other.x, x, apart_x, _NEVER), _NEVER))
        beside = least(beside, if_less(z, if_less(apart_x, 0, other.top, 0), apart_y, _NEVER))
    packer.work += 0.005 * packer.obstacle_count
    cost = behind * style.gap_behind + beside * style.gap_beside
    if style.looseness:
        lowest_loose = -1 if is_tall(size[0], size[2]) else 0
        cost = cost + if_less(SLIDING_GAP, behind, if_less(lowest_loose, z, style.looseness, 0), 0)
    return if_less(z, barrier, _NEVER, cost)


@kernel
def stands(packer: Record, line: Record, block: Record, y: int) -> bool:
    """In exact arithmetic: may a stack of `block`'s boxes stand at `y`, level with it?"""
    carried = 0
    for rank in range(packer.block_count - 1, -1, -1):
        other = packer.blocks[packer.by_reach[rank]]
        if other.x + other.length <= block.x:
            break
        across, top = shared(y, block.width, other.y, block_width(other)), block_top(other)
        if across and top >= block.z:
            area = across * shared(block.x, block.length, other.x, other.length)
            its_line = packer.lines[other.line]
            if top > block.z and (area or its_line.stop > line.stop):
                return False
            if area and not may_rest_on(line, its_line):
                return False
            carried += area
    needed = max(1, area_to_carry(packer, block.length * block.width))
    return bool(block.z == 0 or carried >= needed)
