"""Find a tight load by guided local search: put every box in, faults and all, then move those at fault.

A fault that lasts weighs more each round, until even a well-placed box gives way to mend it. Unlike a
builder this shifts boxes placed long ago, slips them under overhangs, and can start from a similar load.
"""

from __future__ import annotations

from solver.common.arrays import Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import kernel
from solver.compiled.random_draws import below, happens
from solver.packing.records import NOISE_RANGE, PackerState
from solver.packing.repair import parameters as params
from solver.packing.repair.bodies import choose_door, weigh_arch_faults
from solver.packing.repair.clashes import SLIGHTEST_FAULT, clash, lack, reweighed
from solver.packing.repair.loose_boxes import weigh_looseness
from solver.packing.repair.moves import lift, move, put
from solver.packing.repair.weight_faults import weigh_weight_faults


@kernel
def repair(packer: PackerState, effort: float, halt: Ints) -> bool:
    """Start from the blocks, however incomplete or illegal. On success they hold the load, a box each.

    The nearer it has come, the longer it goes on: most hopeless cargoes show it within a few rounds.
    """
    packer.repair.noise = below(NOISE_RANGE)
    choose_door(packer)
    _lay_out_pieces(packer)
    _adopt_blocks(packer)
    count, moves = _queue_unplaced(packer), 0
    while not is_raised(halt):
        for position in range(count):
            move(packer, packer.scratch.queue[position])
        moves += count
        packer.miss = min(packer.miss, _weigh_faults(packer))
        if not packer.miss:
            _write_blocks(packer)
            return True
        if moves > effort * packer.cargo.box_count * (
            params.LEAST_MOVES + params.HOPEFUL_MOVES / packer.miss**params.MISS_POWER
        ):
            break
        count = _queue_faulty(packer)
    return False


@kernel
def _lay_out_pieces(packer: PackerState) -> None:
    count, length, width, height, weight = 0, 0, 0, 0, 1e-9
    for index in range(packer.cargo.line_count):
        line = packer.cargo.lines[index]
        packer.scratch.counters[index] = count  # the line's next piece without a place
        line.left = line.quantity
        for _ in range(line.quantity):
            piece = packer.repair.pieces[count]
            piece.number, piece.line, piece.leg, piece.stop = count, index, line.leg, line.stop
            piece.fragile, piece.stackable, piece.strength = line.fragile, line.stackable, line.strength
            piece.is_unit = line.is_unit
            piece.x = piece.y = piece.z = 0
            piece.length, piece.width, piece.height = line.turns[0, 0], line.turns[0, 1], line.turns[0, 2]
            piece.placed, piece.support_weight, piece.loose_weight, piece.arch_weight = False, 1.0, 1.0, 1.0
            for other in range(packer.cargo.box_count):
                piece.clash_weights[other], piece.contact_penalties[other] = 1.0, 0.0
            length += max(piece.length, piece.width)
            width += min(piece.length, piece.width)
            height += piece.height
            weight += line.weight
            count += 1
    packer.repair.per_length, packer.repair.per_width, packer.repair.per_height = (
        count / length,
        count / width,
        count / height,
    )
    packer.repair.per_weight, packer.repair.axle_weight, packer.repair.side_weight = count / weight, 0.0, 0.0


@kernel
def _adopt_blocks(packer: PackerState) -> None:
    for index in range(packer.load.block_count):
        block = packer.load.blocks[index]
        if block.line >= 0:
            for box in range(block.across * block.high):
                piece = packer.repair.pieces[packer.scratch.counters[block.line]]
                packer.scratch.counters[block.line] += 1
                piece.length, piece.width, piece.height = block.length, block.width, block.height
                piece.x, piece.y = block.x, block.y + box % block.across * block.width
                piece.z = block.z + box // block.across * block.height
                put(packer, piece)


@kernel
def _queue_unplaced(packer: PackerState) -> int:
    count = 0
    for index in range(packer.cargo.box_count):
        if not packer.repair.pieces[index].placed:
            packer.scratch.queue[count] = index
            count += 1
    return count


@kernel
def _weigh_faults(packer: PackerState) -> float:
    """Mark the pieces that could mend a fault. Returns the size of all faults; exactly 0 for a legal load."""
    faults = 0.0
    for index in range(packer.cargo.box_count):
        piece = packer.repair.pieces[index]
        piece.has_fault = False
        for earlier in range(index):
            other = packer.repair.pieces[earlier]
            depth = clash(packer, piece, other)
            faulty = depth > 0
            weight = reweighed(piece.clash_weights[earlier], faulty)
            piece.clash_weights[earlier] = other.clash_weights[index] = weight
            piece.has_fault |= faulty
            other.has_fault |= faulty
            faults += depth + SLIGHTEST_FAULT * faulty
    for index in range(packer.cargo.box_count):
        piece = packer.repair.pieces[index]
        piece.support_weight = reweighed(piece.support_weight, lack(piece) > 0)
        if lack(piece):
            faults += SLIGHTEST_FAULT + params.NO_SUPPORT * lack(piece) / piece.needed
            piece.has_fault = True
            for beneath in range(packer.cargo.box_count):
                other = packer.repair.pieces[beneath]
                other.has_fault |= other.z + other.height == piece.z
    faults += weigh_arch_faults(packer) if packer.space.arch_height else 0.0
    faults += weigh_weight_faults(packer) if packer.rules.uses_stacks else 0.0
    return faults + (weigh_looseness(packer) if packer.rules.bracing else 0.0)


@kernel
def _queue_faulty(packer: PackerState) -> int:
    """In random order."""
    count, lift_all = 0, happens(params.LIFT_ALL_SHARE)
    for index in range(packer.cargo.box_count):
        if packer.repair.pieces[index].has_fault:
            position = below(count + 1)
            packer.scratch.queue[count] = packer.scratch.queue[position]
            packer.scratch.queue[position] = index
            count += 1
            if lift_all:
                lift(packer, packer.repair.pieces[index])
    return count


@kernel
def _write_blocks(packer: PackerState) -> None:
    packer.load.block_count = packer.cargo.box_count
    for index in range(packer.cargo.box_count):
        piece, block = packer.repair.pieces[index], packer.load.blocks[index]
        block.line, block.x, block.y, block.z = piece.line, piece.x, piece.y, piece.z
        block.length, block.width, block.height = piece.length, piece.width, piece.height
        block.across = block.high = 1
