"""Seeded plans at an iteration limit, to show that a change to the code changes no plan.

    python -m benchmarks.same_plans > before.txt      then, after the change, on the same machine:
    python -m benchmarks.same_plans before.txt
    python -m benchmarks.same_plans before.txt --only 'quick-*' 'duties-*'

A line has a case's name, a digest of its plan, the cost and the seconds taken.

Plans depend on the processor in two ways: NumPy's vectorised routines order and round differently with AVX2
or AVX-512, and the packer's scores change where multiplying and adding are fused. `--plain-numpy` removes the
first, and the `quick-` cases place no box. So those can be held to stored digests, as a test does.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, is_dataclass, replace
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.inputs.generated_day import generated_day
from benchmarks.inputs.named_days import named_day
from benchmarks.inputs.pallet_day import pallet_day
from solver import Customer, Item, Plan, Priority, Problem, Rules, Site, Stop, Travel, Truck, Vehicle
from stowroute.common.rules import USUAL_RULES

_NO_HURRY = 600  # seconds
_QUICK_ITERATIONS = 400
_PLAIN_NUMPY = "--plain-numpy"

Case = Callable[[], Plan]


def cases() -> dict[str, Case]:
    found = dict(_feature_cases("quick", flat_day(16, has_sizes=False)))
    found |= _feature_cases("boxes", flat_day(18, has_sizes=True))
    for name, problem, method, iterations in _method_cases():
        found[name] = partial(_planned, problem, iterations, method=method)
    return found


def _planned(problem: Problem, iterations: int = _QUICK_ITERATIONS, **options: Any) -> Plan:
    plan_for = solver.solve if problem.routed else solver.load
    return plan_for(problem, time_limit=_NO_HURRY, threads=1, max_iterations=iterations, **options)


def _feature_cases(prefix: str, day: Problem) -> Iterator[tuple[str, Case]]:
    """Each feature of a day, and each way to change a plan."""
    windows, duties = with_windows(day, random.Random(1)), with_duties(day, 1)
    everything = _with_pins(_with_carriers(_with_collections(duties)))
    days = {
        "plain": day,
        "windows": windows,
        "duties": duties,
        "trips": replace(duties, fleet=(replace(duties.fleet[0], max_trips=4, payload=400),)),
        "open-ends": with_duties(day, 2),
        "collections": _with_collections(day),
        "carriers": _with_carriers(day),
        "pins": _with_pins(day),
        "limits": replace(day, fleet=tuple(replace(v, max_stops=3, max_km=110) for v in day.fleet)),
        "even": replace(day, fleet=day.fleet[:1], even=True),
        "everything": replace(everything, even=True),
    }
    for name, problem in days.items():
        yield f"{prefix}-{name}", partial(_planned, problem)
    for change in (_solved_again, _adapted, _recombined, _moved):
        for name, problem in (("windows", windows), ("everything", everything)):
            for slots, suffix in ((None, ""), (90, "-slots")):
                title = f"{prefix}{change.__name__.replace('_', '-')}-{name}{suffix}"
                yield title, partial(_changed, change, problem, slots)


def _changed(change: Callable[[Problem, Plan], Plan], problem: Problem, slots: float | None) -> Plan:
    plan = _planned(problem, _QUICK_ITERATIONS // 10)  # so that it can still be improved
    return change(problem, solver.promise_slots(problem, plan, slots) if slots else plan)


def _solved_again(problem: Problem, plan: Plan) -> Plan:
    return _planned(_with_late_order(problem, plan), start_from=plan, locked=[0], seed=1)


def _adapted(problem: Problem, plan: Plan) -> Plan:
    return solver.adapt(_with_late_order(problem, plan), plan, locked=[0], time_limit=_NO_HURRY)


def _recombined(problem: Problem, plan: Plan) -> Plan:
    routes: list[Truck] = []
    _planned(problem, seed=1, on_routes=routes.extend)
    return solver.recombine(problem, plan, routes, time_limit=_NO_HURRY)


def _moved(problem: Problem, plan: Plan) -> Plan:
    """Each stop in turn goes to the front of the next trip, where that is allowed."""
    for customer in problem.customers[:8]:
        for source in [n for n, trip in enumerate(plan.trucks) if customer.id in trip.customers][:1]:
            target = (source + 1) % len(plan.trucks)
            try:
                plan = solver.move_stop(
                    problem,
                    plan,
                    customer.id,
                    from_truck=source,
                    to_truck=target,
                    position=0,
                    may_break_slots=True,
                )
            except solver.MoveRefused:
                continue
    return plan


def _with_late_order(problem: Problem, plan: Plan) -> Problem:
    """And without the last stop of the plan."""
    cancelled = plan.trucks[-1].customers[-1]
    late = Customer(id="late", x=7, y=-11, items=(problem.customers[1].items[0].with_quantity(1),))
    return replace(problem, customers=(*(c for c in problem.customers if c.id != cancelled), late))


def flat_day(size: int, *, has_sizes: bool) -> Problem:
    """On a plane, with no two distances alike."""
    draw = random.Random(size)

    def goods(name: str) -> Item:
        length, width, height = (draw.randrange(400, most, 10) for most in (1300, 800, 900))
        line = Item(id=name, weight=draw.randint(10, 60), quantity=draw.randint(1, 3))
        if has_sizes:
            return replace(line, length=length, width=width, height=height)
        return replace(line, piece_volume=length * width * height / 1e9)

    customers = tuple(
        Customer(
            id=f"C{number}",
            x=draw.uniform(-25, 35),
            y=draw.uniform(-25, 25),
            items=(goods("first"), goods("second")),
            service_minutes=draw.choice((10, 15, 25)),
        )
        for number in range(size)
    )
    van = Vehicle(
        name="Van", length=3000, width=1700, height=1800, payload=700, fixed_cost=20, shift_start=420
    )
    lorry = replace(van, name="Lorry", length=4200, payload=1100, fixed_cost=35, cost_per_km=1.2)
    depot = Site(id="depot", x=0, y=0)
    return Problem(depot=depot, customers=customers, fleet=(van, lorry), travel=Travel(speed=40))


def _with_every(nth: int, day: Problem, change: Callable[[Customer], Customer]) -> Problem:
    return replace(day, customers=tuple(c if n % nth else change(c) for n, c in enumerate(day.customers)))


def _with_collections(day: Problem) -> Problem:
    return _with_every(3, day, lambda c: replace(c, items=(c.items[0], replace(c.items[1], collect=True))))


def _with_carriers(day: Problem) -> Problem:
    return _with_every(2, day, lambda c: replace(c, carrier_cost=round(c.weight / 10)))


def _with_pins(day: Problem) -> Problem:
    """The vans become equal trucks with drivers."""
    van, *others = day.fleet
    vans = (replace(van, name=f"Van ({driver})", driver=driver, count=1) for driver in ("A", "B", "C"))
    return _with_every(7, replace(day, fleet=(*vans, *others)), lambda c: replace(c, truck="B"))


def _method_cases() -> Iterator[tuple[str, Problem, str, int]]:
    """Each with its method and its iterations."""
    for name in ("small", "appliances", "wholesale", "depots"):
        # The case keeps its name, so that its plan can be compared with those of earlier commits.
        yield name, named_day("groceries" if name == "wholesale" else name), "default", 1500
    for seed in range(4):
        day = furniture_day(24, seed)
        yield f"furniture-{seed}", day, "default", 1500
        yield f"duties-{seed}", with_duties(day, seed), "default", 1500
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
        yield f"{method}-windows", with_windows(small, random.Random(1)), method, iterations
    for together in (False, True):
        items = {customer.id: customer.items for customer in furniture_day(30, 3).customers}
        boxes = Problem.for_loading(items, small.fleet, rules=USUAL_RULES, keep_together=together)
        rounds = 3 if together else 1
        for method in ("default", "extreme-points", "cg-diving", "tabu"):
            yield f"load-{method}-{together}", boxes, method, rounds if "cg" in method else 100


def with_windows(day: Problem, draw: random.Random) -> Problem:
    opens = [draw.choice((480, 600, 780)) for _ in day.customers]
    stops = (
        replace(c, window_start=at, window_end=at + 200) for c, at in zip(day.customers, opens, strict=True)
    )
    return replace(day, customers=tuple(stops))


def with_duties(day: Problem, seed: int) -> Problem:
    draw = random.Random(seed)
    stops = (
        replace(
            c,
            closed=((c.window_start + 60, c.window_start + 110),) if n % 3 == 0 else (),
            priority=draw.choice(list(Priority)),
        )
        for n, c in enumerate(with_windows(day, draw).customers)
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
            (trip.vehicle, number, trip.turn, trip.leaves, trip.returns, trip.break_start, trip.cost),
            (*map(_times_of, trip.stops), *trip.all_boxes, *trip.counted, *trip.estimated),
        )
        for trip, number in zip(plan.trucks, plan.numbers, strict=True)
    ]
    others = (*plan.by_carrier, *plan.broken_slots)
    unserved = [(entry.customer, str(entry.reason)) for entry in plan.unserved]
    return hashlib.sha256(_spelled([trips, others, unserved]).encode()).hexdigest()[:12]


def _times_of(stop: Stop) -> tuple[object, ...]:
    return stop.customer, stop.arrival, stop.start, stop.departure, stop.slot


def _spelled(value: object) -> str:
    """The same for 480 and 480.0, and whatever the last digits of a sum."""
    if is_dataclass(value) and not isinstance(value, type):
        value = astuple(value)
    if isinstance(value, (list, tuple)):
        return f"({','.join(map(_spelled, value))})"
    return f"{value:.5f}" if isinstance(value, (int, float)) else str(value)


def digests_in(path: Path) -> dict[str, str]:
    return {line.split()[0]: line.split()[1] for line in path.read_text().splitlines()}


def _run_with_plain_numpy(arguments: Sequence[str]) -> int:
    """In another process, since NumPy chooses its routines when it is imported."""
    variable = "NPY_DISABLE_CPU_FEATURES"
    features = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    disabled = " ".join([*os.environ.get(variable, "").split(), *features])
    command = [sys.executable, "-m", "benchmarks.same_plans", *arguments]
    return subprocess.run(command, env=os.environ | {variable: disabled}, check=False).returncode


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("before", nargs="?", type=Path, help="the output of an earlier run")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="NAME", help="* stands for any text")
    parser.add_argument(_PLAIN_NUMPY, action="store_true", help="use no routine that some processors lack")
    options = parser.parse_args(arguments)
    if options.plain_numpy:
        return _run_with_plain_numpy([each for each in arguments if each != _PLAIN_NUMPY])
    every = cases()
    if unknown := [only for only in options.only if not any(fnmatchcase(name, only) for name in every)]:
        parser.error(f"no case is called {', '.join(unknown)}")
    known, differing = digests_in(options.before) if options.before else None, 0
    for name, case in every.items():
        if any(fnmatchcase(name, only) for only in options.only):
            started, plan = time.monotonic(), case()
            line = f"{name} {digest(plan)} {plan.cost:.4f} {time.monotonic() - started:.2f}"
            if known is not None and known.get(name) != digest(plan):
                line, differing = f"{line} DIFFERS", differing + 1
            print(line, flush=True)
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
