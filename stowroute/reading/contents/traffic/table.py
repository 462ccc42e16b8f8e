"""A table of traffic as the periods of a week."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from solver import Period
from solver.for_app import WEEKDAYS
from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.traffic.factors import read_factors
from stowroute.reading.contents.traffic.hours import Span, spans_by_row, weekdays_by_row
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import some
from stowroute.reading.limits import MAX_PERIODS
from stowroute.reading.notation.clocks import DAY, format_clock
from stowroute.reading.notation.weekdays import WEEK, Days
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.fields.traffic import SLOWNESS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.mapping.factor_columns import area_in_header, hours_in_header
from stowroute.reading.values.cells import Cells, plain_id
from stowroute.traffic.areas import area_key

_EVERYWHERE = re.compile(
    r"\*|all( areas| zones| others?)?|everywhere|elsewhere|default|alle|[uü]berall|partout|tous|toutes|overal"
    r"|tod[oa]s"
)
_HOURS = ("from", "to", "period")
_WORKING_HOURS = (7 * 60, 18 * 60)
_LONGEST_RUSH = 5 * 60


class _Entry(NamedTuple):
    row: Row
    period: Period


def areas_named(cells: Cells) -> set[str]:
    columns = cells.table.factor_columns or (None,)
    return {_area_of(cells, row, column) for row in cells.rows for column in columns} - {""}


def _area_of(cells: Cells, row: Row, column: Column | None = None) -> str:
    """Empty for everywhere."""
    name = plain_id(cells.text(row, "area"))
    if column and column in cells.table.factor_columns and cells.has_any(*_HOURS):
        name = area_in_header(column.header)
    return "" if means_everywhere(name) else name


def means_everywhere(name: str) -> bool:
    return name.casefold() in NO_LIMIT or bool(_EVERYWHERE.fullmatch(name.casefold()))


def read_periods(cells: Cells, speed: float) -> tuple[Period, ...]:
    """Those that have no error. `speed` is the usual one, for a table of speeds."""
    if len(cells.rows) > MAX_PERIODS:
        message = f"There are {len(cells.rows):,} rows of traffic, and the limit is {MAX_PERIODS:,}."
        cells.findings.errors.append(Finding(message, cells.table.source))
        return ()
    if not cells.rows:
        cells.findings.assume(Finding("This table of traffic has no rows.", cells.table.source))
        return ()
    own = [cells.columns[field.name] for field in SLOWNESS if field.name in cells.columns][:1]
    columns = (
        own or [cells.columns[day] for day in WEEKDAYS if day in cells.columns] or cells.table.factor_columns
    )
    is_by_period = bool(cells.table.factor_columns) and not cells.has_any(*_HOURS)
    if not (columns or cells.require("factor")) or not (is_by_period or _has_hours(cells)):
        return ()
    days = weekdays_by_row(cells)
    spans = _until_the_next(cells, days) if _has_only_starts(cells) else _spans(cells)
    entries: list[_Entry] = []
    for column in columns:
        if is_by_period and (hours := hours_in_header(column.header)):
            spans = {number: [hours] for number in spans}
        factors = read_factors(cells, column, speed, _in_working_hours(spans))
        for row in cells.rows:
            holds = (
                frozenset([WEEKDAYS.index(column.field)]) if column.field in WEEKDAYS else _ticked(cells, row)
            )
            if own and cells.text(row, column.field).casefold() in NO_LIMIT:
                cells.remark(row, column.field, "No figure in {rows}, so driving takes its usual time then.")
                factors[row.number] = 1.0
            if row.number in factors and (on := holds & days.get(row.number, frozenset())):
                entries += _entries(
                    row, spans[row.number], factors[row.number], _area_of(cells, row, column), on
                )
    if cells.table.factor_columns:
        headers = some(quoted(column.header) for column in columns)
        what = "a period" if is_by_period else "an area"
        message = f"Each of these columns is read as the factors of {what}: {headers}."
        cells.findings.assume(Finding(message, cells.table.source))
    if _has_only_starts(cells):
        _doubt_long_periods(cells, entries)
    return _settled(cells, entries)


def _in_working_hours(spans: dict[int, list[Span]]) -> set[int]:
    opens, closes = _WORKING_HOURS
    return {
        number for number, own in spans.items() if any(start < closes and opens < end for start, end in own)
    }


def _doubt_long_periods(cells: Cells, entries: list[_Entry]) -> None:
    """A list of starts may name only the slow hours. One that has a factor of 1 also says when they end."""
    long = [entry for entry in entries if _length(entry.period) > _LONGEST_RUSH]
    if long and all(entry.period.factor != 1 for entry in entries):
        row, period = long[0]
        message = (
            f"This factor is taken to hold until {format_clock(period.end)}. If the traffic eases sooner, "
            "add a column To, or a row with the factor 1."
        )
        cells.findings.ask_to_confirm("long-traffic", cells.finding(row, "from", message))


def _has_hours(cells: Cells) -> bool:
    """Without any, a row holds all day. That is meant only if no column is left that might have them."""
    if cells.has_any("period", "from") or not (cells.has_any("to") or cells.table.ignored):
        return True
    return cells.require("from")


def _has_only_starts(cells: Cells) -> bool:
    return cells.has_any("from") and not cells.has_any("to", "period")


def _spans(cells: Cells) -> dict[int, list[Span]]:
    for row in cells.rows:
        if sum(map(bool, row.cells)) == 1 and (cells.text(row, "area") or cells.text(row, "weekdays")):
            message = "This row has no hours and no factor. If it is a heading, write it on each row below."
            cells.fail(row, "area" if cells.text(row, "area") else "weekdays", message)
    return spans_by_row(cells)


def _until_the_next(cells: Cells, days: dict[int, Days]) -> dict[int, list[Span]]:
    """With no column of ends: an hour each under "Hour", and else until the next row begins."""
    header = cells.columns["from"].header
    is_hourly = not {"hour", "stunde", "uur"}.isdisjoint(words_of(header))
    spans, starts = _spans(cells), defaultdict[object, list[float]](list)
    groups = {row.number: (area_key(_area_of(cells, row)), days.get(row.number)) for row in cells.rows}
    for number, found in spans.items():
        starts[groups[number]] += [start for start, _ in found]
    message = "No column has the ends, so each period lasts " + (
        "an hour." if is_hourly else "until the next begins, and the last until midnight."
    )
    cells.findings.warnings.append(Finding(message, cells.table.source, flag='--column "HEADER=to"'))
    return {
        number: [
            (
                start,
                min([start + 60 if is_hourly else end, *(t for t in starts[groups[number]] if t > start)]),
            )
            for start, end in found
        ]
        for number, found in spans.items()
    }


def _ticked(cells: Cells, row: Row) -> Days:
    """Beside a column of factors, those of the weekdays say yes and no. A row with no answer holds daily."""
    answers = {day: cells.flag(row, name) for day, name in enumerate(WEEKDAYS)}
    is_answered = any(answer is not None for answer in answers.values())
    return frozenset(day for day, answer in answers.items() if answer) if is_answered else WEEK


def _entries(row: Row, spans: list[Span], factor: float, area: str, on: Days) -> Iterator[_Entry]:
    weekdays = () if on == WEEK else tuple(WEEKDAYS[day] for day in on)
    for start, end in spans:
        yield _Entry(row, Period(start=start, end=end, factor=factor, area=area, weekdays=weekdays))


def _settled(cells: Cells, entries: list[_Entry]) -> tuple[Period, ...]:
    """A weekday's own row overrides a general one, as a period does one that it lies within."""
    by_area, is_nested, faulty = defaultdict(list), False, set()
    for entry in entries:
        by_area[area_key(entry.period.area)].append(entry)
    for first, second in (pair for own in by_area.values() for pair in combinations(own, 2)):
        one, other = first.period, second.period
        if one.factor == other.factor or not (shared := _overlap(one, other)):
            continue
        days, other_days = set(one.weekdays or WEEKDAYS), set(other.weekdays or WEEKDAYS)
        if days < other_days or other_days < days:
            continue
        inner, outer = sorted((first, second), key=lambda entry: _length(entry.period))
        where = f" in {quoted(one.area)}" if one.area else ""
        if days == other_days and shared == _length(inner.period) < _length(outer.period):
            is_nested = True
            hours = f"{format_clock(inner.period.start)}-{format_clock(inner.period.end)}"
            message = f"{hours}{where} lies within row {outer.row.number}, and its own factor holds then."
            cells.findings.warnings.append(Finding(message, cells.table.source, inner.row.number))
        elif second.row.number not in faulty:
            faulty.add(second.row.number)
            message = (
                f"Row {first.row.number} has another factor for some of this time{where}. "
                "Let one end where the other begins, or give each its area or its weekdays."
            )
            cells.fail(second.row, "from" if cells.has_any("from") else "period", message)
    spelled = {key: own[0].period.area for key, own in by_area.items()}
    periods = list(dict.fromkeys(replace(e.period, area=spelled[area_key(e.period.area)]) for e in entries))
    return tuple(sorted(periods, key=_length, reverse=True) if is_nested else periods)


def _length(period: Period) -> float:
    return period.end - period.start


def _overlap(one: Period, other: Period) -> float:
    """The minutes that they share, on one day or over a midnight."""
    shared = {
        days: minutes
        for days in (-1, 0, 1)
        if (minutes := min(one.end, other.end + days * DAY) - max(one.start, other.start + days * DAY)) > 0
    }
    return sum(
        minutes
        for days, minutes in shared.items()
        for theirs in [other.weekdays or WEEKDAYS]
        if any(WEEKDAYS[(WEEKDAYS.index(day) + days) % 7] in theirs for day in one.weekdays or WEEKDAYS)
    )
