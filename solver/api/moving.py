"""Move one stop by hand, and leave the other boxes in their places where that is legal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from solver.checking.plans import check
from solver.common.wording import Reason, clock, joined
from solver.editing.numbering import own_numbers
from solver.editing.slots import broken_by_customer, slots_of, with_slots_of
from solver.editing.timing import first_fault
from solver.editing.unloading import with_only
from solver.evaluation.apart import obstacle
from solver.loading import require_routes
from solver.model import Problem
from solver.picked import with_units
from solver.plan import ByCarrier, Plan, load_of
from solver.runtime.budget import Budget
from solver.trips import Shift, boxes_by_stop, build_shift, build_truck, trips_of, with_boxes
from solver.warm_up.preparing import prepare

_WORK = 20_000  # to place collections without moving a delivery
_SECONDS_TO_REPACK = 2.0  # of which arranging takes its share

_Cargo = dict[str, Counter[str]]  # by customer, in visiting order: the number of boxes of each item


class MoveRefused(ValueError):
    """The message says which rule or box stands in the way."""


def move_stop(
    problem: Problem,
    plan: Plan,
    customer: str,
    *,
    from_truck: int | None,
    to_truck: int | str | None,
    position: int,
    as_next_trip: bool = False,
    may_break_slots: bool = False,
) -> Plan:
    """The checked plan with one stop moved. A truck that is left without stops disappears; the others keep
    their numbers.

    Args:
        from_truck: a position in `plan.trucks`, or None for boxes that are on no truck.
        to_truck: a position in `plan.trucks`, the name of a vehicle to add to the plan, or None
            for the order's carrier.
        position: where the stop comes among those of its new truck, from 0.
        as_next_trip: the stop gets a trip of its own, which that truck makes after the trip `to_truck`.
        may_break_slots: a promised slot does not stand in the way, and is listed in `Plan.broken_slots`.
    """
    require_routes(problem, MoveRefused("This plan only loads trucks; it has no stops to move."))
    problem = with_units(problem, plan.units)
    trucks = [replace(trip, number=number) for trip, number in zip(plan.trucks, plan.numbers, strict=True)]
    cargoes = [boxes_by_stop(truck) for truck in plan.trucks]
    if isinstance(to_truck, str) and to_truck not in problem.vehicles_by_name:
        raise MoveRefused(f"The fleet has no {to_truck}.")
    if isinstance(to_truck, int) and not 0 <= to_truck < len(trucks):
        raise MoveRefused(f"The plan has no truck {to_truck + 1}.")
    boxes = _take(problem, cargoes, customer, from_truck)
    by_carrier = tuple(entry for entry in plan.by_carrier if entry.customer != customer)
    if to_truck is None:
        if (cost := problem.customers_by_id[customer].carrier_cost) is None:
            raise MoveRefused(f"No carrier's price is given for {problem.customers_by_id[customer].label}.")
        by_carrier += (ByCarrier(customer=customer, cost=cost),)
        cargoes = [{stop: own for stop, own in cargo.items() if stop != customer} for cargo in cargoes]
    elif isinstance(to_truck, str):
        extra = replace(build_truck(problem, to_truck, (), ()), number=_new_number(problem, plan, to_truck))
        trucks, cargoes, to_truck = [*trucks, extra], [*cargoes, {}], len(trucks)
    elif as_next_trip:
        trucks.insert(
            to_truck + 1, with_boxes(problem, replace(trucks[to_truck], turn=2, stops=(), road=()), ())
        )
        cargoes.insert(to_truck := to_truck + 1, {})
    if to_truck is not None:
        boxes += cargoes[to_truck].pop(customer, Counter())
        stops = list(cargoes[to_truck].items())
        stops.insert(max(0, position), (customer, boxes))
        cargoes[to_truck] = dict(stops)
    wanted = iter(cargoes)
    shifts = [
        _reloaded(problem, shift, list(islice(wanted, len(shift))))
        for shift in Plan(trucks=tuple(trucks)).shifts
    ]
    is_settled = from_truck is None or to_truck is None
    unserved = tuple(entry for entry in plan.unserved if not is_settled or entry.customer != customer)
    visits = Counter(stop for cargo in cargoes for stop in cargo)
    partly = {entry.customer for entry in unserved if entry.partly}
    split = tuple(stop for stop, count in visits.items() if count > 1 or stop in partly)
    moved = Plan(
        trucks=trips_of(shifts), unserved=unserved, split=split, by_carrier=by_carrier, own_plan=plan.own_plan
    )
    moved = with_slots_of(problem, moved, plan, moved_last=customer)
    if not may_break_slots and (broken := list(_newly_broken(plan, moved))):
        raise MoveRefused(_promises_in_words(problem, sorted(broken)))
    if violations := check(problem, moved):
        raise MoveRefused(violations[0].message)
    return replace(moved, units=plan.units)


def _newly_broken(before: Plan, after: Plan) -> Iterator[tuple[str, tuple[float, float]]]:
    """Those that are gone or, where a part of an order has only left them, all."""
    old, new = slots_of(before), slots_of(after)
    for customer in broken_by_customer(after):
        if (had := old.get(customer, ())) != (has := new.get(customer, ())):
            yield from ((customer, slot) for slot in set(had).difference(has) or had)


def _promises_in_words(problem: Problem, slots: Iterable[tuple[str, tuple[float, float]]]) -> str:
    named = (
        f"{problem.customers_by_id[name].label} ({clock(problem, a)}–{clock(problem, b)})"
        for name, (a, b) in slots
    )
    return Reason.BREAKS_SLOTS(customers=", ".join(named))


def _new_number(problem: Problem, plan: Plan, vehicle: str) -> int:
    own = own_numbers(problem, plan)
    return own.get(vehicle) or 1 + max([0, *plan.numbers, *own.values()])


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


def _reloaded(problem: Problem, before: Shift, cargoes: list[_Cargo]) -> Shift:
    if [list(boxes_by_stop(trip).items()) for trip in before] == [list(cargo.items()) for cargo in cargoes]:
        return before
    left = [(trip, cargo) for trip, cargo in zip(before, cargoes, strict=True) if cargo]
    if not left:
        return ()
    trips = [
        (list(cargo), with_boxes(problem, trip, (box for box in load_of(trip) if box.customer in cargo)))
        for trip, cargo in left
    ]
    shift = list(build_shift(problem, before[0].vehicle, trips, number=before[0].number))
    name = Plan(trucks=tuple(shift)).name_of
    if late := first_fault(problem, tuple(shift)):
        raise MoveRefused(joined([f"{name(late.truck or 0)} cannot make this trip.", late.message]))
    for turn, (_, cargo) in enumerate(left):
        goods = {c: [problem.customers_by_id[c].items_by_id[item] for item in cargo[c]] for c in cargo}
        if fault := obstacle(problem, problem.vehicles_by_name[before[0].vehicle], goods):
            raise MoveRefused(joined([f"{name(turn)} cannot make this trip.", fault]))
    prepare()
    from solver.editing.insertion import is_within_capacity  # loads Numba
    from solver.editing.refitting import refitted
    from solver.finishing.arranging import arranged
    from solver.finishing.collection_places import with_collections_placed
    from solver.finishing.finish import start_clock
    from solver.packing.one_truck import around_deliveries, load_or_explain

    settled = list(before)  # loads that are not to be arranged
    for turn, (old, cargo) in enumerate(left):
        vehicle, trip = problem.vehicles_by_name[old.vehicle], shift[turn]
        is_carried = is_within_capacity(problem, vehicle, cargo)
        if is_carried and (as_loaded := with_only(problem, trip, cargo)):
            shift[turn] = as_loaded
        elif is_carried and (around := around_deliveries(problem, trip, cargo, _WORK)):
            shift[turn] = with_boxes(problem, trip, around)
        elif is_carried and (refit := refitted(problem, trip, cargo)):
            shift[turn] = refit
            settled.append(refit)
        elif isinstance(boxes := load_or_explain(problem, vehicle, cargo), str):
            raise MoveRefused(joined([f"{name(turn)} cannot be loaded.", boxes]))
        else:
            shift[turn] = with_boxes(problem, trip, boxes)
    plan = with_collections_placed(problem, Plan(trucks=tuple(shift)), before)
    settled += [new for old, new in zip(shift, plan.trucks, strict=True) if old in settled]
    budget = Budget(_SECONDS_TO_REPACK)
    start_clock(problem, budget, None)
    return arranged(problem, plan, budget, 1, settled).trucks
