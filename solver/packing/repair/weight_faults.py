"""The rules about weight as faults of the repair.

A pile that is crushed, would tip or has a unit out of place puts a penalty on each contact between its
pieces. Axles, a container's centre and the sides put a price on the place of the moving piece, by how far its
weight leaves them over their limits.
"""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import happens
from solver.compiled.vectors import Lanes, if_less, least, most, read, spread, write
from solver.packing.records import PackerState, Piece
from solver.packing.repair import parameters as params
from solver.packing.repair.clashes import SLIGHTEST_FAULT, add_neighbour, reweighed
from solver.packing.rules.axles import centre_range, may_move, moment_range, share_on_the_left, shifts_allowed
from solver.packing.rules.stacks import add_stack, clear_stacks, is_firm
from solver.packing.rules.units import unit_may_stand


@kernel
def weigh_weight_faults(packer: PackerState) -> float:
    """Mark the pieces that could mend a fault. Returns the size of these faults."""
    _stack_pieces(packer)
    faults = (
        _weigh_piles(packer)
        if packer.rules.bearing or packer.rules.stability or packer.rules.layered
        else 0.0
    )
    space, last = packer.space, packer.load.stacks.each[packer.load.stacks.count]
    on_a_side = (
        max(last.on_the_left, last.total - last.on_the_left) - space.side_limit
    ) * packer.repair.per_weight
    least_shift, most_shift = shifts_allowed(packer, True) if may_move(space) else (0, 0)
    on_an_axle = (least_shift - most_shift) * packer.repair.per_length
    packer.repair.side_weight = _reweighed_once_met(packer.repair.side_weight, on_a_side > 0)
    packer.repair.axle_weight = _reweighed_once_met(packer.repair.axle_weight, on_an_axle > 0)
    if on_a_side > 0 or on_an_axle > 0:
        faults += SLIGHTEST_FAULT + min(max(on_a_side, on_an_axle), params.LARGEST_WEIGHT_FAULT)
        shift = min(max(least_shift, -last.start), space.length - last.reach) if on_an_axle > 0 else 0
        for piece in packer.repair.pieces[: packer.cargo.box_count]:
            piece.x += shift
            piece.has_fault |= happens(
                params.HEAVY_MOVES
                * (params.WEIGHTLESS + packer.cargo.lines[piece.line].weight * packer.repair.per_weight)
            )
    return faults


@kernel
def _reweighed_once_met(weight: float, faulty: bool) -> float:
    return reweighed(max(weight, 1.0), faulty) if weight or faulty else 0.0


@kernel
def _stack_pieces(packer: PackerState) -> None:
    """A stack for each piece, from the lowest up."""
    order, box = packer.scratch.counters, packer.scratch.probe
    for index in range(packer.cargo.box_count):
        position = index
        while position and packer.repair.pieces[order[position - 1]].z > packer.repair.pieces[index].z:
            order[position] = order[position - 1]
            position -= 1
        order[position] = index
    clear_stacks(packer)
    for index in order[: packer.cargo.box_count]:
        piece = packer.repair.pieces[index]
        box.line, box.x, box.z, box.high = piece.line, piece.x, piece.z, 1
        box.length, box.width, box.height = piece.length, piece.width, piece.height
        add_stack(packer, box, piece.y, index)


@kernel
def _weigh_piles(packer: PackerState) -> float:
    """A piece under too much weight, or in too high a layer, blames its own contacts, and all above it."""
    stacks, faults = packer.load.stacks, 0.0
    for stack in stacks.each[1 : stacks.count + 1]:
        piece = packer.repair.pieces[stack.block]
        piece.overloaded = stack.spare < 0 or stack.layers_left < 0
        tips = packer.rules.stability and piece.carried >= piece.needed and not is_firm(stack)
        if piece.is_unit and not unit_may_stand(packer, packer.cargo.lines[piece.line], stack, piece.z):
            tips = piece.has_fault = True
        faults += SLIGHTEST_FAULT * (piece.overloaded or tips)
        for other in range(packer.cargo.box_count):
            piece.contact_penalties[other] = (
                params.CONTACT_DECAY
                * piece.contact_penalties[other]
                * (piece.contact_penalties[other] > params.LEAST_CONTACT_PENALTY)
            )
        for contact in stacks.contacts[stack.first_contact : stack.end_contact]:
            number = stacks.each[contact.stack].block
            lower = packer.repair.pieces[number]
            piece.overloaded |= lower.overloaded
            if piece.overloaded or tips:
                piece.contact_penalties[number] = reweighed(max(piece.contact_penalties[number], 1.0), True)
                piece.has_fault = True
                lower.has_fault |= tips
    return faults


@kernel
def list_penalised_contacts(packer: PackerState, piece: Piece, z: int) -> None:
    """List the pieces that the moving one, at height `z`, pays to touch."""
    packer.repair.penalised.count = 0
    for index in range(packer.cargo.box_count):
        other = packer.repair.pieces[index]
        penalty = piece.contact_penalties[index] * (other.z + other.height == z)
        penalty += other.contact_penalties[piece.number] * (other.z == z + piece.height)
        add_neighbour(packer.repair.penalised, index, params.CONTACT_PRICE * penalty * other.placed)


@kernel
def cost_of_contacts(packer: PackerState, row: int) -> Lanes:
    cost = spread(0)
    for rank in range(packer.repair.penalised.count):
        other = packer.repair.pieces[packer.repair.penalised.pieces[rank]]
        cost = cost + if_less(
            0, read(other.shared_x) * other.shared_y[row], packer.repair.penalised.prices[rank], 0
        )
    return cost


@kernel
def price_weight(packer: PackerState, piece: Piece) -> None:
    """For the x and y on trial, with the piece lifted."""
    weight = packer.cargo.lines[piece.line].weight
    write(
        packer.repair.axle_costs,
        _axle_costs(packer, piece, weight) if packer.repair.axle_weight else spread(0),
    )
    write(
        packer.repair.side_costs,
        _side_costs(packer, piece, weight) if packer.repair.side_weight else spread(0),
    )


@kernel
def _axle_costs(packer: PackerState, piece: Piece, weight: float) -> Lanes:
    """By how far its moment is outside the range that the legs with it aboard leave it."""
    low, high, total, moment = -math.inf, math.inf, weight, 0.0
    for index in range(packer.cargo.box_count):
        other = packer.repair.pieces[index]
        its_weight = packer.cargo.lines[other.line].weight * other.placed
        total, moment = total + its_weight, moment + its_weight * (other.x + other.length / 2)
        if other.leg <= piece.leg and (
            index + 1 == packer.cargo.box_count or packer.repair.pieces[index + 1].leg != other.leg
        ):
            least_moment, most_moment = moment_range(packer.space, total)
            low, high = max(low, least_moment - moment), min(high, most_moment - moment)
    least_moment, most_moment = centre_range(packer.space, total)
    low, high = max(low, least_moment - moment), min(high, most_moment - moment)
    farthest = weight * packer.space.length  # what no place can mend must not drown the other faults
    low, high = min(low, farthest), max(high, 0.0)
    own = (read(packer.repair.x_trials.positions) + piece.length / 2) * weight
    excess: Lanes = most(low - own, 0) + most(own - high, 0)
    return excess * (packer.repair.axle_weight * packer.repair.per_weight * packer.repair.per_length)


@kernel
def _side_costs(packer: PackerState, piece: Piece, weight: float) -> Lanes:
    space, left, right = packer.space, 0.0, 0.0
    for other in packer.repair.pieces[: packer.cargo.box_count]:
        its_weight, share = (
            packer.cargo.lines[other.line].weight,
            share_on_the_left(space, other.y, other.width),
        )
        left, right = (
            left + its_weight * share * other.placed,
            right + its_weight * (1 - share) * other.placed,
        )
    on_the_left = (
        least(most((space.width / 2 - read(packer.repair.y_trials.positions)) * (1 / piece.width), 0), 1)
        * weight
    )
    excess: Lanes = most(on_the_left + (left - space.side_limit), 0) + most(
        (right + weight - space.side_limit) - on_the_left, 0
    )
    return excess * (packer.repair.side_weight * packer.repair.per_weight)
