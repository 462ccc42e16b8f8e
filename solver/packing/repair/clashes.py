"""How badly two pieces clash, and how much support a piece lacks.

Two pieces clash when they are apart on no axis. The unloading order and fragility only change what "apart"
means: a piece for a later stop must be deeper or lower, and one that may not rest on another needs a gap.
"""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.vectors import Lanes, if_less, least
from solver.packing.records import Neighbours, PackerState, Piece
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
def _vertical_depth(packer: PackerState, piece: Piece, z: int, height: int, other: Piece) -> int:
    order = 0 if packer.rules.manual_lifo else piece.stop - other.stop
    past_start = z + height - other.z + (not may_rest_on(other, piece))
    return _depth(past_start, other.z + other.height - z + (not may_rest_on(piece, other)), order)


@kernel
def clash(packer: PackerState, piece: Piece, other: Piece) -> float:
    """The shortest move that would part the two, in mean box sizes; 0 if they are apart."""
    order, repair = piece.stop - other.stop, packer.repair
    along = _depth(piece.x + piece.length - other.x, other.x + other.length - piece.x, order * repair.x_order)
    across = _depth(piece.y + piece.width - other.y, other.y + other.width - piece.y, order * repair.y_order)
    up = _vertical_depth(packer, piece, piece.z, piece.height, other)
    return float(max(0.0, min(along * repair.per_length, across * repair.per_width, up * repair.per_height)))


@kernel
def vertical_clash(packer: PackerState, piece: Piece, z: int, other: Piece) -> float:
    depth = _vertical_depth(packer, piece, z, piece.height, other)
    return params.ANY_CLASH + depth * packer.repair.per_height if depth > 0 else 0.0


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
