"""Changing a saved plan by hand: moving a stop, taking the firm's own routes, and taking either back."""

from __future__ import annotations

import solver
from stowroute import roads
from stowroute.actions import promises
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.result import Result
from stowroute.scenarios.moving import Carrier, Destination, NextTrip, Visit
from stowroute.store import Scenario, Workspace
from stowroute.store.scenarios import checked, require_unchanged
from stowroute.views.plans.own_plan import adopted_in_words


def move(
    workspace: Workspace,
    scenario: Scenario,
    visit: Visit,
    destination: Destination,
    position: int,
    may_break_slots: bool = False,
) -> None:
    """Move the stop and save the plan, or raise `InputError` naming what stands in the way."""
    store, before = workspace.scenarios, promises.result_of(workspace, scenario)
    require_unchanged(store, scenario)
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


def undo(workspace: Workspace, scenario: Scenario) -> None:
    undone = workspace.scenarios.result(scenario)
    workspace.scenarios.undo(scenario)
    promises.undo_with_plan(workspace, scenario, undone)


def adopt_own_routes(workspace: Workspace, scenario: Scenario) -> None:
    store, before = workspace.scenarios, promises.result_of(workspace, scenario)
    require_unchanged(store, scenario)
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
        f"{name if truck.label else name.replace(f'{truck.noun.capitalize()} ', f'{truck.noun} ', 1)}, "
        f"stop {truck.customers.index(visit.customer) + 1}"
    )
