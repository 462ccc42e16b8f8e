"""The legs between a day's places, as tables for the kernels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from solver.common.arrays import Floats, Ints
from solver.common.travel import travel_tables
from solver.evaluation.legs import EVERYWHERE, TrafficTable, traffic_table
from solver.model import Problem, Site

_NO_AREA = -1


class RoadTables(TypedDict):
    """Fields of a `Day`."""

    distances: Floats
    minutes: Floats
    least_minutes: Floats
    has_traffic: bool
    period_edges: Floats
    factors: Floats
    factor_ranges: Floats
    areas: Ints
    has_leg_areas: bool
    leg_areas: NDArray[np.int32]


def road_tables(problem: Problem, places: Sequence[Site]) -> RoadTables:
    """Routes that do not come back end at one more place, which is no way off."""
    distances, minutes = travel_tables(problem, places)
    traffic = traffic_table(problem.travel.traffic)
    areas = [traffic.row_of(place.area) for place in places]
    if not all(vehicle.returns for vehicle in problem.fleet):
        distances, minutes, areas = np.pad(distances, (0, 1)), np.pad(minutes, (0, 1)), [*areas, EVERYWHERE]
    minutes = least_minutes = np.ascontiguousarray(minutes)
    leg_areas, ranges = _leg_areas(problem, places, traffic, len(areas)), np.array(traffic.factor_ranges)
    if traffic.has_traffic:
        least_minutes = np.add.outer(ranges[areas, 0] / 2, ranges[areas, 0] / 2)
        if leg_areas.size:
            least_minutes = np.where(leg_areas == _NO_AREA, least_minutes, ranges[leg_areas, 0])
        least_minutes *= minutes
    return RoadTables(
        distances=np.ascontiguousarray(distances),
        minutes=minutes,
        least_minutes=least_minutes,
        has_traffic=traffic.has_traffic,
        period_edges=np.array(traffic.period_edges),
        factors=np.array(traffic.factors),
        factor_ranges=ranges,
        areas=np.array(areas, np.int64),
        has_leg_areas=leg_areas.size > 0,
        leg_areas=leg_areas,
    )


def _leg_areas(
    problem: Problem, places: Sequence[Site], traffic: TrafficTable, size: int
) -> NDArray[np.int32]:
    if (matrix := problem.travel.matrix) is None or matrix.areas is None or not traffic.has_traffic:
        return np.zeros((0, 0), np.int32)
    rows = [matrix.index[place.id] for place in places]
    names, legs = matrix.areas[np.ix_(rows, rows)], np.full((size, size), _NO_AREA, np.int32)
    for name, row in traffic.rows.items():  # the first stands for all that have no period
        legs[: len(rows), : len(rows)][names == name if name else names != ""] = row
    return legs
