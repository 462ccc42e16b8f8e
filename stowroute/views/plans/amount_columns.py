"""The columns that tables gain on a day with goods or trucks without sizes. An unknown amount is empty."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from solver import Item, Problem
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.loads import goods
from stowroute.views.plans.summary import goods_with_cases, has_cold_goods
from stowroute.views.units.cold import cold_marks
from stowroute.views.units.names import picked_among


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
    """A box has sizes, whether or not its truck has. Those on a pallet or in a cage count each."""
    return sum(line.quantity for item in items for line in item.contents if line.is_measured)


def with_goods_columns(table: pd.DataFrame, rows: Sequence[Sequence[Item]], result: Result) -> pd.DataFrame:
    """Before "Boxes": "Goods" and "Units" on a day with pallets or cages, "Cold" on one with cold goods."""
    added: dict[str, list[object]] = {}
    if result.plan.units:
        added["Goods"] = [goods_with_cases(items) for items in rows]
    if has_cold_goods(result.problem):
        added["Cold"] = [cold_marks(items) for items in rows]
    if result.plan.units:
        added["Units"] = [sum(not unit.collect for unit in picked_among(items)) for items in rows]
        if any(unit.collect for items in rows for unit in picked_among(items)):
            added["Units to collect"] = [sum(unit.collect for unit in picked_among(items)) for items in rows]
    for name, cells in added.items():
        if name not in table:
            table.insert(list(table).index("Boxes"), name, pd.Series(cells, index=table.index))
    return table


def weight_cell(problem: Problem, items: Sequence[Item], units: Units) -> float | None:
    weight = goods.total_of(items, goods.WEIGHT)
    return units.weight.value(weight) if weight or problem.is_measured else None


def gaps_in_words(items: Sequence[Item]) -> list[str]:
    """What a reader must know of these goods' sums."""
    ways = [[item for item in items if item.collect == way] for way in (False, True)]
    partial = [
        capacity
        for capacity in (goods.WEIGHT, goods.VOLUME)
        if any(len({bool(goods.amount_of(item, capacity)) for item in way}) > 1 for way in ways)
    ]
    notes = (
        [f"{' and '.join(partial)} known in part"]
        if partial and not all(i.is_measured for i in items)
        else []
    )
    return [*notes, *filter(None, [goods.guesses_in_words(items)])]


def redundant_counts(table: pd.DataFrame) -> list[str]:
    """On a screen, all pieces are counted in place of boxes alone, unless that too says nothing."""
    found = []
    for boxes, pieces in (("Boxes", "Pieces"), ("To collect", "Pieces to collect")):
        if pieces in table:
            counts, pallets = table[pieces], table.get(pieces.replace("Pieces", "Pallets"))
            is_one_each = counts.eq(1).all() and not any(table.get(boxes, ())) and pieces == "Pieces"
            are_pallets = pallets is not None and counts.eq(pallets.fillna(0)).all()
            found += [boxes, pieces] if is_one_each or are_pallets or not counts.any() else [boxes]
    if "Goods" in table and "Type" in table:  # the table of trucks
        found += ["Boxes", "Collected"]
    if "Units" in table and "Goods" in table:  # which tells the units apart from the boxes on them
        found += ["Units", "Units to collect", "Boxes", "To collect"]
    return found
