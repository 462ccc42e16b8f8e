"""Measure a driver's log against the limits on drivers' hours.

The EU's are those of Regulation 561/2006 and Directive 2002/15, and the US's those of 49 CFR 395.3.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.checking.times.driver_log import ROUNDING, LogEntry
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Problem, Vehicle

_HOUR = 60.0
_ALL_DRIVING, _ALL_DUTY = "driving in the shift", "duty in the shift"
_DUTY_AT_WHEEL = "duty until the last drive ends"
_OF_THE_WHOLE_SHIFT = _ALL_DRIVING, _ALL_DUTY, _DUTY_AT_WHEEL


class HoursUsed(NamedTuple):
    """So many `minutes` of `what`, of which `limit` are allowed."""

    what: str
    minutes: float
    limit: float
    law: str = ""  # in words; empty for the firm's own limit
    break_follows: bool = False  # a break or a long stop starts this count again

    @property
    def spare(self) -> float:
        return self.limit - self.minutes


def hours_in(vehicle: Vehicle, log: Sequence[LogEntry]) -> list[HoursUsed]:
    """Of a log in the order of time. Limits on the whole shift come first: no break would mend those."""
    used = []
    if log and vehicle.hours_rule:
        measure = {"eu": _european, "us": _american}[vehicle.hours_rule]
        used += [each._replace(law=wording.LAWS[vehicle.hours_rule]) for each in measure(log)]
    if vehicle.max_driving_hours < math.inf:
        used.insert(0, HoursUsed(_ALL_DRIVING, _total(log, "drive"), vehicle.max_driving_hours * _HOUR))
    return used


def hours_violations(
    problem: Problem,
    vehicle: Vehicle,
    log: Sequence[LogEntry],
    since: float = -math.inf,
    only_breaks: bool = False,
) -> Iterator[Violation]:
    """One for each limit, with the longest stretch that is over it and has grown after `since`."""
    worst: dict[tuple[str, str], HoursUsed] = {}
    past = [entry for entry in log if entry.end <= since + ROUNDING]
    settled = {(used.what, used.minutes) for used in hours_in(vehicle, past)} if past else set()
    for used in hours_in(vehicle, log):
        if (used.what, used.minutes) in settled or (only_breaks and used.what in _OF_THE_WHOLE_SHIFT):
            continue
        if used.spare < -ROUNDING and used.minutes >= worst.get((used.law, used.what), used).minutes:
            worst[used.law, used.what] = used
    for used in worst.values():
        time, limit = wording.duration(problem, used.minutes), wording.duration(problem, used.limit)
        if used.law:
            yield broken("time", Fault.OVER_LAW, time=time, what=used.what, law=used.law, limit=limit)
        else:
            yield broken("time", Fault.OVER_DRIVING, time=time, limit=limit)


def _european(log: Sequence[LogEntry]) -> Iterator[HoursUsed]:
    yield HoursUsed(_ALL_DRIVING, _total(log, "drive"), 9 * _HOUR)
    yield HoursUsed(_ALL_DUTY, log[-1].end - log[0].start, 13 * _HOUR)
    driving = HoursUsed("driving without a 45-minute break", 0.0, 4.5 * _HOUR)
    work = HoursUsed("work without a 15-minute break", 0.0, 6 * _HOUR)
    driven = worked = rested = 0.0
    has_first_part = False  # 15 minutes and then 30 count as 45
    for entry in log:
        if entry.kind != "break":
            driven += entry.minutes if entry.kind == "drive" else 0.0
            worked += entry.minutes
        elif entry.minutes >= 15 - ROUNDING:
            yield work._replace(minutes=worked, break_follows=True)
            worked, rested = 0.0, rested + entry.minutes
            is_whole = entry.minutes >= (30 if has_first_part else 45) - ROUNDING
            has_first_part = not is_whole
            if is_whole:
                yield driving._replace(minutes=driven, break_follows=True)
                driven = 0.0
    yield driving._replace(minutes=driven)
    yield work._replace(minutes=worked)
    if 0 < rested < 45 - ROUNDING:  # with no break at all, the limit just above says the same
        needed, hours = (30, 6) if rested < 30 - ROUNDING else (45, 9)
        what = f"work with under {needed} minutes of breaks"
        yield HoursUsed(what, _total(log, "drive") + _total(log, "work"), hours * _HOUR)


def _american(log: Sequence[LogEntry]) -> Iterator[HoursUsed]:
    if not (drives := [entry for entry in log if entry.kind == "drive"]):
        return
    yield HoursUsed(_ALL_DRIVING, _total(log, "drive"), 11 * _HOUR)
    yield HoursUsed(_DUTY_AT_WHEEL, drives[-1].end - log[0].start, 14 * _HOUR)
    driving = HoursUsed("driving without 30 minutes off the wheel", 0.0, 8 * _HOUR)
    driven, stopped = 0.0, drives[0].start
    for drive in drives:
        if drive.start - stopped >= 30 - ROUNDING:
            yield driving._replace(minutes=driven, break_follows=True)
            driven = 0.0
        driven, stopped = driven + drive.minutes, drive.end
    yield driving._replace(minutes=driven)


def _total(log: Sequence[LogEntry], kind: str) -> float:
    return sum(entry.minutes for entry in log if entry.kind == kind)
