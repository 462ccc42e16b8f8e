"""A truck's doors and wheel arches, from the columns of its row."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from solver.for_app import ARCH_MEASURES
from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.words import NO_LIMIT, doors_in
from stowroute.reading.values.cells import Cells

_LEAST_SHARE = 0.2  # of the cargo space; a smaller opening, or gap between arches, is in the wrong unit
_LONGEST = 1_000_000  # mm


def read_body(cells: Cells, row: Row, sizes: Sequence[int]) -> dict[str, Any]:
    """The fields of a `Vehicle`, as far as they are given and sound."""
    (length, width, height), errors = sizes, len(cells.findings.errors)
    opening = {name: size for name in ("door_width", "door_height") if (size := _size(cells, row, name))}
    given = {name: _size(cells, row, name) for name in ARCH_MEASURES}
    arches = {name: size for name, size in given.items() if size or (size == 0 and name == "arch_start")}
    body: dict[str, Any] = {**opening, **arches}
    for name, whole in (("door_width", width), ("door_height", height), ("width_between_arches", width)):
        if body.get(name, whole) < _LEAST_SHARE * whole:
            cells.fail(row, name, "This is far less than the cargo space. Check its unit.")
        elif name in opening and opening[name] > 1.5 * whole:
            cells.fail(row, name, "This is far more than the cargo space. Check its unit.")
    if arches.get("width_between_arches") == width or not any(arches.values()):
        body = dict(opening)  # a flat floor
    elif lacking := [name for name in ARCH_MEASURES if name not in arches]:
        if len(cells.findings.errors) == errors:
            message = f"The floor is planned as flat, since its wheel arches also need {', '.join(lacking)}."
            cells.findings.ask_to_confirm("flat-floor", Finding(message, cells.table.source, row.number))
        body = dict(opening)
    elif arches["arch_start"] + arches["arch_length"] > length:
        cells.fail(row, "arch_start", "The arches would end behind the door. Check this and their length.")
    elif arches["arch_height"] >= height:
        cells.fail(row, "arch_height", "The arches would reach the roof. Check the unit.")
    elif arches["width_between_arches"] > width:
        cells.fail(row, "width_between_arches", "This is more than the width of the cargo space.")
    if (cell := cells.text(row, "doors")).casefold() not in NO_LIMIT:
        body["doors"] = doors_in(cell)
        if body["doors"] is None:
            message = "Write any of rear, left and right. A side counts only if its whole length opens."
            cells.fail(row, "doors", message)
    return body if len(cells.findings.errors) == errors else {}


def _size(cells: Cells, row: Row, name: str) -> int | None:
    size = None if cells.text(row, name).casefold() in NO_LIMIT else cells.amount(row, name)
    return None if size is None else int(min(size, _LONGEST))
