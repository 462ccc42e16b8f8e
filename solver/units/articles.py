"""Goods and the room on a unit, as the builder sees them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver.common.wording import Phrase, Reason, joined
from solver.evaluation.capacity import WEIGHT_TOLERANCE
from solver.model import Item, LoadUnit, Rules
from solver.packing.cargo.turns import Size, turns
from solver.pile import Bearing, Placed

ANY_LOT = -1  # every bit

Load = tuple[Placed, ...]  # of one unit, in building order


class Space(NamedTuple):
    """What the goods on one unit may take: without its deck and its tare."""

    length: int
    width: int
    height: int
    weight: float
    min_support: float = 1.0

    @classmethod
    def of(cls, kind: LoadUnit) -> Space:
        return cls(kind.length, kind.width, kind.max_height - kind.deck_height, kind.max_weight - kind.tare)

    @property
    def area(self) -> int:
        return self.length * self.width

    def holds(self, size: Size) -> bool:
        return size[0] <= self.length and size[1] <= self.width and size[2] <= self.height

    def allows(self, height: int, weight: float) -> bool:
        return height <= self.height and weight <= self.weight + WEIGHT_TOLERANCE

    def takes(self, item: Item) -> bool:
        return item.weight <= self.weight + WEIGHT_TOLERANCE and any(map(self.holds, turns(item)))

    def pieces_within(self, weight: float, aboard: float, most: int) -> int:
        """Up to `most` of that weight, beside the weight `aboard`."""
        spare = self.weight + WEIGHT_TOLERANCE - aboard
        return most if weight * most <= spare else int(spare / weight)


class Article(NamedTuple):
    """One order line. It has no name, so that equal orders are built only once."""

    turns: tuple[Size, ...]  # the first is as it is ordered
    quantity: int
    bearing: Bearing
    highest_base: float
    lots: int  # a bit for each set of goods that it may travel with; all on a unit have one in common

    @classmethod
    def of(cls, item: Item, kind: LoadUnit, rules: Rules, lots: int) -> Article:
        highest = 0 if item.floor_only else math.inf
        if rules.lift_weight is not None and item.weight > rules.lift_weight:
            highest = min(highest, max(0, rules.lift_height - kind.deck_height))
        sizes = tuple((int(a), int(b), int(c)) for a, b, c in turns(item))
        return cls(sizes, int(item.quantity), Bearing.of(item), highest, lots)

    @property
    def weight(self) -> float:
        return self.bearing.weight

    @property
    def volume(self) -> int:
        return math.prod(self.turns[0])


def shares_taken(articles: Sequence[Article], counts: Sequence[int], space: Space) -> tuple[float, float]:
    """How many units these pieces fill, by their volume and by their weight."""
    volume = sum(article.volume * count for article, count in zip(articles, counts, strict=True))
    weight = sum(article.weight * count for article, count in zip(articles, counts, strict=True))
    return volume / (space.area * space.height), weight / (space.weight + WEIGHT_TOLERANCE)


def counts_in(articles: Sequence[Article], *loads: Sequence[Placed]) -> list[int]:
    counts = [0] * len(articles)
    for load in loads:
        for box in load:
            counts[box.article] += 1
    return counts


def unit_obstacle(item: Item, kind: LoadUnit) -> str:
    """Why not even one piece can go on such a unit, so that it goes loose. Empty if it can."""
    space = Space.of(kind)
    if not item.is_measured:
        return Reason.UNIT_NEEDS_SIZES(item=item.id, kind=kind.name)
    if not any(map(space.holds, turns(item))):
        limit = joined([Phrase.SIZE(metres=side / 1000) for side in space[:3]], " × ")
        return Reason.TOO_LARGE_FOR_UNIT(item=item.id, kind=kind.name, limit=limit)
    if not space.takes(item):
        limit = Phrase.WEIGHT(number=f"{space.weight:,g}", kilograms=space.weight)
        return Reason.TOO_HEAVY_FOR_UNIT(item=item.id, kind=kind.name, limit=limit)
    return ""
