"""Which day's orders are planned, from a file that may hold several."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from stowroute.common.errors import Finding, quoted
from stowroute.common.units import counted, date_in_words
from stowroute.reading.choices import EVERY_DAY, Choices, Kind
from stowroute.reading.contents.customers.sites import marks_depot
from stowroute.reading.contents.goods.bulk import BULK, WEIGHTS
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings, Remedy, rows_named, some
from stowroute.reading.notation import clocks
from stowroute.reading.notation.dates import DAY_FIRST, MONTH_FIRST, days_between, parse_date, split_dated
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.values.cells import Cells, plain_id

EACH_ORDER_ONCE = "each-order-once"  # noted when every day is planned, so that no order is on two of them
_DATED_KINDS = (Kind.CUSTOMERS, Kind.ORDERS, Kind.ITEMS)
_GOODS = ("item_id", "length", "quantity", "pallets", *WEIGHTS, *BULK)
_WINDOW = ("window_start", "window", "window_end")
_SHIFT = ("shift_start", "shift", "shift_end")
_AT_ONCE = NO_LIMIT | {"asap", "today", "sofort"}
_FEW_ROWS = 2
_NOON, _AFTERNOON = 12 * 60, 17 * 60
WHICH_DAY = "Which day is to be planned?"


class Day(NamedTuple):
    date: str = ""  # empty if unknown
    dawn: float = 0.0  # if the dates show one night: when it ends
    order: str = ""  # of day and month
    is_order_shown: bool = False  # by the dates, which can be read in no other
    is_evening: bool = False  # have the dates shown that the small hours count to the evening before?


@dataclass(slots=True)
class _Dated:
    cells: Cells
    row: Row
    field: str
    text: str
    opens: float | None  # its window, by the clock
    until: str = ""  # the date on which its window closes, if that is another day's
    date: dt.date = dt.date.min
    last: dt.date = dt.date.min  # on which it may be served


def keep_one_day(
    tables: Mapping[Kind, Cells], choices: Choices, findings: Findings, dawn: float
) -> Day | None:
    """Drop the rows of other days. Windows that open before `dawn` may belong to the evening before."""
    wanted = None if choices.date in (None, EVERY_DAY) else _wanted(choices.date or "", findings)
    year = (wanted or dt.date.today()).year
    dated = [each for kind in _DATED_KINDS if kind in tables for each in _dated_rows(tables[kind], year)]
    if choices.date == EVERY_DAY:
        _warn_of_merging(dated, year, findings)
    if not dated or choices.date == EVERY_DAY:
        return Day(wanted.isoformat() if wanted else "")
    if (order := _order_of(dated, year, wanted, choices, findings)) is None:
        return None if findings.blocked else Day()
    for each in dated:
        each.date = parse_date(each.text, year)[order]
    dawn, is_evening = _join_nights(dated, dawn)
    for each in dated:
        each.last = (
            max(each.date, parse_date(each.until, year).get(order, each.date)) if each.until else each.date
        )
    for each in dated if EACH_ORDER_ONCE in choices.noted else ():
        _settle_on_one_day(each, year, order)
    days = Counter(each.date for each in dated)
    if wanted is None and max(days) <= min(each.last for each in dated):
        wanted = max(days)
    if wanted is None or not any(each.date <= wanted <= each.last for each in dated):
        _ask_which(dated, wanted, findings)
        return None
    for each in (each for each in dated if each.date < wanted <= each.last):
        each.cells.days_begun[each.row.number], each.date = (wanted - each.date).days, wanted
    if others := [each for each in dated if each.date != wanted]:
        _name_strays(dated, others, wanted)
        _drop_others(tables, dated, wanted, EACH_ORDER_ONCE in choices.noted)
    is_shown = any(len(parse_date(text, year)) == 1 for text in {each.text for each in dated})
    return Day(wanted.isoformat(), dawn, order, is_shown and not choices.date_order, is_evening)


def _settle_on_one_day(each: _Dated, year: int, order: str) -> None:
    """Of a window of several days: the row's own date if it is one of them, or else the first working day."""
    if each.date == each.last:
        return
    own = parse_date(each.cells.text(each.row, "date"), year).get(order)
    opens_late = each.opens is not None and each.opens >= _AFTERNOON
    day = own if own and each.date <= own <= each.last else each.date + dt.timedelta(days=opens_late)
    each.cells.days_begun[each.row.number] = (day - each.date).days
    each.date = each.last = day


def keep_the_days_trucks(cells: Cells, day: Day, choices: Choices) -> None:
    """A row of the fleet with a date, or with a dated shift, holds on that day only."""
    year = int(day.date[:4] or dt.date.today().year)
    if not (dated := list(_dated_rows(cells, year, _SHIFT))):
        return
    readings = {each.row.number: parse_date(each.text, year) for each in dated}
    wanted = dt.date.fromisoformat(day.date) if day.date else None
    orders = sorted((DAY_FIRST, MONTH_FIRST), key=lambda order: order != (choices.date_order or day.order))
    order = max(
        orders,
        key=lambda o: (
            all(o in r for r in readings.values()),
            any(r.get(o) == wanted for r in readings.values()),
        ),
    )
    for each in dated:
        each.date = readings[each.row.number].get(order) or min(readings[each.row.number].values())
        each.last = max(each.date, parse_date(each.until, year).get(order, each.date))
    days, is_timed = Counter(each.date for each in dated), any(each.field != "date" for each in dated)
    if wanted and any(each.date <= wanted <= each.last for each in dated):
        for each in dated:
            if not each.date <= wanted <= each.last:
                cells.note_left_out(each.row, "date", f"For {each.date}")
            elif each.date < wanted:
                cells.days_begun[each.row.number] = (wanted - each.date).days
        cells.drop_left_out()
    elif wanted is None and len(days) > 1 and is_timed and choices.date != EVERY_DAY:
        _ask_which(dated, None, cells.findings)
    elif is_timed and (wanted or len(days) > 1):
        message = (
            f"The shifts are dated {some(sorted(days))}, and are all used for {wanted or 'the one plan'}."
        )
        cells.findings.ask_to_confirm("shift-dates", Finding(message, cells.table.source))


def _warn_of_merging(dated: list[_Dated], year: int, findings: Findings) -> None:
    days = {tuple(parse_date(each.text, year).values()): each.text for each in dated}
    if len(days) > 1:
        hours = (
            " Their windows keep the hours and lose the dates."
            if any(each.opens is not None for each in dated)
            else ""
        )
        message = (
            f"The orders of {len(days):,} days are planned as if they were all for one: "
            f"{some(days.values())}."
        )
        findings.warnings.append(Finding(message + hours, dated[0].cells.table.source, flag="--date"))


def _wanted(text: str, findings: Findings) -> dt.date | None:
    dates = set(parse_date(text, dt.date.today().year).values())
    if len(dates) != 1:
        findings.errors.append(
            Finding(f"{quoted(text)} is no clear date. Write it like 2026-12-22.", flag="--date")
        )
    return dates.pop() if len(dates) == 1 else None


def _dated_rows(cells: Cells, year: int, fields: tuple[str, ...] = _WINDOW) -> Iterable[_Dated]:
    """`fields` are those of a span's start, of the whole and of its end."""
    spans = [name for name in fields if name in cells.columns]
    if not spans and "date" not in cells.columns:
        return
    undated = []
    for row in cells.rows:
        name = start = end = ""
        if spans:
            name = next((name for name in spans if cells.text(row, name)), "")
            start, end = cells.text(row, name), cells.text(row, fields[2])
        if name == fields[1]:
            start, end = (clocks.split_span(clocks.split_windows(start)[0])[at] for at in (0, -1))
        field, text = (name, date) if (date := split_dated(start)[0]) else ("date", cells.text(row, "date"))
        if not text or marks_depot(cells, row):
            continue
        if parse_date(text, year):
            opens = None if clocks.is_bare(start) else clocks.parse_clock(start)
            yield _Dated(cells, row, field, text, opens, _last_day(start, end) if date else "")
        elif cells.table.kind is Kind.FLEET or text.casefold() in _AT_ONCE:
            cells.remark(
                row, field, "The date in {rows} cannot be read, so it is passed over. Write 2026-12-22."
            )
        elif cells.choices.skip_bad_rows:
            cells.fail(row, field, "This is not a date.")
        else:
            undated.append(row.number)
    if undated:
        message = (
            f"The date in {rows_named(undated)} cannot be read, so it is planned for this day. Write "
            "2026-12-22."
        )
        about = Finding(message, cells.table.source, flag="--skip-bad-rows")
        cells.findings.ask_to_confirm(
            "undated", about, Remedy("Leave such orders out", (("skip_bad_rows", "", "yes"),))
        )


def _last_day(start: str, end: str) -> str:
    """Empty for a span of one day or one night."""
    (first, opens), (last, closes) = split_dated(start), split_dated(end)
    times = clocks.parse_clock(opens), clocks.parse_clock(closes)
    if not last or last == first or times[0] is None or not times[1]:
        return ""
    is_one_night = days_between(first, last) == 1 and times[1] + clocks.DAY - times[0] <= clocks.LONGEST_NIGHT
    return "" if is_one_night else last


def _order_of(
    dated: list[_Dated], year: int, wanted: dt.date | None, choices: Choices, findings: Findings
) -> str | None:
    """Whether the day or the month comes first. None if that has to be asked."""
    readings = [parse_date(text, year) for text in {each.text for each in dated}]
    possible = [order for order in (DAY_FIRST, MONTH_FIRST) if all(order in each for each in readings)]
    if not possible:
        message = "Some dates have the day first and others the month. Write them all like 2026-12-22."
        findings.errors.append(Finding(message, dated[0].cells.table.source))
        return None
    unclear = next((each for each in dated if len(set(parse_date(each.text, year).values())) > 1), None)
    if len(possible) == 1 or unclear is None or choices.date_order:
        return choices.date_order if choices.date_order in possible else possible[0]
    if len(fitting := [order for order in possible if any(each[order] == wanted for each in readings)]) == 1:
        return fitting[0]
    meanings = {
        order: date_in_words(date.isoformat()) for order, date in parse_date(unclear.text, year).items()
    }
    about = unclear.cells.finding(unclear.row, unclear.field, f"Is this {' or '.join(meanings.values())}?")
    answers = [Answer(label, "", order) for order, label in meanings.items()]
    if wanted or len({each[DAY_FIRST] for each in readings}) > 1:
        findings.ask(about, "date_order", answers)
    else:  # the plan is the same either way
        findings.doubt(replace(about, flag="--date-order dmy, or mdy"), "date_order", answers)
    return None


def _join_nights(dated: list[_Dated], dawn: float) -> tuple[float, bool]:
    """Count the small hours to the evening before, if the dates are the calendar's.

    Returns when they end, and whether the dates are.
    """
    timed = sorted((each.date, each.opens) for each in dated if each.opens is not None)
    if not dawn and timed and (timed[-1][0] - timed[0][0]).days == 1:
        in_the_night = (
            opens >= _AFTERNOON if date == timed[0][0] else opens < _NOON for date, opens in timed
        )
        dawn = (
            timed[-1][1] + 1 if all(in_the_night) and clocks.runs_overnight(timed[0][1], timed[-1][1]) else 0
        )
    early = [each.opens is not None and each.opens < dawn for each in dated]
    joined = [each.date - dt.timedelta(days=is_early) for each, is_early in zip(dated, early, strict=True)]
    if len(set(joined)) < len({each.date for each in dated}) or all(each.field != "date" for each in dated):
        for each, date in zip(dated, joined, strict=True):
            each.date = date
        return dawn, True
    return dawn, False


def _ask_which(dated: list[_Dated], wanted: dt.date | None, findings: Findings) -> None:
    days, source = Counter(each.date for each in dated), dated[0].cells.table.source

    def with_rows(day: dt.date) -> str:
        if not _is_rare(days, day):
            return str(day)
        return f"{day} (only {rows_named([each.row.number for each in dated if each.date == day])})"

    held = some(map(with_rows, sorted(days)), 10)
    lead = (
        f"There are no orders for {wanted}, only for {held}." if wanted else f"There are orders for {held}."
    )
    answers = [
        Answer(f"{date_in_words(day.isoformat())} ({counted(days[day], 'row')})", "", day.isoformat())
        for day in sorted(days)
    ]
    everything = Answer("all of them in one plan", "", EVERY_DAY)
    findings.ask(Finding(f"{lead} {WHICH_DAY}", source), "date", [*answers, everything])


def _name_strays(dated: list[_Dated], others: list[_Dated], wanted: dt.date) -> None:
    """A line that leaves its order, or one of very few, may have a mistyped date."""
    due = {each.cells.text(each.row, "order_id") for each in dated if each.date == wanted} - {""}
    days = Counter(each.date for each in dated)
    for each in others:
        if each.cells.text(each.row, "order_id") in due or _is_rare(days, each.date):
            message = (
                f"The date in {{rows}} is {each.date}, so that is left out of {wanted}. Is the date right?"
            )
            each.cells.remark(each.row, each.field, message)


def _is_rare(days: Counter[dt.date], day: dt.date) -> bool:
    return days[day] <= _FEW_ROWS and 2 * days[day] < max(days.values())


def _drop_others(tables: Mapping[Kind, Cells], dated: list[_Dated], wanted: dt.date, is_once: bool) -> None:
    """A row with no date goes with its order, or else with its customer, or else with the row above.

    If each order `is_once` on a day, such a row takes the first of the days that it would go with.
    """
    own = {(each.cells, each.row.number): each.date == wanted for each in dated}
    reasons = {(each.cells, each.row.number): f"For {each.date}" for each in dated if each.date != wanted}
    days_of: defaultdict[tuple[str, str], set[dt.date]] = defaultdict(set)
    for each in dated:
        for key in _keys(each.cells, each.row):
            days_of[key].add(each.date)
    first_day = min(each.date for each in dated)
    for cells in (tables[kind] for kind in _DATED_KINDS if kind in tables):
        keeps, is_dated = True, any(each.cells is cells for each in dated)
        for row in cells.rows:
            keys = _keys(cells, row)
            known = [days_of[key] for key in keys if key in days_of]
            if (cells, row.number) in own:
                keeps = own[cells, row.number]
            elif marks_depot(cells, row):
                keeps = True
            elif keys:
                keeps = wanted in known[0] if known else True
                if is_once and (is_dated or not known) and _has_goods(cells, row):
                    keeps = wanted == (min(known[0]) if known else first_day)
                if keeps and not known and is_dated and cells.table.kind is not Kind.CUSTOMERS:
                    cells.remark(
                        row, "date", "No date in {rows}, so they are planned for this day. Enter it."
                    )
            if not keeps:
                cells.note_left_out(row, "date", reasons.get((cells, row.number), "For another day"))
        cells.drop_left_out()


def _has_goods(cells: Cells, row: Row) -> bool:
    """A row without any may be the depot's, which every day needs."""
    return any(cells.text(row, name).strip("0.,") for name in _GOODS)


def _keys(cells: Cells, row: Row) -> list[tuple[str, str]]:
    return [(name, plain_id(cell)) for name in ("order_id", "customer_id") if (cell := cells.text(row, name))]
