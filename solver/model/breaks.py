"""A break that the firm gives its drivers."""

from __future__ import annotations

import math
from dataclasses import dataclass

from solver.model.values import require


@dataclass(frozen=True, kw_only=True)
class Break:
    """It begins between `start` and `end`.

    A truck needs none if it is done by `end`, or leaves late enough to have had it.
    """

    start: float
    end: float
    minutes: float

    def __post_init__(self) -> None:
        require(0 < self.minutes < math.inf, f"A break's minutes must be above zero, not {self.minutes}.")
        require(0 <= self.start <= self.end < math.inf, "A break needs a window in which it begins.")
