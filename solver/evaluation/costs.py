"""What driving costs."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.compiled.portable import portable
from solver.compiled.records import Record, new_record
from solver.model import Vehicle


class Overtime(NamedTuple):
    """A made-up price that moves work from long shifts to short ones."""

    after: float = 0.0  # minutes
    per_square_minute: float = 0.0
    per_truck: float = 0.0


NO_OVERTIME = Overtime()


class CostParts(NamedTuple):
    fixed: float
    distance: float
    time: float
    overtime: float


class Rates(Record):
    fixed: float
    per_km: float
    per_minute: float
    overtime_after: float
    per_square_minute: float


def rates_of(vehicle: Vehicle, overtime: Overtime = NO_OVERTIME) -> Rates:
    rates = new_record(Rates)
    rates.fixed, rates.per_km = vehicle.fixed_cost + overtime.per_truck, vehicle.cost_per_km
    rates.per_minute = vehicle.cost_per_hour / 60
    rates.overtime_after, rates.per_square_minute = overtime.after, overtime.per_square_minute
    return rates


@portable
def cost_parts(rates: Rates, trucks: float, kilometres: float, minutes: float) -> CostParts:
    """Of a route, with 1 truck; or of an addition to one, with 0."""
    overtime = max(minutes - rates.overtime_after, 0.0)
    return CostParts(
        trucks * rates.fixed,
        rates.per_km * kilometres,
        rates.per_minute * minutes,
        rates.per_square_minute * overtime * overtime,
    )


@portable
def cost_of(rates: Rates, trucks: float, kilometres: float, minutes: float) -> float:
    """The sum of those parts. Infinite where there is no road."""
    if kilometres + minutes == math.inf:
        return math.inf
    fixed, distance, time, overtime = cost_parts(rates, trucks, kilometres, minutes)
    return fixed + distance + time + overtime
