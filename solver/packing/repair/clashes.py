"""How badly two pieces clash, and how much support a piece lacks.

Two pieces clash when they are apart on no axis. The unloading order and fragility only change what "apart"
means: a piece for a later stop must be deeper or lower, and one that may not rest on another needs a gap.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.vectors import Lanes, if_less, least
from solver.packing.records import NO_LIMIT, Neighbours, PackerState, Piece
from solver.packing.repair import parameters as params
from solver.packing.rules.placement import may_rest_on

SLIGHTEST_FAULT = 0.1


@kernel
def reweighed(weight: float, faulty: bool) -> float:
    """A fault that lasts weighs more each round."""
    return (
        min(weight * params.WEIGHT_GROWTH, params.HEAVIEST)
        if faulty
        else max(weight * params.WEIGHT_DECAY, 1.0)
    )


@kernel
def _depth(past_start: int, before_end: int, order: int) -> int:
    """How far a piece must move to clear another: either way, or only the way that `order` allows."""
    return past_start if order > 0 else before_end if order < 0 else min(past_start, before_end)


@kernel
def clear_heights(packer: PackerState, piece: Piece, other: Piece) -> tuple[int, int]:
    """The piece is apart from the other with its base at the first or lower, or at the second or higher."""
    order = 0 if packer.rules.manual_lifo else piece.stop - other.stop
    below = other.z - piece.height - (not may_rest_on(other, piece))
    above = other.z + other.height + (not may_rest_on(piece, other))
    return -NO_LIMIT if order < 0 else below, NO_LIMIT if order > 0 else above


@kernel
def clash(packer: PackerState, piece: Piece, other: Piece) -> float:
    """The shortest move that would part the two, in mean box sizes; 0 if they are apart."""
    order, repair = piece.stop - other.stop, packer.repair
    along = _depth(piece.x + piece.length - other.x, other.x + other.length - piece.x, order * repair.x_order)
    across = _depth(piece.y + piece.width - other.y, other.y + other.width - piece.y, order * repair.y_order)
    if along <= 0 or across <= 0:
        return 0.0
    below, above = clear_heights(packer, piece, other)
    up = min(piece.z - below, above - piece.z)
    return float(max(0.0, min(along * repair.per_length, across * repair.per_width, up * repair.per_height)))


@kernel
def vertical_clashes(z: int, clear_below: Lanes, clear_above: Lanes, scale: float) -> Lanes:
    depth = least(z - clear_below, clear_above - z)
    return if_less(0, depth, depth * scale + params.ANY_CLASH, 0)


@kernel
def level_clash(
    start: Lanes, size: int, other_start: int, other_size: int, order: int, scale: float
) -> Lanes:
    past_start, before_end = start + (size - other_start), other_start + other_size - start
    depth = past_start if order > 0 else before_end if order < 0 else least(past_start, before_end)
    return if_less(0, depth, depth * scale + params.ANY_CLASH, 0)


@kernel
def lack(piece: Piece) -> int:
    return int(max(0, piece.needed - piece.carried)) if piece.z else 0


@kernel
def lack_cost(missing: Lanes, needed: int) -> Lanes:
    return if_less(0, missing, missing * (1 / needed) + params.ANY_LACK, 0)


@kernel
def add_neighbour(neighbours: Neighbours, index: int, price: float) -> None:
    neighbours.pieces[neighbours.count], neighbours.prices[neighbours.count] = index, price
    neighbours.count += price > 0
