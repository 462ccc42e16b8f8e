"""Changing a saved plan by hand: moving a stop, promising slots, and taking the firm's own routes."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import solver
from stowroute import roads
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Result
from stowroute.store import Scenario, Store
from stowroute.store.scenarios import checked
from stowroute.views.plans.own_plan import adopted_in_words
from stowroute.views.plans.summary import truck_name


class Visit(NamedTuple):
    customer: str
    truck: int | None  # None: the order is on no truck


class NextTrip(NamedTuple):
    after: int


class Carrier(NamedTuple):
    pass


Destination = int | str | NextTrip | Carrier


def movable(result: Result, locked: int) -> dict[Visit, str]:
    """Unserved orders, then the stops of the trucks that are not locked, each with its description."""
    customers = result.problem.customers_by_id
    visits = {
        Visit(entry.customer, None): f"Unserved: {customers[entry.customer].label}"
        for entry in result.plan.unserved
    }
    visits |= {
        Visit(e.customer, None): f"By carrier: {customers[e.customer].label}" for e in result.plan.by_carrier
    }
    for truck, trip in list(enumerate(result.plan.trucks))[locked:]:
        for number, customer in enumerate(trip.customers, 1):
            visits[Visit(customer, truck)] = (
                f"{result.plan.name_of(truck)}, stop {number}: {customers[customer].label}"
            )
    return visits


def destinations(result: Result, locked: int, visit: Visit | None = None) -> dict[Destination, str]:
    """The trucks that are not locked, the types of which one is still at the depot, and any carrier."""
    trucks = result.plan.trucks
    found: dict[Destination, str] = {
        position: truck_name(result, position) for position in range(locked, len(trucks))
    }
    first = 0
    for shift in result.plan.shifts:
        if first >= locked and len(shift) < result.problem.vehicles_by_name[shift[0].vehicle].max_trips:
            found |= {
                NextTrip(n): f"A new trip after: {truck_name(result, n)}"
                for n in range(first, first + len(shift))
            }
        first += len(shift)
    used = Counter(truck.vehicle for truck, *_ in result.plan.shifts)
    spare = (k for k in result.problem.fleet if k.count_today is None or k.count_today > used[k.name])
    found |= {kind.name: f"An extra truck · {kind.label}" for kind in spare}
    if (
        visit
        and visit.truck is not None
        and result.problem.customers_by_id[visit.customer].carrier_cost is not None
    ):
        found[Carrier()] = "The carrier"
    return found


def places(result: Result, visit: Visit, destination: Destination) -> list[str]:
    """Each position that the stop could take on that truck."""
    route = result.plan.trucks[destination].customers if isinstance(destination, int) else ()
    return ["As the first stop"] + [
        f"After stop {number}: {result.problem.customers_by_id[customer].label}"
        for number, customer in enumerate(route, 1)
        if customer != visit.customer
    ]


def move(
    store: Store,
    scenario: Scenario,
    visit: Visit,
    destination: Destination,
    position: int,
    may_break_slots: bool = False,
) -> None:
    """Repack and save the plan, or raise `InputError` naming what stands in the way."""
    before = store.result(scenario)
    if {visit.truck, destination} & set(range(scenario.locked)):
        raise InputError("That truck is locked. Unlock it first.")
    if (
        visit.truck is not None
        and destination == visit.truck
        and before.plan.trucks[visit.truck].customers[position] == visit.customer
    ):
        raise InputError("The stop is already there.")
    truck = None if isinstance(destination, Carrier) else destination
    try:
        plan = solver.move_stop(
            before.problem,
            before.plan,
            visit.customer,
            from_truck=visit.truck,
            to_truck=truck.after if isinstance(truck, NextTrip) else truck,
            as_next_trip=isinstance(destination, NextTrip),
            position=position,
            may_break_slots=may_break_slots,
        )
    except solver.MoveRefused as refusal:
        raise InputError(refusal.args[0]) from refusal
    plan = store.with_lasting_numbers(scenario.id, plan)
    after = checked(roads.add_geometry(Result(before.problem, plan, before.settings)), "The new plan")
    name = before.problem.customers_by_id[visit.customer].label
    store.save_edit(scenario, after.plan, f"Moved {name} to {_arrival(before, after, visit)}")


def promise(store: Store, scenario: Scenario, minutes: float | None) -> None:
    """Give each stop a slot, or with None withdraw them. Slots that were broken count as told."""
    before = store.result(scenario)
    with refusals_as_input_errors():
        plan = solver.promise_slots(before.problem, before.plan, minutes)
    if minutes is None:
        edit = "Withdrew the slots"
    else:
        edit = "Told the customers of their new slots" if before.plan.slot_minutes else "Promised slots"
    store.save_edit(scenario, checked(replace(before, plan=plan), "The new plan").plan, edit)


def adopt_own_routes(store: Store, scenario: Scenario) -> None:
    before = store.result(scenario)
    if scenario.locked or before.plan.slot_minutes:
        raise InputError("That would change locked trucks or promised slots. Unlock or withdraw them first.")
    with refusals_as_input_errors():
        plan = store.with_lasting_numbers(scenario.id, solver.adopt_routes(before.problem))
    after = checked(roads.add_geometry(Result(before.problem, plan, before.settings)), "The new plan")
    store.save_edit(scenario, after.plan, adopted_in_words(after))


def _arrival(before: Result, after: Result, visit: Visit) -> str:
    """Found anew, since the trips shift when one is emptied."""
    untouched = {truck.customers for truck in before.plan.trucks}
    carriers = [(n, truck) for n, truck in enumerate(after.plan.trucks) if visit.customer in truck.customers]
    if not carriers:
        return "the carrier"
    number, truck = min(carriers, key=lambda carrier: carrier[1].customers in untouched)
    name = after.plan.name_of(number)
    return (
        f"{name if truck.label else name.replace('Truck ', 'truck ', 1)}, "
        f"stop {truck.customers.index(visit.customer) + 1}"
    )
