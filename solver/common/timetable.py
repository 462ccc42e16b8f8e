"""When a truck leaves, rests and unloads, so that its day is as short as its windows allow.

A run of stops is summed up by its least duration, the earliest start that achieves it, and the latest start
that misses no window. Each choice of windows, and of a leg for the break, gives another.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model import Customer, Site, Vehicle
from solver.plan import Stop

Legs = tuple[Sequence[Customer], Sequence[float]]  # a trip's stops, and the minutes to each and to its end
_TOLERANCE = 5e-7  # between the search's and the checker's
_NO_BREAK = -1


class Times(NamedTuple):
    leaves: float
    stops: tuple[Stop, ...]
    returns: float
    break_start: float | None


class _Run(NamedTuple):
    duration: float
    earliest: float
    latest: float
    break_leg: int = _NO_BREAK

    def then(self, drive: float, stay: float, opens: float, closes: float) -> Iterator[_Run]:
        offset = self.duration + drive
        if offset < math.inf and self.earliest + offset <= closes + _TOLERANCE:
            wait = max(opens - offset - self.latest, 0.0)
            earliest = max(opens - offset, self.earliest) - wait
            yield _Run(offset + wait + stay, earliest, min(closes - offset, self.latest), self.break_leg)

    def beats(self, other: _Run) -> bool:
        is_alike = (self.break_leg == _NO_BREAK) == (other.break_leg == _NO_BREAK)
        ends_no_later = self.earliest + self.duration <= other.earliest + other.duration
        return is_alike and ends_no_later and self.duration <= other.duration and self.latest >= other.latest


def timetable(vehicle: Vehicle, depot: Site, trips: Sequence[Legs]) -> list[Times]:
    """If none keeps every limit, this one leaves at once, so that the checker can say what is late."""
    opens = max(vehicle.shift_start, depot.window_start)
    leaves, break_leg = _best_start(vehicle, _runs(vehicle, depot, trips, opens)) or (opens, None)
    times: list[Times] = []
    leg = 0
    for customers, minutes in trips:
        clock, stops, rest = leaves, [], None
        for customer, drive in zip([*customers, None], minutes, strict=True):
            arrival = ready = clock + drive
            is_due = vehicle.break_minutes and arrival >= vehicle.break_start
            if leg == break_leg or (break_leg is None and is_due):
                # At the end of the drive if that is in time: nobody stops on the road for nothing.
                rest, break_leg = max(min(arrival, vehicle.break_end), vehicle.break_start, clock), leg
                ready = max(arrival, rest) + vehicle.break_minutes
                arrival = ready if rest < arrival - 2 * _TOLERANCE else arrival
            clock, leg = ready, leg + 1
            if customer:
                start = next(
                    (max(ready, a) for a, b in customer.windows if ready <= b + 2 * _TOLERANCE), ready
                )
                clock = start + customer.service_minutes
                stops.append(Stop(customer=customer.id, arrival=arrival, start=start, departure=clock))
        if times and stops and (wait := stops[0].start - stops[0].arrival) > 0 and rest is None:
            wait = wait if vehicle.returns else max(0.0, min(wait, depot.window_end - leaves))
            leaves, stops[0] = (
                leaves + wait,
                replace(stops[0], arrival=stops[0].arrival + wait),
            )  # wait at the depot
        times.append(Times(leaves, tuple(stops), clock, rest))
        leaves = clock + vehicle.reload_minutes
    return times


def can_be_timed(vehicle: Vehicle, depot: Site, trips: Sequence[Legs]) -> bool:
    opens = max(vehicle.shift_start, depot.window_start)
    days = _whole_days(vehicle, _runs(vehicle, depot, trips, opens))
    return any(day.duration <= 60 * vehicle.max_hours + _TOLERANCE for day in days)


def _runs(vehicle: Vehicle, depot: Site, trips: Sequence[Legs], opens: float) -> list[_Run]:
    runs, leg = [_Run(0.0, opens, math.inf)], 0
    for turn, (customers, minutes) in enumerate(trips, 1):
        reload = vehicle.reload_minutes if turn > 1 else 0.0
        runs = [after for run in runs for after in run.then(reload, 0.0, 0.0, depot.window_end)]
        closes = min(
            vehicle.shift_end, depot.window_end if vehicle.returns or turn < len(trips) else math.inf
        )
        visits = [*((c.service_minutes, c.windows) for c in customers), (0.0, ((0.0, closes),))]
        for (stay, windows), drive in zip(visits, minutes, strict=True):
            ways = [(run, drive) for run in runs]
            if vehicle.break_minutes:
                ways += [(rested, 0.0) for run in runs for rested in _rested(run, vehicle, drive, leg)]
            runs = _unbeaten(
                [new for run, ahead in ways for span in windows for new in run.then(ahead, stay, *span)]
            )
            leg += 1
    return runs


def _rested(run: _Run, vehicle: Vehicle, drive: float, leg: int) -> Iterator[_Run]:
    """At the end of a leg with the break in it. The leg must begin by the end of the break's window."""
    for in_time in run.then(0.0, 0.0, 0.0, vehicle.break_end) if run.break_leg == _NO_BREAK else ():
        yield from in_time._replace(break_leg=leg).then(
            drive, vehicle.break_minutes, vehicle.break_start, math.inf
        )


def _unbeaten(runs: list[_Run]) -> list[_Run]:
    kept: list[_Run] = []
    for run in runs:
        if not any(other.beats(run) for other in kept):
            kept = [*(other for other in kept if not run.beats(other)), run]
    return kept


def _whole_days(vehicle: Vehicle, runs: list[_Run]) -> list[_Run]:
    """Those with a break, and those that can be timed to need none."""
    days = []
    for run in runs:
        if run.break_leg != _NO_BREAK or not vehicle.break_minutes:
            days.append(run)
            continue
        days += run.then(0.0, 0.0, 0.0, vehicle.break_end)
        if (late_enough := vehicle.break_start + vehicle.break_minutes) <= run.latest + _TOLERANCE:
            days.append(run._replace(earliest=max(run.earliest, late_enough)))
    return days


def _best_start(vehicle: Vehicle, runs: list[_Run]) -> tuple[float, int] | None:
    """The cheapest day that is not too long; of equally cheap ones, that which ends first."""

    def merit(day: _Run) -> tuple[bool, float, float, int]:
        is_too_long = day.duration > 60 * vehicle.max_hours + _TOLERANCE
        paid = day.duration * (is_too_long or vehicle.cost_per_hour > 0)
        return is_too_long, round(paid, 7), round(day.earliest + day.duration, 7), -day.break_leg

    best = min(_whole_days(vehicle, runs), key=merit, default=None)
    return best and (best.earliest, best.break_leg)
