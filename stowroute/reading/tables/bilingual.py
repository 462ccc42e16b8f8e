"""Headers in two languages: on two rows, or side by side in each cell."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.words import NO_LIMIT, Lines
from stowroute.reading.tables.headers import count_known, words_of

_OTHER_LETTERS = re.compile(r"[\u0370-\u1dff\u2e80-\ud7ff]+")
_TWO_TITLES = re.compile(r"([^/|]+?) ?[/|] ?([^/|]+)|([^()]+?) ?\(([^()]{4,})\)")


def is_second_header(headers: list[str], rows: list[Row]) -> bool:
    """Whether the first row has words, all different, where the rows below have figures."""
    cells, below = rows[0].cells, [row.cells for row in rows[1:21]]
    filled = [cell for cell in cells if cell]
    if not below or len(set(filled)) < len(filled) or len(filled) < 0.75 * sum(map(bool, headers)):
        return False
    figures = [
        index
        for index in range(len(cells))
        if 2 * sum(index < len(own) and _is_figure(own[index]) for own in below) > len(below)
    ]
    are_words = all(
        any(map(str.isalpha, cell)) and not cell[0].isdigit() and cell.casefold() not in NO_LIMIT
        for cell in filled
    )
    return are_words and sum(bool(cells[index]) for index in figures) > 1


def _is_figure(cell: str) -> bool:
    return parse_amount(split_dimensions(cell)[0]) is not None


def better_title(first: str, second: str) -> str:
    """Of a header in two languages, the one that is understood, with a unit that only the other names."""
    if not first or (count_known([second]) and not count_known([first])):
        first, second = second, first
    if not any(map(unit_spelled, words_of(first)[1:])):
        units = [word for word in words_of(second)[1:] if unit_spelled(word)]
        return f"{first} ({units[-1]})" if units and count_known([f"{first} {units[-1]}"]) else first
    return first


@lru_cache(maxsize=100)
def translations(headers: tuple[str, ...]) -> dict[str, str]:
    """The understood half of each header, if most have two. "Line/Qty" beside "Line/Price" has not."""
    halves = {header: pair for header in headers if (pair := _halves(header))}
    titles = [half for pair in halves.values() for half in pair]
    if len(halves) < max(3, 0.6 * len(headers)) or len(set(titles)) < len(titles) - 1:
        return {}
    return {header: better_title(*pair) for header, pair in halves.items()}


def _halves(header: str) -> Sequence[str]:
    if other := _OTHER_LETTERS.findall(header):
        return re.sub(r"\( *\)|/", " ", _OTHER_LETTERS.sub(" ", header)).strip(), " ".join(other)
    if isinstance(header, Lines) and len(header.lines) == 2 and not unit_spelled(header.lines[1]):
        return header.lines
    found = _TWO_TITLES.fullmatch(header)
    return [half for half in found.groups() if half] if found else ()
