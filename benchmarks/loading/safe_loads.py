"""What safe loads cost, and what can still go wrong with them: days with the weight rules and without."""

from __future__ import annotations

import argparse
import runpy
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean, median

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.inputs.named_days import named_day
from benchmarks.inputs.pallet_day import pallet_day
from benchmarks.measuring import Targets, peak_megabytes
from benchmarks.public_data import existing
from benchmarks.routing.routes import Run, timed_solve
from stowroute.common import planfile
from stowroute.common.result import Result, Settings
from stowroute.common.rules import USUAL_RULES, without_weight_rules
from stowroute.reading import demos
from stowroute.views.loads.securing import slack_in

_DAYS: dict[str, Callable[[int], solver.Problem]] = {
    "appliances": lambda seed: demos.load("appliances"),
    "groceries": lambda seed: named_day("groceries"),
    "furniture": lambda seed: furniture_day(100, seed + 1),
    "pallets": partial(pallet_day, 30),
}
_REPORT_SECONDS = 0.25  # plans are reported this often, so no smaller delay can be told


def _faults(physics: Path | None, result: Result) -> Counter[str]:
    """Axles are always judged by our own checker."""
    problem, plan = replace(result.problem, rules=USUAL_RULES), result.plan
    own = Counter(violation.rule for violation in solver.check(problem, plan))
    if physics:
        found = runpy.run_path(str(physics))["audit"](planfile.to_document(result))
        return Counter(kind for _, kind, _ in found) + Counter(axles=own["axles"])
    slack = [each for truck in plan.trucks for each in slack_in(problem, truck)]
    loose = sum(box.z > 0 or box.height > 2 * box.length for each in slack for box in each.boxes)
    return Counter(crushed=own["bearing"], topples=own["stability"], axles=own["axles"], loose=loose)


def _report(name: str, pairs: list[tuple[Run, Run]], physics: Path | None, targets: Targets) -> None:
    before, after = ([_faults(physics, run.result) for run in runs] for runs in zip(*pairs, strict=True))
    print(name)
    for kind in ("crushed", "topples", "axles", "loose"):
        print(f"  {kind}: {[each[kind] for each in before]} without, {[each[kind] for each in after]} with")
    old, new = sum(before, Counter[str]()), sum(after, Counter[str]())
    boxes = sum(len(truck.boxes) for _, run in pairs for truck in run.result.plan.trucks)
    targets.at_most("  Crushed, toppling or over an axle", new["crushed"] + new["topples"] + new["axles"], 0)
    targets.at_most("  Unserved", sum(len(run.result.plan.unserved) for _, run in pairs), 0)
    targets.at_most("  Loose, % of those without the rules", 100 * new["loose"] / max(old["loose"], 1), 25)
    targets.at_most("  Loose, % of all boxes", 100 * new["loose"] / boxes, 4)
    dearer = fmean(100 * (safe.result.plan.cost / plain.result.plan.cost - 1) for plain, safe in pairs)
    if name == "pallets":  # axles keep some trailers from being filled
        print(f"  More cost, %: {dearer:.2f}")
        return
    targets.at_most("  More cost, %", dearer, 5)
    plain, safe = (median(run.first_plan_seconds for run in runs) for runs in zip(*pairs, strict=True))
    targets.at_most(f"  First complete plan, s ({plain:.2f} without)", safe, max(2 * plain, _REPORT_SECONDS))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--physics", type=existing, metavar="SCRIPT", help="an outside judge, with `audit`")
    parser.add_argument("--days", nargs="+", choices=_DAYS, default=list(_DAYS))
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=10)
    args, targets = parser.parse_args(), Targets()
    print(f"Loads are judged by {args.physics.name if args.physics else 'our own checker'}.")
    for name in args.days:
        pairs = []
        for seed in range(args.seeds):
            day, settings = _DAYS[name](seed), Settings(time_limit=args.time_limit, seed=seed)
            plain = replace(day, rules=without_weight_rules(day.rules))
            pairs.append((timed_solve(plain, settings), timed_solve(day, settings)))
        _report(name, pairs, args.physics, targets)
        sys.stdout.flush()
    targets.at_most("Peak memory, MB", peak_megabytes(), 1000)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
