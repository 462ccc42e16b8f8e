"""Headings within a list, such as "Shipment 2" or "Kitchen", which are layout and order nothing."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy, rows_named, some
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.columns import has_sizes
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.layout.column_sums import amount_indexes
from stowroute.reading.tables.layout.totals import is_footer, is_labelled_total
from stowroute.reading.tables.table import Table

_NO_HEADINGS = "no-headings"
_A_DAY = re.compile(
    r"(?i)\b((mon|tues|wednes|thurs|fri|satur|sun)day|tomorrow|\d\d?[./]\d\d?[./]\d+|\d{4}-\d\d-\d\d"
    r"|\d\d?(st|nd|rd|th)? (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*)\b"
)
_CHANGES_THE_JOB = re.compile(
    r"(?i)\b(collect\w*|pick ?ups?|returns?|delivered|morning|afternoon|[ap]m|frozen|chilled)\b"
)


def with_headings(table: Table, choices: Choices, findings: Findings) -> Table:
    """A row with a single text may also be an article of which nothing is known, so that takes evidence."""
    rows, width = table.grid.rows, len(table.grid.headers)
    if len(table.columns) < 3 or table.kind in (Kind.UNITS, Kind.TRAFFIC) or _NO_HEADINGS in choices.noted:
        return table
    titles = set(words_of(table.grid.caption))
    lone = {
        n: text
        for n, row in enumerate(rows)
        if 2 * row.cells.count("") > width
        and (text := _text_of(row, titles))
        and not (is_footer(row, table) if row is rows[-1] else _is_owner(table, row, rows[n + 1]))
    }
    if not lone:
        return table
    is_dense = any(b.number - a.number == 1 for a, b in pairwise(rows))
    has_sections = 0 in lone and len(lone) > 1 and not any(n + 1 in lone for n in lone)
    is_of_boxes = table.kind in (Kind.ITEMS, Kind.PRODUCTS) and has_sizes(table.columns)
    # Where all other rows say how much, one that does not is hardly goods.
    amounts = amount_indexes(table) if table.kind in (Kind.ITEMS, Kind.ORDERS) else []
    is_counted = all(n in lone or any(row.cells[i] for i in amounts) for n, row in enumerate(rows))
    sure, likely = {}, {}
    for n, text in lone.items():
        steps = [b.number - a.number for a, b in pairwise(rows[max(n - 1, 0) : n + 2])]
        is_set_apart = (is_dense and max(steps) > 1) or text.endswith(":") or text[0] in "-=*#"
        is_remark = is_counted and not any(rows[n].cells[index] for index in _owners(table))
        if n == len(rows) - 1:  # it heads nothing
            if is_remark:
                likely[rows[n].number] = text
        elif (
            is_set_apart
            or _is_like(text, titles)
            or _is_among_figures(table, rows[n])
            or (has_sections and is_of_boxes)
        ):
            sure[rows[n].number] = text
        elif has_sections or is_remark or (is_of_boxes and n + 1 not in lone):
            likely[rows[n].number] = text
    if likely:
        texts = some(map(quoted, likely.values()))
        message = f"Skipped as headings or remarks: {texts}, in {rows_named(list(likely))}."
        about = Finding(f"{message} Is that right?", table.source, flag=f"--confirm {_NO_HEADINGS}")
        findings.ask_to_confirm(
            "headings", about, Remedy("They are to be planned", (("noted", _NO_HEADINGS, "yes"),))
        )
    if sure:
        findings.assume(Finding(f"Skipped as headings: {rows_named(list(sure))}.", table.source))
    _doubt_their_meaning(table, [*sure.values(), *likely.values()], findings)
    return replace(table, headings=frozenset((*sure, *likely)))


def _text_of(row: Row, titles: set[str]) -> str:
    """Empty unless it is one text, or a few that begin like the title above the table."""
    first, *others = [cell for cell in row.cells if cell] or [""]
    if (others and not _is_like(first, titles)) or any(map(parse_amount, (first, *others))):
        return ""
    return " ".join((first, *others)) if any(map(str.isalpha, first)) and not is_labelled_total(row) else ""


def _is_like(text: str, titles: set[str]) -> bool:
    return any(word.isalpha() and len(word) > 3 and word in titles for word in words_of(text)[:1])


def _is_owner(table: Table, row: Row, below: Row) -> bool:
    """A customer or an order that is named once, above its lines."""
    return any(row.cells[index] and not below.cells[index] for index in _owners(table))


def _owners(table: Table) -> list[int]:
    return [table.columns[name].index for name in ("customer_id", "order_id") if name in table.columns]


def _is_among_figures(table: Table, row: Row) -> bool:
    fields = FIELDS[table.kind]
    return any(row.cells[column.index] and fields[name].is_number for name, column in table.columns.items())


def _doubt_their_meaning(table: Table, headings: list[str], findings: Findings) -> None:
    """No heading is applied to the rows below it, which matters if it says "Cancelled" or "Tuesday"."""
    is_routed = table.kind in (Kind.ORDERS, Kind.CUSTOMERS)
    days = {found[0].casefold() for text in (table.grid.caption, *headings) if (found := _A_DAY.search(text))}
    has_days = is_routed and len(days) > 1 and "date" not in table.columns
    telling = [
        text
        for text in headings
        if vocabulary.mentions_a_stop(text)
        or (table.kind is Kind.FLEET and vocabulary.AVAILABILITY.known(text) == "no")
        or (is_routed and _CHANGES_THE_JOB.search(text))
        or (has_days and _A_DAY.search(text))
    ]
    if telling:
        message = (
            f"The rows under {some(map(quoted, telling))} are planned like all the others. "
            "If that is wrong, say it in a column, or remove them."
        )
        findings.ask_to_confirm("under-headings", Finding(message, table.source))
