"""What wheel arches, side doors and a lane left for collections change for the builder."""

from __future__ import annotations

from solver.common.arrays import Ints
from solver.compiled.jit import kernel
from solver.compiled.vectors import Lanes, if_less, least, most, numbered, spread
from solver.packing.builder import parameters as params
from solver.packing.geometry import level_overlap
from solver.packing.records import LEFT, NO_LIMIT, RIGHT, Block, CargoSpace, Line, PackerState
from solver.packing.rules.placement import width_for


@kernel
def places_across(space: CargoSpace, width: int) -> Lanes:
    """At the left wall, beside the left arch, beside the right one, and at the right wall."""
    number, last = numbered(), space.width - width
    inner = if_less(number, 2, space.arch_width, last - space.arch_width)
    return if_less(number, 1, 0, if_less(number, 3, inner, last))


@kernel
def _over_arches(space: CargoSpace, y: Lanes, width: int) -> Lanes:
    right = space.width - space.arch_width
    return level_overlap(y, width, 0, space.arch_width) + level_overlap(y, width, right, space.arch_width)


@kernel
def land_on_arches(
    space: CargoSpace, x: Lanes, y: Lanes, size: Ints, z: Lanes, carried: Lanes
) -> tuple[Lanes, Lanes]:
    """How high each box lands and on how much area, given the same for the blocks alone."""
    along = level_overlap(x, size[0], space.arch_start, space.arch_end - space.arch_start)
    area = along * _over_arches(space, y, size[1])
    top = if_less(0, area, space.arch_height, -1)
    return most(z, top), if_less(top, z, carried, if_less(z, top, 0, carried) + area)


@kernel
def cost_of_body(packer: PackerState, line: Line, x: Lanes, y: Lanes, z: Lanes, width: int) -> Lanes:
    space, weights, cost = packer.space, packer.builder.weights, spread(0)
    if line.y_limit < space.width:
        cost = most(y + (width - packer.builder.lane), 0) * weights.widening
    if space.doors in (LEFT, RIGHT):
        cost = cost + (y if space.doors & RIGHT else (space.width - width) - y) * params.NEAR_THE_SIDE_DOOR
    if weights.stays_between_arches:
        is_held = if_less(
            space.arch_height, z, 0, if_less(x, space.arch_end, _over_arches(space, y, width), 0)
        )
        cost = cost + if_less(0, is_held, NO_LIMIT, 0)
    return cost


@kernel
def room_across(packer: PackerState, line: Line, block: Block) -> tuple[int, int]:
    """From where to where a block may grow, once its first box stands."""
    space, weights = packer.space, packer.builder.weights
    start, end = 0, width_for(space, line)
    if weights.widening and end < space.width:
        end = min(end, max(packer.builder.lane, block.y + block.width))
    if weights.stays_between_arches and block.z <= space.arch_height and block.x < space.arch_end:
        start, end = space.arch_width, min(end, space.width - space.arch_width)
    return start, end


@kernel
def side_barrier(packer: PackerState, x: Lanes, y: Lanes, size: Ints) -> Lanes:
    """How high each box must stand to pass the boxes of later stops, on its way to the better side door."""
    doors = packer.space.doors
    left, right = spread(0 if doors & LEFT else NO_LIMIT), spread(0 if doors & RIGHT else NO_LIMIT)
    for other in packer.builder.obstacles[: packer.builder.obstacle_count]:
        level = if_less(most(x - other.x_end, other.x - (x + size[0])), 0, other.barrier, 0)
        left, right = most(left, if_less(other.y, y, level, 0)), most(right, if_less(y, other.y, level, 0))
    packer.work += 0.003 * packer.builder.obstacle_count
    return least(left, right)
