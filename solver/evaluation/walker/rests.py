"""Where a way branches for a rest, and what the rest does to the driver's hours.

Without traffic a rest is never better for being early, unless the truck would wait anyway (Goel 2009). So it
is tried only where it is due, or at a door where some departure waits. In traffic the rush is a good time
for it too, which only a thorough walk tries. As a last resort, that lets a truck sit out a rush after a stop.
"""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.evaluation.hours_rules import Law, rest_owed
from solver.evaluation.legs import steady_stretch
from solver.evaluation.time_windows import TOLERANCE, Hours
from solver.evaluation.walker.state import Roads, Task, Walk
from solver.evaluation.walker.ways import Way, add_copy, copy_moment, keep_by, keep_from, wait_until

NO_BREAK = -1
# Where a rest is taken, and so how much it bothers the driver.
AT_THE_DOOR, AFTER_A_STOP, ON_THE_ROAD = 3, 4, 5
_BOTHERSOME_MINUTES = 15  # so many more bother as much as the next worse place


@portable
def next_break(hours: Hours, way: Way) -> int:
    """Of the firm's."""
    number = 0
    while way.breaks_done >> number & 1:
        number += 1
    return number if number < hours.break_count else NO_BREAK


@portable
def whole_rest_for(law: Law, way: Way) -> float:
    return law.second_part if way.has_first_part else law.whole_rest - way.off_wheel


@portable
def most_owed(walk: Walk, law: Law, way: Way) -> float:
    """The minutes of rest that the whole day may come to need."""
    return rest_owed(law, max(way.early.driven, way.late.driven) + walk.driving_ahead + walk.work - TOLERANCE)


@portable
def may_need_rest(walk: Walk, law: Law, way: Way) -> bool:
    """By the law, at any time from now on."""
    ahead = walk.driving_ahead + walk.margin - TOLERANCE
    return (
        max(way.early.at_wheel, way.late.at_wheel) + ahead > law.most_at_wheel
        or max(way.early.at_work, way.late.at_work) + ahead + walk.work_ahead > law.most_at_work
        or way.rested < most_owed(walk, law, way)
    )


@portable
def try_rests(walk: Walk, hours: Hours, way: Way, where: int, least: float, is_for_firm: bool) -> None:
    """Add a way for each rest of `least` minutes or more that the law or the firm could need."""
    law, number = hours.law, next_break(hours, way)
    own = hours.breaks[number].minutes if number != NO_BREAK else 0.0
    if own and own >= least:
        _add_rest(walk, hours, way, own, number, where)
    if not may_need_rest(walk, law, way):
        return
    whole = 0.0 if way.has_first_part else whole_rest_for(law, way)
    if law.counts_stops and where == AT_THE_DOOR:
        whole -= walk.tasks[walk.task].minutes
    for minutes in (whole, law.second_part, law.first_part):
        if minutes > TOLERANCE and minutes >= least:
            if not is_for_firm:
                _add_rest(walk, hours, way, minutes, NO_BREAK, where)
            if own and minutes > own:
                _add_rest(walk, hours, way, minutes, number, where)


@portable
def try_rests_at_door(walk: Walk, hours: Hours, task: Task, last_opens: float) -> None:
    """Before the task's work. Only the firm's break may follow another rest."""
    ways, law, arrived, index = walk.ways, hours.law, walk.ways.count, 0
    while index < ways.count:
        way, index = ways.each[index], index + 1
        if way.is_dropped:
            continue
        number, clock = next_break(hours, way), min(way.early.clock, way.late.clock)
        waits = clock < last_opens - TOLERANCE
        is_for_firm = False
        if number != NO_BREAK:
            own, done = hours.breaks[number], max(way.early.clock, way.late.clock, last_opens) + task.minutes
            is_for_firm = done > own.closes + TOLERANCE or (waits and own.opens < last_opens)
            is_for_firm = is_for_firm or (walk.is_thorough and own.opens <= done)
            waits = waits or (is_for_firm and clock < own.opens)
        is_due = max(way.early.at_work, way.late.at_work) + task.minutes + walk.margin > law.most_at_work
        is_for_law = index <= arrived and (waits or is_due or law.counts_stops or walk.is_thorough)
        if is_for_firm or (is_for_law and law.whole_rest):
            try_rests(walk, hours, way, AT_THE_DOOR, 0.0, not is_for_law)


@portable
def try_rests_after_stop(walk: Walk, roads: Roads, hours: Hours, task: Task, way: Way) -> None:
    """If the traffic changes during the next leg, or the firm's break may begin. Else a door is as good."""
    soonest, latest = min(way.early.clock, way.late.clock), max(way.early.clock, way.late.clock)
    areas = task.first_area, task.second_area
    changes = steady_stretch(roads, areas, soonest)[1] < latest + task.most_drive
    number = next_break(hours, way)
    if changes or (number != NO_BREAK and hours.breaks[number].opens <= latest):
        try_rests(walk, hours, way, AFTER_A_STOP, 0.0, not changes)
    if walk.may_sit_out:
        factor, edge = steady_stretch(roads, areas, latest)
        while edge < hours.closes:
            following, next_edge = steady_stretch(roads, areas, edge)
            if following < factor and edge > latest + 1:
                _add_rest(walk, hours, way, edge - latest, NO_BREAK, AFTER_A_STOP)
                if number != NO_BREAK and edge - latest >= hours.breaks[number].minutes:
                    _add_rest(walk, hours, way, edge - latest, number, AFTER_A_STOP)
            factor, edge = following, next_edge


@portable
def make_up_rests(walk: Walk, hours: Hours, where: int) -> None:
    """At the last chance, since a day cannot end with its break: what the rests may lack in all."""
    law = hours.law
    for index in range(walk.ways.count):
        way = walk.ways.each[index]
        for total in (law.second_part, law.whole_rest):
            if 0 < way.rested < total <= most_owed(walk, law, way) and not way.is_dropped:
                _add_rest(walk, hours, way, max(total - way.rested, law.first_part), NO_BREAK, where)


@portable
def keep_early_arrivals(walk: Walk, opens: float) -> None:
    """A truck that comes early and waits has a longer day, but may have missed traffic or rested later."""
    for index in range(walk.ways.count):
        early, late = walk.ways.each[index].early, walk.ways.each[index].late
        is_fresher = min(early.driven - late.driven, early.at_wheel - late.at_wheel) < -TOLERANCE
        if early.clock < opens and is_fresher:
            copy_moment(add_copy(walk.ways, walk.ways.each[index]).late, early)


@portable
def spend_off_wheel(law: Law, way: Way, minutes: float) -> None:
    if law.counts_stops:
        way.off_wheel += minutes
        if way.off_wheel >= law.whole_rest - TOLERANCE:
            way.early.at_wheel = way.late.at_wheel = 0.0


@portable
def _add_rest(walk: Walk, hours: Hours, before: Way, minutes: float, number: int, where: int) -> None:
    """It is also the firm's break of that `number`, if any. Only at a door can a truck wait for that."""
    if before.rest_count >= walk.most_rests or (minutes < walk.shortest_rest and number == NO_BREAK):
        return
    latest = max(before.early.clock, before.late.clock)
    if number != NO_BREAK and where != AT_THE_DOOR and latest < hours.breaks[number].opens - TOLERANCE:
        return
    way, law = add_copy(walk.ways, before), hours.law
    if number != NO_BREAK:
        if where == AT_THE_DOOR:
            wait_until(way, hours.breaks[number].opens)
        keep_from(way, hours.breaks[number].opens)
        keep_by(way, hours.breaks[number].closes)
        way.breaks_done |= 1 << number
    if walk.keeps_rests:
        _note(walk, way, minutes)
    way.early.clock, way.late.clock = way.early.clock + minutes, way.late.clock + minutes
    way.rest_count, way.bother, way.is_changed = (
        way.rest_count + 1,
        way.bother + where + int(minutes / _BOTHERSOME_MINUTES),
        True,
    )
    spend_off_wheel(law, way, minutes)
    if law.first_part and minutes >= law.first_part:
        way.has_first_part = minutes < whole_rest_for(law, way)
        way.rested += minutes
        way.early.at_work = way.late.at_work = 0.0
        if not way.has_first_part:
            way.early.at_wheel = way.late.at_wheel = 0.0


@portable
def _note(walk: Walk, way: Way, minutes: float) -> None:
    rest = walk.rests[walk.rest_count]
    rest.earlier, rest.task, rest.minutes = way.last_rest, walk.task, minutes
    rest.early_departure, rest.early_start = way.early.departure, way.early.clock
    rest.late_departure, rest.late_start = way.late.departure, way.late.clock
    way.last_rest, walk.rest_count = walk.rest_count, walk.rest_count + 1
