"""The heights that a moving piece tries, and which other pieces matter at each."""

from __future__ import annotations

from solver.compiled.jit import kernel
from solver.compiled.vectors import WIDTH, first_lane, lane, read, spread, where_less, write
from solver.packing.records import NO_LIMIT, PackerState, Piece
from solver.packing.repair import parameters as params
from solver.packing.repair.clashes import add_neighbour, clear_heights, lack, lack_cost, vertical_clashes
from solver.packing.rules.placement import may_rest_on


@kernel
def choose_levels(packer: PackerState, piece: Piece) -> int:
    """The floor and every top that may carry the piece; where boxes may hover, just above the others too.

    It also notes what `sort_neighbours` needs of each piece.
    """
    repair, highest = (
        packer.repair,
        min(packer.space.height - piece.height, packer.cargo.lines[piece.line].highest),
    )
    repair.levels[0] = repair.unsupported.count = 0
    count = 1 if packer.rules.support else _add_level(packer, 1, highest)
    for index in range(packer.cargo.box_count):
        other = repair.pieces[index]
        bears, top = other.placed & may_rest_on(piece, other), other.z + other.height
        below, above = clear_heights(packer, piece, other)
        repair.clear_below[index], repair.clear_above[index] = below if other.placed else NO_LIMIT, above
        repair.bearing_tops[index] = top if bears else -1
        is_wanting = other.placed & (lack(other) > 0) & may_rest_on(other, piece)
        add_neighbour(repair.unsupported, index, params.OTHERS_SUPPORT * other.support_weight * is_wanting)
        if other.placed & (top + (not bears) <= highest) & (bears | (not packer.rules.support)):
            count = _add_level(packer, count, top + (not bears))
    return count


@kernel
def _add_level(packer: PackerState, count: int, z: int) -> int:
    is_new = True
    for level in range(count):
        is_new &= packer.repair.levels[level] != z
    packer.repair.levels[count] = z
    return count + is_new


@kernel
def cost_of_unsupported(packer: PackerState, piece: Piece, z: int) -> float:
    """List those that it could carry at height `z`. Returns the cost of the others, wherever it goes."""
    repair, cost = packer.repair, 0.0
    repair.above.count = 0
    for rank in range(repair.unsupported.count):
        index, price = repair.unsupported.pieces[rank], repair.unsupported.prices[rank]
        other = repair.pieces[index]
        if other.z == z + piece.height:
            add_neighbour(repair.above, index, price)
        else:
            cost += price * lane(lack_cost(spread(lack(other)), other.needed), 0)
    return cost


@kernel
def sort_neighbours(packer: PackerState, piece: Piece, z: int) -> None:
    """List those that it could clash with or rest on at height `z`, 32 pieces at once."""
    repair, clashing, beneath = packer.repair, 0, 0
    for first in range(0, packer.cargo.box_count, WIDTH):
        present = (1 << min(WIDTH, packer.cargo.box_count - first)) - 1
        below, above = read(repair.clear_below[first:]), read(repair.clear_above[first:])
        prices = vertical_clashes(z, below, above, repair.per_height) * read(piece.clash_weights[first:])
        write(repair.clash_prices, prices)
        bits = where_less(0, prices) & present
        while bits:
            repair.clashing.pieces[clashing] = first + first_lane(bits)
            repair.clashing.prices[clashing] = repair.clash_prices[first_lane(bits)]
            clashing, bits = clashing + 1, bits & (bits - 1)
        tops = read(repair.bearing_tops[first:])
        bits = present & ~(where_less(tops, z) | where_less(z, tops))
        while bits:
            repair.beneath.pieces[beneath] = first + first_lane(bits)
            beneath, bits = beneath + 1, bits & (bits - 1)
    repair.clashing.count, repair.beneath.count = clashing, beneath
