"""A table of traffic with a column of factors for each area, or for each period."""

from __future__ import annotations

import re
from dataclasses import replace

from stowroute.reading.choices import Choices, Kind
from stowroute.reading.findings import Findings
from stowroute.reading.notation.clocks import DAY, is_bare, parse_clock, runs_overnight, split_span
from stowroute.reading.notation.factors import parse_figure
from stowroute.reading.tables.columns import Column, chosen_meaning, sample_of
from stowroute.reading.tables.fields.traffic import DAYS, SLOWNESS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table


def with_factor_columns(table: Table, choices: Choices, findings: Findings) -> Table:
    """Only in a table that is known to be traffic, and has no column that is called a factor."""
    grid = table.grid
    if table.kind is not Kind.TRAFFIC or any(field.name in table.columns for field in (*SLOWNESS, *DAYS)):
        return table
    # "City" heads a column of areas, unless it is the name of one.
    columns = {
        name: column
        for name, column in table.columns.items()
        if not (name == "area" and column.is_guess and _has_factors(grid, column.index))
    }
    taken = {column.index for column in columns.values()}
    found = tuple(
        Column(index, header, "", None)
        for index, header in enumerate(grid.headers)
        if index not in taken and chosen_meaning(grid, header, choices) is None and _has_factors(grid, index)
    )
    if columns.keys().isdisjoint(("from", "to", "period")):
        found = tuple(column for column in found if hours_in_header(column.header))
        return replace(table, factor_columns=found)
    is_by_area = found[1:] and "area" not in columns
    return replace(table, columns=columns, factor_columns=found) if is_by_area else table


def hours_in_header(header: str) -> tuple[float, float] | None:
    """As in "07:00-09:00" and "Morning peak (7am-9am)"."""
    ends = split_span(re.sub(r"^\D*|\)$", "", header[:80]))
    start, end = parse_clock(ends[0]), parse_clock(ends[-1])
    if len(ends) != 2 or start is None or end is None or all(map(is_bare, ends)):
        return None
    end += (end % 60 == 59) + (DAY if end == 0 or runs_overnight(start, end) else 0)
    return (start, end) if start < end else None


def area_in_header(header: str) -> str:
    return (
        re.sub(r"(?i)\b(traffic |verkehrs)?fa[ck]tor\b", "", header.replace("_", " ")).strip(" ():-")
        or header
    )


def _has_factors(grid: Grid, index: int) -> bool:
    sample = sample_of(grid, index)
    return 2 * sum(parse_figure(cell) is not None for cell in sample) >= len(sample) > 0
