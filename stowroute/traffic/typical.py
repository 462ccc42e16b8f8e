"""Typical days, for a firm that has no table of traffic. The figures are round guesses, and not measured."""

from __future__ import annotations

from dataclasses import dataclass

from solver import Period
from solver.for_app import WEEKDAYS

WORKING_DAYS = WEEKDAYS[:5]
USUAL_WEEKDAY = "wednesday"  # for orders without a date
_SATURDAY = WEEKDAYS[5:6]


@dataclass(frozen=True)
class TypicalDay:
    place: str  # it follows "typical of"
    periods: tuple[Period, ...]  # of a whole week; Sundays are quiet

    @property
    def title(self) -> str:
        return f"Typical of {self.place} (not measured)"


def _hours(weekdays: tuple[str, ...], *spans: tuple[int, int, float]) -> tuple[Period, ...]:
    return tuple(
        Period(start=60.0 * start, end=60.0 * end, factor=factor, weekdays=weekdays)
        for start, end, factor in spans
    )


# Stores and set-up files hold these keys. Every edge of a period costs the search time, so there are few.
TYPICAL_DAYS = {
    "country": TypicalDay("country roads", _hours(WORKING_DAYS, (7, 9, 1.1), (16, 18, 1.1))),
    "town": TypicalDay(
        "a town",
        _hours(WORKING_DAYS, (7, 9, 1.3), (9, 16, 1.1), (16, 18, 1.3)) + _hours(_SATURDAY, (10, 14, 1.1)),
    ),
    "city": TypicalDay(
        "a large city",
        _hours(WORKING_DAYS, (7, 10, 1.7), (10, 15, 1.3), (15, 19, 1.7)) + _hours(_SATURDAY, (10, 18, 1.3)),
    ),
}
