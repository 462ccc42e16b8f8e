"""With no column of quantities, a row may still stand for many boxes: cartons 1-20, or "20 x Chair"."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy
from stowroute.reading.tables.amounts.ambiguous_headers import (
    FIRST_BOX,
    NUMBER_OF_A_BOX,
    NUMBER_RANGE,
    header_words,
)
from stowroute.reading.tables.columns import Column, chosen_meaning, column_flag, column_key
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.table import Table

_A_NUMBER = ("no", "nos", "nr", "n", "num", "number")
_COUNT_IN_A_NAME = re.compile(
    r"(?i)^([2-9]|[1-9]\d{1,3}) ?([x×]|pcs\.?|stk\.?) [^\W\d]|[^\W\d]{3},? \(?[x×] ?([2-9]|[1-9]\d{1,3})\)?$"
)
_ONE_EACH = "one-box-a-row"
_SAMPLED_ROWS = 200


def with_row_counts(table: Table, choices: Choices, findings: Findings) -> Table:
    """Ranges of carton numbers become the quantity. What is less plain is a doubt."""
    if table.kind not in (Kind.ITEMS, Kind.ORDERS) or table.columns.keys() & {"quantity", "pallets"}:
        return table
    top = [row for row in table.rows[:_SAMPLED_ROWS] if not is_labelled_total(row)]
    fields = {column.index: name for name, column in table.columns.items()}
    for index, header in enumerate(table.grid.headers):
        column, field = Column(index, header, "quantity", None), fields.get(index)
        is_numbering = NUMBER_OF_A_BOX.fullmatch(header_words(column)) or FIRST_BOX.fullmatch(
            header_words(column)
        )
        is_open = chosen_meaning(table.grid, header, choices) in (None, CARRY)
        if is_open and (is_numbering or not field) and (spans := _ranges(top, column)):
            runs_on = all(b.start == a.stop for a, b in pairwise(spans.values()))
            is_plain = runs_on and next(iter(spans.values())).start == 1
            if is_numbering and (is_plain or _are_apart(table, top, spans)):
                rows = [row for row in table.rows if not is_labelled_total(row)]
                if every := _ranges(rows, column):
                    return _counted(table, column, every, findings)
            if is_numbering or (is_plain and len(spans) > 1):
                _doubt(
                    table, next(row for row in top if len(spans.get(row.number, ())) > 1), column, findings
                )
        elif field in ("item_id", "description"):
            if row := next((row for row in top if _COUNT_IN_A_NAME.search(row.cells[index])), None):
                _doubt(table, row, column, findings)
        elif (
            not field and header_words(column) in _A_NUMBER and _are_counts([row.cells[index] for row in top])
        ):
            remedy = Remedy("It is the quantity", (("column", column_key(table.grid, header), "quantity"),))
            _doubt(table, max(top, key=lambda row: int(row.cells[index])), column, findings, remedy)
    return table


def _ranges(rows: list[Row], column: Column) -> dict[int, range]:
    """By row. Empty unless some are ranges and none runs backwards, as a code such as 2024-17 does."""
    width = 2 if FIRST_BOX.fullmatch(header_words(column)) else 1  # the last number is in the next column
    spans = {}
    for row in (row for row in rows if row.cells[column.index]):
        found = NUMBER_RANGE.fullmatch("-".join(filter(None, row.cells[column.index : column.index + width])))
        if found:
            spans[row.number] = range(int(found[2]), int(found[3] or found[2]) + 1)
    return spans if all(spans.values()) and any(len(span) > 1 for span in spans.values()) else {}


def _are_apart(table: Table, rows: list[Row], spans: dict[int, range]) -> bool:
    """Each order's ranges follow one another, unlike "1-3" and "2-3" for the first and second of three."""
    owners = [table.columns[name].index for name in ("customer_id", "order_id") if name in table.columns]
    steps = [
        (
            spans[b.number].start == spans[a.number].stop,
            spans[b.number].start == 1 and any(a.cells[n] != b.cells[n] for n in owners),
        )
        for a, b in pairwise(row for row in rows if row.number in spans)
    ]
    return bool(steps) and all(map(any, steps))


def _counted(table: Table, column: Column, spans: dict[int, range], findings: Findings) -> Table:
    folded = dict(table.folded)
    for row in (row for row in table.rows if row.number in spans):
        cells = list(row.cells)
        cells[column.index] = str(len(spans[row.number]))
        folded[row.number] = Row(row.number, cells)
    if FIRST_BOX.fullmatch(header_words(column)):
        column = replace(column, twins=(column.index + 1,))
    message = f"The boxes are counted by their numbers in {quoted(column.header)}."
    findings.assume(Finding(message, table.source, flag=column_flag(column.header, [IGNORE])))
    others = {
        name: each for name, each in table.columns.items() if each.index not in (column.index, *column.twins)
    }
    return replace(table, columns={**others, "quantity": column}, folded=folded)


def _are_counts(cells: list[str]) -> bool:
    """Small whole numbers that do not number the rows, in ones or in tens, with gaps or shuffled."""
    if not cells or not all(re.fullmatch(r"[1-9]\d{0,2}", cell) for cell in cells):
        return False
    numbers = list(map(int, cells))
    step = 10 if numbers[0] == 10 else 1
    return not (
        (numbers[0] == step and all(b in (a + step, step) for a, b in pairwise(numbers)))
        or (len(numbers) > 1 and sorted(numbers) == list(range(min(numbers), max(numbers) + 1)))
        or ((len(numbers) > 3 or numbers[0] >= 100) and all(a < b for a, b in pairwise(numbers)))
    )


def _doubt(table: Table, row: Row, column: Column, findings: Findings, *remedies: Remedy) -> None:
    message = (
        "Each row is read as one box, but this looks like several. If it is, give a column of quantities."
    )
    flag = column_flag(column.header, ["quantity"]) if remedies else ""
    about = Finding(message, table.source, row.number, column.header, str(row.cells[column.index]), flag=flag)
    findings.ask_to_confirm(_ONE_EACH, about, *remedies)
