"""Where the builder puts the next box: try it against the corners of the blocks nearest the door."""

from __future__ import annotations

from solver.common.arrays import Ints
from solver.compiled.jit import kernel
from solver.compiled.vectors import (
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
    write,
)
from solver.packing.builder import parameters as params
from solver.packing.builder.bodies import cost_of_body, land_on_arches, places_across, side_barrier
from solver.packing.geometry import block_top, block_width, overlaps
from solver.packing.records import CORNER_PATTERNS, REAR, Block, Line, PackerState
from solver.packing.rules.axles import lean, needs_the_middle
from solver.packing.rules.bracing import SLIDING_GAP, is_tall
from solver.packing.rules.placement import (
    area_carried_by,
    area_carried_by_arches,
    area_to_carry,
    fits_space,
    is_supported,
    length_for,
    may_rest_on,
    tally,
    width_for,
)
from solver.packing.rules.stacks import boxes_taken

_NEVER = 1e15
_OPEN_BLOCKS = 2 * WIDTH  # looking at no more than these keeps a long load as quick as a short one
_ARCH_PATTERNS = 6
_X, _X_END, _Y, _Y_END = range(4)


@kernel
def find_spot(packer: PackerState, line: Line) -> bool:
    """Put the best place for one box of `line` in `packer.scratch.spot`, if there is any."""
    spot = packer.scratch.spot
    spot.cost = _NEVER / 2
    _gather_obstacles(packer, line)
    if packer.rules.narrow:
        packer.builder.lane = 0
        for block in packer.load.blocks[: packer.load.block_count]:
            packer.builder.lane = max(packer.builder.lane, block.y + block_width(block))
    for first in range(0, max(1, min(packer.load.block_count, _OPEN_BLOCKS)), WIDTH):
        anchors = _gather_anchors(packer, first)
        for turn in range(line.turn_count):
            if fits_space(packer.space, line, turn):
                last_y = width_for(packer.space, line) - line.turns[turn, 1]
                packer.builder.turn_cost = _turn_cost(packer, line, turn)
                count, corners = (
                    _list_corners(packer, anchors, line.turns[turn, 1], last_y),
                    packer.builder.corners,
                )
                for start in range(0, count, WIDTH):
                    _judge(packer, line, turn, read(corners[0, start:]), read(corners[1, start:]))
                for pattern in range(_ARCH_PATTERNS if packer.space.arch_height else 0):
                    x, y = _arch_corners(packer, pattern, line.turns[turn, 1])
                    _judge(packer, line, turn, x, least(most(y, 0), last_y))
                if needs_the_middle(packer, line):
                    middle = spread(min((packer.space.width - line.turns[turn, 1]) // 2, last_y))
                    _judge(packer, line, turn, read(packer.builder.anchors[_X]), middle)
                    _judge(packer, line, turn, read(packer.builder.anchors[_X_END]), middle)
    if spot.cost >= _NEVER / 2:
        return False
    packer.builder.turn_cost = _turn_cost(packer, line, spot.turn)
    nearer_the_cab = spot.x - numbered() * max(1, line.turns[spot.turn, 0] // WIDTH)
    _judge(packer, line, spot.turn, most(nearer_the_cab, 0), spread(spot.y))
    return True


@kernel
def _gather_obstacles(packer: PackerState, line: Line) -> None:
    """List, from the door inwards, the blocks that a box placed against an open block could touch."""
    deepest, count = packer.space.length, 0
    while count < packer.load.block_count:
        block = packer.load.blocks[packer.load.by_reach[packer.load.block_count - 1 - count]]
        if count < _OPEN_BLOCKS:
            deepest = min(deepest, block.x)
        elif block.x + block.length < deepest:
            break
        obstacle, its_line = packer.builder.obstacles[count], packer.cargo.lines[block.line]
        obstacle.x, obstacle.x_end = block.x, block.x + block.length
        obstacle.y, obstacle.y_end = block.y, block.y + block_width(block)
        obstacle.top = block_top(block)
        obstacle.bearing = 1 if may_rest_on(line, its_line) else -_NEVER
        obstacle.barrier = obstacle.top if its_line.stop > line.stop else 0
        count += 1
    packer.builder.obstacle_count = count


@kernel
def _gather_anchors(packer: PackerState, first: int) -> int:
    """Returns how many differ. With a lane to spare, the corner of the cargo space is one."""
    anchors = packer.builder.anchors
    for index in range(WIDTH):
        if first + index < packer.builder.obstacle_count:
            obstacle = packer.builder.obstacles[first + index]
            anchors[_X, index], anchors[_X_END, index] = obstacle.x, obstacle.x_end
            anchors[_Y, index], anchors[_Y_END, index] = obstacle.y, obstacle.y_end
        else:
            for side in range(4):
                anchors[side, index] = anchors[side, 0] if first else 0
    return max(1, min(WIDTH, packer.builder.obstacle_count - first + (first == 0)))


@kernel
def _list_corners(packer: PackerState, anchors: int, width: int, last_y: int) -> int:
    """One pattern after the other, so that few anchors fill few vectors. Returns how many."""
    corners, count = packer.builder.corners, 0
    for pattern in range(CORNER_PATTERNS if packer.load.block_count or packer.space.doors != REAR else 1):
        x, y = _corners(packer, pattern, width, last_y)
        write(corners[0, count:], x)
        write(corners[1, count:], y)
        count += anchors
    write(corners[0, count:], spread(corners[0, count - 1]))
    write(corners[1, count:], spread(corners[1, count - 1]))
    return count


@kernel
def _corners(packer: PackerState, pattern: int, width: int, last_y: int) -> tuple[Lanes, Lanes]:
    """One way to set a box against each anchor: on it, beside it or before it, flush left or right."""
    anchors = packer.builder.anchors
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
def _arch_corners(packer: PackerState, pattern: int, width: int) -> tuple[Lanes, Lanes]:
    """Against each anchor and in line with an arch's side; or at an arch's ends."""
    space = packer.space
    if pattern >= 4:
        return spread(space.arch_start if pattern == 4 else space.arch_end), places_across(space, width)
    y = space.arch_width if pattern % 2 else space.width - space.arch_width - width
    return read(packer.builder.anchors[_X if pattern < 2 else _X_END]), spread(y)


@kernel
def _judge(packer: PackerState, line: Line, turn: int, x: Lanes, y: Lanes) -> None:
    """Drop a box at each (x, y), price the legal landings, and keep the cheapest in `packer.scratch.spot`."""
    space, weights, spot = packer.space, packer.builder.weights, packer.scratch.spot
    length, width, height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    z, carried = _drop(packer, x, y, length, width)
    if space.arch_height:
        z, carried = land_on_arches(space, x, y, line.turns[turn], z, carried)
    cost: Lanes = x + z * weights.height + packer.builder.turn_cost
    if weights.widening or weights.stays_between_arches or space.doors != REAR:
        cost = cost + cost_of_body(packer, line, x, y, z, width)
    cost = cost + if_less(0, z, (length * width - carried) * (weights.overhang / width), 0)
    if line.fragile or not line.stackable:
        cost = cost + (space.height - height - z) * weights.lost_top
    if weights.balance_bias:
        cost = cost - (y - (space.width - width) / 2) * (weights.balance_bias * lean(packer))
    # A little lenient, since a float cannot hold every area; `stands` has the last word.
    cost = if_less(carried, if_less(0, z, area_to_carry(packer, length * width) * 0.999999, 0), _NEVER, cost)
    highest = min(space.height - height, line.highest)
    cost = if_less(highest, z, _NEVER, if_less(length_for(space, line) - length, x, _NEVER, cost))
    if lowest(cost) < spot.cost:
        _keep_cheapest(packer, line, turn, x, y, z, cost + _cost_of_gaps(packer, x, y, z, line.turns[turn]))


@kernel
def _keep_cheapest(
    packer: PackerState, line: Line, turn: int, x: Lanes, y: Lanes, z: Lanes, cost: Lanes
) -> None:
    """Weight is followed down through the load for one landing at a time, from the cheapest on."""
    spot, box = packer.scratch.spot, packer.scratch.probe
    box.length, box.width, box.height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    while lowest(cost) < spot.cost:
        best = lowest_lane(cost)
        box.x, box.y, box.z = int(lane(x, best)), int(lane(y, best)), int(lane(z, best))
        if not packer.rules.uses_stacks or boxes_taken(packer, line, box, int(box.y), 1):
            spot.cost, spot.turn, spot.x, spot.y, spot.z = lowest(cost), turn, box.x, box.y, box.z
            return
        away = most(most(x - box.x, box.x - x), most(y - box.y, box.y - y))
        cost = if_less(0, away, cost, _NEVER)


@kernel
def _turn_cost(packer: PackerState, line: Line, turn: int) -> float:
    """Prefer a turn that is shallow and, for many boxes, one that leaves little of a wall unused."""
    space, weights = packer.space, packer.builder.weights
    length, width, height = line.turns[turn, 0], line.turns[turn, 1], line.turns[turn, 2]
    across, high = space.width // width, space.height // height
    unused = 1 - across * width * high * height / (space.width * space.height)
    walls = min(line.left / (across * (high if line.stackable else 1)), params.MOST_WALLS)
    return float(
        weights.reach * length
        + line.mean_side * (weights.leftover * unused * walls + weights.turn_noises[turn])
    )


@kernel
def _drop(packer: PackerState, x: Lanes, y: Lanes, length: int, width: int) -> tuple[Lanes, Lanes]:
    """How high each box lands, and on how much area; that is negative on a top that must stay free."""
    x_end, y_end, deepest = x + length, y + width, lowest(x)
    z, carried = spread(0), spread(0)
    for index in range(packer.builder.obstacle_count):
        other = packer.builder.obstacles[index]
        if other.x_end <= deepest:
            break
        along = most(least(x_end, other.x_end) - most(x, other.x), 0)
        area = along * (least(y_end, other.y_end) - most(y, other.y))
        top = if_less(0, area, other.top, -1)
        carried = if_less(top, z, carried, if_less(z, top, 0, carried) + area * other.bearing)
        z = most(z, top)
    packer.work += 0.03 + 0.004 * packer.builder.obstacle_count
    return z, carried


@kernel
def _cost_of_gaps(packer: PackerState, x: Lanes, y: Lanes, z: Lanes, size: Ints) -> Lanes:
    """The price of the space left behind and beside each box; prohibitive if it could not be unloaded."""
    weights, x_end, y_end = packer.builder.weights, x + size[0], y + size[1]
    behind, beside, barrier = x, least(y, packer.space.width - y_end), spread(0)
    if (
        packer.builder.obstacle_count < packer.load.block_count
    ):  # what lies deeper than the listed blocks is unknown
        behind = if_less(x, packer.builder.obstacles[packer.builder.obstacle_count - 1].x_end, _NEVER, behind)
    for index in range(packer.builder.obstacle_count):
        other = packer.builder.obstacles[index]
        apart_x = most(x - other.x_end, other.x - x_end)
        apart_y = most(y - other.y_end, other.y - y_end)
        in_line = if_less(apart_y, 0, other.top, 0)
        barrier = most(barrier, if_less(x, other.x, least(in_line, other.barrier), 0))
        behind = least(behind, if_less(z, in_line, if_less(other.x, x, apart_x, _NEVER), _NEVER))
        beside = least(beside, if_less(z, if_less(apart_x, 0, other.top, 0), apart_y, _NEVER))
    packer.work += 0.005 * packer.builder.obstacle_count
    cost = behind * weights.gap_behind + beside * weights.gap_beside
    if weights.looseness:
        lowest_loose = -1 if is_tall(size[0], size[2]) else 0
        cost = cost + if_less(SLIDING_GAP, behind, if_less(lowest_loose, z, weights.looseness, 0), 0)
    if packer.space.doors != REAR:
        sideways = side_barrier(packer, x, y, size)
        barrier = least(barrier, sideways) if packer.space.doors & REAR else sideways
    return if_less(z, barrier, _NEVER, cost)


@kernel
def stands(packer: PackerState, block: Block, y: int) -> bool:
    """In exact arithmetic: may a stack of `block`'s boxes, of any height, stand at `y`, level with it?"""
    carried, doors = tally(area_carried_by_arches(packer.space, block, y, block.width), 0, packer.space.doors)
    for rank in range(packer.load.block_count - 1, -1, -1):
        other = packer.load.blocks[packer.load.by_reach[rank]]
        if other.x + other.length <= block.x:
            break
        area = area_carried_by(
            packer, block, other, overlaps(block, y, block.width, packer.space.height, other)
        )
        carried, doors = tally(area, carried, doors)
        if not doors:
            break
    return doors > 0 and is_supported(packer, block, carried) and (carried > 0 or block.z == 0)
