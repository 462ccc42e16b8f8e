"""The solver's front door. No plan leaves it unchecked."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Literal

from solver.api.picking import Picked
from solver.api.planners import MIX, ROUGH_SEARCH, SEARCH
from solver.api.ranking import if_it_holds, rank
from solver.api.search_options import Search
from solver.editing.locks import Locks
from solver.editing.numbering import numbered
from solver.editing.slots import Promises
from solver.loading import require_routes
from solver.model import Problem
from solver.plan import OwnPlan, Plan, Progress, Trip
from solver.routing.methods.limits import require_modelled
from solver.runtime.auto_budget import AUTO, CEILING_SECONDS
from solver.under_way import refuse_under_way
from solver.warm_up.first_plan import plan_while_compiling
from solver.warm_up.preparing import ROUTES, ROUTING_METHODS, is_compiling, prepare, prepare_part

METHODS = ("default", "cg-heuristic", "cg-espprc", "tabu", "exact")
_LEAST_SHARE = 0.5  # of the time limit is left for the search, however long the firm's own plan takes
_ROUGH_SECONDS = 20.0  # by then the compiler is nearly done


def solve(
    problem: Problem,
    *,
    time_limit: float | Literal["auto"] = 10.0,
    seed: int = 0,
    threads: int | None = None,
    method: str = "default",
    max_iterations: int | None = None,
    start_from: Plan | None = None,
    locked: Iterable[int] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    offered_routes: Iterable[Trip] = (),
    on_routes: Callable[[tuple[Trip, ...]], None] | None = None,
    promised: Plan | None = None,
) -> Plan:
    """Serve as many orders as the fleet can, at the least cost found in `time_limit` seconds.

    Args:
        time_limit: with "auto", it goes on while the plan improves, for five minutes at most.
        threads: how many search at once; by default one per core.
        method: one of `METHODS`.
        max_iterations: per thread. With one thread and time to spare, a seed always gives the same plan.
        start_from: an earlier plan, also of a changed problem. If it still holds, the result is no worse.
        locked: positions in `start_from.trucks` that stay as they are; their trucks come first in the result.
        on_progress: called a few times a second from the calling thread, as is `should_stop`.
        should_stop: when it returns true, the best plan so far is returned.
        offered_routes: loaded trucks from other solves; those that break a rule here may be repacked.
        on_routes: called once, at the end, with the most promising loaded trucks found.
        promised: the plan whose slots hold; by default `start_from`.
    """
    require_routes(problem)
    refuse_under_way(start_from, "solving it again")
    require_method(method, METHODS)
    picked = Picked(problem, start_from)
    require_modelled(picked.problem, method)
    search = Search(
        time_limit=_seconds(time_limit, method, max_iterations),
        is_auto=time_limit == AUTO,
        seed=seed,
        threads=threads,
        method=method,
        max_iterations=max_iterations,
        start_from=start_from,
        locked=tuple(locked),
        on_progress=on_progress,
        should_stop=should_stop or (lambda: False),
        offered_routes=tuple(offered_routes),
        on_routes=on_routes,
        promised=promised or start_from,
    )
    return picked.planned(search, partial(_solved, is_watched=bool(on_progress or should_stop)))


def _solved(problem: Problem, search: Search, *, is_watched: bool) -> Plan:
    start_from, on_progress, method = search.start_from, search.on_progress, search.method
    # A broken lock is refused before any compiling.
    Locks(Promises(problem, search.promised).problem, start_from, search.locked)
    first = None
    if method == "default" and is_watched and is_compiling(ROUTES):
        rough = partial(_rough_plan, problem, search.promised, start_from, search.locked)
        first = plan_while_compiling(rough, on_progress, search.should_stop)
        if first and search.should_stop():
            return first
        first = first if first and first.trucks else None
    prepare(on_progress)
    if method not in ("default", "exact"):
        prepare_part(ROUTING_METHODS, on_progress)
    plan = _beside_own_plan(problem, replace(search, on_progress=_reporting(problem, search, first)))
    is_behind = first and search.max_iterations is None and rank(problem, first) < rank(problem, plan)
    return first if first and is_behind else plan


def _rough_plan(
    problem: Problem,
    promised: Plan | None,
    start: Plan | None,
    locked: tuple[int, ...],
    should_stop: Callable[[], bool],
) -> Plan:
    search = Search(
        time_limit=_ROUGH_SECONDS,
        is_rough=True,
        threads=1,
        start_from=start,
        locked=locked,
        should_stop=should_stop,
        promised=promised,
    )
    return ROUGH_SEARCH.run(problem, search)


def _seconds(time_limit: float | str, method: str, max_iterations: int | None) -> float:
    if not isinstance(time_limit, str):
        return time_limit
    if time_limit != AUTO:
        raise ValueError(f'The time limit must be a number of seconds or "{AUTO}", not {time_limit!r}.')
    if method != "default":
        raise ValueError(
            f"The method {method} cannot choose its own time limit. Give it a number of seconds."
        )
    if max_iterations is not None:
        raise ValueError("An automatic time limit cannot go with a limit on iterations.")
    return CEILING_SECONDS


def _reporting(problem: Problem, search: Search, first: Plan | None) -> Callable[[Progress], None] | None:
    """The `first` plan stays on show until it is beaten. An automatic limit's parts share one clock."""
    if (report := search.on_progress) is None or not (first or search.is_auto):
        return report
    started = time.monotonic()

    def relay(now: Progress) -> None:
        nonlocal first
        if first and now.plan and rank(problem, now.plan) <= rank(problem, first):
            first = None
        elapsed = time.monotonic() - started if search.is_auto else now.elapsed
        report(replace(now, elapsed=elapsed, plan=first or now.plan))

    return relay


def _beside_own_plan(problem: Problem, search: Search) -> Plan:
    """The search is offered the firm's own routes, and its plan is no worse than they are."""
    started = time.monotonic()
    if own := own_plan_of(problem):
        is_timed = search.max_iterations is None and not search.is_auto
        spent = min((time.monotonic() - started) / search.time_limit, 1 - _LEAST_SHARE) if is_timed else 0.0
        search = search.part(spent, 1 - spent)
        search = replace(
            search, offered_routes=search.offered_routes + tuple(t for t in own.trips if t.piece_count)
        )
    plan = SEARCH.run(problem, search)
    if own and not (search.locked or plan.slot_minutes):
        theirs = if_it_holds(problem, Plan(trucks=own.trips), Locks(problem, Plan(trucks=own.trips), ()))
        if theirs and rank(problem, theirs) < rank(problem, plan):
            plan = numbered(problem, theirs, search.start_from)
    return replace(plan, own_plan=own)


def own_plan_of(problem: Problem) -> OwnPlan | None:
    if not any(customer.route for customer in problem.customers):
        return None
    from solver.api.own_plan import own_plan  # loads Numba

    return own_plan(problem)


def recombine(problem: Problem, plan: Plan, routes: Iterable[Trip], *, time_limit: float = 2.0) -> Plan:
    """With no search, the best mix of the trucks of `plan` and `routes`, repacked where needed."""
    require_routes(problem)
    refuse_under_way(plan, "mixing its routes")
    search = Search(
        time_limit=time_limit, threads=1, start_from=plan, offered_routes=tuple(routes), promised=plan
    )
    prepare()
    picked = Picked(problem, plan)
    return picked.restored(replace(MIX.run(picked.problem, search), own_plan=own_plan_of(picked.problem)))


def require_method(method: str, methods: tuple[str, ...]) -> None:
    if method not in methods:
        raise ValueError(f"There is no method {method!r}; choose from {', '.join(methods)}.")
