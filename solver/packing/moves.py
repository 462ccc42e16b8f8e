"""Move one piece to where its weighted faults are least, over all its turns, heights, x and y."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.chance import below, uniform
from solver.compiled.jit import kernel
from solver.compiled.lanes import (
    WIDTH,
    if_less,
    lane,
    least,
    lowest,
    lowest_lane,
    numbered,
    read,
    spread,
    write,
)
from solver.packing.faults import lack, lack_cost, level_clash, level_overlap, vertical_clash
from solver.packing.looseness import cost_of_looseness, note_braces, share_bracing, sort_braces
from solver.packing.records import MILLION, add_neighbour, area_to_carry, fits_hold, may_rest_on, shared
from solver.packing.strains import cost_of_grudges, price_weight, sort_grudges

_OWN_SUPPORT = 1.5  # against a clash
_OTHERS_SUPPORT = 0.75  # less, so that a piece dares to leave from under others
_TIE = 1e-3


@kernel
def move(packer: Record, index: int) -> None:
    piece, spot = packer.pieces[index], packer.spot
    line = packer.lines[piece.line]
    lift(packer, piece)
    spot.cost = math.inf
    for turn in range(line.turn_count):
        if fits_hold(packer.hold, line, turn):
            _turn_to(packer, piece, turn)
            _choose_trials(packer, piece)
            price_weight(packer, piece)
            if packer.bracing:
                note_braces(packer, piece)
            for level in range(_choose_levels(packer, piece)):
                _try_level(packer, piece, turn, packer.levels[level])
    _turn_to(packer, piece, spot.turn)
    piece.x, piece.y, piece.z = spot.x, spot.y, spot.z
    put(packer, piece)
    packer.work += line.turn_count * packer.box_count * (0.06 + 0.002 * packer.box_count)


@kernel
def lift(packer: Record, piece: Record) -> None:
    if piece.placed:
        piece.placed = False
        _share_support(packer, piece, -1)
        if packer.bracing:
            share_bracing(packer, piece, -1)


@kernel
def put(packer: Record, piece: Record) -> None:
    piece.carried = piece.braces = 0
    _measure_base(packer, piece)
    _share_support(packer, piece, 1)
    if packer.bracing:
        share_bracing(packer, piece, 1)
    piece.placed = True


@kernel
def _share_support(packer: Record, piece: Record, sign: int) -> None:
    for index in range(packer.box_count):
        other = packer.pieces[index]
        upper, lower = (other, piece) if other.z > piece.z else (piece, other)
        if upper.z == lower.z + lower.height and other.placed and may_rest_on(upper, lower):
            along = shared(piece.x, piece.length, other.x, other.length)
            upper.carried += sign * along * shared(piece.y, piece.width, other.y, other.width)


@kernel
def _turn_to(packer: Record, piece: Record, turn: int) -> None:
    size = packer.lines[piece.line].turns[turn]
    piece.length, piece.width, piece.height = size[0], size[1], size[2]
    _measure_base(packer, piece)


@kernel
def _measure_base(packer: Record, piece: Record) -> None:
    base = piece.length * piece.width
    piece.needed, piece.pressure = area_to_carry(packer, base), packer.lines[piece.line].weight / base


@kernel
def _choose_trials(packer: Record, piece: Record) -> None:
    """Pick the x and y to try. Every fault is a product over the axes, so each is measured once per axis."""
    _offer_positions(packer, packer.x_trials, True, piece.x, piece.length)
    _offer_positions(packer, packer.y_trials, False, piece.y, piece.width)
    x, y = read(packer.x_trials.positions), read(packer.y_trials.positions)
    for index in range(packer.box_count):
        other = packer.pieces[index]
        order = piece.stop - other.stop
        write(other.along, level_clash(x, piece.length, other.x, other.length, order, packer.per_length))
        other.least_along = lowest(read(other.along))
        write(other.across, level_clash(y, piece.width, other.y, other.width, 0, packer.per_width))
        write(other.shared_x, level_overlap(x, piece.length, other.x, other.length))
        write(other.shared_y, level_overlap(y, piece.width, other.y, other.width))


@kernel
def _offer_positions(packer: Record, trials: Record, lengthwise: bool, present: int, size: int) -> None:
    """All positions if they are few; else the walls, and against, flush with or overhanging other pieces."""
    last = (packer.hold.length if lengthwise else packer.hold.width) - size
    if last < WIDTH:
        write(trials.positions, least(numbered(), last))
        trials.count = last + 1
        return
    write(trials.positions, spread(0))
    trials.count = 0
    trials.stamp += 2 * MILLION
    for position in (0, last, present):
        _offer(trials, position, last)
    if packer.axle_weight if lengthwise else packer.side_weight:  # the best place may be next to nothing
        _offer(trials, last // 2, last)
        _offer(trials, below(last), last)
    overhang = size * (MILLION - packer.support) // MILLION
    index = below(packer.box_count)
    for _ in range(packer.box_count):
        index = index + 1 if index + 1 < packer.box_count else 0
        other = packer.pieces[index]
        if other.placed and trials.count < WIDTH:
            start = other.x if lengthwise else other.y
            end = start + (other.length if lengthwise else other.width)
            for position in (end, start - size, start, end - size, start - overhang, end - size + overhang):
                _offer(trials, position, last)
    trials.count = min(trials.count, WIDTH)


@kernel
def _offer(trials: Record, position: int, last: int) -> None:
    """Add the nearest position inside the truck, unless just seen. Branches here would mispredict."""
    position = min(max(position, 0), last)
    slot, mark = position & 127, trials.stamp + position
    trials.positions[trials.count] = position
    trials.count += trials.seen[slot] != mark
    trials.seen[slot] = mark


@kernel
def _choose_levels(packer: Record, piece: Record) -> int:
    """The floor and every top that may carry the piece; where boxes may hover, just above the others too."""
    highest = min(packer.hold.height - piece.height, packer.lines[piece.line].highest)
    packer.levels[0] = 0
    count = 1 if packer.support else _add_level(packer, 1, highest)
    for index in range(packer.box_count):
        other = packer.pieces[index]
        bears = may_rest_on(piece, other)
        z = other.z + other.height + (not bears)
        if other.placed and z <= highest and (bears or not packer.support):
            count = _add_level(packer, count, z)
    return count


@kernel
def _add_level(packer: Record, count: int, z: int) -> int:
    for level in range(count):
        if packer.levels[level] == z:
            return count
    packer.levels[count] = z
    return count + 1


@kernel
def _sort_neighbours(packer: Record, piece: Record, z: int) -> float:
    """List who matters at height `z`. Returns the cost of pieces that lack support wherever this one goes."""
    packer.clashing.count = packer.beneath.count = packer.above.count = 0
    cost = 0.0
    for index in range(packer.box_count):
        other = packer.pieces[index]
        if not other.placed:
            continue
        add_neighbour(
            packer.clashing, index, vertical_clash(packer, piece, z, other) * piece.clash_weights[index]
        )
        if other.z + other.height == z and may_rest_on(piece, other):
            add_neighbour(packer.beneath, index, 1.0)
        if lack(other) and may_rest_on(other, piece):
            price = _OTHERS_SUPPORT * other.support_weight
            if other.z == z + piece.height:
                add_neighbour(packer.above, index, price)
            else:
                cost += price * lane(lack_cost(spread(lack(other)), other.needed), 0)
    return cost


@kernel
def _bound_rows(packer: Record, piece: Record, z: int) -> float:
    """What each y on trial costs at least, wherever along the truck the piece goes. Returns the least."""
    bounds = spread(0)
    if z and piece.needed:
        missing = spread(piece.needed)
        for rank in range(packer.beneath.count):
            other = packer.pieces[packer.beneath.pieces[rank]]
            missing = missing - read(other.shared_y) * min(piece.length, other.length)
        bounds = lack_cost(missing, piece.needed) * (_OWN_SUPPORT * piece.support_weight)
    for rank in range(packer.clashing.count):
        other = packer.pieces[packer.clashing.pieces[rank]]
        bounds = bounds + read(other.across) * (other.least_along * packer.clashing.prices[rank])
    write(packer.row_bounds, bounds)
    return float(lowest(bounds))


@kernel
def _try_level(packer: Record, piece: Record, turn: int, z: int) -> None:
    """Price every trial (x, y) at height `z`, all x at once, and keep the cheapest in `packer.spot`."""
    spot, pieces = packer.spot, packer.pieces
    fixed = _sort_neighbours(packer, piece, z) + uniform(0.0, _TIE)
    if packer.bracing:
        fixed += sort_braces(packer, piece, z)
    if fixed >= spot.cost:
        return
    if fixed + _bound_rows(packer, piece, z) >= spot.cost:
        return
    if packer.weighs:
        sort_grudges(packer, piece, z)
    x = read(packer.x_trials.positions)
    ties = x * (uniform(-_TIE, _TIE) / packer.hold.length) + fixed + read(packer.axle_costs)
    sideways = uniform(-_TIE, _TIE) / WIDTH
    best, best_rows = spread(math.inf), spread(0)
    for row in range(packer.y_trials.count):
        if fixed + packer.row_bounds[row] >= spot.cost:
            continue
        cost = ties + (sideways * row + packer.side_costs[row])
        if z and piece.needed:
            missing = spread(piece.needed)
            for rank in range(packer.beneath.count):
                other = pieces[packer.beneath.pieces[rank]]
                missing = missing - read(other.shared_x) * other.shared_y[row]
            cost = cost + lack_cost(missing, piece.needed) * (_OWN_SUPPORT * piece.support_weight)
        for rank in range(packer.clashing.count):
            other = pieces[packer.clashing.pieces[rank]]
            cost = cost + read(other.along) * (other.across[row] * packer.clashing.prices[rank])
        for rank in range(packer.above.count):
            other = pieces[packer.above.pieces[rank]]
            missing = lack(other) - read(other.shared_x) * other.shared_y[row]
            cost = cost + lack_cost(missing, other.needed) * packer.above.prices[rank]
        if packer.weighs:
            cost = cost + cost_of_grudges(packer, row)
        if packer.bracing:
            cost = cost + cost_of_looseness(packer, piece, z, row)
        best_rows = if_less(cost, best, row, best_rows)
        best = least(cost, best)
    if lowest(best) < spot.cost:
        column = lowest_lane(best)
        spot.cost, spot.turn, spot.z = lowest(best), turn, z
        spot.x, spot.y = int(lane(x, column)), int(packer.y_trials.positions[int(lane(best_rows, column))])
