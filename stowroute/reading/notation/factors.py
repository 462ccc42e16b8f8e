"""How slow traffic is, as people write it: 1.6, x1.6, +60%, 160%, 30 km/h."""

from __future__ import annotations

import re
import unicodedata
from enum import Enum, auto
from typing import NamedTuple

from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import Percentage

_FIGURE = re.compile(
    r"(?P<before>[x×*]|[+-])? ?(?P<number>\d{1,6}(?:[.,]\d{1,20})?(?:e[+-]?\d\d?)?|[.,]\d{1,20}) ?"
    r"(?P<after>[x×]|times|-?fach|%|per ?cent|km/?h|km/u|kph|mph)?(?P<more> (?:longer|more|extra|länger))?"
)
_PERCENT = re.compile(r"%|per ?cent|prozent|\bpct\b")
_MILE = float(FACTORS[Measure.DISTANCE]["mi"])


class Form(Enum):
    BARE = auto()
    TIMES = auto()  # x1.6
    PERCENT = auto()  # 160%, as 1.6
    CHANGE = auto()  # +60%, as 0.6
    SPEED = auto()  # in km/h


class Figure(NamedTuple):
    value: float
    form: Form


def parse_figure(cell: str, header: str = "") -> Figure | None:
    """A bare number takes the unit of its header. None is in the thousands, so either mark is decimal."""
    if isinstance(cell, Percentage):
        return Figure(float(cell), Form.PERCENT)
    text = unicodedata.normalize("NFKC", cell[:60]).casefold().replace("−", "-").removeprefix("'")
    if not (found := _FIGURE.fullmatch(text)):
        return None
    value, before, header = float(found["number"].replace(",", ".")), found["before"], header.casefold()
    unit = found["after"] or next(iter(re.findall(r"km[/ _]?h|kph|mph", header)), "")
    is_percent = bool(_PERCENT.search(unit))
    if before in ("+", "-") or found["more"]:
        share = value / 100 if is_percent or value > 3 else value
        is_clear = is_percent or not (unit or found["more"])
        return Figure(-share if before == "-" else share, Form.CHANGE) if is_clear else None
    if is_percent:
        return None if before else Figure(value / 100, Form.PERCENT)
    if unit.startswith(("k", "m")):
        return None if before else Figure(value * (_MILE if unit == "mph" else 1), Form.SPEED)
    if before or unit:
        return Figure(value, Form.TIMES)
    # Saved as text, a spreadsheet's 60 % may be 0.6.
    if _PERCENT.search(header) and (value > 3 or value.is_integer()):
        return Figure(value / 100, Form.PERCENT)
    return Figure(value, Form.BARE)
