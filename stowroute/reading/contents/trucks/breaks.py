"""The firm's own breaks: from one cell, and from a set of columns for each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver import Break, Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.breaks import LONGEST_USUAL, Written, breaks_in
from stowroute.reading.notation.clocks import DAY, format_clock
from stowroute.reading.notation.words import NO, NO_LIMIT
from stowroute.reading.tables.fields.drivers import BREAKS
from stowroute.reading.tables.headers import meanings
from stowroute.reading.values.cells import Cells

_NO_BREAK = NO | NO_LIMIT
_HOW_TO_WRITE = (
    "Write a break at a fixed time like 12:00-12:30, and one that may begin within a span like "
    "45 min 11:30-13:00. Put ; between several."
)
_Shift = tuple[float, float]


def read_breaks(cells: Cells, row: Row, shift: _Shift) -> dict[str, Any]:
    """The fields of a `Vehicle`; none if a cell has an error."""
    errors = len(cells.findings.errors)
    written = [each for name in BREAKS for each in _in_columns(cells, row, name)]
    for each in _in_cell(cells, row, "breaks"):
        if _lacks_a_length(each) or (each.start, each.end) == (None, None):
            cells.fail(row, "breaks", f"A break needs its time and its length. {_HOW_TO_WRITE}")
        written.append(("breaks", each))
    if len(cells.findings.errors) > errors:
        return {}
    breaks = [found for field, each in written if (found := _break(cells, row, field, each, shift))]
    try:
        return fields_for(Vehicle(name="?", breaks=tuple(breaks)).all_breaks)
    except ValueError as error:
        cells.fail(row, written[-1][0], f"{str(error).partition(': ')[2].capitalize()} Check their times.")
        return {}


def fields_for(breaks: Sequence[Break]) -> dict[str, Any]:
    """A single break has fields of its own, which every release can read."""
    if len(breaks) == 1:
        return {
            "break_minutes": breaks[0].minutes,
            "break_start": breaks[0].start,
            "break_end": breaks[0].end,
        }
    return {"breaks": tuple(breaks)}


def with_breaks_next_day(truck: Vehicle, is_moved: Callable[[Break], bool]) -> Vehicle:
    if not any(map(is_moved, truck.all_breaks)):
        return truck
    breaks = [
        replace(each, start=each.start + DAY, end=each.end + DAY) if is_moved(each) else each
        for each in truck.all_breaks
    ]
    without = replace(truck, breaks=(), break_minutes=0.0, break_start=0.0, break_end=math.inf)
    return replace(without, **fields_for(sorted(breaks, key=lambda each: each.end)))


def _in_cell(cells: Cells, row: Row, field: str) -> list[Written]:
    if (cell := cells.text(row, field)).casefold() in _NO_BREAK:
        return []
    if None in (written := breaks_in(cell)):
        cells.fail(row, field, _HOW_TO_WRITE)
        return []
    return [each for each in written if each and each.minutes != 0]


def _in_columns(cells: Cells, row: Row, name: str) -> Iterator[tuple[str, Written]]:
    """Those that are complete, each after the field at which to point."""
    times, first, last, length = (f"{name}_{part}" for part in ("times", "start", "end", "minutes"))
    if not cells.has_any(times, first, last, length):
        return
    errors = len(cells.findings.errors)
    minutes = None if cells.text(row, length).casefold() in NO_LIMIT else cells.amount(row, length)
    beside, written = Written(minutes, *cells.span(row, name)), _in_cell(cells, row, times)
    if len(cells.findings.errors) > errors or minutes == 0:
        return
    field = next((each for each in (times, first, last) if cells.text(row, each)), length)
    for own in written or ([beside] if beside != Written() else []):
        each = Written(*(b if a is None else a for a, b in zip(own, beside, strict=True)))
        # Where other trucks give a length, the two times are those between which a break begins.
        if _lacks_a_length(each) or (each.minutes is None and not written and _is_filled(cells, length)):
            message = "The break in {rows} has no length, so none is planned. Say how many minutes it lasts."
            _note_unplanned(cells, row, field, message)
        elif (each.start, each.end) != (None, None):
            yield field, each
        elif cells.has_any(first, last):
            cells.fail(row, field, "Say when the break may begin: from when, and by when.")
        else:
            which = "Only the law's breaks are" if "hours_rule" in cells.columns else "No break is"
            message = f"{which} planned in {{rows}}. Say from when, and by when, it begins."
            _note_unplanned(cells, row, field, message)


def _lacks_a_length(each: Written) -> bool:
    return each.minutes is None and (each.start is None or each.end in (None, each.start))


def _is_filled(cells: Cells, field: str) -> bool:
    return any(cells.text(row, field) for row in cells.rows)


def _note_unplanned(cells: Cells, row: Row, field: str, message: str) -> None:
    """Under the plain headers of one break this is only a warning, so that such files raise no question."""
    header = cells.columns[field].header
    if any(
        each.field in ("break_minutes", "break_start", "break_end") for each in meanings(header, Kind.FLEET)
    ):
        cells.remark(row, field, message)
    else:
        about = Finding(message.format(rows="some rows"), cells.table.source, column=header)
        cells.findings.ask_to_confirm("no-break", about)


def _break(cells: Cells, row: Row, field: str, written: Written, shift: _Shift) -> Break | None:
    start = shift[0] if written.start is None else written.start
    minutes, end = written.minutes, written.end or start
    if minutes is None:
        minutes, end = end - start, start
        if minutes > LONGEST_USUAL:
            message = (
                f"A break is planned for all of {format_clock(start)}–{format_clock(start + minutes)}. "
                "If it only lies within these times, give its length too."
            )
            about = Finding(message, cells.table.source, column=cells.columns[field].header)
            cells.findings.ask_to_confirm("long-break", about)
    if end < shift[0] and shift[1] > DAY:
        start, end = start + (0 if written.start is None else DAY), end + DAY
    if end < max(shift[0], start) or start + minutes > shift[1]:
        hours = f"{format_clock(shift[0])}–{format_clock(min(shift[1], 2 * DAY))}"
        cells.fail(row, field, f"The break lies outside the shift, {hours}. Move one or the other.")
        return None
    return Break(start=start, end=end, minutes=minutes)
