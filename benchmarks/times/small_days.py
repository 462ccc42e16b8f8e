"""Small days with each rule about time, alone and in pairs, against every route, departure and break."""

from __future__ import annotations

import argparse
import math
import random
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise, permutations

import numpy as np

import solver
from benchmarks.measuring import Targets, side_by_side
from benchmarks.routing.enumeration import Costs, optimum
from benchmarks.times.timetables import STEP, Day
from solver import Break, Customer, Item, Matrix, Period, Problem, Rules, Site, Travel, Vehicle
from solver.common.messages import contains
from solver.common.wording import CROWDED_OUT, Reason

RULES = ("traffic", "areas", "eu", "us", "max_driving_hours", "breaks", "ends_at", "done_by", "trips")
MIXES = [mix for size in (1, 2) for mix in combinations(RULES, size) if mix != ("eu", "us")]
_NO_CLAIM = (*CROWDED_OUT, Reason.OUT_OF_TIME)  # any other reason calls an order impossible
_ROUNDING = 1e-4


def small_day(seed: int) -> Problem:
    """Seeds go round the `MIXES`. Hours are paid on every second round. All figures are on the grid."""
    draw, (lap, mix) = random.Random(seed), divmod(seed, len(MIXES))
    on = MIXES[mix]
    reach = 10 if "us" in on else 8 if "eu" in on else 6
    areas = ("", "town", "town", "hills") if "areas" in on else ("",)

    def place(name: str) -> Site:
        x, y = (STEP * draw.randint(-reach, reach) for _ in range(2))
        return Site(id=name, x=x, y=y, area=draw.choice(areas))

    depot = Site(id="depot", x=0, y=0, area=draw.choice(areas), window_end=draw.choice((math.inf, 1080)))
    yard, home = replace(place("yard"), window_end=draw.choice((math.inf, 1020))), place("home")
    customers = [_customer(draw, place(f"C{n}"), on) for n in range(draw.randint(2, 4))]
    ends: Sequence[str | Site] = ("yard", home) if "ends_at" in on else ("",)
    fleet = [_vehicle(draw, f"T{n}", on, draw.choice(ends)) for n in range(draw.choice((1, 1, 2)))]
    sites = depot, yard, home, *customers
    distances = np.array([[abs(a.x - b.x) + abs(a.y - b.y) for b in sites] for a in sites], dtype=float)
    own_areas = np.array([[draw.choice(("", "", "", *areas)) for _ in sites] for _ in sites])
    matrix = Matrix(ids=tuple(site.id for site in sites), distances=distances, areas=own_areas)
    return Problem(
        depot=depot,
        other_depots=(yard,) if "ends_at" in on else (),
        customers=tuple(customers),
        fleet=tuple(replace(vehicle, cost_per_hour=60 * (lap % 2)) for vehicle in fleet),
        rules=Rules(done_by="done_by" in on),
        travel=Travel(matrix=matrix, traffic=tuple(_periods(draw, on))),
    )


def _customer(draw: random.Random, site: Site, on: Sequence[str]) -> Customer:
    box = Item(id="box", length=1, width=1, height=1, weight=draw.randint(1, 5))
    minutes = STEP * draw.choice((0, 1, 1, 2, 3, 6))
    customer = Customer(id=site.id, x=site.x, y=site.y, area=site.area, items=(box,), service_minutes=minutes)
    if draw.random() < (0.1 if "done_by" in on else 0.45):
        return customer
    opens, length = STEP * draw.randint(28, 60), STEP * draw.randint(2, 12)
    if draw.random() < 0.75:
        return replace(customer, window_start=opens, window_end=opens + length)
    closed = ((opens + length, opens + length + 90),)
    return replace(customer, window_start=opens, window_end=opens + 2 * length + 90, closed=closed)


def _vehicle(draw: random.Random, name: str, on: Sequence[str], end: str | Site) -> Vehicle:
    windows = [(STEP * draw.randint(32, 38), 15), (STEP * draw.randint(46, 52), 30), (STEP * 62, 15)]
    breaks = (
        Break(start=start, end=start + STEP * draw.randint(0, 6), minutes=minutes * draw.randint(1, 2))
        for start, minutes in windows[: draw.randint(2, 3)]
    )
    return Vehicle(
        name=name,
        length=100,
        width=100,
        height=100,
        count=draw.randint(1, 2),
        payload=draw.randint(5, 8) if "trips" in on else 20,
        fixed_cost=draw.choice((0, 200, 200)),
        shift_start=STEP * draw.randint(20, 28),
        shift_end=STEP * draw.randint(64, 88),
        max_hours=draw.choice((math.inf, math.inf, 10)),
        returns=draw.random() < 0.85,
        max_trips=2 if "trips" in on else 1,
        reload_minutes=STEP * draw.randint(0, 3),
        hours_rule=next((rule for rule in ("eu", "us") if rule in on), ""),
        max_driving_hours=draw.randint(4, 9) if "max_driving_hours" in on else math.inf,
        breaks=tuple(breaks) if "breaks" in on else (),
        ends_at=end,
    )


def _periods(draw: random.Random, on: Sequence[str]) -> Iterator[Period]:
    for area in [*([""] if "traffic" in on else []), *(["town", "hills"] if "areas" in on else [])]:
        for earliest in (24, 60):
            start, factor = STEP * (earliest + draw.randint(0, 8)), draw.choice((0.75, 1.5, 1.5, 2, 2.5))
            yield Period(start=start, end=start + STEP * draw.randint(4, 12), factor=factor, area=area)


def cheapest_shifts(problem: Problem, vehicle: Vehicle) -> Costs:
    costs: Costs = {}
    per_minute = vehicle.cost_per_hour / 60
    days = [
        (
            frozenset[int]().union(*trips),
            Day(problem, vehicle, [[problem.customers[n] for n in t] for t in trips]),
        )
        for trips in _shifts(problem, vehicle)
    ]
    for served, day in sorted(days, key=lambda each: each[1].distance):
        driving = vehicle.fixed_cost + vehicle.cost_per_km * day.distance
        if (room := costs.get(served, math.inf) - driving) > 0:
            minutes = day.minutes(below=room / per_minute if per_minute else math.inf)
            if minutes < math.inf:
                costs[served] = driving + per_minute * minutes
    return costs


def _shifts(problem: Problem, vehicle: Vehicle) -> Iterator[list[tuple[int, ...]]]:
    """Every order of any stops, cut into trips in every way that the truck can carry."""
    weights = [customer.weight for customer in problem.customers]
    for size in range(1, len(weights) + 1):
        for order in permutations(range(len(weights)), size):
            for cuts in (c for more in range(vehicle.max_trips) for c in combinations(range(1, size), more)):
                trips = [order[first:last] for first, last in pairwise((0, *cuts, size))]
                if all(sum(weights[n] for n in trip) <= vehicle.payload for trip in trips):
                    yield trips


def verdict(seed: int, iterations: int) -> str:
    problem = small_day(seed)
    (left, cost), servable = optimum(problem, cheapest_shifts)
    plan = solver.solve(problem, time_limit=60, threads=1, max_iterations=iterations)  # raises if illegal
    if any(entry.customer in servable and not contains(entry.reason, _NO_CLAIM) for entry in plan.unserved):
        return "falsely impossible"
    found = solver.rank(problem, plan)
    if not (left or plan.unserved) and (plan.lower_bound or 0) > cost + _ROUNDING:
        return "false bound"
    if found < (left, cost - _ROUNDING):
        return "optimal, off the grid" if problem.travel.traffic else "below the optimum"
    return "optimal" if found <= (left, cost + _ROUNDING) else "not optimal"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=10 * len(MIXES))
    parser.add_argument("--first", type=int, default=1000, help="seed")
    args, targets, counts = parser.parse_args(), Targets(), Counter[str]()
    seeds = range(args.first, args.first + args.days)
    verdicts = side_by_side(partial(verdict, iterations=5000), seeds, solver.core_count())
    for seed, outcome in zip(seeds, verdicts, strict=True):
        counts[outcome] += 1
        if not outcome.startswith("optimal"):
            print(f"Day {seed}, with {' and '.join(MIXES[seed % len(MIXES)])}: {outcome}", flush=True)
    print(", ".join(f"{count:,} {outcome}" for outcome, count in counts.most_common()))
    targets.at_most("Missed optima", counts["not optimal"], 0)
    targets.at_most("Falsely impossible", counts["falsely impossible"], 0)
    targets.at_most(
        "False bounds, or below the optimum", counts["false bound"] + counts["below the optimum"], 0
    )
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
