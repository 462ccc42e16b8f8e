"""Weight and volume: what a route must keep to before any box is placed."""

from __future__ import annotations

from solver.compiled.portable import portable

WEIGHT_TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds


@portable
def is_within_payload(weight: float, payload: float) -> bool:
    return weight <= payload + WEIGHT_TOLERANCE


@portable
def has_capacity(weight: float, payload: float, volume: float, space: float) -> bool:
    return is_within_payload(weight, payload) and volume <= space
