"""For which of a mixed fleet's trucks a group of goods is built."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.model import Item, Problem
from solver.units.articles import Article, Load, Space
from solver.units.dividing import Articles, divided, fewest_possible
from solver.units.groups import Group, lots_of
from solver.units.trucks import own_space

_MOST_TRIES = 3  # of the highest limits, and again of the lower ones
_MANY_TRUCKS = 1000  # stands for "as many as needed"


class Batch(NamedTuple):
    """Goods that are built to one limit. Each box names its line by its position in `goods`."""

    goods: tuple[Item, ...]
    articles: Articles
    space: Space
    loads: Sequence[Load]


def batches_of(problem: Problem, group: Group, spaces: Mapping[str, Space]) -> Iterator[Batch]:
    """Usually one. Goods that no truck takes on their unit are built to the unit's own limits."""
    trucks: dict[Space, int] = {}
    own, whole = own_space(problem, group.kind), sum(item.weight * item.quantity for item in group.goods)
    for name, space in spaces.items():
        if whole <= space.weight:  # so that trucks which differ only in a payload that is ample count as one
            space = space._replace(weight=own.weight)
        trucks[space] = trucks.get(space, 0) + (problem.vehicles_by_name[name].count or _MANY_TRUCKS)
    left = group.goods
    while left:
        taken = {space: tuple(filter(space.takes, left)) for space in trucks}
        goods = max(taken.values(), key=len, default=())
        able = {space: count for space, count in trucks.items() if goods and taken[space] == goods}
        goods = goods or left
        lots = lots_of(group.customer, goods)
        articles = tuple(
            Article.of(i, group.kind, problem.rules, lot) for i, lot in zip(goods, lots, strict=True)
        )
        yield Batch(goods, articles, *_fewest_and_lowest(articles, able or {own: 1}))
        built = {item.id for item in goods}
        left = tuple(item for item in left if item.id not in built)


def _fewest_and_lowest(articles: Articles, trucks: Mapping[Space, int]) -> tuple[Space, Sequence[Load]]:
    """The fewest units that any truck allows, and of so many those that most trucks take."""

    def takers(height: int, weight: float) -> int:
        return sum(count for space, count in trucks.items() if space.allows(height, weight))

    highest = [
        s for s in trucks if not any(other != s and other.allows(s.height, s.weight) for other in trucks)
    ]
    highest = sorted(highest, key=lambda space: fewest_possible(articles, space))[:_MOST_TRIES]
    best = min(highest, key=lambda space: len(divided(articles, space)))
    loads = divided(articles, best)
    reached = takers(*_needs_of(articles, loads))
    lower = [
        s
        for s in trucks
        if takers(s.height, s.weight) > reached and fewest_possible(articles, s) <= len(loads)
    ]
    lower.sort(key=lambda space: -takers(space.height, space.weight))
    for space in lower[:: math.ceil(len(lower) / _MOST_TRIES) or 1]:
        if len(divided(articles, space)) <= len(loads):
            return space, divided(articles, space)
    return best, loads


def _needs_of(articles: Articles, loads: Sequence[Load]) -> tuple[int, float]:
    """The height of the highest load, and the weight of the heaviest."""
    height = max(box.top for load in loads for box in load)
    return height, max(sum(articles[box.article].weight for box in load) for load in loads)
