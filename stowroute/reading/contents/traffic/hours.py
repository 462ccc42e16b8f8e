"""When each row of a table of traffic holds: its hours and its weekdays."""

from __future__ import annotations

import re

from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation import clocks
from stowroute.reading.notation.dates import split_dated
from stowroute.reading.notation.slots import ANY_TIME, slot_hours
from stowroute.reading.notation.weekdays import Days, is_numbered, languages_of, weekdays_in
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.values.cells import Cells

Span = tuple[float, float]
_DAWN = 7 * 60


def spans_by_row(cells: Cells) -> dict[int, list[Span]]:
    """An end that is left open is midnight. A row with an error has none."""
    found, previous = {}, 0.0
    for row in cells.rows:
        cell = _days_and_hours(cells, row)[1]
        if cell.casefold() in NO_LIMIT or (hours := slot_hours(cell) or cell) == ANY_TIME:
            written = [[("from", cells.text(row, "from")), ("to", cells.text(row, "to"))]]
        else:
            written = [[("period", end) for end in clocks.split_span(s)] for s in clocks.split_windows(hours)]
        found[row.number] = [span for ends in written if (span := _span(cells, row, ends, previous))]
        previous = found[row.number][-1][0] if found[row.number] else 0.0
    return found


def _days_and_hours(cells: Cells, row: Row) -> tuple[str, str]:
    """They may share a cell, as in "Mon-Fri 07:00-09:00"."""
    days, hours = cells.text(row, "weekdays"), cells.text(row, "period")
    both = re.fullmatch(r"(\D+?)[,:]? (\d.*)", hours)
    return (both[1], both[2]) if both and not days and weekdays_in(both[1]) else (days, hours)


def _span(cells: Cells, row: Row, ends: list[tuple[str, str]], previous: float) -> Span | None:
    if len(ends) != 2:
        cells.fail(row, "period", "Write the start and the end, like 07:00-09:30.")
        return None
    times = [cells.clock(row, field, cell) for field, cell in ends]
    if any(
        time is None and cell.casefold() not in NO_LIMIT for time, (_, cell) in zip(times, ends, strict=True)
    ):
        return None
    start, end = times[0] or 0.0, times[1] or float(clocks.DAY)
    if end <= _DAWN and previous >= _DAWN and clocks.lacks_pm("-".join(cell for _, cell in ends), previous):
        message = "This period lies in the night. Write 4 in the afternoon as 16:00, and 4 at night as 04:00."
        cells.findings.ask_to_confirm("night-traffic", cells.finding(row, ends[0][0], message))
    if any(split_dated(cell)[0] for _, cell in ends):
        message = "The periods have dates, which are passed over: each holds on every day. Is that right?"
        cells.findings.ask_to_confirm("traffic-dates", Finding(message, cells.table.source))
    if end % 60 >= 59:  # 08:59 is the last minute before 09:00
        end += 60 - end % 60
    if clocks.runs_overnight(start % clocks.DAY, end) or (start >= clocks.DAY and end < start):
        end += clocks.DAY
    if start < end <= start + clocks.DAY:
        return start, end
    message = (
        f"The period must end after it starts at {clocks.format_clock(start)}, and within a day. "
        "Write 6 in the evening as 18:00, and 6 the next morning as 30:00."
    )
    cells.fail(row, ends[1][0], message)
    return None


def weekdays_by_row(cells: Cells) -> dict[int, Days]:
    """Of those that have no error. A column is in one language, if any suits all its cells."""
    readings = {row.number: weekdays_in(_days_and_hours(cells, row)[0]) for row in cells.rows}
    header = cells.columns["weekdays"].header if "weekdays" in cells.columns else ""
    shared = set.intersection(*[set(own) for own in readings.values() if own] or [set()])
    likely, found = shared & languages_of(header) or shared, {}
    for row in cells.rows:
        own = readings[row.number]
        days = {own[language] for language in own.keys() & likely or own}
        if len(days) == 1:
            found[row.number] = days.pop()
        elif days:
            cells.fail(row, "weekdays", "This is another day in another language. Write its name in full.")
        else:
            cells.fail(
                row, "weekdays", "These are not days of the week. Write them like Mon-Fri or Sat, Sun."
            )
    if any(row.number in found and is_numbered(cells.text(row, "weekdays")) for row in cells.rows):
        message = (
            "The days are numbered from 1 for Monday to 7 for Sunday. If that is wrong, write their names."
        )
        cells.findings.warnings.append(Finding(message, cells.table.source, column=header))
    return found
