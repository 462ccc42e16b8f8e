"""The routing methods on the Gendreau instances, each on one thread."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from functools import partial
from statistics import fmean

import solver
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import Instance, Judge, parser_for, published
from benchmarks.routing.routes import timed_solve
from stowroute.common.result import Settings

_MEAN_DISTANCES = {"default": 930, "cg-heuristic": 985.6, "cg-espprc": 1015.6, "tabu": 985.6}
_EXACT_CUSTOMERS = 20  # larger instances only use up the time


@dataclass(frozen=True)
class _Outcome:
    distance: float
    lower_bound: float | None
    seconds: float
    objection: str


def _measure(judge: Judge, settings: Settings, instance: Instance) -> _Outcome:
    run = timed_solve(instance.problem(), settings)
    plan = run.result.plan
    return _Outcome(plan.distance, plan.lower_bound, run.seconds, judge.objection(instance, run.result))


def main() -> int:
    parser = parser_for(__doc__, only=True, jobs=True)
    parser.add_argument("--time-limit", type=float, default=30.0, help="per instance")
    parser.add_argument("--methods", nargs="+", choices=solver.METHODS, default=solver.METHODS)
    args = parser.parse_args()
    best, targets = published("gendreau"), Targets()
    print(args.judge)
    for method in args.methods:
        instances = args.data.instances("gendreau", args.only)
        if method == "exact":
            instances = [each for each in instances if len(each.problem().customers) <= _EXACT_CUSTOMERS]
        settings = Settings(time_limit=args.time_limit, seed=args.seed, threads=1, method=method)
        print(f"{method:14}{'distance':>10}{'gap %':>8}{'bound':>10}{'seconds':>9}  verdict")
        outcomes, gaps = [], []
        measured = side_by_side(partial(_measure, args.judge, settings), instances, args.jobs)
        for instance, each in zip(instances, measured, strict=True):
            outcomes.append(each)
            gap = 100 * (each.distance / best[instance.name].distance - 1)
            gaps.append(gap)
            figures = (
                f"{each.distance:10.2f}{gap:8.2f}{each.lower_bound or math.nan:10.2f}{each.seconds:9.1f}"
            )
            print(f"{instance.name:14}{figures}  {each.objection or 'valid'}", flush=True)
        distance, seconds = (
            fmean(each.distance for each in outcomes),
            fmean(each.seconds for each in outcomes),
        )
        print(f"{'Mean':14}{distance:10.2f}{fmean(gaps):8.2f}{seconds:19.1f}")
        targets.at_most("Plans rejected", sum(bool(each.objection) for each in outcomes), 0)
        if method in _MEAN_DISTANCES and not args.only:
            targets.at_most("Mean distance", distance, _MEAN_DISTANCES[method])
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
