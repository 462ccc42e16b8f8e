"""Among the legal loads of one cargo, find the one that a good loader would choose.

The end of the best load so far is built anew, again and again. While boxes are loose, most of the work goes
to the repair, which is asked for one fewer, and to the frontier.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.random_draws import below, happens
from solver.compiled.records import Array
from solver.packing.arranging import parameters as params
from solver.packing.arranging.frontier import Frontier, add_starts, clear_frontier, extend
from solver.packing.builder.building import build, keep_loadable_start
from solver.packing.gaps import close_gaps
from solver.packing.geometry import block_width
from solver.packing.records import MAX_PIECES, Block, PackerState
from solver.packing.repair.local_search import repair
from solver.packing.rules.axles import may_move
from solver.packing.rules.bracing import free_boxes
from solver.packing.rules.placement import ends_leg
from solver.packing.rules.slender import slender_faults
from solver.packing.rules.validation import validate_load


@entry
def arrange(
    packer: PackerState,
    frontier: Frontier,
    best: Array[Block],
    count: int,
    work: float,
    patience: int,
    halt: Ints,
) -> int:
    """`best` begins with the `count` blocks of a legal load, for lines whose ids are their positions.

    Returns how many blocks the better load in it has; 0 if none was found. With no box loose, it ends after
    `patience` attempts without gain.
    """
    _restore(packer, best, count)
    least, loose = _flaws(packer)
    packer.rules.bracing, packer.cargo.overloads_front = (
        True,
        may_move(packer.space) and packer.load.blocks[0].x > 0,
    )
    clear_frontier(packer, frontier)
    add_starts(packer, frontier)
    start, repairing, idle, improved, step = packer.work, 0.0, 0, False, 0
    while packer.work < start + work and (loose or idle < patience) and not is_raised(halt):
        before, idle = packer.work, idle + 1
        if (
            loose
            and packer.cargo.box_count <= MAX_PIECES
            and repairing < params.REPAIR_SHARE * (before - start)
        ):
            _restore(packer, best, count)
            packer.repair.most_loose, packer.miss = loose - 1, math.inf
            found = repair(packer, params.REPAIR_EFFORT, halt)
            repairing += packer.work - before
        elif loose and frontier.legs > 1 and happens(params.FRONTIER_SHARE):
            step += 1
            found = extend(packer, frontier, step // params.STEPS_PER_LEG % frontier.legs, loose - 1)
        else:
            _restore(packer, best, 0 if happens(params.AFRESH_SHARE) else below(count))
            keep_loadable_start(packer)
            found = build(packer, 1 + below(params.MOST_TRIES), halt)
        for closed in range(2 if found else 0):
            if closed and packer.load.block_count <= params.MOST_BLOCKS_CLOSED:
                close_gaps(packer)
            if not validate_load(packer):
                break
            flaws, now_loose = _flaws(packer)
            if flaws < least - 1e-9:
                least, loose, count, idle, improved = flaws, now_loose, packer.load.block_count, 0, True
                for index in range(count):
                    best[index] = packer.load.blocks[index]
                add_starts(packer, frontier)
        packer.work += 1
    return count if improved else 0


@kernel
def _restore(packer: PackerState, blocks: Array[Block], count: int) -> None:
    packer.load.block_count = count
    for index in range(count):
        packer.load.blocks[index] = blocks[index]
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        line.left = line.quantity


@kernel
def _flaws(packer: PackerState) -> tuple[float, int]:
    """All flaws of the blocks as one figure, and how many boxes are loose."""
    space, loose, gaps, reach, slender = packer.space, 0, 0, 0, 0
    weight, height, across = 1e-9, 0.0, 0.0
    for line in packer.cargo.lines[: packer.cargo.line_count]:
        line.placed_weight = line.placed_moment = 0.0
    for block in packer.load.blocks[: packer.load.block_count]:
        line, free = packer.cargo.lines[block.line], free_boxes(packer, block)
        loose, gaps, reach = loose + free[0], gaps + free[1], max(reach, block.x + block.length)
        slender += slender_faults(packer, block)
        own = line.weight * block.across * block.high
        line.placed_weight += own
        line.placed_moment += own * (block.x + block.length / 2)
        weight += own
        height += own * (block.z + block.height * block.high / 2) / space.height
        across += own * ((block.y + block_width(block) / 2) / space.width - 0.5)
    flaws = (
        loose
        + params.SLENDER * slender
        + params.GAP_ON_THE_FLOOR * gaps
        + params.HIGH_WEIGHT * height / weight
        + params.FULL_LENGTH * reach / space.length
    )
    flaws += params.LOPSIDED * 2 * max(0.0, abs(across) - params.HARMLESS_LEAN * weight) / space.payload
    return float(
        flaws + params.SCATTER * _scatter(packer) + params.AXLE_AT_LIMIT * _axle_strain(packer)
    ), loose


@kernel
def _scatter(packer: PackerState) -> float:
    """The lengths over which the stops are spread, in lengths of the truck."""
    scatter = 0
    for index in range(packer.cargo.line_count):
        if ends_leg(packer, index):
            start, end = packer.space.length, 0
            for block in packer.load.blocks[: packer.load.block_count]:
                if packer.cargo.lines[block.line].leg == packer.cargo.lines[index].leg:
                    start, end = min(start, block.x), max(end, block.x + block.length)
            scatter += end - start
    return float(scatter / packer.space.length)


@kernel
def _axle_strain(packer: PackerState) -> float:
    """From 0 to 1, for the fullest axle on its worst leg."""
    weight, moment, fullest = 0.0, 0.0, params.EASY_AXLE
    for index in range(packer.cargo.line_count):
        weight += packer.cargo.lines[index].placed_weight
        moment += packer.cargo.lines[index].placed_moment
        for axle in packer.space.axles[: packer.space.axle_count if ends_leg(packer, index) else 0]:
            fullest = max(fullest, (axle.at_cab * weight + axle.slope * moment) / axle.spare)
    return (fullest - params.EASY_AXLE) / (1 - params.EASY_AXLE)
