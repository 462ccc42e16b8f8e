"""The rules about weight as faults of the repair.

A pile that is crushed or would tip leaves a grudge between its pieces, which then pay to touch. Axles and
sides put a price on the place of the moving piece, by how far its weight leaves them over their limits.
"""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.chance import happens
from solver.compiled.jit import kernel
from solver.compiled.lanes import Lanes, if_less, least, most, read, spread, write
from solver.packing.faults import SLIGHTEST_FAULT, reweighed
from solver.packing.levers import moment_range, share_on_the_left, shifts_allowed
from solver.packing.records import add_neighbour
from solver.packing.stacks import add_stack, clear_stacks, is_firm

_GRUDGE = 0.15  # the price of the slightest one
_HEAVY_MOVES = 0.25  # the chance that a piece of mean weight moves for an axle or a side


@kernel
def weigh_strains(packer: Record) -> float:
    """Mark the pieces that could mend a fault. Returns the size of these faults."""
    _stack_pieces(packer)
    faults = _weigh_piles(packer) if packer.bearing or packer.stability or packer.layered else 0.0
    hold, last = packer.hold, packer.stacks.each[packer.stacks.count]
    on_a_side = (max(last.on_the_left, last.total - last.on_the_left) - hold.side_limit) * packer.per_weight
    least_shift, most_shift = shifts_allowed(packer) if hold.axle_count else (0, 0)
    on_an_axle = (least_shift - most_shift) * packer.per_length
    packer.side_weight = _reweighed_once_met(packer.side_weight, on_a_side > 0)
    packer.axle_weight = _reweighed_once_met(packer.axle_weight, on_an_axle > 0)
    if on_a_side > 0 or on_an_axle > 0:
        faults += SLIGHTEST_FAULT + min(max(on_a_side, on_an_axle), 2.0)
        shift = min(max(least_shift, -last.start), hold.length - last.reach) if on_an_axle > 0 else 0
        for piece in packer.pieces[: packer.box_count]:
            piece.x += shift
            piece.guilty |= happens(
                _HEAVY_MOVES * (0.3 + packer.lines[piece.line].weight * packer.per_weight)
            )
    return faults


@kernel
def _reweighed_once_met(weight: float, faulty: bool) -> float:
    return reweighed(max(weight, 1.0), faulty) if weight or faulty else 0.0


@kernel
def _stack_pieces(packer: Record) -> None:
    """A stack for each piece, from the lowest up."""
    order, box = packer.counters, packer.probe
    for index in range(packer.box_count):
        position = index
        while position and packer.pieces[order[position - 1]].z > packer.pieces[index].z:
            order[position] = order[position - 1]
            position -= 1
        order[position] = index
    clear_stacks(packer)
    for index in order[: packer.box_count]:
        piece = packer.pieces[index]
        box.line, box.x, box.z, box.high = piece.line, piece.x, piece.z, 1
        box.length, box.width, box.height = piece.length, piece.width, piece.height
        add_stack(packer, box, piece.y, index)


@kernel
def _weigh_piles(packer: Record) -> float:
    """A piece under too much weight, or in too high a layer, blames its own contacts, and all above it."""
    stacks, faults = packer.stacks, 0.0
    for stack in stacks.each[1 : stacks.count + 1]:
        piece = packer.pieces[stack.block]
        piece.strained = stack.spare < 0 or stack.layers_left < 0
        tips = packer.stability and piece.carried >= piece.needed and not is_firm(stack)
        faults += SLIGHTEST_FAULT * (piece.strained or tips)
        for other in range(packer.box_count):
            piece.grudges[other] = 0.9 * piece.grudges[other] * (piece.grudges[other] > 0.2)
        for contact in stacks.contacts[stack.first_contact : stack.end_contact]:
            number = stacks.each[contact.stack].block
            lower = packer.pieces[number]
            piece.strained |= lower.strained
            if piece.strained or tips:
                piece.grudges[number] = reweighed(max(piece.grudges[number], 1.0), True)
                piece.guilty = True
                lower.guilty |= tips
    return faults


@kernel
def sort_grudges(packer: Record, piece: Record, z: int) -> None:
    """List the pieces that the moving one, at height `z`, pays to touch."""
    packer.resented.count = 0
    for index in range(packer.box_count):
        other = packer.pieces[index]
        grudge = piece.grudges[index] * (other.z + other.height == z)
        grudge += other.grudges[piece.number] * (other.z == z + piece.height)
        add_neighbour(packer.resented, index, _GRUDGE * grudge * other.placed)


@kernel
def cost_of_grudges(packer: Record, row: int) -> Lanes:
    cost = spread(0)
    for rank in range(packer.resented.count):
        other = packer.pieces[packer.resented.pieces[rank]]
        cost = cost + if_less(0, read(other.shared_x) * other.shared_y[row], packer.resented.prices[rank], 0)
    return cost


@kernel
def price_weight(packer: Record, piece: Record) -> None:
    """For the x and y on trial, with the piece lifted."""
    weight = packer.lines[piece.line].weight
    write(packer.axle_costs, _axle_costs(packer, piece, weight) if packer.axle_weight else spread(0))
    write(packer.side_costs, _side_costs(packer, piece, weight) if packer.side_weight else spread(0))


@kernel
def _axle_costs(packer: Record, piece: Record, weight: float) -> Lanes:
    """By how far its moment is outside the range that the legs with it aboard leave it."""
    low, high, total, moment = -math.inf, math.inf, weight, 0.0
    for index in range(packer.box_count):
        other = packer.pieces[index]
        its_weight = packer.lines[other.line].weight * other.placed
        total, moment = total + its_weight, moment + its_weight * (other.x + other.length / 2)
        if other.leg <= piece.leg and (
            index + 1 == packer.box_count or packer.pieces[index + 1].leg != other.leg
        ):
            least_moment, most_moment = moment_range(packer.hold, total)
            low, high = max(low, least_moment - moment), min(high, most_moment - moment)
    farthest = weight * packer.hold.length  # what no place can mend must not drown the other faults
    low, high = min(low, farthest), max(high, 0.0)
    own = (read(packer.x_trials.positions) + piece.length / 2) * weight
    return (most(low - own, 0) + most(own - high, 0)) * (
        packer.axle_weight * packer.per_weight * packer.per_length
    )


@kernel
def _side_costs(packer: Record, piece: Record, weight: float) -> Lanes:
    hold, left, right = packer.hold, 0.0, 0.0
    for other in packer.pieces[: packer.box_count]:
        its_weight, share = packer.lines[other.line].weight, share_on_the_left(hold, other.y, other.width)
        left, right = (
            left + its_weight * share * other.placed,
            right + its_weight * (1 - share) * other.placed,
        )
    on_the_left = (
        least(most((hold.width / 2 - read(packer.y_trials.positions)) * (1 / piece.width), 0), 1) * weight
    )
    excess = most(on_the_left + (left - hold.side_limit), 0) + most(
        (right + weight - hold.side_limit) - on_the_left, 0
    )
    return excess * (packer.side_weight * packer.per_weight)
