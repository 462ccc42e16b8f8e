"""What a customer needs of a truck, where the export does not say so and the planner had to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver import Customer, Site
from stowroute.reading.notation.words import listed
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import plain_id


def address_or_point(site: Site) -> str:
    return site.address or f"{site.x:.4f}, {site.y:.4f}"


def customer_key(site: Site) -> str:
    """Name and place, since the id may be the day's order number."""
    return " ".join(
        f"{site.name or site.id.partition(' (')[0]} | {address_or_point(site)}".casefold().split()
    )


def needs_added(
    edited: Iterable[Table], written: Iterable[Grid], customers: Sequence[Customer]
) -> dict[str, tuple[str, ...]]:
    """By `customer_key`: those that the edited tables have, and the files as they were written lack."""
    grids, found = {grid.source: grid for grid in written}, dict[str, tuple[str, ...]]()
    for table in (table for table in edited if table.columns.keys() >= {"needs", "customer_id"}):
        needs, owner = table.columns["needs"].index, table.columns["customer_id"].index
        before = {
            row.number: row.cells[needs : needs + 1] for row in grids.get(table.source, table.grid).rows
        }
        for row in table.grid.rows:
            old, name = listed("".join(before.get(row.number, ()))), plain_id(row.cells[owner])
            added = [need for need in listed(row.cells[needs]) if need not in old]
            for c in customers if added else ():
                if name in (c.id, c.id.partition(" (")[0], *c.order_id.split(", ")):
                    found[customer_key(c)] = tuple(dict.fromkeys([*found.get(customer_key(c), ()), *added]))
    return found
