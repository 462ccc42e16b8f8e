"""What balance along the length costs: seeded cargoes in containers, and in equal trucks that are none."""

from __future__ import annotations

import random
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean

import solver
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import parser_for
from solver import Item, Problem, Vehicle
from stowroute.common.rules import USUAL_RULES

CONTAINERS = (
    Vehicle(name="20 ft", length=5898, width=2352, height=2393, payload=28200, container=True),
    Vehicle(name="40 ft", length=12032, width=2352, height=2393, payload=26700, container=True),
)
_LIGHT, _DENSE = (40, 160), (500, 1200)  # kg/m³


def carton(draw: random.Random, name: str, sides: tuple[int, int], densities: tuple[int, int]) -> Item:
    length, width, height = (draw.randrange(*sides, 10) for _ in range(3))
    weight = round(length * width * height / 1e9 * draw.uniform(*densities), 1)
    return Item(id=name, length=length, width=width, height=height, weight=weight)


def taking(item: Item, volume: float) -> Item:
    return replace(item, quantity=max(1, round(volume / item.volume)))


def _dense(draw: random.Random, volume: float) -> list[Item]:
    """One or two dense articles beside as many light ones."""
    kinds, share = draw.randint(1, 2), draw.uniform(0.1, 0.25)
    return [
        taking(carton(draw, f"{name} {number}", (400, 900), densities), part * volume / kinds)
        for name, densities, part in (("dense", _DENSE, share), ("light", _LIGHT, 1 - share))
        for number in range(kinds)
    ]


def _mixed(draw: random.Random, volume: float) -> list[Item]:
    """Twelve articles, two of them dense."""
    cartons = (carton(draw, f"article {n}", (400, 1100), _DENSE if n < 2 else _LIGHT) for n in range(12))
    return [taking(item, volume / 12) for item in cartons]


def _pallets(draw: random.Random, volume: float) -> list[Item]:
    """Ready pallets that fill the floor, a third of them heavy."""
    pallet = Item(id="", length=1200, width=1000, height=2150, stackable=False)
    weights = (draw.randint(1200, 1800), draw.randint(150, 400), draw.randint(150, 400))
    return [taking(replace(pallet, id=f"pallet {n}", weight=kg), volume / 3) for n, kg in enumerate(weights)]


_CARGOES: dict[str, Callable[[random.Random, float], list[Item]]] = {
    "dense": _dense,
    "mixed": _mixed,
    "pallets": _pallets,
}


def generated(kind: str, number: int, seed: int) -> Problem:
    """It fills one to three containers to 74 to 84 %."""
    draw, container = random.Random(f"{kind} {number} {seed}"), CONTAINERS[number % 2]
    items = _CARGOES[kind](draw, (1 + number % 3) * draw.uniform(0.74, 0.84) * container.volume)
    return Problem.for_loading({"": items}, [container], rules=USUAL_RULES)


def _measure(time_limit: float, seed: int, problem: Problem) -> list[tuple[int, float]]:
    """As a truck and as a container: how many are needed, and how full the fullest is."""
    outcomes = []
    for is_container in (False, True):
        vehicle = replace(problem.fleet[0], container=is_container)
        plan = solver.load(replace(problem, fleet=(vehicle,)), time_limit=time_limit, seed=seed, threads=1)
        fullest = max(sum(box.volume for box in truck.boxes) for truck in plan.trucks)
        outcomes.append((len(plan.trucks), fullest / vehicle.volume))
    return outcomes


def main() -> int:
    parser = parser_for(__doc__, data=False, jobs=True)
    parser.add_argument("--time-limit", type=float, default=5.0)
    parser.add_argument("--cases", type=int, default=12, help="of each kind of cargo")
    args = parser.parse_args()
    print(f"{'cargo':10}{'trucks':>8}{'containers':>12}{'fullest truck':>15}{'fullest container':>19}")
    trucks = containers = 0
    for kind in _CARGOES:
        problems = [generated(kind, number, args.seed) for number in range(args.cases)]
        outcomes = side_by_side(partial(_measure, args.time_limit, args.seed), problems, args.jobs)
        both = list(zip(*outcomes, strict=True))
        counts = [sum(count for count, _ in each) for each in both]
        fills = [fmean(fill for _, fill in each) for each in both]
        print(f"{kind:10}{counts[0]:8}{counts[1]:12}{fills[0]:15.1%}{fills[1]:19.1%}", flush=True)
        trucks, containers = trucks + counts[0], containers + counts[1]
    targets = Targets()
    targets.at_most("Containers for 100 trucks", round(100 * containers / trucks, 1), 105)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
