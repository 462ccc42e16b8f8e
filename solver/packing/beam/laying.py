"""Whether a brick may stand where it is to go, and its boxes as the packer's blocks."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.packing.beam.records import GRID, BeamState, Brick, Move
from solver.packing.geometry import shared
from solver.packing.records import PackerState
from solver.packing.rules.placement import area_to_carry, may_rest_on
from solver.packing.rules.stacks import add_block, remove_stacks


@kernel
def is_carried(beam: BeamState, packer: PackerState, move: Move) -> bool:
    """By the bearers of its room. Only a grid may overhang, and then each box of its lowest layer counts."""
    brick = beam.bricks[move.brick]
    length, width = brick.size[0], brick.size[1]
    carried = _carried(beam, packer, brick, move.low[0], length, move.low[1], width)
    if carried == length * width or brick.axis != GRID or carried < area_to_carry(packer, length * width):
        return bool(carried == length * width)
    length, width = brick.box[0], brick.box[1]
    needed = max(area_to_carry(packer, length * width), beam.support * length * width)
    for x in range(move.low[0], move.high[0], length):
        for y in range(move.low[1], move.high[1], width):
            if _carried(beam, packer, brick, x, length, y, width) < needed:
                return False
    return True


@kernel
def _carried(
    beam: BeamState, packer: PackerState, brick: Brick, x: int, length: int, y: int, width: int
) -> int:
    """The area that rests on bearers; none if it touches one that must not carry it."""
    area = 0
    for index in range(beam.bearer_count):
        top = beam.bearers[index]
        touching = shared(x, length, top.low[0], top.high[0] - top.low[0])
        touching *= shared(y, width, top.low[1], top.high[1] - top.low[1])
        if touching and not may_rest_on(
            packer.cargo.lines[brick.lines[0]], packer.cargo.lines[beam.bricks[top.brick].lines[0]]
        ):
            return 0
        area += touching
    return area


@kernel
def lay(beam: BeamState, packer: PackerState, move: Move) -> bool:
    """Add its blocks to the packer's: all, or none if a rule about weight forbids one."""
    start, pending, count = packer.load.block_count, beam.pending, 1
    pending[0, 3] = move.brick
    for axis in range(3):
        pending[0, axis] = move.low[axis]
    while count:
        brick = beam.bricks[pending[count - 1, 3]]
        if brick.axis != GRID:  # the first part goes on top of the pile, and so is laid first
            for axis in range(3):
                pending[count, axis] = pending[count - 1, axis]
            pending[count - 1, brick.axis] += beam.bricks[brick.parts[0]].size[brick.axis]
            pending[count - 1, 3], pending[count, 3] = brick.parts[1], brick.parts[0]
            count += 1
            continue
        count -= 1
        for x in range(pending[count, 0], pending[count, 0] + brick.size[0], brick.box[0]):
            block = packer.load.blocks[packer.load.block_count]
            block.line, block.x, block.y, block.z = brick.lines[0], x, pending[count, 1], pending[count, 2]
            block.length, block.width, block.height = brick.box[0], brick.box[1], brick.box[2]
            block.across, block.high = brick.size[1] // brick.box[1], brick.size[2] // brick.box[2]
            if packer.rules.uses_stacks and not add_block(packer, packer.load.block_count):
                take_up(packer, start)
                return False
            packer.load.block_count += 1
    return True


@kernel
def take_up(packer: PackerState, keep: int) -> None:
    remove_stacks(packer, keep)
    packer.load.block_count = keep
