"""Headers such as "Demand" and "Capacity", which say how much but not of what."""

from __future__ import annotations

import re
from dataclasses import replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.columns import (
    Column,
    chosen_meaning,
    column_flag,
    column_key,
    has_sizes,
    sample_of,
)
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.table import Table

_DEMAND = re.compile(r"((order|stop|delivery|total) )?(demand|load|size|load size|capacity( used)?)")
_CAPACITY = re.compile(r"((max|maximum|vehicle|truck|load) )*(capacity|load|size)")
# For each measure: its field in a fleet, and its fields among goods, of which the first is the line's.
_MEASURES = {
    "weight": ("payload", ("line_weight", "weight", "order_weight")),
    "volume": ("max_volume", ("line_volume", "volume", "order_volume")),
    "pallets": ("max_pallets", ("pallets",)),
    "loading metres": ("max_loading_metres", ("loading_metres",)),
    "pieces": ("max_units", ("quantity",)),
}


def with_generic_amounts(tables: list[Table], choices: Choices, findings: Findings) -> list[Table]:
    """Each takes the measure that the other table names. Two vague ones are in one unit, whichever it is."""
    goods = next((table for table in tables if table.kind in (Kind.ITEMS, Kind.ORDERS)), None)
    fleet = next((table for table in tables if table.kind is Kind.FLEET), None)
    if goods is None:
        return tables
    demand = _vague_column(goods, _DEMAND, "line_weight", choices)
    capacity = _vague_column(fleet, _CAPACITY, "payload", choices) if fleet else None
    ordered = [m for m, (_, fields) in _MEASURES.items() if any(_has(goods, f, demand) for f in fields)]
    limited = [m for m, (field, _) in _MEASURES.items() if fleet and _has(fleet, field, capacity)]
    is_measured = has_sizes(goods.columns) or any(table.kind is Kind.PRODUCTS for table in tables)
    if (
        demand
        and not demand.field
        and (is_measured or set(ordered) - {"pieces"} or "item_id" in goods.columns)
    ):
        demand = None  # there, "Size" is a mattress's and "Load" a trip's number
    changed = {}
    if fleet and demand and capacity and "weight" not in (*ordered, *limited):
        changed[goods.source] = _read_as(goods, demand, "line_weight")
        changed[fleet.source] = _read_as(fleet, capacity, "payload")
        message = (
            f"{quoted(demand.header)} and {quoted(capacity.header)} name no unit. Both are read as weights."
        )
        findings.assume(Finding(message, flag="--column"))
    else:
        if demand:
            free = {m: fields[0] for m, (_, fields) in _MEASURES.items() if m not in ordered}
            changed[goods.source] = _doubted(goods, demand, free, limited, findings)
        is_plain = capacity and capacity.field and (is_measured or set(ordered) - {"pieces"} == {"weight"})
        if fleet and capacity and not is_plain and (capacity.field or not has_sizes(fleet.columns)):
            free = {m: field for m, (field, _) in _MEASURES.items() if m not in limited}
            changed[fleet.source] = _doubted(fleet, capacity, free, ordered, findings)
    return [changed.get(table.source, table) for table in tables]


def _has(table: Table, field: str, vague: Column | None) -> bool:
    return field in table.columns and table.columns[field] != vague


def _vague_column(table: Table, pattern: re.Pattern[str], usual: str, choices: Choices) -> Column | None:
    """One of bare numbers, which has the `usual` field by its header, or none."""
    taken = {column.index: column for column in table.columns.values()}
    for index, header in enumerate(table.grid.headers):
        column = taken.get(index, Column(index, header, "", None))
        if (
            pattern.fullmatch(" ".join(words_of(header)))
            and column.field in (usual, "")
            and not (column.field and (column.unit or "weight_unit" in table.columns))
            and chosen_meaning(table.grid, header, choices) is None
        ):
            amounts = [parse_amount(cell) for cell in sample_of(table.grid, index)]
            if amounts and all(amount and not amount.unit for amount in amounts):
                return column
    return None


def _read_as(table: Table, column: Column, field: str) -> Table:
    others = {name: other for name, other in table.columns.items() if other.index != column.index}
    return replace(table, columns={**others, field: replace(column, field=field, is_guess=False)})


def _doubted(
    table: Table, column: Column, free: dict[str, str], beside: list[str], findings: Findings
) -> Table:
    if not free:
        return table
    measure = next(each for each in (*beside, *free) if each in free)
    key = column_key(table.grid, column.header)
    message = f"This column names no unit, and is read as {measure}. What does it measure?"
    flag = column_flag(column.header, [free[measure], *free.values()])
    answers = [Answer(each.capitalize(), key, field) for each, field in free.items()]
    about = Finding(message, table.source, column=column.header, flag=flag)
    findings.doubt(about, "column", [*answers, Answer("It does not matter", key, CARRY)], serious=True)
    return _read_as(table, column, free[measure])
