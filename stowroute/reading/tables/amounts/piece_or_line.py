"""Whether a weight or a volume is a piece's, a box's or a line's: the file's own sums decide."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices, Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.amounts.ambiguous_headers import (
    PALLETS,
    TableFigures,
    counts_boxes,
    header_words,
)
from stowroute.reading.tables.columns import Column, column_flag, column_key, has_sizes
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.headers import meanings
from stowroute.reading.tables.layout.totals import is_labelled_total, stated_totals
from stowroute.reading.tables.table import Table

_BOX, _PIECE, _LINE = "box", "piece", "line"
_OF_ONE = re.compile(r"\b(unit|each|ea|per|item|box|carton|ctn|piece|case|pallet|stuck\w*|einzel\w*)\b")
_WHOSE = {"": "Of one box", "line": "Of the whole line", "order": "Of the whole order"}
_HEAVIEST_PALLET = 1500  # kg
_USUAL_DENSITY = 300  # kg/m³; most boxes are lighter
_ROUNDING = 0.02
_PACKAGING = 0.35  # the share by which a net and a gross figure may differ


class _Line(NamedTuple):
    row: Row
    figure: float
    counts: dict[str, float]  # by whose figure it may be: what it is then multiplied with

    def total(self, whose: str) -> float:
        return self.figure * self.counts[whose]


def with_piece_or_line_amounts(table: Table, choices: Choices, findings: Findings) -> Table:
    if table.kind not in (Kind.ITEMS, Kind.ORDERS):
        return table
    evidence = TableFigures(table, choices, findings)
    is_measured = has_sizes(table.columns) and all(map(evidence.sizes, table.rows[:200]))
    for measure in (Measure.WEIGHT,) if is_measured else (Measure.WEIGHT, Measure.VOLUME):
        _of_orders(evidence, measure)
        if (column := evidence.open(measure.value)) and not _by_sums(evidence, column, measure):
            _of_pallets(evidence, column, measure)
    return replace(table, columns=evidence.columns)


def _by_sums(table: TableFigures, column: Column, measure: Measure) -> bool:
    """Whether they had anything to say."""
    if table.columns.keys().isdisjoint(("quantity", "pallets", "pieces_inside")):
        return False
    lines = _lines(table, column, table.rows[:5000])
    if all(count == 1 for line in lines for count in line.counts.values()):
        return False
    return _by_another_column(table, column, measure, lines) or _by_the_total(table, column, measure)


def _lines(table: TableFigures, column: Column, rows: Sequence[Row]) -> list[_Line]:
    count = table.columns.get("quantity") or table.columns.get("pallets")
    inside, per_box = table.columns.get("pieces_inside"), table.columns.get("units_per_box")
    lines = []
    for row in rows:
        if (figure := table.number(row, column)) and not _is_total(table, row):
            boxes, size = table.number(row, count) or 1, table.number(row, per_box)
            pieces = table.number(row, inside) or boxes
            if size and count and not inside:
                boxes, pieces = (
                    (boxes, boxes * size) if counts_boxes(count) else (math.ceil(boxes / size), boxes)
                )
            lines.append(_Line(row, figure, {_BOX: boxes, _PIECE: pieces, _LINE: 1}))
    return lines


def _is_total(table: TableFigures, row: Row) -> bool:
    return is_labelled_total(row) or (row is table.rows[-1] and not row.cells[0] and not table.sizes(row))


def _by_another_column(table: TableFigures, column: Column, measure: Measure, lines: list[_Line]) -> bool:
    """One that multiplies it by a count, or the reverse. Figures that agree so need no telling header."""
    totals = table.columns.get(f"line_{measure.value}")
    unexplained = None
    others = [_with_meaning(other, measure) for other in (*table.unused(), *filter(None, [totals]))]
    for slack, other in ((slack, other) for slack in (_ROUNDING, _PACKAGING) for other in others):
        scale = (
            table.factor(other, measure) / table.factor(column, measure) if other.unit and column.unit else 1
        )
        pairs = [(line, total * scale) for line in lines[:200] if (total := table.number(line.row, other))]
        is_named = bool(other.field or other.unit)
        if 2 * len(pairs) < len(lines[:200]) or not (is_named or (slack == _ROUNDING and len(pairs) > 1)):
            continue
        if not any(count != 1 for line, _ in pairs for count in line.counts.values()):
            continue
        for whose in (_BOX, _PIECE):
            if all(_is_near(line.total(whose), total, slack) for line, total in pairs):
                if "pallets" in table.columns and len(pairs) == len(lines[:200]):  # whatever is on them
                    del table.columns[column.field]
                    table.move(replace(other, unit=other.unit or column.unit), f"line_{column.field}")
                else:
                    _settle(table, column, whose, f"{quoted(other.header)} shows")
                return True
        is_multiple = any(
            all(_is_near(line.figure, one * line.counts[whose], slack) for line, one in pairs)
            for whose in (_BOX, _PIECE)
        )
        is_total = other.field.startswith(("line_", "order_"))
        if (is_named and is_multiple) or (
            is_total and all(_is_near(line.figure, t, slack) for line, t in pairs)
        ):
            _settle(table, column, _LINE, f"{quoted(other.header)} shows")
            return True
        if is_total and (owner := _by_order_totals(table, lines, other, scale, slack)):
            _settle(table, column, owner, f"{quoted(other.header)} shows")
            return True
        unexplained = other if other.field.startswith("line_") else unexplained
    if unexplained and measure is Measure.WEIGHT:
        message = (
            f"{quoted(unexplained.header)} does not agree with this, which is read as one box's. Which holds?"
        )
        answers = [
            table.answer(column.header, column, column.field),
            Answer(unexplained.header, column_key(table.grid, column.header), CARRY),
        ]
        about = Finding(
            message,
            table.grid.source,
            column=column.header,
            flag=column_flag(column.header, ["weight", CARRY]),
        )
        table.findings.doubt(about, "column", answers, serious=True)
    return bool(unexplained)


def _with_meaning(column: Column, measure: Measure) -> Column:
    """The field and the unit of this measure that its header names, if any."""
    named = (each for each in meanings(column.header, Kind.ITEMS) if each.field.endswith(measure.value))
    meaning = next(named, None)
    units = (
        unit
        for word in header_words(column).split()
        if (unit := unit_spelled(word)) in units_of(measure) and len(word) > 1
    )
    unit = meaning.unit if meaning and meaning.unit in units_of(measure) else next(units, None)
    return Column(column.index, column.header, meaning.field if meaning else "", unit)


def _by_order_totals(
    table: TableFigures, lines: list[_Line], totals: Column, scale: float, slack: float
) -> str:
    """A total may be the order's, and stand on each of its lines."""
    owners = [table.columns[name].index for name in ("customer_id", "order_id") if name in table.columns]
    orders = defaultdict(list)
    for line in lines:
        orders[tuple(line.row.cells[index] for index in owners)].append(line)
    stated = [
        (own, total * scale)
        for own in list(orders.values())[:100]
        if (total := table.number(own[0].row, totals))
    ]
    for whose in (_BOX, _PIECE, _LINE):
        if stated and all(
            _is_near(sum(line.total(whose) for line in own), total, slack) for own, total in stated
        ):
            return whose
    return ""


def _by_the_total(table: TableFigures, column: Column, measure: Measure) -> bool:
    sides = [table.columns[side].index for side in SIDES if side in table.columns]
    # A row that adds up lengths too was made without thought, and shows nothing.
    totals = [
        total
        for row in table.rows
        if row.cells[column.index]
        and not any(parse_amount(row.cells[side]) for side in sides)
        and _is_total(table, row)
        and (total := table.number(row, column))
    ]
    totals += [
        total for text in stated_totals(table.grid, measure) if (total := table.number(None, column, text))
    ]
    lines = _lines(table, column, table.rows) if totals else []
    sums = {whose: sum(line.total(whose) for line in lines) for whose in (_BOX, _PIECE, _LINE)}
    stated = (*totals, sum(totals))
    whose = next(
        (w for w in sums if lines and any(_is_near(total, sums[w], 0.005) for total in stated)), None
    )
    if whose is None or (whose == _LINE and _OF_ONE.search(header_words(column))):
        return False
    kilos = table.factor(column, measure)
    densities = [
        line.figure * kilos / math.prod(sizes) * 1e9
        for line in lines
        if whose == _LINE
        and measure is Measure.WEIGHT
        and line.counts[_BOX] > 1
        and (sizes := table.sizes(line.row))
    ]
    if densities and median(densities) < _USUAL_DENSITY:
        message = "The weights add up to the total, so each is read as that of its whole line."
        _ask_whose(table, column, f"{message} But they would suit one box too. Which are they?", "line", "")
        table.move(column, "line_weight")
    else:
        _settle(table, column, whose, "The total shows")
    return True


def _settle(table: TableFigures, column: Column, whose: str, evidence: str) -> None:
    why = f"{evidence} that {quoted(column.header)} is for "
    if whose == _LINE:
        table.move(column, f"line_{column.field}", f"{why}the whole line.")
    else:
        has_pieces = not table.columns.keys().isdisjoint(("pieces_inside", "units_per_box"))
        proven = replace(column, is_proven=True, is_of_a_piece=whose == _PIECE)
        table.move(proven, column.field, f"{why}one {whose}." if has_pieces else "")


def _of_orders(table: TableFigures, measure: Measure) -> None:
    """A total that is the same on all the lines of each order, though they differ, is the order's."""
    total, order = table.open(f"line_{measure.value}"), table.columns.get("order_id")
    is_merged = total is not None and any(index == total.index for _, index in table.grid.merged)
    if total is None or order is None or is_merged or measure.value in table.columns:
        return
    orders = defaultdict(list)
    for row in table.rows[:5000]:
        if row.cells[order.index] and row.cells[total.index]:
            orders[row.cells[order.index]].append(row)
    count = table.columns.get("quantity")
    mixed = [
        rows for rows in orders.values() if len({(*table.sizes(r), table.number(r, count)) for r in rows}) > 1
    ]
    if mixed and all(len({row.cells[total.index] for row in rows}) == 1 for rows in mixed):
        why = f"{quoted(total.header)} is the same on all lines of an order"
        if len(mixed) > 2:
            table.move(total, f"order_{measure.value}", f"{why}, so it is read as the order's.")
        else:
            _ask_whose(table, total, f"{why}. It is read as each line's. Is it?", "line", "order")


def _of_pallets(table: TableFigures, weight: Column, measure: Measure) -> None:
    count = table.columns.get("quantity")
    if (
        measure is Measure.WEIGHT
        and count
        and PALLETS.search(header_words(count))
        and not _OF_ONE.search(header_words(weight))
    ):
        kilos = table.factor(weight, measure)
        if any(n > 1 and kg * kilos > _HEAVIEST_PALLET for kg, n in table.figures(weight, count)):
            message = "Each weight is read as that of one pallet, which makes some very heavy. Is it?"
            _ask_whose(table, weight, message, "", "line")


def _ask_whose(table: TableFigures, column: Column, message: str, *owners: str) -> None:
    measure = column.field.rpartition("_")[2]
    fields = {owner: f"{owner}_{measure}".lstrip("_") for owner in owners}
    answers = (table.answer(_WHOSE[owner], column, field) for owner, field in fields.items())
    about = Finding(
        message, table.grid.source, column=column.header, flag=column_flag(column.header, fields.values())
    )
    table.findings.doubt(about, "column", answers, serious=True)


def _is_near(one: float, other: float, slack: float) -> bool:
    return abs(one - other) <= slack * max(one, other)
