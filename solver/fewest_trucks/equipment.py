"""Needs as the packer sees them: a bit for each, which a line needs and a truck may lack."""

from __future__ import annotations

from solver.loading import LoadingProblem
from solver.model import Customer

_MOST_BITS = 62


class Equipment:
    """Customers for whom the same types of truck are unfit share a bit."""

    def __init__(self, problem: LoadingProblem) -> None:
        self._problem, self._bits = problem, dict[tuple[bool, ...], int]()
        self.needs = {customer.id: self._bit_of(customer) for customer in problem.customers}
        self.lacks = [
            sum(bit for unfit, bit in self._bits.items() if unfit[number])
            for number in range(len(problem.fleet))
        ]

    def _bit_of(self, customer: Customer) -> int:
        if self._problem.ignores_needs or not (customer.needs or customer.truck):
            return 0
        unfit = tuple(bool(v.lacks(customer)) or not v.may_serve(customer) for v in self._problem.fleet)
        bit = self._bits.setdefault(unfit, 1 << len(self._bits))
        if len(self._bits) > _MOST_BITS:
            raise ValueError(f"A plan without routes takes at most {_MOST_BITS} different sets of needs.")
        return bit

    def allows(self, vehicle: int, customer: str) -> bool:
        return not self.needs[customer] & self.lacks[vehicle]
