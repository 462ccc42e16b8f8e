"""Where a day's distances come from."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver import Matrix, Site, Travel, Vehicle
from stowroute.common.errors import Finding, InputError
from stowroute.places.sources import Source
from stowroute.reading.choices import MATRIX_KINDS, Choices, Kind
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.contents.matrices import read_matrix
from stowroute.reading.contents.orders import Orders
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.values.cells import Cells
from stowroute.roads.map_graph import why_no_engine
from stowroute.roads.map_roads import MapRoads, map_among
from stowroute.roads.osrm import road_matrix
from stowroute.roads.osrm_table import OFF_THE_MAP_KM
from stowroute.roads.servers import ServerError, osrm_url
from stowroute.roads.truck_sizes import SIZES, exceeds, size_for

_OFF_ROAD_KM = 0.5


class Roads(NamedTuple):
    travel: Travel
    size: int | None = None  # of the trucks, if they are a map's


def usual_travel(geographic: bool) -> Travel:
    """Roads are about a third longer than the great circle. Distances on a plane are taken as they are."""
    return Travel(detour=1.3, speed=50.0) if geographic else Travel()


def _map_for_roads(tables: Mapping[Kind, Cells], orders: Orders | None, choices: Choices) -> Source | None:
    """An uploaded matrix comes first."""
    is_wanted = (
        orders and orders.geographic and choices.use_road_server and tables.keys().isdisjoint(MATRIX_KINDS)
    )
    return map_among(choices.place_sources or ()) if is_wanted else None


def read_travel(
    tables: Mapping[Kind, Cells],
    orders: Orders | None,
    fleet: Sequence[Vehicle],
    choices: Choices,
    findings: Findings,
    report: Report,
) -> Roads | None:
    geographic = orders is None or orders.geographic
    usual = usual_travel(geographic)
    try:
        travel = Travel(
            detour=usual.detour if choices.detour is None else choices.detour,
            speed=usual.speed if choices.speed is None else choices.speed,
        )
    except ValueError as error:
        findings.errors.append(Finding(str(error), flag="--detour, --speed"))
        return None
    depots = 1 + len(orders.other_depots) if orders else 0
    ends = len(orders.sites) - depots - len(orders.customers) if orders else 0
    matrix, source = None, _map_for_roads(tables, orders, choices)
    if source and why_no_engine() and not osrm_url():
        findings.warnings.append(Finding(f"The distances are straight lines. {why_no_engine()}"))
    if any(kind in tables for kind in MATRIX_KINDS):
        matrix = read_matrix(tables, orders.sites if orders else (), findings, depots, ends)
    elif orders and source and not why_no_engine():
        matrix = None if findings.blocked else _from_map(source, orders, fleet, findings, report)
    elif orders and geographic and choices.use_road_server and osrm_url() and not findings.blocked:
        matrix = _from_server(orders, findings, report)
    if orders is None or findings.blocked:
        return None
    speed = f"{travel.speed:.4g} km/h ({travel.speed / float(FACTORS[Measure.DISTANCE]['mi']):.0f} mph)"
    if matrix is None:
        detour = "" if travel.detour == 1 else f" times {travel.detour:g}"
        message = f"Distances are straight lines{detour}, driven at {speed}."
        findings.assume(Finding(message, flag="--detour, --speed"))
        return Roads(travel)
    if matrix.minutes is None:
        findings.assume(Finding(f"The distances are driven at {speed}.", flag="--speed"))
    elif choices.speed is not None:
        findings.assume(Finding("Driving times come with the distances, so the speed is not used."))
    _warn_of_cut_off(matrix, depots, ends, findings)
    return Roads(replace(travel, matrix=matrix), size_for(fleet) if source and not why_no_engine() else None)


def _from_server(orders: Orders, findings: Findings, report: Report) -> Matrix | None:
    sites = orders.sites
    try:
        matrix, off_road = road_matrix(sites, report)
    except ServerError as error:
        message = f"{error} Try again, or plan without the road server."
        findings.errors.append(Finding(message, flag="unset STOWROUTE_OSRM_URL"))
        return None
    findings.assume(Finding("Distances and driving times come from the road server."))
    if far := _far_from_roads(sites, off_road):
        message = f"Far from any road that the server knows: {some(far)}. Check their locations."
        findings.warnings.append(Finding(message))
    return matrix


def _from_map(
    source: Source, orders: Orders, fleet: Sequence[Vehicle], findings: Findings, report: Report
) -> Matrix | None:
    size = size_for(fleet)
    try:
        matrix, off_road = MapRoads(source, size, report).matrix(orders.sites)
    except InputError as error:
        findings.errors.append(Finding(str(error), source.name))
        return None
    if off_road[0] > OFF_THE_MAP_KM:
        message = f"The depot lies outside the map {source.name}, so all distances are straight lines."
        findings.ask_to_confirm("no-roads", Finding(message, flag="--map"))
        return None
    findings.assume(
        Finding(f"Distances and driving times come from {source.name}, for trucks up to {SIZES[size]}.")
    )
    if larger := [truck.name for truck in fleet if truck.count_today != 0 and exceeds(truck, SIZES[size])]:
        message = (
            f"The roads are checked only for trucks up to {SIZES[size]}, which {some(larger)} may exceed."
        )
        findings.warnings.append(Finding(message))
    if far := _far_from_roads(orders.sites, off_road):
        message = (
            f"Outside the map, or far from any road that the trucks may use: {some(far, 40)}. Check their "
            "locations."
        )
        findings.warnings.append(Finding(message))
    return matrix


def _far_from_roads(sites: Sequence[Site], off_road: Sequence[float]) -> list[str]:
    away = zip(sites, off_road, strict=True)
    return [site.id + (f" ({km:.1f} km)" if km < math.inf else "") for site, km in away if km > _OFF_ROAD_KM]


def _reached(is_road: NDArray[np.bool_], depots: int) -> NDArray[np.bool_]:
    """From the first rows, by way of any others."""
    reached = fresh = np.arange(len(is_road)) < depots
    while fresh.any():
        fresh = is_road[fresh].any(axis=0) & ~reached
        reached = reached | fresh
    return reached


def _warn_of_cut_off(matrix: Matrix, depots: int, ends: int, findings: Findings) -> None:
    closed = np.isinf(matrix.distances if matrix.minutes is None else matrix.distances + matrix.minutes)
    reached = [_reached(~closed, depots), _reached(~closed.T, depots)]
    first_end = len(matrix.ids) - ends
    if lost := [matrix.ids[n] for n in np.flatnonzero(~reached[0]) if n >= first_end]:
        message = f"No road leads to {some(lost)}, so a truck that is to end there cannot go out."
        findings.warnings.append(Finding(message))
    if cut_off := [matrix.ids[n] for n in np.flatnonzero(~(reached[0] & reached[1])) if n < first_end]:
        message = f"No road leads from the depot to {some(cut_off)} and back. They may be left unserved."
        findings.warnings.append(Finding(message))
