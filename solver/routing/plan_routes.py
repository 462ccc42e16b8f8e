"""From a problem to a plan with routes, watched from the calling thread."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.common.wording import Reason
from solver.compiled.random_draws import seed_thread
from solver.evaluation.costs import NO_OVERTIME, Overtime
from solver.model import Problem
from solver.packing.packer import Packer
from solver.packing.splitting import SentOn, Splitter
from solver.plan import Plan, Trip, Unserved
from solver.routing.coordinator import Coordinator
from solver.routing.intake.orders import MAX_CUSTOMERS, take_orders
from solver.routing.methods.exact import require_small
from solver.routing.methods.limits import require_modelled
from solver.routing.pool.pool import Pool
from solver.runtime.budget import Budget
from solver.runtime.threads import GRACE_SECONDS, Watcher, halting, thinned
from solver.trips import holds_in

_INTAKE_SHARE = 0.3
_INTAKE_CUSTOMERS = 40  # more leave less of the time to each hard order
_GRACE_PER_CUSTOMER = 0.001  # seconds: a late plan is better than none
_IMPORT_SHARE = 0.15
_LONG_SECONDS = 120  # a longer solve should run out of memory at its start, if at all, not near its end


def search(
    problem: Problem,
    method: str,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    start: Sequence[Trip],
    offered: Iterable[Trip],
    watcher: Watcher,
    overtime: Overtime = NO_OVERTIME,
    divided: Mapping[str, SentOn] | None = None,
) -> Plan:
    """The orders of the customers in `divided` are split by temperature, whether or not they must be."""
    require_modelled(problem, method)
    if method == "exact":
        require_small(problem)
    budget.reserve_for(problem)
    pool, grace = Pool(), GRACE_SECONDS + _GRACE_PER_CUSTOMER * len(problem.customers)
    if budget.planned_seconds > _LONG_SECONDS:
        pool.claim_memory()
    with halting(budget, pool.memory.halt, grace):
        coordinator, refused = set_up(
            problem, method, pool, budget, seeds, start, watcher.should_stop, overtime, divided
        )
        current_plan = partial(_best_plan, coordinator, refused)
        if coordinator is not None:
            coordinator.take_routes(offered, budget.deadline(_IMPORT_SHARE, math.inf))

            def poll() -> None:
                has_plan = bool(coordinator.shared.best.routes) or not coordinator.shared.best.shortfall
                if watcher.should_stop() or (has_plan and time.monotonic() > budget.end):
                    pool.halt()
                elif (
                    has_plan and time.monotonic() < budget.end - budget.reserve
                ):  # or the report would make it late
                    watcher.report(coordinator.shared.best, current_plan)

            coordinator.search(poll)
        if watcher.on_routes is not None:
            watcher.on_routes(() if coordinator is None else coordinator.best_routes())
        return current_plan()


def recombine(problem: Problem, budget: Budget, start: Sequence[Trip], offered: Iterable[Trip]) -> Plan:
    pool = Pool()
    with halting(budget, pool.memory.halt):
        coordinator, refused = set_up(
            problem, "default", pool, budget, [np.random.SeedSequence(0)], start, lambda: False
        )
        if coordinator is not None:
            coordinator.take_routes(offered, budget.deadline(0.35, math.inf))
            coordinator.recombine()
        return _best_plan(coordinator, refused)


def set_up(
    problem: Problem,
    method: str,
    pool: Pool,
    budget: Budget,
    seeds: Sequence[np.random.SeedSequence],
    start: Sequence[Trip],
    should_stop: Callable[[], bool],
    overtime: Overtime = NO_OVERTIME,
    divided: Mapping[str, SentOn] | None = None,
) -> tuple[Coordinator | None, dict[str, str]]:
    """The coordinator, unless it would have nothing to do, and by customer why boxes are not its concern."""
    if (count := len(problem.customers)) > MAX_CUSTOMERS:
        raise ValueError(f"One plan takes at most {MAX_CUSTOMERS:,} customers, not {count:,}.")

    def expired() -> bool:
        return pool.halted or should_stop()

    seed_thread(int(seeds[0].generate_state(1)[0]))
    packer = Packer(problem.rules, pool.memory.halt)
    share = _INTAKE_SHARE * min(1, _INTAKE_CUSTOMERS / max(count, 1))
    splitter = Splitter(problem, packer, budget.deadline(share, math.inf), expired)
    orders, refused = take_orders(
        problem, splitter, [truck for truck in start if holds_in(problem, truck)], expired, divided
    )
    if not orders or pool.halted:
        return None, refused | {order.customer.id: Reason.OUT_OF_TIME() for order in orders}
    coordinator = Coordinator(problem, orders, method, pool, budget, seeds, overtime)
    coordinator.start_from(start)
    return coordinator, refused


def _best_plan(coordinator: Coordinator | None, refused: dict[str, str]) -> Plan:
    if coordinator is None:
        return Plan(trucks=(), unserved=tuple(Unserved(customer=c, reason=why) for c, why in refused.items()))
    plan = coordinator.translator.plan_of(coordinator.shared.best, refused, coordinator.is_cut_short)
    bound = coordinator.shared.lower_bound
    is_bounded = math.isfinite(bound) and not plan.unserved and coordinator.has_whole_orders
    return replace(
        plan,
        history=thinned(coordinator.shared.history),
        lower_bound=_rounded(bound, plan) if is_bounded else None,
    )


def _rounded(bound: float, plan: Plan) -> float:
    """A bound that differs from the cost only by the tolerances of the LP is met."""
    return plan.cost if math.isclose(bound, plan.cost, rel_tol=1e-6, abs_tol=1e-4) else max(bound, 0.0)
