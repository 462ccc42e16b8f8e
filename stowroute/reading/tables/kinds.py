"""Decide what each table holds, and which of several to use."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import SQUARE_KINDS, Choices, Kind, Upload
from stowroute.reading.findings import Answer, Findings, some
from stowroute.reading.tables.columns import Column, map_columns
from stowroute.reading.tables.fields import FIELDS, SIDES
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of

_NAME_HINTS = {
    Kind.FLEET: "fleet|vehicles?|trucks?|fahrzeuge",
    Kind.DEPOT: "depots?|warehouse",
    Kind.ITEMS: "items?|boxes|goods|products|lines|artikel",
    Kind.CUSTOMERS: "customers?|clients|stops|kunden",
    Kind.ORDERS: "orders?",
}
_SQUARE_HINTS = {
    Kind.TIMES: "times?|durations?|min|mins|minutes|sec|seconds|hours",
    Kind.DISTANCES: "distances?|dist|km|kilomet(er|re)s|mi|miles|m|met(er|re)s",
}
_PLACES = {"latitude", "longitude", "coordinates", "x", "y", "address", "postcode"}


@dataclass(frozen=True)
class Table:
    grid: Grid
    kind: Kind
    columns: dict[str, Column]  # by field

    @property
    def source(self) -> str:
        return self.grid.source

    @property
    def ignored(self) -> list[str]:
        """The headers of columns that hold something and are not read."""
        used = {column.index for column in self.columns.values()}
        return [
            header
            for index, header in enumerate(self.grid.headers)
            if index not in used and any(row.cells[index] for row in self.grid.rows)
        ]


def identify(files: Sequence[tuple[Upload, list[Grid]]], choices: Choices, findings: Findings) -> list[Table]:
    """A table for every grid. A file given for a purpose, such as the fleet, overrules the others."""
    kinds = {}
    claimed = {kind for upload, _ in files for kind in upload.kinds}
    for upload, grids in files:
        for grid in grids:
            guess = _guess(grid, choices)
            if upload.kinds and guess not in upload.kinds:
                guess = upload.kinds[0] if len(grids) == 1 else Kind.IGNORE
            elif not upload.kinds and guess in claimed:
                guess = Kind.IGNORE
            kinds[grid.source] = Kind(_chosen(grid, choices) or guess)
        if upload.kinds and not any(kinds[grid.source] in upload.kinds for grid in grids):
            message = f"No sheet looks like the {upload.kinds[0]}. Say which it is."
            findings.errors.append(Finding(message, upload.name, flag=f'--sheet "NAME={upload.kinds[0]}"'))
    every = [grid for _, grids in files for grid in grids]
    _settle_rivals(every, kinds, choices, findings)
    return [
        Table(grid, kinds[grid.source], map_columns(grid, kinds[grid.source], choices, findings))
        for grid in every
    ]


def warn_of_unread(tables: list[Table], choices: Choices, findings: Findings) -> None:
    for table in tables:
        if table.kind is Kind.IGNORE:
            if _chosen(table.grid, choices) != Kind.IGNORE:
                message = f"This table is not used. Its headers are {some(map(quoted, table.grid.headers))}."
                findings.warnings.append(Finding(message, table.source, flag="--sheet, --column"))
        elif table.kind not in SQUARE_KINDS and (ignored := table.ignored):
            message = f"Ignored columns: {some(map(quoted, ignored), 20)}. If one matters, say what it holds."
            findings.warnings.append(Finding(message, table.source, flag="--column"))


def kind_named(grid: Grid) -> Kind | None:
    """What the name of its file or sheet says that a table holds."""
    return _hinted(grid.name, _NAME_HINTS)


def _chosen(grid: Grid, choices: Choices) -> str | None:
    return choices.said_of_table(grid.source, grid.name)


def _hinted(text: str, hints: dict[Kind, str]) -> Kind | None:
    words = words_of(text)
    return next((kind for kind, hint in hints.items() if any(re.fullmatch(hint, w) for w in words)), None)


def _guess(grid: Grid, choices: Choices) -> Kind:
    if grid.square:
        hints = (_hinted(text, _SQUARE_HINTS) for text in (grid.headers[0], grid.name, grid.caption))
        return next(filter(None, hints), Kind.DISTANCES)
    top = replace(grid, rows=grid.rows[:200])
    orders, fleet, legs = (_telling(top, k, choices) for k in (Kind.ORDERS, Kind.FLEET, Kind.LEGS))
    named = kind_named(grid)
    has_sizes = "dimensions" in orders or sum(side in orders for side in SIDES) > 1
    has_places = any(any(row.cells[orders[name].index] for row in top.rows) for name in _PLACES & set(orders))
    if {"from", "to"} < set(legs) and not has_sizes and not has_places:
        return Kind.LEGS
    if has_sizes and not has_places:
        is_fleet = len(fleet) + 2 * (named is Kind.FLEET) > len(orders) + (named is Kind.ITEMS)
        names_trucks = "vehicle" in fleet and "customer_id" not in orders and "item_id" not in orders
        return Kind.FLEET if is_fleet or names_trucks else Kind.ITEMS
    if has_sizes:
        return Kind.ORDERS
    if has_places and named is Kind.DEPOT and len(grid.rows) == 1:
        return Kind.DEPOT
    if has_places or _PLACES & set(orders):
        return Kind.ORDERS if {"quantity", "item_id"} <= set(orders) else Kind.CUSTOMERS
    return named if named and len(grid.headers) > 2 else Kind.IGNORE


def _telling(grid: Grid, kind: Kind, choices: Choices) -> dict[str, Column]:
    """The columns that speak for this kind. A "max load" is a truck's as often as a box's."""
    columns = map_columns(grid, kind, choices, Findings())
    return {name: column for name, column in columns.items() if not FIELDS[kind][name].wary}


def _settle_rivals(grids: list[Grid], kinds: dict[str, Kind], choices: Choices, findings: Findings) -> None:
    """Of several tables for one purpose, such as a sheet for each weekday, only one is read."""
    rivals = defaultdict(list)
    for grid in grids:
        kind = kinds[grid.source]
        rivals[Kind.ITEMS if kind is Kind.ORDERS else kind].append(grid)
    for kind, same in rivals.items():
        if kind is Kind.IGNORE or len(same) == 1:
            continue
        left = [grid for grid in same if _chosen(grid, choices) is not None] or same
        left = [grid for grid in left if grid.rows] or left[:1]
        if len(left) > 1:
            names = some(quoted(grid.source) for grid in left)
            if all(_chosen(grid, choices) is None for grid in left):
                answers = (Answer(grid.source, grid.source, kinds[grid.source]) for grid in left)
                about = Finding(f"Several tables look like {kind}: {names}. Which holds the day's {kind}?")
                findings.ask(about, "sheet", answers)
            else:
                findings.errors.append(Finding(f"Only one table of {kind} is read. Choose among {names}."))
        for grid in same:
            if grid is not left[0]:
                unnamed_pair = kind is Kind.DISTANCES and len(same) == 2 and Kind.TIMES not in rivals
                is_times = unnamed_pair and not _hinted(f"{grid.headers[0]} {grid.name}", _SQUARE_HINTS)
                kinds[grid.source] = Kind.TIMES if is_times else Kind.IGNORE
