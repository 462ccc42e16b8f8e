"""Distances and boundaries over a few kilometres, where the globe is as good as flat."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

KM_PER_DEGREE = 111.2

Point = tuple[float, float]  # longitude and latitude


def kilometres(a: Point, b: Point) -> float:
    east = ((a[0] - b[0] + 180) % 360 - 180) * math.cos(math.radians((a[1] + b[1]) / 2))
    return math.hypot(east, a[1] - b[1]) * KM_PER_DEGREE


def middle(points: Sequence[Point]) -> Point:
    """The one nearest to their mean, which itself may lie in a lake."""
    mean = sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)
    return min(points, key=lambda point: kilometres(point, mean))


def box_around(points: Sequence[Point], km: float) -> tuple[float, float, float, float]:
    """West, south, east and north."""
    xs, ys = zip(*points, strict=True)
    north = km / KM_PER_DEGREE
    east = north / max(0.1, math.cos(math.radians(ys[0])))
    return (
        max(-180, min(xs) - east),
        max(-90, min(ys) - north),
        min(180, max(xs) + east),
        min(90, max(ys) + north),
    )


def clusters(points: Sequence[Point], km: float) -> list[list[int]]:
    """The positions of points that hang together by steps of about `km`."""
    side, cells = km / KM_PER_DEGREE, dict[tuple[int, int], list[int]]()
    narrowing = math.cos(math.radians(points[0][1])) if points else 1.0
    for position, (x, y) in enumerate(points):
        cells.setdefault((int(x * narrowing // side), int(y // side)), []).append(position)
    found = []
    while cells:
        reached, members = [next(iter(cells))], list[int]()
        while reached:
            column, row = reached.pop()
            if own := cells.pop((column, row), None):
                members += own
                reached += [(column + dx, row + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
        found.append(members)
    return found


@dataclass(frozen=True, eq=False)
class Area:
    name: str
    level: int  # OpenStreetMap's admin_level; 8 is a municipality in most countries
    edges: NDArray[np.float32]  # x and y of each edge's two ends, in any order

    @cached_property
    def corners(self) -> tuple[Point, Point]:
        points = self.edges.reshape(-1, 2)
        return tuple(points.min(axis=0).tolist()), tuple(points.max(axis=0).tolist())

    def holds(self, point: Point) -> bool:
        """A ray from inside crosses the boundary an odd number of times."""
        (x, y), ((west, south), (east, north)) = point, self.corners
        if not (west <= x <= east and south <= y <= north):
            return False
        x1, y1, x2, y2 = self.edges[(self.edges[:, 1] > y) != (self.edges[:, 3] > y)].T
        return bool(np.count_nonzero(x1 + (y - y1) * (x2 - x1) / (y2 - y1) > x) % 2)

    def kilometres_to(self, point: Point) -> float:
        """To the nearest point of the boundary."""
        scale = np.array([math.cos(math.radians(point[1])), 1.0])
        start, step = (self.edges[:, :2] - point) * scale, (self.edges[:, 2:] - self.edges[:, :2]) * scale
        along = np.clip(-(start * step).sum(axis=1) / np.maximum((step * step).sum(axis=1), 1e-18), 0, 1)
        return float(np.hypot(*(start + along[:, None] * step).T).min()) * KM_PER_DEGREE
