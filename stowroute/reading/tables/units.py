"""The unit of a column whose header names none."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.findings import Findings
from stowroute.reading.notation.measures import UNIT_NAMES, Measure, unit_spelled, units_of
from stowroute.reading.tables.columns import Column, ask_unit
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import UNKNOWN_UNIT, words_of

_LABELS = {
    Measure.SIZE: re.compile(r"dim\w*|lengths?|sizes?|measure\w*|masse|abmessungen|units?|uom|einheit\w*"),
    Measure.WEIGHT: re.compile(r"weights?|wt|mass|gewichte?|measure\w*|units?|uom|einheit\w*"),
}
_IMPERIAL = {Measure.SIZE: "in", Measure.WEIGHT: "lb"}
_REACH = 4  # words between a label and its unit


def with_unit(grid: Grid, kind: Kind, column: Column, every: dict[str, Column], findings: Findings) -> Column:
    """A unit may also stand above or below the table, or on only one of the three sides."""
    measure = FIELDS[kind][column.field].measure
    if column.unit == UNKNOWN_UNIT:
        about = Finding("Which unit is this column in?", grid.source, column=column.header)
        ask_unit(grid, column, units_of(measure), about, findings)
        return replace(column, unit=None)
    if column.unit or measure not in (Measure.SIZE, Measure.WEIGHT):
        return column
    # Data sheets give a wheelbase in millimetres beside a length in anything.
    peers = ((other, FIELDS[kind][other.field]) for other in every.values())
    is_wary = FIELDS[kind][column.field].wary
    beside = (
        other.unit for other, field in peers if field.measure is measure and (is_wary or not field.wary)
    )
    notes = " ".join(row.cells[0] for row in grid.rows[-3:] if not any(row.cells[1:]))
    for hints, where in (
        (beside, "the column beside"),
        (_units_in(grid.caption, measure), "the text above"),
        (_units_in(notes, measure), "the text below"),
    ):
        units = {unit for unit in hints if unit and unit in units_of(measure)}
        if len(units) == 1:
            unit = units.pop()
            message = f"The {measure.value}s are read as {UNIT_NAMES[unit]}, as {where} them says."
            findings.assume(Finding(message, grid.source))
            return replace(column, unit=unit)
    return column


def _units_in(text: str, measure: Measure) -> Iterator[str | None]:
    """As in "all in cm", "(lbs)" and "Length dimensions: Inches"."""
    yield from map(unit_spelled, re.findall(r"(?:\bin |[(\[]|\bunits?:? )(?=(\w+))", text.casefold()))
    words = words_of(text)
    yield from (unit_spelled(word) for word in words if word in ("inches", "zoll", "lbs"))
    for at in (at for at, word in enumerate(words) if _LABELS[measure].fullmatch(word)):
        following = [*words[at + 1 :], ""][: _REACH + 1]
        for word, after in pairwise(following):
            is_preposition = (
                word == "in" and after and not any(label.fullmatch(after) for label in _LABELS.values())
            )
            if word == "imperial":
                yield _IMPERIAL[measure]
            elif word.isdecimal():  # an amount, such as a total
                break
            elif unit_spelled(word) in units_of(measure) and not is_preposition:
                yield unit_spelled(word)
                break
