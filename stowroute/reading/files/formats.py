"""What a workbook's number means, going by its format: a date, a time, a postcode, or pounds."""

from __future__ import annotations

import datetime as dt
import math
import re
from functools import lru_cache
from typing import NamedTuple

from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.numbers import Number

EPOCH, EPOCH_1904 = dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)
DATE, TIME, DATE_AND_TIME = "yyyy-mm-dd", "hh:mm", "yyyy-mm-dd hh:mm"
# Formats that a file names by number alone, as far as they change a meaning.
BUILT_IN = {
    **dict.fromkeys((*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59)), DATE),
    **dict.fromkeys((*range(18, 22), 32, 33, 45, 46, 47), TIME),
    22: DATE_AND_TIME,
}
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|(\[[hms]+\]|[^_*\[])|\[[^\]]*\]|[_*].', re.IGNORECASE | re.DOTALL)
_LONGEST_TIME = 366  # days; a larger number is a date
_LAST_DATE = 2_900_000


class _Format(NamedTuple):
    has_date: bool = False
    has_time: bool = False
    unit: str = ""
    mask: str = ""  # with a 0 for each digit, if it pads


def shown(value: float, code: str, epoch: dt.datetime = EPOCH) -> str:
    """The cell's text. Rounding, currency and the like are only looks, and are left out."""
    digits = f"{value:.15g}"  # those that Excel shows, without binary noise
    has_date, has_time, unit, mask = _meaning(code)
    if (has_date or has_time) and 0 <= value < _LAST_DATE:
        if value < _LONGEST_TIME:
            return clock(value * 86400)
        return moment(epoch + dt.timedelta(seconds=round(value * 86400)), has_time)
    if mask and digits.isdecimal():
        padded = list(digits.zfill(mask.count("\0")))
        text = "".join(padded.pop() if mark == "\0" else mark for mark in reversed(mask))[::-1]
        text = text.replace(first := next(filter(str.isdecimal, text)), "".join(padded) + first, 1)
        return Number(text) if text.isdecimal() else text
    return Number(f"{digits} {unit}" if unit and math.isfinite(value) else digits)


def moment(when: dt.datetime, has_time: bool) -> str:
    seconds = when.hour * 3600 + when.minute * 60 + when.second + when.microsecond / 1e6
    if when.year <= 1904:  # a time that ran past midnight, counted from the day on which dates begin
        return clock(seconds + 86400 * (when - (EPOCH_1904 if when >= EPOCH_1904 else EPOCH)).days)
    return f"{when:%Y-%m-%d}" + (f" {clock(seconds)}" if has_time or seconds else "")


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


@lru_cache(maxsize=1000)
def _meaning(code: str) -> _Format:
    marks = literal = mask = ""
    for quoted, escaped, mark in _TOKEN.findall(re.sub("(?i)general|am/pm", "#", code[:255])):
        if mark == ";":
            break
        is_literal = not mark or not (mark in "0#?,.%" or mark[0].lower() in "[ymdhs")
        marks += "" if is_literal else mark.lower()
        literal += quoted + escaped + mark if is_literal else ""
        mask += "\0" if mark == "0" else quoted + escaped + mark
    if re.search("[ymdhs]", marks):
        has_time = bool(re.search(r"[hs\[]", marks))
        return _Format(has_date=bool(re.search("[yd]", marks)) or not has_time, has_time=has_time)
    is_scaled = marks.endswith(",") or "%" in marks or ",." in marks
    if unit := unit_spelled(literal):
        return _Format(unit="" if is_scaled else unit)
    return _Format(mask=mask.strip() if re.fullmatch("00+", marks) else "")
