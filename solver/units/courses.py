"""Laying boxes of one article side by side on one level: a whole layer, or a part of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from solver.pile import Pile, Rectangle, area_of
from solver.units.patterns import Pattern, extent, mirrored
from solver.units.surface import Spot

_ON_ONE_BOX = 0.85  # with more of its base on a single box, a box ties nothing together
_OVERHANG = 0.2  # of a box's side: so far it is pushed off its ground, to leave room for others
_MOST_BONDED = 120  # boxes in a layer


class Course(NamedTuple):
    article: int
    height: int
    spot: Spot
    patterns: tuple[Pattern, ...]  # any of them will do
    size: int  # how many boxes are wanted


def laid(pile: Pile, z: int, course: Course, bonds: bool) -> Pile | None:
    """With as many of its boxes as are held where most of them are; None if that is none."""
    best, most = None, 0
    for places in _layouts(pile, z, course, bonds):
        tried = (pile.placed(course.article, *place, z, z + course.height) for place in places)
        boxes = list(islice(filter(None, tried), course.size))
        while len(boxes) > most:
            if higher := pile.with_boxes(boxes):
                best, most = higher, len(boxes)
            boxes = boxes[: min(len(boxes) - 1, len(boxes) * 7 // 8)]
        if most == course.size:
            break
    return best


def _layouts(pile: Pile, z: int, course: Course, bonds: bool) -> Iterator[Sequence[Rectangle]]:
    (room, ground, *_), pattern = course.spot, course.patterns[0]
    if bonds and z and 2 < course.size == len(pattern) <= _MOST_BONDED:
        yield from _interlocking(
            tuple(pile.boxes[n][:4] for n in pile.by_top[z]), course.spot, course.patterns
        )
    length, width = extent(pattern)
    xs = _starts(room[::2], ground[::2], length, pattern[0][2] - pattern[0][0])
    ys = _starts(room[1::2], ground[1::2], width, pattern[0][3] - pattern[0][1])
    for (x, along), (y, across) in product(xs, ys):
        yield _moved(mirrored(pattern, along, across) if along or across else pattern, x, y)


def _starts(room: Sequence[int], ground: Sequence[int], size: int, side: int) -> list[tuple[int, bool]]:
    """On one axis, each with whether the boxes are laid from the far end."""
    near, far = (max(room[0], min(start, room[1] - size)) for start in (ground[0], ground[1] - size))
    starts = [(room[0], False)] if ground[0] - room[0] <= _OVERHANG * side else []
    starts += [(room[1] - size, True)] if room[1] - ground[1] <= _OVERHANG * side else []
    if ground[0] - room[0] > room[1] - ground[1]:
        return list(dict.fromkeys([*reversed(starts), (far, True), (near, False)]))
    return list(dict.fromkeys([*starts[:1], (near, False), *starts[1:], (far, True)]))


def _moved(pattern: Pattern, x: int, y: int) -> Pattern:
    return tuple((a + x, b + y, c + x, d + y) for a, b, c, d in pattern)


@lru_cache(maxsize=2048)
def _interlocking(beneath: Pattern, spot: Spot, patterns: tuple[Pattern, ...]) -> list[Pattern]:
    """Each pattern and its mirror images. First come those with most boxes across a joint beneath."""
    layouts: dict[Pattern, int] = {}
    for pattern, along, across in product(patterns, (False, True), (False, True)):
        length, width = extent(pattern)
        x, y = min(spot.ground[0], spot.room[2] - length), min(spot.ground[1], spot.room[3] - width)
        if (layout := _moved(tuple(sorted(mirrored(pattern, along, across))), x, y)) not in layouts:
            layouts[layout] = sum(_ties(place, beneath) for place in layout)
    return sorted(layouts, key=lambda layout: -layouts[layout])


def _ties(place: Rectangle, beneath: Pattern) -> bool:
    x, y, x_end, y_end = place
    contacts = [
        area_of((max(a, x), max(b, y), min(c, x_end), min(d, y_end)))
        for a, b, c, d in beneath
        if a < x_end and x < c and b < y_end and y < d
    ]
    return len(contacts) > 1 and max(contacts) < _ON_ONE_BOX * sum(contacts)
