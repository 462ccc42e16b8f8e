"""The solver's front door. No plan leaves it unchecked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from solver.checking.plans import check
from solver.common.priorities import priority_weights
from solver.editing.equal_trucks import EqualTrucks
from solver.editing.locks import Locks
from solver.editing.numbering import numbered
from solver.model import Problem
from solver.plan import Plan, Progress, Truck
from solver.runtime.budget import Budget
from solver.runtime.threads import Reporter, Watcher, thread_seeds
from solver.trips import retimed, trips_of
from solver.warm_up.preparing import ROUTING_METHODS, prepare, prepare_part

METHODS = ("default", "cg-heuristic", "cg-espprc", "tabu", "exact")


def solve(
    problem: Problem,
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    threads: int | None = None,
    method: str = "default",
    max_iterations: int | None = None,
    start_from: Plan | None = None,
    locked: Iterable[int] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    offered_routes: Iterable[Truck] = (),
    on_routes: Callable[[tuple[Truck, ...]], None] | None = None,
) -> Plan:
    """Serve as many orders as the fleet can, at the least cost found in `time_limit` seconds.

    Args:
        threads: how many search at once; by default one per core.
        method: one of `METHODS`.
        max_iterations: per thread. With one thread and time to spare, a seed always gives the same plan.
        start_from: an earlier plan, also of a changed problem. If it still holds, the result is no worse.
        locked: positions in `start_from.trucks` that stay as they are; their trucks come first in the result.
        on_progress: called a few times a second from the calling thread, as is `should_stop`.
        should_stop: when it returns true, the best plan so far is returned.
        offered_routes: loaded trucks from other solves; those that break a rule here may be repacked.
        on_routes: called once, at the end, with the most promising loaded trucks found.
    """
    _require_routed(problem)
    require_method(method, METHODS)
    seeds, budget = thread_seeds(seed, threads), Budget(time_limit, max_iterations)
    locks = Locks(problem, start_from, locked)
    prepare(on_progress)
    if method not in ("default", "exact"):
        prepare_part(ROUTING_METHODS, on_progress)
    from solver.finishing.finish import finished, make_ready  # loads Numba and SCIP, which only solving needs
    from solver.routing import plan_routes

    make_ready(problem, budget, on_progress)
    fallback = _if_it_holds(problem, start_from, locks)

    equal = EqualTrucks(locks.remainder)

    def whole(plan: Plan) -> Plan:
        plan = locks.restore(equal.restored(plan, locks.free_trucks))
        return numbered(problem, _best(problem, plan, fallback), start_from, len(locks.trucks))

    def finish(plan: Plan) -> Plan:
        return checked(problem, whole(plan))

    watcher = Watcher(should_stop or (lambda: False), on_routes=on_routes)
    if on_progress is not None:
        on_progress(Progress(message="Looking for a first plan", elapsed=0.0, plan=fallback))
        watcher = replace(watcher, report=Reporter(on_progress, finish, budget.started))
    start, offered = equal.merged(locks.free_trucks), equal.merged(offered_routes)
    plan = whole(plan_routes.search(equal.problem, method, budget, seeds, start, offered, watcher))
    return checked(problem, finished(problem, plan, budget, len(seeds), start_from, len(locks.trucks)))


def recombine(problem: Problem, plan: Plan, routes: Iterable[Truck], *, time_limit: float = 2.0) -> Plan:
    """With no search, the best mix of the trucks of `plan` and `routes`, repacked where needed."""
    _require_routed(problem)
    budget = Budget(time_limit)
    prepare()
    from solver.finishing.finish import finished, make_ready
    from solver.routing import plan_routes

    make_ready(problem, budget, None)
    equal = EqualTrucks(problem)
    mixed = plan_routes.recombine(equal.problem, budget, equal.merged(plan.trucks), equal.merged(routes))
    mixed = replace(equal.restored(mixed, plan.trucks), history=plan.history)
    best = _best(problem, mixed, _if_it_holds(problem, plan, Locks(problem, plan, ())))
    return checked(problem, finished(problem, numbered(problem, best, plan), budget, 1, plan))


def rank(problem: Problem, plan: Plan) -> tuple[float, float]:
    """Smaller is better: orders left behind, a split one by its share of boxes; then cost.

    Any box of a higher priority counts for more than all the orders below it together.
    """
    partly = {entry.customer for entry in plan.unserved if entry.partly}
    loaded = Counter(
        box.customer for truck in plan.trucks for box in truck.all_boxes if box.customer in partly
    )
    weights, left = priority_weights(problem, ((customer, 1) for customer in problem.customers)), 0.0
    for entry in plan.unserved:
        customer = problem.customers_by_id.get(entry.customer)  # the plan may be of a day with more orders
        left += weights[customer.priority] * (1 - loaded[customer.id] / customer.box_count) if customer else 1
    return round(left, 9), plan.cost


def require_method(method: str, methods: tuple[str, ...]) -> None:
    if method not in methods:
        raise ValueError(f"There is no method {method!r}; choose from {', '.join(methods)}.")


def checked(problem: Problem, plan: Plan) -> Plan:
    if violations := check(problem, plan):
        raise RuntimeError(f"The solver made a plan that breaks a rule, and withheld it. {violations[0]}")
    return plan


def _require_routed(problem: Problem) -> None:
    if not problem.routed:
        raise ValueError("This problem has no routes to plan. Use `load`.")


def _if_it_holds(problem: Problem, plan: Plan | None, locks: Locks) -> Plan | None:
    if plan is None:
        return None
    trucks = locks.trucks + trips_of(retimed(problem, shift) for shift in locks.free_shifts)
    plan = replace(plan, trucks=trucks, lower_bound=None)  # the bound may be another problem's
    return None if check(problem, plan) else plan


def _best(problem: Problem, plan: Plan, fallback: Plan | None) -> Plan:
    if fallback is not None and rank(problem, fallback) < rank(problem, plan):
        reasons = {entry.customer: entry.reason for entry in plan.unserved}  # these are up to date
        unserved = tuple(
            replace(old, reason=reasons.get(old.customer, old.reason)) for old in fallback.unserved
        )
        bound = None if fallback.split else plan.lower_bound  # it holds for orders delivered whole
        return replace(fallback, unserved=unserved, history=plan.history, lower_bound=bound)
    return plan
