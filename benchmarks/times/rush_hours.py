"""Dabia's instances with rush hours on one thread, against the best known durations and against Kayros."""

from __future__ import annotations

import csv
import json
import math
import sys
from pathlib import Path
from statistics import fmean
from typing import Any

import solver
from benchmarks.inputs.dabia import TICKS, duration_of, problem_of
from benchmarks.measuring import Targets
from benchmarks.public_data import existing, parser_for

_SMALL = 25  # stops
_ROUNDING = 0.01  # of the published durations


def ours(instance: dict[str, Any], seconds: float, seed: int) -> float:
    """Infinite if a stop is late or left out."""
    plan = solver.solve(problem_of(instance), time_limit=seconds, seed=seed, threads=1)
    routes = [(TICKS * trip.leaves, list(map(int, trip.customers))) for trip in plan.trucks]
    if sorted(stop for _, stops in routes for stop in stops) != list(range(1, instance["end_depot"])):
        return math.inf
    return sum(duration_of(instance, *route) or math.inf for route in routes)


def kayros(instance: dict[str, Any], seconds: float, seed: int) -> float:
    """Its time limit begins once its travel times are built."""
    import kayros
    from mamut_routing_lib import td

    count, horizon = instance["end_depot"], tuple(instance["horizon"])

    def arrivals(start: int, end: int) -> Any:
        speeds = instance["cluster_speeds"][instance["clusters"][start][end or count]]
        distance = instance["distances"][start][end or count]
        return td.igp.build_arc_atf(instance["speed_zones"], speeds, distance, horizon)

    arcs = {
        (start, end): arrivals(start, end) for start in range(count) for end in range(count) if start != end
    }
    model = td.models.BenchmarkInstanceTDVRPTW.model_construct(
        instance_name=instance["instance_name"],
        num_customers=count - 1,
        num_vehicles=instance["vehicle_count"],
        vehicle_capacity=instance["capacity"],
        horizon=horizon,
        **{key: instance[key][:count] for key in ("demands", "service_times", "time_windows")},
    )
    times = td.artifacts.InstanceATFs(instance["instance_name"], "Dabia2013", horizon, count - 1, arcs)
    loaded = td.artifacts.LoadedTDInstance(model, times, Path(), None)
    return float(kayros.solve(loaded, time_limit=seconds, seed=seed).duration)


def main() -> int:
    parser = parser_for(__doc__, data=False)
    parser.add_argument("folder", type=existing, help="with the instances and reference.csv")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--only", nargs="+", default=[""], metavar="PART", help="of the instances' names")
    parser.add_argument("--alone", action="store_true", help="without Kayros")
    args, targets = parser.parse_args(), Targets()
    solver.prepare()
    gaps: dict[Any, list[float]] = {method: [] for method in ((ours,) if args.alone else (ours, kayros))}
    missed = 0
    for row in csv.DictReader((args.folder / "reference.csv").read_text(encoding="utf-8").splitlines()):
        if not any(part in row["instance"] for part in args.only):
            continue
        instance, best = (
            json.loads((args.folder / f"{row['instance']}.json").read_bytes()),
            float(row["duration"]),
        )
        found = {method: method(instance, args.seconds, args.seed) for method in gaps}
        print(
            row["instance"],
            *(f"{m.__name__} {d:.2f} ({d / best - 1:+.2%})" for m, d in found.items()),
            flush=True,
        )
        if instance["end_depot"] - 1 <= _SMALL:
            missed += found[ours] > best + _ROUNDING
        else:
            for method, duration in found.items():
                gaps[method].append(100 * (duration / best - 1))
    targets.at_most("Small days above their optimum", missed, 0)
    if gaps[ours]:
        targets.at_most("Large days with a stop that is late or left out", gaps[ours].count(math.inf), 0)
        targets.at_most("Above the best known, %", fmean(gaps[ours]), 1)
    if gaps.get(kayros):
        targets.at_least("Kayros above the best known, %", fmean(gaps[kayros]), round(fmean(gaps[ours]), 2))
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
