"""The columns that tables gain on a day with goods or trucks without sizes. An unknown amount is empty."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from solver import Item, Problem
from stowroute.common.units import Units
from stowroute.views.loads import goods

# A column of boxes, and one that takes its place on a screen.
_COUNTS = (
    ("Boxes", "Pieces"),
    ("To collect", "Pieces to collect"),
    ("Boxes", "Goods"),
    ("Collected", "Goods"),
)


def added_capacities(problem: Problem) -> list[str]:
    """The count of all pieces, and each measure that some goods give in place of sizes."""
    if problem.is_measured:
        return []
    items = [item for customer in problem.customers for item in customer.items]
    return [goods.PIECES, *(capacity for capacity in goods.SPACE if goods.total_of(items, capacity))]


def amount_headings(capacities: Sequence[str], units: Units, ending: str = "") -> list[str]:
    def heading(capacity: str) -> str:
        title = goods.title_of(capacity, units) + ending
        return title if "metres" in title else goods.unit_of(capacity, units).heading(title)

    return list(map(heading, capacities))


def amount_cells(items: Sequence[Item], capacities: Sequence[str], units: Units) -> list[float | None]:
    def cell(capacity: str) -> float | None:
        if capacity == goods.PIECES:
            return sum(item.quantity for item in items)
        unit, total = goods.unit_of(capacity, units), goods.total_of(items, capacity)
        return (unit.value(total) or unit._replace(decimals=6).value(total)) if total else None

    return list(map(cell, capacities))


def box_count(items: Sequence[Item]) -> int:
    """A box has sizes, whether or not its truck has."""
    return sum(item.quantity for item in items if item.is_measured)


def weight_cell(problem: Problem, items: Sequence[Item], units: Units) -> float | None:
    weight = goods.total_of(items, goods.WEIGHT)
    return units.weight.value(weight) if weight or problem.is_measured else None


def redundant_counts(table: pd.DataFrame) -> list[str]:
    """Columns that another says better, or that count nothing but one for each row."""
    found = [boxes for boxes, other in _COUNTS if other in table and (other != "Goods" or "Stops" in table)]
    for ending in ("", " to collect"):
        if (pieces := table.get(f"Pieces{ending}")) is not None:
            pallets = table.get(f"Pallets{ending}")
            says_nothing = not ending and pieces.eq(1).all() and not any(table.get("Boxes", ()))
            if says_nothing or (pallets is not None and pieces.eq(pallets.fillna(0)).all()):
                found.append(f"Pieces{ending}")
    return found
