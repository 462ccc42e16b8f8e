"""The unit of a column whose header names none."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.findings import Findings, Remedy
from stowroute.reading.notation.measures import (
    DEFAULT_UNITS,
    IMPERIAL_UNITS,
    UNIT_NAMES,
    Measure,
    unit_spelled,
    units_of,
)
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.tables.columns import Column, ask_unit, column_key, is_a_side, meaning_text, sample_of
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import UNKNOWN_UNIT, words_of

_LABELS = {
    Measure.SIZE: re.compile(r"dim\w*|lengths?|sizes?|measure\w*|masse|abmessungen|units?|uom|\w*einheit\w*"),
    Measure.WEIGHT: re.compile(r"weights?|wt|mass|gewichte?|measure\w*|units?|uom|\w*einheit\w*"),
}
_TONS = frozenset(("ton", "tons", "tonnage"))
_REACH = 4  # words between a label and its unit


def with_unit(grid: Grid, kind: Kind, column: Column, every: dict[str, Column], findings: Findings) -> Column:
    """A unit may also stand above or below the table, or on only one of the three sides."""
    measure = FIELDS[kind][column.field].measure
    column = replace(column, unit=column.unit or _unit_in_header(column.header, measure))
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
        other.unit
        for other, field in peers
        if field.measure is measure and (is_wary or not field.wary or is_a_side(field.name, every))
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
            if FIELDS[kind][column.field].is_number:
                findings.assume(Finding(message, grid.source))
            return replace(column, unit=unit)
    return column


def _unit_in_header(header: str, measure: Measure | None) -> str | None:
    """As in "Tonnes" and "Litres ordered", where the unit is the name. Tons come in three sizes."""
    first, *others = words_of(header) or [""]
    if measure is Measure.WEIGHT and not _TONS.isdisjoint((first, *others)):
        return UNKNOWN_UNIT
    is_another_word = bool(others) and (len(first) == 1 or first in ("in", "gr", "min", "second"))
    unit = None if is_another_word or measure is Measure.CLOCK else unit_spelled(first)
    return unit if unit in units_of(measure) else None


def doubt_mixed_systems(
    grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices, findings: Findings
) -> None:
    """Whoever weighs in pounds hardly measures in centimetres, nor the other way round."""
    sizes, weights = (
        [column for name, column in columns.items() if FIELDS[kind][name].measure is measure]
        for measure in (Measure.SIZE, Measure.WEIGHT)
    )
    for measure, chosen, own, others in (
        (Measure.SIZE, choices.size_unit, sizes, weights),
        (Measure.WEIGHT, choices.weight_unit, weights, sizes),
    ):
        beside = {column.unit for column in others}
        is_imperial = bool(beside) and any(beside <= set(units) for units in IMPERIAL_UNITS.values())
        if chosen or not is_imperial or f"{measure.value}_unit" in columns or any(c.unit for c in own):
            continue
        parts = (part for c in own for cell in sample_of(grid, c.index) for part in split_dimensions(cell))
        if (amounts := list(filter(None, map(parse_amount, parts)))) and not any(a.unit for a in amounts):
            message = (
                f"The {measure.value}s name no unit and are read as {UNIT_NAMES[DEFAULT_UNITS[measure]]}, "
                f"though {quoted(others[0].header)} is in {UNIT_NAMES[others[0].unit or '']}. Is that right?"
            )
            remedies = (
                Remedy(
                    f"They are in {UNIT_NAMES[unit]}",
                    tuple(("column", column_key(grid, c.header), meaning_text(c.field, unit)) for c in own),
                )
                for unit in IMPERIAL_UNITS[measure]
            )
            about = Finding(message, grid.source, flag=f"--{measure.value}-unit")
            findings.ask_to_confirm("mixed-units", about, *remedies)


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
                yield IMPERIAL_UNITS[measure][0]
            elif word.isdecimal():  # an amount, such as a total
                break
            elif unit_spelled(word) in units_of(measure) and not is_preposition:
                yield unit_spelled(word)
                break
