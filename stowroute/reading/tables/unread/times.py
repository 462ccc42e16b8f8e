"""Unread dates and times among orders, unless they only record what has happened."""

from __future__ import annotations

import re

from stowroute.common.errors import quoted
from stowroute.reading.choices import Kind
from stowroute.reading.findings import Answer
from stowroute.reading.notation.dates import is_date, is_serial, parse_date
from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.slots import is_window
from stowroute.reading.tables.fields.stops import FIRST_WINDOW, WINDOWS
from stowroute.reading.tables.unread.column import PAYER, Suspicion, UnreadColumn

_RECORDED = (
    r"creat\w*|order(ed)?|paid|payment|updated|modified|placed|entered|fulfilled|expir\w*|birth\w*|since"
    r"|best before|use by|bestell\w*|auftrag\w*|po|purchase|sale|document|printed|picked|last|timestamp"
    r"|version|warranty|cancel|sat|sun|saturday|sunday|ring|call\w*"
)
_OF_THE_DELIVERY = r"due|required|deliver\w*|for|\w*termin|promised|confirmed|resched\w*|rebook\w*"
_A_DAY = r"\w*(date|datum|termin)|day|del|deliver\w*|due|required|run|when|for"
_A_SERVICE = r"((delivery|del|ship|shipping|service) ?)+(type|level|option|method|code|date|date time|time)?"
_A_SHORT_TIME = re.compile(r"0?[0-3]:\d\d(:00)?")
_MIDDAY = re.compile(r"1[12] ?[-–] ?1[3-5]|13 ?[-–] ?1[45]")
_OTHER_RANGES = r"sizes?|ages?|years|weeks?|days|cartons?|ctns?|box\w*|bin|aisle|no"
_A_SLOT = re.compile(r"(?i)(?<!:\d\d )\b([ap]m|morning|afternoon|timed|(pre|before|by)[ -]?\d\d?)\b")


def unread_dates(column: UnreadColumn) -> Suspicion | None:
    is_of_delivery = column.says(_OF_THE_DELIVERY) and not column.says(PAYER, "payment")
    if column.table.kind is Kind.PRODUCTS or (column.says(_RECORDED, PAYER) and not is_of_delivery):
        return None
    is_named, is_first = column.says(_A_DAY), "date" not in column.table.columns
    if column.has_weekdays and is_first and len({cell[:3].casefold() for cell in column.cells}) > 1:
        what = "days of the week. All rows are planned for one day, unless you give them dates"
        return Suspicion(what, by_cells=not is_named)
    dates = [cell for cell in column.cells if is_date(cell) or (is_named and is_serial(cell))]
    if 2 * len(dates) <= len(column.cells):
        return None
    if is_first:
        what = "dates. All rows are planned for one day; if these are the days of delivery, say so"
        differ = len({tuple(parse_date(cell, 2000).values()) for cell in dates}) > 1
        is_of_some = is_of_delivery and not all(row.cells[column.index] for row in column.table.rows[:200])
        answers = column.answers(date="Delivery date")
        return Suspicion(what, answers, differ or is_of_some, by_cells=is_of_some and not differ)
    for own, planned in ((parse_date(a, 2000), parse_date(b, 2000)) for a, b in column.beside("date")):
        gaps = [(own[order] - planned[order]).days for order in own.keys() & planned.keys()]
        # What lies before the day of delivery has happened, unless it is a day of delivery too.
        if (gap := min(gaps, key=abs, default=0)) > 0 or (gap and is_of_delivery):
            what = f"a second date. The orders are planned by {quoted(column.table.columns['date'].header)}"
            return Suspicion(what, [column.instead_of("date", "Plan by this date")])
    return None


def unread_times(column: UnreadColumn) -> Suspicion | None:
    is_first = column.lacks(*FIRST_WINDOW)
    if is_first and re.fullmatch(_A_SERVICE, column.words) and any(map(_A_SLOT.search, column.cells)):
        what = "slots. Until you say so, the stops are made at any time"
        return Suspicion(what, column.answers(window="They are slots"), by_cells=False)
    if column.table.kind is Kind.PRODUCTS or column.says(_RECORDED, PAYER, "lead|transit"):
        return None
    if re.fullmatch(r"(time |delivery )?(window|tw|slot) ?[4-9]", column.words) and column.mostly(is_window):
        return Suspicion("a further window. Only three columns are read, so write them all in one cell")
    ends = column.answers(window_start="Not before then", window_end="Not after then")
    if column.has_times and column.mostly(_A_SHORT_TIME.fullmatch):
        ends = [*column.answers(service_minutes="Time at the stop"), *ends]
    if column.mostly(_MIDDAY.fullmatch) and not column.says(_OTHER_RANGES) and not column.repeats(*WINDOWS):
        return Suspicion("hours, such as a break for lunch. The plan does not keep to them")
    if column.has_times and is_first:
        what = "a time of delivery. Until you say so, the stops are made at any time"
        return Suspicion(what, ends, by_cells=False)
    is_forecast = column.says("eta|planned|actual|arrival|arrived")
    if column.has_times and not is_forecast and not column.repeats(*WINDOWS):
        return Suspicion("further times of day. The plan does not keep to them", [*ends, *_second(column)])
    is_a_minimum = column.says(r"min (?!on|at)\w+")
    if any(column.numbers) and column.is_in(Measure.DURATION) and not is_a_minimum:
        return Suspicion(
            "time at the stop, which the plan leaves out", column.answers(service_minutes="Time at the stop")
        )
    return None


def _second(column: UnreadColumn) -> list[Answer]:
    if column.mostly(is_window):
        return column.answers(window_2="A second window") or column.answers(window_3="A third window")
    return column.answers(window_2_start="A second window's start", window_2_end="A second window's end")
