"""A table of distances and driving times, fetched in parts. After a failure it goes on where it stopped."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stowroute.places.geometry import Point
from stowroute.roads.client import Client
from stowroute.roads.osrm_requests import RefusedError, ask

CHUNK = 100  # the side of the largest table that a server gives by default
OFF_THE_MAP_KM = 5.0  # OSRM moves any point to its nearest road, however far that is

Floats = NDArray[np.float64]


class RoadTable:
    def __init__(self, points: Sequence[Point]) -> None:
        self._points, count = points, len(points)
        self.distances, self.minutes = np.full((2, count, count), np.inf)
        self.off_road = np.zeros(count)  # kilometres; infinite where the server finds no road at all
        self._known = np.zeros((count, count), np.bool_)
        self._chunk = min(CHUNK, count)

    def fetch(self, client: Client, report: Callable[[str], object]) -> None:
        while not self._known.all():
            try:
                self._fetch_parts(client, report)
            except RefusedError as refusal:
                if refusal.code != "TooBig" or self._chunk <= 3:
                    raise
                self._chunk //= 2
        cut_off(self.off_road, self.distances, self.minutes)

    def _fetch_parts(self, client: Client, report: Callable[[str], object]) -> None:
        parts = [slice(start, start + self._chunk) for start in range(0, len(self._points), self._chunk)]
        for number, (rows, columns) in enumerate(product(parts, parts), 1):
            while not self._known[rows, columns].all():
                report(f"Asking for road distances, part {number} of {len(parts) ** 2}")
                self._known[rows, columns] = self._fetch_part(client, rows, columns)

    def _fetch_part(self, client: Client, rows: slice, columns: slice) -> bool:
        """False if a point had to be left out first."""
        starts, ends = (
            [n for n in range(len(self._points))[part] if self.off_road[n] < np.inf]
            for part in (rows, columns)
        )
        if not starts or not ends:
            return True
        try:
            answer = self._ask(client, starts, ends)
        except RefusedError as refusal:
            if refusal.code == "NoSegment" and (lost := self._roadless(client, starts + ends, refusal)):
                self.off_road[lost] = np.inf
                return False
            if refusal.code == "NoTable":
                return True
            raise
        self.distances[np.ix_(starts, ends)] = as_table(answer["distances"], len(starts), len(ends)) / 1000
        self.minutes[np.ix_(starts, ends)] = as_table(answer["durations"], len(starts), len(ends)) / 60
        self.off_road[starts] = [float(waypoint.get("distance", 0)) / 1000 for waypoint in answer["sources"]]
        return True

    def _ask(self, client: Client, starts: list[int], ends: list[int]) -> Any:
        sources = ";".join(map(str, range(len(starts))))
        destinations = ";".join(map(str, range(len(starts), len(starts) + len(ends))))
        options = f"sources={sources}&destinations={destinations}&annotations=distance,duration"
        return ask(client, "table", [self._points[n] for n in starts + ends], options)

    def _roadless(self, client: Client, asked: list[int], refusal: RefusedError) -> list[int]:
        """The point that the server names; if it names none, each is tried alone."""
        if named := re.search(r"coordinate (\d+)", refusal.detail):
            return [asked[int(named[1])]]
        lost = []
        for point in dict.fromkeys(asked):
            try:
                self._ask(client, [point], [point])
            except RefusedError:
                lost.append(point)
        return lost


def cut_off(off_road: Floats, *tables: Floats) -> None:
    """No road leads to a point that is off the map."""
    lost = off_road > OFF_THE_MAP_KM
    for table in tables:
        table[lost, :] = table[:, lost] = np.inf
        np.fill_diagonal(table, 0.0)


def as_table(rows: Any, height: int, width: int) -> Floats:
    """`null` means no route. Between points on one road OSRM can give slightly less than zero."""
    block = np.array(rows, dtype=np.float64).reshape(height, width)
    return np.where(np.isnan(block), np.inf, np.maximum(block, 0.0))
