"""What is proven about a plan: how far it can be from the best, and how short a load can get."""

from __future__ import annotations

import math

from solver import ShortestLoad
from stowroute.common.result import Result
from stowroute.common.units import Units, counted

SHAPES_HINT = "Such a limit usually ignores the boxes’ shapes, so the true best may be much nearer."
_TOLERANCE = 1e-6  # of the linear programs that prove a bound


def proven_bound(result: Result) -> float | None:
    """None also for a bound that says nothing, or that the plan itself disproves, as in an edited file."""
    plan = result.plan
    reached = plan.cost if result.problem.routed else len(plan.trucks)
    return (
        plan.lower_bound if plan.lower_bound and 0 < plan.lower_bound <= reached * (1 + _TOLERANCE) else None
    )


def is_optimal(result: Result) -> bool:
    bound, plan = proven_bound(result), result.plan
    if bound is None:
        return False
    if result.problem.routed:
        return math.isclose(bound, plan.cost, rel_tol=_TOLERANCE)
    return _has_fewest(result) and plan.cost <= _least_cost(result) * (1 + _TOLERANCE)


def _has_fewest(result: Result) -> bool:
    return math.ceil(proven_bound(result) or 0) >= len(result.plan.trucks)


def _least_cost(result: Result) -> float:
    """Of so many trucks, whatever they could take."""
    wanted, fleet = len(result.plan.trucks), result.problem.fleet
    counts = (wanted if kind.count_today is None else min(wanted, kind.count_today) for kind in fleet)
    costs = sorted(
        cost for kind, count in zip(fleet, counts, strict=True) for cost in [kind.fixed_cost] * count
    )
    return sum(costs[:wanted])


def verdict(result: Result) -> str:
    """As in "optimal", "at least 3 trucks" or "at most 4.2 % above the best possible"; else empty."""
    if (bound := proven_bound(result)) is None:
        return ""
    as_read = ", if the files were read rightly" * bool(result.problem.provenance.doubts)
    if is_optimal(result):
        return f"optimal{as_read}"
    if not result.problem.routed:
        return (
            f"the fewest possible{as_read}"
            if _has_fewest(result)
            else f"at least {counted(math.ceil(bound), 'truck')}"
        )
    tenths = math.ceil(round(1000 * (result.plan.cost - bound) / bound, 9))
    return f"at most {max(tenths, 1) / 10:,.1f} % above the best possible"


def in_words(result: Result) -> str:
    """The verdict as sentences; empty when nothing is proven."""
    if not (proven := _proven(result)):
        return ""
    if not (doubts := result.problem.provenance.doubts):
        return proven
    return (
        f"On a reading of the files that is in doubt, {proven[0].lower()}{proven[1:]} That reading: "
        f"{' '.join(doubts)}"
    )


def _proven(result: Result) -> str:
    if not (found := verdict(result)):
        return ""
    if result.problem.routed:
        if is_optimal(result):
            return "This plan is optimal: none that delivers each order whole costs less."
        hint = f" {SHAPES_HINT}" if result.problem.places_boxes else ""
        return f"This plan is {found}.{hint}"
    noun = "goods" if any(trip.counted for trip in result.plan.trucks) else "boxes"
    boxes = f"The loaded {noun}" if result.plan.unserved else f"These {noun}"
    needed = f"{boxes} need at least {counted(math.ceil(result.plan.lower_bound or 0), 'truck')}"
    if is_optimal(result):
        return f"{needed}, so this plan is optimal."
    if _has_fewest(result):
        return f"{needed}, so no plan has fewer. That none costs less is not proven."
    return f"{needed}. That is proven, but a plan with so few may not exist."


def shortest_in_words(shortest: ShortestLoad, units: Units) -> str:
    found = f"Packed as tightly as was found, this load takes {units.length.at_most(shortest.length)}"
    if shortest.lower_bound >= shortest.length:
        return f"{found}. That is proven to be the shortest."
    return f"{found}. Any load of these boxes takes at least {units.length.at_least(shortest.lower_bound)}."
