"""Weight and volume: what a route must keep to before any box is placed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver.compiled.portable import portable
from solver.model import Item

WEIGHT_TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds

# Of a run of stops, in weight or volume: what they hand over, and the most of theirs that is ever aboard.
Aboard = tuple[float, float]
NOTHING = 0.0, 0.0


@portable
def with_stop(aboard: Aboard, delivered: float, collected: float) -> Aboard:
    """With one more stop at the end."""
    return aboard[0] + collected, max(aboard[1] + delivered, aboard[0] + collected)


def amounts_of(items: Sequence[Item], figure: str) -> tuple[float, float]:
    """The "weight" or the "volume" that is delivered, and that which is collected."""
    amounts = [0.0, 0.0]
    for item in items:
        amounts[item.collect] += getattr(item, figure) * item.quantity
    return amounts[0], amounts[1]


def peak_of(stops: Iterable[Sequence[Item]], figure: str) -> float:
    aboard = NOTHING
    for items in stops:
        aboard = with_stop(aboard, *amounts_of(items, figure))
    return aboard[1]


@portable
def is_within_payload(weight: float, payload: float) -> bool:
    return weight <= payload + WEIGHT_TOLERANCE


@portable
def has_capacity(weight: float, payload: float, volume: float, space: float) -> bool:
    return is_within_payload(weight, payload) and volume <= space
