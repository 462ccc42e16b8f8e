"""How long planning on takes on days of 200 stops with slots, traffic and the EU's hours."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from dataclasses import replace

import solver
from benchmarks.measuring import Targets
from benchmarks.public_data import parser_for
from benchmarks.times.eventful_days import Step, faults_of
from benchmarks.times.large_days import furniture, region
from solver import Event, Item, Plan, Problem

_STOPS, _NEW_ORDERS, _SECONDS = 200, 5, 5.0


def _cases(
    whole: Problem, day: Problem, plan: Plan, now: float
) -> Iterator[tuple[str, Problem, list[Event]]]:
    """The trucks with most stops to come are hit."""
    out = [
        (n, trip)
        for n, trip in zip(plan.numbers, plan.trucks, strict=True)
        if trip.leaves < now < trip.returns
    ]
    out.sort(key=lambda each: -sum(stop.start > now for stop in each[1].stops))
    first, second, third = (f"Truck {number}" for number, _ in out[:3])
    late, broken = Event(kind="late", truck=first, minutes=75), Event(kind="broken", truck=second)
    failed = Event(kind="failed", customer=out[2][1].stops[0].customer, truck=third, at=now)
    yield "late", day, [late]
    yield "broken", day, [broken]
    yield "fetched", day, [replace(broken, fetch=True)]
    yield f"{_NEW_ORDERS} deliveries", whole, []
    empties = (Item(id="Empties", length=600, width=400, height=300, weight=8, quantity=3, collect=True),)
    callers = (replace(customer, items=empties) for customer in whole.customers[_STOPS:])
    yield f"{_NEW_ORDERS} collections", replace(day, customers=(*day.customers, *callers)), []
    yield "late, broken, failed and deliveries", whole, [late, broken, failed]
    yield "every truck late", day, [replace(late, truck=f"Truck {number}") for number, _ in out]


def main() -> int:
    args, targets = parser_for(__doc__, data=False).parse_args(), Targets()
    solver.prepare()
    for make in (furniture, region):
        whole = make(args.seed, _STOPS + _NEW_ORDERS)
        day = replace(whole, customers=whole.customers[:_STOPS])
        plan = solver.promise_slots(day, solver.solve(day, time_limit=5), 60)
        now = sorted(stop.start for trip in plan.trucks for stop in trip.stops)[_STOPS // 3]
        print(f"{make.__name__}: {len(plan.shifts)} trucks, {len(plan.trucks)} trips")
        for name, problem, events in _cases(whole, day, plan, now):
            started = time.monotonic()
            after = solver.replan(problem, plan, at=now, events=events)
            seconds, named = time.monotonic() - started, len(after.broken_slots)
            added = after.cost - plan.cost
            what = f"  {name} ({len(after.unserved)} unserved, {named} new slots, {added:+,.0f})"
            targets.at_most(f"{what}, seconds", seconds, _SECONDS)
            if faults := faults_of(Step(name, problem, plan, tuple(events), now, after)):
                targets.at_most(f"  Faults, such as {faults[0]}", len(faults), 0)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
