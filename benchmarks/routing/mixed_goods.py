"""Load units, compartments, goods kept apart and containers: every plan is held to an outside checker."""

from __future__ import annotations

import random
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import solver
from benchmarks.inputs.goods_days import goods_day
from benchmarks.referee import faults_found, judge_days
from solver import Plan, Problem

_ITERATIONS, _MOVES_TRIED = 300, 3


def plans_of(seed: int) -> Iterator[tuple[str, Problem, Plan]]:
    """The day as solved, after a late order, after a move, and its deliveries on the fewest trucks."""
    day, draw = goods_day(seed), random.Random(seed)
    plan = solver.solve(day, time_limit=60, threads=1, max_iterations=_ITERATIONS, seed=seed)
    yield "solved", day, plan
    late = replace(draw.choice(day.customers), id="late", x=draw.uniform(-40, 40))
    longer = replace(day, customers=(*day.customers, late))
    yield "late order", longer, solver.adapt(longer, plan, time_limit=1, seed=seed)
    for _ in range(_MOVES_TRIED if plan.trucks else 0):
        source, target = (draw.randrange(len(plan.trucks)) for _ in range(2))
        stop = draw.choice(plan.trucks[source].customers)
        with suppress(solver.MoveRefused):
            yield (
                "moved",
                day,
                solver.move_stop(day, plan, stop, from_truck=source, to_truck=target, position=0),
            )
            break
    deliveries = (replace(c, items=tuple(i for i in c.items if not i.collect)) for c in day.customers)
    cargo = replace(day, customers=tuple(deliveries), routed=False, keep_together=seed % 2 == 0)
    yield (
        "fewest trucks",
        cargo,
        solver.load(cargo, time_limit=60, threads=1, max_iterations=_ITERATIONS // 10, seed=seed),
    )


def judged(seed: int, referee: Path) -> tuple[list[str], Counter[str]]:
    faults, counts = [], Counter[str]()
    units: set[solver.Unit] = set()
    for step, problem, plan in plans_of(seed):
        found = faults_found(referee, problem, plan)
        if step == "solved":
            units = set(plan.units)
            counts.update(orders=len(problem.customers), unserved=len(plan.unserved), units=len(units))
        elif problem.routed and not units.issubset(plan.units):
            found.append("another customer's units were rebuilt")
        faults += [f"day {seed}, {step}: {line}" for line in found]
        counts.update(plans=1)
    return faults, counts


if __name__ == "__main__":
    sys.exit(judge_days(__doc__, judged))
