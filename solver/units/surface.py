"""Where on a pile the next boxes could go, and which boxes stand too freely."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from solver.pile import Pile, Placed, Rectangle, area_of
from solver.units.articles import Load, Space

_NEAR = 100  # mm: boxes this close to each other are held together by the wrapping
_TOWER = 2  # times as high as it is narrow


class Spot(NamedTuple):
    room: Rectangle  # no box reaches into it from this level up, and it can grow no further
    ground: Rectangle  # around the tops within it that may carry
    area: int  # of those
    tops: tuple[Rectangle, ...]


def rooms_at(pile: Pile, z: int, space: Space, least_side: int) -> list[Rectangle]:
    rooms = [(0, 0, space.length, space.width)]
    return without(rooms, [box for box in pile.boxes if box.top > z], least_side)


def without(rooms: list[Rectangle], boxes: Iterable[Placed], least_side: int) -> list[Rectangle]:
    """The largest rectangles that these boxes leave free. They may overlap each other."""
    for x, y, x_end, y_end, *_ in boxes:
        kept, parts = [], []
        for room in rooms:
            a, b, c, d = room
            if not (a < x_end and x < c and b < y_end and y < d):
                kept.append(room)
                continue
            if x - a >= least_side:
                parts.append((a, b, x, d))
            if c - x_end >= least_side:
                parts.append((x_end, b, c, d))
            if y - b >= least_side:
                parts.append((a, b, c, y))
            if d - y_end >= least_side:
                parts.append((a, y_end, c, d))
        for part in sorted(parts, key=area_of, reverse=True):
            a, b, c, d = part
            for e, f, g, h in kept:
                if e <= a and f <= b and c <= g and d <= h:
                    break
            else:
                kept.append(part)
        rooms = kept
    return rooms


def spots_at(pile: Pile, z: int, rooms: Sequence[Rectangle]) -> list[Spot]:
    if not z:
        return [Spot(room, room, area_of(room), (room,)) for room in rooms]
    tops, spots = [pile.boxes[n][:4] for n in pile.by_top[z] if pile.boxes[n].layers], []
    for room in rooms:
        a, b, c, d = room
        parts = [
            (x if x > a else a, y if y > b else b, x_end if x_end < c else c, y_end if y_end < d else d)
            for x, y, x_end, y_end in tops
            if a < x_end and x < c and b < y_end and y < d
        ]
        if parts:
            spots.append(Spot(room, around(parts), sum(map(area_of, parts)), tuple(parts)))
    return spots


def around(parts: Sequence[Rectangle]) -> Rectangle:
    if len(parts) == 1:
        return parts[0]
    xs, ys, x_ends, y_ends = zip(*parts, strict=True)
    return min(xs), min(ys), max(x_ends), max(y_ends)


def next_level(pile: Pile, z: int) -> int | None:
    return min([top for top in pile.by_top if top > z], default=None)


def finished(pile: Pile, space: Space) -> Load:
    """In building order, less the boxes that would make a tower."""
    boxes = list(pile.boxes)
    while tower := _tower(boxes, space):
        boxes.remove(max(tower, key=lambda box: box.z))
    return tuple(sorted(boxes, key=lambda box: box.z))


def _tower(boxes: Sequence[Placed], space: Space) -> list[Placed]:
    """Stacked boxes, at most half as wide as the deck, that rise over twice their width above all nearby."""
    levels = [
        (top, list(same)) for top, same in groupby(sorted(boxes, key=lambda b: -b.top), lambda b: b.top)
    ]
    clusters: list[tuple[Rectangle, list[Placed]]] = []  # of the boxes that reach above the next level
    for (_, added), (below, _) in zip(levels, [*levels[1:], (0, [])], strict=False):
        for box in added:
            outline, members, apart = box[:4], [box], []
            for cluster in clusters:
                if _are_near(cluster[0], box) and any(_are_near(each, box) for each in reversed(cluster[1])):
                    cluster[1].extend(members)
                    outline, members = around([outline, cluster[0]]), cluster[1]
                else:
                    apart.append(cluster)
            clusters = [*apart, (outline, members)]
        for (x, y, x_end, y_end), members in clusters:
            width = min(x_end - x, y_end - y)
            is_stacked = 2 * width <= min(space.length, space.width) and any(b.z > below for b in members)
            if is_stacked and max(box.top for box in members) - below > _TOWER * width:
                return members
    return []


def _are_near(a: Placed | Rectangle, b: Placed) -> bool:
    return a[0] - b[2] <= _NEAR and b[0] - a[2] <= _NEAR and a[1] - b[3] <= _NEAR and b[1] - a[3] <= _NEAR
