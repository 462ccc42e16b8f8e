"""What a workbook's number means, going by its format: a date, a time, a postcode, or pounds."""

from __future__ import annotations

import datetime as dt
import math
import re
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.numbers import Number, Percentage

EPOCH, EPOCH_1904 = dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)
DATE, TIME, DATE_AND_TIME = "yyyy-mm-dd", "hh:mm", "yyyy-mm-dd hh:mm"
# Formats that a file names by number alone, as far as they change a meaning.
BUILT_IN = {
    **dict.fromkeys((*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59)), DATE),
    **dict.fromkeys((*range(18, 22), 32, 33, 45, 46, 47), TIME),
    **dict.fromkeys((9, 10), "0%"),
    22: DATE_AND_TIME,
}
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|(\[[hms]+\]|[^_*\[])|\[[^\]]*\]|[_*].', re.IGNORECASE | re.DOTALL)
_BARE_UNIT = re.compile(
    r"(?:(?<=[0#])|(?<=[0#] )|(?<=[0#]\\ ))[a-z]+(?=;|$)", re.IGNORECASE
)  # as in 0 cm, where m is no month
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([ .]\d{3})+")
_PADDED, _OPTIONAL = "\0", "\1"
_LONGEST_TIME = 366  # days; a larger number is a date
_LAST_DATE = 2_900_000


class _Format(NamedTuple):
    has_date: bool = False
    has_time: bool = False
    unit: str = ""
    mask: str = ""  # with a mark for each digit, if it pads or groups them
    is_percentage: bool = False


def shown(value: float, code: str, epoch: dt.datetime = EPOCH) -> str:
    """The cell's text. Rounding, currency and the like are only looks, and are left out."""
    digits = f"{value:.15g}"  # those that Excel shows, without binary noise
    has_date, has_time, unit, mask, is_percentage = _meaning(_section(code, value) if "[" in code else code)
    if (has_date or has_time) and 0 <= value < _LAST_DATE:
        if value < _LONGEST_TIME:
            return format_seconds(value * 86400)
        return format_datetime(epoch + dt.timedelta(seconds=round(value * 86400)), has_time)
    if is_percentage:
        return Percentage(digits)
    if mask and digits.isdecimal():
        text = _masked(digits, mask)
        if text.isdecimal() or not _THOUSANDS.fullmatch(text):
            return Number(text) if text.isdecimal() else text
    return Number(f"{digits} {unit}" if unit and math.isfinite(value) else digits)


def _masked(digits: str, mask: str) -> str:
    places = [at for at, mark in enumerate(mask) if mark in _PADDED + _OPTIONAL]
    letters = list(mask)
    for from_end, at in enumerate(reversed(places), 1):
        missing = "0" if mask[at] == _PADDED else ""
        letters[at] = digits[-from_end] if from_end <= len(digits) else missing
    letters[places[0]] = digits[: -len(places)] + letters[places[0]]
    return "".join(letters).strip()


def _section(code: str, value: float) -> str:
    """Of `[<=99999]00000;00000-0000`, the part that holds for the value."""
    for section in code[:255].split(";"):
        condition = _CONDITION.search(section)
        if condition is None or _COMPARISONS[condition[1]](value, float(condition[2])):
            return section
    return ""


def format_datetime(when: dt.datetime, has_time: bool) -> str:
    seconds = when.hour * 3600 + when.minute * 60 + when.second + when.microsecond / 1e6
    if when.year <= 1904:  # a time that ran past midnight, counted from the day on which dates begin
        return format_seconds(seconds + 86400 * (when - (EPOCH_1904 if when >= EPOCH_1904 else EPOCH)).days)
    return f"{when:%Y-%m-%d}" + (f" {format_seconds(seconds)}" if has_time or seconds else "")


def format_seconds(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


@lru_cache(maxsize=1000)
def _meaning(code: str) -> _Format:
    marks = literal = mask = ""
    code = _BARE_UNIT.sub(lambda unit: f'"{unit[0]}"' if unit_spelled(unit[0]) else unit[0], code[:255])
    for quoted, escaped, mark in _TOKEN.findall(re.sub("(?i)general|am/pm", "#", code)):
        if mark == ";":
            break
        is_literal = not mark or not (mark in "0#?,.%" or mark[0].lower() in "[ymdhs")
        marks += "" if is_literal else mark.lower()
        literal += quoted + escaped + mark if is_literal else ""
        mask += {"0": _PADDED, "#": _OPTIONAL}.get(mark, quoted + escaped + mark)
    if re.search("[ymdhs]", marks):
        has_time = bool(re.search(r"[hs\[]", marks))
        return _Format(has_date=bool(re.search("[yd]", marks)) or not has_time, has_time=has_time)
    if "%" in marks:
        return _Format(is_percentage=True)
    is_scaled = marks.endswith(",") or ",." in marks
    if unit := unit_spelled(literal):
        return _Format(unit="" if is_scaled else unit)
    is_grouped = re.fullmatch("[0#]{5,}", marks) and re.fullmatch(r"[ ()+./-]+", literal)
    return _Format(mask=mask.strip() if is_grouped or re.fullmatch("00+", marks) else "")
