"""Headers in two languages: on two rows, or side by side in each cell."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.words import NO_LIMIT, Lines
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.headers import UNKNOWN_UNIT, count_known, meanings, words_of

_KINDS = (Kind.ORDERS, Kind.FLEET)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_OTHER_UNITS = dict(
    pair.split("=")
    for pair in "мм=mm см=cm м=m кг=kg г=g т=t м3=m3 л=l "  # noqa: RUF001, SIM905
    "毫米=mm 厘米=cm 米=m 千克=kg 公斤=kg 克=g 吨=t 立方米=m3 "
    "libras=lb livres=lb libbre=lb pulgadas=in pouces=in pollici=in toneladas=t".split()
)
_LETTERS = r"[\u0370-\u1dff\u2e80-\ud7ff]+"
_OTHER_LETTERS = re.compile(rf"[(\uff08]{_LETTERS}[3³]?[)\uff09]|{_LETTERS}")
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
    return with_unit_of(first, second)


def unknown_units(titles: Sequence[str], others: Sequence[str]) -> list[str]:
    """Translations with a bracket that is not understood, of titles that name their own unit."""
    return [
        other
        for title, other in zip(titles, others, strict=False)
        if (remark := _BRACKETS.search(unicodedata.normalize("NFKC", other)))
        and not any(word in _OTHER_UNITS or unit_spelled(word) for word in words_of(remark[1]))
        and any(each.unit not in (None, UNKNOWN_UNIT) for kind in _KINDS for each in meanings(title, kind))
    ]


def with_unit_of(title: str, other: str) -> str:
    """A unit that is unknown, or contradicts the title's, stands in brackets to be asked about."""
    found = [(m, FIELDS[kind][m.field].measure) for kind in _KINDS for m in meanings(title, kind)[:1]]
    if not found or (measure := found[0][1]) is None:
        return title
    own, words = found[0][0].unit, words_of(other)
    # Before another word, "in" is no inch.
    named = (_OTHER_UNITS.get(w) or unit_spelled(w) for w in words[1:] if w != "in" or w == words[-1])
    unit = next((each for each in reversed(list(named)) if each in units_of(measure)), None)
    if own and unit and own not in (unit, UNKNOWN_UNIT):
        bare = (word for word in re.findall(r"\w+", _BRACKETS.sub("", title)) if unit_spelled(word) != own)
        return f"{' '.join(bare)} ({own} or {unit})"
    remark = _BRACKETS.search(unicodedata.normalize("NFKC", other))
    if not own and not unit and remark and measure is not Measure.CLOCK:
        unit = remark[1].strip()
    return f"{title} ({unit})" if unit and not own and count_known([f"{title} ({unit})"]) else title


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
