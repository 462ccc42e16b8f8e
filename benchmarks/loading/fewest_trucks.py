"""The fewest trucks on the 320 instances of Martello, Pisinger and Vigo, with no rotation or other rule."""

from __future__ import annotations

import sys
import time
from dataclasses import dataclass
from functools import partial
from itertools import islice
from statistics import fmean

import solver
from benchmarks.inputs import martello
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import parser_for

_TARGET_TOTAL = 975


@dataclass(frozen=True)
class Outcome:
    trucks: int
    lower_bound: float
    seconds: float


def timed_load(problem: solver.Problem, *, time_limit: float, seed: int, method: str = "default") -> Outcome:
    """On one thread. The plan has passed the checker."""
    started = time.monotonic()
    plan = solver.load(problem, time_limit=time_limit, seed=seed, threads=1, method=method)
    if plan.unserved or plan.lower_bound is None:
        raise RuntimeError(f"Boxes were left behind: {plan.unserved}")
    return Outcome(len(plan.trucks), plan.lower_bound, time.monotonic() - started)


def main() -> int:
    parser = parser_for(__doc__, data=False, jobs=True)
    parser.add_argument("--time-limit", type=float, default=5.0, help="per instance")
    parser.add_argument("--method", choices=solver.LOADING_METHODS, default="default")
    parser.add_argument("--replicates", type=int, default=10, help="instances of each group")
    args = parser.parse_args()
    groups = {key: found[: args.replicates] for key, found in martello.groups(solver.Rotation.FIXED).items()}
    measure = partial(timed_load, time_limit=args.time_limit, seed=args.seed, method=args.method)
    outcomes = side_by_side(measure, [problem for group in groups.values() for problem in group], args.jobs)

    print(f"{'class':>5}{'boxes':>7}{'trucks':>8}{'bound':>8}{'proven':>8}{'seconds':>9}")
    rows = []
    for kind, boxes in groups:
        group = list(islice(outcomes, len(groups[kind, boxes])))
        trucks, bound = fmean(each.trucks for each in group), fmean(each.lower_bound for each in group)
        proven, seconds = (
            sum(each.trucks == each.lower_bound for each in group),
            fmean(each.seconds for each in group),
        )
        rows.append((trucks, bound, proven, seconds))
        print(f"{kind:5}{boxes:7}{trucks:8.1f}{bound:8.1f}{proven:8}{seconds:9.1f}", flush=True)
    total, bounds, optima, all_seconds = map(sum, zip(*rows, strict=True))
    print(
        f"Bounds add up to {bounds:.1f}; {optima} proven optimal; {all_seconds / len(rows):.1f} s on average."
    )
    targets = Targets()
    if args.replicates == 10:
        targets.at_most("Sum of the group means", total, _TARGET_TOTAL)
    else:
        print(f"Sum of the group means: {total:.1f}")
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
