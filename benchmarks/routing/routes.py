"""Solve a family of public instances, and have every plan judged."""

from __future__ import annotations

import argparse
import math
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import mean

import solver
from benchmarks.measuring import Targets, peak_megabytes
from benchmarks.public_data import Instance, parser_for, published
from stowroute.common.result import Result, Settings
from stowroute.common.rules import switched
from stowroute.exports.krebs import solution_text

_PUBLISHED_ROUNDING = 0.01


@dataclass(frozen=True)
class Family:
    values: str  # its name in the table of published values
    seconds: float
    rule: str = ""  # added to the literature's; for bearing the gap is to our own plan without it
    mean_distance: float | None = None
    mean_gap: float | None = None  # per cent above the best known
    largest_gap: float | None = None
    optima: int | None = None  # proven ones reached
    first_plan_seconds: float | None = None


FAMILIES = {
    "gendreau": Family("gendreau", 10, mean_gap=-0.3, largest_gap=3),
    "gendreau-long": Family("gendreau", 60, mean_gap=0, optima=11),
    "gendreau-axles": Family("gendreau-axles", 30, "axles", mean_distance=960),
    "zhang": Family("zhang", 10, mean_gap=1),
    "krebs": Family("krebs", 10, mean_gap=3),
    "krebs-bearing": Family("krebs", 30, "bearing", mean_gap=5),
    "ceschia": Family("ceschia", 10, first_plan_seconds=10),
}


@dataclass(frozen=True)
class Run:
    result: Result
    seconds: float
    first_plan_seconds: float  # until a plan that serves everyone was reported


def timed_solve(problem: solver.Problem, settings: Settings) -> Run:
    solver.prepare()
    started, complete_at = time.monotonic(), []

    def watch(progress: solver.Progress) -> None:
        if progress.plan is not None and not progress.plan.unserved:
            complete_at.append(time.monotonic() - started)

    plan = solver.solve(
        problem,
        time_limit=settings.time_limit,
        seed=settings.seed,
        threads=settings.threads,
        method=settings.method,
        on_progress=watch,
    )
    seconds = time.monotonic() - started
    return Run(
        Result(problem, plan, settings),
        seconds,
        min(complete_at, default=math.inf if plan.unserved else seconds),
    )


def _arguments() -> argparse.Namespace:
    parser = parser_for(__doc__, only=True)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("--time-limit", type=float, help="per instance; by default the family's")
    parser.add_argument("--threads", type=int)
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="write the solutions that beat a published one here"
    )
    return parser.parse_args()


def _keep(folder: Path, instance: Instance, result: Result) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{instance.name}.txt").write_text(solution_text(result))


def main() -> int:
    args = _arguments()
    family = FAMILIES[args.family]
    values = published(family.values)
    settings = Settings(time_limit=args.time_limit or family.seconds, seed=args.seed, threads=args.threads)
    runs, gaps, rejected, optima = [], [], 0, 0
    print(args.judge)
    print(f"{'instance':22}{'trucks':>7}{'distance':>10}{'gap %':>8}{'first s':>9}{'total s':>9}  verdict")
    for instance in args.data.instances(family.values, args.only):
        problem, (best, is_optimal) = instance.problem(), values[instance.name]
        if family.rule:
            if family.rule == "bearing":
                best = timed_solve(problem, settings).result.plan.distance
            problem = replace(problem, rules=switched(problem.rules, on=[family.rule]))
        runs.append(run := timed_solve(problem, settings))
        plan, objection = run.result.plan, args.judge.objection(instance, run.result)
        rejected += bool(objection)
        gaps.append(100 * (plan.distance / best - 1))
        figures = f"{len(plan.trucks):7}{plan.distance:10.2f}{gaps[-1]:8.2f}"
        figures += f"{run.first_plan_seconds:9.1f}{run.seconds:9.1f}"
        print(f"{instance.name:22}{figures}  {objection or 'valid'}", flush=True)
        optima += is_optimal and plan.distance < best + _PUBLISHED_ROUNDING
        if args.keep and not objection and not family.rule and plan.distance < best - _PUBLISHED_ROUNDING:
            _keep(args.keep, instance, run.result)

    targets = Targets()
    targets.at_most("Plans rejected", rejected, 0)
    targets.at_most("Seconds past the limit", max(run.seconds for run in runs) - settings.time_limit, 1)
    if family.optima is not None:
        targets.at_least("Proven optima reached", optima, family.optima)
    else:
        print(f"Proven optima reached: {optima}")
    for what, value, limit in (
        ("Mean distance", mean(run.result.plan.distance for run in runs), family.mean_distance),
        ("Mean gap, %", mean(gaps), family.mean_gap),
        ("Largest gap, %", max(gaps), family.largest_gap),
        (
            "Slowest first complete plan, s",
            max(run.first_plan_seconds for run in runs),
            family.first_plan_seconds,
        ),
        ("Peak memory, MB", peak_megabytes(), 1000),
    ):
        if limit is None:
            print(f"{what}: {value:.2f}")
        else:
            targets.at_most(what, value, limit)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
