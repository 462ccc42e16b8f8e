"""A list in several blocks, each under a header of its own, and rows that stand above every header."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row, Sheet
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.numbers import Number, parse_amount, split_dimensions
from stowroute.reading.tables.headers import UNKNOWN_UNIT, count_known, meanings

_SAMPLED_ROWS = 20


def shape_of(cell: str) -> str:
    return "empty" if not cell else "number" if parse_amount(cell) else "text"


def first_header(rows: list[Row], best: int) -> int:
    """The header that names the most may be that of a later block."""
    for at in range(best - 1):
        between = (row.cells for row in rows[at + 1 : best])
        if _heads_the_same(rows[at].cells, rows[best].cells) and any(map(_has_figures, between)):
            return at
    return best


def _has_figures(cells: list[str]) -> bool:
    return sum(map(bool, cells)) > 1 and any(letter.isdigit() for cell in cells for letter in cell)


def _meaning(title: str) -> tuple[str, str | None]:
    """Its field, or else itself, and its unit."""
    found = meanings(title, Kind.ORDERS) or meanings(title, Kind.FLEET)
    return (found[0].field, found[0].unit) if found and not found[0].is_guess else (title.casefold(), None)


def _heads_the_same(cells: list[str], header: list[str]) -> bool:
    if any(cell not in header and parse_amount(cell) for cell in cells):
        return False
    own, theirs = ({_meaning(title)[0] for title in titles if title} for titles in (cells, header))
    return len(own & theirs) > max(1, min(len(own), len(theirs)) / 2, max(len(own), len(theirs)) / 3)


def split_blocks(rows: list[Row]) -> list[list[Row]]:
    """Each begins with its header, as `rows` does. One that is only repeated begins no block."""
    titles, starts = set(rows[0].cells) - {""}, [0]
    for at, row in enumerate(rows):
        if (
            at > starts[-1] + 1
            and (not titles.isdisjoint(row.cells[:4]) or _is_set_apart(rows, at))
            and row.cells != rows[starts[-1]].cells
            and _heads_the_same(row.cells, rows[0].cells)
            and rows[at - 1].cells != rows[starts[-1]].cells  # its translation
        ):
            starts.append(at)
    return [rows[start:end] for start, end in zip(starts, [*starts[1:], len(rows)], strict=True)]


def _is_set_apart(rows: list[Row], at: int) -> bool:
    """By an empty row or a heading. In a long list only such rows are worth a closer look."""
    return rows[at].number > rows[at - 1].number + 1 or not any(rows[at - 1].cells[1:4])


def join_block(
    sheet: Sheet, headers: list[str], header: Row, titles: list[str], rows: list[Row], findings: Findings
) -> tuple[Sheet, list[Row]]:
    """The rows of a later block under `headers`, to which its new columns are added."""
    known, places, units = [_meaning(title) for title in headers], list[int](), list[str]()
    for title in titles:
        field, unit = _meaning(title)
        free = [n for n, (other, _) in enumerate(known) if other == field and n not in places]
        if not free:
            headers.append(title)
        places.append(next((n for n in free if headers[n] == title), free[0] if free else len(headers) - 1))
        units.append(unit if free and unit and unit != known[places[-1]][1] else "")
    new = [title for title in headers[len(known) :] if title]
    lacking = [title for n, title in enumerate(headers) if n not in places and count_known([title])]
    if (new and lacking) or UNKNOWN_UNIT in units:
        unclear = new or [title for title, unit in zip(titles, units, strict=True) if unit == UNKNOWN_UNIT]
        message = (
            f"This row is another header, and it is not clear how {some(map(quoted, unclear))} goes with "
            "the first. Give all rows the same columns, or put each table on a sheet of its own."
        )
        findings.errors.append(Finding(message, sheet.source, header.number))
        return sheet, []
    joined = [Row(row.number, [""] * len(headers)) for row in rows]
    for row, moved in zip(rows, joined, strict=True):
        for place, unit, cell in zip(places, units, row.cells, strict=False):
            moved.cells[place] = _with_unit(cell, unit) if unit else cell
    numbers = {row.number for row in rows}
    merged = tuple((n, places[i] if n in numbers and i < len(places) else i) for n, i in sheet.merged)
    findings.assume(Finding(f"The rows below row {header.number} are read by that header.", sheet.source))
    return replace(sheet, merged=merged), joined


def _with_unit(cell: str, unit: str) -> str:
    if (amount := parse_amount(split_dimensions(cell)[-1])) is None or amount.unit:
        return cell
    return Number(f"{cell} {unit}") if isinstance(cell, Number) else f"{cell} {unit}"


def data_above(above: Sequence[Row], rows: Sequence[Row]) -> tuple[int, ...]:
    """Those that are no title: they look like the table's rows, or are a table of their own."""
    shapes = [[shape_of(cell) for cell in row.cells] for row in rows[:_SAMPLED_ROWS]]
    found = set()
    for at, row in enumerate(above):
        own, filled = [shape_of(cell) for cell in row.cells], sum(map(bool, row.cells))
        if filled < 3 or any(cell.endswith(":") for cell in row.cells):
            continue
        if not _has_figures(row.cells) or ("number" not in own and count_known(row.cells) > 2):
            below = [each for each in above[at + 1 :] if sum(map(bool, each.cells)) >= 0.75 * filled]
            numbers = [each.number for each in below if any(map(parse_amount, each.cells))]
            if len(numbers) > 1 and count_known(row.cells) > 2:
                found.update(numbers)
        elif any(_is_like(own, other) for other in shapes):
            found.add(row.number)
    return tuple(sorted(found))


def _is_like(own: list[str], other: list[str]) -> bool:
    shared = [a == b for a, b in zip(own, other, strict=False) if "empty" not in (a, b)]
    return all(shared) and len(shared) >= max(3, 0.75 * (len(other) - other.count("empty")))
