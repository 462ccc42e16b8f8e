"""The packer as kernels use it: `start_load`, `add_stop` from the last stop to the first, then `pack`."""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array
from solver.evaluation.capacity import WEIGHT_TOLERANCE
from solver.packing.builder.building import build, keep_loadable_start, place_lines, take_back
from solver.packing.gaps import close_gaps
from solver.packing.records import ANY_LAYERS, MAX_BLOCKS, MAX_PIECES, Block, CargoSpace, Line, PackerState
from solver.packing.repair.clashes import SLIGHTEST_FAULT
from solver.packing.repair.local_search import repair
from solver.packing.rules.axles import could_overload_front
from solver.packing.rules.gate import pass_gate
from solver.packing.rules.placement import fitting_turns
from solver.packing.rules.stacks import clear_stacks

_FEW_BOXES = 24  # up to here, repairing a similar load beats building a new one
_MOST_TRIES_PER_STOP = 12
_PASSES_BEFORE_REPAIR = 32.0
_MISS_PER_SHARE_LEFT = 25.0  # puts the builder's failures on the scale of the repair's


@entry
def start_load(packer: PackerState, space: CargoSpace) -> None:
    own = packer.space
    own.length, own.width, own.height = space.length, space.width, space.height
    own.payload, own.side_limit, own.axle_count = space.payload, space.side_limit, space.axle_count
    own.lacks = space.lacks
    for index in range(space.axle_count):
        own.axles[index] = space.axles[index]
    packer.cargo.line_count = packer.cargo.box_count = packer.load.block_count = 0
    packer.rules.uses_stacks = (
        packer.rules.bearing or packer.rules.stability or space.axle_count > 0 or space.side_limit < math.inf
    )
    packer.rules.may_end_anywhere = packer.cargo.overloads_front = packer.rules.bracing = (
        packer.rules.layered
    ) = False
    packer.builder.weights.floor_strength = math.inf
    clear_stacks(packer)


@kernel
def count_layers(packer: PackerState) -> None:
    """Before the first box is placed."""
    packer.rules.uses_stacks = packer.rules.layered = True
    clear_stacks(packer)


@entry
def add_stop(packer: PackerState, lines: Array[Line]) -> bool:
    """False if the truck cannot take these lines, whatever their places."""
    if packer.cargo.line_count + len(lines) > MAX_BLOCKS:
        return False
    leg = -packer.cargo.line_count if packer.rules.ordered else 0
    for index in range(len(lines)):
        packer.cargo.lines[packer.cargo.line_count] = lines[index]
        line = packer.cargo.lines[packer.cargo.line_count]
        line.leg, line.stop, line.left = leg, leg * packer.rules.lifo, line.quantity
        packer.cargo.line_count += 1
        packer.cargo.box_count += line.quantity
        if line.max_layers < ANY_LAYERS and not packer.rules.layered:
            count_layers(packer)
        if not fitting_turns(packer.space, line):
            return False
    return True


@kernel
def suggest(packer: PackerState, blocks: Array[Block], mirrored: bool) -> None:
    """Start from the load of a similar trip in the same type of truck; `mirrored` if it ran backwards."""
    if mirrored and packer.cargo.box_count > _FEW_BOXES:
        return  # the builder trusts the start that it keeps, and a mirrored load is not legal
    packer.load.block_count = len(blocks)
    for index in range(len(blocks)):
        packer.load.blocks[index] = blocks[index]
        block = packer.load.blocks[index]
        line = packer.cargo.line_count - 1
        while line >= 0 and packer.cargo.lines[line].id != block.line:
            line -= 1
        block.line = line
        if mirrored:
            block.x = packer.space.length - block.x - block.length


@entry
def pack(packer: PackerState, effort: float, may_repair: bool, halt: Ints) -> bool:
    """Look for a load, about `effort` times as long as for a quick answer. It is left in the blocks.

    `packer.miss` is then 0, and after a failure says how far a load seemed to be.
    """
    found, packer.miss, packer.rules.may_end_anywhere = False, math.inf, False
    repairable = may_repair and packer.cargo.box_count <= MAX_PIECES
    if packer.cargo.box_count > _FEW_BOXES or not packer.load.block_count:
        found = _build_often(packer, min(effort / 4, _PASSES_BEFORE_REPAIR) if repairable else effort, halt)
    if repairable and not found:
        found = repair(packer, effort, halt)
    elif not found:
        packer.miss = _share_left(packer) * _MISS_PER_SHARE_LEFT
    found = found and pass_gate(packer)
    packer.miss = 0.0 if found else max(packer.miss, SLIGHTEST_FAULT)
    return found


@kernel
def _share_left(packer: PackerState) -> float:
    left = 0.0
    for index in range(packer.cargo.line_count):
        left += packer.cargo.lines[index].left * packer.cargo.lines[index].volume
    return float(left / packer.space.length / packer.space.width / packer.space.height)


@kernel
def _build_often(packer: PackerState, passes: float, halt: Ints) -> bool:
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
def pack_what_fits(packer: PackerState) -> bool:
    """One attempt at loading as much of a single stop as space, payload and axles allow."""
    take_back(packer, 0)
    packer.rules.may_end_anywhere, packer.cargo.overloads_front = True, could_overload_front(packer)
    place_lines(packer, 0, packer.cargo.line_count, packer.space.payload + WEIGHT_TOLERANCE, True)
    return pass_gate(packer)


@entry
def tidy(packer: PackerState, blocks: Array[Block]) -> None:
    """Leave `blocks`, a finished load, in the packer with its gaps closed."""
    packer.load.block_count = len(blocks)
    for index in range(len(blocks)):
        packer.load.blocks[index] = blocks[index]
    close_gaps(packer)
