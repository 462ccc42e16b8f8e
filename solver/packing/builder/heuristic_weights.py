"""The builder's weights, drawn anew for each attempt, and the order in which it takes the goods."""

from __future__ import annotations

import math

from solver.compiled.jit import kernel
from solver.compiled.random_draws import happens, uniform, within
from solver.packing.builder import parameters as params
from solver.packing.records import PackerState


@kernel
def draw_weights(packer: PackerState) -> None:
    weights, space = packer.builder.weights, packer.space
    weights.reach = within(params.REACH)
    weights.height = within(params.HEIGHT)
    weights.gap_behind = within(params.GAP_BEHIND)
    weights.gap_beside = within(params.GAP_BESIDE)
    weights.overhang = within(params.OVERHANG)
    weights.lost_top = within(params.LOST_TOP)
    weights.leftover = within(params.LEFTOVER)
    weights.turn_noise = uniform(
        0.0, params.LOUD_TURN_NOISE if happens(params.LOUD_SHARE) else params.TURN_NOISE
    )
    weights.density_bias = (
        within(params.DENSITY_BIAS) if packer.rules.bearing or packer.rules.bracing else 0.0
    )
    weights.balance_bias = within(params.BALANCE_BIAS) if space.side_limit < math.inf else 0.0
    weights.looseness = (
        uniform(0.0, space.width) if packer.rules.bracing and happens(params.BRACING_SHARE) else 0.0
    )
    weights.widening = within(params.WIDENING) if packer.rules.narrow else 0.0
    weights.stays_between_arches = (
        space.arch_height > 0 and packer.cargo.overloads_front and happens(params.BETWEEN_ARCHES_SHARE)
    )
    weights.lead, weights.floor_strength = 0.0, math.inf
    if packer.cargo.overloads_front and happens(params.LEAD_SHARE):
        weights.lead = uniform(0.0, params.LONGEST_LEAD * space.length)
        if packer.cargo.lead:
            weights.lead = packer.cargo.lead * within(params.LEAD_NOISE)
            weights.density_bias = within(params.CENTRING_DENSITY_BIAS)
    if packer.cargo.overloads_front and happens(params.SPREAD_SHARE):
        weights.floor_strength = within(params.FLOOR_STRENGTH) * space.payload / (space.length * space.width)


@kernel
def queue_lines(packer: PackerState, first: int, end: int) -> None:
    """Sort by a noisy measure of size and density; what cannot carry others comes later."""
    tallness, noise = within(params.TALLNESS), within(params.ORDER_NOISE)
    shuffled = packer.rules.bracing and happens(params.SHUFFLED_SHARE)
    for index in range(first, end):
        line = packer.cargo.lines[index]
        height = line.turns[0, 2]
        line.priority = line.volume / height * math.pow(height, tallness) * uniform(1 - noise, 1 + noise)
        if packer.builder.weights.density_bias and line.weight:
            line.priority *= math.pow(
                line.weight / line.volume / params.USUAL_DENSITY, packer.builder.weights.density_bias
            )
        if line.fragile or not line.stackable or line.max_load < line.weight:
            line.priority *= params.DELICATE_FACTOR
        if line.highest < packer.space.height - height:
            line.priority *= params.LOW_ONLY_FACTOR
        if shuffled:
            line.priority = uniform(0.0, 1.0)
        if line.urgent:
            line.priority *= 1e20
        _enqueue(packer, index, index - first)


@kernel
def queue_light_lines(packer: PackerState, first: int, end: int) -> int:
    """Those less dense than their stop as a whole, the lightest first. Returns how many."""
    weight, volume, count = 0.0, 0.0, 0
    for line in packer.cargo.lines[first:end]:
        weight, volume = weight + line.left * line.weight, volume + line.left * line.volume
    for index in range(first, end):
        line = packer.cargo.lines[index]
        if line.weight * volume < params.LIGHT_DENSITY * weight * line.volume:
            line.priority = -line.weight / line.volume * within(params.LIGHT_NOISE)
            _enqueue(packer, index, count)
            count += 1
    return count


@kernel
def _enqueue(packer: PackerState, index: int, position: int) -> None:
    while (
        position
        and packer.cargo.lines[packer.scratch.queue[position - 1]].priority
        < packer.cargo.lines[index].priority
    ):
        packer.scratch.queue[position] = packer.scratch.queue[position - 1]
        position -= 1
    packer.scratch.queue[position] = index
