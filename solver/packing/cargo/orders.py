"""A customer's whole order, or one part of an order that no truck takes whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from solver.common.estimated_room import with_blocks
from solver.compiled.records import Array
from solver.evaluation.apart import may_take
from solver.model import Customer, Item, Problem
from solver.packing.cargo.cargo_space import could_carry
from solver.packing.cargo.lines import line_records
from solver.packing.records import Block, Line


@dataclass(frozen=True, eq=False)
class Order:
    customer: Customer
    items: tuple[Item, ...]
    lines: Array[Line]  # of `with_blocks(items)`
    vehicles: tuple[int, ...]  # the types of truck that may be able to take it, roomiest first
    load: tuple[int, Array[Block]] | None = None  # a type that can, with the blocks that prove it
    via_stops: tuple[str, ...] = ()  # customers on the quickest way there and back, if the direct one fails

    @property
    def box_count(self) -> int:
        return sum(item.quantity for item in self.items)


def make_order(problem: Problem, customer: Customer, items: Sequence[Item], vehicles: Sequence[int]) -> Order:
    suited = (vehicle for vehicle in vehicles if may_take(problem, problem.fleet[vehicle], customer, items))
    able = tuple(vehicle for vehicle in suited if could_carry(problem.fleet[vehicle], items, problem.rules))
    return Order(customer, tuple(items), line_records(with_blocks(items), problem.rules), able)
