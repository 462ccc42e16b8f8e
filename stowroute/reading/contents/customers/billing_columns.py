"""The columns about whoever pays. Where the goods have an address of their own, these are not read."""

from __future__ import annotations

from collections.abc import Collection

from stowroute.reading.files.sheets import Row
from stowroute.reading.tables.headers import PAYER, meanings
from stowroute.reading.values.cells import Cells


def payer_columns(cells: Cells, fields: Collection[str]) -> list[int]:
    table = cells.table
    return [
        table.grid.headers.index(header)
        for header in table.ignored
        if any(each.field in fields and each.rank >= PAYER for each in meanings(header, table.kind))
    ]


def is_the_payers(cells: Cells, field: str) -> bool:
    found = meanings(cells.columns[field].header, cells.table.kind)
    return any(each.field == field and each.rank >= PAYER for each in found)


def payer_name(cells: Cells, row: Row) -> str:
    whole = next(filter(None, (row.cells[n] for n in payer_columns(cells, ("name",)))), "")
    parts = (row.cells[n] for n in payer_columns(cells, ("first_name", "last_name")))
    return " ".join(filter(None, parts)) or str(whole)
