"""Whose a bare "Weight" or "Volume" is where no sizes show it: one piece's, its line's or its order's."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from statistics import pstdev
from typing import NamedTuple

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.bulk import VOLUMES, figure
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.faulty_amounts import with_faulty_amounts
from stowroute.reading.contents.goods.products import SIZES, has_figure
from stowroute.reading.contents.goods.quantities import counts_pallets
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.numbers import Number
from stowroute.reading.notation.vocabulary import is_blank
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, likelier_number, meaning_text
from stowroute.reading.tables.headers import meanings, words_of
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells, plain_id

_OF_ONE = re.compile(
    r"\b(unit|each|ea|per|item|product|article|box|carton|ctn|piece|case|stuck\w*|einzel\w*)\b"
)
_A_QUANTITY = re.compile(r"\b(qty|quantity|menge|anzahl|aantal|quantite|cantidad)\b")
_IN_DOUBT = ("weight", "volume", "line_weight", "line_volume", "pallets", "loading_metres")
_MOST_ROWS = 5000
_ENOUGH_ROWS = 5  # to see whether amounts grow with the count


class _Figures(NamedTuple):
    row: Row
    article: str
    pieces: float
    amount: float


def with_amounts_settled(
    table: Table, catalogue: Callable[[], Catalogue], choices: Choices, findings: Findings
) -> Table:
    if table.kind is Kind.FLEET:
        return with_faulty_amounts(table, choices)
    has_amounts = not table.columns.keys().isdisjoint((*_IN_DOUBT, *VOLUMES, "weight_unit"))
    if table.kind not in (Kind.ITEMS, Kind.ORDERS) or not (has_amounts or table.ignored):
        return table
    cells = Cells(table := _with_parts_added(table, choices), choices, Findings())
    sizeless = [
        row
        for row in cells.rows
        if not has_figure(cells, row, SIZES)
        and not catalogue().has_sizes(plain_id(cells.text(row, "item_id")))
    ]
    if 2 * len(sizeless) > len(cells.rows):
        cells = Cells(table := with_faulty_amounts(table, choices), choices, Findings())
    columns, moved = dict(table.columns), dict[str, str]()
    for name in _IN_DOUBT:
        rows = [row for row in sizeless[:_MOST_ROWS] if has_figure(cells, row, (name,))]
        if rows and f"line_{name}" not in cells.columns:
            moved[name] = _field_of(cells, name, rows, moved.get("weight", ""), findings)
            if moved[name] not in columns:
                columns[moved[name]] = replace(columns.pop(name), field=moved[name])
    if not any(has_figure(cells, row, VOLUMES) for row in sizeless):  # beside sizes, they are only carried
        unread = {n for n in (*VOLUMES, "volume_unit") if any(cells.text(row, n) for row in table.grid.rows)}
        columns = {name: column for name, column in columns.items() if name not in unread}
    return table if columns == table.columns else replace(table, columns=columns)


def _with_parts_added(table: Table, choices: Choices) -> Table:
    """Columns that are all said to be pallets, such as chilled and ambient ones, are added up."""
    grid, first = table.grid, table.columns.get("pallets")
    parts = [grid.headers.index(h) for h in table.ignored if chosen_meaning(grid, h, choices) == "pallets"]
    if first is None or not parts:
        return table
    folded = dict(table.folded)
    for row in table.rows:
        if filled := [row.cells[n] for n in (first.index, *parts) if not is_blank(row.cells[n])]:
            counts = [likelier_number(grid, cell) for cell in filled]
            # A faulty cell takes the sum's place, and is refused there.
            total = filled[counts.index(None)] if None in counts else Number(f"{sum(filter(None, counts)):g}")
            cells = [total if n == first.index else cell for n, cell in enumerate(row.cells)]
            folded[row.number] = Row(row.number, cells)
    columns = {**table.columns, "pallets": replace(first, twins=tuple(parts))}
    return replace(table, columns=columns, folded=folded)


def _field_of(cells: Cells, name: str, rows: list[Row], weight_is: str, findings: Findings) -> str:
    """`weight_is` says what a bare weight in the same table has been found to be."""
    column, by_line = cells.columns[name], f"line_{name}"
    is_bare = name in ("weight", "volume")
    if _is_settled(cells, column) or any(doubt.about.column == column.header for doubt in findings.doubts):
        return name
    lines = [
        _Figures(
            row, cells.text(row, "item_id"), figure(cells, row, "quantity") or 1, figure(cells, row, name)
        )
        for row in rows
        if not (is_bare and counts_pallets(cells, row))
    ]
    if name == "volume" and (shown := _by_sizes(cells)):
        return shown
    if (
        any(has_figure(cells, row, SIZES) and has_figure(cells, row, (name,)) for row in cells.rows)
        and name != "volume"
    ):
        return name  # beside sizes its meaning is plain, and a column has one meaning
    if _is_once_per_order(cells, lines):
        of_order = f"order_{name.removeprefix('line_')}"
        fields = (of_order, by_line, name) if is_bare else (name, of_order)
        reading = "the whole order's" if is_bare else "each line's own"
        _ask(
            cells,
            column,
            f"Each order has only one figure here. It is read as {reading}. Is it?",
            fields,
            findings,
        )
        return fields[0]
    if not is_bare or all(line.pieces == 1 for line in lines):
        return name
    if shown := _by_articles(lines, name):
        if shown == by_line:
            message = f"{quoted(column.header)} grows with an article's quantity, so it is its whole line's."
            findings.assume(Finding(message, cells.table.source, flag="--column"))
        return shown
    if name == "volume" and (weight := _bare_weight(cells, weight_is)):
        return weight.replace("weight", "volume")
    likelier = by_line if _looks_like_totals(cells, lines) else name
    example = max(lines, key=lambda line: line.pieces)
    cell, count = cells.text(example.row, name), f"{example.pieces:,g}"
    reading = f"all {count} together" if likelier == by_line else f"each of the {count}"
    message = (
        f"Is this the {name} of one piece, or of the whole line? "
        f"The {quoted(cell)} in row {example.row.number} is read as that of {reading}."
    )
    _ask(cells, column, message, (likelier, name if likelier == by_line else by_line), findings)
    return likelier


def _bare_weight(cells: Cells, found: str) -> str:
    """The field of a weight whose header does not say whose it is. A volume beside it is the same's."""
    column = cells.columns.get("weight") or cells.columns.get("line_weight")
    if column is None or _OF_ONE.search(" ".join(words_of(column.header))):
        return ""
    is_bare = any(each.field == "weight" for each in meanings(column.header, Kind.ITEMS)[:1])
    is_measured = any(has_figure(cells, row, SIZES) for row in cells.rows)
    return (found or column.field) if is_bare and not is_measured else ""


def _is_settled(cells: Cells, column: Column) -> bool:
    """By an answer, the file's sums, the header, a total beside it, or our own names for the columns."""
    if chosen_meaning(cells.table.grid, column.header, cells.choices) or column.is_proven:
        return True
    others = (each.field for header in cells.table.ignored for each in meanings(header, Kind.ITEMS)[:1])
    if _OF_ONE.search(" ".join(words_of(column.header))) or f"line_{column.field}" in others:
        return True
    own = [cells.columns.get(name) for name in ("customer_id", "item_id", "quantity", column.field)]
    return all(each.header.startswith(each.field) for each in own if each)


def _by_sizes(cells: Cells) -> str:
    """Rows that have both sizes and a volume show what the column means."""
    votes = set()
    for row in cells.rows[:_MOST_ROWS]:
        volume, count = figure(cells, row, "volume"), figure(cells, row, "quantity")
        if volume and count > 1 and has_figure(cells, row, SIZES) and (sizes := cells.sizes(row)):
            boxes = volume * 1e9 / math.prod(sizes)
            votes.add(
                "volume" if abs(boxes - 1) < 0.2 else "line_volume" if abs(boxes / count - 1) < 0.2 else ""
            )
    return votes.pop() if len(votes) == 1 else ""


def _is_once_per_order(cells: Cells, lines: list[_Figures]) -> bool:
    """It is the same on all the lines of each order, or stands on the first alone."""
    amounts, orders = {line.row.number: line.amount for line in lines}, defaultdict(list)
    for row in cells.rows[:_MOST_ROWS]:
        orders[order_key(cells, row)].append(row)
    mixed = [
        [amounts.get(row.number, 0) for row in rows]
        for key, rows in orders.items()
        if any(key) and len({cells.text(row, "item_id") for row in rows}) > 1 and rows[0].number in amounts
    ]
    is_repeated = all(len(set(each)) == 1 for each in mixed) and len(set(amounts.values())) > 1
    is_first = len(mixed) > 1 and not any(any(each[1:]) for each in mixed)
    return bool(mixed) and (is_repeated or is_first)


def _by_articles(lines: list[_Figures], name: str) -> str:
    """An article that is ordered in two quantities keeps its figure, or multiplies it."""
    articles = defaultdict(list)
    for line in lines:
        articles[line.article].append(line)
    telling = [
        each for article, each in articles.items() if article and len({line.pieces for line in each}) > 1
    ]
    for field, power in ((name, 0), (f"line_{name}", 1)):
        of_one = ([line.amount / line.pieces**power for line in each] for each in telling)
        if telling and all(max(amounts) <= 1.05 * min(amounts) for amounts in of_one):
            return field
    return ""


def _looks_like_totals(cells: Cells, lines: list[_Figures]) -> bool:
    """A consignment of so many parcels has one weight. An article's is more often that of a piece."""
    logs = [(math.log(each.amount), math.log(each.pieces)) for each in lines if each.amount]
    if len({count for _, count in logs}) > 1:
        spread = pstdev(amount - count for amount, count in logs)  # of the figure for one piece
        if 3 * spread < pstdev(count for _, count in logs):
            return True
        if len(logs) >= _ENOUGH_ROWS and "item_id" not in cells.columns:
            return spread <= pstdev(amount for amount, _ in logs)
    counts_packages = not _A_QUANTITY.search(" ".join(words_of(cells.columns["quantity"].header)))
    return counts_packages and "item_id" not in cells.columns


def _ask(cells: Cells, column: Column, message: str, fields: tuple[str, ...], findings: Findings) -> None:
    labels = {"weight": "Of one piece", "volume": "Of one piece", "order": "Of the whole order"}
    key = column_key(cells.table.grid, column.header)
    answers = [
        Answer(
            labels.get(field.partition("_")[0], "Of the whole line"),
            key,
            meaning_text(field, column.unit) if column.unit else field,
        )
        for field in fields
    ]
    flag = f'--column "{column.header}={fields[0]}", or ={fields[1]}'
    findings.doubt(
        Finding(message, cells.table.source, column=column.header, flag=flag), "column", answers, serious=True
    )
