"""The thesis's packer (4.1): sort the boxes by a rule, and put each on the point that a criterion prefers."""

from __future__ import annotations

from solver.compiled.jit import entry, kernel
from solver.packing.extreme_points.points import ExtremePoints, Point, X, Y, Z, clear_space, commit_block
from solver.packing.geometry import block_top, block_width, overlaps
from solver.packing.records import MAX_BLOCKS, Block, CargoSpace, Line, PackerState
from solver.packing.rules.placement import ILLEGAL, area_carried_by, area_carried_by_arches, is_supported
from solver.packing.rules.stacks import add_stack, boxes_taken
from solver.packing.rules.validation import validate_load

SORTING_RULES = 6
VOLUME_HEIGHT, AREA_HEIGHT, HEIGHT_AREA, HEIGHT_VOLUME, CLUSTERED_AREA, CLUSTERED_HEIGHT = range(
    SORTING_RULES
)
ROUTE_RULES = 3  # the first three are those for checking a route (4.6.1)

# The six of 4.6.1, and that of 4.1.3. The first letter names the coordinate that counts most.
CRITERIA = 7
YXZ, XYZ, YZX, MOST_CONTACT, LEAST_FLOOR_LEFT, LEAST_SPACE_LEFT, ZYX = range(CRITERIA)
ROUTE_CRITERIA = 6


_CLUSTERS = 10  # intervals of the floor's area or the truck's height: the thesis's alpha is 100 / this
_BASE = 1 << 20  # more than any coordinate
_WORST = 1 << 62


@entry
def sort_key(space: CargoSpace, line: Line, rule: int) -> tuple[float, float]:
    """Larger goes in earlier."""
    area, height = float(line.turns[0, X] * line.turns[0, Y]), float(line.turns[0, Z])
    if rule == CLUSTERED_AREA:
        return _CLUSTERS * area // (space.length * space.width), height
    if rule == CLUSTERED_HEIGHT:
        return _CLUSTERS * height // space.height, area
    size = line.volume if rule in (VOLUME_HEIGHT, HEIGHT_VOLUME) else area
    return (size, height) if rule in (VOLUME_HEIGHT, AREA_HEIGHT) else (height, size)


@kernel
def pack_on_points(packer: PackerState, extremes: ExtremePoints, rule: int, criterion: int) -> bool:
    """One pass over all of the packer's lines: last stop first, and in each the sturdy boxes first."""
    packer.load.block_count, packer.rules.may_end_anywhere, extremes.criterion = 0, False, criterion
    _queue_lines(packer, rule)
    _note_smallest(packer, extremes)
    clear_space(packer, extremes)
    for position in range(packer.cargo.line_count):
        index = packer.scratch.queue[position]
        for _ in range(packer.cargo.lines[index].quantity):
            if not place_box(packer, extremes, index):
                return False
    return validate_load(packer)


@kernel
def _rank(packer: PackerState, index: int, rule: int) -> tuple[int, bool, float, float]:
    line = packer.cargo.lines[index]
    first, second = sort_key(packer.space, line, rule)
    return line.leg, line.stackable and not line.fragile, first, second


@kernel
def _queue_lines(packer: PackerState, rule: int) -> None:
    for index in range(packer.cargo.line_count):
        position, rank = index, _rank(packer, index, rule)
        while position and _rank(packer, packer.scratch.queue[position - 1], rule) < rank:
            packer.scratch.queue[position] = packer.scratch.queue[position - 1]
            position -= 1
        packer.scratch.queue[position] = index


@kernel
def _note_smallest(packer: PackerState, extremes: ExtremePoints) -> None:
    for axis in range(3):
        extremes.smallest[axis] = _BASE
        for index in range(packer.cargo.line_count):
            line = packer.cargo.lines[index]
            for turn in range(line.turn_count):
                extremes.smallest[axis] = min(extremes.smallest[axis], line.turns[turn, axis])


@kernel
def place_box(packer: PackerState, extremes: ExtremePoints, index: int) -> bool:
    """Add one box of the packer's line `index`, if any point takes it."""
    if packer.load.block_count == MAX_BLOCKS:
        return False
    line, block = packer.cargo.lines[index], packer.load.blocks[packer.load.block_count]
    block.line, block.across, block.high = index, 1, 1
    best_score, best_point, best_turn = _WORST, 0, 0
    for step in range(line.turn_count):
        turn = (extremes.first_turn + step) % line.turn_count if line.turn_count > 1 else 0
        length, width, height = line.turns[turn, X], line.turns[turn, Y], line.turns[turn, Z]
        for number in range(extremes.count):
            point = extremes.points[number]
            if (length <= point.free[X]) & (width <= point.free[Y]) & (height <= point.free[Z]):
                _set_on(block, point, line, turn)
                score = _score(packer, extremes.criterion, point, block, best_score)
                if score < best_score and (
                    not packer.rules.uses_stacks or boxes_taken(packer, line, block, int(block.y), 1)
                ):
                    best_score, best_point, best_turn = score, number, turn
    packer.work += 0.02 + 0.002 * extremes.count * line.turn_count
    if best_score == _WORST:
        return False
    _set_on(block, extremes.points[best_point], line, best_turn)
    if packer.rules.uses_stacks:
        add_stack(packer, block, int(block.y), packer.load.block_count)
    commit_block(packer, extremes)
    return True


@kernel
def _set_on(block: Block, point: Point, line: Line, turn: int) -> None:
    block.x, block.y, block.z = point.at[X], point.at[Y], point.at[Z]
    block.length, block.width, block.height = line.turns[turn, X], line.turns[turn, Y], line.turns[turn, Z]


@kernel
def _score(packer: PackerState, criterion: int, point: Point, block: Block, to_beat: int) -> int:
    """Smaller is better. The rules are checked only for a place that would beat `to_beat`."""
    x, y, z = block.x, block.y, block.z
    if criterion == MOST_CONTACT:
        area = contact(packer, block)
        return _WORST if area == ILLEGAL else -area - _wall_contact(packer.space, block)
    if criterion in (LEAST_FLOOR_LEFT, LEAST_SPACE_LEFT):
        score = point.free[X] - block.length + point.free[Y] - block.width
        score += point.free[Z] - block.height if criterion == LEAST_SPACE_LEFT else 0
    elif criterion in (YXZ, YZX):
        score = (y * _BASE + x) * _BASE + z if criterion == YXZ else (y * _BASE + z) * _BASE + x
    else:
        score = (x * _BASE + y) * _BASE + z if criterion == XYZ else (z * _BASE + y) * _BASE + x
    return int(score) if score < to_beat and contact(packer, block) != ILLEGAL else _WORST


@kernel
def _wall_contact(space: CargoSpace, block: Block) -> int:
    ends = (block.x == 0) + (block.x + block.length == space.length)
    sides = (block.y == 0) + (block.y + block.width == space.width)
    levels = (block.z == 0) + (block.z + block.height == space.height)
    return int(
        (ends * block.width + sides * block.length) * block.height + levels * block.length * block.width
    )


@kernel
def contact(packer: PackerState, block: Block) -> int:
    """The area on which `block` would touch the load, or `ILLEGAL`. Weight is left to `boxes_taken`."""
    touching, width, top = 0, block_width(block), block_top(block)
    carried = area_carried_by_arches(packer.space, block, block.y, width)
    if block.z > packer.cargo.lines[block.line].highest or carried == ILLEGAL:
        return ILLEGAL
    for other in packer.load.blocks[: packer.load.block_count]:
        along, across, up = overlaps(block, block.y, width, top, other)
        area = area_carried_by(packer, block, other, (along, across, up))
        # From beneath, it would change how weight passes down and how layers count.
        props = (packer.rules.bearing | packer.rules.layered) & (top == other.z) & (min(along, across) > 0)
        if area < 0 or props:
            return ILLEGAL
        carried += area
        if min(across, along, up) == 0:
            touching += across * along + along * up + up * across
    packer.work += 0.003 * packer.load.block_count
    return touching if is_supported(packer, block, carried) else ILLEGAL
