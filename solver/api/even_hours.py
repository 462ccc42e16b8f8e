"""Share the hours among the trucks that go out.

The cheapest plan is found first. Its trucks then go on with a made-up price on long shifts, which rises
until the hours are even enough. It never rewards a longer shift, so no truck dawdles to look busy.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from statistics import fmean

from solver.api.ranking import EVEN_ENOUGH, rank, unevenness
from solver.api.search_options import Search
from solver.evaluation.costs import Overtime
from solver.model import Problem
from solver.plan import Plan, Trip

_CHEAPEST_SHARE, _ROUNDS = 0.4, 4
_FREE_SHARE = 0.7  # of the mean shift
_FIRST_PRICE, _PRICE_STEP = 2.0, 3.0  # of a truck's mean cost, for overtime as long as the mean shift


def with_even_hours(problem: Problem, search: Search, run: Callable[[Problem, Search], Plan]) -> Plan:
    routes: list[Trip] = []
    plain, share = replace(problem, even=False), (1 - _CHEAPEST_SHARE) / _ROUNDS
    plans = [run(plain, replace(search.part(0, _CHEAPEST_SHARE), on_routes=routes.extend))]
    price, step = _FIRST_PRICE, _PRICE_STEP
    for number in range(_ROUNDS):
        cheapest = min(plans, key=lambda plan: rank(plain, plan))
        if search.should_stop() or len(cheapest.shifts) < 2 or unevenness(cheapest) <= EVEN_ENOUGH:
            break
        minutes = max(fmean(cheapest.shift_minutes), 1.0)
        each = sum(trip.cost for trip in cheapest.trucks) / len(cheapest.shifts) or 1.0
        further = replace(
            search.going_on_from(plans[-1], plain).part(_CHEAPEST_SHARE + number * share, share),
            overtime=_overtime(minutes, price * each / minutes**2),
            offered_routes=tuple(routes),
            on_routes=None,
        )
        plans.append(run(plain, further))
        if unevenness(plans[-1]) <= EVEN_ENOUGH:
            price, step = price / step**0.5, step**0.5
        else:
            price *= step
    if search.on_routes is not None:
        search.on_routes(tuple(routes))
    best, cheapest = (min(plans, key=lambda plan: rank(day, plan)) for day in (problem, plain))
    return replace(best, history=(), lower_bound=None, uneven_cost=cheapest.cost)


def _overtime(mean: float, per_square_minute: float) -> Overtime:
    """More trucks would shorten every shift without making them more even, so each is charged that gain."""
    after = _FREE_SHARE * mean
    return Overtime(after, per_square_minute, per_square_minute * (mean**2 - after**2))
