"""Drums, pipes and rolls: with a height they stand, and with a length they lie."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import NamedTuple

from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.numbers import DIAMETER_SIGN, parse_amount, split_dimensions
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells, is_figure

ONE_AXIS = "Give round goods either a height, if they stand, or a length, if they lie."
_SIDE_LETTER = re.compile(r"(?i)^([hl])[ :=]*(?=\d)|(?<![a-z]) ?([hl])$")
_MOST_SLENDER = 3  # times its diameter; anything longer would topple


class Round(NamedTuple):
    diameter: int
    extent: int  # along its axis
    lies: bool

    @property
    def box(self) -> tuple[int, int, int]:
        across = self.diameter, self.diameter
        return (self.extent, *across) if self.lies else (*across, self.extent)


def names_a_diameter(cells: Cells, row: Row) -> bool:
    """Beside three sides of a box that it does not fill, such as a table's, a diameter only describes."""
    if whole := cells.text(row, "dimensions"):
        return bool(DIAMETER_SIGN.search(whole)) and len(split_dimensions(whole)) == 2
    if not is_figure(cell := cells.text(row, "diameter")):
        return False
    if not all(is_figure(cells.text(row, side)) for side in SIDES):
        return any(is_figure(cells.text(row, side)) for side in SIDES)
    if parse_amount(DIAMETER_SIGN.sub("", cell)) is None:
        return False
    quiet = cells.without_remarks
    diameter, length, width, height = (quiet.size(row, name) for name in ("diameter", *SIDES))
    return diameter is not None and diameter == width and diameter in (length, height)


def read_round(cells: Cells, row: Row) -> Round | None:
    """None if the row has an error."""
    if cells.text(row, "dimensions"):
        return _from_one_cell(cells, row)
    given = {name: cells.size(row, name) for name in ("diameter", *SIDES) if is_figure(cells.text(row, name))}
    sides = {name: size for name, size in given.items() if size}
    if len(sides) < len(given):
        return None
    if (shape := round_of(sides.pop("diameter"), sides)) is None:
        cells.fail(row, "diameter", ONE_AXIS)
    return shape


def round_of(diameter: int, sides: Mapping[str, int]) -> Round | None:
    """`sides` holds those that are given. None unless one of them is plainly its height or its length."""
    given = [side for side in SIDES if side in sides]
    axes = [side for side in given if sides[side] != diameter] or given[-1:]
    return Round(diameter, sides[axes[0]], axes == ["length"]) if axes in (["length"], ["height"]) else None


def _from_one_cell(cells: Cells, row: Row) -> Round | None:
    """As in "Ø58 x 88", or "Ø22 x L560"."""
    parts = split_dimensions(cells.text(row, "dimensions"))
    across, along = parts if DIAMETER_SIGN.search(parts[0]) else parts[::-1]
    letter = _SIDE_LETTER.search(along)
    figures = [DIAMETER_SIGN.sub("", across), _SIDE_LETTER.sub("", along)]
    # A unit after the last figure holds for both.
    figures = split_dimensions(" x ".join(figures if across == parts[0] else figures[::-1]))
    sizes = [cells.size(row, "dimensions", figure) for figure in figures]
    diameter, extent = sizes if across == parts[0] else sizes[::-1]
    if not (diameter and extent):
        return None
    if letter:
        return Round(diameter, extent, lies=(letter[1] or letter[2]).casefold() == "l")
    if lies := extent > _MOST_SLENDER * diameter:
        message = (
            "The round goods in {rows} are slender, so they lie. Write H before the height if they stand."
        )
        cells.remark(row, "dimensions", message)
    return Round(diameter, extent, lies)
