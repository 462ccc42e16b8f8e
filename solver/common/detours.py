"""The way on from a place between two sites.

Only the roads between sites are known. So a truck that changes its mind either turns round or drives on to
the end of its road, whichever is sooner. No real way is longer than that.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from solver.common.travel import trip_legs
from solver.model import Problem, Site
from solver.model.events import Position
from solver.under_way import ends_of


class Stretch(NamedTuple):
    """A part of the road between two sites, which may be driven backwards."""

    start: Position
    last_share: float
    distance: float
    minutes: float  # of free road


Way = Sequence[Stretch]


def at_site(site: Site) -> Position:
    return Position(behind=site.id, ahead=site.id)


def way_from(problem: Problem, position: Position, site: Site) -> Way:
    behind, ahead = ends_of(problem, position)
    if behind.id == ahead.id:
        return [_stretch(problem, behind, site)]
    onward = _stretch(problem, behind, ahead, position.share, 1.0)
    if site.id == ahead.id:
        return [onward]
    back = _stretch(problem, behind, ahead, position.share, 0.0)
    ways = [back, _stretch(problem, behind, site)], [onward, _stretch(problem, ahead, site)]
    return min(ways, key=minutes_of)


def way_to(problem: Problem, site: Site, position: Position) -> Way:
    behind, ahead = ends_of(problem, position)
    ways = (
        [_stretch(problem, site, end), _stretch(problem, behind, ahead, share, position.share)]
        for end, share in ((behind, 0.0), (ahead, 1.0))
    )
    return min(ways, key=minutes_of)


def minutes_of(way: Way) -> float:
    return sum(stretch.minutes for stretch in way)


def distance_of(way: Way) -> float:
    return sum(stretch.distance for stretch in way)


def along(way: Way, minutes: float) -> tuple[Position, float]:
    """Where so many minutes of free road lead, and how far that is."""
    distance = 0.0
    for stretch in way:
        part = min(minutes / stretch.minutes, 1.0) if stretch.minutes else 1.0
        distance, minutes = distance + part * stretch.distance, minutes - stretch.minutes
        if minutes <= 0:
            break
    start = stretch.start
    share = start.share + part * (stretch.last_share - start.share)
    return Position(behind=start.behind, ahead=start.ahead, share=share), distance


def _stretch(problem: Problem, behind: Site, ahead: Site, first: float = 0.0, last: float = 1.0) -> Stretch:
    (distance,), (minutes,) = trip_legs(problem, behind, [], ahead)
    part = abs(last - first)
    start = Position(behind=behind.id, ahead=ahead.id, share=first)
    return Stretch(start, last, part and part * distance, part and part * minutes)
