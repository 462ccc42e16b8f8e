"""The most stops and kilometres in one shift."""

from __future__ import annotations

import math

from solver.compiled.portable import portable
from solver.compiled.records import Record, new_record
from solver.model import Vehicle

_TOLERANCE = 1e-7  # stricter than the checker


class ShiftLimits(Record):
    stops: float
    kilometres: float


def limits_of(vehicle: Vehicle) -> ShiftLimits:
    limits = new_record(ShiftLimits)
    limits.stops, limits.kilometres = vehicle.max_stops or math.inf, vehicle.max_km + _TOLERANCE
    return limits


@portable
def is_within_limits(limits: ShiftLimits, stops: int, kilometres: float) -> bool:
    return stops <= limits.stops and kilometres <= limits.kilometres
