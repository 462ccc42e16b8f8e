"""The packer as kernels use it: `start_load`, `add_stop` from the last stop to the first, then `pack`."""

from __future__ import annotations

from solver.common.arrays import Ints
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array
from solver.packing.collecting import load_both_ways
from solver.packing.compartments.loads import fill_compartments, load_compartments
from solver.packing.estimated_room import shape_block
from solver.packing.gaps import close_gaps
from solver.packing.loading import FEW_BOXES, append_line, clear_cargo, copy_space, find_load, load_what_fits
from solver.packing.records import MAX_BLOCKS, Block, CargoSpace, Line, PackerState


@entry
def start_load(packer: PackerState, space: CargoSpace) -> None:
    copy_space(space, packer.space)
    clear_cargo(packer)
    packer.trip.fixed_count = packer.cargo.estimated_count = 0
    packer.cargo.lacks_room = False


@entry
def add_stop(packer: PackerState, lines: Array[Line]) -> bool:
    """False if the truck cannot take these lines, whatever their places. One without sizes takes any."""
    cargo = packer.cargo
    leg = -cargo.line_count if packer.rules.ordered else 0
    for index in range(len(lines) if packer.space.length else 0):
        line = lines[index]
        cargo.collects |= line.collect
        is_taken = cargo.line_count < MAX_BLOCKS
        if is_taken and line.estimated:
            cargo.lines[cargo.line_count] = line
            line = cargo.lines[cargo.line_count]
            shape_block(packer.space, line)
            cargo.estimated_count += 1
        cargo.lacks_room |= not (is_taken and append_line(packer, line, leg))
        if cargo.lacks_room and (cargo.line_count > cargo.estimated_count or not line.estimated):
            return False
    cargo.stop_count += 1
    return True


@kernel
def suggest(packer: PackerState, blocks: Array[Block], mirrored: bool) -> None:
    """Start from the load of a similar trip in the same type of truck; `mirrored` if it ran backwards."""
    if packer.space.compartment_count:
        return  # each is loaded afresh
    if mirrored and packer.cargo.box_count > FEW_BOXES:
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
    if packer.cargo.line_count == packer.cargo.estimated_count:
        packer.load.block_count, packer.miss = 0, 0.0
        packer.work += 0.1 * packer.cargo.line_count
        return True
    if packer.space.compartment_count:
        return load_compartments(packer, effort, may_repair, halt)
    if packer.cargo.collects:
        return load_both_ways(packer, effort, may_repair, halt)
    return find_load(packer, effort, may_repair, halt)


@entry
def pack_what_fits(packer: PackerState) -> bool:
    """One attempt at loading as much of a single stop as space, payload, axles and balance allow."""
    return fill_compartments(packer) if packer.space.compartment_count else load_what_fits(packer)


@entry
def tidy(packer: PackerState, blocks: Array[Block]) -> None:
    """Leave `blocks`, a finished load, in the packer with its gaps closed."""
    packer.load.block_count = len(blocks)
    for index in range(len(blocks)):
        packer.load.blocks[index] = blocks[index]
    close_gaps(packer)
