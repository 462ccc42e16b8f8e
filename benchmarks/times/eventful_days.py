"""Seeded days with up to three events each. After each, the new plan is held against the one before.

The days are those of `mixed_days`. What is compared here needs two plans, so the checker cannot see it.
"""

from __future__ import annotations

import argparse
import random
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import solver
from benchmarks.inputs.timed_days import timed_day
from solver import Customer, Event, Item, Plan, Problem, Truck
from solver.for_app import (
    Reason,
    as_loaded,
    broken_by_customer,
    contains,
    pieces_of,
    replay,
    slots_of,
    stops_done,
)
from stowroute.common import planfile
from stowroute.common.result import Result

KINDS = "late", "late", "broken", "fetched", "failed", "delivered", "cancelled", "delivery", "collection"
_ROUNDING = 1e-6


class Step(NamedTuple):
    kind: str
    problem: Problem
    before: Plan
    events: tuple[Event, ...]
    now: float
    after: Plan | str  # or why it was refused


def steps_of(seed: int, iterations: int = 200, seconds: float = 1.0) -> Iterator[Step]:
    """Two customers are kept back, to call during the day."""
    whole, draw = timed_day(seed), random.Random(seed)
    day, callers = replace(whole, customers=whole.customers[:-2]), list(whole.customers[-2:])
    plan = solver.solve(day, time_limit=60, threads=1, max_iterations=iterations, seed=seed)
    if not plan.trucks:
        return
    plan = solver.promise_slots(day, plan, draw.choice((None, 30, 60, 120)))
    first, last = min(trip.leaves for trip in plan.trucks), max(trip.returns for trip in plan.trucks)
    for now in sorted(round(draw.triangular(first, last, first)) for _ in range(draw.choice((1, 2, 3, 3)))):
        kind, events = draw.choice(KINDS), tuple[Event, ...]()
        if kind in ("delivery", "collection") and callers:
            changed = replace(day, customers=(*day.customers, _order_of(callers.pop(), kind)))
        elif event := _event(draw, plan, kind, now):
            changed, events = day, (event,)
        else:
            continue
        try:
            after = solver.replan(changed, plan, at=now, events=events, time_limit=seconds, seed=seed)
        except ValueError as refusal:
            yield Step(kind, changed, plan, events, now, str(refusal))
        else:
            yield Step(kind, changed, plan, events, now, after)
            day, plan = changed, after


def _order_of(customer: Customer, kind: str) -> Customer:
    if kind == "delivery":
        return customer
    sizes = {"length": 500, "width": 400, "height": 300} if customer.items[0].is_measured else {}
    item = Item(id="Empties", weight=15, quantity=2, collect=True, **sizes)  # type: ignore[arg-type]
    return replace(customer, items=(item,), needs=(), load_unit="")


def _event(draw: random.Random, plan: Plan, kind: str, now: float) -> Event | None:
    broken = {event.number for event in plan.events if event.kind == "broken"}
    trips = [
        (n, t) for n, t in zip(plan.numbers, plan.trucks, strict=True) if n not in broken and t.returns > now
    ]
    out = [(number, trip) for number, trip in trips if trip.leaves < now]
    if not (trips := out if kind in ("failed", "delivered") or (out and draw.random() < 0.8) else trips):
        return None
    number, trip = draw.choice(trips)
    if kind == "late":
        return Event(kind=kind, truck=f"Truck {number}", minutes=draw.choice((10, 25, 45, 90, 180)))
    if kind in ("broken", "fetched"):
        return Event(kind="broken", truck=f"Truck {number}", fetch=kind == "fetched")
    stops = [stop for stop in trip.stops if kind != "cancelled" or stop.start > now]
    if not stops or kind not in ("failed", "delivered", "cancelled"):
        return None
    return Event(kind=kind, customer=draw.choice(stops).customer, number=number, at=draw.choice((None, now)))


def _by_turn(plan: Plan) -> dict[tuple[int, int], Truck]:
    return {(number, trip.turn): trip for number, trip in zip(plan.numbers, plan.trucks, strict=True)}


def _known_until(step: Step, after: Plan, number: int) -> float:
    """What a late truck should have done in its last minutes is not done."""
    new = after.events[len(step.before.events) :]
    return step.now - sum(e.minutes for e in new if e.kind == "late" and e.number == number)


def changes_to_the_past(step: Step, after: Plan) -> Iterator[str]:
    old, new = _by_turn(step.before), _by_turn(after)
    marked = {event.customer for event in step.events}

    def done(trip: Truck | None, time: float) -> list[tuple[object, ...]]:
        stops = (stop for stop in (trip.stops if trip else ()) if stop.start < time - _ROUNDING)
        return [(stop.customer, stop.arrival, stop.start, stop.departure) for stop in stops]

    for key in old.keys() | new.keys():
        was, now, time = old.get(key), new.get(key), _known_until(step, after, key[0])
        if done(was, time) != [
            stop for stop in done(now, time) if stop in done(was, time) or stop[0] not in marked
        ]:
            yield f"the past of truck {key[0]} has changed"
        left = [(t.vehicle, t.leaves) if t and t.leaves < time - _ROUNDING else None for t in (was, now)]
        if left[0] != left[1]:
            yield f"truck {key[0]} has left at another time"
        planned = {stop[0] for stop in done(was, step.now + 1)} | marked
        if any(stop[0] not in planned for stop in done(now, step.now)):
            yield f"truck {key[0]} has a new stop in the past"


def goods_astray(step: Step, after: Plan) -> Iterator[str]:
    problem, old = solver.with_units(step.problem, after.units), _by_turn(step.before)
    reasons = {entry.customer: entry.reason for entry in after.unserved}

    def deliveries(trip: Truck) -> Counter[tuple[str, str]]:
        items = problem.customers_by_id
        return Counter(
            {k: n for k, n in pieces_of([trip]).items() if not items[k[0]].items_by_id[k[1]].collect}
        )

    for key, trip in _by_turn(after).items():
        was = old.get(key)
        if was and was.so_far and was.so_far.fetch and trip.so_far and not trip.so_far.fetch:
            if was.so_far.fetch.end <= step.now or pieces_of([as_loaded(trip)]):
                yield f"truck {key[0]} has goods that it never fetched, or has lost those that it did"
        elif was and (was.so_far or was.leaves < _known_until(step, after, key[0])):
            if set(as_loaded(trip).boxes) != set(as_loaded(was).boxes) or set(trip.boxes) - set(
                as_loaded(was).boxes
            ):
                yield f"a box has moved on truck {key[0]}"
            if deliveries(trip) - deliveries(as_loaded(was)):
                yield f"truck {key[0]} delivers goods that it lacks"
            excuses = Reason.FAILED, Reason.CANCELLED, Reason.NO_HOURS_LEFT
            given_up = (name for name, _ in deliveries(was) - deliveries(trip))
            is_broken = trip.so_far and trip.so_far.is_broken
            if not is_broken and not all(contains(reasons.get(name), excuses) for name in given_up):
                yield f"truck {key[0]} keeps goods aboard for no reason"
        elif trip.so_far and (fetch := trip.so_far.fetch):
            stranded = [as_loaded(each) for (number, _), each in old.items() if number == fetch.truck]
            if deliveries(trip) - pieces_of(stranded):
                yield f"truck {key[0]} fetches goods that are not there"


def unnamed_slots(step: Step, after: Plan) -> Iterator[str]:
    now, named = slots_of(after), {entry.customer for entry in after.broken_slots}
    named |= {event.customer for event in after.events}
    to_come = [stop for n, trip in enumerate(after.trucks) for stop in trip.stops[stops_done(after, n) :]]
    planned = slots_of(step.before)
    told = planned | broken_by_customer(step.before)
    known = {name: {*slots, *planned.get(name, ())} for name, slots in told.items()}
    for customer, slots in told.items():
        # Once the truck has been, there is nothing left to tell of that stop.
        is_news = any(stop.slot not in slots for stop in to_come if stop.customer == customer)
        is_as_planned = customer in now and now[customer] == planned.get(customer) and not is_news
        if customer not in named and now.get(customer) != slots and not is_as_planned:
            yield f"the slot of {customer} has changed without a word"
    for trip in after.trucks:
        for stop in trip.stops[trip.so_far.stops_done if trip.so_far else 0 :]:
            windows = step.problem.windows_of(step.problem.customers_by_id[stop.customer])
            if stop.late == any(a - _ROUNDING <= stop.start <= b + _ROUNDING for a, b in windows):
                yield f"{stop.customer} is late without a word, or named for nothing"
            if after.slot_minutes and not (
                stop.slot and stop.slot[0] - _ROUNDING <= stop.start <= stop.slot[1] + _ROUNDING
            ):
                yield f"{stop.customer} has no slot that holds"
            if stop.slot and stop.slot not in known.get(stop.customer, ()) and stop.slot[0] < step.now:
                yield f"{stop.customer} is offered a slot that has begun"


def other_faults(step: Step, after: Plan) -> Iterator[str]:
    saved = planfile.loads(planfile.dumps(Result(step.problem, after)))
    yield from map(str, solver.check(saved.problem, saved.plan))
    if saved.plan.trucks != after.trucks:
        yield "its file holds other trips"
    for shift in after.shifts:
        for trip, driven in zip(
            shift, replay(solver.with_units(step.problem, after.units), shift), strict=True
        ):
            figures = (trip.leaves, driven.leaves), (trip.returns, driven.returns), (trip.cost, driven.cost)
            if any(abs(stated - shown) > 1e-3 for stated, shown in figures):
                yield f"the timeline of truck {trip.number} is not its plan"


def faults_of(step: Step) -> list[str]:
    if isinstance(after := step.after, str):
        return []
    checks = changes_to_the_past, goods_astray, unnamed_slots, other_faults
    return [f"{step.kind} at {step.now:g}: {line}" for check in checks for line in check(step, after)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=0)
    options = parser.parse_args()
    counts, faults = Counter[str](), 0
    for seed in range(options.first_seed, options.first_seed + options.days):
        for step in steps_of(seed):
            counts["refused" if isinstance(step.after, str) else step.kind] += 1
            if isinstance(step.after, str):
                print(f"day {seed}, {step.kind} is refused: {step.after}")
            for line in faults_of(step):
                print(f"day {seed}, {line}")
                faults += 1
    print(", ".join(f"{count} {name}" for name, count in counts.most_common()), f"· {faults} faults")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
