"""Boxes on the deck of one unit, and the rules by which they rest on each other.

Weight passes down by area of contact. A box stands if its middle is over firm ground: a rectangle from
every point of which any weight reaches the deck. Both are the checker's rules, the second a little stricter.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from solver.model import Item

OWN_STACK = 3000  # mm: where no limit is stated, a box takes the pressure of such a stack of its kind
_ROUNDING = 1 + 1e-11  # less than the checker's
_HEAVY_CASE, _FAR_HEAVIER = 15.0, 2.5  # kg, and times the box beneath
_MANY = 24  # boxes in a layer
_ANY_LAYERS = 1 << 30

Rectangle = tuple[int, int, int, int]  # from x and y, to x and y


class Bearing(NamedTuple):
    """What a box weighs, and what may rest on it."""

    weight: float
    pressure: float  # kg/mm²
    max_load: float
    is_fragile: bool
    layers: int  # boxes that may rest on each other on its top
    heaviest: float  # one box that a picker would set on it; infinite if its own limits decide where it goes

    @classmethod
    def of(cls, item: Item) -> Bearing:
        pressure = math.inf if item.max_pressure is None else item.max_pressure
        if item.max_pressure is None and item.max_load is None and item.weight:
            pressure = item.weight / item.volume * OWN_STACK
        max_load = math.inf if item.max_load is None else item.max_load
        layers = (item.max_layers or _ANY_LAYERS) - 1 if item.stackable else 0
        is_stated = (item.max_load, item.max_pressure, item.max_layers) != (None, None, None)
        is_plain = item.stackable and not item.fragile and not is_stated
        heaviest = max(_HEAVY_CASE, _FAR_HEAVIER * item.weight) if is_plain and item.weight else math.inf
        return cls(item.weight, pressure * _ROUNDING, max_load * _ROUNDING, item.fragile, layers, heaviest)


class Placed(NamedTuple):
    x: int
    y: int
    x_end: int
    y_end: int
    z: int
    top: int
    article: int
    firm: Rectangle
    bearers: Sequence[tuple[int, float]]  # positions in the pile, each with its share of this box's weight
    layers: int  # these two are what it may carry where it stands
    max_load: float


class Pile:
    """It never changes: adding boxes gives another."""

    __slots__ = ("_along", "articles", "boxes", "by_top", "loads", "min_support", "weight")

    def __init__(self, articles: Sequence[Bearing], min_support: float) -> None:
        self.articles, self.min_support, self.weight = articles, min_support, 0.0
        self.boxes: list[Placed] = []
        self.loads: list[float] = []  # on each box
        self.by_top: dict[int, tuple[int, ...]] = {}
        self._along: dict[int, tuple[list[int], list[int], int]] = {}

    def placed(self, article: int, x: int, y: int, x_end: int, y_end: int, z: int, top: int) -> Placed | None:
        """The box there, if the boxes that it touches hold it. That the place is free is not tested."""
        own = self.articles[article]
        if not z:
            return Placed(
                x, y, x_end, y_end, z, top, article, (x, y, x_end, y_end), (), own.layers, own.max_load
            )
        area, pressure, layers, contacts, ground = 0, math.inf, own.layers, [], []
        for position in self._near(z, x, x_end):
            lower = self.boxes[position]
            if lower[0] < x_end and x < lower[2] and lower[1] < y_end and y < lower[3]:
                beneath = self.articles[lower.article]
                if not lower.layers or (beneath.is_fragile and not own.is_fragile):
                    return None
                if own.weight > beneath.heaviest and own.heaviest < math.inf:
                    return None
                contact = (min(x_end, lower[2]) - max(x, lower[0])) * (
                    min(y_end, lower[3]) - max(y, lower[1])
                )
                area += contact
                contacts.append((position, contact))
                ground.append(lower.firm)
                pressure, layers = min(pressure, beneath.pressure), min(layers, lower.layers - 1)
        if not area or area * _ROUNDING < self.min_support * (x_end - x) * (y_end - y):
            return None
        max_load, firm = min(own.max_load, pressure * area - own.weight), _firm(ground, x, y, x_end, y_end)
        if max_load < 0 or firm is None:
            return None
        bearers = [(position, contact / area) for position, contact in contacts]
        return Placed(x, y, x_end, y_end, z, top, article, firm, bearers, layers, max_load)

    def _near(self, z: int, x: int, x_end: int) -> Sequence[int]:
        """Those with their top at z; of a layer of many, only those that may reach between the two x."""
        level = self.by_top.get(z, ())
        if len(level) < _MANY:
            return level
        if z not in self._along:
            order = sorted(level, key=lambda n: self.boxes[n].x)
            longest = max(self.boxes[n].x_end - self.boxes[n].x for n in level)
            self._along[z] = order, [self.boxes[n].x for n in order], longest
        order, starts, longest = self._along[z]
        return order[bisect_right(starts, x - longest) : bisect_left(starts, x_end)]

    def with_boxes(self, boxes: Sequence[Placed]) -> Pile | None:
        """None if they would crush any box beneath them."""
        passed, weight = [0.0] * len(self.boxes), 0.0
        for box in boxes:
            weight += self.articles[box.article].weight
            for position, share in box.bearers:
                passed[position] += share * self.articles[box.article].weight
        loads = self.loads + [0.0] * len(boxes)
        for position in range(len(passed) - 1, -1, -1):
            if load := passed[position]:
                lower = self.boxes[position]
                loads[position] += load
                if loads[position] > lower.max_load:
                    return None
                for bearer, share in lower.bearers:
                    passed[bearer] += share * load
        pile = Pile(self.articles, self.min_support)
        pile.boxes, pile.loads, pile.weight = [*self.boxes, *boxes], loads, self.weight + weight
        pile.by_top = self.by_top.copy()
        for position, box in enumerate(boxes, len(self.boxes)):
            pile.by_top[box.top] = (*pile.by_top.get(box.top, ()), position)
        return pile

    def spare_load(self) -> float:
        """The most weight that may be spread over its highest boxes."""
        highest = self.by_top[max(self.by_top)]
        whole, shares = sum(area_of(self.boxes[n]) for n in highest), [0.0] * len(self.boxes)
        for position in highest:
            shares[position] = area_of(self.boxes[position]) / whole
        spare = whole * min(self.articles[self.boxes[n].article].pressure for n in highest)
        for position, box in reversed(list(enumerate(self.boxes))):
            if shares[position]:
                spare = min(spare, (box.max_load - self.loads[position]) / shares[position])
                for bearer, share in box.bearers:
                    shares[bearer] += share * shares[position]
        return spare


def area_of(box: Placed | Rectangle) -> int:
    return (box[2] - box[0]) * (box[3] - box[1])


def _firm(ground: Sequence[Rectangle], x: int, y: int, x_end: int, y_end: int) -> Rectangle | None:
    """A rectangle within the hull of the firm ground under a box; None unless it has the box's middle."""
    parts = [
        (max(a, x), max(b, y), min(c, x_end), min(d, y_end))
        for a, b, c, d in ground
        if a < x_end and x < c and b < y_end and y < d
    ]
    if len(parts) > 1:  # there is also that between the four corners which are nearest to the box's own
        length, width = x_end - x, y_end - y
        a = min([(p[0] * width + p[1] * length, p) for p in parts])[1]
        b = max([(p[2] * width - p[1] * length, p) for p in parts])[1]
        c = max([(p[2] * width + p[3] * length, p) for p in parts])[1]
        d = min([(p[0] * width - p[3] * length, p) for p in parts])[1]
        parts.append((max(a[0], d[0]), max(a[1], b[1]), min(b[2], c[2]), min(c[3], d[3])))
        parts.sort(key=area_of, reverse=True)
    for part in parts:
        if 2 * part[0] < x + x_end < 2 * part[2] and 2 * part[1] < y + y_end < 2 * part[3]:
            return part
    return None
