"""The mark on cold goods in a picture: one snowflake if they are chilled, and three if they are frozen."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from solver import Temperature
from stowroute.views.loads.drawing.solids import OUTWARDS, Cuboid, Path, moved
from stowroute.views.units.cold import SNOWFLAKES

LEGEND = {  # each stands after a single snowflake
    each: each.capitalize() if count == 1 else f"{each.capitalize()}: {count} flakes"
    for each, count in SNOWFLAKES.items()
}
_ARMS = [(math.sin(turn), math.cos(turn)) for turn in (0, math.pi / 3, 2 * math.pi / 3)]


def snowflakes(space: Cuboid, temperature: Temperature, sides: Iterable[int], lift: float) -> Iterator[Path]:
    """In a row along each side's longer edge, and `lift` off its face."""
    count = SNOWFLAKES.get(temperature, 0)
    places = [number - (count - 1) / 2 for number in range(count)]
    for side in sides if places else ():
        axis, way = OUTWARDS[side]
        one, other = (each for each in range(3) if each != axis)
        short, long = sorted((one, other), key=space.size)
        radius = min(0.27 * space.size(short), 0.42 * space.size(long) / len(places))
        middle = space.middle(0), space.middle(1), space.middle(2)
        face = moved(middle, axis, way * (space.size(axis) / 2 + lift))
        for place in places:
            centre = moved(face, long, 2.2 * radius * place)
            for across, up in _ARMS:
                yield [
                    moved(moved(centre, one, end * radius * across), other, end * radius * up)
                    for end in (-1, 1)
                ]
