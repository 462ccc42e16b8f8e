"""Have a plan judged by an outside program, which takes a plan file and exits with 1 if it is faulty."""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.measuring import Targets, side_by_side
from solver import Plan, Problem, core_count
from stowroute.common import planfile
from stowroute.common.result import Result


def faults_found(referee: Path, problem: Problem, plan: Plan) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "plan.json").write_text(planfile.dumps(Result(problem, plan)), "utf-8")
        run = subprocess.run([sys.executable, referee, path], capture_output=True, text=True, check=False)
    if not run.returncode:
        return []
    return (run.stdout + run.stderr).splitlines() or [f"the referee exited with {run.returncode}"]


def judge_days(description: str | None, judged: Callable[..., tuple[list[str], Counter[str]]]) -> int:
    """A command. For a seed and a `referee`, `judged` gives that day's faults and what it counted."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("referee", type=Path, help="a program that exits with 1 on a faulty plan file")
    parser.add_argument("--days", type=int, default=200)
    parser.add_argument("--first", type=int, default=1000, help="seed")
    args, targets, totals = parser.parse_args(), Targets(), Counter[str]()
    seeds = range(args.first, args.first + args.days)
    for faults, counts in side_by_side(partial(judged, referee=args.referee), seeds, core_count()):
        totals.update(counts, faults=len(faults))
        for fault in faults:
            print(fault, flush=True)
    print(", ".join(f"{count:,} {what}" for what, count in totals.items()))
    targets.at_most("Faults", totals["faults"], 0)
    return targets.exit_status
