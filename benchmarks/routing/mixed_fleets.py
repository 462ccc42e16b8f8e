"""Mixed fleets and plain large days beside PyVRP: the same time, one thread each, against the best known.

The folder holds .vrp and .sol files from github.com/PyVRP/Instances. Boxes are too small to matter.
"""

from __future__ import annotations

import argparse
import sys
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
from solver import Customer, Item, Matrix, Problem, Site, Travel, Vehicle

_PYVRP_SCALE = 1000


def problem_of(path: Path) -> Problem:
    """Plain days are published with rounded distances, and mixed fleets with costs times 100."""
    data: dict[str, Any] = vrplib.read_instance(path)
    depot, *sites = ({"id": str(n), "x": x, "y": y} for n, (x, y) in enumerate(data["node_coord"].tolist()))
    customers = tuple(
        Customer(**site, items=(Item(id="box", length=1, width=1, height=1, weight=float(demand)),))
        for site, demand in zip(sites, data["demand"][1:], strict=True)
    )
    truck = partial(Vehicle, length=100, width=100, height=100)
    if "vehicles" not in data:
        matrix = Matrix(ids=tuple(map(str, range(len(sites) + 1))), distances=data["edge_weight"].round())
        fleet = (truck(name="Truck", payload=data["capacity"]),)
        return Problem(depot=Site(**depot), customers=customers, fleet=fleet, travel=Travel(matrix=matrix))
    columns = data["capacity"], data.get("vehicles_fixed_cost", 0), data["vehicles_unit_distance_cost"]
    kinds = Counter(
        zip(*(np.broadcast_to(column, data["vehicles"]).tolist() for column in columns), strict=True)
    )
    mixed = tuple(
        truck(name=f"Type {n}", count=count, payload=payload, fixed_cost=fixed / 100, cost_per_km=rate / 100)
        for n, ((payload, fixed, rate), count) in enumerate(kinds.items(), 1)
    )
    return Problem(depot=Site(**depot), customers=customers, fleet=mixed)


def _gap(seconds: float, case: tuple[Path, int, bool]) -> float:
    path, seed, is_ours = case
    problem, best = problem_of(path), float(vrplib.read_solution(path.with_suffix(".sol"))["cost"])
    is_plain = problem.travel.matrix is not None
    if is_ours:
        plan = solver.solve(problem, time_limit=seconds, seed=seed, threads=1)
        cost = np.inf if plan.unserved else plan.cost
    else:
        data = pyvrp.read(path, round_func="round" if is_plain else "exact")
        cost = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).cost()
        cost /= 1 if is_plain else 100 * _PYVRP_SCALE
    is_scaled = best > cost * _PYVRP_SCALE  # some files give it in PyVRP's units
    return float(100 * (cost / best * (100 * _PYVRP_SCALE if is_scaled else 1) - 1))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    args, targets = parser.parse_args(), Targets()
    runs = [(path, seed) for path in sorted(args.folder.glob("*.vrp")) for seed in args.seeds]
    cases = [(*run, is_ours) for run in runs for is_ours in (True, False)]
    gaps = list(side_by_side(partial(_gap, args.time_limit), cases, solver.core_count()))
    for (path, seed), ours, theirs in zip(runs, gaps[::2], gaps[1::2], strict=True):
        print(f"{path.stem}, seed {seed}: {ours:.2f} %; PyVRP {theirs:.2f} %")
    targets.at_most(
        "Above the best known, %, with PyVRP's as the target", fmean(gaps[::2]), fmean(gaps[1::2])
    )
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
