"""What a driver does from minute to minute. The gaps between the entries are waiting."""

from __future__ import annotations

from typing import Literal, NamedTuple

ROUNDING = 1e-6  # sums of floats must not make a punctual truck late


class LogEntry(NamedTuple):
    kind: Literal["drive", "work", "break"]
    start: float
    end: float

    @property
    def minutes(self) -> float:
        return self.end - self.start
