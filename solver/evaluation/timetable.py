"""When a truck leaves, rests and unloads, so that its day is as short as its windows allow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.evaluation.time_windows import (
    TOLERANCE,
    Hours,
    Span,
    dominates,
    fits_shift,
    hours_of,
    join,
    with_break,
    without_break,
)
from solver.model import Customer, Site, Vehicle
from solver.plan import Stop

Legs = tuple[Sequence[Customer], Sequence[float]]  # a trip's stops, and the minutes to each and to its end
_Choice = tuple[Span, int]  # one choice of windows, and the leg with the break
_NO_BREAK = -1
_SLACK = 10 * TOLERANCE  # as much as the checker allows


class Times(NamedTuple):
    leaves: float
    stops: tuple[Stop, ...]
    returns: float
    break_start: float | None


def timetable(vehicle: Vehicle, depot: Site, trips: Sequence[Legs]) -> list[Times]:
    """If none keeps every limit, this one leaves at once, so that the checker can say what is late."""
    hours = hours_of(vehicle, depot)

    def merit(day: _Choice) -> tuple[bool, float, float, int]:
        """The cheapest day that is not too long; of equally cheap ones, that which ends first."""
        (duration, earliest, _), is_too_long = day[0], not fits_shift(hours, day[0])
        paid = duration * (is_too_long or vehicle.cost_per_hour > 0)
        return is_too_long, round(paid, 7), round(earliest + duration, 7), -day[1]

    best = min(_whole_days(hours, trips), key=merit, default=None)
    leaves, break_leg = (best[0][1], best[1]) if best else (hours.opens, None)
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
                arrival = ready if rest < arrival - _SLACK else arrival
            clock, leg = ready, leg + 1
            if customer:
                start = next((max(ready, a) for a, b in customer.windows if ready <= b + _SLACK), ready)
                clock = start + customer.service_minutes
                stops.append(Stop(customer=customer.id, arrival=arrival, start=start, departure=clock))
        if times and stops and (wait := stops[0].start - stops[0].arrival) > 0 and rest is None:
            wait = wait if vehicle.returns else max(0.0, min(wait, depot.window_end - leaves))
            leaves += wait  # at the depot, rather than at the first stop
            stops[0] = replace(stops[0], arrival=stops[0].arrival + wait)
        times.append(Times(leaves, tuple(stops), clock, rest))
        leaves = clock + vehicle.reload_minutes
    return times


def can_be_timed(vehicle: Vehicle, depot: Site, trips: Sequence[Legs]) -> bool:
    hours = hours_of(vehicle, depot)
    return any(fits_shift(hours, span) for span, _ in _whole_days(hours, trips))


def _whole_days(hours: Hours, trips: Sequence[Legs]) -> list[_Choice]:
    choices, leg = [((0.0, hours.opens, hours.depot_closes), _NO_BREAK)], 0
    for turn, (customers, minutes) in enumerate(trips, 1):
        stops = [[(c.service_minutes, *window) for window in c.windows] for c in customers]
        end = (
            (0.0, 0.0, hours.closes)
            if turn == len(trips)
            else (hours.reload, 0.0, hours.depot_closes - hours.reload)
        )
        for windows, drive in zip([*stops, [end]], minutes, strict=True):
            ways = [(span, drive, rest) for span, rest in choices]
            if hours.break_length:
                ways += [
                    (with_break(hours, span, drive), 0.0, leg) for span, rest in choices if rest == _NO_BREAK
                ]
            choices = _undominated(
                (join(span, ahead, there), rest) for span, ahead, rest in ways for there in windows
            )
            leg += 1
    days = ((without_break(hours, span) if rest == _NO_BREAK else span, rest) for span, rest in choices)
    return [day for day in days if day[0][0] < math.inf]


def _undominated(choices: Iterable[_Choice]) -> list[_Choice]:
    def beats(one: _Choice, other: _Choice) -> bool:
        return (one[1] == _NO_BREAK) == (other[1] == _NO_BREAK) and dominates(one[0], other[0])

    kept: list[_Choice] = []
    for choice in choices:
        if choice[0][0] < math.inf and not any(beats(other, choice) for other in kept):
            kept = [*(other for other in kept if not beats(choice, other)), choice]
    return kept
