"""Follow a range of departures through a shift's tasks, and keep the best timing."""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.evaluation.time_windows import TOLERANCE, Hours
from solver.evaluation.walker.dominance import drop_beaten
from solver.evaluation.walker.driving import drive
from solver.evaluation.walker.rests import (
    AFTER_A_STOP,
    AT_THE_DOOR,
    NO_BREAK,
    keep_early_arrivals,
    make_up_rests,
    next_break,
    spend_off_wheel,
    try_rests_after_stop,
    try_rests_at_door,
)
from solver.evaluation.walker.state import Roads, Task, Walk
from solver.evaluation.walker.ways import (
    NO_REST,
    Moment,
    Way,
    add_copy,
    copy_moment,
    keep_by,
    keep_from,
    keep_within,
    remove_dropped,
    wait_until,
)

_CLEARLY = 100 * TOLERANCE  # more than the timeline and the checker forgive
BOTHER_NEAR_A_LIMIT = 10_000


@portable
def walk_range(walk: Walk, roads: Roads, hours: Hours, first: float, last: float, most_ways: int) -> bool:
    """False if it gave up, since that takes more than `most_ways` at once."""
    ways, may_rest = walk.ways, hours.break_count > 0 or hours.law.whole_rest > 0 or walk.may_sit_out
    _set_out(walk, hours, first, last)
    for number in range(walk.task_count):
        task, walk.task = walk.tasks[number], number
        _drive_all(walk, roads, hours, task, may_rest)
        walk.driving_ahead -= task.most_drive
        walk.least_ahead -= task.least_drive + task.minutes
        if may_rest and number + 1 < walk.task_count:
            _rest_at_door(walk, roads, hours, task)
        elif walk.is_thorough:
            keep_early_arrivals(walk, task.opens)
        _work(walk, roads, hours, task)
        walk.work_ahead -= task.minutes
        if ways.count > 1:
            drop_beaten(walk, hours)
        elif ways.each[0].is_dropped:
            return True
        if ways.count > most_ways:
            return False
    for index in range(ways.count):
        _finish(walk, hours, ways.each[index])
    return True


@portable
def _set_out(walk: Walk, hours: Hours, first: float, last: float) -> None:
    ways, way = walk.ways, walk.ways.each[0]
    ways.count, walk.driving_ahead, walk.work_ahead = 1, walk.most_driving, walk.work
    walk.least_ahead = walk.least_driving + walk.work
    way.early.left = way.early.driven = 0.0
    way.early.at_wheel, way.early.at_work = hours.behind.at_wheel, hours.behind.at_work
    way.early.departure = way.early.clock = first
    copy_moment(way.late, way.early)
    way.late.departure = way.late.clock = last
    way.rested, way.off_wheel = hours.behind.rested, hours.behind.off_wheel
    way.breaks_done, way.rest_count, way.last_rest = 0, 0, NO_REST
    way.bother = 0 if walk.margin else BOTHER_NEAR_A_LIMIT
    way.has_first_part, way.is_changed, way.is_dropped = hours.behind.has_first_part, False, False
    for number in range(hours.break_count):
        had_it = hours.breaks[number].opens + hours.breaks[number].minutes
        for index in range(ways.count):
            way = ways.each[index]
            if way.early.clock >= had_it - TOLERANCE:
                way.breaks_done |= 1 << number
            elif way.late.clock >= had_it - TOLERANCE:
                later = add_copy(ways, way)
                later.breaks_done |= 1 << number
                keep_from(later, had_it)
                keep_by(way, had_it)


@portable
def _drive_all(walk: Walk, roads: Roads, hours: Hours, task: Task, may_rest: bool) -> None:
    ways, index = walk.ways, 0
    if not task.drive:
        return
    for number in range(ways.count):
        way = ways.each[number]
        way.early.left = way.late.left = task.drive
    if may_rest and walk.task:
        for number in range(ways.count if walk.is_thorough else 0):
            try_rests_after_stop(walk, roads, hours, task, ways.each[number])
        if walk.task + 1 == walk.task_count:
            make_up_rests(walk, hours, AFTER_A_STOP)
    while index < ways.count:
        way, index = ways.each[index], index + 1
        drive(walk, roads, hours, task, way)
        if keep_by(way, task.closes) and keep_within(
            way, way.early.driven, way.late.driven, hours.most_driving
        ):
            _keep_shorter_than(way, hours.law.last_driving)
    if may_rest and ways.count > 1:
        remove_dropped(ways)


@portable
def _rest_at_door(walk: Walk, roads: Roads, hours: Hours, task: Task) -> None:
    opens = task.opens
    if task.window_count > 1:
        opens = roads.windows[task.first_window + task.window_count - 1][0]
    if walk.is_thorough:
        keep_early_arrivals(walk, opens)
    try_rests_at_door(walk, hours, task, opens)
    if walk.task + 2 == walk.task_count and not walk.tasks[walk.task + 1].drive:
        make_up_rests(walk, hours, AT_THE_DOOR)


@portable
def _work(walk: Walk, roads: Roads, hours: Hours, task: Task) -> None:
    """In the first window that has not closed, as a driver would."""
    ways = walk.ways
    for index in range(ways.count):
        way, closes = ways.each[index], task.closes
        if way.is_dropped:
            continue
        if task.window_count > 1:
            closes = min(closes, roads.windows[task.first_window][1])
            _work_in_later_windows(walk, roads, hours, task, way)
        _work_within(walk, hours, way, task.minutes, task.opens, closes)


@portable
def _work_in_later_windows(walk: Walk, roads: Roads, hours: Hours, task: Task, way: Way) -> None:
    soonest, latest = min(way.early.clock, way.late.clock), max(way.early.clock, way.late.clock)
    for row in range(task.first_window + 1, task.first_window + task.window_count):
        missed, window = roads.windows[row - 1][1] + _CLEARLY, roads.windows[row]
        if latest >= missed and soonest <= window[1] + TOLERANCE:
            later = add_copy(walk.ways, way)
            keep_from(later, missed)
            _work_within(walk, hours, later, task.minutes, window[0], min(window[1], task.closes))


@portable
def _work_within(walk: Walk, hours: Hours, way: Way, minutes: float, opens: float, closes: float) -> None:
    early, late, number = way.early, way.late, next_break(hours, way)
    if number != NO_BREAK:
        closes = min(closes, hours.breaks[number].closes - minutes)
    if not (
        keep_by(way, closes)
        and keep_within(way, early.at_work, late.at_work, hours.law.most_at_work - walk.margin - minutes)
    ):
        return
    wait_until(way, opens)
    early.clock, early.at_work = early.clock + minutes, early.at_work + minutes
    late.clock, late.at_work = late.clock + minutes, late.at_work + minutes
    spend_off_wheel(hours.law, way, minutes)
    way.is_dropped = opens > closes + TOLERANCE
    _keep_shorter_than(way, hours.longest - walk.least_ahead)
    if walk.is_paid:
        _keep_shorter_than(way, walk.best.duration - walk.least_ahead)
    else:
        keep_by(way, walk.best.departure + walk.best.duration - walk.least_ahead)


@portable
def _keep_shorter_than(way: Way, minutes: float) -> None:
    keep_within(way, way.early.clock - way.early.departure, way.late.clock - way.late.departure, minutes)


@portable
def _finish(walk: Walk, hours: Hours, way: Way) -> None:
    law = hours.law
    if way.rested < law.whole_rest:
        most_work = law.long_work if way.rested < law.second_part else law.longer_work
        keep_within(way, way.early.driven, way.late.driven, most_work - walk.work)
    if not way.is_dropped:
        _offer(walk, way, way.early)
        _offer(walk, way, way.late)


@portable
def _offer(walk: Walk, way: Way, end: Moment) -> None:
    best, duration = walk.best, end.clock - end.departure
    longer, later = duration - best.duration, end.clock - best.departure - best.duration
    first, second = (longer, later) if walk.is_paid else (later, longer)
    worse = first if abs(first) > TOLERANCE else second if abs(second) > TOLERANCE else 0.0
    if worse < 0 or (worse == 0 and way.bother < best.bother):
        best.departure, best.duration, best.driving = end.departure, duration, end.driven
        best.rest_count, best.bother, best.last_rest = way.rest_count, way.bother, way.last_rest
