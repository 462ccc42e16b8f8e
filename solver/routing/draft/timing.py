"""Time windows in constant time: any run of stops is summed up as a span, and spans can be joined."""

from __future__ import annotations

import math

from solver.common.arrays import Record
from solver.compiled.jit import kernel

# Least duration, the earliest start that achieves it, and the latest start that misses no window.
Span = tuple[float, float, float]

TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds


@kernel
def span_of(order: Record) -> Span:
    return order.service, order.opens, order.closes


@kernel
def join(first: Span, drive: float, second: Span) -> Span:
    """The duration is infinite if `second` cannot be reached in time."""
    offset = first[0] + drive
    if not first[1] + offset <= second[2] + TOLERANCE:
        return math.inf, 0.0, 0.0
    wait = max(second[1] - offset - first[2], 0.0)
    return (
        offset + wait + second[0],
        max(second[1] - offset, first[1]) - wait,
        min(second[2] - offset, first[2]),
    )


@kernel
def time_cost(vehicle: Record, route: Span) -> float:
    """What the hours of a whole route cost; infinite if it does not fit the vehicle's shift."""
    duration, earliest, latest = route
    if (
        vehicle.opens > latest + TOLERANCE
        or duration > vehicle.longest + TOLERANCE
        or vehicle.opens > vehicle.depot_closes
        or max(vehicle.opens, earliest) + duration > vehicle.closes + TOLERANCE
    ):
        return math.inf
    return float(vehicle.per_minute * duration)
