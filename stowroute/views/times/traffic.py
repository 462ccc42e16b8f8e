"""A day's traffic as stretches of the clock: those to shade on a timeline, and all of them in words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver import Site, Travel
from stowroute.common.units import Units, counted, with_and
from stowroute.views import style

_WORKING_DAY = 480  # minutes. A factor that holds for less is a rush, even if a short plan lies within it
_MOST_STRETCHES, _MOST_AREAS = 6, 4


class Stretch(NamedTuple):
    start: float
    end: float
    factor: float
    areas: tuple[str, ...] = ()  # those whose own periods give the factor


def stretches(travel: Travel, first: float, last: float, areas: Sequence[str] = ("",)) -> list[Stretch]:
    """From `first` to `last` without a gap, with the mean factor of these areas."""
    periods = [period for period in travel.traffic if period.area in ("", *areas)]
    edges = {edge for period in periods for edge in (period.start, period.end) if first < edge < last}
    found: list[Stretch] = []
    for start, end in pairwise([first, *sorted(edges), last]):
        factor = sum(travel.factor_at(start, area) for area in areas) / len(areas)
        own = tuple(sorted({p.area for p in periods if p.area and p.start <= start < p.end}))
        if found and (found[-1].factor, found[-1].areas) == (factor, own):
            start = found.pop().start
        found.append(Stretch(start, end, factor, own))
    return found


def all_day_factor(travel: Travel, first: float, last: float) -> float:
    """The least factor of these hours, if traffic is never off in them. Shading it would tell nothing."""
    start = max(0.0, min(first, (first + last - _WORKING_DAY) / 2))
    factors = [each.factor for each in stretches(travel, start, max(last, start + _WORKING_DAY))]
    return 1.0 if 1 in factors else min(factors)


def on_leg(travel: Travel, ends: Sequence[Site], first: float, last: float) -> list[Stretch]:
    """Where the leg's areas make this driving slower or quicker than it is everywhere else."""
    areas = travel.areas_of(*ends)
    return [
        own
        for general in (stretches(travel, first, last) if any(areas) else ())
        for own in stretches(travel, general.start, general.end, areas)
        if own.factor != general.factor
    ]


def factor_in_words(factors: Iterable[float]) -> str:
    """As in "1.6 times as long" or "1.2 to 2.4 times as long"."""
    least, *others = sorted({round(factor, 2) for factor in factors})
    return f"{least:g}{f' to {others[-1]:g}' if others else ''} times as long"


def periods_in_words(travel: Travel, units: Units) -> str:
    """Plain text with users' names. Empty if no period changes any time."""
    everywhere = [each for each in stretches(travel, 0, math.inf) if each.factor != 1]
    said = [f"Driving takes {_in_words(everywhere, units)}."] if everywhere else []
    areas = list(dict.fromkeys(period.area for period in travel.traffic if period.area))
    for area in areas[:_MOST_AREAS]:
        own = [each for each in stretches(travel, 0, math.inf, [area]) if each.areas]
        subject = "it" if said else "driving"
        said.append(f"In {style.shortened(area, 40)}, {subject} takes {_in_words(own, units)}.")
    if others := areas[_MOST_AREAS:]:
        factors = factor_in_words(period.factor for period in travel.traffic if period.area in others)
        said.append(f"In {counted(len(others), 'more area')}, it takes {factors}.")
    return " ".join(said)


def _in_words(found: Sequence[Stretch], units: Units) -> str:
    if len(found) <= _MOST_STRETCHES:
        return with_and(list(_each_in_words(found, units)))
    worst = max(found, key=lambda each: each.factor)
    hours = _hours(found[0].start, found[-1].end, units)
    factors = factor_in_words(each.factor for each in found)
    return f"{factors} {hours}, and longest {_hours(worst.start, worst.end, units)}"


def _each_in_words(found: Sequence[Stretch], units: Units) -> Iterator[str]:
    return (f"{factor_in_words([each.factor])} {_hours(each.start, each.end, units)}" for each in found)


def _hours(start: float, end: float, units: Units) -> str:
    if not start and (end == math.inf or (end >= 24 * 60 and not units.unitless)):
        return "all day"
    return f"from {units.clock(start)}" + (f" to {units.clock(end)}" if end < math.inf else "")
