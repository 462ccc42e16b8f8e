"""Columns that are not planned with, on their way to the customers and the items."""

from __future__ import annotations

import re
from collections.abc import Mapping

from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row, Uncalculated
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells

_OF_A_LINE = re.compile(
    r"\b(item|line|lines|lineitem|product|article|sku|serial|colou?r|batch|lot|ean|barcode|variant)\b"
)


class CarriedColumns:
    """In a flat sheet, a column is the customer's if it is the same on every line of each order."""

    def __init__(self, cells: Cells, has_customers: bool = True) -> None:
        headers, kind = cells.table.grid.headers, cells.table.kind
        self._of_customers: dict[str, int] = {}
        self._of_items: dict[str, int] = {}
        ids = [cells.columns[name].index for name in ("customer_id", "order_id") if name in cells.columns]
        keys = [tuple(row.cells[index] for index in ids) for row in cells.rows] if cells.table.carried else []
        for header in cells.table.carried:
            index = headers.index(header)
            is_shared = (
                kind is Kind.ORDERS
                and has_customers
                and header in cells.table.carried_as_written
                and not _OF_A_LINE.search(" ".join(words_of(header)))
                and len({(key, row.cells[index]) for key, row in zip(keys, cells.rows, strict=True)})
                == len(set(keys))
            )
            (self._of_customers if is_shared or kind is Kind.CUSTOMERS else self._of_items)[header] = index

    def __bool__(self) -> bool:
        return bool(self._of_customers or self._of_items)

    def of_customer(self, row: Row) -> dict[str, str]:
        return _texts(row, self._of_customers)

    def of_item(self, row: Row) -> dict[str, str]:
        return _texts(row, self._of_items) if self._of_items else {}


def _texts(row: Row, columns: Mapping[str, int]) -> dict[str, str]:
    cells = ((header, row.cells[index]) for header, index in columns.items())
    return {header: str(cell) for header, cell in cells if cell and not isinstance(cell, Uncalculated)}


def merged_extras(first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    both = {**second, **first}
    for header in first.keys() & second.keys():
        if second[header] not in first[header].split("; "):
            both[header] = f"{first[header]}; {second[header]}"
    return both
