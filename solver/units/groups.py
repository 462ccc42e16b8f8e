"""Which goods may share a unit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.evaluation.apart import TRIP, compatible_sets, first_clash
from solver.model import Customer, Item, LoadUnit, Problem
from solver.units.articles import ANY_LOT, Space


class Group(NamedTuple):
    """One customer's goods for one kind of unit, of one temperature and one direction."""

    customer: Customer
    kind: LoadUnit
    goods: tuple[Item, ...]


def groups_of(problem: Problem, customer: Customer) -> Iterator[Group]:
    kinds = {name: problem.load_unit_named(name) for name in customer.load_unit_names}
    found = defaultdict(list)
    for item in customer.items if kinds else ():
        if (
            (kind := kinds.get(customer.load_unit_of(item)))
            and item.is_measured
            and Space.of(kind).takes(item)
        ):
            found[kind, item.temperature, item.collect].append(item)
    for (kind, *_), goods in found.items():
        yield Group(customer, kind, tuple(goods))


def lots_of(customer: Customer, goods: Sequence[Item]) -> list[int]:
    """For each line, a bit for each set of the order's lines that it may travel with.

    The sets are those of the whole order, so that its units need no more trips than its lines would.
    """
    if not first_clash(customer.items, TRIP):
        return [ANY_LOT] * len(goods)
    sets = [{item.id for item in each} for each in compatible_sets(customer.items, TRIP)]
    return [sum(1 << n for n, each in enumerate(sets) if item.id in each) for item in goods]
