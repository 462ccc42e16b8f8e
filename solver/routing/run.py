"""One run of the engine on a problem, watched from the calling thread."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from solver._trips import holds_in
from solver.compiled.chance import seed_thread
from solver.model import Problem
from solver.packing.cargo import Packer
from solver.plan import Plan, Truck, Unserved
from solver.routing.budget import Budget
from solver.routing.engine import Engine
from solver.routing.intake import MAX_CUSTOMERS, take_orders
from solver.routing.pool import Pool
from solver.routing.splitting import Splitter

_GRACE_SECONDS = 0.4  # past the limit, for a first plan that is nearly there
_SECONDS_PER_BOX = 4e-5  # to write out and check the plan
_INTAKE_SHARE = 0.3
_IMPORT_SHARE = 0.15
_HISTORY_POINTS = 200


@dataclass(frozen=True)
class Watcher:
    """`report` gets the plan so far, unchecked, as a function: writing it out takes time."""

    should_stop: Callable[[], bool] = lambda: False
    report: Callable[[object, Callable[[], Plan]], None] = lambda version, plan: None
    on_routes: Callable[[tuple[Truck, ...]], None] | None = None


def search(
    problem: Problem,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    start: Sequence[Truck],
    offered: Iterable[Truck],
    watcher: Watcher,
) -> Plan:
    budget.reserve = min(budget.seconds / 2, _SECONDS_PER_BOX * sum(c.box_count for c in problem.customers))
    with _prepared(problem, budget, seeds, start, watcher.should_stop) as (engine, pool, current_plan):
        if engine is not None:
            engine.take_routes(offered, budget.deadline(_IMPORT_SHARE, math.inf))

            def poll() -> None:
                has_plan = bool(engine.team.best.trips)
                if watcher.should_stop() or (has_plan and time.monotonic() > budget.end):
                    pool.halt()
                elif has_plan:
                    watcher.report(engine.team.best, current_plan)

            engine.search(poll)
        if watcher.on_routes is not None:
            watcher.on_routes(() if engine is None else engine.best_routes())
        return current_plan()


def recombine(problem: Problem, budget: Budget, start: Sequence[Truck], offered: Iterable[Truck]) -> Plan:
    with _prepared(problem, budget, [np.random.SeedSequence(0)], start, lambda: False) as (
        engine,
        _,
        current_plan,
    ):
        if engine is not None:
            engine.take_routes(offered, budget.deadline(0.35, math.inf))
            engine.recombine()
        return current_plan()


@contextmanager
def _prepared(
    problem: Problem,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    start: Sequence[Truck],
    should_stop: Callable[[], bool],
) -> Iterator[tuple[Engine | None, Pool, Callable[[], Plan]]]:
    """The engine, unless no order can be served; its pool; and a function that gives the best plan so far."""
    if len(problem.customers) > MAX_CUSTOMERS:
        raise ValueError(
            f"One plan takes at most {MAX_CUSTOMERS:,} customers, not {len(problem.customers):,}."
        )
    pool = Pool()
    alarm = threading.Timer(
        min(budget.end + _GRACE_SECONDS - time.monotonic(), threading.TIMEOUT_MAX), pool.halt
    )
    alarm.daemon = True
    alarm.start()
    try:
        seed_thread(int(seeds[0].generate_state(1)[0]))
        valid = [truck for truck in start if holds_in(problem, truck)]

        def expired() -> bool:
            return pool.halted or should_stop()

        packer = Packer(problem.rules, pool.memory["halt"])
        splitter = Splitter(problem, packer, budget.deadline(_INTAKE_SHARE, math.inf), expired)
        orders, refused = take_orders(problem, splitter, valid, expired)
        engine = Engine(problem, orders, pool, budget, seeds) if orders else None
        if engine is not None:
            engine.start_from(start)

        def current_plan() -> Plan:
            if engine is None:
                return Plan(
                    trucks=(), unserved=tuple(Unserved(customer=c, reason=why) for c, why in refused.items())
                )
            history = engine.team.history[:: -max(1, len(engine.team.history) // _HISTORY_POINTS)][::-1]
            return replace(engine.translator.plan_of(engine.team.best, refused), history=tuple(history))

        yield engine, pool, current_plan
    finally:
        alarm.cancel()
