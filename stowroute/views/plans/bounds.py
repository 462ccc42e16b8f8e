"""What is proven about a plan: how far it can be from the best, and how short a load can get."""

from __future__ import annotations

import math

from solver import Problem, ShortestLoad
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, PlanKind
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, with_and

_AS_BUILT = "That holds for the units as they are built: picked another way, the goods may need less."
_AS_READ = "This assumes that the files were read rightly, which is in doubt."
_TOLERANCE = 1e-6  # of the linear programs that prove a bound
_WIDEST_GAP = 0.25  # beyond this, a gap tells of a weak bound and nothing of the plan


def proven_bound(result: Result) -> float | None:
    """None also for a bound that says nothing, or that the plan itself disproves, as in an edited file."""
    bound, reached = result.plan.lower_bound, result.kind.objective(result.plan)
    if not (bound and 0 < bound <= reached * (1 + _TOLERANCE)):
        return None
    return bound if _BOUNDS[result.kind].is_telling(result, bound) else None


class _OnCost:
    def is_telling(self, result: Result, bound: float) -> bool:
        return _gap(result, bound) <= _WIDEST_GAP

    def is_optimal(self, result: Result, bound: float) -> bool:
        return math.isclose(bound, result.plan.cost, rel_tol=_TOLERANCE)

    def gap(self, result: Result, bound: float) -> str:
        tenths = math.ceil(round(1000 * _gap(result, bound), 9))
        return f"at most {max(tenths, 1) / 10:,.1f} % above the best possible"

    def sentences(self, result: Result, bound: float) -> str:
        if self.is_optimal(result, bound):
            return "This plan is optimal: none that delivers each order whole costs less."
        return f"This plan is {self.gap(result, bound)}. {_hint(result.problem)}".rstrip()


def _hint(problem: Problem) -> str:
    """What the bound leaves out."""
    has_hours = any(v.limits_driving or v.all_breaks for v in problem.fleet)
    ignored = {
        "the boxes’ shapes": problem.places_boxes,
        "rush hours": any(period.factor != 1 for period in problem.travel.traffic),
        "drivers’ hours": has_hours,
    }
    what = [name for name, applies in ignored.items() if applies]
    return (
        f"Such a limit usually ignores {with_and(what)}, so the true best may be much nearer." if what else ""
    )


def _gap(result: Result, bound: float) -> float:
    return round((result.plan.cost - bound) / bound, 12)


class _OnTrucks:
    def is_telling(self, result: Result, bound: float) -> bool:
        return True  # it is a fact about the goods, however far the plan is from it

    def is_optimal(self, result: Result, bound: float) -> bool:
        return _has_fewest(result) and result.plan.cost <= _least_cost(result) * (1 + _TOLERANCE)

    def gap(self, result: Result, bound: float) -> str:
        if _has_fewest(result):
            return f"the fewest possible{_as_read(result)}"
        return f"at least {counted(math.ceil(bound), result.plan.noun)}"

    def sentences(self, result: Result, bound: float) -> str:
        is_round = any(item.diameter for customer in result.problem.customers for item in customer.items)
        is_counted = any(trip.counted for trip in result.plan.trucks)
        noun = "goods" if result.plan.units or is_round or is_counted else "boxes"
        boxes = f"The loaded {noun}" if result.plan.unserved else f"These {noun}"
        needed = f"{boxes} need at least {counted(math.ceil(bound), result.plan.noun)}"
        if self.is_optimal(result, bound):
            return f"{needed}, so this plan is optimal."
        if _has_fewest(result):
            return f"{needed}, so no plan has fewer. A cheaper mix of {result.plan.noun}s may still exist."
        return f"{needed}. That is proven, but a plan with so few may not exist."


_BOUNDS: dict[PlanKind, _OnCost | _OnTrucks] = {WITH_ROUTES: _OnCost(), WITHOUT_ROUTES: _OnTrucks()}


def is_optimal(result: Result) -> bool:
    bound = proven_bound(result)
    return bound is not None and _BOUNDS[result.kind].is_optimal(result, bound)


def _as_read(result: Result) -> str:
    return ", if the files were read rightly" if result.problem.provenance.doubts else ""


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
    said = f"optimal{_as_read(result)}" if is_optimal(result) else _BOUNDS[result.kind].gap(result, bound)
    return f"{said}, with the units as built" if result.plan.units else said


def in_words(result: Result) -> str:
    """The verdict as sentences; empty when nothing is proven."""
    if (bound := proven_bound(result)) is None:
        return ""
    proven = _BOUNDS[result.kind].sentences(result, bound)
    if result.plan.units:
        proven += f" {_AS_BUILT}"
    return f"{proven} {_AS_READ}" if result.problem.provenance.doubts else proven


def shortest_in_words(shortest: ShortestLoad, units: Units, goods: str = "boxes") -> str:
    found = f"Packed as tightly as was found, this load takes {units.length.at_most(shortest.length)}"
    if shortest.lower_bound >= shortest.length:
        return f"{found}. That is proven to be the shortest."
    return f"{found}. Any load of these {goods} takes at least {units.length.at_least(shortest.lower_bound)}."
