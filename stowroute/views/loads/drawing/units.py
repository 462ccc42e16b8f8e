"""A pallet with its boards and blocks, or a cage with its bars and castors, and the goods on either."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from solver import Box, LoadUnit
from solver.for_app import UnitItem
from stowroute.views.loads.drawing.solids import (
    BOTTOM,
    FRONT,
    LEFT,
    OUTWARDS,
    REAR,
    RIGHT,
    SIDES,
    TOP,
    WOOD,
    Cuboid,
    Path,
    Shape,
    Solid,
    axis_of,
    cuboid,
    cylinder,
    moved,
    round_shape,
)
from stowroute.views.loads.truck_body import Point

_STEEL, _CASTOR = "#aab4c2", "#3b4657"
_LARGEST_ON_CASTORS = 900_000  # mm² of floor; a larger unit with walls is a box pallet
_BAR_SPACING = 0.3  # of its width
_ALL_ROUND = (LEFT, RIGHT, FRONT, REAR)
_TURNED = {LEFT: FRONT, RIGHT: REAR, FRONT: RIGHT, REAR: LEFT, TOP: TOP, BOTTOM: BOTTOM}


class _Placing:
    """From a unit's own measures to those of the truck: turned as it stands, and a little narrower."""

    def __init__(self, kind: LoadUnit, box: Box, margin: float) -> None:
        self.is_turned = box.length != kind.length
        self._length, self._corner = kind.length, (box.x + margin, box.y + margin, box.z)
        self._scales = 1 - 2 * margin / box.length, 1 - 2 * margin / box.width

    def point(self, along: float, across: float, up: float) -> Point:
        x, y = (across, self._length - along) if self.is_turned else (along, across)
        return (
            self._corner[0] + x * self._scales[0],
            self._corner[1] + y * self._scales[1],
            self._corner[2] + up,
        )

    def space(self, low: Point, high: Point) -> Cuboid:
        (x, y, z), (back, right, top) = self.point(*low), self.point(*high)
        return Cuboid((x, min(y, right), z), (back, max(y, right), top))


def unit_shape(unit: UnitItem, box: Box, inset: float) -> Shape:
    """As it stands in a truck. Only the sides of cases that can be seen are drawn, which are few."""
    kind, lines = unit.kind, {line.id: line for line in unit.goods}
    placing = _Placing(kind, box, min(3 * inset, min(box.length, box.width) / 20))
    cases = unit.unit.boxes
    spaces = [
        placing.space(*(moved(corner, 2, kind.deck_height) for corner in Cuboid.of(case))) for case in cases
    ]
    shape = _empty(kind, _Placing(kind, box, min(2 * inset, min(box.length, box.width) / 30)))
    shape.space = Cuboid.around(spaces)
    round_goods = frozenset(name for name, line in lines.items() if line.diameter)
    for case, space, sides in zip(cases, spaces, _open_sides(cases, round_goods), strict=True):
        if case.item in round_goods:
            axis = axis_of(lines[case.item], case)
            drawn = round_shape(space, 1 - axis if placing.is_turned and axis < 2 else axis, inset, 12)
            shape.goods += drawn.goods
            shape.outlines += drawn.outlines
            shape.fittings += drawn.fittings
        elif sides:
            sides = tuple(_TURNED[side] for side in sides) if placing.is_turned else sides
            shape.goods.append(solid := cuboid(space, sides))
            shape.outlines += [_around(solid, side, inset * 0.7) for side in sides]
    return shape


def empty_unit(kind: LoadUnit) -> Shape:
    """In its own measures, with its walls just outside the goods."""
    sizes = {"length": kind.length, "width": kind.width, "height": kind.max_height}
    box = Box(customer="", item="", x=0, y=0, z=0, **sizes)
    return _empty(kind, _Placing(kind, box, -kind.width / 100 if kind.walls else 0))


def _around(solid: Solid, side: int, lift: float) -> Path:
    """Just off the face, or it would flicker in and out of it."""
    axis, way = OUTWARDS[side]
    return [moved(solid.points[corner], axis, way * lift) for corner in (*SIDES[side], SIDES[side][0])]


@lru_cache(maxsize=256)
def _open_sides(cases: tuple[Box, ...], round_goods: frozenset[str]) -> list[tuple[int, ...]]:
    """Of each case, those that its neighbours do not cover whole."""
    low, high = np.array([Cuboid.of(case) for case in cases], dtype=np.int64).transpose(1, 2, 0)
    covers = np.array([case.item not in round_goods for case in cases])
    found = []
    for start, end in zip(low.T, high.T, strict=True):
        shared = np.clip(np.minimum(high, end[:, None]) - np.maximum(low, start[:, None]), 0, None)
        sides = []
        for side in (TOP, *_ALL_ROUND):
            axis, way = OUTWARDS[side]
            one, other = (each for each in range(3) if each != axis)
            against = covers & (low[axis] == end[axis] if way > 0 else high[axis] == start[axis])
            area = (end[one] - start[one]) * (end[other] - start[other])
            if shared[one, against] @ shared[other, against] < area:
                sides.append(side)
        found.append(tuple(sides))
    return found


def _empty(kind: LoadUnit, placing: _Placing) -> Shape:
    def part(low: Point, high: Point) -> Cuboid:
        """In shares of its length, its width and the height of its deck."""
        sizes = kind.length, kind.width, kind.deck_height
        return placing.space(*((x * sizes[0], y * sizes[1], z * sizes[2]) for x, y, z in (low, high)))

    shape = Shape(part((0, 0, 0), (1, 1, 1)))
    if kind.deck_height:
        rolls = kind.walls and kind.length * kind.width <= _LARGEST_ON_CASTORS
        shape.fittings += _castors(kind, part, int(not placing.is_turned)) if rolls else _boards(part)
    if kind.walls:
        shape.frame, shape.bars = _walls(kind, placing)
    return shape


def _boards(part: Callable[[Point, Point], Cuboid]) -> Iterator[Solid]:
    """Five deck boards on three bearers, nine blocks and three runners."""
    seen, blocks = (TOP, *_ALL_ROUND), ((0, 0.12), (0.44, 0.56), (0.88, 1))
    for left in (0, 0.21, 0.42, 0.63, 0.84):
        yield cuboid(part((0, left, 0.84), (1, left + 0.16, 1)), seen, WOOD)
    for start, end in blocks:
        yield cuboid(part((start, 0, 0.68), (end, 1, 0.84)), seen, "#c4975c")
        yield cuboid(part((0, start, 0), (1, end, 0.16)), seen, WOOD)
    for (start, end), (left, right) in product(blocks, repeat=2):
        yield cuboid(part((start, left, 0.16), (end, right, 0.68)), _ALL_ROUND, "#a97c45")


def _castors(kind: LoadUnit, part: Callable[[Point, Point], Cuboid], axle: int) -> Iterator[Solid]:
    yield cuboid(part((0, 0, 0.75), (1, 1, 1)), colour=_STEEL)
    long = min(0.75 * kind.deck_height / kind.length, 0.4)
    for start, left in product((0.02, 0.98 - long), (0.01, 0.92)):
        yield cylinder(part((start, left, 0), (start + long, left + 0.07, 0.75)), axle, 10, _CASTOR)


def _walls(kind: LoadUnit, placing: _Placing) -> tuple[list[Path], list[Path]]:
    """The frame, and the bars between."""
    length, width, deck, top = kind.length, kind.width, kind.deck_height, kind.max_height
    spacing = _BAR_SPACING * max(width, length / 2, (top - deck) / 3)

    def ring(height: float) -> Path:
        corners = ((0, 0), (length, 0), (length, width), (0, width), (0, 0))
        return [placing.point(x, y, height) for x, y in corners]

    def post(x: float, y: float) -> Path:
        return [placing.point(x, y, deck), placing.point(x, y, top)]

    def between(start: float, end: float, gap: float) -> list[float]:
        parts = max(2, round((end - start) / gap))
        return [start + (end - start) * step / parts for step in range(1, parts)]

    frame = [ring(top), *(post(x, y) for x in (0, length) for y in (0, width))]
    bars = [ring(height) for height in between(deck, top, 1.5 * spacing)]
    bars += [post(x, y) for x in between(0, length, spacing) for y in (0, width)]
    return frame, bars + [post(x, y) for x in (0, length) for y in between(0, width, spacing)]
