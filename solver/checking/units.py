"""The rules about pallets and cages: what is on each, and how it is stacked.

Support, fragility, bearing and stability hold on a unit even if they are off for the trucks.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, permutations

from solver.checking.loads import is_turned_wrongly, load_violations
from solver.checking.stacks import name_of, stacks_of
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Customer, Item, LoadUnit, Problem, Rules, Site, Vehicle
from solver.picked import UnitItem, units_in
from solver.plan import Trip, Unit

_ROUNDING = 1e-6


def unit_violations(problem: Problem, units: Sequence[Unit]) -> Iterator[Violation]:
    """`problem` holds the orders, or is one from `with_units`.

    A unit's size and weight in its truck need no rule here: they are those of its item in that problem.
    """
    for name, count in Counter(unit.id for unit in units).items():
        if count > 1:
            yield broken("units", Fault.UNIT_TWICE, unit=name)
    by_customer, listed = defaultdict(list), {unit.id for unit in units}
    for unit in (*units, *(unit for unit in units_in(problem) if unit.id not in listed)):
        by_customer[unit.customer].append(unit)
        if unit.customer not in problem.customers_by_id:
            yield broken(
                "units", Fault.UNKNOWN_CUSTOMER, names=f"Unit {unit.id} is for", customer=unit.customer
            )
    for customer in problem.customers if by_customer or problem.names_load_units else ():
        yield from _of_order(problem, customer, by_customer[customer.id])


def _of_order(problem: Problem, customer: Customer, units: Iterable[Unit]) -> Iterator[Violation]:
    left = Counter({item.id: item.quantity for item in customer.items})
    for unit in units:
        whole = customer.items_by_id.get(unit.id)
        if isinstance(whole, UnitItem) and whole.unit == unit:
            yield from violations_on(unit, whole.kind, whole.goods, problem.rules)
            continue
        kind, counts = problem.load_unit_named(unit.load_unit), Counter(box.item for box in unit.boxes)
        left.subtract(counts)
        if whole is not None:
            yield broken("units", Fault.UNIT_TWICE, unit=unit.id)
        elif kind is None:
            yield broken("units", Fault.UNKNOWN_UNIT, unit=unit.id, kind=unit.load_unit)
        elif not counts:
            yield broken("units", Fault.EMPTY_UNIT, unit=unit.id)
        elif extra := [name for name in counts if left[name] < 0]:
            yield broken("units", Fault.NOT_ORDERED_ON_UNIT, unit=unit.id, item=extra[0])
        else:
            goods = tuple(customer.items_by_id[name] for name in counts)
            if stray := [item for item in goods if _kind_for(problem, customer, item) != kind]:
                yield broken("units", Fault.ON_OTHER_UNIT, unit=unit.id, item=stray[0].id, kind=kind.name)
            yield from violations_on(unit, kind, goods, problem.rules)
    for item in customer.items if customer.load_unit_names else ():
        if left[item.id] > 0 and (kind := _kind_for(problem, customer, item)) and _fits(item, kind):
            owner = f" for {customer.label}" if customer.id else ""
            yield broken("units", Fault.ON_NO_UNIT, count=left[item.id], item=item.id + owner, kind=kind.name)


def _kind_for(problem: Problem, customer: Customer, item: Item) -> LoadUnit | None:
    return problem.load_unit_named(customer.load_unit_of(item))


def _fits(item: Item, kind: LoadUnit) -> bool:
    room = kind.length, kind.width, kind.max_height - kind.deck_height
    turns = (
        t for t in permutations((item.length, item.width, item.height)) if not is_turned_wrongly(item, t)
    )
    is_small = any(all(side <= most for side, most in zip(turn, room, strict=True)) for turn in turns)
    return item.is_measured and is_small and item.weight <= kind.max_weight - kind.tare


@lru_cache(maxsize=8192)
def violations_on(unit: Unit, kind: LoadUnit, goods: tuple[Item, ...], rules: Rules) -> tuple[Violation, ...]:
    """Of one unit by itself. `goods` are the order lines of all its boxes."""
    deck = Vehicle(name="deck", length=kind.length, width=kind.width, height=kind.max_height)
    lift_height = max(0, rules.lift_height - kind.deck_height)
    on_deck = Rules(min_support=rules.min_support, bearing=True, stability=True)
    day = Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=(Customer(id="", x=0, y=0, items=tuple(replace(item, load_unit="") for item in goods)),),
        fleet=(deck,),
        rules=replace(on_deck, lift_weight=rules.lift_weight, lift_height=lift_height),
        routed=False,
    )
    found = list(_mixing(unit, goods))
    if not found:
        found = list(
            _stacking(day, replace(unit, boxes=tuple(replace(b, customer="") for b in unit.boxes)), kind)
        )
    return tuple(replace(each, message=Fault.ON_UNIT(unit=unit.id, fault=each.message)) for each in found)


def _mixing(unit: Unit, goods: Sequence[Item]) -> Iterator[Violation]:
    if any(box.customer != unit.customer for box in unit.boxes):
        yield broken("units", Fault.UNIT_MIXES, what="several customers' goods")
    if len({item.temperature for item in goods}) > 1:
        yield broken("units", Fault.UNIT_MIXES, what="goods of several temperatures")
    if len({item.collect for item in goods}) > 1:
        yield broken("units", Fault.UNIT_MIXES, what="deliveries and collections")
    names = {name for item in goods for name in item.names}
    for item in goods:
        if other := next((name for name in item.apart_from if name.casefold() in names), None):
            yield broken("units", Fault.UNIT_MIXES, what=f"{item.id} and {other}, which must be kept apart")
        if not item.is_measured:
            yield broken("units", Fault.UNIT_MIXES, what=f"{item.id}, which has no sizes")


def _stacking(day: Problem, unit: Unit, kind: LoadUnit) -> Iterator[Violation]:
    """`day` has the unit's goods, and its deck as a truck."""
    boxes, items = unit.boxes, day.customers[0].items_by_id
    if (
        weight := kind.tare + math.fsum(items[box.item].weight for box in boxes)
    ) > kind.max_weight + _ROUNDING:
        load, limit = wording.weight(day, weight), wording.weight(day, kind.max_weight)
        yield broken("units", Fault.UNIT_TOO_HEAVY, weight=load, limit=limit)
    if (top := kind.deck_height + max(box.z + box.height for box in boxes)) > kind.max_height:
        size, limit = wording.size(day, top), wording.size(day, kind.max_height)
        yield broken("units", Fault.UNIT_TOO_HIGH, size=size, limit=limit)
        return
    for box in boxes:
        if min(box.x, box.y, box.z, kind.length - box.x - box.length, kind.width - box.y - box.width) < 0:
            yield broken("units", Fault.OVERHANGS, box=name_of(day, box))
            return
    trip = Trip(vehicle="deck", stops=(), boxes=boxes, distance=0, cost=0, leaves=0, returns=0)
    if faults := list(load_violations(day, trip)):
        yield from faults
    elif any(later.z < box.z for box, later in pairwise(boxes)):
        yield from _building_order(day, unit)


def _building_order(day: Problem, unit: Unit) -> Iterator[Violation]:
    turn = {box: n for n, box in enumerate(unit.boxes)}
    for stack in stacks_of(day, unit.boxes)[0]:
        pairs = [(lower.boxes[-1], stack.boxes[0]) for lower, _ in stack.bearers]
        for lower, upper in (*pairs, *pairwise(stack.boxes)):
            if turn[upper] < turn[lower]:
                yield broken(
                    "units", Fault.BUILT_TOO_SOON, box=name_of(day, upper), other=name_of(day, lower)
                )
                return
