"""The value of `--lift`."""

from __future__ import annotations

import re
from decimal import Decimal

from solver import Problem
from stowroute.cli.console import say
from stowroute.common.errors import InputError
from stowroute.reading.notation.measures import FACTORS, UNIT_NAMES, Measure, unit_spelled

_AMOUNT = r"\s*(\d{1,9}(?:\.\d+)?)\s*([^\d\s,.][^,]*)?"
_MOST_METRES, _MOST_CENTIMETRES = 5, 400  # no hand lifts higher, so a bare number shows its unit


def lifting_limit(text: str, problem: Problem, size_unit: str | None) -> tuple[float, int]:
    """Kilograms and millimetres."""
    usage = f"--lift takes a weight and a height, like 25,120cm or 50lb,48in, not {text!r}."
    if (found := re.fullmatch(f"{_AMOUNT},{_AMOUNT}", text)) is None:
        raise InputError(usage)
    weight, height = Decimal(found[1]), Decimal(found[3])
    if problem.unitless and not (found[2] or found[4]):
        return float(weight), int(height)
    likeliest = "m" if height <= _MOST_METRES else "cm" if height <= _MOST_CENTIMETRES else "mm"
    weight_unit, height_unit = (
        unit_spelled(found[2] or "kg"),
        unit_spelled(found[4] or size_unit or likeliest),
    )
    if (
        problem.unitless
        or weight_unit not in FACTORS[Measure.WEIGHT]
        or height_unit not in FACTORS[Measure.SIZE]
    ):
        raise InputError(f"{usage} A benchmark instance has no units." if problem.unitless else usage)
    if height and not found[4]:
        say(f"Note: The height of --lift is read as {UNIT_NAMES[height_unit]}.")
    return float(weight * FACTORS[Measure.WEIGHT][weight_unit]), int(
        height * FACTORS[Measure.SIZE][height_unit]
    )
