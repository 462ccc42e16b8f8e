"""Rows that are part of a report's layout rather than of the orders: totals and footers."""

from __future__ import annotations

import re
from collections.abc import Iterable

from stowroute.common.errors import Finding
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy, rows_named
from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.columns import likelier_number
from stowroute.reading.tables.fields import PLACE, SIDES
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.layout.column_sums import ColumnSums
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
_OF_A_TOTAL = re.compile(
    r"for|all|the|(item|order|line|row|load|piece|carton|pallet|package|customer|stop|shipment|page)s?"
    r"|boxes|deliver\w+|pcs|ctns|qty|quantity|weight|volume|gross|net|grand|sub"
)
_PLACE = tuple(field.name for field in PLACE)
_ESSENTIAL = (*SIDES, "dimensions", "distance", *_PLACE)
_NAMING = (*_ESSENTIAL, "customer_id", "order_id", "item_id", "description")
_SURE, _UNSURE, _MISFIT = "sure", "unsure", "misfit"
_NO_TOTALS = "no-totals"
_CLOSING_ROWS = 3
_MOST_CHECKED = 200  # totals
_MOST_COMPARED = 5000  # rows
_ROUNDING = 0.02


def data_rows(table: Table, choices: Choices, findings: Findings) -> list[Row]:
    """A row with a size or a place of its own stays, so a customer may well be called Total."""
    rows, essential = [row for row in table.rows if any(row.cells)], _indexes(table, _ESSENTIAL)
    footers = []
    while rows and is_footer(rows[-1], table):
        footers.append(rows.pop().number)
    labelled = [row for row in rows if is_labelled_total(row) and not _orders_an_article(row, table)]
    bare = [row for row in labelled if not _has_own(row, essential)]
    verdicts = _judge_labelled(bare, ColumnSums(table, rows, bare))
    for row in (row for row in rows[-_CLOSING_ROWS:] if row.number not in verdicts):
        if table.kind is not Kind.TRAFFIC and len(_texts(row)) < 2 and not _orders_an_article(row, table):
            verdicts |= _judge_closing(row, [each for each in rows if each.number not in verdicts], table)
    if _NO_TOTALS in choices.noted:
        verdicts = {number: verdict for number, verdict in verdicts.items() if verdict != _UNSURE}
    if unsure := sorted(number for number, verdict in verdicts.items() if verdict == _UNSURE):
        message = f"Skipped as totals, though goods may be meant: {rows_named(unsure)}. Is that right?"
        about = Finding(message, table.source, flag=f"--confirm {_NO_TOTALS}")
        findings.ask_to_confirm(
            "totals", about, Remedy("They are to be planned", (("noted", _NO_TOTALS, "yes"),))
        )
    if misfits := [number for number, verdict in verdicts.items() if verdict == _MISFIT]:
        message = (
            f"The total in {rows_named(misfits)} is not the sum of the rows, however they are read. "
            "A row may be missing, or a figure wrong. The rows are planned as written."
        )
        findings.ask_to_confirm("rows-not-total", Finding(message, table.source))
    for numbers, what in ((sorted(verdicts), "totals"), (footers[::-1], "a footer")):
        if numbers:
            findings.assume(Finding(f"Skipped as {what}: {rows_named(numbers)}.", table.source))
    return [row for row in rows if row.number not in verdicts] if verdicts else rows


def _judge_labelled(rows: list[Row], sums: ColumnSums) -> dict[int, str]:
    """Of rows that say "Total" and have no place or size: which are totals, and how surely."""
    table, verdicts = sums.table, dict.fromkeys((row.number for row in rows), _SURE)
    if table.kind not in (Kind.ITEMS, Kind.ORDERS):
        return verdicts
    for row in rows[:_MOST_CHECKED] + rows[_MOST_CHECKED:][-1:]:
        if _is_label_and_figure(row):
            continue
        figures, names = sums.amounts_in(row), _words_of_a_name(row, sums)
        fits = all(sums.fit(row, index, slack=_ROUNDING) for index in figures)
        if not fits and sum(map(bool, row.cells)) == 2:  # beside its label, under whichever header
            fits = any(sums.fit(row, figures[0], n, _ROUNDING) for n in range(len(row.cells)))
        if names and not fits and _has_own_order(row, sums):
            del verdicts[row.number]
        elif figures and names > fits:
            verdicts[row.number] = _UNSURE
        elif not (fits or table.folded or table.grid.merged):
            verdicts[row.number] = _MISFIT
    return verdicts


def _words_of_a_name(row: Row, sums: ColumnSums) -> int:
    """How many words of its label say nothing about the table, as in "Total Fitness"."""
    if _is_only_labelled(row):
        return 0
    words = {word for word in words_of(_label_of(row)) if len(word) > 2 and word.isalpha()}
    if words := {word for word in words if not (_LABEL.match(word) or _OF_A_TOTAL.fullmatch(word))}:
        grid = sums.table.grid
        near = [r for r in grid.rows if 0 < row.number - r.number < 200 and not is_labelled_total(r)]
        texts = {grid.caption, *grid.headers, *(cell for each in near for cell in each.cells)}
        words -= set(words_of(" ".join(texts)))
    return len(words)


def _has_own_order(row: Row, sums: ColumnSums) -> bool:
    return any(
        row.cells[n] not in ("", _label_of(row)) and all(row.cells[n] != each.cells[n] for each in sums.rows)
        for n in _indexes(sums.table, ("order_id",))
    )


def _judge_closing(row: Row, rows: list[Row], table: Table) -> dict[int, str]:
    """One of the last rows may show by its figures alone that it is a total, and so may those like it."""
    label, essential = _label_of(row), _indexes(table, _ESSENTIAL)
    filled = [index for index in essential if row.cells[index]]
    is_plain = _is_only_labelled(row) or not (label or row.cells[0])
    if (filled and not is_plain) or row is rows[0]:
        return {}
    if filled:  # whoever adds up every column adds up sizes and coordinates too
        sums = ColumnSums(table, rows, [row])
        fits = [sums.fit(row, index) for index in filled]
        if label and set(filled).isdisjoint(_indexes(table, _PLACE)):
            return {row.number: _SURE} if any(fits) and row is rows[-1] else {}
        fits += [sums.fit(row, index) for index in sums.amounts_in(row)]
        return {row.number: _SURE} if all(fits) and row is rows[-1] and len(rows) > 2 else {}
    if is_plain and row is rows[-1]:
        sums = ColumnSums(table, rows, [row])
        if any(sums.fit(row, column.index) for column in table.columns.values()):
            return {row.number: _SURE}
    return _judge_unknown_label(row, rows, table) if table.kind in (Kind.ITEMS, Kind.ORDERS) else {}


def _judge_unknown_label(last: Row, rows: list[Row], table: Table) -> dict[int, str]:
    """Small figures add up by chance, and a later line of an order lacks a customer as a total does."""
    lacking = [n for n in _indexes(table, _NAMING) if rows[0].cells[n] and not last.cells[n]]
    words = set(_label_of(last).split())
    alike = [
        row
        for row in (rows if lacking and len(rows) < _MOST_COMPARED else [last])
        if not any(row.cells[n] for n in lacking)
        and (_label_of(row) == _label_of(last) or not words.isdisjoint(_label_of(row).split()))
    ]
    # What follows it may be another summary, but no order.
    after = [row for row in rows[-_CLOSING_ROWS:] if row.number > last.number]
    if after and (not lacking or any(row.cells[n] for row in after for n in lacking)):
        return {}
    sums = ColumnSums(table, rows, [*alike, *after])
    figures, count = sums.amounts_in(last), len(sums.rows)
    values = [likelier_number(table.grid, last.cells[index]) or 0 for index in figures]
    is_large = any(value >= 10 or value % 1 for value in values)
    if not figures or count < (2 if lacking else 3) or not (is_large or (lacking and count > 2)):
        return {}
    if len(alike) == 1:  # a lone total is that of all rows
        fits = [sums.is_of_all(last, index) for index in figures]
    else:
        fits = [sums.fit(row, index) for row in alike for index in sums.amounts_in(row)]
    if all(fits):
        is_sure = not words or (bool(lacking) and is_large and len(figures) > 1)
        return {row.number: _SURE if is_sure else _UNSURE for row in alike}
    is_average = lacking and is_large and all(sums.is_average(last, index) for index in figures)
    return {last.number: _UNSURE} if is_average else {}


def _indexes(table: Table, names: Iterable[str]) -> list[int]:
    return [table.columns[name].index for name in names if name in table.columns]


def is_labelled_total(row: Row) -> bool:
    text = " ".join(row.cells).casefold()
    if not any(stem in text for stem in _STEMS):  # far quicker than the pattern
        return False
    return _is_labelled(row) or _is_only_labelled(row)


def _is_only_labelled(row: Row) -> bool:
    return any(_LABEL.fullmatch(cell.rstrip(":")) for cell in row.cells)


def _orders_an_article(row: Row, table: Table) -> bool:
    """As a line does whose description is "Total Quartz 5W30"."""
    article = row.cells[table.columns["item_id"].index] if "item_id" in table.columns else ""
    return bool(article) and _is_labelled(row) and not _LABEL.search(article) and not _is_only_labelled(row)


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
    return bool(_LABEL.search(" ".join(row.cells))) and len(_texts(row)) == 1


def _texts(row: Row) -> list[str]:
    return [
        cell for cell in row.cells if cell.strip("-–") and not cell[0].isdigit() and not parse_amount(cell)
    ]


def _label_of(row: Row) -> str:
    return " ".join(_texts(row))


def is_footer(row: Row, table: Table) -> bool:
    filled = [cell for cell in row.cells if cell]
    if table.kind in (Kind.UNITS, Kind.TRAFFIC):  # a name alone stands for a preset, and hours for a period
        return filled == row.cells[:1] and filled[0].count(" ") > 2
    return filled == row.cells[:1] and " " in filled[0] and len(_indexes(table, _ESSENTIAL)) > 1
