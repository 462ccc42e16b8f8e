"""Rows that are part of a report's layout rather than of the orders: totals and footers."""

from __future__ import annotations

import re
from decimal import Decimal

from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, rows_named
from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.fields import PLACE, SIDES
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table

_LABEL = re.compile(
    r"\b((sub|grand)?[ -]?totals?|sum|summe|gesamt\w*|totaal|totale|totaux|ttl|razem|итого)\b", re.IGNORECASE
)
_FIGURE = r"\b\D{0,12}(\d+(?:[.,]\d+)*)"
_STATED = {
    Measure.WEIGHT: re.compile(
        r"(?i)\b(?:total (?:gross |net )?(?:weight|wt|kgs?|lbs?)|gross weight|gesamtgewicht|poids total)"
        + _FIGURE
    ),
    Measure.VOLUME: re.compile(
        r"(?i)\b(?:total (?:volume|cube|cbm|m3)|gesamtvolumen|volume total)" + _FIGURE
    ),
}
_STEMS = ("tota", "sum", "gesamt", "ttl", "razem", "итого")
_ESSENTIAL = (*SIDES, "dimensions", "distance", *(field.name for field in PLACE))


def data_rows(table: Table, findings: Findings) -> list[Row]:
    """A row with a size or a place of its own stays, so a customer may well be called Total."""
    essential = [table.columns[name].index for name in _ESSENTIAL if name in table.columns]
    rows = [row for row in table.rows if any(row.cells)]
    footers = []
    while rows and _is_footer(rows[-1], essential):
        footers.append(rows.pop().number)
    totals = {
        row.number
        for row in rows
        if is_labelled_total(row) and not _has_own(row, essential) and not _orders_an_article(row, table)
    }
    kept = [row for row in rows if row.number not in totals]
    if (
        len(kept) > 1
        and not _orders_an_article(kept[-1], table)
        and _sums_up(kept[-1], kept[:-1], table, essential)
    ):
        totals.add(kept.pop().number)
    for numbers, what in ((sorted(totals), "totals"), (footers[::-1], "a footer")):
        if numbers:
            findings.assume(Finding(f"Skipped as {what}: {rows_named(numbers)}.", table.source))
    return kept


def is_labelled_total(row: Row) -> bool:
    text = " ".join(row.cells).casefold()
    if not any(stem in text for stem in _STEMS):  # far quicker than the pattern
        return False
    return _is_labelled(row) or any(_LABEL.fullmatch(cell.rstrip(":")) for cell in row.cells)


def _orders_an_article(row: Row, table: Table) -> bool:
    """As a line does whose description is "Total Quartz 5W30"."""
    article = row.cells[table.columns["item_id"].index] if "item_id" in table.columns else ""
    return (
        bool(article)
        and _is_labelled(row)
        and not _LABEL.search(article)
        and not any(_LABEL.fullmatch(c.rstrip(":")) for c in row.cells)
    )


def stated_totals(grid: Grid, measure: Measure) -> list[str]:
    """The figures in texts such as "Total weight: 400 kg", above the table or below it."""
    lines = [" ".join(filter(None, row.cells)) for row in grid.rows[-5:] if _is_label_and_figure(row)]
    return [found for text in (grid.caption, *lines) for found in _STATED[measure].findall(text)]


def _is_label_and_figure(row: Row) -> bool:
    """The figure then stands under whichever header comes next."""
    label, *rest = [cell for cell in row.cells if cell] or [""]
    return len(rest) <= 1 and any(each.match(" ".join([label, *rest])) for each in _STATED.values())


def _has_own(row: Row, essential: list[int]) -> bool:
    if _is_label_and_figure(row):
        return False
    return any(row.cells[index] and not _LABEL.match(row.cells[index]) for index in essential)


def _is_labelled(row: Row) -> bool:
    if not _LABEL.search(" ".join(row.cells)):
        return False
    return (
        sum(cell.strip("-–") != "" and not cell[0].isdigit() and not parse_amount(cell) for cell in row.cells)
        == 1
    )


def _is_footer(row: Row, essential: list[int]) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) == 1 and filled[0] == row.cells[0] and " " in filled[0] and len(essential) > 1


def _sums_up(last: Row, above: list[Row], table: Table, essential: list[int]) -> bool:
    """A closing row that is labelled as a total or not at all, and holds the sum of a column."""
    unlabelled = all(not cell or parse_amount(cell) for cell in last.cells) and not last.cells[0]
    if not (unlabelled or _is_labelled(last)):
        return False
    filled = [index for index in essential if last.cells[index]]
    if filled and len(above) < 2 and unlabelled:
        return False
    sums = (_is_sum(last, above, index) for index in filled or [c.index for c in table.columns.values()])
    return all(sums) if filled and unlabelled else any(sums)


def _is_sum(last: Row, above: list[Row], index: int) -> bool:
    if (claimed := parse_amount(last.cells[index])) is None:
        return False
    amounts = [amount.readings for row in above if (amount := parse_amount(row.cells[index]))]
    for style, total in claimed.readings.items():
        found = sum((readings.get(style, Decimal(0)) for readings in amounts), Decimal(0))
        if abs(found - total) <= abs(total) / 200:
            return True
    return False
