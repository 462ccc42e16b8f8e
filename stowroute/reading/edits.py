"""A file's tables as they were edited in the app, with no row lost on the way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import mean

from stowroute.reading.choices import Upload
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings
from stowroute.reading.tables.blocks import shape_of
from stowroute.reading.tables.grids import Grid

Files = list[tuple[Upload, list[Grid]]]

_SAMPLED_ROWS = 50
_MOST_FITTED = 200  # rows of one table; more of them show another fault, such as a missing header
_MOST_CELLS = 150
_MOST_EXTRA = 5


@dataclass(frozen=True)
class RowsOutsideTables:
    """By source: the rows of the files that their tables do not hold."""

    overlong: dict[str, list[Row]] = field(default_factory=dict)  # in error, and fitted to the header
    deleted: dict[str, list[Row]] = field(default_factory=dict)


def with_edits(
    files: Files, edits: Mapping[str, Grid], findings: Findings
) -> tuple[Files, RowsOutsideTables]:
    """A row with too many cells stays an error until an edit has it; with empty cells, if it is deleted."""
    apart = RowsOutsideTables()
    for written in (grid for _, grids in files for grid in grids):
        source, edited = written.source, edits.get(written.source)
        errors = [e for e in findings.errors if e.source == source and e.row and e.value and not e.column]
        if not errors and edited is None:
            continue
        width, now = len((edited or written).headers), {row.number: row for row in (edited or written).rows}
        sample = written.rows[:_SAMPLED_ROWS]
        overlong = [
            Row(
                e.row or 0,
                _fitted(written, (e.value or "").split(written.delimiter), sample, n < _MOST_FITTED),
            )
            for n, e in enumerate(errors)
        ]
        mended = {error for error in errors if error.row in now}
        findings.errors = [error for error in findings.errors if error not in mended]
        apart.overlong[source] = [_widened(row, width) for row in overlong if row.number not in now]
        gone = [row for row in written.rows if row.number not in now or not any(now[row.number].cells)]
        gone += [row for row in overlong if row.number in now and not any(now[row.number].cells)]
        apart.deleted[source] = [_widened(row, width) for row in gone if any(row.cells)]
    return [
        (upload, [_filled(edits[g.source]) if g.source in edits else g for g in grids])
        for upload, grids in files
    ], apart


def _filled(grid: Grid) -> Grid:
    return replace(grid, rows=[row for row in grid.rows if any(row.cells)])


def _widened(row: Row, width: int) -> Row:
    return Row(row.number, row.cells + [""] * (width - len(row.cells)))


def _fitted(grid: Grid, cells: list[str], others: Sequence[Row], with_care: bool) -> list[str]:
    """Neighbouring cells are joined, so that each column holds what it does in the other rows."""
    width = len(grid.headers)
    if not with_care or len(cells) > min(_MOST_CELLS, width + _MOST_EXTRA) or len(cells) <= width:
        return [*cells[: width - 1], grid.delimiter.join(cells[width - 1 :]), *[""] * width][:width]
    shapes = [Counter(shape_of(row.cells[n]) for row in others) for n in range(width)]
    lengths = [mean([len(row.cells[n]) for row in others] or [0]) for n in range(width)]
    known = [{row.cells[n] for row in others} for n in range(width)]

    @cache
    def best(column: int, start: int) -> tuple[float, tuple[str, ...]]:
        if column == width:
            return 0.0, ()
        last, options = len(cells) - (width - column - 1), []
        for end in range(start + 1, last + 1) if column < width - 1 else (last,):
            is_decimal = grid.delimiter == "," and all(map(str.isdecimal, cells[start:end]))
            cell = (grid.delimiter if is_decimal else f"{grid.delimiter} ").join(cells[start:end])
            score = shapes[column][shape_of(cell)] / max(1, len(others))
            if cell in known[column]:
                score += 0.1
            if end > start + 1:  # long texts are the likeliest to hold a separator, and numbers the least
                score += lengths[column] / 1000 - (0.5 if is_decimal else 0)
            rest = best(column + 1, end)
            options.append((score + rest[0], (cell, *rest[1])))
        return max(options)

    return list(best(0, 0)[1])
