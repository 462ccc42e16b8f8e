"""A unit's boxes as the layers in which a picker stacks them.

No box of a layer is above another of it, and all that is under a box is in an earlier layer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver import Box, Unit
from stowroute.common.units import with_and


class Layer(NamedTuple):
    number: int  # from 1, on the deck
    boxes: tuple[Box, ...]  # in building order; in a mixed layer they stand at several heights

    @property
    def pattern(self) -> frozenset[tuple[object, ...]]:
        """The same for layers that are picked alike."""
        return frozenset((b.item, b.x, b.y, b.length, b.width, b.height) for b in self.boxes)


def layers_of(unit: Unit) -> list[Layer]:
    """By height, or by place in the stack where that takes fewer drawings, as with unlike stacks."""
    boxes = unit.boxes
    x, y, z, length, width = np.array([(b.x, b.y, b.z, b.length, b.width) for b in boxes]).reshape(-1, 5).T
    by_height, by_stack = np.zeros((2, len(boxes)), dtype=int)
    current = 1
    for level in np.unique(z):
        own = np.flatnonzero(z == level)
        for n in own:
            in_line = (
                (x < x[n] + length[n]) & (x + length > x[n]) & (y < y[n] + width[n]) & (y + width > y[n])
            )
            under = in_line & (z < level)
            by_stack[n] = 1 + by_stack[under].max(initial=0)
            current = max(current, 1 + by_height[under].max(initial=0))
        by_height[own] = current
    choices = (_grouped(boxes, numbers.tolist()) for numbers in (by_height, by_stack))
    return min(choices, key=lambda layers: len(alike_layers(layers)))


def _grouped(boxes: Sequence[Box], numbers: Sequence[int]) -> list[Layer]:
    found = defaultdict(list)
    for box, number in zip(boxes, numbers, strict=True):
        found[number].append(box)
    return [Layer(number, tuple(found[number])) for number in sorted(found)]


def alike_layers(layers: Sequence[Layer]) -> list[list[Layer]]:
    """Those that one drawing shows, in the order in which each is first needed."""
    found = defaultdict(list)
    for layer in layers:
        found[layer.pattern].append(layer)
    return list(found.values())


def layers_in_words(layers: Sequence[Layer]) -> str:
    """As in "Layer 2", "Layers 1 and 3" or "Layers 1 to 4"."""
    first, last = layers[0].number, layers[-1].number
    if layers[2:] and last - first + 1 == len(layers):
        return f"Layers {first} to {last}"
    return f"{'Layers' if layers[1:] else 'Layer'} {with_and([str(layer.number) for layer in layers])}"
