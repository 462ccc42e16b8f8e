"""Units of measure, their spellings, and their exact worth in the model's own units."""

from __future__ import annotations

import re
from decimal import Decimal
from enum import Enum


class Measure(Enum):
    SIZE = "size"  # millimetres
    WEIGHT = "weight"  # kilograms
    VOLUME = "volume"  # cubic metres
    FLOOR = "floor length"  # loading metres
    DISTANCE = "distance"  # kilometres
    DURATION = "duration"  # minutes
    CLOCK = "clock"  # minutes after midnight
    PER_DISTANCE = "cost per distance"  # per kilometre


_MILE = Decimal("1.609344")
FACTORS: dict[Measure, dict[str, Decimal]] = {
    Measure.SIZE: {
        "mm": Decimal(1),
        "cm": Decimal(10),
        "m": Decimal(1000),
        "in": Decimal("25.4"),
        "ft": Decimal("304.8"),
    },
    Measure.WEIGHT: {
        "g": Decimal("0.001"),
        "kg": Decimal(1),
        "t": Decimal(1000),
        "lb": Decimal("0.45359237"),
        "oz": Decimal("0.028349523125"),
    },
    Measure.VOLUME: {
        "m3": Decimal(1),
        "l": Decimal("0.001"),
        "cm3": Decimal("0.000001"),
        "ft3": Decimal("0.3048") ** 3,
        "in3": Decimal("0.0254") ** 3,
        "yd3": Decimal("0.9144") ** 3,
    },
    Measure.FLOOR: {"m": Decimal(1), "cm": Decimal("0.01"), "ft": Decimal("0.3048")},
    Measure.DISTANCE: {"km": Decimal(1), "m": Decimal("0.001"), "mi": _MILE},
    Measure.DURATION: {"min": Decimal(1), "h": Decimal(60), "s": 1 / Decimal(60)},
    Measure.CLOCK: {"h": Decimal(60), "min": Decimal(1), "day": Decimal(1440)},
    Measure.PER_DISTANCE: {"km": Decimal(1), "mi": 1 / _MILE},
}
DEFAULT_UNITS = {
    Measure.SIZE: "cm",
    Measure.WEIGHT: "kg",
    Measure.VOLUME: "m3",
    Measure.FLOOR: "m",
    Measure.DISTANCE: "km",
    Measure.DURATION: "min",
    Measure.PER_DISTANCE: "km",
}
IMPERIAL_UNITS = {Measure.SIZE: ("in", "ft"), Measure.WEIGHT: ("lb", "oz")}  # the usual one first
HOURS_AND_MINUTES = "hhmm"  # 830 or 8.30 for half past eight

UNIT_NAMES = {
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "in": "inches",
    "ft": "feet",
    "g": "grams",
    "kg": "kilograms",
    "t": "tonnes",
    "lb": "pounds",
    "oz": "ounces",
    "m3": "cubic metres",
    "l": "litres",
    "cm3": "cubic centimetres",
    "ft3": "cubic feet",
    "in3": "cubic inches",
    "yd3": "cubic yards",
    "km": "kilometres",
    "mi": "miles",
    "min": "minutes",
    "h": "hours",
    "s": "seconds",
    "day": "fractions of a day",
    HOURS_AND_MINUTES: "hours and minutes",
}
_OTHER_SPELLINGS = {
    "mm": "millimetre millimeter millimeters",
    "cm": "centimetre centimeter centimeters cms zentimeter",
    "m": "metre meter meters mtr",
    "in": "inch ins \" ” ″ ''",
    "ft": "foot ' ’ \u2032",
    "g": "gram gr grammes gramm",
    "kg": "kilogram kilogramm kgs kilo kilos",
    "t": "tonne tonnen",
    "lb": "pound lbs",
    "m3": "m³ cbm kubikmeter",
    "l": "litre liter liters ltr ltrs dm3 dm³",
    "cm3": "cm³ ccm",
    "ft3": "ft³ cuft cbft cft",
    "in3": "in³ cuin",
    "yd3": "yd³ cuyd",
    "km": "kilometre kilometer kilometers kms",
    "mi": "mile",
    "min": "minute mins minuten",
    "h": "hour hr hrs",
    "s": "second sec secs",
}
_SPELLINGS = {
    spelling: unit
    for unit, name in UNIT_NAMES.items()
    for spelling in (unit, name, *_OTHER_SPELLINGS.get(unit, "").split())
}
_CUBIC = re.compile(r"(?<![a-z])(?:cubic|cu\.?)[ _-]?([a-z]+)|(?<![a-z])([a-z]+)\^3")


def with_cubic_units(text: str) -> str:
    """In lower-case text, "cubic feet" and "cu. ft" become the one word "ft3"."""

    def as_one(found: re.Match[str]) -> str:
        side = found[1] or found[2]
        unit = "yd3" if side in ("yd", "yard", "yards") else f"{_SPELLINGS.get(side)}3"
        return unit if unit in FACTORS[Measure.VOLUME] else found[0]

    return _CUBIC.sub(as_one, text) if "cu" in text or "^" in text else text


def unit_spelled(text: str) -> str | None:
    return _SPELLINGS.get(with_cubic_units(text.casefold()).strip("()[]. "))


def units_named(text: str) -> dict[Measure, str | None]:
    """Of sizes and of weights, by "Imperial" or "in/lb". "Metric" leaves both open."""
    if (system := text.casefold()) in ("imperial", "metric"):
        return {
            measure: units[0] if system == "imperial" else None for measure, units in IMPERIAL_UNITS.items()
        }
    units = [unit_spelled(part) for part in re.split(r" ?[/,&-] ?| ", text)]
    found: dict[Measure, str | None] = {m: u for m in IMPERIAL_UNITS for u in units if u in FACTORS[m]}
    return found if len(found) == len(units) == 2 else {}


def units_of(measure: Measure | None) -> list[str]:
    if measure is None:
        return []
    return [*FACTORS[measure], *([HOURS_AND_MINUTES] if measure is Measure.CLOCK else [])]
