"""Extreme points: the corners where a next box may go, each with its residual space along every axis.

After Crainic, Perboli and Tadei, with the two points that section 4.1.1 of the thesis adds.
"""

from __future__ import annotations

import numpy as np

from solver.common.arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.packing.records import MAX_BLOCKS, block_top, block_width
from solver.packing.stacks import clear_stacks

X, Y, Z = range(3)
_MAX_POINTS = 4096

Position = tuple[int, int, int]

POINT = record_type(at=(np.int32, 3), free=(np.int32, 3))

_SOLID = record_type(start=(np.int32, 3), end=(np.int32, 3))

SPACE = record_type(
    criterion=np.int64,  # by which a point is chosen; see `point_packer`
    first_turn=np.int64,  # of equally good turns, the first from here wins
    smallest=(np.int64, 3),  # points with less space than this are of no use, and dropped
    solids=(_SOLID, MAX_BLOCKS),  # the packer's blocks, by axis
    count=np.int64,
    points=(POINT, _MAX_POINTS),
    saved_count=np.int64,
    saved=(POINT, _MAX_POINTS),
)


@kernel
def clear_space(packer: Record, space: Record) -> None:
    """For a packer without blocks."""
    space.count = 0
    clear_stacks(packer)
    _add_point(packer, space, (0, 0, 0))


@kernel
def save_points(space: Record) -> None:
    space.saved_count = space.count
    for index in range(space.count):
        space.saved[index] = space.points[index]


@kernel
def restore_points(space: Record) -> None:
    space.count = space.saved_count
    for index in range(space.count):
        space.points[index] = space.saved[index]


@kernel
def commit_block(packer: Record, space: Record) -> None:
    """Make the block after the last one part of the load, and bring the points up to date."""
    block, solid = packer.blocks[packer.block_count], space.solids[packer.block_count]
    x, y, z = block.x + 0, block.y + 0, block.z + 0  # widens them to the 64 bits of the ends
    x_end, y_end, top = x + block.length, y + block_width(block), block_top(block)
    solid.start[X], solid.start[Y], solid.start[Z] = x, y, z
    solid.end[X], solid.end[Y], solid.end[Z] = x_end, y_end, top
    packer.block_count += 1
    _shrink_points(space, solid)
    for axis, corner in ((X, (x_end, y, z)), (Y, (x, y_end, z)), (Z, (x, y, top))):
        _add_point(packer, space, _projected(packer, space, corner, (axis + 1) % 3))
        _add_point(packer, space, _projected(packer, space, corner, (axis + 2) % 3))
        if packer.support:  # a projection often ends where nothing would carry a box
            _add_point(packer, space, corner)
    far_corner = _projected(packer, space, (x_end, y_end, z), Z)
    _add_point(packer, space, _projected(packer, space, far_corner, X))
    _add_point(packer, space, _projected(packer, space, far_corner, Y))
    packer.work += 0.05 + 0.02 * packer.block_count + 0.005 * space.count


@kernel
def _spans(solid: Record, axis: int, position: int) -> bool:
    return bool((solid.start[axis] <= position) & (position < solid.end[axis]))


@kernel
def _projected(packer: Record, space: Record, position: Position, axis: int) -> Position:
    """Where `position` stops when pushed along `axis` towards the origin."""
    second, third = (axis + 1) % 3, (axis + 2) % 3
    own, on_second, on_third, reach = position[axis], position[second], position[third], 0
    for index in range(packer.block_count):
        solid = space.solids[index]
        in_line = _spans(solid, second, on_second) & _spans(solid, third, on_third)
        reach = max(reach, solid.end[axis] * (in_line & (solid.end[axis] <= own)))
    x, y, z = position
    return reach if axis == X else x, reach if axis == Y else y, reach if axis == Z else z


@kernel
def _limit(point: Record, solid: Record) -> None:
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
def _is_of_use(space: Record, point: Record) -> bool:
    free, smallest = point.free, space.smallest
    return bool((free[X] >= smallest[X]) & (free[Y] >= smallest[Y]) & (free[Z] >= smallest[Z]))


@kernel
def _shrink_points(space: Record, solid: Record) -> None:
    kept = 0
    for index in range(space.count):
        _limit(space.points[index], solid)
        space.points[kept] = space.points[index]
        kept += _is_of_use(space, space.points[kept])
    space.count = kept


@kernel
def _add_point(packer: Record, space: Record, position: Position) -> None:
    if space.count == _MAX_POINTS:
        return
    (x, y, z), hold, point = position, packer.hold, space.points[space.count]
    point.at[X], point.at[Y], point.at[Z] = x, y, z
    point.free[X], point.free[Y], point.free[Z] = hold.length - x, hold.width - y, hold.height - z
    if not _is_of_use(space, point):
        return
    for index in range(space.count):
        known = space.points[index].at
        if (known[X] == x) & (known[Y] == y) & (known[Z] == z):
            return
    for index in range(packer.block_count):
        _limit(point, space.solids[index])
    space.count += _is_of_use(space, point)
