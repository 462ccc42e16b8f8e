"""Loose pieces as faults of the repair, when more than `most_loose` are loose; see `bracing`."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.random_draws import happens, within
from solver.compiled.vectors import Lanes, if_less, most, read, spread, write
from solver.packing.geometry import shared
from solver.packing.records import PackerState, Piece
from solver.packing.repair import parameters as params
from solver.packing.repair.clashes import SLIGHTEST_FAULT, add_neighbour, reweighed
from solver.packing.rules.bracing import SLIDING_GAP, is_close_ahead, is_tall


@kernel
def _is_loose(piece: Piece) -> bool:
    return bool(
        not piece.braces and piece.x > SLIDING_GAP and (piece.z or is_tall(piece.length, piece.height))
    )


@kernel
def share_bracing(packer: PackerState, piece: Piece, sign: int) -> None:
    for other in packer.repair.pieces[: packer.cargo.box_count]:
        level = shared(piece.z, piece.height, other.z, other.height)
        if other.placed and level and shared(piece.y, piece.width, other.y, other.width):
            piece.braces += sign * is_close_ahead(other, piece)
            other.braces += sign * is_close_ahead(piece, other)


@kernel
def note_braces(packer: PackerState, piece: Piece) -> None:
    """For the x on trial."""
    x = read(packer.repair.x_trials.positions)
    for other in packer.repair.pieces[: packer.cargo.box_count]:
        write(other.holds_back, _is_close(x - (other.x + other.length)))
        write(other.is_held_back, _is_close((other.x - piece.length) - x))


@kernel
def _is_close(gap: Lanes) -> Lanes:
    return if_less(gap, 0, 0, if_less(SLIDING_GAP, gap, 0, 1))


@kernel
def sort_braces(packer: PackerState, piece: Piece, z: int) -> float:
    """List who could brace the piece at height `z`, and whom it could. Returns what the others cost."""
    packer.repair.ahead.count = packer.repair.behind.count = 0
    cost = 0.0
    for index in range(packer.cargo.box_count):
        other = packer.repair.pieces[index]
        price = params.LOOSE_PRICE * other.loose_weight if other.placed and _is_loose(other) else 0.0
        if other.placed and shared(z, piece.height, other.z, other.height):
            add_neighbour(packer.repair.ahead, index, 1.0)
            add_neighbour(packer.repair.behind, index, price)
        else:
            cost += price
    return cost


@kernel
def cost_of_looseness(packer: PackerState, piece: Piece, z: int, row: int) -> Lanes:
    cost = spread(0)
    if z or is_tall(piece.length, piece.height):
        held = if_less(SLIDING_GAP, read(packer.repair.x_trials.positions), 0, 1)
        for index in packer.repair.ahead.pieces[: packer.repair.ahead.count]:
            other = packer.repair.pieces[index]
            held = most(held, read(other.holds_back) * min(other.shared_y[row], 1))
        cost = (1 - held) * (params.LOOSE_PRICE * piece.loose_weight)
    for rank in range(packer.repair.behind.count):
        other = packer.repair.pieces[packer.repair.behind.pieces[rank]]
        cost = (
            cost
            + (1 - read(other.is_held_back) * min(other.shared_y[row], 1)) * packer.repair.behind.prices[rank]
        )
    return cost


@kernel
def weigh_looseness(packer: PackerState) -> float:
    """Only as many loose pieces gain weight as are too many, so the search need not mend them all at once."""
    loose, count = packer.scratch.counters, 0
    for index in range(packer.cargo.box_count):
        piece = packer.repair.pieces[index]
        if _is_loose(piece):
            loose[count] = index
            count += 1
        else:
            piece.loose_weight = reweighed(piece.loose_weight, False)
    excess = count - packer.repair.most_loose
    for position in range(count):
        _bring_forward_one(packer, position, count)
        piece = packer.repair.pieces[loose[position]]
        piece.loose_weight = reweighed(piece.loose_weight, position < excess)
        if position < excess:
            piece.has_fault = True
            for other in packer.repair.pieces[: packer.cargo.box_count]:
                is_near = other.x < piece.x < other.x + 2 * other.length + SLIDING_GAP
                other.has_fault |= is_near and happens(params.NEIGHBOUR_MOVES)
    return float(max(0, excess) * SLIGHTEST_FAULT)


@kernel
def _bring_forward_one(packer: PackerState, position: int, count: int) -> None:
    """Mostly the loose piece that weighs most already."""
    loose, best, best_weight = packer.scratch.counters, position, 0.0
    for rank in range(position, count):
        weight = packer.repair.pieces[loose[rank]].loose_weight * within(params.LOOSE_NOISE)
        if weight > best_weight:
            best, best_weight = rank, weight
    loose[position], loose[best] = loose[best], loose[position]
