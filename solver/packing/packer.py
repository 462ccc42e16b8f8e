"""The packer as kernels use it: `start_load`, `add_stop` from the last stop to the first, then `pack`."""

from __future__ import annotations

import math

from solver.common.arrays import Ints, Record, Records
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.packing.builder import build, keep_loadable_start, place_lines, take_back
from solver.packing.faults import SLIGHTEST_FAULT
from solver.packing.finish import close_gaps, seal
from solver.packing.levers import could_be_nose_heavy
from solver.packing.records import ANY_LAYERS, MAX_BLOCKS, MAX_PIECES, WEIGHT_TOLERANCE, fitting_turns
from solver.packing.repair import repair
from solver.packing.stacks import clear_stacks

_FEW_BOXES = 24  # up to here, repairing a similar load beats building a new one
_MOST_TRIES_PER_STOP = 12
_PASSES_BEFORE_REPAIR = 32.0
_MISS_PER_SHARE_LEFT = 25.0  # puts the builder's failures on the scale of the repair's


@entry
def start_load(packer: Record, hold: Record) -> None:
    own = packer.hold
    own.length, own.width, own.height = hold.length, hold.width, hold.height
    own.payload, own.side_limit, own.axle_count = hold.payload, hold.side_limit, hold.axle_count
    own.lacks = hold.lacks
    for index in range(hold.axle_count):
        own.axles[index] = hold.axles[index]
    packer.line_count = packer.box_count = packer.block_count = 0
    packer.weighs = packer.bearing or packer.stability or hold.axle_count > 0 or hold.side_limit < math.inf
    packer.piecemeal = packer.nose_heavy = packer.bracing = packer.layered = False
    packer.style.floor_strength = math.inf
    clear_stacks(packer)


@kernel
def count_layers(packer: Record) -> None:
    """Before the first box is placed."""
    packer.weighs = packer.layered = True
    clear_stacks(packer)


@entry
def add_stop(packer: Record, lines: Records) -> bool:
    """False if the truck cannot take these lines, whatever their places."""
    if packer.line_count + len(lines) > MAX_BLOCKS:
        return False
    leg = -packer.line_count if packer.ordered else 0
    for index in range(len(lines)):
        packer.lines[packer.line_count] = lines[index]
        line = packer.lines[packer.line_count]
        line.leg, line.stop, line.left = leg, leg * packer.lifo, line.quantity
        packer.line_count += 1
        packer.box_count += line.quantity
        if line.max_layers < ANY_LAYERS and not packer.layered:
            count_layers(packer)
        if not fitting_turns(packer.hold, line):
            return False
    return True


@kernel
def suggest(packer: Record, blocks: Records, mirrored: bool) -> None:
    """Start from the load of a similar trip in the same type of truck; `mirrored` if it ran backwards."""
    if mirrored and packer.box_count > _FEW_BOXES:
        return  # the builder trusts the start that it keeps, and a mirrored load is not legal
    packer.block_count = len(blocks)
    for index in range(len(blocks)):
        packer.blocks[index] = blocks[index]
        block = packer.blocks[index]
        line = packer.line_count - 1
        while line >= 0 and packer.lines[line].id != block.line:
            line -= 1
        block.line = line
        if mirrored:
            block.x = packer.hold.length - block.x - block.length


@entry
def pack(packer: Record, effort: float, may_repair: bool, halt: Ints) -> bool:
    """Look for a load, about `effort` times as long as for a quick answer. It is left in the blocks.

    `packer.miss` is then 0, and after a failure says how far a load seemed to be.
    """
    found, packer.miss, packer.piecemeal = False, math.inf, False
    repairable = may_repair and packer.box_count <= MAX_PIECES
    if packer.box_count > _FEW_BOXES or not packer.block_count:
        found = _build_often(packer, min(effort / 4, _PASSES_BEFORE_REPAIR) if repairable else effort, halt)
    if repairable and not found:
        found = repair(packer, effort, halt)
    elif not found:
        packer.miss = _share_left(packer) * _MISS_PER_SHARE_LEFT
    found = found and seal(packer)
    packer.miss = 0.0 if found else max(packer.miss, SLIGHTEST_FAULT)
    return found


@kernel
def _share_left(packer: Record) -> float:
    left = 0.0
    for index in range(packer.line_count):
        left += packer.lines[index].left * packer.lines[index].volume
    return float(left / packer.hold.length / packer.hold.width / packer.hold.height)


@kernel
def _build_often(packer: Record, passes: float, halt: Ints) -> bool:
    keep_loadable_start(packer)
    tries = 1
    while not build(packer, tries, halt):
        passes -= tries
        if passes < 0 or is_raised(halt):
            return False
        tries = max(1, min(2 * tries, int(passes), _MOST_TRIES_PER_STOP))
        take_back(packer, 0)
    return True


@entry
def pack_what_fits(packer: Record) -> bool:
    """One attempt at loading as much of a single stop as space, payload and axles allow."""
    take_back(packer, 0)
    packer.piecemeal, packer.nose_heavy = True, could_be_nose_heavy(packer)
    place_lines(packer, 0, packer.line_count, packer.hold.payload + WEIGHT_TOLERANCE, True)
    return seal(packer)


@entry
def tidy(packer: Record, blocks: Records) -> None:
    """Leave `blocks`, a finished load, in the packer with its gaps closed."""
    packer.block_count = len(blocks)
    for index in range(len(blocks)):
        packer.blocks[index] = blocks[index]
    close_gaps(packer)
