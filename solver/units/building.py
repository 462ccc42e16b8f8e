"""Which goods go on which unit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count, islice, product

from solver.model import Item, LoadUnit, Problem
from solver.plan import Box, Unit


def build_units(problem: Problem, *, keep: Iterable[Unit] = ()) -> tuple[Unit, ...]:
    """The pallets and cages for all goods that name a load unit. Each holds one article, in columns."""
    units = []
    for customer in problem.customers if problem.names_load_units else ():
        numbers = count(1)
        for item in customer.items:
            if item.is_measured and (kind := problem.load_unit_named(customer.load_unit_of(item))):
                for boxes in _columns(customer.id, item, kind):
                    name = f"{customer.id}-U{next(numbers)}".lstrip("-")
                    units.append(Unit(id=name, customer=customer.id, load_unit=kind.name, boxes=boxes))
    return tuple(units)


def _columns(customer: str, item: Item, kind: LoadUnit) -> Iterator[tuple[Box, ...]]:
    places = list(
        product(
            range(0, kind.max_height - kind.deck_height - item.height + 1, item.height),
            range(0, kind.length - item.length + 1, item.length),
            range(0, kind.width - item.width + 1, item.width),
        )
    )
    most = int(min(len(places), (kind.max_weight - kind.tare) / (item.weight or 1e-9)))
    for done in range(0, item.quantity if most else 0, most or 1):
        yield tuple(
            Box(
                customer=customer,
                item=item.id,
                x=x,
                y=y,
                z=z,
                length=item.length,
                width=item.width,
                height=item.height,
            )
            for z, x, y in islice(places, min(most, item.quantity - done))
        )
