"""The share of published Gendreau routes, all known to be loadable, for which the packer finds a load."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Sequence
from statistics import mean

import numpy as np

import solver
from benchmarks.measuring import Targets
from benchmarks.public_data import parser_for
from solver.checking.plans import truck_violations
from solver.compiled.random_draws import seed_thread
from solver.packing.packer import Packer
from stowroute.reading.krebs import read_solution

_GROUPS = {"01–19": (range(1, 20), 95), "20–27": (range(20, 28), 97)}
_UNTIL_HALTED = 1e9


def seconds_to_load(problem: solver.Problem, stops: Sequence[str], limit: float) -> float | None:
    """In the given direction, from nothing, on one thread. Every load goes through the checker."""
    halt = np.zeros(1, np.int64)
    cargo = {stop: problem.customers_by_id[stop].items for stop in stops}
    alarm, started = threading.Timer(limit, halt.fill, [1]), time.monotonic()
    alarm.start()
    boxes = Packer(problem.rules, halt).load_boxes(problem.fleet[0], cargo, _UNTIL_HALTED)
    seconds = time.monotonic() - started
    alarm.cancel()
    if boxes is None or seconds > limit:
        return None
    if violations := truck_violations(
        problem, solver.build_truck(problem, problem.fleet[0].name, stops, boxes)
    ):
        raise RuntimeError(f"{problem.name}, route {stops}: {violations[0]}")
    return seconds


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--time-limit", type=float, default=0.5, help="per route")
    args, targets = parser.parse_args(), Targets()
    solver.prepare()
    seed_thread(args.seed)
    for group, (numbers, target) in _GROUPS.items():
        times = []
        for instance in args.data.instances("gendreau", [f"cvrp{number:02}" for number in numbers]):
            if path := next(args.data.folder.rglob(f"{instance.name}.all.txt"), None):
                problem = instance.problem()
                routes = [truck.customers for truck in read_solution(path.read_text(), problem)[0].trucks]
                times += [
                    seconds_to_load(problem, stops, args.time_limit) for stops in routes if len(stops) > 1
                ]
        if not times:
            sys.exit("This needs published solutions, in files named like 3l_cvrp01.all.txt.")
        found = [seconds for seconds in times if seconds is not None]
        print(
            f"{group}: {len(found)} of {len(times)} routes loaded, in {1000 * mean(found):.1f} ms on average"
        )
        targets.at_least("  Recall, %", 100 * len(found) / len(times), target)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
