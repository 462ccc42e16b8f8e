"""Amounts whose cells did not suit their header. Without sizes, they are all that limits a load."""

from __future__ import annotations

from dataclasses import replace

from solver.for_app import CAPACITIES
from stowroute.reading.choices import Choices
from stowroute.reading.contents.goods.bulk import BULK, WEIGHTS
from stowroute.reading.notation.measures import FACTORS, Measure, unit_spelled
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.columns import Column, chosen_meaning, sample_of
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.headers import UNKNOWN_UNIT, meanings
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import without_own_unit

_AMOUNTS = (*BULK, "pallets", *CAPACITIES)
_AS_VOLUMES = {"payload": "max_volume", "line_weight": "line_volume"}


def with_faulty_amounts(table: Table, choices: Choices) -> Table:
    """They are read after all, so that a faulty cell is an error and not a reason to ignore the column."""
    grid, columns = table.grid, dict(table.columns)
    if "payload" in columns and not columns.keys().isdisjoint((*SIDES, "dimensions")):
        return table
    for header in table.ignored:
        index = grid.headers.index(header)
        for meaning in meanings(header, table.kind) if chosen_meaning(grid, header, choices) is None else ():
            if meaning.field not in columns and _could_hold(meaning.field, sample_of(grid, index)):
                is_sure = not meaning.is_guess or meaning.field == "quantity_unit"
                if is_sure and meaning.unit != UNKNOWN_UNIT:
                    columns[meaning.field] = Column(index, header, meaning.field, meaning.unit)
                    break
    for name, other in _AS_VOLUMES.items():
        if (column := columns.get(name)) and other not in columns and not column.unit:
            units = {amount and amount.unit for amount in map(parse_amount, sample_of(grid, column.index))}
            if units and units <= FACTORS[Measure.VOLUME].keys():
                columns[other] = replace(columns.pop(name), field=other)
    if {"weight_unit", "quantity"} <= columns.keys() and columns.keys().isdisjoint(
        (*WEIGHTS, "quantity_unit")
    ):
        columns["quantity_unit"] = replace(columns.pop("weight_unit"), field="quantity_unit")
    return table if columns == table.columns else replace(table, columns=columns)


def _could_hold(field: str, cells: list[str]) -> bool:
    if field == "quantity_unit":
        return any(
            unit_spelled(cell) in (*FACTORS[Measure.VOLUME], *FACTORS[Measure.WEIGHT]) for cell in cells
        )
    return field in _AMOUNTS and any(parse_amount(without_own_unit(field, cell)) for cell in cells)
