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


@lru_cache(maxsize=10_000)
def parse_date(cell: str, year: int) -> dict[str, dt.date]:
    """The date by each order of day and month in which it is one.

    `year` stands in for one that is left out.
    """
    text = _TIME.sub("", _WEEKDAY.sub("", cell[:60].casefold()))
    found = {}
    for order, (y, m, d) in _readings(text, year):
        with suppress(ValueError):
            found[order] = dt.date(y + 2000 * (y < 100), m, d)
    return {order: date for order, date in found.items() if 1990 <= date.year < 2100}


def is_date(cell: str) -> bool:
    return bool(parse_date(cell, 2000))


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
