"""The firm's own plan beside ours, on the stops that both serve."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, NamedTuple

from solver import Plan, Problem, build_shift
from solver.for_app import successors
from stowroute.common.names import distinct_labels
from stowroute.common.reasons import in_units
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.views.plans.summary import has_costs, minutes_out

if TYPE_CHECKING:
    import pandas as pd

_CENT = 0.005


@dataclass(frozen=True)
class PlanTotals:
    trucks: int
    distance: float
    minutes: float
    cost: float

    def __add__(self, other: PlanTotals) -> PlanTotals:
        return PlanTotals(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))


class OwnPlanComparison(NamedTuple):
    theirs: PlanTotals
    ours: PlanTotals
    stops: int  # that both serve
    left_by_us: int
    without_route: int


def their_result(result: Result) -> Result | None:
    """To be drawn, and not to be loaded: it may break rules."""
    own = result.plan.own_plan
    is_known = own and all(
        trip.vehicle in result.problem.vehicles_by_name
        and result.problem.customers_by_id.keys() >= {*trip.customers}
        for trip in own.trips
    )
    if not (own and own.trips and is_known):
        return None
    return Result(result.problem, Plan(trucks=own.trips, units=result.plan.units))


def compared(result: Result) -> OwnPlanComparison | None:
    """None too if their plan takes a road that does not exist."""
    if (theirs := their_result(result)) is None or theirs.plan.cost == float("inf"):
        return None
    on_their_routes = {stop for trip in theirs.plan.trucks for stop in trip.customers}
    served = result.problem.customers_by_id.keys() - {entry.customer for entry in result.plan.unserved}
    common = on_their_routes & served
    sides = [_side(result.problem, plan, common) for plan in (theirs.plan, result.plan)]
    if sides[0].cost + sides[1].cost == float("inf"):
        return None
    return OwnPlanComparison(
        sides[0], sides[1], len(common), len(on_their_routes - served), len(served - on_their_routes)
    )


def _side(problem: Problem, plan: Plan, stops: Set[str]) -> PlanTotals:
    """Driven without the other stops."""
    shifts = []
    for shift in plan.shifts:
        routes = [[stop for stop in trip.customers if stop in stops] for trip in shift]
        if routes == [list(trip.customers) for trip in shift]:
            shifts.append(shift)
        elif any(routes):
            shifts.append(build_shift(problem, shift[0].vehicle, [(route, ()) for route in routes if route]))
    trips = [trip for shift in shifts for trip in shift]
    cost = sum(trip.cost for trip in trips) + sum(e.cost for e in plan.by_carrier if e.customer in stops)
    return PlanTotals(len(shifts), sum(trip.distance for trip in trips), minutes_out(trips), cost)


def saving_in_words(
    theirs: PlanTotals, ours: PlanTotals, units: Units, is_priced: bool, noun: str = "truck"
) -> str:
    saved, fewer = theirs.cost - ours.cost, theirs.trucks - ours.trucks
    if abs(saved) < _CENT:
        return "ours costs the same." if is_priced else "ours is just as long."
    amount = units.cost(abs(saved)) if is_priced else units.distance(abs(saved))
    share = f" ({100 * abs(saved) / theirs.cost:.1f}\u00a0%)" if theirs.cost else ""
    trucks = f", with {counted(abs(fewer), noun)} {'fewer' if fewer > 0 else 'more'}" if fewer else ""
    more = f"costs {amount} more" if is_priced else f"drives {amount} more"
    return f"ours {f'saves {amount}' if saved > 0 else more}{share}{trucks}."


def sentences(result: Result, units: Units) -> list[str]:
    """The saving, and what qualifies it. Plain text with users' names; empty without an own plan."""
    if (own := result.plan.own_plan) is None:
        return []
    if (both := compared(result)) is None:
        return ["Your own plan cannot be priced: it needs a road that the distances do not have."]
    if not both.stops:
        return ["No saving can be given: we serve none of the stops on your own routes."]
    said = [
        f"Against your own plan, {saving_in_words(both.theirs, both.ours, units, has_costs(result.problem))}"
    ]
    apart = [f"{counted(both.left_by_us, 'stop')} that we leave unserved"] if both.left_by_us else []
    if both.without_route:
        apart.append(f"{counted(both.without_route, 'stop')} with no route of yours")
    if apart:
        said.append(
            f"Both are priced on the same {counted(both.stops, 'stop')}, without {' and '.join(apart)}."
        )
    on_their_routes = {stop for trip in own.trips for stop in trip.customers}
    if prices := [entry.cost for entry in result.plan.by_carrier if entry.customer in on_their_routes]:
        said.append(
            f"Ours hands {counted(len(prices), 'stop')} to a carrier, for {units.cost(sum(prices))}. "
            "That is in its cost, and not in its distance or time."
        )
    if own.reordered:
        said.append(f"With no sequence given, these routes got the best order found: {some(own.reordered)}.")
    return said


def faults(result: Result, units: Units) -> dict[str, list[str]]:
    """Under their headings."""
    own = result.plan.own_plan
    lists = {
        "Your plan breaks these rules": own.violations if own else (),
        "We found no load for these, which does not prove that they do not fit": own.not_loaded
        if own
        else (),
    }
    return {title: [in_units(text, units) for text in texts] for title, texts in lists.items() if texts}


def side_by_side(result: Result, units: Units) -> pd.DataFrame:
    import pandas as pd  # the command starts sooner without it

    both, is_priced = compared(result), has_costs(result.problem)
    rows = [
        (
            name,
            str(side.trucks),
            units.distance(side.distance),
            units.duration(side.minutes),
            units.cost(side.cost),
        )
        for name, side in ((("Your own", both.theirs), ("Ours", both.ours)) if both and both.stops else ())
    ]
    table = pd.DataFrame(rows, columns=["Plan", "Trucks", "Distance", "Time on the road", "Cost"])
    return table if is_priced else table.drop(columns="Cost")


def _stops_now(result: Result) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """The stops of each of the firm's routes, and those of the trip that it has become, if any."""
    routes, trips = result.plan.own_plan.trips if result.plan.own_plan else (), result.plan.trucks
    now = {number: trips[position].customers for number, position in successors(routes, trips).items()}
    return [(route.customers, now.get(number, ())) for number, route in enumerate(routes)]


def off_their_routes(result: Result) -> list[str]:
    """The names of the stops that are not on the trip that their route has become."""
    names = distinct_labels(result.problem)
    return [names[stop] for given, now in _stops_now(result) for stop in given if stop not in now]


def resequenced_routes(result: Result) -> list[str]:
    """The names of those that were given a sequence, and are now driven in another."""
    if (own := result.plan.own_plan) is None:
        return []
    return [
        name
        for name, (given, now) in zip(own.routes, _stops_now(result), strict=True)
        if name not in own.reordered and [s for s in now if s in given] != [s for s in given if s in now]
    ]


def adopted_in_words(result: Result) -> str:
    moved, changed = off_their_routes(result), resequenced_routes(result)
    return (
        "Took your own routes"
        + (f", but for {some(moved)}, which could not stay on theirs" if moved else "")
        + (f", with the stops of {some(changed)} in another order to keep the rules" if changed else "")
    )
