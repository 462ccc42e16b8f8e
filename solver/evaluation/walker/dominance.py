"""Drop the ways that another beats: it may leave as late, is here as soon, and its driver is as fresh."""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.evaluation.time_windows import HORIZON, TOLERANCE, Hours
from solver.evaluation.walker.rests import most_owed
from solver.evaluation.walker.state import Walk
from solver.evaluation.walker.ways import Moment, Way, between, remove_dropped

# So much driving since a rest, work since a rest and driving in all can never reach its limit.
_Harmless = tuple[float, float, float]


@portable
def drop_beaten(walk: Walk, hours: Hours) -> None:
    """Of equal ways, the older stays."""
    ways, law = walk.ways, hours.law
    harmless = (
        law.most_at_wheel - walk.driving_ahead,
        law.most_at_work - walk.driving_ahead - walk.work_ahead,
        HORIZON,
    )
    if walk.is_thorough:  # under a law, the later of two equal rests then wins
        lenience = 0.0 if law.whole_rest else HORIZON
        harmless = lenience, lenience, hours.most_driving - walk.driving_ahead
    for index in range(ways.count - 1, -1, -1):
        way = ways.each[index]
        if way.is_changed and not way.is_dropped:
            walk.steps += ways.count // 4
            for other in range(ways.count):
                rival = ways.each[other]
                if other != index and not rival.is_dropped:
                    if _beats(walk, hours, rival, way, harmless):
                        way.is_dropped = True
                        break
                    rival.is_dropped = _beats(walk, hours, way, rival, harmless)
        way.is_changed = False
    remove_dropped(ways)


@portable
def _beats(walk: Walk, hours: Hours, one: Way, other: Way, harmless: _Harmless) -> bool:
    if one.late.departure < other.late.departure - TOLERANCE or other.breaks_done & ~one.breaks_done:
        return False
    if not (_covers(one, other.early, harmless) and _covers(one, other.late, harmless)):
        return False
    if walk.is_thorough and (one.bother > other.bother or one.rest_count > other.rest_count):
        return False
    is_as_rested = one.has_first_part >= other.has_first_part and one.off_wheel >= other.off_wheel
    is_safe = (
        max(one.early.at_wheel, one.late.at_wheel)
        <= hours.law.most_at_wheel - walk.driving_ahead - walk.margin
    )
    return (is_as_rested or is_safe) and one.rested >= min(other.rested, most_owed(walk, hours.law, one))


@portable
def _covers(way: Way, moment: Moment, harmless: _Harmless) -> bool:
    """Is its first departure that is no earlier than the moment's as well off?"""
    early, late, share = way.early, way.late, 0.0
    if moment.departure > early.departure and late.departure > early.departure:
        share = min((moment.departure - early.departure) / (late.departure - early.departure), 1.0)
    return (
        between(early.clock, late.clock, share) <= moment.clock + TOLERANCE
        and between(early.at_wheel, late.at_wheel, share) <= max(moment.at_wheel, harmless[0]) + TOLERANCE
        and between(early.at_work, late.at_work, share) <= max(moment.at_work, harmless[1]) + TOLERANCE
        and between(early.driven, late.driven, share) <= max(moment.driven, harmless[2]) + TOLERANCE
    )
