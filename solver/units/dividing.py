"""Dividing goods that may share a unit among as few units as will do."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

from solver.units.articles import Article, Load, Space, counts_in, shares_taken
from solver.units.layering import MIXED_STYLES, NEAT, STYLES, Style, build_unit

_REMAINDER = 0.25  # a last unit with less of what the one before it holds is nearly empty
_FEW_EACH = 4  # cases of an article
_SPLITS = (0.55, 0.65, 0.8)  # of the two units' heights together, for the first of them

Articles = tuple[Article, ...]


def fewest_possible(articles: Articles, space: Space, counts: Sequence[int] = ()) -> int:
    """By volume, weight and lots, and by the area of what must be at the bottom or at the top."""
    counts = counts or [article.quantity for article in articles]
    lines = [
        (a, n * min(size[0] * size[1] for size in a.turns))
        for a, n in zip(articles, counts, strict=True)
        if n
    ]
    lowest = sum(area for article, area in lines if not article.highest_base)
    highest = sum(area for article, area in lines if not article.bearing.layers)
    shares = (
        *shares_taken(articles, counts, space),
        lowest / space.area,
        highest * space.min_support / space.area,
    )
    lots = {article.lots for article, _ in lines if article.lots > 0 and article.lots.bit_count() == 1}
    return max(1, math.ceil(max(shares) - 1e-9), len(lots))


@lru_cache(maxsize=4096)
def divided(articles: Articles, space: Space, enough: int = 0) -> tuple[Load, ...]:
    """The neatest way stands, unless it takes more than `enough` units and another saves one."""
    counts = [article.quantity for article in articles]
    loads = _in_turn(articles, counts, space, [NEAT])
    if len(loads) > max(enough, fewest_possible(articles, space)):
        styles = MIXED_STYLES if sum(counts) < _FEW_EACH * len(articles) else STYLES
        loads = _in_turn(articles, counts, space, styles, enough or len(loads) - 1) or loads
    return tuple(loads)


def _in_turn(
    articles: Articles, left: list[int], space: Space, styles: Sequence[Style], most: float = math.inf
) -> list[Load]:
    """Each unit in the style that takes most of what is scarce, and then has its weight lowest.

    Empty if `most` units do not take all.
    """
    loads: list[Load] = []
    while any(left):
        needs = shares_taken(articles, left, space)
        if len(loads) + max(needs) > most + 1e-9:
            return []
        tried = []
        for style in styles:
            load = build_unit(articles, left, space, style)
            counts = counts_in(articles, load)
            shares = shares_taken(articles, counts, space)
            value = sum(share * need**2 for share, need in zip(shares, needs, strict=True))
            moment = sum(articles[box.article].weight * (box.z + box.top) for box in load)
            tried.append(((-value, not style.is_neat, moment), load, counts))
            if counts == left and style.is_neat:
                break
        _, load, counts = min(tried, key=lambda each: each[0])
        repeats = min(rest // count for rest, count in zip(left, counts, strict=True) if count)
        repeats = max(1, repeats - 1)  # the last may share better with the other goods
        loads += [load] * repeats
        left = [rest - repeats * count for rest, count in zip(left, counts, strict=True)]
    return loads if len(loads) <= most else []


@lru_cache(maxsize=4096)
def evened(articles: Articles, counts: tuple[int, ...], space: Space, heights: int) -> tuple[Load, ...]:
    """The goods of two units, which are that high together, on two more equal ones; or nothing."""
    tallest = max(
        min(size[2] for size in a.turns if space.holds(size))
        for a, n in zip(articles, counts, strict=True)
        if n
    )
    for share in _SPLITS:
        lower = space._replace(height=min(space.height, max(tallest, int(share * heights))))
        first = build_unit(articles, counts, lower, NEAT)
        left = [count - taken for count, taken in zip(counts, counts_in(articles, first), strict=True)]
        if not any(left):
            return (first,)
        if second := _in_turn(articles, left, space, [NEAT], 1):
            return first, *second
    return ()


def without_remainder(articles: Articles, loads: Sequence[Load], space: Space) -> Sequence[Load]:
    """A nearly empty last unit shares the goods of the one before it, if two units still take them."""
    if len(loads) < 2 or _balance(articles, loads[-2:], space) >= _REMAINDER:
        return loads
    heights = sum(max(box.top for box in load) for load in loads[-2:])
    pair = evened(articles, tuple(counts_in(articles, *loads[-2:])), space, heights)
    is_better = pair and _balance(articles, pair, space) > _balance(articles, loads[-2:], space)
    return [*loads[:-2], *pair] if is_better else loads


def _balance(articles: Articles, loads: Sequence[Load], space: Space) -> float:
    fills = [max(shares_taken(articles, counts_in(articles, load), space)) for load in loads]
    return min(fills) / max(fills)
