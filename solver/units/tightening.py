"""Saving units that layers alone do not save, within an amount of work for the whole day.

The goods of a group's emptiest units are put on one unit fewer by the beam search. Each unit is improved by
taking off its upper part and building that again, with more haste for the goods that were left over.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.units import surface
from solver.units.articles import Load, Space, counts_in, shares_taken
from solver.units.beam import Beam
from solver.units.dividing import Articles, fewest_possible
from solver.units.heights import Batch

# Work is counted in the beam's moves.
_WORK_PER_CASE = 4
_SMALL_DAY_WORK, _LAYERS_PER_CASE = 32_000, 7  # a small day has time to spare, less what its layers took
_ROUNDS = (3, 0), (8, 1_200), (12, _SMALL_DAY_WORK)  # the beam's width, and the most work for one group
_WORK_PER_CHOICE = 40  # for each case and article: a small group is soon exhausted
_MOST_UNITS, _MOST_CASES = 4, 150  # that are built again together
_EASY_FILL, _MOST_FILL = 0.68, 0.85
_PATIENCE = 10  # it gives up once the share left over, times the root of the work, is above this
_URGENCY, _FADING, _NOISE = 0.3, 0.9, 0.25
_SETBACK = 0.01  # of the volume: a pile that much worse is still built upon
_LEAD = 1.04  # of an equal share, for a unit that is not the last


class _Outcome(NamedTuple):
    loads: tuple[Load, ...]
    left: float  # the share of the volume that is on none of them
    work: int


def tightened(batches: Sequence[Batch]) -> list[Batch]:
    """The most promising groups get the work first."""
    batches, cases = list(batches), sum(len(load) for batch in batches for load in batch.loads)
    work = max(_WORK_PER_CASE * cases, _SMALL_DAY_WORK - _LAYERS_PER_CASE * cases)
    waiting = {n: pool[0] for n, batch in enumerate(batches) if (pool := _pool(batch))}
    for width, most in _ROUNDS:
        for n in sorted(waiting, key=waiting.__getitem__):
            del waiting[n]
            while work > 0 and (pool := _pool(batch := batches[n])):
                taken = [batch.loads[position] for position in pool[1]]
                counts = tuple(counts_in(batch.articles, *taken))
                outcome = _rebuilt(
                    batch.articles, counts, batch.space, len(taken) - 1, width, min(most, work)
                )
                work -= outcome.work
                if outcome.left:
                    waiting[n] = outcome.left + pool[0]
                    break
                others = [load for position, load in enumerate(batch.loads) if position not in pool[1]]
                batches[n] = batch._replace(loads=(*others, *outcome.loads))
    return batches


def _pool(batch: Batch) -> tuple[float, list[int]] | None:
    """The emptiest units whose goods might go on one fewer, and first how full those would then be."""
    articles, loads, space = batch.articles, batch.loads, batch.space
    if len(articles) == 1 or len(loads) <= fewest_possible(articles, space):
        return None
    shares = [shares_taken(articles, counts_in(articles, load), space) for load in loads]
    emptiest, best = sorted(range(len(loads)), key=lambda n: max(shares[n])), None
    for count in range(2, min(len(loads), _MOST_UNITS) + 1):
        pool = emptiest[:count]
        fill, counts = (
            sum(shares[n][0] for n in pool) / (count - 1),
            counts_in(articles, *(loads[n] for n in pool)),
        )
        if sum(len(loads[n]) for n in pool) > _MOST_CASES or (best and best[0] <= _EASY_FILL):
            break
        if fill <= _MOST_FILL and fewest_possible(articles, space, counts) < count:
            best = fill, pool
    return best


@lru_cache(maxsize=4096)
def _rebuilt(
    articles: Articles, counts: tuple[int, ...], space: Space, units: int, width: int, most: int
) -> _Outcome:
    left, loads, work = list(counts), [], 0
    most = min(most, _WORK_PER_CHOICE * sum(counts) * sum(map(bool, counts)))
    for to_come in range(units, 0, -1):
        if any(left):
            beam = Beam(articles, left, space)
            loads.append(_fullest(beam, to_come, width, (most - work) / to_come))
            left = [n - taken for n, taken in zip(left, counts_in(articles, loads[-1]), strict=True)]
            work += beam.work
    share = shares_taken(articles, left, space)[0] / shares_taken(articles, counts, space)[0]
    return _Outcome(tuple(loads), share, work)


def _fullest(beam: Beam, units: int, width: int, most_work: float) -> Load:
    """The first of that many units. It is full enough once it has more than its share."""
    articles, draw = beam.articles, np.random.default_rng(width)
    whole = sum(article.volume * count for article, count in zip(articles, beam.counts, strict=True))
    goal, state, urgency = min(whole, _LEAD * whole / units), beam.start(), np.zeros(len(articles))
    best: tuple[int, Load] = 0, ()
    reached = 0  # by `state`, without its towers
    while True:
        start, kept = state, len(state.pile.boxes) * draw.uniform(-0.1, 0.85)
        while start.parent and len(start.pile.boxes) > kept:
            start = start.parent
        found = beam.fill(
            start, width, urgency + (_NOISE if best[0] else 0) * draw.normal(size=len(articles))
        )
        load = surface.finished(found.pile, beam.space)
        volume = sum(articles[box.article].volume for box in load)
        urgency = _FADING * urgency + _URGENCY * np.less(counts_in(articles, load), beam.counts)
        if volume >= reached - _SETBACK * goal:
            state, reached = found, volume
        if volume > best[0]:
            best = volume, load
        lacking = 1 - best[0] / goal
        if lacking <= 0 or beam.work >= most_work or lacking * math.sqrt(beam.work) > _PATIENCE:
            return best[1]
