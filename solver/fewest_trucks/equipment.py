"""Needs as the packer sees them: a bit for each, which a line needs and a truck may lack."""

from __future__ import annotations

from collections.abc import Iterable

from solver.evaluation.cold import cold_needed
from solver.loading import LoadingProblem
from solver.model import Customer, Item, Temperature

_MOST_BITS = 62


class Equipment:
    """Lines for which the same types of truck are unfit share a bit."""

    def __init__(self, problem: LoadingProblem) -> None:
        self._problem, self._bits = problem, dict[tuple[bool, ...], int]()
        self._needs = {
            (customer.id, item.temperature): self._bit_of(customer, item)
            for customer in problem.customers
            for item in {item.temperature: item for item in customer.items}.values()
        }
        self.lacks = [
            sum(bit for unfit, bit in self._bits.items() if unfit[number])
            for number in range(len(problem.fleet))
        ]

    def _bit_of(self, customer: Customer, item: Item) -> int:
        cold = cold_needed(self._problem, customer, [item])
        if self._problem.ignores_needs or not (
            customer.needs or customer.truck or cold > Temperature.AMBIENT
        ):
            return 0
        unfit = tuple(not v.is_equipped_for(customer) or cold > v.coldest for v in self._problem.fleet)
        bit = self._bits.setdefault(unfit, 1 << len(self._bits))
        if len(self._bits) > _MOST_BITS:
            raise ValueError(f"A plan without routes takes at most {_MOST_BITS} different sets of needs.")
        return bit

    def needs(self, customer: str, item: Item) -> int:
        return self._needs[customer, item.temperature]

    def allows(self, vehicle: int, customer: str, items: Iterable[Item]) -> bool:
        return not any(self.needs(customer, item) & self.lacks[vehicle] for item in items)
