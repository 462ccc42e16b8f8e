"""Plans that run through midnight, where 01:08 is the next morning."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from solver import Problem, Site, Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.contents.customers.windows import as_window
from stowroute.reading.contents.trucks.breaks import with_breaks_next_day
from stowroute.reading.findings import Findings
from stowroute.reading.notation.clocks import DAY, format_clock

_SMALL_HOURS, _MORNING, _NOON, _AFTERNOON = 4 * 60, 8 * 60, 12 * 60, 17 * 60
MORNING_DATE = "morning-date"  # noted where orders bear the date of the morning on which a night shift ends
_Site = TypeVar("_Site", bound=Site)


def night_end(fleet: Sequence[Vehicle]) -> float:
    """Before this time of day only last night's trucks are out; 0 if none runs through midnight."""
    ends = [truck.shift_end - DAY for truck in fleet if DAY < truck.shift_end < math.inf]
    starts = [truck.shift_start for truck in fleet if truck.shift_start >= _SMALL_HOURS]
    return min([max(ends), *starts]) if ends else 0.0


def with_overnight_hours(problem: Problem, dawn: float, findings: Findings) -> Problem:
    """Move to the next morning the hours that only then can be kept. `dawn` is what the dates showed."""
    fleet, depots = problem.fleet, problem.depots
    if night_end(fleet):
        fleet = tuple(_later_shift(truck) for truck in fleet)
    hours = [(truck.shift_start, truck.shift_end) for truck in fleet if truck.count_today != 0] or [
        (0.0, 0.0)
    ]
    first, last = min(start for start, _ in hours), max(end for _, end in hours)
    if DAY < last < math.inf:
        depots = tuple(
            replace(d, window_end=math.inf) if d.windows == ((0, DAY),) else _moved(d, first, last)
            for d in depots
        )
    first, last = (
        max(first, min(d.window_start for d in depots)),
        min(last, max(d.window_end for d in depots)),
    )
    if last == math.inf and (dawn or _is_night_work(problem)):
        first, last = max(first, _AFTERNOON), DAY + _NOON
    if not DAY < last < math.inf:
        return problem
    fleet = tuple(with_breaks_next_day(t, lambda b: b.end < first and b.start + DAY <= last) for t in fleet)
    customers = tuple(_moved(customer, first, last) for customer in problem.customers)
    if customers != problem.customers:
        findings.assume(
            Finding(f"Windows that are over by {format_clock(first)} are read as the next morning.")
        )
    return replace(problem, depot=depots[0], other_depots=depots[1:], customers=customers, fleet=fleet)


def is_all_after_midnight(problem: Problem) -> bool:
    """Then the orders' date may be the evening's, as is assumed, or the morning's."""
    windows = [window for each in problem.customers for window in each.windows if window != (0, math.inf)]
    return (
        bool(problem.date and windows)
        and all(opens >= DAY or (opens == 0 and closes > DAY) for opens, closes in windows)
        and any(truck.shift_start >= _NOON for truck in problem.fleet)
    )


def dated_the_evening_before(problem: Problem) -> Problem:
    """A plan has the date on which its shifts begin."""
    date = (dt.date.fromisoformat(problem.date) - dt.timedelta(days=1)).isoformat()
    return replace(problem, customers=tuple(replace(each, date=date) for each in problem.customers))


def _later_shift(truck: Vehicle) -> Vehicle:
    if not (0 < truck.shift_start < _SMALL_HOURS and truck.shift_end <= _NOON):
        return truck
    later = replace(truck, shift_start=truck.shift_start + DAY, shift_end=truck.shift_end + DAY)
    return with_breaks_next_day(later, lambda _: True)


def _is_night_work(problem: Problem) -> bool:
    """With no hours given: a window crosses midnight, and none opens by day."""
    windows = [(c.window_start, c.window_end) for c in problem.customers if c.window_end < math.inf]
    return any(end > DAY for _, end in windows) and not any(
        _MORNING <= start < _AFTERNOON for start, _ in windows
    )


def _moved(site: _Site, first: float, last: float) -> _Site:
    """`first` and `last` are when trucks are out."""
    spans = []
    for opens, closes in site.windows:
        is_over = closes <= first or (closes == math.inf and opens > 0 and first >= _AFTERNOON)
        later = DAY if is_over and opens + DAY <= last else 0
        spans.append((opens and opens + later, closes + later))
    start, end, closed = as_window(spans)
    return replace(site, window_start=start, window_end=end, closed=closed)
