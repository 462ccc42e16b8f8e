"""Which goods may share a unit."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model import Customer, Item, LoadUnit, Problem
from solver.units.articles import Space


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
    """A number for each line, such that lines with the same may travel together; 0 if it may go with any.

    They are numbered for the whole order, so that its units need no more trips than its lines would.
    """
    enemies: defaultdict[str, set[str]] = defaultdict(set)
    for item in customer.items:
        if apart := {name.casefold() for name in item.apart_from}:
            for other in customer.items:
                if not apart.isdisjoint(other.names):
                    enemies[item.id].add(other.id)
                    enemies[other.id].add(item.id)
    lots: dict[str, int] = {}
    while waiting := [name for name in enemies if name not in lots]:  # the most constrained first
        taken = {name: {lots[other] for other in enemies[name] if other in lots} for name in waiting}
        name = max(waiting, key=lambda name: (len(taken[name]), len(enemies[name]), name))
        lots[name] = min(set(range(1, len(taken[name]) + 2)) - taken[name])
    own = {item.id for item in goods}
    is_divided = any(enemies[name] & own for name in own)
    return [lots.get(item.id, 0) if is_divided else 0 for item in goods]
