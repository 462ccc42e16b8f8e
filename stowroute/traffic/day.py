"""One day's traffic, out of the whole week's."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solver import Matrix, Period, Problem, Site, Vehicle
from solver.for_app import WEEKDAYS
from stowroute.traffic.areas import Traffic

DAY = 24 * 60.0
_MORNING = 8 * 60.0
_LONGEST_SHIFT, _LONGEST_WAY_HOME = 14 * 60.0, 5 * 60.0  # of a truck whose day nothing ends
_MOST_DAYS = 7
_Site = TypeVar("_Site", bound=Site)


def weekday_of(date: str) -> str | None:
    try:
        return WEEKDAYS[dt.date.fromisoformat(date).weekday()]
    except ValueError:
        return None


def differs_by_weekday(periods: Sequence[Period]) -> bool:
    return len({frozenset(periods_on(periods, weekday)) for weekday in WEEKDAYS}) > 1


def periods_on(periods: Sequence[Period], weekday: str, until: float = DAY) -> tuple[Period, ...]:
    """Those that begin before `until`, also of the days before and after. None overlaps another of its area.

    Where they did, the one that names fewer weekdays holds, and of equals the later in the list.
    """
    today, by_area = WEEKDAYS.index(weekday), defaultdict(list)
    for days in (0, -2, -1, *range(1, min(math.ceil(until / DAY), _MOST_DAYS))):
        for position, period in enumerate(periods):
            start, end = max(0.0, period.start + days * DAY), period.end + days * DAY
            is_due = WEEKDAYS[(today + days) % 7] in (period.weekdays or WEEKDAYS)
            if is_due and start < min(end, until):
                rank = -len(period.weekdays or WEEKDAYS), position, days
                by_area[period.area].append((rank, replace(period, start=start, end=end, weekdays=())))
    kept: list[Period] = []
    for ranked in by_area.values():
        for rank, period in ranked:
            pieces = [period]
            for other in (other for above, other in ranked if above > rank):
                pieces = [rest for piece in pieces for rest in _without(piece, other)]
            kept += (piece for piece in pieces if piece.start < until)
    return tuple(kept)


def _without(period: Period, other: Period) -> Iterator[Period]:
    if other.end <= period.start or period.end <= other.start:
        yield period
        return
    if period.start < other.start:
        yield replace(period, end=other.start)
    if other.end < period.end:
        yield replace(period, start=other.end)


def with_traffic(problem: Problem, traffic: Traffic, weekday: str | None = None) -> Problem:
    """With its day's periods in place of any others, and each site and leg in its area.

    `weekday` stands in for that of the problem's date. Without either, weekdays raise a `ValueError`.
    """
    periods, weekday = traffic.periods, weekday or weekday_of(problem.date)
    if weekday is None and differs_by_weekday(periods):
        raise ValueError("The traffic differs by weekday, so the orders need a date.")
    weekday = weekday or WEEKDAYS[0]
    slow_until = max((min(each.end, DAY) for each in periods_on(periods, weekday)), default=0.0)
    until = max([DAY, *_latest_returns(problem, slow_until)])

    def placed(site: _Site) -> _Site:
        area = traffic.area_of(site.x, site.y, problem.geographic, site.area)
        return site if area == site.area else replace(site, area=area)

    customers, depots = tuple(map(placed, problem.customers)), tuple(map(placed, problem.depots))
    fleet = tuple(
        replace(truck, ends_at=placed(truck.ends_at)) if isinstance(truck.ends_at, Site) else truck
        for truck in problem.fleet
    )
    matrix = problem.travel.matrix and _respelled(problem.travel.matrix, traffic)
    problem = replace(
        problem,
        depot=depots[0],
        other_depots=depots[1:],
        customers=customers,
        fleet=fleet,
        travel=replace(problem.travel, matrix=matrix, traffic=periods_on(periods, weekday, until)),
    )
    typical = traffic.typical_in_words(areas_in(problem)) if problem.travel.traffic else ""
    return replace(problem, provenance=replace(problem.provenance, typical_traffic=typical))


def areas_in(problem: Problem) -> set[str]:
    """Those of its sites and of its legs."""
    matrix = problem.travel.matrix
    of_legs = [] if matrix is None or matrix.areas is None else np.unique(matrix.areas).tolist()
    return {*(site.area for site in (*problem.sites, *problem.ends)), *of_legs} - {""}


def periods_met(problem: Problem) -> list[Period]:
    """Without those that are over before any truck may leave."""
    first = min(truck.shift_start for truck in problem.fleet)
    return [period for period in problem.travel.traffic if period.end > first]


def closing_time(problem: Problem, truck: Vehicle) -> float:
    """Of its shift, or of the hours of the place where that ends."""
    end = problem.end_of(truck)
    return min(truck.shift_end, end.window_end if end else math.inf)


def _latest_returns(problem: Problem, slow_until: float) -> Iterator[float]:
    """Of each truck. Where nothing ends its day: a long shift from the last moment that it might wait for."""
    windows = [window for customer in problem.customers for window in customer.windows]
    last_opening = max([_MORNING, *(opens for opens, _ in windows)])
    last_stop = max((closes for _, closes in windows if closes < math.inf), default=0.0)
    for truck in (truck for truck in problem.fleet if truck.count_today != 0):
        if (end := closing_time(problem, truck)) == math.inf:
            waits = slow_until if truck.cost_per_hour else 0.0
            leaves = max(last_opening, truck.shift_start, problem.depot_of(truck).window_start, waits)
            shift = truck.max_hours * 60 if truck.max_hours < math.inf else _LONGEST_SHIFT
            end = max(leaves + shift, last_stop + _LONGEST_WAY_HOME)
        yield end


def _respelled(matrix: Matrix, traffic: Traffic) -> Matrix:
    if matrix.areas is None:
        return matrix
    names, positions = np.unique(matrix.areas, return_inverse=True)
    spelled = np.array([area.name if (area := traffic.area(name)) else name for name in names.tolist()])
    return replace(matrix, areas=spelled[positions].reshape(matrix.areas.shape))
