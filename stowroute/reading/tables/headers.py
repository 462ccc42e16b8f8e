"""What a column's header may mean: "Gross Weight (lbs)" is the weight, in pounds."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from stowroute.reading.choices import Kind
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.tables.fields import FIELDS, Field

UNKNOWN_UNIT = "?"
_EXACT, _SYNONYM, _FALLBACK, _LAST = 0, 1, 2, 1000
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_FILLERS = frozenset(
    "item box unit package carton piece product customer delivery ship shipping cargo inner inside internal "  # noqa: SIM905
    "interior truck vehicle each per of one in the deg degrees eur usd gbp chf optional required".split()
)
# A header that is only a unit, such as "kg".
_BARE_UNITS = {"weight": ("kg", "lb"), "distance": ("km", "mi"), "time": ("min", "s")}


class Meaning(NamedTuple):
    rank: int  # smaller is surer
    field: str
    unit: str | None

    @property
    def is_guess(self) -> bool:
        return self.rank >= _FALLBACK


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).replace("#", " no ").replace("×", "x")
    text = re.sub(r"^[€$£] ?(?=/|per)", "cost ", text)
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+|[\"']", re.sub(r"['’]s\b", "", plain))


@cache
def _names(kind: Kind) -> dict[str, list[tuple[int, Field]]]:
    names = defaultdict(list)
    for field in FIELDS[kind].values():
        ranked = [(_EXACT, field.name), *((_SYNONYM, name) for name in field.synonyms.split(","))]
        for rank, name in (
            *ranked,
            *enumerate(field.fallbacks.split(","), _LAST if field.yields else _FALLBACK),
        ):
            if name:
                names["".join(words_of(name))].append((rank, field))
    return dict(names)


@lru_cache(maxsize=20_000)
def meanings(header: str, kind: Kind) -> tuple[Meaning, ...]:
    """Every field that the header could name in this kind of table, the surest first."""
    if len(header) > 80 or not any(map(str.isalpha, header)):
        return ()
    words = words_of(header)
    found = _matches(words, kind) or _matches(words, kind, shorten=True) or _glued(words, kind)
    if not found and _BRACKETS.search(header):
        for rank, name, unit in _matches(words_of(_BRACKETS.sub(" ", header)), kind, shorten=True):
            needs_unit = FIELDS[kind][name].measure not in (None, Measure.CLOCK)
            found.append(Meaning(rank, name, unit or (UNKNOWN_UNIT if needs_unit else None)))
    return tuple(sorted(found, key=lambda meaning: meaning.rank))


def count_known(cells: Iterable[str]) -> int:
    """How many different fields these cells would name if they were the header."""
    kinds = (Kind.ORDERS, Kind.FLEET, Kind.LEGS)
    headers = list(cells)[:100]
    return max(len({m[0].field for cell in headers if (m := meanings(cell.strip(), kind))}) for kind in kinds)


def _matches(words: list[str], kind: Kind, shorten: bool = False) -> list[Meaning]:
    readings: list[tuple[list[str], str | None]] = [
        (words[:at] + words[at + 1 :], unit) for at, word in enumerate(words) if (unit := unit_spelled(word))
    ]
    # A canonical name may end in its unit, as service_minutes does.
    found = [
        Meaning(_EXACT, field.name, readings[-1][1])
        for rank, field in _names(kind).get("".join(words), ())
        if rank == _EXACT and field.measure and readings and readings[-1][1] in units_of(field.measure)
    ]
    for rest, unit in (*reversed(readings), (words, None)):
        name = "".join(word for word in rest if not (shorten and word in _FILLERS))
        if not name:
            bare = (field for field, units in _BARE_UNITS.items() if unit in units and field in FIELDS[kind])
            found += [Meaning(_LAST, field, unit) for field in bare]
        for rank, field in _names(kind).get(name, ()):
            fits = unit in units_of(field.measure) if unit else True
            # "Cost" alone could be per day or per kilometre, and "Total" a price.
            vague = not unit and rank != _EXACT and (field.measure is Measure.PER_DISTANCE or name == "total")
            if fits and not vague and all(field.name != other.field for other in found):
                found.append(Meaning(max(rank, _SYNONYM) if shorten else rank, field.name, unit))
    return found


def _glued(words: list[str], kind: Kind) -> list[Meaning]:
    """A unit written with no break before it, as in LENGTHMM."""
    glued = re.fullmatch(r"(.{3,}?)(mm|cm|m|in|ft|kg|lbs?|g)", "".join(words))
    return [meaning for meaning in _matches(list(glued.groups()), kind) if meaning.unit] if glued else []
