"""The instances of Dabia, Ropke, van Woensel and de Kok (2013), in the files of Lera-Romero and others.

Each leg is one of three kinds of road, whose speeds change over five periods. The last row is the depot.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from solver import Customer, Item, Matrix, Period, Problem, Site, Travel, Vehicle

TICKS = 10  # of the files' clock, in a minute


def problem_of(instance: dict[str, Any]) -> Problem:
    """A minute costs 1, and nothing else costs anything."""
    count, end = instance["end_depot"], instance["end_depot"]
    distances, kinds = (np.array(instance[key])[:count] for key in ("distances", "clusters"))
    distances[:, 0], kinds[:, 0] = distances[:, end], kinds[:, end]
    ids, windows = tuple(map(str, range(count))), np.array(instance["time_windows"]) / TICKS
    traffic = [
        Period(start=start / TICKS, end=until / TICKS, factor=1 / speed, area=f"road {kind}")
        for kind, speeds in enumerate(instance["cluster_speeds"])
        for (start, until), speed in zip(instance["speed_zones"], speeds, strict=True)
    ]
    areas = np.char.add("road ", kinds[:, :count].astype(str))
    customers = [
        Customer(
            id=ids[row],
            x=0,
            y=0,
            window_start=float(windows[row, 0]),
            window_end=float(windows[row, 1]),
            service_minutes=instance["service_times"][row] / TICKS,
            items=(Item(id="goods", weight=instance["demands"][row]),),
        )
        for row in range(1, count)
    ]
    truck = Vehicle(
        name="truck",
        count=instance["vehicle_count"],
        payload=instance["capacity"],
        cost_per_km=0,
        cost_per_hour=60,
    )
    return Problem(
        depot=Site(id=ids[0], x=0, y=0, window_end=float(windows[end, 1])),
        customers=tuple(customers),
        fleet=(truck,),
        travel=Travel(
            matrix=Matrix(ids=ids, distances=distances[:, :count] / TICKS, areas=areas),
            traffic=tuple(traffic),
        ),
        unitless=True,
    )


def duration_of(instance: dict[str, Any], leaves: float, stops: Sequence[int]) -> float | None:
    """By the file's own figures and no code of the solver; None if a stop is late or the truck too full."""
    clock, here = leaves, 0
    for there in (*stops, instance["end_depot"]):
        left, speeds = (
            instance["distances"][here][there],
            instance["cluster_speeds"][instance["clusters"][here][there]],
        )
        for (_, until), speed in zip(instance["speed_zones"], speeds, strict=True):
            covered = min(left, max(until - clock, 0) * speed)
            clock, left = clock + covered / speed, left - covered
        opens, closes = instance["time_windows"][there]
        if left > 1e-4 or clock > closes + 1e-4:
            return None
        clock, here = max(clock, opens) + instance["service_times"][there], there
    return (
        clock - leaves if sum(instance["demands"][stop] for stop in stops) <= instance["capacity"] else None
    )
