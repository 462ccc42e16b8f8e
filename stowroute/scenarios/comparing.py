"""How two plans differ: in their figures, and in who rides on which truck."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, replace
from difflib import SequenceMatcher
from typing import NamedTuple

from solver import Plan
from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, percent
from stowroute.common.what_if_effect import Totals
from stowroute.scenarios.differences import day_differences, input_differences
from stowroute.views.comparisons.driver_time import driver_time, driving_matters
from stowroute.views.plans.brief import earlier_plan_in_words, what_if_in_words
from stowroute.views.plans.summary import has_costs, minutes_out, plan_fill, share_a_currency, truck_name
from stowroute.views.running.progress import closed_orders

ANOTHER_TRUCK = "Another truck"
_CLOSED = "Failed or cancelled orders"


class Amount(NamedTuple):
    value: float
    show: Callable[[float], str]

    def __str__(self) -> str:
        return self.show(self.value)

    def change_from(self, before: Amount) -> str:
        """As in "+12 km"; empty when the difference is too small to show."""
        size = self.show(abs(self.value - before.value))
        return "" if size == self.show(0) else ("+" if self.value > before.value else "−") + size


class MovedStop(NamedTuple):
    customer: str  # its name
    change: str
    before: str
    after: str


def as_compared(results: Mapping[str, Result]) -> dict[str, Result]:
    """The others are measured against the first. A what-if gives that place to its baseline, if it is here.

    An account is kept only beside its own baseline, which it calls by the name that it has now.
    """
    first, tried = next(iter(results)), set()
    while first not in tried:
        tried.add(first)
        first = next((name for name in results if _is_baseline(name, results[name], results[first])), first)
    compared = {}
    for name in dict.fromkeys([first, *results]):
        result = results[name]
        account = result.account if _is_baseline(first, results[first], result) else None
        compared[name] = replace(result, account=account and replace(account, against=first))
    return compared


def _is_baseline(name: str, result: Result, what_if: Result) -> bool:
    """A what-if that changed no cost can have its baseline's fingerprint, so that alone does not tell."""
    if what_if.account is None or not what_if.is_what_if_of(result):
        return False
    changes = (
        tuple(
            map(str, input_differences(result.problem, what_if.problem, Units.of(result.problem, imperial)))
        )
        for imperial in (False, True)
    )
    return what_if.account.against == name or what_if.account.changes in changes


def amounts(result: Result, units: Units, beside: Sequence[Result] = ()) -> dict[str, Amount]:
    """`beside` are the plans with which it is compared, so that all have the same figures."""
    plan, fill = result.plan, plan_fill(result)
    closed, any_closed = len(closed_orders(plan)), any(closed_orders(r.plan) for r in (result, *beside))
    return {
        "Cost": Amount(plan.cost, units.cost),
        "Distance": Amount(plan.distance, lambda km: units.distance(km)),
        "Trucks": Amount(len(plan.shifts), "{:,.0f}".format),
        **({f"Fill {fill.label(units)}": Amount(fill.share or 0.0, percent)} if fill else {}),
        "Time on the road": Amount(minutes_out(plan.trucks), units.duration),
        **_driver_amounts(result, units, [result, *beside]),
        "Unserved orders": Amount(len(plan.unserved) - closed, "{:,.0f}".format),
        **({_CLOSED: Amount(closed, "{:,.0f}".format)} if any_closed else {}),
    }


def _driver_amounts(result: Result, units: Units, compared: Sequence[Result]) -> dict[str, Amount]:
    if not driving_matters(each.problem for each in compared):
        return {}
    time, has_breaks = driver_time(result), any(trip.breaks for each in compared for trip in each.plan.trucks)
    breaks = {"Breaks": Amount(time.breaks, units.duration)} if has_breaks else {}
    return {"Driving": Amount(time.driving, units.duration), **breaks}


def amounts_of(totals: Totals, like: dict[str, Amount]) -> dict[str, Amount]:
    """Those that an account keeps."""
    names = ("Cost", "Distance", "Trucks", "Unserved orders")
    return {
        name: like[name]._replace(value=value) for name, value in zip(names, astuple(totals), strict=True)
    }


def amounts_changed(before: Result, after: Result, units: Units) -> dict[str, str]:
    """By the names of `amounts`. For a what-if, the effect of its change alone."""
    old, new = amounts(before, units, [after]), amounts(after, units, [before])
    if before.problem.unitless != after.problem.unitless:
        return {}
    if after.account is None or not after.is_what_if_of(before):
        comparable = [name for name in new if name != "Cost" or share_a_currency([before, after])]
        return {name: new[name].change_from(old[name]) for name in comparable if name in old}
    account = after.account
    effect = Totals.of(after.plan).less(account.reference) if account.edited else account.effect
    changes = {"Unserved orders": effect.unserved, "Trucks": effect.trucks}
    amounts_too = (
        {} if effect.unserved or account.ranking else {"Cost": effect.cost, "Distance": effect.distance}
    )
    return {
        name: new[name]._replace(value=change).change_from(new[name]._replace(value=0))
        for name, change in (changes | amounts_too).items()
    }


def verdict(name: str, before: Result, after: Result, units: Units) -> list[str]:
    """What differs from the plan called `name`, and to what effect."""
    if after.is_what_if_of(before):
        return what_if_in_words(after, units) + earlier_plan_in_words(after, units)
    changes = list(map(str, input_differences(before.problem, after.problem, units)))
    what = "; ".join(changes) if len(changes) <= 3 else counted(len(changes), "difference") + " in the input"
    if after.plan.now is not None or before.plan.now is not None:
        happened = [str(each) for each in day_differences(before, after, units)]
        if len(happened) > 3:
            happened = [counted(len(happened), "difference") + " in what happened"]
        if after.plan.now is not None:
            happened.append(f"planned on at {units.clock(after.plan.now)}")
        what = "; ".join(filter(None, (what, *happened))) or "the same day"
        return [f"Against “{name}”: {what}. Outcome: {change_in_words(before, after, units)}."]
    return [
        f"Against “{name}”: {what or 'the same day'}. Outcome: {change_in_words(before, after, units)}.",
        "These were not searched side by side, so part of any difference may be the search’s.",
    ]


def change_in_words(before: Result, after: Result, units: Units) -> str:
    """As in "cost +12.50, distance +8 km, trucks −1"."""
    old, new = amounts(before, units, [after]), amounts(after, units, [before])
    told: list[str] = [
        name
        for name in ("Distance", "Driving", "Breaks", "Trucks", "Unserved orders", _CLOSED)
        if name in new
    ]
    if has_costs(after.problem) and share_a_currency([before, after]):
        told.insert(0, "Cost")
    changes = [f"{name.lower()} {change}" for name in told if (change := new[name].change_from(old[name]))]
    return ", ".join(changes) or "the same cost, distance and trucks"


def moved_stops(before: Result, after: Result) -> list[MovedStop]:
    """A truck's number means nothing across plans, so like trucks are paired by the stops that they share."""
    old, new = _visits(before.plan), _visits(after.plan)
    kinds = [[trip.plate or trip.vehicle for trip in result.plan.trucks] for result in (before, after)]
    successor = _paired(old, new, dict(enumerate(kinds[0])), dict(enumerate(kinds[1])))
    old_trucks, new_trucks = (
        _by_truck(visits, result.plan) for visits, result in ((old, before), (new, after))
    )
    same_truck = _paired(
        old_trucks,
        new_trucks,
        dict(zip(before.plan.numbers, kinds[0], strict=True)),
        dict(zip(after.plan.numbers, kinds[1], strict=True)),
    )
    if _keep_numbers(before.plan, after.plan):
        # By their stops, a truck that fetches a load would be taken for the one that broke down.
        trips = [
            {(n, t.turn): at for at, (n, t) in enumerate(zip(p.numbers, p.trucks, strict=True))}
            for p in (before.plan, after.plan)
        ]
        successor = {at: trips[1][key] for key, at in trips[0].items() if key in trips[1]}
        same_truck = {number: number for number in before.plan.numbers}
    was_closed, closed = closed_orders(before.plan), closed_orders(after.plan)
    is_mixed = len({*kinds[0], *kinds[1]}) > 1
    resequenced = set(_resequenced(before.plan, after.plan, successor))
    moved, unserved = [], {entry.customer for entry in after.plan.unserved}
    names = distinct_labels(before.problem) | distinct_labels(after.problem)
    for key, name in names.items():
        if key not in before.problem.customers_by_id:
            change = "New order"
        elif key not in after.problem.customers_by_id:
            change = "Order dropped"
        elif key in closed and closed[key] != was_closed.get(key):
            change = closed[key]
        elif (key in _carried(before)) != (key in _carried(after)):
            change = "Now by carrier" if key in _carried(after) else "No longer by carrier"
        elif bool(old[key]) != bool(new[key]):
            change = (
                "Now served" + (" in part" if key in unserved else "") if new[key] else "No longer served"
            )
        elif {same_truck.get(truck) for truck in old_trucks[key]} != set(new_trucks[key]):
            change = ANOTHER_TRUCK
        elif {successor.get(trip) for trip in old[key]} != set(new[key]):
            change = "Another trip"
        elif key in resequenced:
            change = "Another place in the route"
        else:
            continue
        places = _where(before, key, old, is_mixed), _where(after, key, new, is_mixed)
        moved.append(MovedStop(name, change, *places))
    return moved


def _keep_numbers(before: Plan, after: Plan) -> bool:
    """Are they plans of one day under way, in which the trucks that have left are the same?"""
    times = [plan.now for plan in (before, after) if plan.now is not None]
    if not times:
        return False
    earlier, later = (
        {(n, t.vehicle) for n, t in zip(plan.numbers, plan.trucks, strict=True) if t.leaves < min(times)}
        for plan in sorted((before, after), key=lambda plan: plan.now or -1.0)
    )
    return later <= earlier


_Visits = defaultdict[str, dict[int, int]]  # customer -> trip -> position among its stops


def _visits(plan: Plan) -> _Visits:
    visits: _Visits = defaultdict(dict)
    for number, truck in enumerate(plan.trucks):
        for position, customer in enumerate(truck.customers):
            visits[customer][number] = position
    return visits


def _by_truck(visits: _Visits, plan: Plan) -> _Visits:
    return defaultdict(
        dict, {key: {plan.numbers[trip]: at for trip, at in own.items()} for key, own in visits.items()}
    )


def _paired(
    old: _Visits, new: _Visits, old_kinds: Mapping[int, str], new_kinds: Mapping[int, str]
) -> dict[int, int]:
    shared = Counter((first, second) for key in list(old) for first in old[key] for second in new[key])
    successor: dict[int, int] = {}
    for (first, second), _ in shared.most_common():
        is_free = first not in successor and second not in successor.values()
        if is_free and old_kinds[first] == new_kinds[second]:
            successor[first] = second
    return successor


def _resequenced(before: Plan, after: Plan, successor: dict[int, int]) -> Iterator[str]:
    for first, second in successor.items():
        routes = before.trucks[first].customers, after.trucks[second].customers
        stayed = set(routes[0]) & set(routes[1])
        old, new = ([customer for customer in route if customer in stayed] for route in routes)
        runs = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        yield from stayed.difference(*(old[run.a : run.a + run.size] for run in runs))


def _carried(result: Result) -> set[str]:
    return {entry.customer for entry in result.plan.by_carrier}


def _where(result: Result, customer: str, visits: _Visits, with_type: bool) -> str:
    places = [
        f"{truck_name(result, truck) if with_type else result.plan.name_of(truck)}, stop {position + 1}"
        for truck, position in visits[customer].items()
    ]
    if customer in _carried(result):
        places.append("Carrier")
    fate = closed_orders(result.plan).get(customer, "Unserved")
    return "; ".join(places) or (fate if customer in result.problem.customers_by_id else "–")
