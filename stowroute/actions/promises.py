"""Slots. The day keeps what each customer was last told, and every plan of that day is held against it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import solver
from solver import BrokenSlot, Customer, Plan, Problem, Stop
from solver.for_app import Trip, broken_by_customer, slots_of, with_slots_kept
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Result
from stowroute.reading.contents.customers.usual_needs import address_or_point
from stowroute.store import Scenario, Store, Workspace
from stowroute.store.days import Day, Promise, Slot
from stowroute.store.documents import Stored
from stowroute.store.scenarios import checked, require_unchanged
from stowroute.views.running.changes import cancelled_in

Slots = Mapping[str, tuple[Slot, ...]]  # by customer
_PLANS_SEARCHED = 6  # each is read and checked, which takes seconds on a large day
_TOLD_AS_AN_EDIT = "Told the customers of their new slots"  # as releases without days saved it


@dataclass(frozen=True)
class Promised:
    """What a day that is planned anew has to keep."""

    slots: Plan  # for `solver.solve`, which reads only its slots
    latest: Scenario | None  # the last changed scenario that has slots
    plan: Plan | None  # of that scenario, to start from


def result_of(workspace: Workspace, scenario: Scenario) -> Result:
    """Its plan, naming each slot that is not what its customer was last told."""
    result = workspace.scenarios.result(scenario)
    if not result.plan.slot_minutes and result.plan.now is None:
        return result
    day = workspace.day_of_scenario(scenario)
    is_told = day.value.promises or day.value.told_late
    return _against_day(workspace.scenarios, scenario, day) if is_told else result


def result_as_it_stands(workspace: Workspace, scenario: Scenario) -> Result:
    """Whatever another tab has made of it since."""
    if (now := workspace.scenarios.get(scenario.id)) is None:
        raise InputError(f"{scenario.name} has been deleted.")
    return result_of(workspace, now)


@lru_cache(maxsize=12)
def _against_day(store: Store, scenario: Scenario, day: Stored[Day]) -> Result:
    return against_day(store.result(scenario), day.value)


def against_day(result: Result, day: Day) -> Result:
    """With who must be told of a slot, and who already knows that they are served too late."""
    plan = with_notices(result.problem, result.plan, day) if result.plan.slot_minutes else result.plan
    knowing = frozenset(c for c, times in _late_times(plan).items() if day.told_late.get(c) == times)
    return replace(result, plan=plan, told_late=knowing)


def _late_times(plan: Plan) -> dict[str, tuple[float, ...]]:
    times: dict[str, tuple[float, ...]] = defaultdict(tuple)
    for stop in (stop for trip in plan.trucks for stop in trip.stops if stop.late):
        times[stop.customer] += (float(round(stop.start)),)
    return dict(times)


def with_notices(problem: Problem, plan: Plan, day: Day) -> Plan:
    told, now = told_to(day, problem), slots_of(plan)
    broken = [entry for entry in plan.broken_slots if entry.customer not in told]
    cancelled = cancelled_in(plan)
    for customer, slots in told.items():
        if slots != now.get(customer, ()) and customer not in cancelled:
            broken += [BrokenSlot(customer=customer, slot=slot) for slot in slots]
    return replace(plan, broken_slots=tuple(broken))


def missed_by(workspace: Workspace, scenario: Scenario) -> dict[str, tuple[Slot, ...]]:
    """For a plan without slots: the promises of its day that it would not keep."""
    result = workspace.scenarios.result(scenario)
    if result.plan.slot_minutes:
        return {}
    starts = defaultdict(list)
    for stop in (stop for trip in result.plan.trucks for stop in trip.stops):
        starts[stop.customer].append(stop.start)
    told = told_to(with_slots_given_since(workspace, workspace.day_of_scenario(scenario)), result.problem)
    cancelled = cancelled_in(result.plan)
    return {
        customer: slots
        for customer, slots in told.items()
        if slots
        and customer not in cancelled
        and not (starts[customer] and all(_holding(slots, start) for start in starts[customer]))
    }


def with_slots_given_since(workspace: Workspace, day: Stored[Day]) -> Day:
    """A stop that a solve or a what-if added has its slot only in that plan. The latest plan's counts."""
    known = day.value
    for _, result in _plans_with_slots(workspace, day):
        told = told_to(known, result.problem)
        if new := {c: slots for c, slots in _as_told(result.plan).items() if c not in told}:
            known = _telling(known, result, new)
    return known


def _plans_with_slots(workspace: Workspace, day: Stored[Day]) -> Iterator[tuple[Scenario, Result]]:
    """The last changed first."""
    for scenario in workspace.scenarios.with_slots(day.name)[:_PLANS_SEARCHED]:
        with suppress(InputError):
            if workspace.day_of_scenario(scenario).name == day.name:
                yield scenario, workspace.scenarios.result(scenario)


def promised_for(workspace: Workspace, problem: Problem, day: Stored[Day]) -> Promised | None:
    known = with_slots_given_since(workspace, day)
    slots, minutes = told_to(known, problem), known.slot_minutes
    if not any(slots.values()):
        return None
    plans = (
        (s, r.plan) for s, r in _plans_with_slots(workspace, day) if slots.keys() & slots_of(r.plan).keys()
    )
    latest, plan = next(plans, (None, None))
    stops = tuple(
        Stop(customer=customer, arrival=slot[0], start=slot[0], departure=slot[0], slot=slot)
        for customer, own_slots in slots.items()
        for slot in own_slots
    )
    trip = Trip(vehicle="", stops=stops, boxes=(), distance=0, cost=0, leaves=0, returns=0)
    slots_only = Plan(trucks=(trip,), slot_minutes=plan.slot_minutes if plan else minutes)
    # A solve begins at dawn, so it cannot start from a plan that holds part of its day.
    return Promised(slots_only, latest, plan if plan and plan.now is None else None)


def promise_slots(workspace: Workspace, scenario: Scenario, minutes: float) -> None:
    """Give each stop a slot. A customer who was told another for this day is named until told again."""
    before, day = workspace.scenarios.result(scenario), workspace.day_of_scenario(scenario)
    known = with_slots_given_since(workspace, day)
    told = told_to(known, before.problem)
    with refusals_as_input_errors():
        plan = solver.promise_slots(before.problem, with_slots_kept(before.plan, told), minutes)
    after = checked(replace(before, plan=plan), "The new plan")
    _save(workspace, scenario, after.plan, "Promised slots", day, with_new_promises(known, after))


def withdraw_slots(workspace: Workspace, scenario: Scenario) -> None:
    before, day = workspace.scenarios.result(scenario), workspace.day_of_scenario(scenario)
    with refusals_as_input_errors():
        plan = solver.promise_slots(before.problem, before.plan, None)
    after = checked(replace(before, plan=plan), "The new plan")
    # An empty promise, so that the slots of the day's other plans do not come back.
    withdrawn = _telling(day.value, before, dict.fromkeys(before.problem.customers_by_id, ()))
    _save(workspace, scenario, after.plan, "Withdrew the slots", day, withdrawn)


def are_withdrawn(result: Result, day: Day) -> bool:
    """In another plan of its day."""
    told = told_to(day, result.problem)
    return bool(told) and not any(told.values())


def mark_told(workspace: Workspace, scenario: Scenario, seen: Stored[Day]) -> None:
    """Every customer now knows what this plan says. Undoing a move does not untell them."""
    require_unchanged(workspace.scenarios, scenario)
    result = workspace.scenarios.result(scenario)
    told = replace(seen.value, told_plan=_revision_of(scenario), told_late=_late_times(result.plan))
    if result.plan.slot_minutes:
        # One who has no stop was told that no truck comes, which the day must know too.
        left = {entry.customer: () for entry in with_notices(result.problem, result.plan, told).broken_slots}
        told = _telling(told, result, {**left, **slots_of(result.plan)})
    what = "slots" if result.plan.slot_minutes else "times"
    workspace.documents.change(f"Customers told of their {what} in {scenario.name}", seen.to(told))


def are_all_told(workspace: Workspace, scenario: Scenario) -> bool:
    """Of this very plan, and of none since."""
    return workspace.day_of_scenario(scenario).value.told_plan == _revision_of(scenario)


def _revision_of(scenario: Scenario) -> str:
    return f"{scenario.id} {scenario.revision}"


def with_new_promises(day: Day, result: Result) -> Day:
    """Customers who were told nothing so far are told what this plan says."""
    told = told_to(day, result.problem)
    return _telling(day, result, {c: slots for c, slots in _as_told(result.plan).items() if not told.get(c)})


def undo_with_plan(workspace: Workspace, scenario: Scenario, undone: Result) -> None:
    """What was promised or withdrawn with this revision, but for customers who were told again since."""
    if scenario.edit == _TOLD_AS_AN_EDIT:
        day = workspace.day_of_scenario(scenario)
        workspace.documents.change("", day.to(with_new_promises(day.value, undone)))
    elif changes := workspace.documents.history(_group(scenario.id, scenario.revision)):
        days = [workspace.document(name) for name in changes[0].documents]
        workspace.documents.undo("", changes, days, strictly=False)


def told_to(day: Day, problem: Problem) -> Slots:
    return {customer: day.promises[key].slots for customer, key in _keys_of(day, problem).items()}


def _as_told(plan: Plan) -> Slots:
    """Going by the plan alone: broken slots are those that their customer knows."""
    return slots_of(plan) | broken_by_customer(plan)


def _save(
    workspace: Workspace, scenario: Scenario, plan: Plan, words: str, seen: Stored[Day], day: Day
) -> None:
    revision = workspace.scenarios.save_edit(scenario, plan, words)
    workspace.documents.change(
        f"{words} in {scenario.name}", seen.to(day), group=_group(scenario.id, revision)
    )


def _group(scenario_id: str, revision: int | None) -> str:
    return f"plan {scenario_id} {revision}"


def _holding(slots: tuple[Slot, ...], start: float) -> Slot | None:
    return next((slot for slot in slots if slot[0] <= start <= slot[1]), None)


def _telling(day: Day, result: Result, slots: Slots) -> Day:
    customers, keys = result.problem.customers_by_id, _keys_of(day, result.problem)
    replaced = {keys[name] for name in slots if name in keys} - {
        keys[name] for name in keys if name not in slots
    }
    promises = {key: promise for key, promise in day.promises.items() if key not in replaced}
    for c in (customers[name] for name in slots if name in customers):
        promises[_key(c)] = Promise(
            customer=c.id, orders=_orders_of(c), place=address_or_point(c), slots=slots[c.id]
        )
    return replace(day, promises=promises, slot_minutes=result.plan.slot_minutes)


def _keys_of(day: Day, problem: Problem) -> dict[str, str]:
    """By customer. A later export may spell a name differently, or give its stop another id."""
    if not day.promises:
        return {}
    by_place = {(promise.customer, promise.place): key for key, promise in day.promises.items()}
    by_order = {order: key for key, promise in day.promises.items() for order in promise.orders}
    keys = {}
    for c in problem.customers:
        candidates = _key(c), *map(by_order.get, _orders_of(c)), by_place.get((c.id, address_or_point(c)))
        if key := next((key for key in candidates if key in day.promises), None):
            keys[c.id] = key
    return keys


def _key(customer: Customer) -> str:
    return f"{customer.id} | {customer.name}"


def _orders_of(customer: Customer) -> tuple[str, ...]:
    return tuple(filter(None, customer.order_id.split(", ")))
