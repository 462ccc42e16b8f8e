"""A way is a range of departures that have made the same choices of windows and rests so far.

Between its earliest and its latest departure the clock and the driver's hours are linear, so those two ends
say all. Where that would stop being so, as when only some departures reach the rush, it is split.
A quantity of a way is passed as its values at the two ends.
"""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.compiled.records import Array, Record, array
from solver.evaluation.time_windows import TOLERANCE

MOST_WAYS = 192
NO_REST = -1


class Moment(Record):
    """How far one departure has come."""

    departure: float
    clock: float
    left: float  # of this leg, in minutes of free road
    driven: float
    at_wheel: float  # since the last whole rest
    at_work: float  # since the last rest


class Way(Record):
    early: Moment
    late: Moment
    rested: float  # in all, as the law counts it
    off_wheel: float  # where stops count as rest
    breaks_done: int  # a bit for each of the firm's, also if it is not due
    rest_count: int
    bother: int  # of equally quick ways, a driver prefers the one with least
    last_rest: int  # in `Walk.rests`
    has_first_part: bool
    is_changed: bool  # it has rested or waited, so it may now beat others or be beaten
    is_dropped: bool


class Ways(Record):
    count: int
    each: Array[Way] = array(MOST_WAYS + 1)  # any further ones are lost in the last


@portable
def copy_moment(target: Moment, source: Moment) -> None:
    target.departure, target.clock, target.left = source.departure, source.clock, source.left
    target.driven, target.at_wheel, target.at_work = source.driven, source.at_wheel, source.at_work


@portable
def _copy(target: Way, source: Way) -> None:
    copy_moment(target.early, source.early)
    copy_moment(target.late, source.late)
    target.rested, target.off_wheel, target.breaks_done = source.rested, source.off_wheel, source.breaks_done
    target.rest_count, target.bother, target.last_rest = source.rest_count, source.bother, source.last_rest
    target.has_first_part, target.is_changed = source.has_first_part, source.is_changed
    target.is_dropped = False


@portable
def add_copy(ways: Ways, way: Way) -> Way:
    copy = ways.each[ways.count]
    ways.count = min(ways.count + 1, MOST_WAYS)
    _copy(copy, way)
    return copy


@portable
def remove_dropped(ways: Ways) -> None:
    kept = 0
    for index in range(ways.count):
        if not ways.each[index].is_dropped:
            if kept < index:
                _copy(ways.each[kept], ways.each[index])
            kept += 1
    ways.count = kept


@portable
def between(early: float, late: float, share: float) -> float:
    return early + share * (late - early)


@portable
def _move_end(way: Way, end: Moment, share: float) -> None:
    early, late = way.early, way.late
    end.departure = between(early.departure, late.departure, share)
    end.clock, end.left = between(early.clock, late.clock, share), between(early.left, late.left, share)
    end.driven = between(early.driven, late.driven, share)
    end.at_wheel = between(early.at_wheel, late.at_wheel, share)
    end.at_work = between(early.at_work, late.at_work, share)


@portable
def keep_within(way: Way, early: float, late: float, limit: float) -> bool:
    """Keep the departures for which a quantity is at most `limit`. Is any left?"""
    if early > limit + TOLERANCE or late > limit + TOLERANCE:
        _cut(way, early, late, limit)
    return not way.is_dropped


@portable
def _cut(way: Way, early: float, late: float, limit: float) -> None:
    if early > limit + TOLERANCE and late > limit + TOLERANCE:
        way.is_dropped = True
    else:
        share = min(max((limit - early) / (late - early), 0.0), 1.0)
        _move_end(way, way.late if early < late else way.early, share)


@portable
def keep_by(way: Way, time: float) -> bool:
    return keep_within(way, way.early.clock, way.late.clock, time)


@portable
def keep_from(way: Way, time: float) -> bool:
    return keep_within(way, -way.early.clock, -way.late.clock, -time)


@portable
def split_at_zero(ways: Ways, way: Way, early: float, late: float) -> bool:
    """If a quantity changes its sign, the later departures become another way."""
    changes = min(early, late) < -TOLERANCE and max(early, late) > TOLERANCE
    if changes:
        later = add_copy(ways, way)
        _move_end(way, way.late, early / (early - late))
        copy_moment(later.early, way.late)
    return changes


@portable
def wait_until(way: Way, time: float) -> None:
    """Of the departures that must wait, only the latest stays, since its day is the shortest."""
    if way.late.clock < time:
        way.late.clock, way.is_changed = time, True
        copy_moment(way.early, way.late)
    elif way.early.clock < time:
        _move_end(way, way.early, (time - way.early.clock) / (way.late.clock - way.early.clock))
        way.early.clock, way.is_changed = time, True
