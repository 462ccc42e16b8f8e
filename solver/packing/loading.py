"""Take one cargo, and look for its load with the builder and then the repair."""

from __future__ import annotations

import math

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.packing.builder.building import build, keep_loadable_start, place_what_fits, take_back
from solver.packing.records import ANY_LAYERS, MAX_PIECES, CargoSpace, Line, PackerState
from solver.packing.repair.clashes import SLIGHTEST_FAULT
from solver.packing.repair.local_search import repair
from solver.packing.rules.axles import could_overload_front, may_move
from solver.packing.rules.placement import fitting_turns
from solver.packing.rules.stacks import clear_stacks
from solver.packing.rules.validation import validate_load

FEW_BOXES = 24  # up to here, repairing a similar load beats building a new one
_MOST_TRIES_PER_STOP = 12
_PASSES_BEFORE_REPAIR = 32.0
_MISS_PER_SHARE_LEFT = 25.0  # puts the builder's failures on the scale of the repair's


@kernel
def copy_space(space: CargoSpace, own: CargoSpace) -> None:
    own.length, own.width, own.height = space.length, space.width, space.height
    own.payload, own.side_limit, own.axle_count = space.payload, space.side_limit, space.axle_count
    own.lacks, own.doors, own.door_width, own.door_height = (
        space.lacks,
        space.doors,
        space.door_width,
        space.door_height,
    )
    own.usable, own.arch_start, own.arch_end = space.usable, space.arch_start, space.arch_end
    own.arch_width, own.arch_height, own.centred = space.arch_width, space.arch_height, space.centred
    for index in range(space.axle_count):
        own.axles[index] = space.axles[index]
    own.compartment_count = space.compartment_count
    for index in range(space.compartment_count):
        own.compartments[index] = space.compartments[index]


@kernel
def clear_cargo(packer: PackerState) -> None:
    cargo, rules, space = packer.cargo, packer.rules, packer.space
    cargo.line_count = cargo.box_count = cargo.stop_count = packer.load.block_count = 0
    rules.uses_stacks = rules.bearing or rules.stability or may_move(space) or space.side_limit < math.inf
    rules.may_end_anywhere = rules.bracing = rules.layered = rules.narrow = False
    cargo.overloads_front = cargo.collects = False
    cargo.lead, packer.builder.weights.floor_strength = 0.0, math.inf
    clear_stacks(packer)


@kernel
def count_layers(packer: PackerState) -> None:
    """Before the first box is placed."""
    packer.rules.uses_stacks = packer.rules.layered = True
    clear_stacks(packer)


@kernel
def append_line(packer: PackerState, original: Line, leg: int) -> bool:
    """False if the truck cannot take one of its boxes, wherever it stands."""
    packer.cargo.lines[packer.cargo.line_count] = original
    line = packer.cargo.lines[packer.cargo.line_count]
    line.leg, line.stop, line.left = leg, leg * packer.rules.lifo, line.quantity
    line.visit = packer.cargo.stop_count
    packer.cargo.line_count += 1
    packer.cargo.box_count += line.quantity
    if (line.max_layers < ANY_LAYERS or line.is_unit) and not packer.rules.layered:
        count_layers(packer)
    return fitting_turns(packer.space, line) > 0


@kernel
def find_load(packer: PackerState, effort: float, may_repair: bool, halt: Ints) -> bool:
    found, packer.miss, packer.rules.may_end_anywhere = False, math.inf, False
    repairable = may_repair and packer.cargo.box_count <= MAX_PIECES
    if packer.cargo.box_count > FEW_BOXES or not packer.load.block_count:
        found = _build_often(packer, min(effort / 4, _PASSES_BEFORE_REPAIR) if repairable else effort, halt)
    if repairable and not found:
        found = repair(packer, effort, halt)
    elif not found:
        packer.miss = _share_left(packer) * _MISS_PER_SHARE_LEFT
    found = found and validate_load(packer)
    packer.miss = 0.0 if found else max(packer.miss, SLIGHTEST_FAULT)
    return found


@kernel
def load_what_fits(packer: PackerState) -> bool:
    take_back(packer, 0)
    packer.rules.may_end_anywhere, packer.cargo.overloads_front = True, could_overload_front(packer)
    place_what_fits(packer)
    return validate_load(packer)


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
