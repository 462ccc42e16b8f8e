"""Drive one leg, from event to event: a change in traffic, a limit of the law, a deadline for a break."""

from __future__ import annotations

import math

from solver.compiled.portable import portable
from solver.evaluation.legs import steady_stretch
from solver.evaluation.time_windows import TOLERANCE, Hours
from solver.evaluation.walker.rests import NO_BREAK, ON_THE_ROAD, next_break, try_rests, whole_rest_for
from solver.evaluation.walker.state import Roads, Task, Walk
from solver.evaluation.walker.ways import Moment, Way, add_copy, keep_by, keep_within, split_at_zero


@portable
def drive(walk: Walk, roads: Roads, hours: Hours, task: Task, way: Way) -> None:
    """To the end of the leg. What splits off or rests on the way is added, with its part left to drive."""
    early, late, law, number = way.early, way.late, hours.law, next_break(hours, way)
    deadline = math.inf if number == NO_BREAK else hours.breaks[number].closes
    if (
        not (roads.has_traffic or law.whole_rest)
        and max(early.clock + early.left, late.clock + late.left) <= deadline
    ):
        _advance(way, early.left, late.left, 1.0)  # the usual case, sooner
        return
    limits = law.most_at_wheel - walk.margin, law.most_at_work - walk.margin
    areas = task.first_area, task.second_area
    while keep_by(way, deadline):
        walk.steps += 2
        clock = min(early.clock, late.clock) + TOLERANCE
        factor, edge = steady_stretch(roads, areas, clock)
        until = min(edge, deadline)
        if (
            walk.is_thorough
            and roads.has_traffic
            and number != NO_BREAK
            and hours.breaks[number].opens > clock
        ):
            until = min(until, hours.breaks[number].opens)
        early_over = early.left * factor - _to_next_event(early, until, limits)
        late_over = late.left * factor - _to_next_event(late, until, limits)
        if early_over <= TOLERANCE and late_over <= TOLERANCE:
            _advance(way, early.left * factor, late.left * factor, factor)
            return
        if _split_by_next_event(walk, way, until, limits):
            continue
        if early_over <= TOLERANCE or late_over <= TOLERANCE:
            keep_within(add_copy(walk.ways, way), early_over, late_over, 0.0)  # these arrive
            keep_within(way, -early_over, -late_over, 0.0)
        _advance(way, _to_next_event(early, until, limits), _to_next_event(late, until, limits), factor)

        is_for_firm, least = min(early.clock, late.clock) >= deadline - 2 * TOLERANCE, 0.0
        if min(early.at_wheel, late.at_wheel) >= limits[0] - 2 * TOLERANCE:
            least = whole_rest_for(law, way)
        elif min(early.at_work, late.at_work) >= limits[1] - 2 * TOLERANCE:
            least = law.first_part
        # In a thorough walk, also as the traffic gets worse or the firm's break may begin.
        is_good_time = walk.is_thorough and (until < edge or steady_stretch(roads, areas, edge)[0] > factor)
        if is_for_firm or least or is_good_time:
            try_rests(walk, hours, way, ON_THE_ROAD, least, is_for_firm)
        way.is_dropped = is_for_firm or least > 0


@portable
def _to_next_event(moment: Moment, until: float, limits: tuple[float, float]) -> float:
    return min(until - moment.clock, limits[0] - moment.at_wheel, limits[1] - moment.at_work)


@portable
def _split_by_next_event(walk: Walk, way: Way, until: float, limits: tuple[float, float]) -> bool:
    """Unless all its departures meet the same one first."""
    early, late = way.early, way.late
    if split_at_zero(walk.ways, way, until - early.clock, until - late.clock):
        return True
    wheel = limits[0] - early.at_wheel, limits[0] - late.at_wheel
    work = limits[1] - early.at_work, limits[1] - late.at_work
    clock = until - early.clock, until - late.clock
    if min(wheel[0], work[0]) >= clock[0] and min(wheel[1], work[1]) >= clock[1]:
        return False
    return split_at_zero(walk.ways, way, wheel[0] - work[0], wheel[1] - work[1]) or split_at_zero(
        walk.ways, way, min(wheel[0], work[0]) - clock[0], min(wheel[1], work[1]) - clock[1]
    )


@portable
def _advance(way: Way, early: float, late: float, factor: float) -> None:
    _drive_for(way.early, early, factor)
    _drive_for(way.late, late, factor)
    if early > TOLERANCE or late > TOLERANCE:
        way.off_wheel = 0.0


@portable
def _drive_for(moment: Moment, minutes: float, factor: float) -> None:
    moment.clock, moment.left = moment.clock + minutes, moment.left - minutes / factor
    moment.driven, moment.at_wheel = moment.driven + minutes, moment.at_wheel + minutes
    moment.at_work += minutes
