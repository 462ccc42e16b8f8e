"""Distances, driving times and road geometry from an OSRM server."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from typing import Any

import httpx
import numpy as np
from numpy.typing import NDArray

from solver import Matrix, Problem, Site
from stowroute.common.result import Result
from stowroute.roads.servers import OSRM_VARIABLE, USER_AGENT, ServerError, checked, osrm_url

TIMEOUT_SECONDS = 30.0
CHUNK = 100  # the side of the largest table that a server gives by default
OFF_THE_MAP_KM = 5.0  # OSRM moves any point to its nearest road, however far that is
_WAYPOINTS = 100
_SAMPLE = 6  # sites by which a matrix is recognised as the server's own

Point = tuple[float, float]
Floats = NDArray[np.float64]

# The app reads the files again after every edit, and most edits move no stop.
_latest: dict[tuple[str | None, tuple[Point, ...]], tuple[Floats, Floats, Floats]] = {}


class _RefusedError(ServerError):
    def __init__(self, code: object) -> None:
        super().__init__(f"The road server refused the request ({str(code)[:40]}).")
        self.code = code


def road_matrix(sites: Sequence[Site], report: Callable[[str], object]) -> tuple[Matrix, list[float]]:
    """The matrix, and each site's kilometres from the nearest road."""
    key = (osrm_url(), tuple((site.x, site.y) for site in sites))
    if (tables := _latest.get(key)) is None:
        with _client() as client:
            tables = _tables(client, key[1], CHUNK, report)
        _latest.clear()
        _latest[key] = tables
    distances, minutes, off_road = tables
    return Matrix(
        ids=tuple(site.id for site in sites), distances=distances, minutes=minutes
    ), off_road.tolist()


def with_road_distances(problem: Problem) -> Problem:
    """The problem with its matrix fetched anew. Unchanged if there is no server."""
    if osrm_url() is None or not problem.geographic:
        return problem
    matrix, _ = road_matrix((problem.depot, *problem.customers), lambda _: None)
    return replace(problem, travel=replace(problem.travel, matrix=matrix))


def slowdown(problem: Problem) -> float | None:
    """The day's driving times over the server's; None unless its distances are the server's.

    A matrix does not record where it came from, so a sample of it is compared with the server's answer.
    """
    matrix = problem.travel.matrix
    if osrm_url() is None or not problem.geographic or matrix is None or matrix.minutes is None:
        return None
    sites = (problem.depot, *problem.customers)[:_SAMPLE]
    with _client() as client:
        distances, minutes, _ = _tables(client, [(site.x, site.y) for site in sites], CHUNK, lambda _: None)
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
        with _client() as client:
            for position, truck in enumerate(trucks):
                if not truck.road:
                    stops = (problem.customers_by_id[customer] for customer in truck.customers)
                    points = [(site.x, site.y) for site in (problem.depot, *stops, problem.depot)]
                    trucks[position] = replace(truck, road=_road(client, points))
    except ServerError as error:
        logging.getLogger(__name__).warning("%s Some routes are drawn as straight lines.", error)
    return replace(result, plan=replace(result.plan, trucks=tuple(trucks)))


@contextmanager
def _client() -> Iterator[httpx.Client]:
    url = checked(osrm_url(), OSRM_VARIABLE).geturl()
    try:
        with httpx.Client(
            base_url=url, timeout=TIMEOUT_SECONDS, headers={"User-Agent": USER_AGENT}
        ) as client:
            yield client
    except httpx.TimeoutException as error:
        raise ServerError(f"The road server did not answer within {TIMEOUT_SECONDS:g} seconds.") from error
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise ServerError("The road server cannot be reached.") from error
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise ServerError("The road server's answer is not that of an OSRM server.") from error


def _ask(client: httpx.Client, service: str, points: Sequence[Point], options: str) -> Any:
    places = ";".join(f"{longitude:.6f},{latitude:.6f}" for longitude, latitude in points)
    response = client.get(f"/{service}/v1/driving/{places}?{options}")
    if response.status_code == httpx.codes.REQUEST_URI_TOO_LONG:
        raise _RefusedError("TooBig")
    if response.status_code not in (httpx.codes.OK, httpx.codes.BAD_REQUEST):
        raise ServerError(f"The road server answered with the status {response.status_code}.")
    answer = response.json()
    if answer["code"] != "Ok":
        raise _RefusedError(answer["code"])
    return answer


def _tables(
    client: httpx.Client, points: Sequence[Point], chunk: int, report: Callable[[str], object]
) -> tuple[Floats, Floats, Floats]:
    count = len(points)
    distances, minutes = np.full((2, count, count), np.inf)
    off_road = np.zeros(count)
    parts = [slice(start, start + chunk) for start in range(0, count, chunk)]
    for number, (rows, columns) in enumerate(product(parts, parts), 1):
        report(f"Asking for road distances, part {number} of {len(parts) ** 2}")
        starts, ends = points[rows], points[columns]
        sources = ";".join(map(str, range(len(starts))))
        destinations = ";".join(map(str, range(len(starts), len(starts) + len(ends))))
        options = f"sources={sources}&destinations={destinations}&annotations=distance,duration"
        try:
            answer = _ask(client, "table", [*starts, *ends], options)
        except _RefusedError as refusal:
            if refusal.code == "TooBig" and min(chunk, count) > 3:
                return _tables(client, points, min(chunk, count) // 2, report)
            if refusal.code == "NoTable":
                continue
            raise
        distances[rows, columns] = _block(answer["distances"], len(starts), len(ends)) / 1000
        minutes[rows, columns] = _block(answer["durations"], len(starts), len(ends)) / 60
        off_road[rows] = [float(waypoint.get("distance", 0)) / 1000 for waypoint in answer["sources"]]
    lost = off_road > OFF_THE_MAP_KM
    for table in (distances, minutes):
        table[lost, :] = table[:, lost] = np.inf
        np.fill_diagonal(table, 0.0)
    return distances, minutes, off_road


def _block(rows: Any, height: int, width: int) -> Floats:
    """`null` means no route. Between points on one road OSRM can give slightly less than zero."""
    block = np.array(rows, dtype=np.float64).reshape(height, width)
    return np.where(np.isnan(block), np.inf, np.maximum(block, 0.0))


def _road(client: httpx.Client, points: list[Point]) -> tuple[Point, ...]:
    road: list[Point] = []
    options = "overview=full&geometries=geojson&continue_straight=false"
    for start in range(0, len(points) - 1, _WAYPOINTS - 1):
        try:
            answer = _ask(client, "route", points[start : start + _WAYPOINTS], options)
        except _RefusedError:
            return ()
        line = np.array(answer["routes"][0]["geometry"]["coordinates"], dtype=np.float64)
        if not np.isfinite(line).all():
            return ()
        road += [(x, y) for x, y in line.round(5).tolist()]
    return tuple(road)
