"""A truck's axle data, from the columns of its row."""

from __future__ import annotations

from solver import Axles
from stowroute.reading.files.sheets import Row
from stowroute.reading.tables.fields import AXLE_FIELDS
from stowroute.reading.values.cells import Cells

_COMMON = ("wheelbase", "front_axle_limit", "front_axle_empty", "rear_axle_limit", "rear_axle_empty")
_RIGID = ("front_axle_to_body",)
_SEMI = tuple(name for name in AXLE_FIELDS if name not in (*_COMMON, *_RIGID))
_BLANKS = ("", "-", "–", "n/a", "na", "null", "none")
_FURTHEST_BEHIND = 1500  # mm past the door, for the last axle
_LEAST_WEIGHT = 100  # kg


def read_axles(cells: Cells, row: Row, length: int, payload: float | None) -> Axles | None:
    """None, with a warning, if some figures are missing: guessing them could pass an overloaded truck."""
    given = [name for name in AXLE_FIELDS if cells.text(row, name).casefold() not in _BLANKS]
    is_semi = any(name in _SEMI for name in given)
    if missing := [name for name in (*_COMMON, *(_SEMI if is_semi else _RIGID)) if name not in given]:
        if given:
            cells.remark(row, "vehicle", f"Axles not checked in {{rows}}: add {', '.join(missing)}.")
        return None
    read = {name: cells.amount(row, name, signed=name in (*_RIGID, "fifth_wheel_lead")) for name in given}
    figures = {name: figure for name, figure in read.items() if figure is not None}
    if len(figures) < len(read):
        return None
    if faults := {**_misplaced(figures, length), **_misweighed(figures)}:
        for name, message in faults.items():
            cells.fail(row, name, message)
        return None
    spare = sum(figures[name] - figures[name.replace("limit", "empty")] for name in given if "limit" in name)
    if payload is not None and spare < payload:
        cells.remark(row, "payload", "The axles in {rows} take less than the payload, so they set the limit.")
    return Axles(**figures, typical=False)


def axle_figures(axles: Axles | None) -> dict[str, float]:
    """By column, for those that this kind of truck fills in."""
    if axles is None:
        return {}
    return {
        name: getattr(axles, name) for name in (*_COMMON, *(_SEMI if axles.trailer_wheelbase else _RIGID))
    }


def _misplaced(figures: dict[str, float], length: int) -> dict[str, str]:
    """By column, what is impossible about it."""
    wheelbase, is_semi = figures["wheelbase"], "trailer_wheelbase" in figures
    if not wheelbase:
        return {"wheelbase": "A wheelbase must be above zero. Enter the distance between the axles."}
    if not is_semi:
        column, last_axle = "wheelbase", wheelbase - figures["front_axle_to_body"]
        if last_axle <= 0:
            return {
                "front_axle_to_body": "This is more than the wheelbase. Measure to the cargo space's front."
            }
    elif "front_axle_to_body" in figures:
        return {"front_axle_to_body": "This is for rigid trucks. Leave it empty, or the trailer's columns."}
    elif abs(figures["fifth_wheel_lead"]) >= wheelbase / 2:
        return {"fifth_wheel_lead": "The fifth wheel sits near the drive axle. Check this and the wheelbase."}
    elif figures["kingpin_setback"] >= length / 2:
        return {"kingpin_setback": "The kingpin sits near the front of the trailer. Check the unit."}
    elif not figures["trailer_wheelbase"]:
        return {"trailer_wheelbase": "This must be above zero. Measure from the kingpin to the axles."}
    else:
        column, last_axle = "trailer_wheelbase", figures["kingpin_setback"] + figures["trailer_wheelbase"]
    if last_axle > length + _FURTHEST_BEHIND:
        return {column: "This puts the last axle far behind the door. Check it, its unit and the length."}
    if last_axle < length / 4:
        return {column: "This puts the last axle at the front of the cargo space. Check it and its unit."}
    return {}


def _misweighed(figures: dict[str, float]) -> dict[str, str]:
    faults = {}
    for name, weight in figures.items():
        if name.endswith("_empty") and 0 < weight < _LEAST_WEIGHT:
            faults[name] = "No empty truck is so light. If it is in tonnes, write it like 1.3 t."
        elif name.endswith("_limit") and weight < _LEAST_WEIGHT:
            faults[name] = "No axle takes so little. If it is in tonnes, write it like 11.5 t."
        elif name.endswith("_limit") and weight <= figures[name.replace("limit", "empty")]:
            faults[name] = "The empty truck already reaches this limit. Check it and the empty weight."
    return faults
