"""Distances and driving times between sites."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.model import Problem, Site

_EARTH_RADIUS_KM = 6371.0088

Floats = NDArray[np.float64]


def travel_tables(problem: Problem, sites: Sequence[Site]) -> tuple[Floats, Floats]:
    """Kilometres and minutes from each of `sites` to each."""
    numbers = np.arange(len(sites))
    return _between(problem, sites, numbers[:, None], numbers[None, :])


def trip_legs(problem: Problem, customers: Sequence[Site]) -> tuple[list[float], list[float]]:
    """Kilometres and minutes of each leg from the depot, through `customers`, and back."""
    sites = [problem.depot, *customers]
    numbers = np.arange(len(sites))
    distances, minutes = _between(problem, sites, numbers, np.roll(numbers, -1))
    return distances.tolist(), minutes.tolist()


def depot_minutes(problem: Problem) -> list[tuple[float, float]]:
    """For each customer, the minutes from the depot and back to it."""
    sites = [problem.depot, *problem.customers]
    away = np.arange(1, len(sites))
    home = np.zeros_like(away)
    (_, out), (_, back) = _between(problem, sites, home, away), _between(problem, sites, away, home)
    return list(zip(out.tolist(), back.tolist(), strict=True))


def _between(
    problem: Problem, sites: Sequence[Site], start: NDArray[np.int64], end: NDArray[np.int64]
) -> tuple[Floats, Floats]:
    travel = problem.travel
    if (matrix := travel.matrix) is not None:
        row = np.array([matrix.index[site.id] for site in sites])
        same_site = row[start] == row[end]
        distances = np.where(same_site, 0.0, matrix.distances[row[start], row[end]])
        if matrix.minutes is not None:
            minutes = np.where(same_site, 0.0, matrix.minutes[row[start], row[end]])
            no_road = np.isinf(distances) | np.isinf(minutes)
            return np.where(no_road, np.inf, distances), np.where(no_road, np.inf, minutes)
    else:
        x, y = np.array([(site.x, site.y) for site in sites], dtype=np.float64).T
        line = _great_circle if problem.geographic else _straight_line
        distances = line(x[start], y[start], x[end], y[end])
        distances *= travel.detour
    return distances, distances * (60 / travel.speed)


def _straight_line(x1: Floats, y1: Floats, x2: Floats, y2: Floats) -> Floats:
    return np.hypot(x2 - x1, y2 - y1)


def _great_circle(lon1: Floats, lat1: Floats, lon2: Floats, lat2: Floats) -> Floats:
    lon1, lat1, lon2, lat2 = map(np.radians, (lon1, lat1, lon2, lat2))
    haversine = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    distances: Floats = 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))
    return distances
