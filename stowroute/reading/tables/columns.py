"""A column with its field and its unit, and what the user has said of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from stowroute.common.errors import Finding
from stowroute.reading.choices import IGNORE, Choices
from stowroute.reading.files.sheets import Row, is_faulty
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.measures import UNIT_NAMES
from stowroute.reading.notation.numbers import COMMA, POINT, parse_amount
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.grids import Grid

_SAMPLED_ROWS = 200


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    unit: str | None
    is_guess: bool = False
    twins: tuple[int, ...] = ()  # columns that say the same in another unit, or are added to it
    is_proven: bool = False  # the file's sums show that it is not the line's
    is_of_a_piece: bool = False  # and that it is a piece's, where pieces share a box


def are_opening_hours(column: Column) -> bool:
    """A booked slot narrows those, and gives way to any other times."""
    return "open" in column.header.casefold()


def column_key(grid: Grid, header: str) -> str:
    return f"{grid.source}:{header}"


def column_flag(header: str, meanings: Iterable[str]) -> str:
    """The option that gives a column one of these meanings."""
    first, *others = dict.fromkeys(meanings)
    return ", or =".join([f'--column "{header}={first}"', *others])


def has_sizes(columns: Mapping[str, Column]) -> bool:
    return "dimensions" in columns or sum(side in columns for side in (*SIDES, "diameter")) > 1


def is_a_side(field: str, columns: Mapping[str, Column]) -> bool:
    """A diameter is one only where it stands in for the width."""
    has_axis = not columns.keys().isdisjoint(("length", "height"))
    return field in SIDES or (field == "diameter" and has_axis and "width" not in columns)


def chosen_meaning(grid: Grid, header: str, choices: Choices) -> str | None:
    """What the user said this column is. A choice for one table beats a choice for all."""
    said = {key.casefold(): meaning for key, meaning in choices.column.items()}
    keys = (column_key(grid, header), f"{grid.name}:{header}", header)
    return next((said[key.casefold()] for key in keys if key.casefold() in said), None)


def sampled_rows(grid: Grid, index: int) -> list[Row]:
    """Rows in which the column is filled, from all over the table: an export may be sorted by it."""
    rows = _spread(grid.rows)
    filled = [row for row in rows if row.cells[index]]
    return _spread([row for row in grid.rows if row.cells[index]]) if len(filled) < len(rows) / 10 else filled


def _spread(rows: list[Row]) -> list[Row]:
    return rows[:_SAMPLED_ROWS] + rows[_SAMPLED_ROWS :: 1 + len(rows) // _SAMPLED_ROWS]


def sample_of(grid: Grid, index: int) -> list[str]:
    return [cell for row in _spread(grid.rows) if (cell := row.cells[index]) and not is_faulty(cell)]


def likelier_number(grid: Grid, cell: str) -> float | None:
    """Near enough to compare columns, before the table's decimal mark is known."""
    return _number_by(COMMA if grid.delimiter == ";" else POINT, cell)


@lru_cache(maxsize=10_000, typed=True)
def _number_by(mark: str, cell: str) -> float | None:
    if (amount := parse_amount(cell)) is None:
        return None
    readings = amount.readings
    return float(readings.get(mark, next(iter(readings.values()))))


def meaning_text(field: str, unit: str) -> str:
    """The canonical header for a field in a unit."""
    return f"{field.removesuffix('_km').removesuffix('_minutes')}_{unit}"


def ask_unit(grid: Grid, column: Column, units: list[str], about: Finding, findings: Findings) -> None:
    key = column_key(grid, column.header)
    answers = [Answer(UNIT_NAMES[unit], key, meaning_text(column.field, unit)) for unit in units]
    findings.ask(about, "column", [*answers, Answer("Ignore the column", key, IGNORE)])
