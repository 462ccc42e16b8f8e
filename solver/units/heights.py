"""For which of a mixed fleet's trucks a group of goods is built."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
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
    trucks: Mapping[Space, int]  # how many set each limit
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
            Article.of(i, group.kind, problem.rules, own_lots)
            for i, own_lots in zip(goods, lots, strict=True)
        )
        able = able or {own: 1}
        yield Batch(goods, articles, able, *_fewest(articles, able))
        built = {item.id for item in goods}
        left = tuple(item for item in left if item.id not in built)


def _fewest(articles: Articles, spaces: Collection[Space]) -> tuple[Space, Sequence[Load]]:
    largest = [
        s for s in spaces if not any(other != s and other.allows(s.height, s.weight) for other in spaces)
    ]
    largest = sorted(largest, key=lambda space: fewest_possible(articles, space))[:_MOST_TRIES]
    best = min(largest, key=lambda space: len(divided(articles, space)))
    return best, divided(articles, best)


def for_more_trucks(batch: Batch) -> Batch:
    """Lower or lighter, if that takes no more units."""
    articles, loads = batch.articles, batch.loads

    def takers(height: int, weight: float) -> int:
        return sum(count for space, count in batch.trucks.items() if space.allows(height, weight))

    heaviest = max(sum(articles[box.article].weight for box in load) for load in loads)
    reached = takers(max(box.top for load in loads for box in load), heaviest)
    smaller = [space for space in batch.trucks if takers(space.height, space.weight) > reached]
    smaller = [space for space in smaller if fewest_possible(articles, space) <= len(loads)]
    smaller.sort(key=lambda space: -takers(space.height, space.weight))
    for space in smaller[:: math.ceil(len(smaller) / _MOST_TRIES) or 1]:
        if len(lower := divided(articles, space, len(loads))) <= len(loads):
            return batch._replace(space=space, loads=lower)
    return batch
