"""Distances and driving times between sites."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from solver.common.arrays import Floats, Ints
from solver.model import Matrix, Problem, Site

_EARTH_RADIUS_KM = 6371.0088
_NO_ROAD = 999_999  # kilometres or minutes; matrices often write a row of nines for "no road"
_ROWS_AT_ONCE = 16
_MANY_SITES = 1000

_Between = Callable[[Ints, Ints], tuple[Floats, Floats]]


def travel_tables(problem: Problem, sites: Sequence[Site]) -> tuple[Floats, Floats]:
    """Kilometres and minutes from each of `sites` to each."""
    numbers, between = np.arange(len(sites)), _measure(problem, sites)
    distances, minutes = np.empty((2, len(sites), len(sites)))

    def fill(first: int) -> None:
        rows = slice(first, first + _ROWS_AT_ONCE)
        distances[rows], minutes[rows] = between(numbers[rows, None], numbers[None, :])

    with ThreadPoolExecutor(2) as threads:
        list((threads.map if len(sites) > _MANY_SITES else map)(fill, range(0, len(sites), _ROWS_AT_ONCE)))
    return distances, minutes


def trip_legs(
    problem: Problem, depot: Site, customers: Sequence[Site], end: Site | None
) -> tuple[list[float], list[float]]:
    """Kilometres and minutes without traffic of each leg from the depot, through `customers`, to the end.

    With no end, the last leg is no way at all.
    """
    numbers = np.arange(len(customers) + 1)
    distances, minutes = _measure(problem, [depot, *customers, end or depot])(numbers, numbers + 1)
    if end is None:
        distances[-1] = minutes[-1] = 0
    return distances.tolist(), minutes.tolist()


def depot_minutes(problem: Problem, depot: Site) -> tuple[Floats, Floats]:
    """For each customer, the minutes from the depot, and those back to it."""
    away = np.arange(1, len(problem.customers) + 1)
    home, between = np.zeros_like(away), _measure(problem, [depot, *problem.customers])
    return between(home, away)[1], between(away, home)[1]


def _measure(problem: Problem, sites: Sequence[Site]) -> _Between:
    """A function from positions in `sites`, of starts and of ends, to kilometres and minutes."""
    travel = problem.travel
    if travel.matrix is not None:
        return partial(
            _look_up, travel.matrix, travel.speed, np.array([travel.matrix.index[site.id] for site in sites])
        )
    x, y = np.array([(site.x, site.y) for site in sites], dtype=np.float64).T
    axes = _on_the_globe(x, y) if problem.geographic else (x, y)

    def between(start: Ints, end: Ints) -> tuple[Floats, Floats]:
        line = np.sqrt(sum((axis[end] - axis[start]) ** 2 for axis in axes))
        if problem.geographic:  # from the chord through the globe to the arc over it
            line = 2 * _EARTH_RADIUS_KM * np.arcsin(np.minimum(line / 2, 1.0))
        return line * travel.detour, line * (travel.detour * 60 / travel.speed)

    return between


def _on_the_globe(longitudes: Floats, latitudes: Floats) -> tuple[Floats, ...]:
    east, north = np.radians(longitudes), np.radians(latitudes)
    return np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)


def _look_up(matrix: Matrix, speed: float, rows: Ints, start: Ints, end: Ints) -> tuple[Floats, Floats]:
    cells = rows[start], rows[end]
    distances = matrix.distances[cells]
    minutes = distances * (60 / speed) if matrix.minutes is None else matrix.minutes[cells]
    no_road, same_site = np.maximum(distances, minutes) >= _NO_ROAD, cells[0] == cells[1]
    distances, minutes = (
        np.where(same_site, 0.0, np.where(no_road, np.inf, t)) for t in (distances, minutes)
    )
    return distances, minutes
