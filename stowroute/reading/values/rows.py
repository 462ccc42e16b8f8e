"""Which of a table's rows are read, and whether their cells can be."""

from __future__ import annotations

from typing import NamedTuple

from stowroute.common.errors import Finding
from stowroute.reading.choices import EVERY_FILE, SQUARE_KINDS, Choices, Kind
from stowroute.reading.files.sheets import Row, Uncalculated
from stowroute.reading.findings import Answer, Findings, rows_named
from stowroute.reading.tables.table import Table
from stowroute.reading.tables.totals import data_rows

KEEP, SKIP = "keep", "skip"


class LeftRow(NamedTuple):
    row: Row
    cause: str
    reason: str


def rows_to_read(table: Table, choices: Choices, findings: Findings) -> list[Row]:
    if not table.columns:
        return table.grid.rows
    rows, hidden = data_rows(table, findings), set(table.grid.hidden_rows)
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
