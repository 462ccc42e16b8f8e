"""Dates as people write them."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
_MONTHS = "jan feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_WEEKDAY = re.compile(
    r"^(mon?|tue?|wed?|thu?|fri?|sat?|sun?|di|mi|do|so)(s?day|nesday|rsday|urday|s|rs)?\.?,? "
)
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d.*$")
_TIME_BEGINS = re.compile(
    r"(?:[ ,]+(?:at )?|(?<=\d)T)(?=\d\d?(?:[:.h]\d\d|$| ?[ap]\.?m| ?uhr))", re.IGNORECASE
)
_SERIAL = re.compile(r"(4[2-9]|5[0-4])\d{3}([.,]\d{1,20})?")  # from 2015 to 2050
_SERIAL_ZERO = dt.date(1899, 12, 30)


@lru_cache(maxsize=10_000)
def parse_date(cell: str, year: int) -> dict[str, dt.date]:
    """The date by each order of day and month in which it is one.

    `year` stands in for one that is left out.
    """
    if _SERIAL.fullmatch(cell):
        return dict.fromkeys((DAY_FIRST, MONTH_FIRST), _SERIAL_ZERO + dt.timedelta(days=int(cell[:5])))
    text = _TIME.sub("", _WEEKDAY.sub("", cell[:60].casefold()))
    found = {}
    for order, (y, m, d) in _readings(text, year):
        with suppress(ValueError):
            found[order] = dt.date(y + 2000 if y < 100 else y, m, d)
    return {order: date for order, date in found.items() if 1990 <= date.year < 2100}


def is_date(cell: str) -> bool:
    """Beyond doubt, as a serial number is not."""
    return not is_serial(cell) and bool(parse_date(cell, 2000))


def is_serial(cell: str) -> bool:
    """A date that a spreadsheet wrote as its number of days, such as 46384."""
    return bool(_SERIAL.fullmatch(cell))


@lru_cache(maxsize=10_000)
def split_dated(cell: str) -> tuple[str, str]:
    """The date and the time in "28 Dec 2026 09:00". The date is empty if the cell begins with none."""
    if _SERIAL.fullmatch(cell) and cell[5:]:
        minutes = round(float(f"0.{cell[6:]}") * 24 * 60)
        return cell[:5], f"{minutes // 60:02}:{minutes % 60:02}"
    for start in _TIME_BEGINS.finditer(cell[:60]):
        if re.search(r"\d{3}|[^\W\d]{3}|/|[.-].*[.-]", date := cell[: start.start()]) and is_date(date):
            return date, cell[start.end() :]
    return "", cell


def days_between(start: str, end: str) -> int:
    """0 unless both are dates. Where day and month could be swapped, the shorter span is meant."""
    first, last = parse_date(start, 2000), parse_date(end, 2000)
    return min(
        ((last[order] - first[order]).days for order in first.keys() & last.keys()), key=abs, default=0
    )


def _readings(text: str, year: int) -> Iterator[tuple[str, tuple[int, int, int]]]:
    words = re.findall(r"[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b| of\b", "", text))
    numbers = [int(digits) for digits in re.findall(r"\d{1,4}", text)]
    months = [n for n, names in enumerate(_MONTHS, 1) if len(words) == 1 and re.match(names, words[0])]
    if iso := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text) or re.fullmatch(
        r"(\d{4})[-/.](\d+)[-/.](\d+)", text
    ):
        certain = int(iso[1]), int(iso[2]), int(iso[3])
    elif months and len(numbers) in (1, 2):
        certain = [*numbers, year][1], months[0], numbers[0]
    elif re.fullmatch(r"\d\d?\.\d\d?\.(\d\d|\d{4})?", text):  # nobody puts the month first with dots
        certain = [*numbers, year][2], numbers[1], numbers[0]
    else:
        if re.fullmatch(r"\d\d?/\d\d?|\d\d?([-/])\d\d?\1(\d\d|\d{4})", text):
            first, second, year, *_ = *numbers, year
            yield from ((DAY_FIRST, (year, second, first)), (MONTH_FIRST, (year, first, second)))
        return
    yield from ((DAY_FIRST, certain), (MONTH_FIRST, certain))
