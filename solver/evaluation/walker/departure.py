"""Which departures are walked. The search and the timetable choose alike, and so find the same."""

from __future__ import annotations

import math

from solver.compiled.portable import portable
from solver.evaluation.hours_rules import rest_owed
from solver.evaluation.legs import departure_before
from solver.evaluation.time_windows import TOLERANCE, Hours, firm_rest_due
from solver.evaluation.walker.state import Roads, Walk
from solver.evaluation.walker.walking import walk_range
from solver.evaluation.walker.ways import MOST_WAYS

SMALL_DAY = 8  # customers, up to which every short shift is walked thoroughly
_MOST_THOROUGH_TASKS, _MOST_LEGAL_RESTS = 8, 3
_FEW_WAYS, _THOROUGH_WAYS = 24, 64
_SAMPLES = 10  # departures, where a range needs more ways than that
_THOROUGH_STEPS = 20_000  # some 0.1 s as Python
_FINEST_RANGE = 1.0
_TIME_FOR_A_REST = 60.0


@portable
def choose_departure(walk: Walk, roads: Roads, hours: Hours, is_small_day: bool, any_will_do: bool) -> None:
    """Set `walk.best`. With `any_will_do`, the length of the day counts for nothing."""
    if not _narrow_departures(walk, roads, hours) or _is_timed_by_span(walk, roads, hours):
        return
    if roads.has_traffic and not walk.is_paid:
        walk_range(walk, roads, hours, walk.earliest, walk.earliest, MOST_WAYS)
        idle = walk.best.duration - walk.best.driving - walk.work
        if idle < math.inf and (any_will_do or idle <= TOLERANCE):
            return
    _close_in(walk, roads, hours, _FEW_WAYS if roads.has_traffic else MOST_WAYS)
    is_found = walk.best.duration < math.inf
    is_short = walk.task_count <= (_MOST_THOROUGH_TASKS if is_small_day else 2)
    may_gain = roads.has_traffic or (hours.law.whole_rest > 0 and hours.break_count > 0)
    if is_short and may_gain and (not is_found or (walk.best.rest_count > 0 and not any_will_do)):
        walk.is_thorough = True
        walk.most_rests = walk.best.rest_count + 1 if is_found else hours.break_count + _MOST_LEGAL_RESTS
        _sweep(walk, roads, hours)
        if walk.best.duration == math.inf and roads.has_traffic and walk.most_driving > hours.most_driving:
            walk.may_sit_out = True
            _sweep(walk, roads, hours)


@portable
def leave_near(walk: Walk, roads: Roads, hours: Hours, departure: float) -> None:
    """A quick estimate in place of `choose_departure`, from the departure of a similar shift."""
    if _narrow_departures(walk, roads, hours):
        task = walk.tasks[0]
        unhurried = departure_before(roads, (task.first_area, task.second_area), task.opens, task.drive)
        departure = max(min(max(departure, unhurried), walk.latest), walk.earliest)
        walk_range(walk, roads, hours, departure, departure, MOST_WAYS)
        if walk.best.duration == math.inf and departure > walk.earliest:
            departure = max(departure - _TIME_FOR_A_REST, walk.earliest)
            walk_range(walk, roads, hours, departure, departure, MOST_WAYS)


@portable
def _narrow_departures(walk: Walk, roads: Roads, hours: Hours) -> bool:
    """To those that are in time without a rest, and not later than any that could gain. Is one left?"""
    latest = walk.span_latest
    if walk.least_driving > hours.most_driving + TOLERANCE or walk.span_duration > hours.longest + TOLERANCE:
        return False
    calm_from = walk.last_opening
    if roads.has_traffic:
        calm_from, latest = max(calm_from, roads.period_edges[len(roads.period_edges) - 2]), math.inf
        for number in range(walk.task_count - 1, -1, -1):
            task = walk.tasks[number]
            task.closes = min(task.closes, latest - task.minutes)
            if task.closes < task.opens - TOLERANCE:
                return False
            latest = departure_before(roads, (task.first_area, task.second_area), task.closes, task.drive)
    for number in range(hours.break_count):
        calm_from = max(calm_from, hours.breaks[number].opens + hours.breaks[number].minutes)
    latest = min(walk.latest, latest, calm_from)
    walk.latest = max(latest, walk.earliest)
    return latest >= walk.earliest - TOLERANCE


@portable
def _is_timed_by_span(walk: Walk, roads: Roads, hours: Hours) -> bool:
    """It is, without traffic or a choice of windows, if its best day needs no rest."""
    law, best, leaves, duration = hours.law, walk.best, walk.span_earliest, walk.span_duration
    if roads.has_traffic or walk.has_several_windows or duration > law.last_driving:
        return False
    work = walk.most_driving + walk.work
    if hours.behind.at_wheel + walk.most_driving > law.most_at_wheel:
        return False
    if hours.behind.at_work + work > law.most_at_work or hours.behind.rested < rest_owed(law, work):
        return False
    if firm_rest_due(hours, leaves, duration):
        return False
    best.departure, best.duration, best.driving = leaves, duration, walk.most_driving
    best.rest_count = best.bother = 0
    return True


@portable
def _close_in(walk: Walk, roads: Roads, hours: Hours, most_ways: int) -> None:
    """Walk all departures if that takes few ways. Else sample some, and go on around the best."""
    first, last = walk.earliest, walk.latest
    while not walk_range(walk, roads, hours, first, last, most_ways if first < last else MOST_WAYS):
        step = (last - first) / (_SAMPLES - 1)
        for sample in range(_SAMPLES):
            walk_range(walk, roads, hours, first + sample * step, first + sample * step, MOST_WAYS)
        if walk.best.duration == math.inf or last - first < _FINEST_RANGE:
            return
        first = max(walk.best.departure - step, walk.earliest)
        last = min(walk.best.departure + step, walk.latest)


@portable
def _sweep(walk: Walk, roads: Roads, hours: Hours) -> None:
    """All departures, in ranges as wide as can be walked: from just before the best, then the earlier."""
    enough = walk.steps + _THOROUGH_STEPS
    middle = max(walk.best.departure - _TIME_FOR_A_REST, walk.earliest)
    for first, last in ((middle, walk.latest), (walk.earliest, middle)):
        width = _TIME_FOR_A_REST
        while first <= last and walk.steps < enough:
            is_walked = walk_range(walk, roads, hours, first, min(first + width, last), _THOROUGH_WAYS)
            if is_walked or width < _FINEST_RANGE:
                first, width = first + width, 2 * width
            else:
                width /= 4
