"""Columns that have the header of a load unit, a group or a diameter, and are only to be carried along."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver import LoadUnit
from solver.for_app import USUAL_UNITS
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.load_units import UnitNames
from stowroute.reading.contents.goods.products import UNKNOWN, Product, read_product
from stowroute.reading.contents.goods.quantities import counts_in_pallets, counts_pallets
from stowroute.reading.contents.goods.round_goods import names_a_diameter
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings
from stowroute.reading.notation.load_units import are_units_of_measure
from stowroute.reading.notation.vocabulary import is_blank
from stowroute.reading.tables.columns import chosen_meaning, column_flag, sampled_rows
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells, plain_id

_OF_GOODS = (Kind.ITEMS, Kind.ORDERS, Kind.PRODUCTS, Kind.CUSTOMERS)
_LOWEST_READY_PALLET = 800  # mm; two of anything lower might share a pallet
_ABOUT_THE_FLOOR = 0.1


def without_lookalikes(
    tables: Sequence[Table],
    names: UnitNames,
    catalogue: Callable[[], Catalogue],
    choices: Choices,
    findings: Findings,
) -> list[Table]:
    checked = []
    for table in tables:
        unsure = {
            name
            for name in table.columns.keys() & {"load_unit", "group", "diameter"}
            if table.kind in _OF_GOODS and not _is_meant(table, name, choices)
        }
        if "group" in unsure and (table.kind is Kind.PRODUCTS or _keeps_apart(tables, catalogue)):
            unsure.remove("group")
        if "diameter" in unsure:
            cells = _sample(table, "diameter", choices)
            if any(names_a_diameter(cells, row) for row in cells.rows):
                unsure.remove("diameter")
        if "load_unit" in unsure and _is_picked_onto(
            _sample(table, "load_unit", choices), names, catalogue, findings
        ):
            unsure.remove("load_unit")
        columns = {name: column for name, column in table.columns.items() if name not in unsure}
        checked.append(replace(table, columns=columns) if unsure else table)
    return checked


def _sample(table: Table, field: str, choices: Choices) -> Cells:
    """Some of the rows in which its column is filled."""
    grid = replace(table.grid, rows=sampled_rows(table.grid, table.columns[field].index))
    return Cells(replace(table, grid=grid), choices, Findings())


def _is_meant(table: Table, field: str, choices: Choices) -> bool:
    """The user has said so, or it has our own name for it, or nothing in it. A diameter must also fit."""
    column = table.columns[field]
    return (
        (column.header == field and field != "diameter")
        or chosen_meaning(table.grid, column.header, choices) is not None
        or not any(row.cells[column.index] for row in table.grid.rows)
    )


def _keeps_apart(tables: Sequence[Table], catalogue: Callable[[], Catalogue]) -> bool:
    return any("apart_from" in table.columns for table in tables) or catalogue().keeps_apart


def _is_picked_onto(
    cells: Cells, names: UnitNames, catalogue: Callable[[], Catalogue], findings: Findings
) -> bool:
    """The column may also number the pallets, or say what kind of package each line is."""
    column = cells.columns["load_unit"]
    rows = [row for row in cells.rows if not is_blank(row.cells[column.index])]
    words = {row.cells[column.index] for row in rows}
    unknown = {word for word in words if names.find(word) is None}
    if column.is_guess and 2 * len(unknown) > len(words):
        return False
    if (
        unknown
        and unknown == words
        and all(word[-1].isdigit() and (words - {word} or word.isdecimal()) for word in words)
    ):
        return False
    if unknown and are_units_of_measure(words):
        return False
    rows = [row for row in rows if row.cells[column.index] in unknown or names.unit(row.cells[column.index])]
    if cells.table.kind is Kind.CUSTOMERS or not rows:
        return not column.is_guess or bool(rows and not cells.has_any("pallets"))
    goods = [(row, _product_of(cells, row, catalogue)) for row in rows]
    if (column.is_guess or unknown) and not any(product.has_sizes for _, product in goods):
        return False
    ready = [is_ready_pallet(cells, row, p, names.unit(row.cells[column.index])) for row, p in goods]
    if all(ready) and not column.is_guess:
        message = f"The lines under {quoted(column.header)} are ready pallets, so nothing is picked."
        findings.assume(Finding(message, cells.table.source, flag=column_flag(column.header, ["load_unit"])))
    return not (any(ready) if column.is_guess else all(ready))


def _product_of(cells: Cells, row: Row, catalogue: Callable[[], Catalogue]) -> Product:
    article = plain_id(cells.text(row, "item_id"))
    listed = catalogue().find(article) if article and cells.table.kind is not Kind.PRODUCTS else None
    return read_product(cells, row, listed or UNKNOWN)


def is_ready_pallet(cells: Cells, row: Row, goods: Product, unit: LoadUnit | None) -> bool:
    """The line counts pallets, or each of its pieces is as large as a loaded one."""
    if counts_in_pallets(cells) or (counts_pallets(cells, row) and not goods.has_sizes):
        return True
    if (goods.height or 0) < _LOWEST_READY_PALLET or goods.diameter:
        return False
    floor = sorted((goods.length or 0, goods.width or 0))
    kinds = (unit,) if unit and unit.walls else (*filter(None, [unit]), *USUAL_UNITS[:3])
    return any(
        all(abs(own - side) <= _ABOUT_THE_FLOOR * side for own, side in zip(floor, sides, strict=True))
        for sides in (sorted((kind.length, kind.width)) for kind in kinds)
    )
