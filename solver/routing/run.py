"""One run of the engine on a problem, watched from the calling thread."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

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
from solver.routing.reasons import OUT_OF_TIME
from solver.routing.splitting import Splitter

_GRACE_SECONDS = 0.4  # past the limit, for a first plan that is nearly there
_SECONDS_PER_BOX = 2e-5  # to write out and check the plan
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
    with _halting(budget) as pool:
        engine, refused = _set_up(problem, pool, budget, seeds, start, watcher.should_stop)
        current_plan = partial(_best_plan, engine, refused)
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
    with _halting(budget) as pool:
        engine, refused = _set_up(problem, pool, budget, [np.random.SeedSequence(0)], start, lambda: False)
        if engine is not None:
            engine.take_routes(offered, budget.deadline(0.35, math.inf))
            engine.recombine()
        return _best_plan(engine, refused)


@contextmanager
def _halting(budget: Budget) -> Iterator[Pool]:
    """A new pool that halts by itself when time is up, whatever the calling thread is busy with."""
    pool = Pool()
    seconds = min(budget.end + _GRACE_SECONDS - time.monotonic(), threading.TIMEOUT_MAX)
    alarm = threading.Timer(seconds, pool.halt)
    alarm.daemon = True
    alarm.start()
    try:
        yield pool
    finally:
        alarm.cancel()


def _set_up(
    problem: Problem,
    pool: Pool,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    start: Sequence[Truck],
    should_stop: Callable[[], bool],
) -> tuple[Engine | None, dict[str, str]]:
    """The engine, unless it would have nothing to do, and by customer why boxes are not its concern."""
    if (count := len(problem.customers)) > MAX_CUSTOMERS:
        raise ValueError(f"One plan takes at most {MAX_CUSTOMERS:,} customers, not {count:,}.")

    def expired() -> bool:
        return pool.halted or should_stop()

    seed_thread(int(seeds[0].generate_state(1)[0]))
    packer = Packer(problem.rules, pool.memory["halt"])
    splitter = Splitter(problem, packer, budget.deadline(_INTAKE_SHARE, math.inf), expired)
    orders, refused = take_orders(
        problem, splitter, [truck for truck in start if holds_in(problem, truck)], expired
    )
    if not orders or pool.halted:
        return None, refused | {order.customer.id: OUT_OF_TIME for order in orders}
    engine = Engine(problem, orders, pool, budget, seeds)
    engine.start_from(start)
    return engine, refused


def _best_plan(engine: Engine | None, refused: dict[str, str]) -> Plan:
    if engine is None:
        return Plan(trucks=(), unserved=tuple(Unserved(customer=c, reason=why) for c, why in refused.items()))
    plan = engine.translator.plan_of(engine.team.best, refused)
    return replace(plan, history=_thinned(engine.team.history))


def _thinned(history: list[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Every few points, counted from the last."""
    step = 1 + len(history) // _HISTORY_POINTS
    return tuple(reversed(history[::-step]))
