"""The planners that search for routes or mix them, each with the steps of the pipeline that it skips."""

from __future__ import annotations

from dataclasses import replace

from solver.api.pipeline import (
    Planner,
    Task,
    arrange_loads,
    choose_directions,
    downsize_and_explain,
    even_hours,
    release_slots,
)
from solver.checking.plans import checked
from solver.plan import Plan
from solver.runtime.threads import Reporter, Watcher


def _search(task: Task) -> Plan:
    from solver.routing import plan_routes  # loads Numba and SCIP

    search = task.search
    watcher = Watcher(search.should_stop, on_routes=search.on_routes)
    if (report := search.on_progress) is not None:
        reporter = Reporter(report, lambda plan: checked(task.original, task.as_original(plan)), task.budget)
        watcher = replace(watcher, report=reporter)
    return plan_routes.search(
        task.problem,
        search.method,
        task.budget,
        search.seeds(),
        task.start_trips,
        search.offered_routes,
        watcher,
        search.overtime,
    )


def _search_and_use_idle_trucks(task: Task) -> Plan:
    from solver.finishing.cold_room import with_orders_divided
    from solver.finishing.idle_trucks import with_idle_trucks

    problem, search, plan = task.problem, task.search, _search(task)
    watcher = Watcher(search.should_stop)
    plan = with_orders_divided(problem, plan, task.budget, search.seeds(), watcher, search.overtime)
    return with_idle_trucks(problem, plan, task.budget.is_timed)


def _mix(task: Task) -> Plan:
    from solver.routing import plan_routes

    start = task.search.start_from
    mixed = plan_routes.recombine(task.problem, task.budget, task.start_trips, task.search.offered_routes)
    return replace(mixed, history=start.history if start else ())


_FURTHER_SEARCHES = frozenset({release_slots, even_hours})
_FINISHING = frozenset({arrange_loads, choose_directions, downsize_and_explain})

SEARCH = Planner(_search_and_use_idle_trucks)
ROUGH_SEARCH = Planner(_search, skips=_FURTHER_SEARCHES | _FINISHING)  # uncompiled
MIX = Planner(_mix, skips=_FURTHER_SEARCHES)
