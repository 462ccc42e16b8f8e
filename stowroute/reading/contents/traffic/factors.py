"""The factor of each row of a table of traffic, from factors, percentages or speeds."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer
from stowroute.reading.notation.factors import Figure, Form, parse_figure
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.tables.columns import Column, chosen_meaning, column_flag, column_key
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells

_LEAST, _MOST = 0.1, 10.0  # beyond these, a factor is a slip
_LARGEST_SHARE = 3  # a larger number counts per cent
_HOW = "Write how many times as long driving takes, like 1.6 or +60%."
_MEANINGS = {
    "factor": "driving time, against the usual",
    "delay": "time on top of the usual",
    "speed_factor": "speed, against the usual",
    "speed": "speed in km/h, against the usual {speed:.4g}",
}


def read_factors(cells: Cells, column: Column, speed: float, by_day: Collection[int]) -> dict[int, float]:
    """By row, of those that have one. `speed` is the usual one; `by_day` are the rows of working hours."""
    if not {"min", "mins", "minutes", "minuten"}.isdisjoint(words_of(column.header)):
        message = f"Minutes cannot be used, since a long leg loses more than a short one. {_HOW}"
        cells.findings.errors.append(Finding(message, cells.table.source, column=column.header))
        return {}
    figures: list[tuple[Row, Figure]] = []
    for row in cells.rows:
        _doubt_split(cells, row, column)
        if (cell := row.cells[column.index]).casefold() in NO_LIMIT:
            continue
        if figure := parse_figure(cell, column.header):
            figures.append((row, figure))
        else:
            _fail(cells, row, column, f"This is not a factor. {_HOW}")
    meaning = column.field if column.field in _MEANINGS else "factor"
    is_said = column.field in _MEANINGS and chosen_meaning(cells.table.grid, column.header, cells.choices)
    unclear = None if is_said else _unclear(figures, meaning)
    if unclear and (answers := _answers(cells, column, unclear, figures, speed)):
        what = "This looks like a speed." if meaning == "speed" else "This can be read in several ways."
        about = cells.finding(unclear, column.field, f"{what} What does the column hold?")
        cells.findings.ask(about, "column", answers)
        return {}
    factors = _factors(figures, meaning, speed)
    for row, _ in figures:
        if row is unclear or not _LEAST <= factors[row.number] <= _MOST:
            _fail(cells, row, column, f"A factor lies between {_LEAST:g} and {_MOST:g}. {_HOW}")
            del factors[row.number]
    if meaning != "factor" and (
        shown := next((r for r, _ in figures if factors.get(r.number, 1) != 1), None)
    ):
        message = f"Read as {_example(shown, column, meaning, factors, speed)}."
        cells.findings.assume(Finding(message, cells.table.source, column=column.header))
    faster = [row for row, _ in figures if factors.get(row.number, 1) < 1 and row.number in by_day]
    if faster and not is_said and meaning == "factor" and max(factors.values()) <= 1:
        _doubt_faster(cells, column, faster[0], _answers(cells, column, faster[0], figures, speed))
    return factors


def _fail(cells: Cells, row: Row, column: Column, message: str) -> None:
    """The column may have no field."""
    cell = str(row.cells[column.index])
    cells.findings.errors.append(Finding(message, cells.table.source, row.number, column.header, cell))


def _doubt_split(cells: Cells, row: Row, column: Column) -> None:
    """The comma in 1,6 makes two cells, and the 6 could pass for an area or a Saturday."""
    beside = column.index + 1
    is_text = any(
        each.index == beside for name, each in cells.columns.items() if name in ("area", "weekdays")
    )
    if (
        is_text
        and cells.table.grid.delimiter == ","
        and row.cells[column.index] == "1"
        and row.cells[beside].isdecimal()
    ):
        message = f"This is read as 1. If 1,{row.cells[beside]} is one number, write it with a point."
        cells.findings.ask_to_confirm("split-numbers", cells.finding(row, column.field, message))


def _unclear(figures: Sequence[tuple[Row, Figure]], meaning: str) -> Row | None:
    """A row that shows that the column's header does not tell what it holds."""
    bare = [figure.value for _, figure in figures if figure.form is Form.BARE]

    def is_unclear(value: float, form: Form) -> bool:
        if form is Form.SPEED or (form is Form.BARE and meaning == "speed"):
            return True
        if meaning == "factor":
            return (form is Form.PERCENT and value < 1) or (form is Form.BARE and _counts_percent(bare))
        if meaning == "delay":  # minutes, perhaps, or a factor
            return form is Form.BARE and value > 0
        return form in (Form.BARE, Form.TIMES) and 1 < value <= _MOST and min(bare, default=1) >= 1

    unclear = [(row, figure) for row, figure in figures if is_unclear(*figure)]
    return next((row for row, figure in unclear if figure.value), unclear[0][0] if unclear else None)


def _counts_percent(bare: Sequence[float]) -> bool:
    """One large number among small ones is a slip."""
    return max(bare, default=0) > _MOST and all(value > _LARGEST_SHARE for value in bare if value)


def _factors(figures: Sequence[tuple[Row, Figure]], meaning: str, speed: float) -> dict[int, float]:
    bare = [figure.value for _, figure in figures if figure.form is Form.BARE]
    in_percent = max(bare, default=0) > _LARGEST_SHARE if meaning == "delay" else _counts_percent(bare)

    def factor(value: float, form: Form) -> float:
        if form is Form.SPEED or (form is Form.BARE and meaning == "speed"):
            return _inverse(value / speed)
        share = value / 100 if form is Form.BARE and in_percent else value
        is_on_top = form is Form.CHANGE or (meaning == "delay" and form is not Form.TIMES)
        share = 1 + share if is_on_top else share
        return _inverse(share) if meaning in ("speed", "speed_factor") else share

    return {row.number: round(factor(*figure), 6) for row, figure in figures}


def _inverse(share: float) -> float:
    return 1 / share if share else math.inf


def _answers(
    cells: Cells, column: Column, row: Row, figures: Sequence[tuple[Row, Figure]], speed: float
) -> list[Answer]:
    """One for each meaning under which all factors are possible. None for a weekday's or an area's."""
    key, forms, answers = column_key(cells.table.grid, column.header), {f.form for _, f in figures}, []
    are_speeds = Form.SPEED in forms or (column.field == "speed" and Form.BARE in forms)
    for meaning in ("speed",) if are_speeds else _MEANINGS:
        factors = _factors(figures, meaning, speed)
        is_possible = all(_LEAST <= factor <= _MOST for factor in factors.values())
        if (
            is_possible
            and column.field in _MEANINGS
            and (meaning != "speed" or forms & {Form.BARE, Form.SPEED})
        ):
            answers.append(Answer(_example(row, column, meaning, factors, speed), key, meaning))
    return answers


def _example(row: Row, column: Column, meaning: str, factors: dict[int, float], speed: float) -> str:
    what = _MEANINGS[meaning].format(speed=speed)
    return f"{what}: at {row.cells[column.index]}, driving takes {factors[row.number]:.3g} times as long"


def _doubt_faster(cells: Cells, column: Column, row: Row, answers: list[Answer]) -> None:
    message = "This makes trucks faster than usual by day, and nothing slows them. Is that meant?"
    if answers:
        flag = column_flag(column.header, (answer.value for answer in answers))
        about = Finding(message, cells.table.source, row.number, column.header, row.cells[column.index], flag)
        cells.findings.doubt(about, "column", answers, serious=True)
    else:
        cells.findings.ask_to_confirm("faster", Finding(message, cells.table.source))
