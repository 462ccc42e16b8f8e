"""A truck keeps its driver's rule, limits, breaks and end when a new table of trucks says nothing of them.

Such a table is often an export, and these were entered in the app.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.findings import some
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.drivers import ENDS
from stowroute.reading.tables.headers import meanings
from stowroute.reading.tables.mapping.break_headers import break_header
from stowroute.reading.values.cells import Cells


class _Term(NamedTuple):
    words: str
    columns: tuple[str, ...]
    fields: tuple[str, ...]  # of a `Vehicle`; the first two tell whether it has one
    outlasts_an_empty_cell: bool = False

    def holds_for(self, truck: Vehicle) -> bool:
        return any(getattr(truck, name) != getattr(_PLAIN, name) for name in self.fields[:2])


_PLAIN = Vehicle(name="?")
_BREAKS = _Term(
    "the breaks",
    tuple(name for name in FIELDS[Kind.FLEET] if name.startswith("break")),
    ("breaks", "break_minutes", "break_start", "break_end"),
)
_TERMS = (
    _Term("the rule on drivers' hours", ("hours_rule",), ("hours_rule",), outlasts_an_empty_cell=True),
    _Term("the limit on driving", ("max_driving_hours",), ("max_driving_hours",)),
    _Term("the longest day", ("max_hours",), ("max_hours",)),
    _BREAKS,
    _Term("the end of the day", ENDS, ("ends_at",)),
)


def with_usual_hours(fleet: Sequence[Vehicle], usual: Sequence[Vehicle], cells: Cells) -> tuple[Vehicle, ...]:
    """`fleet` was read from `cells`. A truck is known again by its plate, or else by its name."""
    rows = {cells.became.get(row.number): row for row in cells.rows}
    by_name, by_plate = {t.name.casefold(): t for t in usual}, {t.plate: t for t in usual if t.plate}
    switched_off = _fields_ignored(cells)
    kept, lost, trucks = defaultdict(list), defaultdict(list), []
    for truck in fleet:
        before = by_plate.get(truck.plate) or by_name.get(truck.name.casefold()) or _PLAIN
        for term in (term for term in _TERMS if term.holds_for(before) and not term.holds_for(truck)):
            if any(name in switched_off or cells.text(rows[truck.name], name) for name in term.columns):
                continue
            if cells.has_any(*term.columns) and not term.outlasts_an_empty_cell:
                lost[f"This table leaves {term.words} empty"].append(truck.name)
            elif term is _BREAKS and not _fit_the_shift(before, truck):
                lost["The usual breaks lie outside the new shift"].append(truck.name)
            else:
                truck = replace(truck, **{name: getattr(before, name) for name in term.fields})
                kept[term].append(truck.name)
        trucks.append(truck)
    for term, names in kept.items():
        message = (
            f"Kept from your set-up, as this table does not say: {term.words} of {some(names)}. "
            f'For none, write "none" in a column {term.fields[0]}.'
        )
        cells.findings.assume(Finding(message, cells.table.source))
    for why, names in lost.items():
        message = f"{why}, so what your set-up has for {some(names)} no longer holds."
        cells.findings.warnings.append(Finding(message, cells.table.source))
    return tuple(trucks)


def _fields_ignored(cells: Cells) -> set[str]:
    """What a column that the user has switched off once said must not come back by way of the set-up."""
    grid = cells.table.grid
    headers = (break_header(grid, grid.headers.index(header)) or header for header in cells.table.dropped)
    return {meaning.field for header in headers for meaning in meanings(header, Kind.FLEET)}


def _fit_the_shift(before: Vehicle, truck: Vehicle) -> bool:
    return all(
        truck.shift_start <= each.end and each.start + each.minutes <= truck.shift_end
        for each in before.all_breaks
    )
