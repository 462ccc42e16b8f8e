"""The front door for loads without routes. No plan leaves it unchecked."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from solver.api.counted_loads import capacities_may_bind, load_by_capacities
from solver.api.picking import Picked
from solver.api.search_options import Search
from solver.api.solving import require_method
from solver.checking.plans import check, checked, truck_violations
from solver.checking.violation import Violation
from solver.editing.equal_trucks import EqualTrucks
from solver.loading import LoadingProblem, as_its_type, stops_for
from solver.model import CAPACITIES, Problem
from solver.picked import require_ordered
from solver.plan import Plan, Progress, ShortestLoad, Trip
from solver.runtime.budget import Budget
from solver.runtime.threads import Reporter, Watcher
from solver.trips import retimed
from solver.warm_up.preparing import FEWEST_TRUCKS, ROUTES, prepare_part

LOADING_METHODS = ("default", "extreme-points", "cg-diving", "cg-ryan-foster", "tabu", "exact")
_PLACING_SHARE = 0.6  # of the time, where a stated capacity may then send the boxes to another search


def load(
    problem: Problem,
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    threads: int | None = None,
    method: str = "default",
    max_iterations: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan:
    """Put all boxes on as few trucks as is found possible, and of so many on the cheapest.

    The problem comes from `Problem.for_loading`; the other arguments are those of `solve`. The search ends
    early once the number of trucks meets `Plan.lower_bound`. With `Problem.cheapest` it is the
    trucks' fixed cost that is made small.
    """
    problem = LoadingProblem.of(problem)
    if problem.collects:
        raise ValueError("Collections need a route. Plan the day with routes, or leave them out.")
    require_method(method, LOADING_METHODS)
    if isinstance(time_limit, str):
        raise ValueError("`load` cannot choose its own time limit. Give it a number of seconds.")
    if problem.cheapest and not any(vehicle.fixed_cost for vehicle in problem.fleet):
        raise ValueError(
            "No truck has a fixed cost, so none is cheaper than another. Add fixed_cost to the fleet."
        )
    picked = Picked(problem)
    search = Search(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        method=method,
        max_iterations=max_iterations,
        on_progress=on_progress,
        should_stop=should_stop or (lambda: False),
    )
    return picked.planned(search, lambda day, part: load_picked(LoadingProblem.of(day), part))


def load_picked(problem: LoadingProblem, search: Search) -> Plan:
    """For a problem whose units are items already."""
    method = search.method
    if any(vehicle.compartments and vehicle.count_today != 0 for vehicle in problem.fleet):
        if method != "default":
            raise ValueError(f"The method {method} cannot load compartments. Use the default method.")
    elif not problem.is_measured:
        if method != "default":
            raise ValueError(
                f"The method {method} cannot load goods or trucks without sizes. Use the default method."
            )
    elif not capacities_may_bind(problem):
        return _placed(problem, search)
    elif plan := _placed_within_capacities(problem, search.part(0, _PLACING_SHARE)):
        return plan
    elif method != "default":
        raise ValueError(
            f"The method {method} cannot keep to the trucks' capacities. Use the default method."
        )
    else:
        search = search.part(_PLACING_SHARE, 1 - _PLACING_SHARE)
    prepare_part(ROUTES, search.on_progress)
    return load_by_capacities(problem, search)


def _placed_within_capacities(problem: LoadingProblem, search: Search) -> Plan | None:
    """The search that places boxes best knows no stated capacity, but its plan often keeps to them."""
    bare = replace(problem, fleet=tuple(replace(v, **dict.fromkeys(CAPACITIES)) for v in problem.fleet))  # type: ignore[arg-type]

    def if_it_holds(plan: Plan | None) -> Plan | None:
        return plan if plan and not check(problem, plan) else None

    report = search.on_progress
    hiding = report and (lambda now: report(replace(now, plan=if_it_holds(now.plan))))
    return if_it_holds(_placed(bare, replace(search, on_progress=hiding)))


def _placed(problem: LoadingProblem, search: Search) -> Plan:
    seeds, budget, on_progress = search.seeds(), search.budget(), search.on_progress
    prepare_part(FEWEST_TRUCKS, on_progress)
    from solver.fewest_trucks import cheapest, plan_loads
    from solver.finishing.arranging import arranged  # loads Numba and SCIP, which only solving needs
    from solver.finishing.finish import explained, start_clock

    if search.until_loaded:
        budget.start_again()
        return plan_loads.load(
            problem, "default", budget, seeds, Watcher(search.should_stop), until_loaded=True
        )
    start_clock(problem, budget, on_progress)
    watcher, equal = Watcher(search.should_stop), EqualTrucks(problem)
    if on_progress is not None:
        on_progress(Progress(message="Looking for a first plan", elapsed=0.0, plan=None))
        report = Reporter(on_progress, lambda plan: checked(problem, equal.restored(plan)), budget)
        watcher = replace(watcher, report=report)
    load_on = cheapest.load_cheaply if problem.cheapest else cheapest.load_on_fewest
    plan = equal.restored(load_on(equal.problem, search.method, budget, seeds, watcher))
    return checked(problem, arranged(problem, explained(problem, plan), budget, len(seeds)))


def shortest_load(problem: Problem, truck: Trip, *, time_limit: float = 3.0) -> ShortestLoad:
    """The loading metres of a truck: the least length that takes its boxes, in its order of stops."""
    if truck.collected:
        raise ValueError("The shortest load cannot be found for a trip with collections.")
    if truck.counted:
        raise ValueError("The shortest load cannot be found for goods or a truck without sizes.")
    if truck.compartments:
        raise ValueError("The shortest load cannot be found for a truck with compartments.")
    require_ordered(problem, truck.boxes if problem.names_load_units else ())
    problem, budget = as_its_type(problem), Budget(time_limit)
    if stops_for(problem, truck.customers):
        truck = retimed(problem, [truck])[0]  # as a day of its own
    if violations := _faults_of_load(problem, truck):
        raise ValueError(f"The truck breaks a rule as it is. {violations[0].message}")
    prepare_part(ROUTES if truck.stops else FEWEST_TRUCKS, None)
    from solver.exact.shortest import shorten

    budget.start_again()
    shortest = shorten(problem, truck, budget)
    if violations := _faults_of_load(problem, replace(truck, boxes=shortest.boxes)):
        raise RuntimeError(f"The solver made a load that breaks a rule, and withheld it. {violations[0]}")
    return shortest


def _faults_of_load(problem: Problem, truck: Trip) -> list[Violation]:
    """Times do not count: one trip of several may have no legal timetable as a day of its own."""
    return [found for found in truck_violations(problem, truck) if found.rule != "time"]
