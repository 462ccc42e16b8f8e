"""A problem as the trucks see it: goods that are picked onto a unit give way to one item for that unit."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby

from solver.model import LOOSE, Customer, Item, LoadUnit, Problem, Rotation, Rules
from solver.model.values import DESCRIBES, LONGEST_SIDE
from solver.pile import OWN_STACK, Bearing, Pile
from solver.plan import Box, Counted, Unit

_LEVEL_TOP = 0.7  # of the deck, which the highest boxes must cover to carry anything
_PALLET_PLACE, _LOADING_METRE = 1200 * 800, 1000 * 2400  # mm²
_LARGEST_PALLET = 1.3  # places: up to a US pallet, each counts as one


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


def require_ordered(problem: Problem, pieces: Iterable[Box | Counted]) -> None:
    """For a public function that takes boxes without their plan, and so cannot know the plan's units."""
    for piece in pieces:
        order = problem.customers_by_id.get(piece.customer)
        if order is None or piece.item not in order.items_by_id:
            owner = f" for {piece.customer}" if piece.customer else ""
            advice = " If it is a pallet or cage, give `with_units(problem, plan.units)` as the problem."
            raise ValueError(
                f"The problem has no item {piece.item}{owner}.{advice if problem.names_load_units else ''}"
            )


def units_in(problem: Problem) -> tuple[Unit, ...]:
    """Those that `with_units` has made items."""
    items = (item for customer in problem.customers for item in customer.items)
    return tuple(item.unit for item in items if isinstance(item, UnitItem))


def _picked(problem: Problem, customer: Customer, units: Sequence[Unit]) -> Customer:
    """What no unit holds goes loose."""
    left, whole = Counter({item.id: item.quantity for item in customer.items}), []
    for unit in units:
        if unit.id in left:
            continue
        kind, counts = problem.load_unit_named(unit.load_unit), Counter(box.item for box in unit.boxes)
        if kind and counts and all(left[name] >= n for name, n in counts.items()):
            goods = tuple(customer.items_by_id[name].with_quantity(n) for name, n in counts.items())
            whole.append(as_item(unit, kind, goods, problem.rules))
            left.subtract(counts)
            left[unit.id] = 0
    if not whole and not customer.load_unit_names:
        return customer
    loose = (
        replace(item.with_quantity(n), load_unit=LOOSE) for item in customer.items if (n := left[item.id])
    )
    return replace(customer, items=(*whole, *loose), load_unit="")


def as_item(unit: Unit, kind: LoadUnit, goods: tuple[Item, ...], rules: Rules) -> UnitItem:
    """How a unit behaves in a truck. It may come from a file, and break any rule."""
    top = kind.deck_height + max(box.z + box.height for box in unit.boxes)
    height = kind.max_height if kind.walls else max(1, min(top, LONGEST_SIDE))
    weight = kind.tare + sum(item.weight * item.quantity for item in goods)
    spare = 0.0 if not kind.stackable else math.inf if kind.walls else _spare_load(unit, kind, goods)
    area, layers, max_load, max_pressure = kind.length * kind.width, None, None, None
    if spare <= kind.tare:
        layers = 1
    elif spare < math.inf:
        max_load, max_pressure = spare, min(spare, weight * OWN_STACK / height or math.inf) / area
        layers = None if rules.bearing or not weight else 1 + int(spare / weight)
    places = area / _PALLET_PLACE
    return UnitItem(
        id=unit.id,
        length=kind.length,
        width=kind.width,
        height=height,
        weight=weight,
        fragile=not kind.walls and any(item.fragile for item in goods),
        stackable=layers != 1,
        rotation=Rotation.FIXED if any(i.rotation is Rotation.FIXED for i in goods) else Rotation.UPRIGHT,
        floor_only=not kind.stackable or any(item.floor_only for item in goods),
        max_load=max_load,
        max_pressure=max_pressure,
        max_layers=layers,
        pallets=min(places, 1.0) if places <= _LARGEST_PALLET and not kind.walls else places,
        loading_metres=area / _LOADING_METRE,
        description=kind.name,
        order_id=", ".join(dict.fromkeys(item.order_id for item in goods if item.order_id)),
        collect=goods[0].collect,
        temperature=goods[0].temperature,
        unit=unit,
        kind=kind,
        goods=goods,
    )


@lru_cache(maxsize=8192)
def _spare_load(unit: Unit, kind: LoadUnit, goods: tuple[Item, ...]) -> float:
    """What the goods can carry on their top. Nothing, unless it is level."""
    top = max(box.z + box.height for box in unit.boxes)
    cover = sum(box.length * box.width for box in unit.boxes if box.z + box.height == top)
    is_sturdy = all(item.stackable and item.max_layers is None and item.is_measured for item in goods)
    is_sound = all(min(box.length, box.width, box.height) > 0 for box in unit.boxes)
    if not (is_sturdy and is_sound) or cover < _LEVEL_TOP * kind.length * kind.width:
        return 0.0
    pile, numbers = Pile([Bearing.of(item) for item in goods], 0), {i.id: n for n, i in enumerate(goods)}
    for z, level in groupby(sorted(unit.boxes, key=lambda box: box.z), lambda box: box.z):
        boxes = [
            pile.placed(numbers[b.item], b.x, b.y, b.x + b.length, b.y + b.width, z, z + b.height)
            for b in level
        ]
        if not (all(boxes) and (higher := pile.with_boxes(list(filter(None, boxes))))):
            return 0.0
        pile = higher
    return pile.spare_load()
