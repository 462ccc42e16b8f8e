"""The fewest trucks with each customer's boxes together, on instances generated as in 5.2.1 of the thesis."""

from __future__ import annotations

import random
import sys
from functools import partial
from itertools import islice
from statistics import fmean

from benchmarks.inputs.martello import GEOMETRY_ONLY
from benchmarks.loading.fewest_trucks import Outcome, timed_load
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import parser_for
from solver import Item, Problem, Vehicle

# The Gendreau instances with the customers and payloads of the thesis's Table 5-3.
_INSTANCES = "01 02 03 04 06 07 09 10 12 16 17 18 19 20 21 22 23 25 26 27".split()  # noqa: SIM905
_REPLICATES = 10
_TRUCK = 60, 25, 30
_EXACT_CUSTOMERS = 30


def generated(source: Problem, seed: str) -> Problem:
    """The weights of `source`; one to three upright boxes each, their sides 20 to 60 % of the truck's."""
    draw, orders = random.Random(seed), {}
    for customer in source.customers:
        count, boxes = draw.randint(1, 3), []
        for number in range(count):
            length, width, height = (draw.randint(side // 5, side * 3 // 5) for side in _TRUCK)
            weight = customer.weight / count
            boxes.append(Item(id=str(number), length=length, width=width, height=height, weight=weight))
        orders[customer.id] = boxes
    length, width, height = _TRUCK
    truck = Vehicle(name="truck", length=length, width=width, height=height, payload=source.fleet[0].payload)
    return Problem.for_loading(orders, [truck], rules=GEOMETRY_ONLY, keep_together=True)


def _measure(time_limit: float, exact_limit: float, seed: int, problem: Problem) -> dict[str, Outcome]:
    limits = {"default": time_limit, "tabu": time_limit}
    if len(problem.customers) <= _EXACT_CUSTOMERS:
        limits["exact"] = exact_limit
    return {
        method: timed_load(problem, time_limit=limit, seed=seed, method=method)
        for method, limit in limits.items()
    }


def main() -> int:
    parser = parser_for(__doc__, jobs=True)
    parser.add_argument("--time-limit", type=float, default=1.0, help="for each heuristic")
    parser.add_argument("--exact-limit", type=float, default=5.0)
    args = parser.parse_args()
    sources = args.data.instances("gendreau", [f"cvrp{number}" for number in _INSTANCES])
    problems = [
        generated(source.problem(), f"{source.name} {replicate} {args.seed}")
        for source in sources
        for replicate in range(_REPLICATES)
    ]
    outcomes = side_by_side(
        partial(_measure, args.time_limit, args.exact_limit, args.seed), problems, args.jobs
    )

    print(f"{'weights of':12}{'bound':>8}{'default':>9}{'tabu':>8}  exact model finished")
    runs: list[dict[str, Outcome]] = []
    for source in sources:
        runs += (group := list(islice(outcomes, _REPLICATES)))
        _print_row(source.name, group)
    _print_row("Mean", runs)
    finished = _finished(runs)
    for method in ("default", "tabu"):
        bounded = sum(run[method].trucks == run[method].lower_bound for run in runs)
        optimal = sum(run[method].trucks == run["exact"].trucks for run in finished)
        print(
            f"{method} meets {bounded} of {len(runs)} bounds, and {optimal} of {len(finished)} exact optima."
        )
    targets = Targets()
    contradictions = sum(
        max(each.lower_bound for each in run.values()) > min(each.trucks for each in run.values())
        for run in runs
    )
    targets.at_most("Plans below a bound", contradictions, 0)
    return targets.exit_status


def _finished(runs: list[dict[str, Outcome]]) -> list[dict[str, Outcome]]:
    return [run for run in runs if "exact" in run and run["exact"].trucks == run["exact"].lower_bound]


def _print_row(label: str, runs: list[dict[str, Outcome]]) -> None:
    bound = fmean(run["default"].lower_bound for run in runs)
    default, tabu = (fmean(run[method].trucks for run in runs) for method in ("default", "tabu"))
    exact = f"{len(_finished(runs))} of {sum('exact' in run for run in runs)}"
    print(f"{label:12}{bound:8.2f}{default:9.2f}{tabu:8.2f}  {exact}", flush=True)


if __name__ == "__main__":
    sys.exit(main())
