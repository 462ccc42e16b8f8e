"""A plan's tables as they are shown or printed."""

from __future__ import annotations

import math
from collections.abc import Collection

import pandas as pd

from solver import Plan
from stowroute.views.plans.amount_columns import redundant_counts

OF_THE_TRUCK = ("Trip", "Plate", "Driver")


def for_display(table: pd.DataFrame, without: Collection[str] = ()) -> pd.DataFrame:
    """Less the columns that say nothing on a screen: empty ones, and ids beside names."""
    empty = [name for name in table if len(table) and (table[name].isna() | table[name].eq("")).all()]
    if "Left behind" in table and table["Left behind"].eq("All").all():
        empty.append("Left behind")
    empty += redundant_counts(table)
    return table.drop(
        columns=[*empty, "Customer id", "Date", *without, *(OF_THE_TRUCK if "Truck" in without else ())],
        errors="ignore",
    )


def in_words_of(plan: Plan, table: pd.DataFrame) -> pd.DataFrame:
    """A container is no truck, and has no cab. Files for other systems keep the usual headings."""
    names = {name: name.replace("From cab", f"From {front_of_plan(plan)}") for name in map(str, table)}
    return table.rename(columns=names | {"Truck": plan.noun.capitalize()})


def front_of_plan(plan: Plan) -> str:
    return "front" if plan.noun == "container" else "cab"


def decimals(column: pd.Series[float]) -> int:
    """As few as the column's numbers need; money always has two."""
    if column.name in ("Cost", "Own cost", "Saving"):
        return 2
    if str(column.name).startswith("Volume"):  # a small one must not print as nothing
        least = column[column > 0].min()
        if least < 0.005:
            return math.ceil(-math.log10(least))
    return next((n for n in (0, 1) if column.round(n).equals(column)), 2)


def as_text(table: pd.DataFrame) -> list[list[str]]:
    """The rows for print, with the same number of decimals down each column."""
    columns = []
    for name in table:
        cells = table[name]
        if pd.api.types.is_numeric_dtype(cells):
            places = decimals(cells)
            columns.append(["" if pd.isna(cell) else f"{cell:,.{places}f}" for cell in cells])
        else:
            columns.append([str(cell) for cell in cells])
    return [list(row) for row in zip(*columns, strict=True)]
