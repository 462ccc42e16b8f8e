"""Move one stop by hand, and repack the trucks that it changes."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from solver.api.preparing import prepare
from solver.checking.plans import check, trip_violations, truck_violations
from solver.model import Problem
from solver.plan import Plan, Truck
from solver.runtime.budget import Budget
from solver.trips import build_truck, deliveries

_SECONDS_TO_REPACK = 2.0  # of which arranging takes its share

_Cargo = dict[str, Counter[str]]  # by customer, in visiting order: the number of boxes of each item


class MoveRefused(ValueError):
    """The message says which rule or box stands in the way."""


def move_stop(
    problem: Problem, plan: Plan, customer: str, *, from_truck: int | None, to_truck: int | str, position: int
) -> Plan:
    """The checked plan with one stop moved. A truck that is left without stops disappears.

    Args:
        from_truck: a position in `plan.trucks`, or None for boxes that are on no truck.
        to_truck: a position in `plan.trucks`, or the name of a vehicle to add to the plan.
        position: where the stop comes among those of its new truck, from 0.
    """
    if not problem.routed:
        raise MoveRefused("This plan only loads trucks; it has no stops to move.")
    trucks: list[Truck | None] = list(plan.trucks)
    cargoes = [deliveries(truck) for truck in plan.trucks]
    vehicles = [truck.vehicle for truck in plan.trucks]
    if isinstance(to_truck, str):
        if to_truck not in problem.vehicles_by_name:
            raise MoveRefused(f"The fleet has no {to_truck}.")
        trucks, cargoes, vehicles, to_truck = (
            [*trucks, None],
            [*cargoes, {}],
            [*vehicles, to_truck],
            len(trucks),
        )
    if not 0 <= to_truck < len(trucks):
        raise MoveRefused(f"The plan has no truck {to_truck + 1}.")

    boxes = _take(problem, cargoes, customer, from_truck) + cargoes[to_truck].pop(customer, Counter())
    stops = list(cargoes[to_truck].items())
    stops.insert(max(0, position), (customer, boxes))
    cargoes[to_truck] = dict(stops)
    for changed in dict.fromkeys([to_truck] if from_truck is None else [to_truck, from_truck]):
        cargo, name = cargoes[changed], f"Truck {changed + 1}"
        trucks[changed] = (
            _reloaded(problem, vehicles[changed], cargo, trucks[changed], name) if cargo else None
        )

    unserved = tuple(entry for entry in plan.unserved if from_truck is not None or entry.customer != customer)
    visits = Counter(stop for cargo in cargoes for stop in cargo)
    partly = {entry.customer for entry in unserved if entry.partly}
    split = tuple(stop for stop, count in visits.items() if count > 1 or stop in partly)
    moved = Plan(trucks=tuple(filter(None, trucks)), unserved=unserved, split=split)
    if violations := check(problem, moved):
        raise MoveRefused(violations[0].message)
    return moved


def _take(problem: Problem, cargoes: list[_Cargo], customer: str, from_truck: int | None) -> Counter[str]:
    if from_truck is not None:
        if not 0 <= from_truck < len(cargoes) or customer not in cargoes[from_truck]:
            raise MoveRefused(f"Truck {from_truck + 1} does not stop at {customer}.")
        return cargoes[from_truck].pop(customer)
    if customer not in problem.customers_by_id:
        raise MoveRefused(f"There is no customer {customer}.")
    left = Counter({item.id: item.quantity for item in problem.customers_by_id[customer].items})
    for cargo in cargoes:
        left -= cargo.get(customer, Counter())
    if not left:
        raise MoveRefused(f"All boxes for {customer} are on a truck already.")
    return left


def _reloaded(problem: Problem, vehicle: str, cargo: _Cargo, before: Truck | None, name: str) -> Truck:
    kept = [box for box in before.boxes if box.customer in cargo] if before else []
    truck = build_truck(problem, vehicle, list(cargo), kept)
    if late := next(trip_violations(problem, truck), None):
        raise MoveRefused(f"{name} cannot make this trip. {late.message}")
    same_order = before is not None and [stop for stop in before.customers if stop in cargo] == list(cargo)
    prepare()
    from solver.api.finishing import finished, make_ready  # loads Numba
    from solver.packing.single import load_or_explain

    if not same_order or deliveries(truck) != cargo or truck_violations(problem, truck):
        boxes = load_or_explain(problem, problem.vehicles_by_name[vehicle], cargo)
        if isinstance(boxes, str):
            raise MoveRefused(f"{name} cannot be loaded. {boxes}")
        truck = replace(truck, boxes=boxes)
    budget = Budget(_SECONDS_TO_REPACK)
    make_ready(problem, budget, None)
    return finished(problem, Plan(trucks=(truck,)), budget, 1).trucks[0]
