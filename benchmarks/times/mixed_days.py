"""Traffic and drivers' hours with every other feature: each plan is held to an outside checker."""

from __future__ import annotations

import random
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import solver
from benchmarks.inputs.timed_days import timed_day
from benchmarks.referee import faults_found, judge_days
from solver import Plan, Problem, Truck
from solver.editing.slots import slots_of

_MOVES_TRIED = 4


class Step(NamedTuple):
    name: str
    problem: Problem
    plan: Plan
    promised: Plan | None = None  # each slot of this plan is kept, or listed as broken
    locked: tuple[Truck, ...] = ()  # these keep their times


def steps_of(seed: int, iterations: int = 300, seconds: float = 1.0) -> Iterator[Step]:
    """A planner's day: the first plan is made before one order comes in, and its slots are promised."""
    whole, draw = timed_day(seed), random.Random(seed)
    day = replace(whole, customers=whole.customers[:-1])
    solve = partial(solver.solve, time_limit=60, threads=1, max_iterations=iterations, seed=seed)
    adapt = partial(solver.adapt, time_limit=seconds, seed=seed)
    yield Step("solved", day, plan := solve(day))
    yield Step("even hours", even := replace(day, even=True), solve(even))
    yield Step("slots", day, plan := solver.promise_slots(day, plan, draw.choice((30, 60, 120))))
    yield Step("late order", whole, adapt(whole, plan), plan)
    fewer = replace(day, customers=day.customers[1:])
    yield Step("cancelled", fewer, adapt(fewer, plan), plan)
    if day.travel.traffic:
        worse = tuple(replace(period, factor=1.2 * period.factor) for period in day.travel.traffic)
        slower = replace(day, travel=replace(day.travel, traffic=worse))
        yield Step("worse traffic", slower, adapt(slower, plan), plan)
    if plan.trucks:
        yield Step("locked", whole, solve(whole, start_from=plan, locked=[0]), plan, plan.shifts[0])
    for _ in range(_MOVES_TRIED if plan.trucks else 0):
        source, target = (draw.randrange(len(plan.trucks)) for _ in range(2))
        with suppress(solver.MoveRefused):
            moved = solver.move_stop(
                day,
                plan,
                draw.choice(plan.trucks[source].customers),
                from_truck=source,
                to_truck=target if draw.random() < 0.8 else draw.choice(day.fleet).name,
                position=draw.randint(0, len(plan.trucks[target].stops)),
                as_next_trip=draw.random() < 0.2,
                may_break_slots=draw.random() < 0.5,
            )
            yield Step("moved", day, moved, plan)
            break


def broken_promises(step: Step) -> Iterator[str]:
    """What a checker of one plan cannot see."""
    problem, plan, slots = step.problem, step.plan, slots_of(step.plan)
    excused = {entry.customer for entry in plan.broken_slots}
    for customer, told in slots_of(step.promised).items() if step.promised else ():
        if customer in problem.customers_by_id and customer not in excused and slots.get(customer) != told:
            yield f"the slot of {customer} has changed without a word"
    for customer, first, last in ((name, *slot) for name, own in slots.items() for slot in own):
        windows = problem.windows_of(problem.customers_by_id[customer])
        if not any(opens - 1e-6 <= first and last <= closes + 1e-6 for opens, closes in windows):
            yield f"the slot of {customer} is not within a window"
    for before, after in zip(step.locked, plan.trucks, strict=False):
        if (before.leaves, before.stops, before.breaks) != (after.leaves, after.stops, after.breaks):
            yield "a locked truck has other times"


def judged(seed: int, referee: Path) -> tuple[list[str], Counter[str]]:
    faults, counts = [], Counter[str]()
    for step in steps_of(seed):
        found = [*faults_found(referee, step.problem, step.plan), *broken_promises(step)]
        found += map(str, solver.check(step.problem, step.plan))
        faults += [f"day {seed}, {step.name}: {line}" for line in found]
        trips = step.plan.trucks
        counts.update(plans=1, trips=len(trips), breaks=sum(len(trip.breaks) for trip in trips))
    return faults, counts


if __name__ == "__main__":
    sys.exit(judge_days(__doc__, judged))
