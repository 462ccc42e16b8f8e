"""The builder's taste, drawn anew for each attempt, and the order in which it takes the goods."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.chance import happens, uniform
from solver.compiled.jit import kernel

_USUAL_DENSITY = 1.5e-7  # kg/mm³, for a box whose weight is unknown


@kernel
def draw_style(packer: Record) -> None:
    style, hold = packer.style, packer.hold
    style.reach = uniform(0.0, 0.5)
    style.height = uniform(-0.05, 0.15)
    style.gap_behind = uniform(0.0, 0.5)
    style.gap_beside = uniform(0.2, 2.0)
    style.overhang = uniform(0.0, 1.0)
    style.lost_top = uniform(0.0, 0.6)
    style.leftover = uniform(0.0, 4.0)
    style.whim = uniform(0.0, 2.0 if happens(0.2) else 0.2)
    style.heft = uniform(0.0, 1.5) if packer.bearing or packer.bracing else 0.0
    style.sway = uniform(0.0, 0.3) if hold.side_limit < math.inf else 0.0
    style.looseness = uniform(0.0, hold.width) if packer.bracing and happens(0.9) else 0.0
    style.lead, style.floor_strength = 0.0, math.inf
    if packer.nose_heavy and happens(0.5):
        style.lead = uniform(0.0, 0.5 * hold.length)
    if packer.nose_heavy and happens(0.4):  # spread dense cargo along the floor
        style.floor_strength = uniform(0.5, 1.5) * hold.payload / (hold.length * hold.width)


@kernel
def queue_lines(packer: Record, first: int, end: int) -> None:
    """Sort by a noisy measure of size and density; what cannot carry others comes later."""
    tallness, noise = uniform(0.2, 1.0), uniform(0.1, 0.7)
    shuffled = packer.bracing and happens(0.5)
    for index in range(first, end):
        line = packer.lines[index]
        height = line.turns[0, 2]
        line.priority = line.volume / height * math.pow(height, tallness) * uniform(1 - noise, 1 + noise)
        if packer.style.heft and line.weight:
            line.priority *= math.pow(line.weight / line.volume / _USUAL_DENSITY, packer.style.heft)
        if line.fragile or not line.stackable or line.max_load < line.weight:
            line.priority *= 0.1
        if line.highest < packer.hold.height - height:
            line.priority *= 10.0
        if shuffled:
            line.priority = uniform(0.0, 1.0)
        if line.urgent:
            line.priority *= 1e20
        _enqueue(packer, index, index - first)


@kernel
def queue_light_lines(packer: Record, first: int, end: int) -> int:
    """Those less dense than their stop as a whole, the lightest first. Returns how many."""
    weight, volume, count = 0.0, 0.0, 0
    for line in packer.lines[first:end]:
        weight, volume = weight + line.left * line.weight, volume + line.left * line.volume
    for index in range(first, end):
        line = packer.lines[index]
        if line.weight * volume < 0.9 * weight * line.volume:
            line.priority = -line.weight / line.volume * uniform(0.7, 1.3)
            _enqueue(packer, index, count)
            count += 1
    return count


@kernel
def _enqueue(packer: Record, index: int, position: int) -> None:
    while position and packer.lines[packer.queue[position - 1]].priority < packer.lines[index].priority:
        packer.queue[position] = packer.queue[position - 1]
        position -= 1
    packer.queue[position] = index
