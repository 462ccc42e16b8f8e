"""How much more the default search gets done on two threads than on one."""

from __future__ import annotations

import sys
from statistics import fmean

import solver
from benchmarks.measuring import Targets
from benchmarks.public_data import parser_for
from solver.routing.plan_routes import set_up
from solver.routing.pool.pool import Pool
from solver.runtime.budget import Budget
from solver.runtime.threads import thread_seeds

_INSTANCES = ["cvrp14", "cvrp19", "cvrp27"]


def _throughput(problem: solver.Problem, seconds: float, seed: int, threads: int) -> tuple[float, int]:
    """The work that the kernels count as they route and pack, and the number of different routes tried."""
    pool = Pool()
    coordinator, _ = set_up(
        problem, "default", pool, Budget(seconds), thread_seeds(seed, threads), (), lambda: False
    )
    assert coordinator is not None
    coordinator.search(lambda: None)
    return sum(searcher.work for searcher in coordinator.searchers), int(pool.memory.slot_count)


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--time-limit", type=float, default=10.0, help="per run")
    args, ratios, targets = parser.parse_args(), [], Targets()
    solver.prepare()
    for instance in args.data.instances("gendreau", _INSTANCES):
        one, two = (
            _throughput(instance.problem(), args.time_limit, args.seed, threads) for threads in (1, 2)
        )
        ratios.append(two[0] / one[0])
        print(
            f"{instance.name}: {ratios[-1]:.2f} times the work, {two[1] / one[1]:.2f} times the routes",
            flush=True,
        )
    targets.at_least("Two threads against one", fmean(ratios), 1.7)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
