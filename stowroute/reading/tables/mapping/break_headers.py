"""Which break a fleet's column is about: "Lunch from", "Break 2 minutes" and "Coffee break" get numbers."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from solver.for_app import MOST_BREAKS
from stowroute.reading.notation.breaks import BREAK_NAMES, BREAK_WORDS, breaks_in
from stowroute.reading.notation.clocks import is_bare
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.tables.columns import sample_of
from stowroute.reading.tables.fields.drivers import BREAKS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of

_ORDINALS = {
    word: str(number)
    for number, words in enumerate(("first 1st", "second 2nd", "third 3rd", "fourth 4th"), 1)
    for word in words.split()
}
_COMPOUND = re.compile(rf"\b({BREAK_NAMES})?({BREAK_WORDS})(start|beginn|ende?|dauer|zeit)?\b")
_WHICH = re.compile(rf"{BREAK_NAMES}|\d|morning|afternoon|evening|night|am|pm|rest|main|short|long")
_IDLE = re.compile(rf"{BREAK_WORDS}|drivers?|times?|zeit|window|period|slot|of|in|no|hh|mm")
_PARTS = {
    "start": re.compile(r"(earliest )?(starts?|begins?)( from| at)?|from|at|earliest|von|ab|beginn|debut"),
    "end": re.compile(r"latest( start)?|start (by|latest)|ends?|to|until|by|finish|bis|ende|fin"),
    "minutes": re.compile(r"duration|length|dauer|duree"),
}
_LONGEST_LENGTH = 180  # minutes; 0:45 is a length, and 12:00 a time of day


class _Header(NamedTuple):
    which: tuple[str, ...]  # the words that tell its break from the others
    part: str  # empty if only the cells can tell
    unit: str


def break_header(grid: Grid, index: int) -> str | None:
    """The header that this column would have in our own words. None if it is about no break."""
    if (header := _parsed(grid.headers[index])) is None:
        return None
    if (number := _numbers(grid.headers).get(header.which)) is None:
        return None
    name = BREAKS[number - 1]
    is_plural = words_of(grid.headers[index])[-1] in ("breaks", "pausen") and not header.which
    if not header.part and any(map(_has_times, sample_of(grid, index))):
        return "breaks" if is_plural else f"{name}_times"
    if is_plural:  # it may count them
        return None
    return (
        f"{name} {header.part} {header.unit}" if header.part in ("start", "end") else f"{name} {header.unit}"
    )


def _has_times(cell: str) -> bool:
    return not is_bare(cell) and any(
        each.end is not None or (each.start is not None and (each.minutes or each.start > _LONGEST_LENGTH))
        for each in filter(None, breaks_in(cell))
    )


@lru_cache(maxsize=2000)
def _parsed(header: str) -> _Header | None:
    text = " ".join(_ORDINALS.get(word, word) for word in words_of(header[:80]))
    words = _COMPOUND.sub(r"\1 \2 \3", re.sub(r"(\d+)", r" \1 ", text)).split()
    is_rest = "rest" in words and not {"start", "from", "end", "to"}.isdisjoint(words)
    if not is_rest and not any(re.fullmatch(f"{BREAK_WORDS}|{BREAK_NAMES}", word) for word in words):
        return None
    which = tuple(word for word in words if _WHICH.fullmatch(word))
    units = {word: unit for word in words if (unit := unit_spelled(word) or "") in units_of(Measure.DURATION)}
    rest = " ".join(word for word in words if not (word in which or word in units or _IDLE.fullmatch(word)))
    part = "" if rest in ("", "from to") else next((p for p in _PARTS if _PARTS[p].fullmatch(rest)), None)
    return None if part is None else _Header(which, part, next(iter(units.values()), ""))


@lru_cache(maxsize=100)
def _numbers(headers: tuple[str, ...]) -> dict[tuple[str, ...], int]:
    """A plain "Break" is the first, a numbered one keeps its number, and the others take those left."""
    named = dict.fromkeys(header.which for header in map(_parsed, headers) if header)
    free = list(range(1, MOST_BREAKS + 1))
    numbers = {}
    for which in sorted(named, key=lambda which: (bool(which), not "".join(which).isdecimal())):
        own = int(which[0]) if "".join(which).isdecimal() else 1
        if free:
            numbers[which] = own if own in free else free[0]
            free.remove(numbers[which])
    return numbers
