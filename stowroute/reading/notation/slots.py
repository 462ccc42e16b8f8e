"""A delivery slot, understood whole or not at all: "AM", "before 10", "PM (2pm-6pm)"."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from stowroute.reading.notation.clocks import DAY, format_clock, parse_clock, split_span, split_windows

MORNING, AFTERNOON, ANY_TIME = "00:00-12:00", "12:00-", "any"
_NOON, _DAWN = DAY // 2, 7 * 60
_MORNING = r"a ?m|mornings?|vormittags?|matin|ochtend"
_AFTERNOON = r"p ?m|afternoons?|nachmittags?|apres midi|middag"
_ANY = r"any|any ?time|all ?day|am (or )?pm|either|flexible|ganztags"
_EVENING = r"evenings?|eve|abends?|soir|avond"
# These may head hours, and say nothing against them.
_LABELS = (
    r"early|late|mid|midday|day|daytime|night|overnight|timed|standard|premium|booked|between|from|von|open"
    r"|hours|window|time|fruh|spat|first|second|last|run|wave|shift|zone|band"
)
_AROUND = re.compile(r"\b(slot|delivery|only|(next|same) day)\b")
_CLOCK = r"(?:\d{1,4}(?:[:.h]\d\d)?(?: ?(?:[ap]\.?m\b\.?|h\b|hrs|uhr))?|noon|midday|midnight)"
_SPAN = re.compile(
    rf"(?<![\w:.])(?P<start>{_CLOCK}) ?(?:[-–—]|to|bis|and|until|till) ?(?P<end>{_CLOCK})(?![\d:])"
)
_LIMIT = re.compile(
    rf"\b(?:(?P<until>before|by|until|till|pre|bis|not after)|not before|after|from|ab)"
    rf"[ -]?(?P<at>{_CLOCK})(?![\d:])"
)


def is_window(text: str) -> bool:
    """One or more spans of which an end may be open."""
    spans = [split_span(span) for span in split_windows(text)]
    return all(
        len(ends) == 2 and any(ends) and all(parse_clock(e) is not None for e in ends if e) for ends in spans
    )


@lru_cache(maxsize=10_000)
def slot_hours(cell: str) -> str | None:
    """None for bare hours, which are no slot, and where a word is not known or contradicts the hours."""
    if len(cell) > 80 or is_window(cell):
        return None
    text = "".join(c for c in unicodedata.normalize("NFKD", cell.casefold()) if not unicodedata.combining(c))
    hours = _SPAN.search(text) or _LIMIT.search(text)
    rest = f"{text[: hours.start()]} {text[hours.end() :]}" if hours else text
    words = " ".join(re.findall(r"[^\W_]+|\?", _AROUND.sub("", rest)))
    if hours is None:
        named = ((_MORNING, MORNING), (_AFTERNOON, AFTERNOON), (_ANY, ANY_TIME))
        return next((slot for pattern, slot in named if re.fullmatch(pattern, words)), None)
    if ":" in hours[0] or re.match(r"slot|run|wave|window", text):  # its code, as in "Slot 2" or "B"
        words = re.sub(r"(?<!\b[ap] )\b(\w|[a-z]\d)$", "", words)
    is_early, is_late = (
        bool(re.search(rf"\b({p})\b", words)) for p in (_MORNING, f"{_AFTERNOON}|{_EVENING}")
    )
    if re.sub(rf"\b({_ANY}|{_MORNING}|{_AFTERNOON}|{_EVENING}|{_LABELS})\b", "", words).strip():
        return None
    if hours.re is _LIMIT:
        return _limited(hours["at"], bool(hours["until"]), is_early, is_late)
    return _spanned(
        hours["start"], hours["end"], is_early and not is_late, is_late and not is_early, "night" in words
    )


def _minutes(clock: str) -> float | None:
    return parse_clock(clock, "hhmm")


def _could_be_pm(clock: str) -> bool:
    return bool(re.fullmatch(r"([1-9]|1[01])([:.]\d\d)?", clock))


def _limited(clock: str, is_until: bool, is_early: bool, is_late: bool) -> str | None:
    if (minutes := _minutes(clock)) is None:
        return None
    if is_late and _could_be_pm(clock):
        minutes += _NOON
    elif minutes < _DAWN and _could_be_pm(clock) and not is_early:
        return None  # "after 2" is hardly meant for the night
    if (is_early and minutes > _NOON) or (is_late and minutes < _NOON):
        return None
    if is_until:
        return f"{'12:00' if is_late else '00:00'}-{format_clock(minutes)}"
    return f"{format_clock(minutes)}-{'12:00' if is_early else ''}"


def _spanned(first: str, last: str, is_early: bool, is_late: bool, at_night: bool) -> str | None:
    first, last = split_span(f"{first}-{last}")
    start, end = _minutes(first), _minutes(last)
    if start is None or end is None:
        return None
    if is_late and _could_be_pm(first) and start < 11 * 60:
        start += _NOON
    if _could_be_pm(last) and end <= start < end + _NOON and not at_night:
        end += _NOON
    is_unclear = _could_be_pm(first) and start < 5 * 60 and not (is_early or at_night)
    if is_unclear or (is_early and start >= _NOON) or (is_late and start < end <= _NOON):
        return None
    return f"{format_clock(start)}-{format_clock(end)}"
