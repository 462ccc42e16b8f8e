"""The thesis's packer (4.1): sort the boxes by a rule, and put each on the point that a criterion prefers."""

from __future__ import annotations

from solver.common.arrays import Record
from solver.compiled.jit import entry, kernel
from solver.packing.finish import seal
from solver.packing.points import X, Y, Z, clear_space, commit_block
from solver.packing.records import MAX_BLOCKS, area_to_carry, block_top, block_width, may_rest_on
from solver.packing.stacks import add_stack, boxes_taken

SORTING_RULES = 6
VOLUME_HEIGHT, AREA_HEIGHT, HEIGHT_AREA, HEIGHT_VOLUME, CLUSTERED_AREA, CLUSTERED_HEIGHT = range(
    SORTING_RULES
)
ROUTE_RULES = 3  # the first three are those for checking a route (4.6.1)

# The six of 4.6.1, and that of 4.1.3. The first letter names the coordinate that counts most.
CRITERIA = 7
YXZ, XYZ, YZX, MOST_CONTACT, LEAST_FLOOR_LEFT, LEAST_SPACE_LEFT, ZYX = range(CRITERIA)
ROUTE_CRITERIA = 6

ILLEGAL = -1

_CLUSTERS = 10  # intervals of the floor's area or the truck's height: the thesis's alpha is 100 / this
_BASE = 1 << 20  # more than any coordinate
_WORST = 1 << 62


@entry
def sort_key(hold: Record, line: Record, rule: int) -> tuple[float, float]:
    """Larger goes in earlier."""
    area, height = float(line.turns[0, X] * line.turns[0, Y]), float(line.turns[0, Z])
    if rule == CLUSTERED_AREA:
        return _CLUSTERS * area // (hold.length * hold.width), height
    if rule == CLUSTERED_HEIGHT:
        return _CLUSTERS * height // hold.height, area
    size = line.volume if rule in (VOLUME_HEIGHT, HEIGHT_VOLUME) else area
    return (size, height) if rule in (VOLUME_HEIGHT, AREA_HEIGHT) else (height, size)


@kernel
def pack_on_points(packer: Record, space: Record, rule: int, criterion: int) -> bool:
    """One pass over all of the packer's lines: last stop first, and in each the sturdy boxes first."""
    packer.block_count, packer.piecemeal, space.criterion = 0, False, criterion
    _queue_lines(packer, rule)
    _note_smallest(packer, space)
    clear_space(packer, space)
    for position in range(packer.line_count):
        index = packer.queue[position]
        for _ in range(packer.lines[index].quantity):
            if not place_box(packer, space, index):
                return False
    return seal(packer)


@kernel
def _rank(packer: Record, index: int, rule: int) -> tuple[int, bool, float, float]:
    line = packer.lines[index]
    first, second = sort_key(packer.hold, line, rule)
    return line.leg, line.stackable and not line.fragile, first, second


@kernel
def _queue_lines(packer: Record, rule: int) -> None:
    for index in range(packer.line_count):
        position, rank = index, _rank(packer, index, rule)
        while position and _rank(packer, packer.queue[position - 1], rule) < rank:
            packer.queue[position] = packer.queue[position - 1]
            position -= 1
        packer.queue[position] = index


@kernel
def _note_smallest(packer: Record, space: Record) -> None:
    for axis in range(3):
        space.smallest[axis] = _BASE
        for index in range(packer.line_count):
            line = packer.lines[index]
            for turn in range(line.turn_count):
                space.smallest[axis] = min(space.smallest[axis], line.turns[turn, axis])


@kernel
def place_box(packer: Record, space: Record, index: int) -> bool:
    """Add one box of the packer's line `index`, if any point takes it."""
    if packer.block_count == MAX_BLOCKS:
        return False
    line, block = packer.lines[index], packer.blocks[packer.block_count]
    block.line, block.across, block.high = index, 1, 1
    best_score, best_point, best_turn = _WORST, 0, 0
    for step in range(line.turn_count):
        turn = (space.first_turn + step) % line.turn_count if line.turn_count > 1 else 0
        length, width, height = line.turns[turn, X], line.turns[turn, Y], line.turns[turn, Z]
        for number in range(space.count):
            point = space.points[number]
            if (length <= point.free[X]) & (width <= point.free[Y]) & (height <= point.free[Z]):
                _set_on(block, point, line, turn)
                score = _score(packer, space.criterion, point, block, best_score)
                if score < best_score and (
                    not packer.weighs or boxes_taken(packer, line, block, int(block.y), 1)
                ):
                    best_score, best_point, best_turn = score, number, turn
    packer.work += 0.02 + 0.002 * space.count * line.turn_count
    if best_score == _WORST:
        return False
    _set_on(block, space.points[best_point], line, best_turn)
    if packer.weighs:
        add_stack(packer, block, int(block.y), packer.block_count)
    commit_block(packer, space)
    return True


@kernel
def _set_on(block: Record, point: Record, line: Record, turn: int) -> None:
    block.x, block.y, block.z = point.at[X], point.at[Y], point.at[Z]
    block.length, block.width, block.height = line.turns[turn, X], line.turns[turn, Y], line.turns[turn, Z]


@kernel
def _score(packer: Record, criterion: int, point: Record, block: Record, to_beat: int) -> int:
    """Smaller is better. The rules are checked only for a place that would beat `to_beat`."""
    x, y, z = block.x, block.y, block.z
    if criterion == MOST_CONTACT:
        area = contact(packer, block)
        return _WORST if area == ILLEGAL else -area - _wall_contact(packer.hold, block)
    if criterion in (LEAST_FLOOR_LEFT, LEAST_SPACE_LEFT):
        score = point.free[X] - block.length + point.free[Y] - block.width
        score += point.free[Z] - block.height if criterion == LEAST_SPACE_LEFT else 0
    elif criterion in (YXZ, YZX):
        score = (y * _BASE + x) * _BASE + z if criterion == YXZ else (y * _BASE + z) * _BASE + x
    else:
        score = (x * _BASE + y) * _BASE + z if criterion == XYZ else (z * _BASE + y) * _BASE + x
    return int(score) if score < to_beat and contact(packer, block) != ILLEGAL else _WORST


@kernel
def _wall_contact(hold: Record, block: Record) -> int:
    ends = (block.x == 0) + (block.x + block.length == hold.length)
    sides = (block.y == 0) + (block.y + block.width == hold.width)
    levels = (block.z == 0) + (block.z + block.height == hold.height)
    return int(
        (ends * block.width + sides * block.length) * block.height + levels * block.length * block.width
    )


@kernel
def contact(packer: Record, block: Record) -> int:
    """The area on which `block` would touch the load, or `ILLEGAL`. Weight is left to `boxes_taken`."""
    line, width, top = packer.lines[block.line], block_width(block), block_top(block)
    if block.z > line.highest:
        return ILLEGAL
    touching, carried = 0, 0
    for index in range(packer.block_count):
        other = packer.blocks[index]
        across = min(block.y + width, other.y + block_width(other)) - max(block.y, other.y)
        along = min(block.x + block.length, other.x + other.length) - max(block.x, other.x)
        up = min(top, block_top(other)) - max(block.z, other.z)
        if (across > 0) & (along > 0):
            its_line = packer.lines[other.line]
            upper, lower = (line, its_line) if block.z > other.z else (its_line, line)
            buried = upper.stop > lower.stop and not packer.manual_lifo
            # From beneath, it would change how weight passes down and how layers count.
            props = (packer.bearing or packer.layered) and block.z < other.z
            if up > 0 or buried or (up == 0 and (props or not may_rest_on(upper, lower))):
                return ILLEGAL
            carried += along * across * (block_top(other) == block.z)
        elif packer.lifo & (across > 0) & (up > 0):
            later_by = line.stop - packer.lines[other.line].stop
            if later_by * (block.x - other.x) > 0:
                return ILLEGAL
        if min(across, along, up) == 0:
            touching += across * along + along * up + up * across
    packer.work += 0.003 * packer.block_count
    return ILLEGAL if block.z and carried < area_to_carry(packer, block.length * width) else touching
