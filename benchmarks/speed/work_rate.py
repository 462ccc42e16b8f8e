"""The search's work per second in this checkout against another, such as that of an earlier commit.

    git worktree add ../before COMMIT
    python -m benchmarks.speed.work_rate ../before

Each checkout has one process, and the two take turns at the same seeded solve. What counts is the processor
time of the quickest turn. Both must find the same plan, or they have not done the same work.
"""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks.measuring import Targets
from benchmarks.same_plans import flat_day, with_duties, with_windows
from solver import Problem
from stowroute.common import planfile

_MOST_LOSS = 3  # per cent
_STOPS = 620  # so many are planned by districts; on a smaller day SCIP would take most of the time

# The day travels as in a plan file, which any other commit reads too.
_SOLVING = """
import json, sys, time, solver
from stowroute.common.planfile import decode
solver.prepare()
for line in sys.stdin:
    day, iterations = json.loads(line)
    problem = decode(solver.Problem, day)
    started = time.process_time()
    plan = solver.solve(problem, time_limit=600, threads=1, max_iterations=iterations)
    print(time.process_time() - started, plan.cost, flush=True)
"""


def days() -> dict[str, tuple[Problem, int]]:
    """Each with its iterations. Without sizes, the packer takes none of the time."""
    plain = flat_day(_STOPS, has_sizes=False)
    duties = with_duties(plain, 1)
    duties = replace(duties, fleet=tuple(replace(truck, count=None) for truck in duties.fleet))
    return {
        "plain": (plain, 200_000),
        "windows": (with_windows(plain, random.Random(1)), 150_000),
        "breaks and trips": (duties, 50_000),
        "boxes": (flat_day(_STOPS, has_sizes=True), 20_000),
    }


def _started_in(checkout: Path) -> subprocess.Popen[bytes]:
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_BOUNDSCHECK"}
    return subprocess.Popen(
        [sys.executable, "-c", _SOLVING],
        cwd=checkout,
        env=environment | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )


def _seconds_and_cost(process: subprocess.Popen[bytes], day: tuple[Problem, int]) -> tuple[float, float]:
    assert process.stdin and process.stdout
    process.stdin.write(f"{json.dumps([planfile.encode(day[0]), day[1]])}\n".encode())
    process.stdin.flush()
    if not (answer := process.stdout.readline()):
        raise SystemExit("A checkout could not solve the day.")
    seconds, cost = map(float, answer.split())
    return seconds, cost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--turns", type=int, default=8)
    options, targets = parser.parse_args(), Targets()
    if not (options.other / "solver").is_dir():
        parser.error(f"{options.other} has no folder solver")
    with _started_in(Path(__file__).parents[2]) as here, _started_in(options.other.resolve()) as there:
        for name, day in days().items():
            turns = [[_seconds_and_cost(each, day) for each in (here, there)] for _ in range(options.turns)]
            ours, theirs = (min(turn[side][0] for turn in turns) for side in (0, 1))
            typical = median(other[0] / own[0] for own, other in turns)
            print(
                f"{name}: {ours:.3f} s here, {theirs:.3f} s there; {100 * typical:.1f} % in the median turn"
            )
            targets.at_most("  different plans", len({cost for turn in turns for _, cost in turn}) - 1, 0)
            targets.at_least("  work per second, in % of the other's", 100 * theirs / ours, 100 - _MOST_LOSS)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
