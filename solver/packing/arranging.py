"""Among the legal loads of one cargo, find the one that a good loader would choose.

The end of the best load so far is built anew, again and again. While boxes are loose, most of the work goes
to the repair, which is asked for one fewer, and to the frontier.
"""

from __future__ import annotations

import math

from solver.common.arrays import Ints, Record, Records
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, happens
from solver.compiled.jit import entry, kernel
from solver.packing.bracing import free_boxes
from solver.packing.builder import build, keep_loadable_start
from solver.packing.finish import close_gaps, seal
from solver.packing.frontier import add_starts, clear_frontier, extend
from solver.packing.records import MAX_PIECES, block_width, ends_leg
from solver.packing.repair import repair

# What each flaw counts against one loose box.
_GAP_ON_THE_FLOOR = 0.1  # before one box
_HIGH_WEIGHT = 3.0  # the centre of gravity at the roof
_LENGTH = 1.0  # a load that reaches the door
_SCATTER = 0.3  # a stop's boxes all along the truck
_LOPSIDED = 10.0  # a whole payload at one wall
_AXLE_AT_LIMIT, _EASY_AXLE = 1.0, 0.85  # rising from this share of what it has for cargo

_REPAIR_SHARE = 0.7  # of the work, while boxes are loose
_REPAIR_EFFORT = 0.5
_MOST_TRIES = 4
_STEPS_PER_LEG = 24
_MOST_BLOCKS_CLOSED = 256  # more would take tenths of a second


@entry
def arrange(
    packer: Record, frontier: Record, best: Records, count: int, work: float, patience: int, halt: Ints
) -> int:
    """`best` begins with the `count` blocks of a legal load, for lines whose ids are their positions.

    Returns how many blocks the better load in it has; 0 if none was found. With no box loose, it ends after
    `patience` attempts without gain.
    """
    _restore(packer, best, count)
    least, loose = _flaws(packer)
    packer.bracing, packer.nose_heavy = True, packer.hold.axle_count > 0 and packer.blocks[0].x > 0
    clear_frontier(packer, frontier)
    add_starts(packer, frontier)
    start, repairing, idle, improved, step = packer.work, 0.0, 0, False, 0
    while packer.work < start + work and (loose or idle < patience) and not is_raised(halt):
        before, idle = packer.work, idle + 1
        if loose and packer.box_count <= MAX_PIECES and repairing < _REPAIR_SHARE * (before - start):
            _restore(packer, best, count)
            packer.most_loose, packer.miss = loose - 1, math.inf
            found = repair(packer, _REPAIR_EFFORT, halt)
            repairing += packer.work - before
        elif loose and frontier.legs > 1 and happens(0.97):
            step += 1
            found = extend(packer, frontier, step // _STEPS_PER_LEG % frontier.legs, loose - 1)
        else:
            _restore(packer, best, 0 if happens(0.3) else below(count))
            keep_loadable_start(packer)
            found = build(packer, 1 + below(_MOST_TRIES), halt)
        for closed in range(2 if found else 0):
            if closed and packer.block_count <= _MOST_BLOCKS_CLOSED:
                close_gaps(packer)
            if not seal(packer):
                break
            flaws, now_loose = _flaws(packer)
            if flaws < least - 1e-9:
                least, loose, count, idle, improved = flaws, now_loose, packer.block_count, 0, True
                for index in range(count):
                    best[index] = packer.blocks[index]
                add_starts(packer, frontier)
        packer.work += 1
    return count if improved else 0


@kernel
def _restore(packer: Record, blocks: Records, count: int) -> None:
    packer.block_count = count
    for index in range(count):
        packer.blocks[index] = blocks[index]
    for line in packer.lines[: packer.line_count]:
        line.left = line.quantity


@kernel
def _flaws(packer: Record) -> tuple[float, int]:
    """All flaws of the blocks as one figure, and how many boxes are loose."""
    hold, loose, gaps, reach = packer.hold, 0, 0, 0
    weight, height, across = 1e-9, 0.0, 0.0
    for line in packer.lines[: packer.line_count]:
        line.placed_weight = line.placed_moment = 0.0
    for block in packer.blocks[: packer.block_count]:
        line, free = packer.lines[block.line], free_boxes(packer, block)
        loose, gaps, reach = loose + free[0], gaps + free[1], max(reach, block.x + block.length)
        own = line.weight * block.across * block.high
        line.placed_weight += own
        line.placed_moment += own * (block.x + block.length / 2)
        weight += own
        height += own * (block.z + block.height * block.high / 2) / hold.height
        across += own * ((block.y + block_width(block) / 2) / hold.width - 0.5)
    flaws = loose + _GAP_ON_THE_FLOOR * gaps + _HIGH_WEIGHT * height / weight + _LENGTH * reach / hold.length
    flaws += _LOPSIDED * 2 * max(0.0, abs(across) - 0.05 * weight) / hold.payload
    return float(flaws + _SCATTER * _scatter(packer) + _AXLE_AT_LIMIT * _axle_strain(packer)), loose


@kernel
def _scatter(packer: Record) -> float:
    """The lengths over which the stops are spread, in lengths of the truck."""
    scatter = 0
    for index in range(packer.line_count):
        if ends_leg(packer, index):
            start, end = packer.hold.length, 0
            for block in packer.blocks[: packer.block_count]:
                if packer.lines[block.line].leg == packer.lines[index].leg:
                    start, end = min(start, block.x), max(end, block.x + block.length)
            scatter += end - start
    return float(scatter / packer.hold.length)


@kernel
def _axle_strain(packer: Record) -> float:
    """From 0 to 1, for the fullest axle on its worst leg."""
    weight, moment, fullest = 0.0, 0.0, _EASY_AXLE
    for index in range(packer.line_count):
        weight += packer.lines[index].placed_weight
        moment += packer.lines[index].placed_moment
        for axle in packer.hold.axles[: packer.hold.axle_count if ends_leg(packer, index) else 0]:
            fullest = max(fullest, (axle.at_cab * weight + axle.slope * moment) / axle.spare)
    return (fullest - _EASY_AXLE) / (1 - _EASY_AXLE)
