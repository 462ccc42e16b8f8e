"""Cuboids, cylinders and chocks, as corners and shaded faces."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver import Box, Item
from stowroute.views import style
from stowroute.views.loads.truck_body import Point

Path = Sequence[Point]

# A corner's number has a bit for each axis: 1 towards the door, 2 across, 4 up.
BOTTOM, TOP, LEFT, RIGHT, FRONT, REAR = range(6)
SIDES = ((0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5))
OUTWARDS = ((2, -1), (2, 1), (1, -1), (1, 1), (0, -1), (0, 1))  # each side's axis and direction
WOOD = "#d9ae74"
_LIGHTS = (0.7, 0.78, 0.86, 0.93, 1.0, 1.08, 1.16, 1.25)  # a face's shade is a position among these
_SHADE_OF_SIDE = (0, 7, 4, 4, 2, 2)
CHOCK = "#b45309"


class Cuboid(NamedTuple):
    low: Point
    high: Point

    @staticmethod
    def of(box: Box) -> Cuboid:
        return Cuboid((box.x, box.y, box.z), (box.x + box.length, box.y + box.width, box.z + box.height))

    @staticmethod
    def around(parts: Iterable[Cuboid]) -> Cuboid:
        xs, ys, zs = zip(*(corner for part in parts for corner in part), strict=True)
        return Cuboid((min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs)))

    def size(self, axis: int) -> float:
        return self.high[axis] - self.low[axis]

    def middle(self, axis: int) -> float:
        return (self.low[axis] + self.high[axis]) / 2

    def corners(self) -> list[Point]:
        xs, ys, zs = zip(self.low, self.high, strict=True)
        return [(x, y, z) for z in zs for y in ys for x in xs]

    def grown(self, by: float) -> Cuboid:
        """On every side. It shrinks by no more than a tenth of its shortest edge."""
        (x, y, z), (back, right, top) = self
        by = max(by, -min(back - x, right - y, top - z) / 10)
        return Cuboid((x - by, y - by, z - by), (back + by, right + by, top + by))


class Solid(NamedTuple):
    points: Sequence[Point]
    faces: Sequence[tuple[Sequence[int], int]]  # a convex polygon, and its shade
    colour: str = ""  # empty for that of the goods


@dataclass
class Shape:
    """How one box of a load is drawn, if not as a cuboid."""

    space: Cuboid  # of its goods, on which their marks go
    goods: list[Solid] = field(default_factory=list)
    outlines: list[Path] = field(default_factory=list)
    fittings: list[Solid] = field(default_factory=list)  # deck, castors and chocks
    frame: list[Path] = field(default_factory=list)  # these two are of a cage
    bars: list[Path] = field(default_factory=list)


def shades_of(colour: str) -> list[str]:
    return [style.shaded(colour, light) for light in _LIGHTS]


def cuboid(space: Cuboid, sides: Iterable[int] = range(6), colour: str = "") -> Solid:
    return Solid(space.corners(), [(SIDES[side], _SHADE_OF_SIDE[side]) for side in sides], colour)


def moved(point: Point, axis: int, by: float) -> Point:
    x, y, z = point
    return (x + by, y, z) if axis == 0 else (x, y + by, z) if axis == 1 else (x, y, z + by)


def axis_of(item: Item, box: Box) -> int:
    """Along which round goods run."""
    if not item.lies:
        return 2
    return 0 if box.length == item.length else 1


def cylinder(space: Cuboid, axis: int, facets: int, colour: str = "") -> Solid:
    """Its first points are one rim, and the others the second."""
    one, other = (each for each in range(3) if each != axis)
    centre = space.middle(0), space.middle(1), space.middle(2)
    turns = [math.tau * step / facets for step in range(facets)]
    ring = [
        moved(
            moved(centre, one, space.size(one) / 2 * math.cos(t)), other, space.size(other) / 2 * math.sin(t)
        )
        for t in turns
    ]
    points = [moved(point, axis, way * space.size(axis) / 2) for way in (-1, 1) for point in ring]
    faces: list[tuple[Sequence[int], int]] = []
    for step, turn in enumerate(turns):
        following, facing = (step + 1) % facets, math.sin(turn + math.pi / facets)
        shade = 5 * facing**2 if axis == 2 else 3.5 + 3.5 * facing
        faces.append(((step, following, facets + following, facets + step), round(shade)))
    ends = [side for side, (along, _) in enumerate(OUTWARDS) if along == axis]
    faces += [(range(n * facets, (n + 1) * facets), _SHADE_OF_SIDE[side]) for n, side in enumerate(ends)]
    return Solid(points, faces, colour)


def round_shape(space: Cuboid, axis: int, inset: float, facets: int = 16) -> Shape:
    """What lies is drawn with a chock on either side, near both ends."""
    rims = cylinder(space, axis, facets).points
    outlines: list[Path] = [[*rim, rim[0]] for rim in (rims[:facets], rims[facets:])]
    body = cylinder(space.grown(-inset / 2), axis, facets)
    return Shape(space, [body], outlines, [] if axis == 2 else _chocks(space, axis))


def _chocks(space: Cuboid, axis: int) -> list[Solid]:
    across, diameter, length = 1 - axis, space.size(2), space.size(axis)
    long = min(1.2 * diameter, length / 5)
    faces = [((0, 1, 2), 2), ((3, 4, 5), 2), ((0, 2, 5, 3), 4), ((1, 2, 5, 4), 7)]
    chocks = []
    for start in (length / 10, 0.9 * length - long):
        for edge, inwards in ((0, 1), (space.size(across), -1)):
            foot = moved(moved(space.low, axis, start), across, edge)
            end = [foot, moved(foot, across, inwards * 0.45 * diameter), moved(foot, 2, 0.45 * diameter)]
            chocks.append(Solid([*end, *(moved(point, axis, long) for point in end)], faces, CHOCK))
    return chocks
