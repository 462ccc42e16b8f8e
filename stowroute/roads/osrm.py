"""Distances, driving times and road geometry from an OSRM server."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solver import Matrix, Problem, Site
from stowroute.common.result import Result
from stowroute.roads.client import Client
from stowroute.roads.osrm_requests import Point, RefusedError, ask, road_server
from stowroute.roads.osrm_table import RoadTable
from stowroute.roads.servers import ServerError, osrm_url

_WAYPOINTS = 100
_SAMPLE = 6  # sites by which a matrix is recognised as the server's own

# The app reads the files again after every edit, and most edits move no stop.
_latest: dict[tuple[str | None, tuple[Point, ...]], RoadTable] = {}


def road_matrix(sites: Sequence[Site], report: Callable[[str], object]) -> tuple[Matrix, list[float]]:
    """The matrix, and each site's kilometres from the nearest road."""
    key = (osrm_url(), tuple((site.x, site.y) for site in sites))
    if (table := _latest.get(key)) is None:
        _latest.clear()
        table = _latest[key] = RoadTable(key[1])
    with road_server() as client:
        table.fetch(client, report)
    matrix = Matrix(ids=tuple(site.id for site in sites), distances=table.distances, minutes=table.minutes)
    return matrix, table.off_road.tolist()


def with_road_distances(problem: Problem) -> Problem:
    """The problem with its matrix fetched anew. Unchanged if there is no server."""
    if osrm_url() is None or not problem.geographic:
        return problem
    matrix, _ = road_matrix((*problem.depots, *problem.customers), lambda _: None)
    return replace(problem, travel=replace(problem.travel, matrix=matrix))


def slowdown(problem: Problem) -> float | None:
    """The day's driving times over the server's; None unless its distances are the server's.

    A matrix does not record where it came from, so a sample of it is compared with the server's answer.
    """
    matrix = problem.travel.matrix
    if osrm_url() is None or not problem.geographic or matrix is None or matrix.minutes is None:
        return None
    sites = (problem.depot, *problem.customers)[:_SAMPLE]
    table = RoadTable([(site.x, site.y) for site in sites])
    with road_server() as client:
        table.fetch(client, lambda _: None)
    distances, minutes = table.distances, table.minutes
    rows = [matrix.index[site.id] for site in sites]
    sample = np.ix_(rows, rows)
    if not np.allclose(matrix.distances[sample], distances, rtol=0.02, atol=0.01):
        return None
    timed = np.isfinite(minutes + matrix.minutes[sample]) & (minutes > 0)
    return round(float(np.median(matrix.minutes[sample][timed] / minutes[timed])), 4) if timed.any() else 1.0


def add_geometry(result: Result) -> Result:
    """The result with its roads, if it was planned on the server's. Whatever goes wrong, the plan is kept."""
    problem = result.problem
    trucks = list(result.plan.trucks)
    try:
        if all(truck.road for truck in trucks) or slowdown(problem) is None:
            return result
        with road_server() as client:
            for position, truck in enumerate(trucks):
                if not truck.road:
                    points = [(site.x, site.y) for site in result.sites_of(position)]
                    trucks[position] = replace(truck, road=_road(client, points))
    except ServerError as error:
        logging.getLogger(__name__).warning("%s Some routes are drawn as straight lines.", error)
    return replace(result, plan=replace(result.plan, trucks=tuple(trucks)))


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
