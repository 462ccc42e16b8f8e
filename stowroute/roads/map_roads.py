"""Distances, driving times and lines from a prepared map, through OSRM in this process."""

from __future__ import annotations

import atexit
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from solver import Matrix, Site
from stowroute.common.errors import InputError
from stowroute.places.geometry import Point
from stowroute.places.sources import Source, find_all
from stowroute.roads.map_graph import graph_of, has_limits
from stowroute.roads.osrm_table import Floats, as_table, cut_off

_CELLS_AT_ONCE = 500_000


def map_among(keys: Iterable[str]) -> Source | None:
    return next((source for source in find_all(keys) if source.has_roads), None)


class MapRoads:
    """For one of the `truck_sizes`."""

    def __init__(self, source: Source, size: int, report: Callable[[str], object] = lambda _: None) -> None:
        self._graph = graph_of(source, lambda share, doing: report(f"{doing}: {share:.0%}"))
        size = size if has_limits(source.folder) else 0
        self._closed, self._report = tuple(f"from{number + 1}" for number in range(1, size + 1)), report

    def matrix(self, sites: Sequence[Site]) -> tuple[Matrix, list[float]]:
        """The matrix, and each site's kilometres from the nearest road."""
        self._report("Working out the distances by road")
        distances, minutes, off_road = _table(self._graph, self._closed, tuple((s.x, s.y) for s in sites))
        return Matrix(
            ids=tuple(site.id for site in sites), distances=distances, minutes=minutes
        ), off_road.tolist()

    def line(self, points: Sequence[Point]) -> tuple[Point, ...]:
        """Empty if there is no road."""
        import osrm

        asked = osrm.RouteParameters(
            coordinates=list(points),
            geometries="geojson",
            overview="full",
            continue_straight=False,
            exclude=list(self._closed),
        )
        try:
            route = _engine(self._graph).Route(asked)["routes"][0]
        except RuntimeError:
            return ()
        return tuple((round(point[0], 5), round(point[1], 5)) for point in route["geometry"]["coordinates"])


@lru_cache(maxsize=1)
def _engine(graph: Path) -> Any:
    import osrm

    try:
        return osrm.OSRM(storage_config=str(graph), algorithm="MLD", use_shared_memory=False, use_mmap=True)
    except RuntimeError as error:
        raise InputError(
            f"The prepared roads are damaged. Delete the folder {graph.parent}; it is made again."
        ) from error


atexit.register(_engine.cache_clear)  # or the bindings report it as a leak when the command ends


@lru_cache(maxsize=1)  # the app reads the files again after every edit, and most edits move no stop
def _table(graph: Path, closed: tuple[str, ...], points: tuple[Point, ...]) -> tuple[Floats, Floats, Floats]:
    import osrm

    count = len(points)
    distances, minutes = np.full((2, count, count), np.inf)
    off_road, step = np.full(count, np.inf), max(1, _CELLS_AT_ONCE // count)
    for start in range(0, count, step):
        rows = list(range(count))[start : start + step]
        asked = osrm.TableParameters(
            coordinates=list(points), sources=rows, annotations=["distance", "duration"], exclude=list(closed)
        )
        try:
            answer = _engine(graph).Table(asked)
        except RuntimeError:  # the map has no road at all for such a truck
            break
        distances[rows] = as_table([list(row) for row in answer["distances"]], len(rows), count) / 1000
        minutes[rows] = as_table([list(row) for row in answer["durations"]], len(rows), count) / 60
        off_road[rows] = [waypoint["distance"] / 1000 for waypoint in answer["sources"]]
    cut_off(off_road, distances, minutes)
    return distances, minutes, off_road
