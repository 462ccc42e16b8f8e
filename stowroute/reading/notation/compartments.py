"""A truck's compartments in one cell, as in "frozen 300; chilled; ambient"."""

from __future__ import annotations

import re
from typing import NamedTuple

from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.notation.vocabulary import TEMPERATURE
from stowroute.reading.notation.words import Lines, is_yes_or_no

_BREAK = re.compile(r"[;|>]|/(?!\d)|\+(?!\d)|,(?!\d)|(?<!\d),")
_LENGTH_LAST = re.compile(r"(?P<word>\D+?)[ :=(]*(?P<length>\d[^()]*)\)?")
_LENGTH_FIRST = re.compile(r"(?P<length>\d.*?) (?P<word>\D+)")


class Written(NamedTuple):
    temperature: str
    length: str  # empty if its walls move


def compartments_in(cell: str) -> list[Written | None]:
    """From the cab to the rear. None stands for one that is not understood."""
    text = ";".join(cell.lines) if isinstance(cell, Lines) else cell
    return [_compartment(part.strip()) for part in _BREAK.split(text[:300]) if part.strip()]


def _compartment(text: str) -> Written | None:
    for pattern in (_LENGTH_LAST, _LENGTH_FIRST):
        found = pattern.fullmatch(text)
        amount = parse_amount(found["length"]) if found and "-" not in found["word"] else None
        if found and amount and amount.unit in (None, "", *FACTORS[Measure.SIZE]):
            temperature = TEMPERATURE.known(found["word"])
            return Written(temperature, found["length"]) if temperature else None
    temperature = None if is_yes_or_no(text) else TEMPERATURE.known(text)
    return Written(temperature, "") if temperature else None
