"""The shapes that a block of goods without sizes may take in a given truck."""

from __future__ import annotations

import math

from solver.common.estimated_room import PALLET
from solver.compiled.jit import kernel
from solver.packing.records import CargoSpace, Line

_PALLET_LENGTH, _PALLET_WIDTH = PALLET
_LEAST_SIDE = 600  # mm: real goods do not pour into a thinner slice


@kernel
def shape_block(space: CargoSpace, line: Line) -> None:
    """A pallet place; or, for a volume, footprints of that much room which divide the truck's width."""
    line.turn_count = 0
    if line.volume:
        area = line.volume / (space.usable * space.height)
        least = min(math.sqrt(area), _LEAST_SIDE)
        between_arches = space.width - 2 * space.arch_width
        for width in (space.width, between_arches, space.width // 2, space.width // 3, math.ceil(least)):
            fitting = max(1, min(width, math.ceil(area / least), space.width))
            _add_shape(space, line, math.ceil(area / fitting), fitting)
        length = min(math.ceil(math.sqrt(area)), space.length)
        _add_shape(space, line, length, math.ceil(area / length))
    else:
        _add_shape(space, line, _PALLET_LENGTH, _PALLET_WIDTH)
        _add_shape(space, line, _PALLET_WIDTH, _PALLET_LENGTH)
    for turn in range(line.turn_count, len(line.turns)):
        for side in range(3):
            line.turns[turn, side] = line.turns[0, side]
    base = line.turns[0, 0] * line.turns[0, 1]
    line.volume = float(base * space.height)
    line.mean_side, line.pressure = line.volume ** (1 / 3), 0.0


@kernel
def _add_shape(space: CargoSpace, line: Line, length: int, width: int) -> None:
    for turn in range(line.turn_count):
        if line.turns[turn, 1] == width:
            return
    shape = line.turns[line.turn_count]
    shape[0], shape[1], shape[2] = length, width, space.height
    line.turn_count += 1
