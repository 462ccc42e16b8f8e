"""Extreme points: the corners where a next box may go, each with its residual space along every axis.

After Crainic, Perboli and Tadei, with the two points that section 4.1.1 of the thesis adds.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.records import Array, Int32, Record, array
from solver.packing.geometry import block_top, block_width
from solver.packing.records import MAX_BLOCKS, PackerState
from solver.packing.rules.stacks import clear_stacks

X, Y, Z = range(3)
_MAX_POINTS = 4096

Position = tuple[int, int, int]


class Point(Record):
    at: Array[Int32] = array(3)
    free: Array[Int32] = array(3)


class _Solid(Record):
    start: Array[Int32] = array(3)
    end: Array[Int32] = array(3)


class ExtremePoints(Record):
    criterion: int  # by which a point is chosen; see `point_packer`
    first_turn: int  # of equally good turns, the first from here wins
    smallest: Array[int] = array(3)  # points with less space than this are of no use, and dropped
    solids: Array[_Solid] = array(MAX_BLOCKS)  # the packer's blocks, by axis
    count: int
    points: Array[Point] = array(_MAX_POINTS)
    saved_count: int
    saved: Array[Point] = array(_MAX_POINTS)


@kernel
def clear_space(packer: PackerState, extremes: ExtremePoints) -> None:
    """For a packer without blocks."""
    extremes.count = 0
    clear_stacks(packer)
    _add_point(packer, extremes, (0, 0, 0))
    space = packer.space
    if space.arch_height:
        for x, y in ((0, space.arch_width), (space.arch_start, space.arch_width), (space.arch_end, 0)):
            _add_point(packer, extremes, (x, y, 0))
        _add_point(packer, extremes, (space.arch_start, 0, space.arch_height))


@kernel
def save_points(extremes: ExtremePoints) -> None:
    extremes.saved_count = extremes.count
    for index in range(extremes.count):
        extremes.saved[index] = extremes.points[index]


@kernel
def restore_points(extremes: ExtremePoints) -> None:
    extremes.count = extremes.saved_count
    for index in range(extremes.count):
        extremes.points[index] = extremes.saved[index]


@kernel
def commit_block(packer: PackerState, extremes: ExtremePoints) -> None:
    """Make the block after the last one part of the load, and bring the points up to date."""
    block, solid = packer.load.blocks[packer.load.block_count], extremes.solids[packer.load.block_count]
    x, y, z = block.x + 0, block.y + 0, block.z + 0  # widens them to the 64 bits of the ends
    x_end, y_end, top = x + block.length, y + block_width(block), block_top(block)
    solid.start[X], solid.start[Y], solid.start[Z] = x, y, z
    solid.end[X], solid.end[Y], solid.end[Z] = x_end, y_end, top
    packer.load.block_count += 1
    _shrink_points(extremes, solid)
    for axis, corner in ((X, (x_end, y, z)), (Y, (x, y_end, z)), (Z, (x, y, top))):
        _add_point(packer, extremes, _projected(packer, extremes, corner, (axis + 1) % 3))
        _add_point(packer, extremes, _projected(packer, extremes, corner, (axis + 2) % 3))
        if packer.rules.support:  # a projection often ends where nothing would carry a box
            _add_point(packer, extremes, corner)
    if packer.space.arch_height and x_end < packer.space.arch_end:
        _add_point(packer, extremes, (x_end, packer.space.arch_width, 0))
    far_corner = _projected(packer, extremes, (x_end, y_end, z), Z)
    _add_point(packer, extremes, _projected(packer, extremes, far_corner, X))
    _add_point(packer, extremes, _projected(packer, extremes, far_corner, Y))
    packer.work += 0.05 + 0.02 * packer.load.block_count + 0.005 * extremes.count


@kernel
def _spans(solid: _Solid, axis: int, position: int) -> bool:
    return bool((solid.start[axis] <= position) & (position < solid.end[axis]))


@kernel
def _projected(packer: PackerState, extremes: ExtremePoints, position: Position, axis: int) -> Position:
    """Where `position` stops when pushed along `axis` towards the origin."""
    second, third = (axis + 1) % 3, (axis + 2) % 3
    own, on_second, on_third, reach = position[axis], position[second], position[third], 0
    for index in range(packer.load.block_count):
        solid = extremes.solids[index]
        in_line = _spans(solid, second, on_second) & _spans(solid, third, on_third)
        reach = max(reach, solid.end[axis] * (in_line & (solid.end[axis] <= own)))
    x, y, z = position
    return reach if axis == X else x, reach if axis == Y else y, reach if axis == Z else z


@kernel
def _limit(point: Point, solid: _Solid) -> None:
    """Cut the residual space of `point` where `solid` stands in its way; to nothing if it lies inside."""
    in_x, in_y, in_z = (
        _spans(solid, X, point.at[X]),
        _spans(solid, Y, point.at[Y]),
        _spans(solid, Z, point.at[Z]),
    )
    for axis, in_line in ((X, in_y & in_z), (Y, in_x & in_z), (Z, in_x & in_y)):
        if in_line & (point.at[axis] < solid.end[axis]):
            point.free[axis] = min(point.free[axis], solid.start[axis] - point.at[axis])


@kernel
def _is_of_use(extremes: ExtremePoints, point: Point) -> bool:
    free, smallest = point.free, extremes.smallest
    return bool((free[X] >= smallest[X]) & (free[Y] >= smallest[Y]) & (free[Z] >= smallest[Z]))


@kernel
def _shrink_points(extremes: ExtremePoints, solid: _Solid) -> None:
    kept = 0
    for index in range(extremes.count):
        _limit(extremes.points[index], solid)
        extremes.points[kept] = extremes.points[index]
        kept += _is_of_use(extremes, extremes.points[kept])
    extremes.count = kept


@kernel
def _add_point(packer: PackerState, extremes: ExtremePoints, position: Position) -> None:
    if extremes.count == _MAX_POINTS:
        return
    (x, y, z), space, point = position, packer.space, extremes.points[extremes.count]
    point.at[X], point.at[Y], point.at[Z] = x, y, z
    point.free[X], point.free[Y], point.free[Z] = space.length - x, space.width - y, space.height - z
    if not _is_of_use(extremes, point):
        return
    for index in range(extremes.count):
        known = extremes.points[index].at
        if (known[X] == x) & (known[Y] == y) & (known[Z] == z):
            return
    for index in range(packer.load.block_count):
        _limit(point, extremes.solids[index])
    extremes.count += _is_of_use(extremes, point)
