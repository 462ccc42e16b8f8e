"""Walk a shift from its start to its end, and find every way of timing it that no other beats.

A way is a choice of a window at each stop and of a leg for the break, summed up as a span. The search calls
these functions compiled, on a `Walk`; the timetable calls them as Python, on a `plain_walk`:

    set_out(walk, start_of(truck))
    go_to(walk, roads, truck, task)      for each stop, `reloading` between trips, and at last `ending`
    shortest_day(walk, truck.hours)
"""

from __future__ import annotations

import math
from types import SimpleNamespace
from typing import Any, NamedTuple, cast

from solver.compiled.portable import portable
from solver.compiled.records import Array, Record, array
from solver.evaluation.legs import Roads, TruckTerms, leg_minutes
from solver.evaluation.time_windows import (
    TOLERANCE,
    Hours,
    Span,
    dominates,
    fits_shift,
    join,
    with_break,
    without_break,
)

NO_BREAK = -1
_MOST_WAYS = 24  # the search drops any further ones

# A place, the minutes of work there, and the windows in which it may begin: an array's rows, or tuples.
Task = tuple[int, float, Any]


class Start(NamedTuple):
    """Where a truck is when its shift begins, and between which times it may leave."""

    place: int
    earliest: float
    latest: float


class Way(Record):
    duration: float
    earliest: float
    latest: float
    break_leg: int
    is_beaten: bool


class Ways(Record):
    count: int
    each: Array[Way] = array(_MOST_WAYS)


class Walk(Record):
    place: int
    legs: int  # driven so far
    kilometres: float
    steps: int  # since the search last counted them as work
    sets: Array[Ways] = array(2)  # each leg reads one and fills the other


def plain_walk() -> Walk:
    """Python reads its own objects far sooner than records. It needs `make_room` before each step."""
    return cast(Walk, SimpleNamespace(steps=0, sets=[SimpleNamespace(each=[]) for _ in range(2)]))


def make_room(walk: Walk, way_count: int) -> None:
    for ways in cast(Any, walk.sets):
        ways.each += [SimpleNamespace() for _ in range(way_count - len(ways.each))]


@portable
def start_of(truck: TruckTerms) -> Start:
    return Start(truck.home, truck.hours.opens, truck.hours.depot_closes)


@portable
def reloading(truck: TruckTerms) -> Task:
    hours = truck.hours
    return truck.home, hours.reload, ((0.0, hours.depot_closes - hours.reload),)


@portable
def ending(truck: TruckTerms) -> Task:
    return truck.end, 0.0, ((0.0, truck.hours.closes),)


@portable
def ways_of(walk: Walk) -> Ways:
    """None is left once the truck cannot be in time."""
    return walk.sets[walk.legs & 1]


@portable
def span_of_way(way: Way) -> Span:
    return way.duration, way.earliest, way.latest


@portable
def set_out(walk: Walk, start: Start) -> None:
    walk.place, walk.legs, walk.kilometres = start.place, 0, 0.0
    ways_of(walk).count = 0
    _offer(ways_of(walk), (0.0, start.earliest, start.latest), NO_BREAK)


@portable
def go_to(walk: Walk, roads: Roads, truck: TruckTerms, task: Task) -> None:
    """Drive to the task's place, with the break on the way or without, and do it in any of its windows."""
    place, minutes, windows = task
    hours, before, here, leg = truck.hours, ways_of(walk), walk.place, walk.legs
    walk.place, walk.legs, walk.steps = place, leg + 1, walk.steps + before.count
    walk.kilometres += roads.distances[here, place]
    after = ways_of(walk)
    after.count = 0
    for index in range(before.count):
        span, break_leg = span_of_way(before.each[index]), before.each[index].break_leg
        drive = leg_minutes(roads, truck, here, place, span[1] + span[0])
        may_rest = break_leg == NO_BREAK and hours.break_length > 0
        for row in range(len(windows)):
            there = minutes, windows[row][0], windows[row][1]
            _offer(after, join(span, drive, there), break_leg)
            if may_rest:
                _offer(after, join(with_break(hours, span, drive), 0.0, there), leg)


@portable
def whole_day(hours: Hours, way: Way) -> Span:
    """Of a walk that has ended. It is infinite if the way lacks a break that is due."""
    return without_break(hours, span_of_way(way)) if way.break_leg == NO_BREAK else span_of_way(way)


@portable
def shortest_day(walk: Walk, hours: Hours) -> float:
    """The minutes of a walk that has ended; infinite if no way keeps every limit."""
    shortest, ways = math.inf, ways_of(walk)
    for index in range(ways.count):
        day = whole_day(hours, ways.each[index])
        if fits_shift(hours, day):
            shortest = min(shortest, day[0])
    return shortest


@portable
def _offer(ways: Ways, span: Span, break_leg: int) -> None:
    """Unless a way is as good, it takes the place of the last one that it beats, or else a new place.

    A way that has had its break and one that has not never beat each other.
    """
    if span[0] == math.inf or span[1] > span[2] + TOLERANCE:
        return
    place, has_rested = ways.count, break_leg != NO_BREAK
    for index in range(ways.count):
        way = ways.each[index]
        if (way.break_leg != NO_BREAK) == has_rested:
            rival = span_of_way(way)
            if dominates(rival, span):
                return
            if dominates(span, rival):
                place, way.is_beaten = index, True
    if place < len(ways.each):
        way, ways.count = ways.each[place], max(ways.count, place + 1)
        way.duration, way.earliest, way.latest = span
        way.break_leg, way.is_beaten = break_leg, False
