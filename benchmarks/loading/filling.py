"""How many cartons `fill` gets into a container beside other goods, against a filler of low priority."""

from __future__ import annotations

import random
import sys
from dataclasses import replace
from functools import partial
from statistics import fmean

import solver
from benchmarks.loading.containers import CONTAINERS, carton, taking
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import parser_for
from solver import Item, Priority, Problem
from stowroute.common.rules import USUAL_RULES

_FILLER, _DENSITIES = "filler", (80, 300)  # kg/m³


def cartons_and_drums() -> Problem:
    rest = [
        Item(id="large carton", length=600, width=400, height=400, weight=18, quantity=150),
        Item(id="drum", length=585, width=585, height=880, weight=185, quantity=20),
    ]
    filler = Item(id=_FILLER, length=400, width=300, height=250, weight=12)
    return Problem.for_loading({"": rest, _FILLER: [filler]}, CONTAINERS[:1], rules=USUAL_RULES)


def generated(number: int, seed: int) -> Problem:
    """One to eight articles take 40 to 70 % of a container."""
    draw, container = random.Random(f"{number} {seed}"), CONTAINERS[number % 2]
    kinds, volume = draw.randint(1, 8), draw.uniform(0.4, 0.7) * container.volume
    rest = [taking(carton(draw, str(n), (400, 1000), _DENSITIES), volume / kinds) for n in range(kinds)]
    filler = carton(draw, _FILLER, (250, 550), _DENSITIES)
    return Problem.for_loading({"": rest, _FILLER: [filler]}, [container], rules=USUAL_RULES)


def _measure(time_limit: float, seed: int, problem: Problem) -> tuple[int, int, float]:
    """How many by `fill`; how many by priority, if the rest is aboard; and how full `fill` gets it."""
    filled = solver.fill(problem, _FILLER, time_limit=time_limit, seed=seed, threads=1)
    (rest, filler), container = problem.customers, problem.fleet[0]
    plenty = replace(filler, items=(taking(filler.items[0], container.volume),), priority=Priority.LOW)
    by_priority = replace(problem, customers=(rest, plenty), fleet=(replace(container, count=1),))
    (truck,) = solver.load(by_priority, time_limit=time_limit, seed=seed, threads=1).trucks
    fillers = sum(box.item == _FILLER for box in truck.boxes)
    has_the_rest = len(truck.boxes) - fillers == rest.box_count
    volume = fmean(sum(box.volume for box in each.boxes) for each in filled.plan.trucks)
    return filled.quantity, fillers if has_the_rest else 0, volume / container.volume


def main() -> int:
    parser = parser_for(__doc__, data=False, jobs=True)
    parser.add_argument("--time-limit", type=float, default=5.0)
    parser.add_argument("--cases", type=int, default=12)
    args = parser.parse_args()
    problems = {"cartons and drums": cartons_and_drums()}
    problems |= {f"seeded {number}": generated(number, args.seed) for number in range(args.cases)}
    outcomes = list(side_by_side(partial(_measure, args.time_limit, args.seed), problems.values(), args.jobs))
    print(f"{'':18}{'fill':>6}{'by priority':>13}{'full':>8}")
    for name, (count, by_priority, share) in zip(problems, outcomes, strict=True):
        print(f"{name:18}{count:6}{by_priority:13}{share:8.1%}")
    targets = Targets()
    targets.at_least("Small cartons beside cartons and drums", outcomes[0][0], 300)
    targets.at_least("Seeded containers, per cent full", 100 * fmean(share for *_, share in outcomes[1:]), 88)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
