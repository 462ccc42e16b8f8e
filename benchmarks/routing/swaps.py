"""Collections, doors and wheel arches: legal on every leg, and at what cost."""

from __future__ import annotations

import argparse
import math
import random
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

import solver
from benchmarks.inputs.swap_days import appliance_day, mixed_day
from benchmarks.measuring import Targets, side_by_side
from solver import Customer, Item, Matrix, Problem, Site, Travel, Vehicle
from solver.common.travel import travel_tables
from stowroute.common import planfile
from stowroute.common.result import Result

_PYVRP_SCALE = 1000


def faults(seed: int, referee: Path) -> list[str]:
    """What an outside program finds in the plan of a mixed day."""
    problem = mixed_day(seed)
    plan = solver.solve(problem, time_limit=60, threads=1, max_iterations=300, seed=seed)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "plan.json").write_text(
            planfile.dumps(Result(problem, plan)), encoding="utf-8"
        )
        run = subprocess.run([sys.executable, referee, path], capture_output=True, text=True, check=False)
    return [f"day {seed}: {line}" for line in (run.stdout + run.stderr).splitlines() if run.returncode]


def with_collections_last(problem: Problem) -> Problem:
    """No road leads from a stop that collects to one that receives."""
    sites = [problem.depot, *problem.customers]
    collects = np.array([False, *(customer.items[0].collect for customer in problem.customers)])
    distances = travel_tables(problem, sites)[0]
    distances[:, 1:][np.ix_(collects, ~collects[1:])] = math.inf
    return replace(problem, travel=Travel(matrix=Matrix(ids=tuple(s.id for s in sites), distances=distances)))


def cost_of(problem: Problem, seconds: float, threads: int | None = None) -> float:
    plan = solver.solve(problem, time_limit=seconds, threads=threads)
    return math.inf if plan.unserved else plan.cost


def by_weight_alone(stops: int, seed: int) -> Problem:
    draw, speck = random.Random(seed), Item(id="new", length=1, width=1, height=1)
    customers = []
    for number in range(stops):
        weight, share = draw.randint(2, 100), draw.choice((0, 1, draw.random(), draw.random()))
        new, used = round(weight * share), weight - round(weight * share)
        items = replace(speck, weight=new), replace(speck, id="old", weight=used, collect=True)
        x, y = draw.uniform(-50, 50), draw.uniform(-50, 50)
        customers.append(Customer(id=str(number), x=x, y=y, items=tuple(i for i in items if i.weight)))
    truck = Vehicle(name="Truck", length=100, width=100, height=100, payload=draw.choice((200, 300, 500)))
    return Problem(depot=Site(id="depot", x=0, y=0), customers=tuple(customers), fleet=(truck,))


def pyvrp_cost(problem: Problem, seconds: float) -> float:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    sites = [problem.depot, *problem.customers]
    distances = np.rint(travel_tables(problem, sites)[0] * _PYVRP_SCALE).astype(int)
    clients = [
        pyvrp.Client(
            location=number,
            delivery=[int(sum(item.weight for item in customer.items if not item.collect))],
            pickup=[int(sum(item.weight for item in customer.items if item.collect))],
        )
        for number, customer in enumerate(problem.customers, 1)
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(site.x, site.y) for site in sites],
        clients=clients,
        depots=[pyvrp.Depot(location=0)],
        vehicle_types=[pyvrp.VehicleType(len(clients), capacity=[int(problem.fleet[0].payload)])],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
    )
    return float(pyvrp.solve(data, MaxRuntime(seconds), collect_stats=False).cost()) / _PYVRP_SCALE


def _beside_pyvrp(case: tuple[int, int], seconds: float) -> float:
    problem = by_weight_alone(*case)
    return 100 * (cost_of(problem, seconds, threads=1) / pyvrp_cost(problem, seconds) - 1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("legs", "appliances", "pyvrp"))
    parser.add_argument(
        "--referee", type=Path, help="for legs: a program that exits with 1 on a faulty plan file"
    )
    parser.add_argument("--days", type=int, help="by default 200 for legs, and else 3")
    parser.add_argument("--first", type=int, default=1000, help="seed")
    parser.add_argument("--seconds", type=float, default=10)
    args, targets = parser.parse_args(), Targets()
    seeds = range(args.first, args.first + (args.days or (200 if args.part == "legs" else 3)))
    if args.part == "legs":
        if not args.referee:
            parser.error("legs needs --referee")
        each = side_by_side(partial(faults, referee=args.referee), seeds, solver.core_count())
        print(*(found := [fault for day in each for fault in day]), sep="\n")
        targets.at_most("Faults", len(found), 0)
    elif args.part == "appliances":
        cost = partial(cost_of, seconds=args.seconds)
        dearer = [cost(appliance_day(s, swaps=True)) / cost(appliance_day(s)) - 1 for s in seeds]
        days = [appliance_day(seed, pickups=True) for seed in seeds]
        cheaper = [1 - cost(day) / cost(with_collections_last(day)) for day in days]
        print("By day, %:", *(np.round(100 * np.array(each), 1) for each in (dearer, cheaper)))
        targets.at_most("Swaps, % above nothing collected", 100 * fmean(dearer), 3)
        targets.at_least("Pickups, % below collecting last", 100 * fmean(cheaper), 5)
    else:
        cases = [(stops, seed) for stops in (100, 200, 500) for seed in seeds]
        gaps = list(side_by_side(partial(_beside_pyvrp, seconds=args.seconds), cases, solver.core_count()))
        print("By stops and seed, %:", dict(zip(cases, np.round(gaps, 2).tolist(), strict=True)))
        targets.at_most("Above PyVRP, %", fmean(gaps), 1)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
