"""A truck's breaks in one cell, as in "15 min 09:00-09:30; 12:00-12:30".

A span alone is a break at just that time. Beside a length, it says when the break may begin.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from solver import Break
from stowroute.reading.notation import clocks
from stowroute.reading.notation.measures import HOURS_AND_MINUTES
from stowroute.reading.notation.words import Lines

# Regular expressions for single words, in lower case and without accents.
BREAK_WORDS = "breaks?|pausen?|pauzes?|pausa|descanso"
BREAK_NAMES = (
    "lunch|meal|dinner|breakfast|coffee|tea|mittags?|fruhstucks?|kaffee|koffie|dejeuner|repas|almuerzo|pranzo"
)
_BETWEEN = re.compile(r"\b(?:between|zwischen|entre) (\S+(?: [ap]m)?) (?:and|und|et) ")
_SEPARATOR = re.compile(r"[;|&+]|,(?!\d)|(?<!\d),|(?<=:\d\d)[,/](?=\d\d?:)| / |\b(?:and|und)\b")
_FILLER = re.compile(
    rf"\b(({BREAK_NAMES}|{BREAK_WORDS})+|morning|afternoon|rest|of|for|at|from|start(s|ing)?|um|ab|von)\b:?|@"
)
_LENGTH = re.compile(
    r"(?<![\w:.,-])(?:(?P<hours>[0-3](?:[.,]\d+)?) ?(?:hours?|hrs?|h|std)"
    r"(?: ?(?P<more>[0-5]?\d)(?: ?min\w*)?)?"
    r"|(?P<minutes>\d{1,3}(?:[.,]\d+)?)(?: ?(?:min\w*\.?|m|['’])|(?=\))))(?![\w:.-])"
)
_NOON = clocks.DAY / 2
LONGEST_USUAL = 90  # minutes; a longer span alone may well be meant as the time within which to take a break


class Written(NamedTuple):
    minutes: float | None = None
    start: float | None = None
    end: float | None = None


def breaks_in(cell: str) -> list[Written | None]:
    """None stands for one that is not understood."""
    text = unicodedata.normalize("NFKD", (";".join(cell.lines) if isinstance(cell, Lines) else cell)[:400])
    text = "".join(letter for letter in text.casefold() if not unicodedata.combining(letter))
    parts = _SEPARATOR.split(_BETWEEN.sub(r"\1-", text))
    return [_break(" ".join(_FILLER.sub(" ", part).split())) for part in parts if part.strip()]


def _break(text: str) -> Written | None:
    if text.isdecimal() and len(text) < 4:
        return Written(float(text))
    if (length := _LENGTH.search(text)) is None:
        return _times(text)
    hours, more, minutes = (float((figure or "0").replace(",", ".")) for figure in length.groups())
    rest = f"{text[: length.start()]} {text[length.end() :]}".strip(" ()[]:")
    times = _times(rest) if rest else Written()
    return times and times._replace(minutes=60 * hours + more + minutes)


def _times(text: str) -> Written | None:
    if latest := re.fullmatch(r"(?:by|before) (.+)", text):
        return None if (end := _clock(latest[1])) is None else Written(end=end)
    ends = clocks.split_span(re.sub(r"\b(until|till)\b", "to", text.strip(" ()[]")))
    start, end = _clock(ends[0]), _clock(ends[-1])
    if start is None or end is None or len(ends) > 2:
        return None
    if len(ends) == 1:
        return Written(start=start)
    if clocks.runs_overnight(start, end):
        end += clocks.DAY
    elif 60 <= end < start <= _NOON + 60 and end < _NOON / 2:  # 12:30-1:00
        end += _NOON
    return Written(start=start, end=end) if start <= end else None


def _clock(text: str) -> float | None:
    if not clocks.is_bare(text):
        return clocks.parse_clock(text)
    is_a_time = re.fullmatch(r"([01]?\d|2[0-4])([.,]?\d\d)?", text) and not (len(text) == 2 and text > "24")
    return clocks.parse_clock(text, HOURS_AND_MINUTES) if is_a_time else None


def format_breaks(breaks: Iterable[Break]) -> str:
    """As `breaks_in` reads them."""
    return "; ".join(map(_formatted, breaks))


def _formatted(each: Break) -> str:
    start, end = clocks.format_clock(each.start), clocks.format_clock(each.end)
    if start != end:
        return f"{each.minutes:g} min {start}-{end}"
    if each.minutes % 1 or each.minutes > LONGEST_USUAL:
        return f"{each.minutes:g} min at {start}"
    return f"{start}-{clocks.format_clock(each.start + each.minutes)}"
