"""Distances, driving times and road geometry from an OSRM server."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from solver import Matrix, Site
from stowroute.places.geometry import Point
from stowroute.roads.client import Client
from stowroute.roads.osrm_requests import RefusedError, ask, road_server
from stowroute.roads.osrm_table import RoadTable
from stowroute.roads.servers import osrm_url

_WAYPOINTS = 100

# The app reads the files again after every edit, and most edits move no stop.
_latest: dict[tuple[str | None, tuple[Point, ...]], RoadTable] = {}


def road_matrix(sites: Sequence[Site], report: Callable[[str], object]) -> tuple[Matrix, list[float]]:
    """The matrix, and each site's kilometres from the nearest road."""
    key = (osrm_url(), tuple((site.x, site.y) for site in sites))
    if (table := _latest.get(key)) is None:
        for older in list(_latest)[:-1]:
            del _latest[older]
        table = _latest[key] = RoadTable(key[1])
    with road_server() as client:
        table.fetch(client, report)
    matrix = Matrix(ids=tuple(site.id for site in sites), distances=table.distances, minutes=table.minutes)
    return matrix, table.off_road.tolist()


class ServerRoads:
    def matrix(self, sites: Sequence[Site]) -> tuple[Matrix, list[float]]:
        return road_matrix(sites, lambda _: None)

    def line(self, points: Sequence[Point]) -> tuple[Point, ...]:
        """Empty if there is no road."""
        with road_server() as client:
            return _road(client, list(points))


def _road(client: Client, points: list[Point]) -> tuple[Point, ...]:
    road: list[Point] = []
    options = "overview=full&geometries=geojson&continue_straight=false"
    size = min(_WAYPOINTS, len(points))
    while len(points) > 1:
        try:
            answer = ask(client, "route", points[:size], options)
        except RefusedError as refusal:
            if refusal.code != "TooBig" or size == 2:
                return ()
            size = max(2, size // 2)
            continue
        line = np.array(answer["routes"][0]["geometry"]["coordinates"], dtype=np.float64)
        if not np.isfinite(line).all():
            return ()
        road += [(x, y) for x, y in line.round(5).tolist()]
        points = points[size - 1 :]
    return tuple(road)
