"""How long a leg takes, in the model of Ichoua, Gendreau and Potvin (2003).

The day is divided into periods. In each, a minute of free road takes a fixed number of minutes, the leg's
factor. The factor changes in mid-leg, so leaving later never arrives sooner.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

from solver.compiled.portable import portable
from solver.evaluation.time_windows import HORIZON
from solver.model import Period, Travel

Areas = tuple[int, int]  # of a leg, as rows of the factors; it has their mean
EVERYWHERE = 0  # the row of all areas that have no period of their own


class Traffic(Protocol):
    """Arrays in the search, and lists elsewhere."""

    @property
    def has_traffic(self) -> bool: ...
    @property
    def period_edges(self) -> Any: ...  # from minus infinity to infinity
    @property
    def factors(self) -> Any: ...  # by area and period
    @property
    def factor_ranges(self) -> Any: ...  # by area, the least and the most


@dataclass(frozen=True, eq=False)
class TrafficTable:
    has_traffic: bool
    period_edges: Sequence[float]
    factors: Sequence[Sequence[float]]
    factor_ranges: Sequence[tuple[float, float]]
    rows: dict[str, int]

    def row_of(self, area: str) -> int:
        return self.rows.get(area, EVERYWHERE)


@lru_cache(maxsize=64)
def traffic_table(periods: tuple[Period, ...]) -> TrafficTable:
    areas, travel = list(dict.fromkeys(["", *(period.area for period in periods)])), Travel(traffic=periods)
    starts = sorted({0.0, *(float(time) for p in periods for time in (p.start, p.end) if time < HORIZON)})
    columns: dict[float, list[float]] = {}
    for start in starts:
        column = [float(travel.factor_at(start, area)) for area in areas]
        if column != next(reversed(columns.values()), None):
            columns[start] = column
    factors = list(zip(*columns.values(), strict=True))
    return TrafficTable(
        has_traffic=any(factor != 1 for row in factors for factor in row),
        period_edges=[-math.inf, *list(columns)[1:], math.inf],
        factors=factors,
        factor_ranges=[(min(row), max(row)) for row in factors],
        rows={area: row for row, area in enumerate(areas)},
    )


@portable
def period_at(traffic: Traffic, clock: float) -> int:
    period = 0
    while period + 2 < len(traffic.period_edges) and traffic.period_edges[period + 1] <= clock:
        period += 1
    return period


@portable
def factor_in(traffic: Traffic, areas: Areas, period: int) -> float:
    factor: float = 0.5 * (traffic.factors[areas[0]][period] + traffic.factors[areas[1]][period])
    return factor


@portable
def factor_range(traffic: Traffic, areas: Areas) -> tuple[float, float]:
    """A leg's factor is never below the first, nor above the second."""
    one, other = traffic.factor_ranges[areas[0]], traffic.factor_ranges[areas[1]]
    return 0.5 * (one[0] + other[0]), 0.5 * (one[1] + other[1])


@portable
def steady_stretch(traffic: Traffic, areas: Areas, clock: float) -> tuple[float, float]:
    """The leg's factor at that time, and until when it holds."""
    period = period_at(traffic, clock)
    factor = factor_in(traffic, areas, period)
    while period + 2 < len(traffic.period_edges) and factor_in(traffic, areas, period + 1) == factor:
        period += 1
    return factor, traffic.period_edges[period + 1]


@portable
def arrival_after(traffic: Traffic, areas: Areas, clock: float, free_minutes: float) -> float:
    edges, period = traffic.period_edges, period_at(traffic, clock)
    factor = factor_in(traffic, areas, period)
    while period + 2 < len(edges) and clock + free_minutes * factor > edges[period + 1]:
        period += 1
        free_minutes -= (edges[period] - clock) / factor
        clock, factor = edges[period], factor_in(traffic, areas, period)
    return clock + free_minutes * factor


@portable
def departure_before(traffic: Traffic, areas: Areas, clock: float, free_minutes: float) -> float:
    """The latest that arrives by then."""
    edges, period = traffic.period_edges, period_at(traffic, clock)
    factor = factor_in(traffic, areas, period)
    while period and clock - free_minutes * factor < edges[period]:
        free_minutes -= (clock - edges[period]) / factor
        clock, period = edges[period], period - 1
        factor = factor_in(traffic, areas, period)
    return clock - free_minutes * factor


def free_minutes_between(traffic: Traffic, areas: Areas, start: float, end: float) -> float:
    """How much of a leg is covered in that time."""
    covered = 0.0
    while start < end:
        factor, until = steady_stretch(traffic, areas, start)
        covered, start = covered + (min(until, end) - start) / factor, until
    return covered
