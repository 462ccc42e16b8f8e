"""Pins and the firm's own routes: their headers are common, and often stand over something else."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver import Problem, Vehicle
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices
from stowroute.reading.findings import Findings, some
from stowroute.reading.tables.columns import chosen_meaning
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import plain_id


def without_other_things(
    tables: Sequence[Table], fleet: Sequence[Vehicle], choices: Choices, findings: Findings
) -> list[Table]:
    """A column that names no truck of the fleet is carried along, as is a sequence without routes."""
    has_routes = any("route" in table.columns for table in tables)
    for_drivers = {header.casefold() for header in choices.driver_columns or ()}
    checked = []
    for table in tables:
        unread = set() if has_routes else {"sequence"}
        if "truck" in table.columns and not _names_trucks(table, fleet, choices, findings):
            unread.add("truck")
        unread |= {
            name
            for name in ("route", "sequence", "carrier_cost")
            if name in table.columns and table.columns[name].header.casefold() in for_drivers
        }
        columns = {name: column for name, column in table.columns.items() if name not in unread}
        checked.append(table if columns == table.columns else replace(table, columns=columns))
    return checked


def _names_trucks(table: Table, fleet: Sequence[Vehicle], choices: Choices, findings: Findings) -> bool:
    column = table.columns["truck"]
    cells = [row.cells[column.index] for row in table.grid.rows]
    names = list(dict.fromkeys(plain_id(cell) for cell in cells if cell))
    is_chosen = chosen_meaning(table.grid, column.header, choices) is not None
    if is_chosen or not names or any(truck.is_called(name) for truck in fleet for name in names):
        return True
    message = (
        f"No truck of the fleet is called {some(map(quoted, names), 3)}, so no order is pinned to a truck, "
        "and the column is carried along."
    )
    about = Finding(message, table.source, column=column.header)
    if 2 * sum(map(bool, cells)) < len(cells):  # a few entries look like mistyped pins
        findings.ask_to_confirm("no-pins", about)
    else:
        findings.warnings.append(about)
    return False


def warn_of_pins(problem: Problem, tables: Sequence[Table], findings: Findings) -> None:
    table = next((table for table in tables if "truck" in table.columns), None)
    if table is None or not problem.pins:
        return
    header = table.columns["truck"].header
    if unknown := sorted(pin for pin in problem.pins if not any(t.is_called(pin) for t in problem.fleet)):
        message = (
            f"No truck is called {some(map(quoted, unknown))}, so the orders pinned to it stay unserved. "
            f"There are {some(truck.label for truck in problem.fleet)}."
        )
        findings.warnings.append(Finding(message, table.source, column=header))
    elif len(problem.pins) > 1 and all(customer.truck for customer in problem.customers):
        message = (
            "Every order is pinned to its truck, so none can move to another. Carry the column "
            "to plan freely."
        )
        findings.warnings.append(
            Finding(message, table.source, column=header, flag=f'--column "{header}={CARRY}"')
        )
