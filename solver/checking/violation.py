from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule.

    `rule` is geometry, rotation, floor, support, fragility, lifo, bearing, stability, axles, balance,
    lifting, weight, time, fleet, orders or totals.
    """

    rule: str
    message: str
    truck: int | None = None  # position in `Plan.trucks`

    def __str__(self) -> str:
        where = "" if self.truck is None else f"Truck {self.truck + 1}: "
        return f"{where}{self.message} [{self.rule}]"
