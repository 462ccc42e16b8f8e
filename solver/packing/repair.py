"""Find a tight load by guided local search: put every box in, faults and all, then move the guilty ones.

A fault that lasts weighs more each round, until even a well-placed box gives way to mend it. Unlike a
builder this shifts boxes placed long ago, slips them under overhangs, and can start from a similar load.
"""

from __future__ import annotations

from solver.common.arrays import Ints, Record
from solver.compiled.atomics import is_raised
from solver.compiled.chance import below, happens
from solver.compiled.jit import kernel
from solver.packing.faults import SLIGHTEST_FAULT, clash, lack, reweighed
from solver.packing.looseness import weigh_looseness
from solver.packing.moves import lift, move, put
from solver.packing.strains import weigh_strains

_LEAST_MOVES, _HOPEFUL_MOVES = 3.0, 5.0  # per box and unit of effort
_LIFT_ALL_GUILTY = 0.1  # now and then, which lets boxes swap places


@kernel
def repair(packer: Record, effort: float, halt: Ints) -> bool:
    """Start from the blocks, however incomplete or illegal. On success they hold the load, a box each.

    The nearer it has come, the longer it goes on: most hopeless cargoes show it within a few rounds.
    """
    _lay_out_pieces(packer)
    _adopt_blocks(packer)
    count, moves = _queue_unplaced(packer), 0
    while not is_raised(halt):
        for position in range(count):
            move(packer, packer.queue[position])
        moves += count
        packer.miss = min(packer.miss, _weigh_faults(packer))
        if not packer.miss:
            _write_blocks(packer)
            return True
        if moves > effort * packer.box_count * (_LEAST_MOVES + _HOPEFUL_MOVES / packer.miss**1.5):
            break
        count = _queue_guilty(packer)
    return False


@kernel
def _lay_out_pieces(packer: Record) -> None:
    count, length, width, height, weight = 0, 0, 0, 0, 1e-9
    for index in range(packer.line_count):
        line = packer.lines[index]
        packer.counters[index] = count  # the line's next piece without a place
        line.left = line.quantity
        for _ in range(line.quantity):
            piece = packer.pieces[count]
            piece.number, piece.line, piece.leg, piece.stop = count, index, line.leg, line.stop
            piece.fragile, piece.stackable, piece.strength = line.fragile, line.stackable, line.strength
            piece.x = piece.y = piece.z = 0
            piece.length, piece.width, piece.height = line.turns[0, 0], line.turns[0, 1], line.turns[0, 2]
            piece.placed, piece.support_weight, piece.loose_weight = False, 1.0, 1.0
            for other in range(packer.box_count):
                piece.clash_weights[other], piece.grudges[other] = 1.0, 0.0
            length += max(piece.length, piece.width)
            width += min(piece.length, piece.width)
            height += piece.height
            weight += line.weight
            count += 1
    packer.per_length, packer.per_width, packer.per_height = count / length, count / width, count / height
    packer.per_weight, packer.axle_weight, packer.side_weight = count / weight, 0.0, 0.0


@kernel
def _adopt_blocks(packer: Record) -> None:
    for index in range(packer.block_count):
        block = packer.blocks[index]
        if block.line >= 0:
            for box in range(block.across * block.high):
                piece = packer.pieces[packer.counters[block.line]]
                packer.counters[block.line] += 1
                piece.length, piece.width, piece.height = block.length, block.width, block.height
                piece.x, piece.y = block.x, block.y + box % block.across * block.width
                piece.z = block.z + box // block.across * block.height
                put(packer, piece)


@kernel
def _queue_unplaced(packer: Record) -> int:
    count = 0
    for index in range(packer.box_count):
        if not packer.pieces[index].placed:
            packer.queue[count] = index
            count += 1
    return count


@kernel
def _weigh_faults(packer: Record) -> float:
    """Mark the pieces that could mend a fault. Returns the size of all faults; exactly 0 for a legal load."""
    faults = 0.0
    for index in range(packer.box_count):
        piece = packer.pieces[index]
        piece.guilty = False
        for earlier in range(index):
            other = packer.pieces[earlier]
            depth = clash(packer, piece, other)
            faulty = depth > 0
            weight = reweighed(piece.clash_weights[earlier], faulty)
            piece.clash_weights[earlier] = other.clash_weights[index] = weight
            piece.guilty |= faulty
            other.guilty |= faulty
            faults += depth + SLIGHTEST_FAULT * faulty
    for index in range(packer.box_count):
        piece = packer.pieces[index]
        piece.support_weight = reweighed(piece.support_weight, lack(piece) > 0)
        if lack(piece):
            faults += SLIGHTEST_FAULT + 0.5 * lack(piece) / piece.needed
            piece.guilty = True
            for beneath in range(packer.box_count):
                other = packer.pieces[beneath]
                other.guilty |= other.z + other.height == piece.z
    faults += weigh_strains(packer) if packer.weighs else 0.0
    return faults + (weigh_looseness(packer) if packer.bracing else 0.0)


@kernel
def _queue_guilty(packer: Record) -> int:
    """In random order."""
    count, lift_all = 0, happens(_LIFT_ALL_GUILTY)
    for index in range(packer.box_count):
        if packer.pieces[index].guilty:
            position = below(count + 1)
            packer.queue[count] = packer.queue[position]
            packer.queue[position] = index
            count += 1
            if lift_all:
                lift(packer, packer.pieces[index])
    return count


@kernel
def _write_blocks(packer: Record) -> None:
    packer.block_count = packer.box_count
    for index in range(packer.box_count):
        piece, block = packer.pieces[index], packer.blocks[index]
        block.line, block.x, block.y, block.z = piece.line, piece.x, piece.y, piece.z
        block.length, block.width, block.height = piece.length, piece.width, piece.height
        block.across = block.high = 1
