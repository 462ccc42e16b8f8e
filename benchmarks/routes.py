"""Solve a family of public instances, and have the referee judge every plan."""

from __future__ import annotations

import argparse
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import solver
from benchmarks.measuring import Targets, peak_megabytes
from benchmarks.public_data import Instance, parser_for
from planner.exports.krebs import solution_text
from planner.result import Result, Settings

_PUBLISHED_ROUNDING = 0.01


@dataclass(frozen=True)
class Family:
    seconds: float
    mean_distance: float | None = None
    mean_gap: float | None = None  # per cent above the best published
    optima: int | None = None  # proven ones reached
    first_plan_seconds: float | None = None
    megabytes: float | None = None


FAMILIES = {
    "gendreau": Family(60, mean_distance=930, mean_gap=0, optima=10, megabytes=1000),
    "gendreau-quick": Family(5, mean_distance=940),
    "zhang": Family(30, mean_gap=1),
    "krebs": Family(60, mean_gap=3),
    "ceschia": Family(60, first_plan_seconds=10),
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
    family, folder = FAMILIES[args.family], args.family.removesuffix("-quick")
    published = args.data.reference(folder, "best_published")
    proven = {
        row["instance"]
        for row in args.data.table(folder, "reference.csv")
        if row.get("rules") == "all" and row.get("proven_optimal") == "yes"
    }
    settings = Settings(time_limit=args.time_limit or family.seconds, seed=args.seed, threads=args.threads)
    runs, gaps, rejected, optima = [], [], 0, 0
    print(f"{'instance':22}{'trucks':>7}{'distance':>10}{'gap %':>8}{'first s':>9}{'total s':>9}  referee")
    for instance in args.data.instances(folder, args.only):
        runs.append(run := timed_solve(instance.problem(), settings))
        plan, objection = run.result.plan, args.data.objection(instance, run.result)
        rejected += bool(objection)
        gap = 100 * (plan.distance / published.get(instance.name, math.nan) - 1)
        gaps += [] if math.isnan(gap) else [gap]
        figures = f"{len(plan.trucks):7}{plan.distance:10.2f}{gap:8.2f}"
        figures += f"{run.first_plan_seconds:9.1f}{run.seconds:9.1f}"
        print(f"{instance.name:22}{figures}  {objection or 'valid'}", flush=True)
        saving = published.get(instance.name, math.nan) - plan.distance
        optima += instance.name in proven and saving > -_PUBLISHED_ROUNDING
        if args.keep and not objection and saving > _PUBLISHED_ROUNDING:
            _keep(args.keep, instance, run.result)

    targets = Targets()
    targets.at_most("Plans rejected", rejected, 0)
    targets.at_most("Seconds past the limit", max(run.seconds for run in runs) - settings.time_limit, 1)
    if family.optima is not None:
        targets.at_least(f"Proven optima reached, of {len(proven)}", optima, family.optima)
    for what, value, limit in (
        ("Mean distance", mean(run.result.plan.distance for run in runs), family.mean_distance),
        ("Mean gap to the best published, %", mean(gaps) if gaps else None, family.mean_gap),
        (
            "Slowest first complete plan, s",
            max(run.first_plan_seconds for run in runs),
            family.first_plan_seconds,
        ),
        ("Peak memory, MB", peak_megabytes(), family.megabytes),
    ):
        if value is not None and limit is not None:
            targets.at_most(what, value, limit)
        elif value is not None:
            print(f"{what}: {value:.2f}")
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
