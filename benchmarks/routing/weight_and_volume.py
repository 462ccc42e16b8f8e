"""Days known by weight and volume alone, beside PyVRP: the same time and one thread each.

The days are generated. Their seed also sets their style: where the depot and the customers lie, how many
stops fill a truck, and whether there are windows or a second type of truck.
"""

from __future__ import annotations

import argparse
import math
import random
import sys
from functools import partial
from statistics import fmean

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import solver
from benchmarks.measuring import Targets, side_by_side
from solver import Counted, Customer, Item, Plan, Problem, Site, Vehicle

_SCALE = 1000  # PyVRP counts in whole numbers: metres, litres, and thousandths of a minute
_SERVICE_MINUTES, _SHIFT = 8, (420, 1080)


def generated_day(stops: int, seed: int) -> Problem:
    draw = random.Random(f"{stops} {seed}")
    towns = [(draw.uniform(-40, 40), draw.uniform(-40, 40)) for _ in range(draw.randint(3, 9))]
    rural_share, stops_per_van = draw.choice((0.1, 0.5, 1.0)), draw.choice((5, 9, 16))
    has_windows, has_lorries = seed % 3 == 1, seed % 3 == 2
    customers = []
    for number in range(stops):
        x, y = (draw.gauss(centre, 5) for centre in draw.choice(towns))
        if draw.random() < rural_share:
            x, y = draw.uniform(-45, 45), draw.uniform(-45, 45)
        litres = min(round(draw.lognormvariate(0, 0.7) * 9400 / stops_per_van) + 1, 12_000)
        kilograms = min(round(litres / 1000 * draw.uniform(30, 150)) + 1, 1100)
        opens = draw.choice((480, 600, 720, 840)) if has_windows else 0
        customers.append(
            Customer(
                id=f"C{number}",
                x=x,
                y=y,
                items=(Item(id="goods", weight=kilograms, piece_volume=litres / 1000),),
                service_minutes=_SERVICE_MINUTES,
                window_start=opens,
                window_end=opens + 180 if has_windows else math.inf,
            )
        )
    start, end = _SHIFT if has_windows else (0, math.inf)
    truck = partial(Vehicle, shift_start=start, shift_end=end)
    fleet = [truck(name="Van", max_volume=12, payload=1100, fixed_cost=60 if has_lorries else 0)]
    if has_lorries:
        fleet.append(truck(name="Lorry", max_volume=30, payload=2400, fixed_cost=130, cost_per_km=2))
    depot = Site(id="depot", x=draw.choice((0, 0, -40)), y=0)
    return Problem(depot=depot, customers=tuple(customers), fleet=tuple(fleet))


def _peer_plan(problem: Problem, seconds: float, seed: int) -> Plan:
    sites, is_timed = [problem.depot, *problem.customers], problem.fleet[0].shift_end < math.inf
    points = np.array([(site.x, site.y) for site in sites])
    ways = _SCALE * np.linalg.norm(points[:, None] - points, axis=2)  # at 60 km/h, also the time

    def hours(start: float, end: float) -> dict[str, int]:
        return {"tw_early": round(_SCALE * start), "tw_late": round(_SCALE * end)} if is_timed else {}

    clients = [
        pyvrp.Client(
            place,
            delivery=[round(c.weight), round(c.volume / 1e6)],
            service_duration=_SCALE * _SERVICE_MINUTES if is_timed else 0,
            **hours(c.window_start, c.window_end),
        )
        for place, c in enumerate(problem.customers, 1)
    ]
    fleet = [
        pyvrp.VehicleType(
            len(clients) // 3,
            capacity=[round(truck.payload), round(truck.volume / 1e6)],
            fixed_cost=round(_SCALE * truck.fixed_cost),
            unit_distance_cost=round(truck.cost_per_km),
            **hours(truck.shift_start, truck.shift_end),
        )
        for truck in problem.fleet
    ]
    places = [pyvrp.Location(site.x, site.y) for site in sites]
    tables = (
        [ways.round().astype(np.int64)],
        [(np.ceil(ways) if is_timed else np.zeros_like(ways)).astype(np.int64)],
    )
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], fleet, *tables)
    trips = []
    for route in pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best.routes():
        stops = [problem.customers[visit.idx].id for visit in route if visit.is_client()]
        goods = [Counted(customer=stop, item="goods", quantity=1) for stop in stops]
        trips.append(solver.build_truck(problem, problem.fleet[route.vehicle_type()].name, stops, goods))
    return Plan(trucks=tuple(trips))


def _cost(seconds: float, case: tuple[int, int, bool]) -> float:
    """Both plans are priced and checked by our own code."""
    stops, seed, is_ours = case
    problem = generated_day(stops, seed)
    if is_ours:
        plan = solver.solve(problem, time_limit=seconds, seed=seed, threads=1)
    else:
        plan = _peer_plan(problem, seconds, seed)
    return math.inf if plan.unserved or solver.check(problem, plan) else plan.cost


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, nargs="+", default=[100, 200, 400, 1000])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--time-limit", type=float, default=10)
    args, targets = parser.parse_args(), Targets()
    days = [(stops, seed) for stops in args.stops for seed in args.seeds]
    cases = [(*day, is_ours) for day in days for is_ours in (True, False)]
    costs = list(side_by_side(partial(_cost, args.time_limit), cases, solver.core_count()))
    ratios = []
    for (stops, seed), ours, theirs in zip(days, costs[::2], costs[1::2], strict=True):
        print(
            f"{stops} stops, seed {seed}: {ours:.1f}; PyVRP {theirs:.1f}; {100 * (ours / theirs - 1):+.2f} %"
        )
        ratios += [100 * ours / theirs] if theirs < math.inf else []
    targets.at_most("Our cost, % of PyVRP's where it has a valid plan", fmean(ratios), 100)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
