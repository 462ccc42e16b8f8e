"""Move one piece to where its weighted faults are least, over all its turns, heights, x and y."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import below
from solver.compiled.vectors import (
    WIDTH,
    Lanes,
    first_lane,
    if_less,
    lane,
    least,
    lowest,
    lowest_lane,
    numbered,
    read,
    spread,
    where_less,
    write,
)
from solver.packing.geometry import level_overlap, shared
from solver.packing.records import MILLION, NOISE_RANGE, PackerState, Piece, Trials
from solver.packing.repair import parameters as params
from solver.packing.repair.bodies import cost_of_arches
from solver.packing.repair.clashes import lack, lack_cost, level_clash
from solver.packing.repair.heights import choose_levels, cost_of_unsupported, sort_neighbours
from solver.packing.repair.loose_boxes import cost_of_looseness, note_braces, share_bracing, sort_braces
from solver.packing.repair.weight_faults import cost_of_contacts, list_penalised_contacts, price_weight
from solver.packing.rules.placement import area_to_carry, fits_space, length_for, may_rest_on, width_for


@kernel
def move(packer: PackerState, index: int) -> None:
    piece, spot = packer.repair.pieces[index], packer.scratch.spot
    line = packer.cargo.lines[piece.line]
    lift(packer, piece)
    spot.cost = math.inf
    for turn in range(line.turn_count):
        if fits_space(packer.space, line, turn):
            _turn_to(packer, piece, turn)
            _choose_trials(packer, piece)
            price_weight(packer, piece)
            if packer.rules.bracing:
                note_braces(packer, piece)
            for level in range(choose_levels(packer, piece)):
                _try_level(packer, piece, turn, packer.repair.levels[level])
    _turn_to(packer, piece, spot.turn)
    piece.x, piece.y, piece.z = spot.x, spot.y, spot.z
    put(packer, piece)
    packer.work += line.turn_count * packer.cargo.box_count * (0.06 + 0.002 * packer.cargo.box_count)


@kernel
def lift(packer: PackerState, piece: Piece) -> None:
    if piece.placed:
        piece.placed = False
        _share_support(packer, piece, -1)
        if packer.rules.bracing:
            share_bracing(packer, piece, -1)


@kernel
def put(packer: PackerState, piece: Piece) -> None:
    piece.carried = piece.braces = 0
    _measure_base(packer, piece)
    _share_support(packer, piece, 1)
    if packer.rules.bracing:
        share_bracing(packer, piece, 1)
    piece.placed = True


@kernel
def _share_support(packer: PackerState, piece: Piece, sign: int) -> None:
    for index in range(packer.cargo.box_count):
        other = packer.repair.pieces[index]
        upper, lower = (other, piece) if other.z > piece.z else (piece, other)
        if upper.z == lower.z + lower.height and other.placed and may_rest_on(upper, lower):
            along = shared(piece.x, piece.length, other.x, other.length)
            upper.carried += sign * along * shared(piece.y, piece.width, other.y, other.width)


@kernel
def _turn_to(packer: PackerState, piece: Piece, turn: int) -> None:
    size = packer.cargo.lines[piece.line].turns[turn]
    piece.length, piece.width, piece.height = size[0], size[1], size[2]
    _measure_base(packer, piece)


@kernel
def _measure_base(packer: PackerState, piece: Piece) -> None:
    base = piece.length * piece.width
    piece.needed = base if piece.is_unit else area_to_carry(packer, base)
    piece.pressure = packer.cargo.lines[piece.line].weight / base


@kernel
def _choose_trials(packer: PackerState, piece: Piece) -> None:
    """Pick the x and y to try. Every fault is a product over the axes, so each is measured once per axis."""
    repair, line = packer.repair, packer.cargo.lines[piece.line]
    _offer_positions(packer, True, piece.x, piece.length, length_for(packer.space, line) - piece.length)
    _offer_positions(packer, False, piece.y, piece.width, width_for(packer.space, line) - piece.width)
    x, y = read(repair.x_trials.positions), read(repair.y_trials.positions)
    for index in range(packer.cargo.box_count):
        other = repair.pieces[index]
        x_order, y_order = (
            (piece.stop - other.stop) * repair.x_order,
            (piece.stop - other.stop) * repair.y_order,
        )
        write(other.along, level_clash(x, piece.length, other.x, other.length, x_order, repair.per_length))
        other.least_along = lowest(read(other.along))
        write(other.across, level_clash(y, piece.width, other.y, other.width, y_order, repair.per_width))
        write(other.shared_x, level_overlap(x, piece.length, other.x, other.length))
        write(other.shared_y, level_overlap(y, piece.width, other.y, other.width))


@kernel
def _offer_positions(packer: PackerState, lengthwise: bool, present: int, size: int, last: int) -> None:
    """All positions if they are few; else the walls, and against, flush with or overhanging other pieces."""
    space, trials = packer.space, packer.repair.x_trials if lengthwise else packer.repair.y_trials
    if last < WIDTH:
        write(trials.positions, least(numbered(), last))
        trials.count = last + 1
        return
    write(trials.positions, spread(0))
    trials.count = 0
    trials.stamp += 2 * MILLION
    for position in (0, last, present):
        _offer(trials, position, last)
    if space.arch_height:
        _offer(trials, space.arch_end if lengthwise else space.arch_width, last)
        _offer(trials, (space.arch_start if lengthwise else space.width - space.arch_width) - size, last)
    # For an axle or a side, the best place may be next to nothing.
    if packer.repair.axle_weight if lengthwise else packer.repair.side_weight:
        _offer(trials, last // 2, last)
        _offer(trials, below(last), last)
    overhang = size * (MILLION - packer.rules.support) // MILLION
    index = below(packer.cargo.box_count)
    for _ in range(packer.cargo.box_count):
        index = index + 1 if index + 1 < packer.cargo.box_count else 0
        other = packer.repair.pieces[index]
        if other.placed and trials.count < WIDTH:
            start = other.x if lengthwise else other.y
            end = start + (other.length if lengthwise else other.width)
            for position in (end, start - size, start, end - size, start - overhang, end - size + overhang):
                _offer(trials, position, last)
    trials.count = min(trials.count, WIDTH)


@kernel
def _offer(trials: Trials, position: int, last: int) -> None:
    """Add the nearest position inside the truck, unless just seen. Branches here would mispredict."""
    position = min(max(position, 0), last)
    slot, mark = position & 127, trials.stamp + position
    trials.positions[trials.count] = position
    trials.count += trials.seen[slot] != mark
    trials.seen[slot] = mark


@kernel
def _noise(packer: PackerState) -> float:
    """From 0 to 1, to break ties. A call of the thread's generator would cost as much as a row."""
    packer.repair.noise = (packer.repair.noise * 1103515245 + 12345) % NOISE_RANGE
    return packer.repair.noise * (1 / NOISE_RANGE)


@kernel
def _bound_rows(packer: PackerState, piece: Piece, z: int) -> Lanes:
    """What each y on trial costs at least, wherever along the truck the piece goes."""
    bounds = spread(0)
    if z and piece.needed:
        missing = spread(piece.needed)
        for rank in range(packer.repair.beneath.count):
            other = packer.repair.pieces[packer.repair.beneath.pieces[rank]]
            missing = missing - read(other.shared_y) * min(piece.length, other.length)
        bounds = lack_cost(missing, piece.needed) * (params.OWN_SUPPORT * piece.support_weight)
    for rank in range(packer.repair.clashing.count):
        other = packer.repair.pieces[packer.repair.clashing.pieces[rank]]
        bounds = bounds + read(other.across) * (other.least_along * packer.repair.clashing.prices[rank])
    return bounds


@kernel
def _try_level(packer: PackerState, piece: Piece, turn: int, z: int) -> None:
    """Price every trial (x, y) at height `z`, all x at once, and keep the cheapest as the spot."""
    spot, pieces = packer.scratch.spot, packer.repair.pieces
    fixed = cost_of_unsupported(packer, piece, z) + params.TIE * _noise(packer)
    if packer.rules.bracing:
        fixed += sort_braces(packer, piece, z)
    if fixed >= spot.cost:
        return
    sort_neighbours(packer, piece, z)
    bounds = _bound_rows(packer, piece, z) + fixed
    rows = where_less(bounds, spot.cost) & ((1 << packer.repair.y_trials.count) - 1)
    if not rows:
        return
    if packer.rules.uses_stacks:
        list_penalised_contacts(packer, piece, z)
    x = read(packer.repair.x_trials.positions)
    ties = (
        x * (params.TIE * (2 * _noise(packer) - 1) / packer.space.length)
        + fixed
        + read(packer.repair.axle_costs)
    )
    sideways = params.TIE * (2 * _noise(packer) - 1) / WIDTH
    # The most hopeful row goes first, since its price rules out most of the others.
    bounds = if_less(numbered(), packer.repair.y_trials.count, bounds + numbered() * sideways, math.inf)
    row = lowest_lane(bounds)
    while rows:
        cost = ties + (sideways * row + packer.repair.side_costs[row])
        if z and piece.needed:
            missing = spread(piece.needed)
            for rank in range(packer.repair.beneath.count):
                other = pieces[packer.repair.beneath.pieces[rank]]
                missing = missing - read(other.shared_x) * other.shared_y[row]
            cost = cost + lack_cost(missing, piece.needed) * (params.OWN_SUPPORT * piece.support_weight)
        for rank in range(packer.repair.clashing.count):
            other = pieces[packer.repair.clashing.pieces[rank]]
            cost = cost + read(other.along) * (other.across[row] * packer.repair.clashing.prices[rank])
        for rank in range(packer.repair.above.count):
            other = pieces[packer.repair.above.pieces[rank]]
            missing = lack(other) - read(other.shared_x) * other.shared_y[row]
            cost = cost + lack_cost(missing, other.needed) * packer.repair.above.prices[rank]
        if z < packer.space.arch_height:
            cost = cost + cost_of_arches(packer, piece, row)
        if packer.rules.uses_stacks:
            cost = cost + cost_of_contacts(packer, row)
        if packer.rules.bracing:
            cost = cost + cost_of_looseness(packer, piece, z, row)
        rows &= ~(1 << row)
        if where_less(cost, spot.cost):
            spot.cost, spot.turn, spot.z = lowest(cost), turn, z
            spot.x, spot.y = int(lane(x, lowest_lane(cost))), int(packer.repair.y_trials.positions[row])
            rows &= where_less(bounds, spot.cost + params.TIE)
        row = first_lane(rows)
