"""The order in which the sides of a box are written, as in "H x W x D"."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

_NAMES = {
    "length": "length|l[äa]nge|laenge|longueur|lengte|largo|len|l",
    "width": "width|breadth|breite|largeur|breedte|ancho|w|b",
    "height": "height|h[öo]he|hoehe|hauteur|hoogte|alto|ht|h",
    "depth": "depth|tiefe|profondeur|diepte|fondo|d|t|p",
}
_SIDE = f"({'|'.join(_NAMES.values())})"
SIDE_NAME = re.compile(rf"(?i)\(?(?<![a-z]){_SIDE}(?![a-z])\)?[.:=]?")
_THREE_SIDES = re.compile(rf"(?i)(?<![a-z]){'[ x×*/,_-]{0,3}'.join([_SIDE] * 3)}(?![a-z])")


class Sides(NamedTuple):
    order: tuple[int, ...]  # the positions of length, width and height; empty if they are not named
    rest: str  # of the header


def side_order(names: Sequence[str]) -> tuple[int, ...]:
    """With no height, the depth is upright. The other two keep their order, but a length is first."""
    sides = [side for name in names for side, own in _NAMES.items() if re.fullmatch(own, name, re.I)]
    upright = "height" if "height" in sides else "depth"
    if len(sides) != 3 or sides.count(upright) != 1:
        return ()
    height = sides.index(upright)
    base = sorted({0, 1, 2} - {height}, key=lambda at: (sides[at] != "length", at))
    return *base, height


@lru_cache(maxsize=1000)
def sides_in(header: str) -> Sides:
    for found in _THREE_SIDES.finditer(header):
        is_a_word = len(found[0]) == 3 and not re.search("(?i)[wb]", found[0])  # such as DHL
        if not is_a_word and (order := side_order(found.groups())):
            return Sides(order, header.replace(found[0], " "))
    return Sides((), header)
