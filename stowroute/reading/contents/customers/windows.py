"""A row's windows: from one cell, from a start and an end, from a slot, and from numbered columns."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from stowroute.common.errors import Finding
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Remedy
from stowroute.reading.notation.clocks import (
    DAY,
    LONGEST_NIGHT,
    lacks_pm,
    split_span,
    split_windows,
)
from stowroute.reading.notation.dates import days_between, split_dated
from stowroute.reading.notation.vocabulary import ANY_TIME, SLOT, is_blank, is_window
from stowroute.reading.tables.columns import are_opening_hours
from stowroute.reading.tables.fields.stops import FIRST_WINDOW, LATER_WINDOWS
from stowroute.reading.values.cells import Cells, or_unlimited

_SMALL_HOURS = re.compile(r"[1-5](:\d\d)? ?[-–] ?[2-7](:\d\d)?")
_NIGHT = "at-night"
_ZEROS = re.compile(r"[0:.,\s–-]*")  # exports fill a window that is not used with 00:00
_IN_THE_NIGHT = (
    "A later window lies in the night. Write 2 in the afternoon as 14:00, and 2 at night as 02:00."
)
_Span = tuple[float | None, float | None]
_Hours = tuple[float, float]


def windows_in(
    cells: Cells, row: Row, is_depot: bool
) -> tuple[float | None, float | None, tuple[_Hours, ...]]:
    """When the first opens and the last closes, and the spans between them."""
    parts = split_windows(_window_text(cells, row))
    spans = [cells.span(row, "window", part) for part in parts]
    if len(spans) == 1:
        spans = [_by_day(cells, parts[0], spans[0])]
    later = _later_windows(cells, row, spans[0][0]) if cells.has_any(*LATER_WINDOWS) else {}
    if len(spans) == 1 and not later:
        return *_within_opening_hours(cells, row, spans[0]), ()
    if is_depot:
        message = "A depot has one span of opening hours. Write it like 6:00-18:00."
        cells.fail(row, next(iter(later), "window"), message)
    elif any(lacks_pm(part, before or 0.0) for (before, _), part in zip(spans, parts[1:], strict=False)):
        cells.fail(row, "window", _IN_THE_NIGHT)
    first = [_hours(span) for span in spans if span != (None, None) or not later]
    others = [hours for own in later.values() for hours in own]
    is_in_one_cell = not is_blank(parts[0])
    if later and is_in_one_cell and _has_opening_hours(cells):
        opening = [_hours(span) for span in [cells.span(row, "window", "")] if span != (None, None)] + others
        shared = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in opening)
        return as_window([(start, end) for start, end in shared if start < end] or first)
    if later and not is_in_one_cell and spans[0][0] and is_blank(cells.text(row, "window_end")):
        cells.fail(row, "window_start", "This window has no end, though another follows. Enter its end.")
    return as_window(first + others)


def _hours(span: _Span) -> _Hours:
    return span[0] or 0.0, or_unlimited(span[1])


def _later_windows(cells: Cells, row: Row, first_start: float | None) -> dict[str, list[_Hours]]:
    """By the field in which each begins."""
    found = {}
    for name in ("window_2", "window_3"):
        whole, start, end = (cells.text(row, name + part) for part in ("", "_start", "_end"))
        if not (is_blank(whole) or _ZEROS.fullmatch(whole)):
            field, parts = name, split_windows(SLOT.known(whole) or whole)
        elif all(is_blank(cell) or _ZEROS.fullmatch(cell) for cell in (start, end)):
            continue
        elif is_blank(start) or is_blank(end):
            given, lacking = ("end", "start") if is_blank(start) else ("start", "end")
            message = f"Window {name[-1]} has no {lacking}. Enter it, or leave both cells empty."
            cells.fail(row, f"{name}_{given}", message)
            continue
        else:
            field, parts = f"{name}_start", [""]
        if any(lacks_pm(part or f"{start}-{end}", first_start or 0.0) for part in parts):
            cells.fail(row, field, _IN_THE_NIGHT)
        spans = [_hours(span) for part in parts if (span := cells.span(row, name, part)) != (None, None)]
        if spans := _on_the_day(cells, row, field, spans, first_start or 0.0):
            found[field] = spans
    return found


def _on_the_day(cells: Cells, row: Row, field: str, spans: list[_Hours], first_start: float) -> list[_Hours]:
    """A later window may have a date of its own. It counts if that is the first's, or in the same night."""

    def date_in(name: str) -> str:
        return split_dated(split_span(cells.text(row, name))[0])[0]

    first = next(filter(None, map(date_in, FIRST_WINDOW)), cells.text(row, "date"))
    days = days_between(first, date_in(field)) - cells.days_begun.get(row.number, 0) if date_in(field) else 0
    if days == 1 and all(start + DAY - first_start <= LONGEST_NIGHT for start, _ in spans):
        return [(start + DAY, end + DAY) for start, end in spans]
    if days:
        cells.remark(row, field, "This window is on another day than the first in {rows}, so it is not used.")
    return [] if days else spans


def _by_day(cells: Cells, text: str, span: _Span) -> _Span:
    """Beside windows in the morning, 1-5 is in the afternoon."""
    (start, end), noon = span, DAY / 2
    if start is None or end is None or not _SMALL_HOURS.fullmatch(text) or _NIGHT in cells.choices.noted:
        return span
    if not any(re.match(r"(?i)0?[7-9]\D|1[01]\D|[ap]m\b", word) for word in cells.words.distinct("window")):
        return span
    about = Finding(
        "Windows such as 1-5 are read as in the afternoon. Are they?",
        cells.table.source,
        flag=f"--confirm {_NIGHT}",
    )
    cells.findings.ask_to_confirm(
        "afternoon", about, Remedy("They are at night", (("noted", _NIGHT, "yes"),))
    )
    return start + noon, end + noon


def _within_opening_hours(cells: Cells, row: Row, span: _Span) -> _Span:
    if not (_has_opening_hours(cells) and cells.text(row, "window")):
        return span
    opens, closes = cells.span(row, "window", "")
    start, end = max(span[0] or 0.0, opens or 0.0), min(or_unlimited(span[1]), or_unlimited(closes))
    return (start, None if end == math.inf else end) if start < end else span


def _has_opening_hours(cells: Cells) -> bool:
    return "window_start" in cells.columns and are_opening_hours(cells.columns["window_start"])


def _window_text(cells: Cells, row: Row) -> str:
    """A slot is put into its hours, unless the row has hours of its own."""
    if not (cell := cells.text(row, "window")):
        return ""
    if cells.words.lookup("window", cell) is None:
        starts_with_date = split_dated(split_span(cell)[0])[0]
        if starts_with_date or is_window(cell) or (cell[0].isdigit() and not cell.isdecimal()):
            return cell
    if (cells.text(row, "window_start") or cells.text(row, "window_end")) and not _has_opening_hours(cells):
        return ""
    return cells.words.meaning(row, "window") or ANY_TIME


def as_window(spans: Iterable[tuple[float, float]]) -> tuple[float, float, tuple[tuple[float, float], ...]]:
    """Windows in any order as a site holds them: a start, an end, and the closed spans between."""
    (opens, closes), *others = sorted(spans)
    closed = []
    for start, end in others:
        if start > closes:
            closed.append((closes, start))
        closes = max(closes, end)
    return opens, closes, tuple(closed)
