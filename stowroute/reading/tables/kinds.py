"""Turn grids into tables, and decide which of several to use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import IGNORE, MATRIX_KINDS, Choices, Kind, Upload
from stowroute.reading.findings import Answer, Findings, some
from stowroute.reading.tables.amounts.ambiguous_headers import with_headers_resolved
from stowroute.reading.tables.amounts.cartons import with_cartons, with_merged_totals
from stowroute.reading.tables.amounts.generic_headers import with_generic_amounts
from stowroute.reading.tables.amounts.piece_or_line import with_piece_or_line_amounts
from stowroute.reading.tables.amounts.row_counts import with_row_counts
from stowroute.reading.tables.columns import chosen_meaning
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.joining import doubt_unread_quantity, with_shared_keys
from stowroute.reading.tables.kind_detection import (
    chosen_kind,
    guess_kinds,
    kind_named,
    may_list_goods,
    names_its_unit,
)
from stowroute.reading.tables.layout.headings import with_headings
from stowroute.reading.tables.mapping.by_cells import map_by_cells
from stowroute.reading.tables.mapping.by_header import map_columns
from stowroute.reading.tables.mapping.factor_columns import with_factor_columns
from stowroute.reading.tables.mapping.units import doubt_mixed_systems
from stowroute.reading.tables.table import Table
from stowroute.reading.tables.unread.asking import ask_if_overlooked

_CHECKED_LATER = ("group", "load_unit", "hazard_class")  # beside the goods, which may show them to be wrong


def identify(files: Sequence[tuple[Upload, list[Grid]]], choices: Choices, findings: Findings) -> list[Table]:
    """A table for every grid. A file given for a purpose, such as the fleet, overrules the others."""
    every = [grid for _, grids in files for grid in grids]
    kinds, choices = kinds_and_keys(files, choices, findings)
    _settle_rivals(every, kinds, choices, findings)
    tables = []
    for grid in every:
        kind = kinds[grid.source]
        columns = map_by_cells(grid, kind, map_columns(grid, kind, choices, findings), choices, findings)
        dropped = frozenset(h for h in grid.headers if chosen_meaning(grid, h, choices) == IGNORE)
        table = Table(grid, kind, columns, dropped)
        for step in (
            with_headings,
            with_headers_resolved,
            with_cartons,
            with_row_counts,
            with_piece_or_line_amounts,
            with_merged_totals,
            with_factor_columns,
        ):
            table = step(table, choices, findings)
        tables.append(table)
    tables = with_generic_amounts(tables, choices, findings)
    doubt_unread_quantity(tables, choices, findings)
    for table in tables:
        _note_guesses(table, findings)
        ask_if_overlooked(table, choices, findings)
        doubt_mixed_systems(table.grid, table.kind, table.columns, choices, findings)
    return tables


def kinds_and_keys(
    files: Sequence[tuple[Upload, list[Grid]]], choices: Choices, findings: Findings
) -> tuple[dict[str, Kind], Choices]:
    """What each table holds, and the choices with the columns on which the tables join."""
    kinds = guess_kinds(files, choices, findings)
    unnamed = [grid for upload, grids in files for grid in grids if not upload.kinds and len(kinds) > 1]
    joinable = [grid for grid in unnamed if _is_joinable(grid, kinds[grid.source], choices)]
    joined = with_shared_keys(joinable, choices, findings)
    return kinds if joined == choices else guess_kinds(files, joined, Findings()), joined


def _is_joinable(grid: Grid, kind: Kind, choices: Choices) -> bool:
    if kind is Kind.FLEET:
        return kind_named(grid) is not Kind.FLEET and may_list_goods(grid, Kind.PRODUCTS, choices)
    return (
        kind not in (*MATRIX_KINDS, Kind.DEPOT, Kind.PLACES, Kind.UNITS, Kind.TRAFFIC)
        and chosen_kind(grid, choices) != Kind.IGNORE
    )


def _note_guesses(table: Table, findings: Findings) -> None:
    guesses = {
        column.header: column.field
        for column in reversed(table.columns.values())
        if column.is_guess and column.field not in _CHECKED_LATER
    }
    if taken := [f"{quoted(header)} as {field}" for header, field in reversed(guesses.items())]:
        findings.assume(
            Finding(f"Columns read by a guess: {', '.join(taken)}.", table.source, flag="--column")
        )


def _settle_rivals(grids: list[Grid], kinds: dict[str, Kind], choices: Choices, findings: Findings) -> None:
    """Of several tables for one purpose, such as a sheet for each weekday, only one is read."""
    rivals = defaultdict(list)
    for grid in grids:
        kind = kinds[grid.source]
        rivals[Kind.ITEMS if kind is Kind.ORDERS else kind].append(grid)
    for kind, same in rivals.items():
        if kind in (Kind.IGNORE, Kind.PLACES) or len(same) == 1:
            continue
        left = [grid for grid in same if chosen_kind(grid, choices) is not None] or same
        left = [grid for grid in left if grid.rows] or left[:1]
        if len(left) > 1:
            names = some(quoted(grid.source) for grid in left)
            if all(chosen_kind(grid, choices) is None for grid in left):
                answers = (Answer(grid.source, grid.source, kinds[grid.source]) for grid in left)
                about = Finding(f"Several tables look like {kind}: {names}. Which holds the day's {kind}?")
                findings.ask(about, "sheet", answers)
            else:
                findings.errors.append(Finding(f"Only one table of {kind} is read. Choose among {names}."))
        for grid in same:
            if grid is not left[0]:
                unnamed_pair = kind is Kind.DISTANCES and len(same) == 2 and Kind.TIMES not in rivals
                is_times = unnamed_pair and not names_its_unit(grid)
                kinds[grid.source] = Kind.TIMES if is_times else Kind.IGNORE
