"""CSV files that a spreadsheet opens as they are meant."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.reading.tables.fields import PLAIN_CUSTOMER
from stowroute.reading.tables.fields.showing import cells_of
from stowroute.views.plans import carried_columns
from stowroute.views.plans.claims import is_theoretical
from stowroute.views.plans.orders import orders_table
from stowroute.views.plans.summary import left_behind
from stowroute.views.plans.tables import boxes_table, carrier_table, paperwork, stops_table
from stowroute.views.running.progress import fates_of
from stowroute.views.units.cold import cold_mark, cold_marks

_Row = dict[Hashable, Any]
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_PHONE = re.compile(r"\+[0-9][0-9 ()./-]*")


class _PhoneNumber(str):
    """A phone number with no letters, which can call no function of a spreadsheet."""

    __slots__ = ()


def stops_csv(result: Result, units: Units) -> bytes:
    """A row per stop, then a row with no truck for each order that is unserved or goes by carrier."""
    stops = stops_table(result, units)
    rows = _truck_rows(stops, result)
    fates = fates_of(result.plan)
    notes = [(entry.customer, f"{fates[entry.customer]}: {entry.reason}") for entry in result.plan.unserved]
    for name, note in notes + [(entry.customer, "by carrier") for entry in result.plan.by_carrier]:
        customer = result.problem.customers_by_id[name]
        papers = paperwork(customer) | cells_of(customer, PLAIN_CUSTOMER, units)
        papers["Cold"] = cold_marks(customer.items)
        rows.append(
            {
                "Customer id": customer.id,
                "Customer": customer.label,
                "Address": customer.address,
                "Note": note,
                **{heading: text for heading, text in papers.items() if text},
            }
        )
    headings = dict.fromkeys(["Truck", "Type", *stops.columns, *(str(h) for row in rows for h in row)])
    others = carried_columns.of_orders(result, (*result.plan.unserved, *result.plan.by_carrier))
    return _under(list(headings), rows, [*carried_columns.of_stops(result), *others])


def carrier_csv(result: Result, units: Units) -> bytes:
    carried = carried_columns.of_orders(result, result.plan.by_carrier)
    return table_csv(carried_columns.with_extras(carrier_table(result, units), carried))


def orders_csv(result: Result, units: Units) -> bytes:
    """A texting service dials its phone numbers, so they keep their plus sign first."""
    table = orders_table(result, units)
    table["Phone"] = pd.Series(
        [_PhoneNumber(phone) if _PHONE.fullmatch(phone) else phone for phone in table["Phone"]], dtype=object
    )
    return table_csv(table)


def boxes_csv(result: Result, units: Units) -> bytes:
    """A row per box in loading order, then a row with no truck for each item that is left behind."""
    boxes, left = boxes_table(result, units), left_behind(result)
    rows, carried = _truck_rows(boxes, result), carried_columns.of_boxes(result)
    for entry in result.plan.unserved:
        customer = result.problem.customers_by_id[entry.customer]
        for name, count in left[customer.id].items():
            whole = customer.items_by_id[name].with_quantity(count)
            fate = "not collected" if whole.collect else "left behind"
            for item in whole.contents:  # a unit that no truck takes is not picked
                note = (
                    f"{' '.join(filter(None, (str(item.quantity), cold_mark(item), fate)))}: {entry.reason}"
                )
                rows.append(
                    {"Customer id": customer.id, "Customer": customer.label, "Item": item.id, "Note": note}
                )
                carried.append(carried_columns.extras_of(customer, [item]))
    return _under(["Truck", "Type", *boxes.columns[1:], "Note"], rows, carried)


def table_csv(table: pd.DataFrame) -> bytes:
    return _csv([table.columns, *table.itertuples(index=False, name=None)])


def _truck_rows(table: pd.DataFrame, result: Result) -> list[_Row]:
    """Each with its type of truck, and a note if its load is theoretical."""
    rows: list[_Row] = table.to_dict("records")
    types = {
        number: trip.vehicle for number, trip in zip(result.plan.numbers, result.plan.trucks, strict=True)
    }
    for row in rows:
        row["Type"] = types[row["Truck"]]
        if is_theoretical(result.problem):
            row["Note"] = ", ".join(filter(None, [row.get("Note"), "theoretical load"]))
    return rows


def _under(headings: list[str], rows: list[_Row], carried: Sequence[Mapping[str, str]]) -> bytes:
    cells = [[row.get(heading, "") for heading in headings] for row in rows]
    return table_csv(
        carried_columns.with_extras(pd.DataFrame(cells, columns=headings, dtype=object), carried)
    )


def _csv(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel reads a local code page


def _inert(cell: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if cell is pd.NA or cell != cell:
        return ""
    is_text = isinstance(cell, str) and not isinstance(cell, _PhoneNumber)
    return f"'{cell}" if is_text and _FORMULA.match(str(cell)) else cell
