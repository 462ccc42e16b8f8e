"""Times of day as people write them, in minutes after midnight."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal
from functools import lru_cache

from stowroute.reading.notation.dates import split_dated
from stowroute.reading.notation.measures import FACTORS, HOURS_AND_MINUTES, Measure

ZONE = re.compile(r"(?<=\d) ?(?:(z|utc|gmt)|[+-]\d\d:?\d\d)$", re.IGNORECASE)
DAY = 24 * 60
LATEST = 2 * DAY
_EVENING, LONGEST_NIGHT = 18 * 60, 14 * 60
_BARE = re.compile(r"\d{1,4}([.,]\d{1,20})?")
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:.h]([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?)? ?(?:([ap])\.? ?(?:m\.?)?|h|hrs|uhr|o'clock)?"
)
_HYPHENATED_DATE = re.compile(r"\b(\d{4}-\d\d-\d\d|\d\d?-(\d\d?|[A-Za-z]{3})-(\d{4}|\d\d(?= \d)))(?!\d)")
_WORDS = {"noon": 720.0, "midday": 720.0, "midnight": 0.0}


def is_bare(cell: str) -> bool:
    """A number with nothing to show whether it counts hours, minutes or days."""
    return bool(_BARE.fullmatch(cell))


@lru_cache(maxsize=10_000)
def parse_clock(cell: str, unit: str | None = None) -> float | None:
    """`unit` is that of a bare number."""
    if is_bare(cell):
        minutes = _bare_minutes(Decimal(cell.replace(",", ".")), unit or "h")
        return minutes if minutes is not None and minutes <= LATEST else None
    date, text = split_dated(unicodedata.normalize("NFKC", cell))
    text = (ZONE.sub("", text) if date else text).casefold()
    if not (found := _CLOCK.fullmatch(text)):
        return _WORDS.get(text)
    hours = int(found[1])
    if found[4]:
        if hours > 12:
            return None
        hours = hours % 12 + (12 if found[4] == "p" else 0)
    total = hours * 60 + int(found[2] or 0) + int(found[3] or 0) / 60
    return total if total <= LATEST else None


def _bare_minutes(number: Decimal, unit: str) -> float | None:
    if unit != HOURS_AND_MINUTES:
        minutes = float(number * FACTORS[Measure.CLOCK][unit])
        return float(round(minutes)) if unit == "day" else minutes
    hours, rest = divmod(number if number >= 100 else number * 100, 100)
    return float(hours * 60 + rest) if rest < 60 and rest == int(rest) else None


def possible_units(cells: Collection[str]) -> list[str]:
    """The units in which these bare numbers all make sense as times of day."""
    numbers = {Decimal(cell.replace(",", ".")) for cell in cells}
    fractions = {number % 1 * 100 for number in numbers} - {0}
    as_clock = all(_bare_minutes(number, HOURS_AND_MINUTES) is not None for number in numbers)
    if max(numbers) <= 1 and fractions:
        return ["day"]
    if max(numbers) <= 24:
        if fractions <= {25, 50, 75} or not as_clock:
            return ["h"]
        return [HOURS_AND_MINUTES] if fractions <= {15, 30, 45} else [HOURS_AND_MINUTES, "h"]
    if not as_clock:
        return ["min"]
    if max(numbers) > 1440 or any(re.fullmatch(r"0\d{3}", cell) for cell in cells):
        return [HOURS_AND_MINUTES]
    return [HOURS_AND_MINUTES, "min"]


def split_span(cell: str) -> list[str]:
    """The two ends of "8:00-12:00" or "9am to 1pm"."""
    guarded = re.sub(_HYPHENATED_DATE, lambda date: date[0].replace("-", "\0"), cell)
    ends = re.split(r" ?(?:[-–—]|\bto\b|\bbis\b) ?", guarded, flags=re.IGNORECASE)
    ends = [end.replace("\0", "-") for end in ends]
    if len(ends) == 2 and re.fullmatch(r"\d\d?([:.]\d\d)?", ends[0]) and ends[1].casefold().endswith("pm"):
        start, end = parse_clock(f"{ends[0]}pm"), parse_clock(ends[1])
        if start is not None and end is not None and start < end:  # "2-4pm"
            ends[0] += "pm"
    return ends


def split_windows(cell: str) -> list[str]:
    """The spans in "8:00-9:00; 14:00-15:00"."""
    parts = [part for part in re.split(r" ?(?:[;|&]|, | / |\b(?:and|or|und)\b) ?", cell) if part]
    return parts if parts and all(len(split_span(part)) == 2 for part in parts) else [cell]


def lacks_pm(span: str, previous_start: float) -> bool:
    """Whether a window that follows another is likely meant for the afternoon, as in "9-12; 1-5"."""
    start = split_span(span)[0]
    if "am" in span.casefold() or not re.fullmatch(r"[1-6]([:.]\d\d)?", start):
        return False
    return 60 * int(start[0]) < previous_start - 60 and previous_start < _EVENING


def runs_overnight(start: float, end: float) -> bool:
    """Whether an end before the start means the next morning. In 9:00–5:00 it is more likely a slip."""
    could_be_afternoon = end + DAY / 2 >= start and start < _EVENING
    return end < start and end + DAY - start <= LONGEST_NIGHT and not could_be_afternoon


def format_clock(minutes: float) -> str:
    whole = round(minutes)
    return f"{whole // 60:02}:{whole % 60:02}"
