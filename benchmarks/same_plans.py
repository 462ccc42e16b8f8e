"""Seeded plans at an iteration limit, to show that a change to the code changes no plan.

    python -m benchmarks.same_plans > before.txt      then, after the change:
    python -m benchmarks.same_plans before.txt

Each line ends with the seconds taken, so the two runs also compare the work done per second.
"""

from __future__ import annotations

import hashlib
import random
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.inputs.generated_day import generated_day
from benchmarks.inputs.pallet_day import pallet_day
from solver import Plan, Priority, Problem, Rules
from stowroute.common.rules import USUAL_RULES
from stowroute.reading import demos

_NO_HURRY = 600  # seconds


def cases() -> Iterator[tuple[str, Problem, str, int]]:
    """Each with its method and its iterations."""
    for name in ("small", "appliances", "wholesale", "depots"):
        yield name, demos.load(name), "default", 1500
    for seed in range(4):
        day = furniture_day(24, seed)
        yield f"furniture-{seed}", day, "default", 1500
        yield f"duties-{seed}", _with_duties(day, seed), "default", 1500
        yield (
            f"plain-{seed}",
            replace(day, rules=Rules(manual_lifo=seed == 1, support=seed != 2)),
            "default",
            1500,
        )
        yield f"pallets-{seed}", pallet_day(14, seed), "default", 600
    yield "parcels", generated_day(16, 500), "default", 400
    yield "districts", furniture_day(220), "default", 3000
    small = furniture_day(9, 5)
    for method, iterations in (("cg-heuristic", 3), ("cg-espprc", 3), ("tabu", 60), ("exact", 1)):
        yield method, replace(small, rules=Rules()), method, iterations
        yield f"{method}-windows", _with_windows(small, random.Random(1)), method, iterations
    for together in (False, True):
        items = {customer.id: customer.items for customer in furniture_day(30, 3).customers}
        boxes = Problem.for_loading(items, small.fleet, rules=USUAL_RULES, keep_together=together)
        for method in ("default", "extreme-points", "cg-diving", "tabu"):
            yield f"load-{method}-{together}", boxes, method, 1 + 2 * together if "cg" in method else 100


def _with_windows(day: Problem, draw: random.Random) -> Problem:
    opens = [draw.choice((480, 600, 780)) for _ in day.customers]
    stops = (
        replace(c, window_start=at, window_end=at + 200) for c, at in zip(day.customers, opens, strict=True)
    )
    return replace(day, customers=tuple(stops))


def _with_duties(day: Problem, seed: int) -> Problem:
    draw = random.Random(seed)
    stops = (
        replace(
            c,
            closed=((c.window_start + 60, c.window_start + 110),) * (n % 3 == 0),
            priority=draw.choice(list(Priority)),
        )
        for n, c in enumerate(_with_windows(day, draw).customers)
    )
    duties = {"max_trips": 2, "reload_minutes": 25, "break_minutes": 30, "break_start": 690, "break_end": 800}
    fleet = (
        replace(truck, count=2, cost_per_hour=20 * (seed % 2), returns=seed != 2, max_hours=9, **duties)  # type: ignore[arg-type]
        for truck in day.fleet
    )
    return replace(day, customers=tuple(stops), fleet=tuple(fleet))


def digest(plan: Plan) -> str:
    trips = [
        (
            trip.vehicle,
            trip.customers,
            trip.boxes,
            [round(stop.start, 6) for stop in trip.stops],
            round(trip.leaves, 6),
        )
        for trip in plan.trucks
    ]
    return hashlib.sha256(
        repr(trips).replace(".0,", ",").replace(".0]", "]").replace(".0)", ")").encode()
    ).hexdigest()[:12]


def main() -> int:
    before = Path(sys.argv[1]).read_text().splitlines() if sys.argv[1:] else []
    known, differing = {line.split()[0]: line.split()[1] for line in before}, 0
    solver.prepare(everything=True)
    for name, problem, method, iterations in cases():
        started, plan_for = time.monotonic(), solver.solve if problem.routed else solver.load
        plan = plan_for(problem, time_limit=_NO_HURRY, threads=1, method=method, max_iterations=iterations)
        differs = bool(known) and known.get(name) != digest(plan)
        differing += differs
        print(
            name,
            digest(plan),
            f"{plan.cost:.4f} {time.monotonic() - started:.2f}",
            *["DIFFERS"] * differs,
            flush=True,
        )
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main())
