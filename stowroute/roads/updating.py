"""Roads for a day that has already been read: for new stops, larger trucks and the lines on the map."""

from __future__ import annotations

import logging
from dataclasses import replace

import numpy as np

from solver import Plan, Problem, Site, Vehicle
from solver.for_app import Position, Trip, point_of
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.places.geometry import Point
from stowroute.roads.map_graph import why_no_engine
from stowroute.roads.map_roads import MapRoads, map_among
from stowroute.roads.osrm import ServerRoads
from stowroute.roads.servers import osrm_url
from stowroute.roads.truck_sizes import SIZES, size_for

MAP_IS_MISSING = "Its map is not prepared on this computer. Add the same file on the Orders page."
_SAMPLE = 6  # sites by which a matrix is compared with the roads


def _roads_of(problem: Problem) -> MapRoads | ServerRoads | None:
    """None if this computer lacks the day's map, or has no server."""
    if (size := problem.provenance.road_size) is None:
        return ServerRoads() if osrm_url() and problem.geographic else None
    source = map_among(problem.provenance.place_sources)
    return MapRoads(source, size) if source and size in range(len(SIZES)) and not why_no_engine() else None


def with_road_distances(problem: Problem, factor: float = 1.0) -> Problem:
    """With its matrix made anew, and the driving times multiplied. Unchanged if there are no roads to ask."""
    if (roads := _roads_of(problem)) is None:
        return problem
    matrix, _ = roads.matrix(problem.sites)
    if factor != 1 and matrix.minutes is not None:
        matrix = replace(matrix, minutes=matrix.minutes * factor)
    return replace(problem, travel=replace(problem.travel, matrix=matrix))


def with_fleet(problem: Problem, fleet: tuple[Vehicle, ...]) -> Problem:
    """The roads are asked again if a truck ends somewhere new, or is larger than they allow for."""
    matrix, size = problem.travel.matrix, problem.provenance.road_size
    try:
        changed = replace(problem, fleet=fleet, travel=replace(problem.travel, matrix=None))
    except ValueError as error:
        raise InputError(str(error)) from error
    new = [end.label for end in changed.ends if matrix is not None and end.id not in matrix.index]
    is_larger = size is not None and size_for(fleet) > size
    if not new and not is_larger:
        return replace(changed, travel=problem.travel)
    if (factor := slowdown(problem)) is None:
        if size is not None and is_larger:
            raise InputError(f"This day's roads are those for trucks up to {SIZES[size]}. {MAP_IS_MISSING}")
        remedy = "Choose one of its places, or add the row and upload the files on the Orders page."
        raise InputError(
            f"This day's distance table has no row for {', '.join(new)}, where a truck is to end. "
            f"{remedy if size is None else MAP_IS_MISSING}"
        )
    if is_larger:
        changed = replace(changed, provenance=replace(problem.provenance, road_size=size_for(fleet)))
    return with_road_distances(changed, factor)


def slowdown(problem: Problem) -> float | None:
    """The day's driving times over those of the roads; None unless its distances are the roads'.

    A server's matrix does not record where it came from, so a sample of it is compared.
    """
    matrix = problem.travel.matrix
    if matrix is None or matrix.minutes is None or (roads := _roads_of(problem)) is None:
        return None
    sites = (problem.depot, *problem.customers)[:_SAMPLE]
    fresh, _ = roads.matrix(sites)
    assert fresh.minutes is not None
    rows = [matrix.index[site.id] for site in sites]
    sample = np.ix_(rows, rows)
    is_alike = np.allclose(matrix.distances[sample], fresh.distances, rtol=0.02, atol=0.01)
    if not is_alike and problem.provenance.road_size is None:
        return None
    timed = np.isfinite(fresh.minutes + matrix.minutes[sample]) & (fresh.minutes > 0)
    ratios = matrix.minutes[sample][timed] / fresh.minutes[timed]
    return round(float(np.median(ratios)), 4) if timed.any() else 1.0


def add_geometry(result: Result) -> Result:
    """With the roads of its plan and of the firm's own, if it was planned on them."""
    plan = replace(result.plan, trucks=_on_roads(result))
    if own := plan.own_plan:
        theirs = Result(result.problem, Plan(trucks=own.trips))
        plan = replace(plan, own_plan=replace(own, trips=_on_roads(theirs)))
    return replace(result, plan=plan)


def _point_on(roads: MapRoads | ServerRoads, problem: Problem, place: Site | Position) -> Point:
    """A point on the straight line between two sites may be far from their road."""
    if isinstance(place, Site):
        return place.x, place.y
    ends = [point_of(problem, replace(place, share=share)) for share in (0.0, 1.0)]
    if place.behind == place.ahead or len(line := np.array(roads.line(ends))) < 2:
        return point_of(problem, place)
    steps = np.diff(line, axis=0) * (np.cos(np.radians(line[0, 1])), 1.0)
    driven = np.concatenate(([0.0], np.cumsum(np.hypot(*steps.T))))
    x, y = (float(np.interp(place.share * driven[-1], driven, axis)) for axis in line.T)
    return x, y


def _on_roads(result: Result) -> tuple[Trip, ...]:
    """Whatever goes wrong, the trips are kept."""
    trucks = list(result.plan.trucks)
    try:
        if all(truck.road for truck in trucks) or slowdown(result.problem) is None:
            return result.plan.trucks
        roads = _roads_of(result.problem)
        for position, truck in enumerate(trucks):
            if roads and not truck.road:
                points = [_point_on(roads, result.problem, place) for place in result.way_of(position)]
                trucks[position] = replace(truck, road=roads.line(points))
    except InputError as error:
        logging.getLogger(__name__).warning("%s Some routes are drawn as straight lines.", error)
    return tuple(trucks)
