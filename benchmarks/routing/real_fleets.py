"""Reloading, several depots and trucks that suit only some customers, beside PyVRP on VRPLIB files.

Both get the same time and one thread. Stowroute has no release times, so neither solver is given them.
"""

from __future__ import annotations

import argparse
import math
import re
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
import pyvrp
import vrplib
from pyvrp.stop import MaxRuntime

import solver
from benchmarks.measuring import Targets, side_by_side
from solver import Customer, Item, Problem, Site, Vehicle

_RELEASE_TIMES = re.compile(r"RELEASE_TIME_SECTION[^A-Z]*")
_PYVRP_SCALE = 1000


def problem_of(path: Path) -> Problem:
    data: dict[str, Any] = vrplib.read_instance(path, compute_edge_weights=False)
    count, depots = data["dimension"], len(data.get("depot", [0]))
    service = np.broadcast_to(data.get("service_time", 0), count).tolist()
    sites = [
        {"id": str(n + 1), "x": x, "y": y, "window_start": opens, "window_end": closes}
        for n, ((x, y), (opens, closes)) in enumerate(
            zip(data["node_coord"].tolist(), data["time_window"].tolist(), strict=True)
        )
    ]
    customers = tuple(
        Customer(
            **sites[n],
            items=(Item(id="box", length=1, width=1, height=1, weight=float(data["demand"][n])),),
            service_minutes=service[n],
            needs=(str(n + 1),) if "vehicles_allowed_clients" in data else (),
        )
        for n in range(depots, count)
    )
    first, *others = (Site(**site) for site in sites[:depots])
    return Problem(depot=first, other_depots=tuple(others), customers=customers, fleet=_fleet(data))


def _fleet(data: dict[str, Any]) -> tuple[Vehicle, ...]:
    count = data["vehicles"]
    kinds = Counter(
        zip(
            np.broadcast_to(data["capacity"], count).tolist(),
            np.broadcast_to(data.get("vehicles_depot", 1), count).tolist(),
            (tuple(map(str, allowed)) for allowed in data.get("vehicles_allowed_clients", [()] * count)),
            strict=True,
        )
    )
    return tuple(
        Vehicle(
            name=f"Type {number}",
            length=100,
            width=100,
            height=100,
            count=trucks,
            payload=payload,
            depot=str(depot),
            has=allowed,
            max_trips=data["dimension"] if "vehicles_reload_depot" in data else 1,
            max_hours=data.get("vehicles_max_duration", math.inf) / 60,
        )
        for number, ((payload, depot, allowed), trucks) in enumerate(kinds.items(), 1)
    )


def _measure(seconds: float, seed: int, path: Path) -> tuple[float, int, float]:
    """Our cost and unserved orders, and PyVRP's cost."""
    plan = solver.solve(problem_of(path), time_limit=seconds, seed=seed, threads=1)
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, path.name)).write_text(_RELEASE_TIMES.sub("", path.read_text()))
        data = pyvrp.read(copy, round_func="exact")
    theirs = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False)
    return plan.cost, len(plan.unserved), theirs.cost() / _PYVRP_SCALE


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with .vrp files from github.com/PyVRP/Instances")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    args, targets = parser.parse_args(), Targets()
    paths = sorted(args.folder.glob("*.vrp"))
    outcomes = []
    print("instance          ours  unserved     PyVRP   ratio")
    measured = side_by_side(partial(_measure, args.time_limit, args.seed), paths, args.jobs)
    for path, (ours, unserved, theirs) in zip(paths, measured, strict=True):
        outcomes.append((ours / theirs, unserved))
        print(f"{path.stem:12}{ours:10.1f}{unserved:10}{theirs:10.1f}{ours / theirs:8.4f}", flush=True)
    targets.at_most("Unserved orders", sum(unserved for _, unserved in outcomes), 0)
    targets.at_most("Our cost, % of PyVRP's", 100 * fmean(ratio for ratio, _ in outcomes), 101)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
