"""What driving costs."""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.compiled.records import Record, new_record
from solver.model import Vehicle


class Rates(Record):
    fixed: float
    per_km: float
    per_minute: float


def rates_of(vehicle: Vehicle) -> Rates:
    rates = new_record(Rates)
    rates.fixed, rates.per_km, rates.per_minute = (
        vehicle.fixed_cost,
        vehicle.cost_per_km,
        vehicle.cost_per_hour / 60,
    )
    return rates


@portable
def cost_of(rates: Rates, trucks: float, kilometres: float, minutes: float) -> float:
    """Of a route, with 1 truck; or of an addition to one, with 0."""
    return trucks * rates.fixed + rates.per_km * kilometres + rates.per_minute * minutes
