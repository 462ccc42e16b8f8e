"""Which of a table's rows are read, and whether their cells can be."""

from __future__ import annotations

from typing import NamedTuple

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import EVERY_FILE, SQUARE_KINDS, Choices, Kind
from stowroute.reading.files.sheets import Row, Uncalculated
from stowroute.reading.findings import Answer, Findings, rows_named
from stowroute.reading.tables.columns import sample_of
from stowroute.reading.tables.fields import FIELDS, Holds
from stowroute.reading.tables.headers import meanings
from stowroute.reading.tables.layout.totals import data_rows
from stowroute.reading.tables.table import Table

KEEP, SKIP = "keep", "skip"
ABOVE = "above-header"
_NEVER_FIGURES = ("notes", "phone", "description")


class LeftRow(NamedTuple):
    row: Row
    cause: str
    reason: str


def rows_to_read(table: Table, choices: Choices, findings: Findings) -> list[Row]:
    if not table.columns:
        return table.grid.rows
    _doubt_rows_above(table, findings)
    if table.grid.delimiter == ",":
        _doubt_split_figures(table, findings)
    rows, hidden = data_rows(table, choices, findings), set(table.grid.hidden_rows)
    numbers = [row.number for row in rows if row.number in hidden]
    if not numbers or table.kind is Kind.PRODUCTS:  # a product counts only if it is ordered
        return rows
    choice = choices.hidden_rows.get(table.source) or choices.hidden_rows.get(EVERY_FILE)
    where = f"Hidden or filtered out in the workbook: {rows_named(numbers)}."
    if choice is None:
        about = Finding(f"{where} They are read like the others.", table.source, flag="--hidden-rows skip")
        answers = Answer("Leave them out", table.source, SKIP), Answer("Keep them", table.source, KEEP)
        findings.doubt(about, "hidden_rows", answers, serious=True)
    else:
        findings.assume(
            Finding(f"{where} They are {'left out' if choice == SKIP else 'read'}.", table.source)
        )
    return [row for row in rows if row.number not in hidden] if choice == SKIP else rows


def _doubt_rows_above(table: Table, findings: Findings) -> None:
    if above := list(table.grid.above):
        message = (
            f"There seems to be data above the header, in {rows_named(above)}, and it is not read. "
            "If it is to be planned, move it below the header."
        )
        findings.ask_to_confirm(ABOVE, Finding(message, table.source))


def _doubt_split_figures(table: Table, findings: Findings) -> None:
    """The comma in 1,200 or 7,5 makes two cells, and no row is too long if the last ones were empty."""
    headers, read = table.grid.headers, {column.index: name for name, column in table.columns.items()}
    for at, name in read.items():
        field = FIELDS[table.kind][name]
        if not field.is_number or at + 1 == len(headers):
            continue
        beside = [each.field for each in meanings(headers[at + 1], Kind.ORDERS)[:1]]
        is_for_text = any(each in _NEVER_FIGURES for each in (read.get(at + 1), *beside))
        if not is_for_text:
            sample = sample_of(table.grid, at + 1)
            if at + 1 in read or 2 * sum(not any(map(str.isdigit, c)) for c in sample) < len(sample):
                continue
        least = 1 if is_for_text and field.holds is not Holds.WHOLE else 3
        for row in table.rows:
            rest, start = row.cells[at + 1], row.cells[at]
            if least <= len(rest) <= 3 and rest.isdecimal() and start.isdecimal():
                message = (
                    f"This is read as {start}, with {rest} under {quoted(headers[at + 1])}. "
                    f"If {start},{rest} is one number, put it in double quotes."
                )
                findings.ask_to_confirm(
                    "split-numbers", Finding(message, table.source, row.number, headers[at])
                )
                break


def refuse_uncalculated(table: Table, rows: list[Row], findings: Findings) -> bool:
    """Whether a column that is read has formulas without results."""
    headers, found = table.grid.headers, False
    read = range(len(headers)) if table.kind in SQUARE_KINDS else {c.index for c in table.columns.values()}
    for index in sorted(read):
        if numbers := [row.number for row in rows if type(row.cells[index]) is Uncalculated]:
            message = (
                "The workbook's formulas were never calculated, "
                f"so there is no value in {rows_named(numbers)}. "
                "Open it in a spreadsheet program, recalculate it, and save it."
            )
            findings.errors.append(Finding(message, table.source, numbers[0], headers[index]))
            found = True
    return found
