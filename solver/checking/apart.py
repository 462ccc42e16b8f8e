"""The rules about which goods may share a trip, and about the cold that they need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import COLD_EQUIPMENT, Customer, Item, Problem, Temperature, Vehicle, cold_meant_by
from solver.plan import Trip, pieces_of


class _Line(NamedTuple):
    customer: Customer
    item: Item

    @property
    def name(self) -> str:
        return wording.goods(self.item, self.customer)


def goods_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    if not problem.separates_goods:
        return
    vehicle, customers = problem.vehicles_by_name[trip.vehicle], problem.customers_by_id
    lines = [
        _Line(customers[customer], each)
        for customer, item in pieces_of([trip])
        for each in customers[customer].items_by_id[item].contents
    ]
    if problem.routed or not problem.ignores_needs:
        yield from _too_warm(problem, vehicle, lines)
    if not vehicle.compartments:
        yield from _beside_frozen(lines)
    yield from _not_apart(lines)


def _too_warm(problem: Problem, vehicle: Vehicle, lines: Sequence[_Line]) -> Iterator[Violation]:
    """Goods get their cold as far as the fleet has it, or their customer asks for it."""
    wanted: dict[str, Temperature] = {}
    for customer, item in lines:
        to_be_had = max([problem.coldest_truck, *map(cold_meant_by, customer.needs)])
        wanted[customer.id] = max(
            wanted.get(customer.id, Temperature.AMBIENT), min(item.temperature, to_be_had)
        )
    for name, cold in wanted.items():
        if cold > vehicle.coldest:
            label, needs = problem.customers_by_id[name].label or "The cargo", COLD_EQUIPMENT[cold]
            yield broken("equipment", Fault.UNEQUIPPED, customer=label, needs=needs, truck=vehicle.name)


def _beside_frozen(lines: Sequence[_Line]) -> Iterator[Violation]:
    """Ambient collections, such as empties, may ride with anything."""
    frozen = [line for line in lines if line.item.temperature is Temperature.FROZEN]
    others = [
        line
        for line in lines
        if line.item.temperature is Temperature.CHILLED
        or (line.item.temperature is Temperature.AMBIENT and not line.item.collect)
    ]
    if frozen and others:
        yield broken("temperature", Fault.BESIDE_FROZEN, item=frozen[0].name, other=others[0].name)


def _not_apart(lines: Sequence[_Line]) -> Iterator[Violation]:
    """One for each group or article that is aboard with goods that name it."""
    aboard = {name: line for line in reversed(lines) for name in line.item.names}
    for line in lines:
        for name in line.item.apart_from:
            if other := aboard.pop(name.casefold(), None):
                yield broken("apart", Fault.NOT_APART, item=line.name, other=other.name)
