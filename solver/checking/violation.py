from __future__ import annotations

from dataclasses import dataclass

from solver.common.wording import Fault


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule.

    `rule` is geometry, rotation, door, floor, support, fragility, lifo, layers, bearing, stability, axles,
    balance, lifting, compartments, temperature, weight, capacity, time, fleet, equipment, units, apart,
    orders or totals.
    """

    rule: str
    message: str
    truck: int | None = None  # position in `Plan.trucks`
    name: str = ""  # of that truck, as `Plan.name_of` gives it

    def __str__(self) -> str:
        where = "" if self.truck is None else f"{self.name or f'Truck {self.truck + 1}'}: "
        return f"{where}{self.message} [{self.rule}]"


def broken(rule: str, fault: Fault, **values: object) -> Violation:
    return Violation(rule=rule, message=fault(**values))
