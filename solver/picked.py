"""A problem as the trucks see it: goods that are picked onto a unit give way to one item for that unit."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from solver.model import LOOSE, Customer, Item, LoadUnit, Problem
from solver.model.values import DESCRIBES
from solver.plan import Unit


@dataclass(frozen=True, kw_only=True)
class UnitItem(Item):
    """A picked pallet or cage. It is worked out from a plan's units, and never stored."""

    unit: Unit = field(compare=False, metadata=DESCRIBES)
    kind: LoadUnit
    goods: tuple[Item, ...]  # each in the quantity that is on it

    @property
    def contents(self) -> tuple[Item, ...]:
        return self.goods


def with_units(problem: Problem, units: Iterable[Unit]) -> Problem:
    """The problem with each of a plan's units as one item, in place of the goods on it.

    That is what the boxes of the plan's trucks refer to, so give it to any function that takes a truck or
    boxes without their plan. A unit that is an item already, or whose goods were not ordered, is skipped.
    """
    by_customer = defaultdict(list)
    for unit in units:
        by_customer[unit.customer].append(unit)
    if not by_customer and not problem.names_load_units:
        return problem
    customers = tuple(_picked(problem, customer, by_customer[customer.id]) for customer in problem.customers)
    is_same = all(new is old for new, old in zip(customers, problem.customers, strict=True))
    return problem if is_same else replace(problem, customers=customers)


def units_in(problem: Problem) -> tuple[Unit, ...]:
    """Those that `with_units` has made items."""
    items = (item for customer in problem.customers for item in customer.items)
    return tuple(item.unit for item in items if isinstance(item, UnitItem))


def _picked(problem: Problem, customer: Customer, units: Sequence[Unit]) -> Customer:
    """What no unit holds goes loose."""
    left, whole = Counter({item.id: item.quantity for item in customer.items}), []
    for unit in units:
        kind, counts = problem.load_unit_named(unit.load_unit), Counter(box.item for box in unit.boxes)
        if kind and counts and unit.id not in left and all(left[name] >= n for name, n in counts.items()):
            goods = tuple(customer.items_by_id[name].with_quantity(n) for name, n in counts.items())
            whole.append(_as_item(unit, kind, goods))
            left.subtract(counts)
            left[unit.id] = 0
    if not whole and not customer.load_unit_names:
        return customer
    loose = (
        replace(item.with_quantity(n), load_unit=LOOSE) for item in customer.items if (n := left[item.id])
    )
    return replace(customer, items=(*whole, *loose), load_unit="")


def _as_item(unit: Unit, kind: LoadUnit, goods: tuple[Item, ...]) -> UnitItem:
    top = kind.deck_height + max(box.z + box.height for box in unit.boxes)
    return UnitItem(
        id=unit.id,
        length=kind.length,
        width=kind.width,
        height=kind.max_height if kind.walls else top,
        weight=kind.tare + sum(item.weight * item.quantity for item in goods),
        fragile=not kind.walls and any(item.fragile for item in goods),
        stackable=kind.stackable,
        floor_only=not kind.stackable,
        max_layers=None if kind.stackable else 1,
        description=kind.name,
        order_id=", ".join(dict.fromkeys(item.order_id for item in goods if item.order_id)),
        collect=goods[0].collect,
        temperature=goods[0].temperature,
        unit=unit,
        kind=kind,
        goods=goods,
    )
