"""Uploaded distances and driving times: square tables, or a list of legs."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from solver import Matrix, Site
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation import clocks
from stowroute.reading.notation.measures import FACTORS, UNIT_NAMES, Measure, unit_spelled, units_of
from stowroute.reading.tables.columns import Column, chosen_meaning
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells, loose_id, plain_id
from stowroute.traffic.areas import area_key

Floats = NDArray[np.float64]
_NO_ROAD = frozenset(("-", "–", "x", "inf", "infinity", "∞", "no road", "none", "null"))
_NINES = re.compile("9{6,}")  # no road either, in whatever unit
_MOST_ERRORS = 1000
_LONGEST_USUAL_LEG = 500  # km or minutes


def read_matrix(
    tables: Mapping[Kind, Cells], sites: Sequence[Site], findings: Findings, depots: int = 1, ends: int = 0
) -> Matrix | None:
    """With no `sites`, because the orders have errors, the cells are only checked.

    They begin with the `depots`, and the last are the `ends`, to which trucks only drive from a stop.
    """
    found: dict[Measure, tuple[Cells, Floats]] = {}
    places = _Places(sites)
    if (legs := tables.get(Kind.LEGS)) and legs.require("from", "to"):
        for field, measure in (("distance", Measure.DISTANCE), ("time", Measure.DURATION)):
            if field in legs.columns:
                found[measure] = legs, _listed(legs, legs.columns[field], measure, places)
    for kind, measure in ((Kind.DISTANCES, Measure.DISTANCE), (Kind.TIMES, Measure.DURATION)):
        if kind in tables:
            found[measure] = tables[kind], _square(tables[kind], measure, places)
    if Measure.DISTANCE not in found:
        findings.errors.append(Finding("The matrix has no distances. Add a table or a column of them."))
    for cells, values in found.values() if ends and not findings.blocked else ():
        _settle_ends(cells, values, sites, depots, len(sites) - ends)
    if findings.blocked:
        return None
    whole = {measure: _completed(cells, values, sites) for measure, (cells, values) in found.items()}
    if findings.blocked:
        return None
    for measure, values in whole.items():
        _warn_of_slips(found[measure][0], values, measure)
    ids = tuple(site.id for site in sites)
    areas = _areas(legs, places) if legs and legs.table.area_index is not None else None
    return Matrix(
        ids=ids, distances=whole[Measure.DISTANCE], minutes=whole.get(Measure.DURATION), areas=areas
    )


def _warn_of_slips(cells: Cells, values: Floats, measure: Measure) -> None:
    legs = values[np.isfinite(values) & ~np.eye(len(values), dtype=bool)]
    if not legs.size:
        return
    if np.mean(legs == 0) > 0.4:
        message = "Many legs are 0. Leave a cell empty to take the value of the opposite direction."
    elif np.median(legs) > _LONGEST_USUAL_LEG:
        unit, other = ("km", "metres") if measure is Measure.DISTANCE else ("minutes", "seconds")
        message = (
            f"The usual leg is {np.median(legs):,.0f} {unit}. If these are {other}, say so in the header."
        )
    else:
        return
    cells.findings.warnings.append(Finding(message, cells.table.source))


class _Places:
    """Finds a site by its id, or else by a name or loose spelling that only it has."""

    def __init__(self, sites: Sequence[Site]) -> None:
        self.exact = {site.id: position for position, site in enumerate(sites)}
        self.loose: dict[str, int | None] = {}
        for position, site in enumerate(sites):
            for spelling in {loose_id(site.id), loose_id(site.label)}:
                self.loose[spelling] = None if spelling in self.loose else position

    def find(self, cell: str) -> int | None:
        position = self.exact.get(plain_id(cell))
        return self.loose.get(loose_id(cell)) if position is None else position

    def blank(self) -> Floats:
        return np.full((len(self.exact),) * 2, np.nan)


def _square(cells: Cells, measure: Measure, places: _Places) -> Floats:
    grid = cells.table.grid
    values = places.blank()
    if not grid.square:
        message = (
            "This is not a matrix. Put the same ids across the top and down the first column, "
            "or use the columns from, to, distance and time."
        )
        cells.findings.errors.append(Finding(message, grid.source))
        return values
    unit = _square_unit(cells, measure)
    columns = [Column(index, header, "", unit) for index, header in enumerate(grid.headers)][1:]
    ends = [places.find(column.header) for column in columns]
    known: dict[tuple[type, str], float] = {}
    first_rows: dict[int, int] = {}
    for row in grid.rows:
        start = places.find(row.cells[0])
        if start is not None and first_rows.setdefault(start, row.number) != row.number:
            message = f"Row {first_rows[start]} is for this place too. Keep one."
            cells.findings.errors.append(Finding(message, grid.source, row.number, value=row.cells[0]))
        for column, end in zip(columns, ends, strict=True):
            cell = row.cells[column.index]
            if (value := known.get((type(cell), cell))) is None:
                value = _value(cells, row, column, measure)
                if not math.isnan(value):
                    known[type(cell), cell] = value
            if start is not None and end is not None:
                values[start, end] = value
        if len(cells.findings.errors) > _MOST_ERRORS:
            break
    return values


def _square_unit(cells: Cells, measure: Measure) -> str:
    grid = cells.table.grid
    corner = chosen_meaning(grid, grid.headers[0], cells.choices) or grid.headers[0]
    spelled = (unit_spelled(word) for text in (corner, grid.name, grid.caption) for word in words_of(text))
    unit = next((unit for unit in spelled if unit and unit in units_of(measure)), None)
    if unit is None:
        unit = units_of(measure)[0]
        message = f"Read as {cells.table.kind} in {UNIT_NAMES[unit]}. Another unit goes in the top left cell."
        cells.findings.assume(Finding(message, grid.source))
    return unit


def _listed(cells: Cells, column: Column, measure: Measure, places: _Places) -> Floats:
    values = places.blank()
    if column.unit is None:
        message = f"Read as {UNIT_NAMES[units_of(measure)[0]]}. Another unit goes in the header."
        cells.findings.assume(Finding(message, cells.table.source, column=column.header))
    for row in cells.rows:
        start, end = places.find(cells.text(row, "from")), places.find(cells.text(row, "to"))
        value = _value(cells, row, column, measure)
        if start is not None and end is not None and not math.isnan(value):
            if not math.isnan(values[start, end]) and values[start, end] != value:
                cells.fail(row, column.field, "An earlier row gives this leg another value. Keep one.")
            values[start, end] = value
    return values


def _areas(cells: Cells, places: _Places) -> NDArray[np.str_]:
    """A leg that is listed in one direction only has its area both ways."""
    listed, spellings = dict[tuple[int, int], str](), dict[str, str]()
    for row in cells.rows:
        start, end = places.find(cells.text(row, "from")), places.find(cells.text(row, "to"))
        if start is not None and end is not None:
            area = spellings.setdefault(area_key(written := cells.area(row)), written)
            listed[start, end] = listed.get((start, end)) or area
            if area and listed[start, end] != area and cells.has_any("area"):
                cells.fail(row, "area", "An earlier row gives this leg another area. Keep one.")
    areas = np.full((len(places.exact),) * 2, "", dtype=object)
    for (start, end), area in listed.items():
        areas[start, end], areas[end, start] = area, listed.get((end, start), area)
    return areas.astype(str)


def _value(cells: Cells, row: Row, column: Column, measure: Measure) -> float:
    """NaN where the cell is empty or in error."""
    cell = row.cells[column.index]
    if not cell:
        return math.nan
    if cell.casefold() in _NO_ROAD:
        return math.inf
    if measure is Measure.DURATION and ":" in cell and (minutes := clocks.parse_clock(cell)) is not None:
        return minutes
    value = cells.number(row, column, cell, measure)
    if value and "999" in cell:
        as_written = value / FACTORS[measure][column.unit or units_of(measure)[0]]
        if _NINES.fullmatch(f"{as_written:.0f}"):
            return math.inf
    if value is not None and value < 0:
        message = 'This cannot be negative. Write "no road" where there is none.'
        cells.findings.errors.append(Finding(message, cells.table.source, row.number, column.header, cell))
    return math.nan if value is None or value < 0 else float(round(value, 12))


def _settle_ends(cells: Cells, values: Floats, sites: Sequence[Site], depots: int, first: int) -> None:
    """Legs that no truck drives need no value."""
    empty = np.isnan(values) & np.isnan(values.T)
    if absent := [site.id for n, site in enumerate(sites) if n >= first and empty[:first, n].all()]:
        message = (
            f"The matrix has nothing for {some(map(quoted, absent))}, where a truck ends. Add the way there "
            "from each stop, under that very id, or let the truck end at a place that the matrix has."
        )
        if (finding := Finding(message, cells.table.source)) not in cells.findings.errors:
            cells.findings.errors.append(finding)
    empty[:, :first] = empty[depots:first] = False
    values[empty] = np.inf


def _completed(cells: Cells, values: Floats, sites: Sequence[Site]) -> Floats:
    source, findings = cells.table.source, cells.findings
    empty = np.isnan(values)
    absent = empty.all(axis=0) & empty.all(axis=1)
    np.fill_diagonal(values, 0.0)
    np.fill_diagonal(empty, False)
    if absent.any():
        names = some(sites[position].id for position in np.flatnonzero(absent).tolist())
        finding = Finding(f"The matrix has nothing for {names}. Add them, with the same ids.", source)
    elif (empty & empty.T).any():
        pairs = some(f"{sites[a].id} to {sites[b].id}" for a, b in np.argwhere(np.triu(empty & empty.T)))
        finding = Finding(f'The matrix has no value for {pairs}. Enter one, or "no road".', source)
    else:
        if empty.any():
            message = (
                f"Legs given in one direction only ({empty.sum():,}) are taken to be the same both ways."
            )
            findings.warnings.append(Finding(message, source))
        return np.where(empty, values.T, values)
    if finding not in findings.errors:
        findings.errors.append(finding)
    return values
