"""One area's periods as steps through each day of the week, which is how a chart shows and changes them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from solver import Period
from solver.for_app import WEEKDAYS
from stowroute.traffic.day import DAY, periods_on
from stowroute.traffic.typical import WORKING_DAYS


class Step(NamedTuple):
    start: float
    end: float
    factor: float


def steps_on(periods: Sequence[Period], weekday: str) -> list[Step]:
    """From midnight to midnight, with what is left of the evening before. None overlap."""
    steps = sorted(Step(each.start, min(DAY, each.end), each.factor) for each in periods_on(periods, weekday))
    return _joined(steps)


def factor_at(steps: Sequence[Step], clock: float) -> float | None:
    """Of two that overlap, the later in the list holds."""
    return next((step.factor for step in reversed(steps) if step.start <= clock < step.end), None)


def spans_between(steps: Iterable[Step], edges: Iterable[float] = ()) -> list[tuple[float, float]]:
    return list(pairwise(sorted({*edges, *(edge for step in steps for edge in step[:2])})))


def with_steps(
    periods: Sequence[Period], weekdays: Collection[str], changes: Sequence[Step], around: Sequence[Period]
) -> tuple[Period, ...]:
    """`around` holds wherever `periods` say nothing, so a change to just that factor leaves no period."""
    week = {day: steps_on(periods, day) for day in WEEKDAYS}
    for day in weekdays:
        own, outer, pieces = week[day], steps_on(around, day), []
        for start, end in spans_between([*own, *outer, *changes]):
            if (factor := factor_at(changes, start)) is None:
                pieces.append((start, end, factor_at(own, start)))
            elif factor != (factor_at(outer, start) or 1):
                pieces.append((start, end, factor))
        week[day] = _joined(pieces)
    return _as_periods(week)


def days_alike(*areas: Sequence[Period]) -> list[tuple[str, ...]]:
    """The working days on which these areas' periods are the same, and then Saturday and Sunday."""
    groups: dict[object, list[str]] = {}
    for day in WEEKDAYS:
        steps = tuple(tuple(steps_on(periods, day)) for periods in areas)
        groups.setdefault(steps if day in WORKING_DAYS else day, []).append(day)
    return [tuple(days) for days in groups.values()]


def _joined(pieces: Iterable[tuple[float, float, float | None]]) -> list[Step]:
    """Equal neighbours become one, since each edge costs the search time."""
    steps: list[Step] = []
    for start, end, factor in pieces:
        if steps and steps[-1][1:] == (start, factor):
            steps[-1] = steps[-1]._replace(end=end)
        elif factor is not None:
            steps.append(Step(start, end, factor))
    return steps


def _as_periods(week: Mapping[str, Sequence[Step]]) -> tuple[Period, ...]:
    days: dict[Step, list[str]] = {}
    for day, steps in week.items():
        for step in steps:
            days.setdefault(step, []).append(day)
    return tuple(
        Period(**step._asdict(), weekdays=() if len(own) == len(WEEKDAYS) else tuple(own))
        for step, own in days.items()
    )
