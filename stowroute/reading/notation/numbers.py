"""Numbers as people write them: 1.234,5 or 1,234.5 or 47 1/2, with or without a unit."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.sides import SIDE_NAME, side_order, sides_in

POINT, COMMA = "point", "comma"

_CURRENCY = re.compile(r"[€$£¥]|\b(eur|usd|gbp|chf)\b|,-$")
_AMOUNT = re.compile(r"([+-]?[\d.,](?:[\d.,' ’]*\d)?\.?(?:e[+-]?\d{1,3})?) ?(\D*|[a-z]{1,2}\^?3)")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)/(2|4|8|16|32) ?(\D*)")
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:'|’|ft)[ -]?(\d+(?:\.\d+)?) ?(?:\"|”|''|’’|in|)")
_OTHER_BREAKS = re.compile(r"(?i) ?/ ?|[,;]? (?=[lwbhdt][.:=]? ?\d)")  # 60/40/40, or H90 W60 D40
_PIECES = ("x", "pc", "pcs", "pieces", "ea", "each", "stk", "box", "boxes", "units")
_STYLES = {
    style: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}(?:[{group}' ’]\d{{3}})+)(?:[{mark}]\d*)?(?:e[+-]?\d+)?")
    for style, mark, group in ((POINT, ".", ","), (COMMA, ",", "."))
}


class Number(str):
    """A cell that a workbook stored as a number, perhaps with a unit. Its point is a decimal point."""

    __slots__ = ()


class Percentage(Number):
    """One that the workbook shows in per cent: 0.6 for 60 %."""

    __slots__ = ()


class Amount(NamedTuple):
    """A number by each decimal mark; None where it cannot have been written with that mark."""

    point: Decimal | None
    comma: Decimal | None
    unit: str | None

    @property
    def readings(self) -> dict[str, Decimal]:
        both = ((POINT, self.point), (COMMA, self.comma))
        return {style: value for style, value in both if value is not None}


@lru_cache(maxsize=100_000, typed=True)
def parse_amount(cell: str) -> Amount | None:
    if len(cell) > 40:
        return None
    if isinstance(cell, Number):
        digits, _, shown_unit = cell.partition(" ")
        value = Decimal(digits)
        return Amount(value, value, shown_unit or None) if value.is_finite() else None
    text = re.sub("(?<=[0-9])(?=[¼½¾⅛⅜⅝⅞])", " ", cell).replace("″", '"').replace("\u2032", "'")
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("\u2044", "/")
    text = _CURRENCY.sub("", text).strip().removeprefix("'")
    if feet := _FEET_AND_INCHES.fullmatch(text):
        inches = Decimal(feet[2])
        if inches < 12 and not re.match(r"\d{3}", feet[2]):  # 1'000 is a Swiss thousand
            return Amount(int(feet[1]) * 12 + inches, int(feet[1]) * 12 + inches, "in")
    point: Decimal | None
    comma: Decimal | None
    if fraction := _FRACTION.fullmatch(text):
        point = comma = int(fraction[1] or 0) + Decimal(fraction[2]) / int(fraction[3])
        suffix = fraction[4]
    elif (plain := _AMOUNT.fullmatch(text)) and re.match(r"[+-]?[.,]?\d", text):
        point, comma, suffix = _read(plain[1], POINT), _read(plain[1], COMMA), plain[2]
    else:
        return None
    unit = unit_spelled(suffix)
    if (point is None and comma is None) or (suffix and not unit and suffix not in _PIECES):
        return None
    return Amount(point, comma, unit)


def _read(digits: str, style: str) -> Decimal | None:
    if not _STYLES[style].fullmatch(digits):
        return None
    bare = re.sub("[,' ’]" if style == POINT else "[.' ’]", "", digits)
    return Decimal(bare.replace(",", "."))


DIAMETER_SIGN = re.compile(r"(?i) ?(?:[ø⌀∅]|(?<![a-z])dia(?:m|meter)?(?![a-z])\.?) ?")


def split_dimensions(cell: str, header: str = "") -> list[str]:
    """The length, width and height in "120x80x100 cm". A unit after the last side holds for all.

    They may be written in another order, if the cell or else its header names them.
    """
    sides = [side.strip() for side in re.split(r"[xX×*\u0445]", cell)]
    if len(sides) == 1 and len(parts := _OTHER_BREAKS.split(cell)) == 3:
        sides = parts if all(any(map(str.isdecimal, part)) for part in parts) else sides
    names = [found[1] for side in sides if (found := SIDE_NAME.search(side))] if len(sides) == 3 else []
    if order := side_order(names):
        sides = [SIDE_NAME.sub("", side, 1).strip() for side in sides]
    if (last := parse_amount(sides[-1])) and last.unit:
        sides = [
            side if (own := parse_amount(side)) is None or own.unit else f"{side} {last.unit}"
            for side in sides
        ]
    order = order or sides_in(header).order
    return [sides[index] for index in order] if order and len(sides) == 3 else sides


_DEGREES = re.compile(
    r"([nsew]?) ?([+-]?\d+(?:\.\d*)?(?:e[+-]?\d{1,2})?|[+-]?\.\d+) ?"
    r"(?:°(?: ?(\d+(?:\.\d+)?) ?['’\u2032](?: ?(\d+(?:\.\d+)?) ?(?:\"|”|''|\u2032\u2032))?)?)? ?([nsew]?)"
)


@lru_cache(maxsize=1000)  # the lines of an order repeat its place
def parse_degrees(cell: str) -> float | None:
    """A latitude or longitude. It is never in the thousands, so either mark is the decimal mark."""
    text = unicodedata.normalize("NFKC", cell[:60].replace("º", "°")).casefold().removeprefix("'")
    if not (found := _DEGREES.fullmatch(text.replace(",", ".").replace("−", "-"))):
        return None
    degrees = abs(float(found[2])) + float(found[3] or 0) / 60 + float(found[4] or 0) / 3600
    return -degrees if found[2].startswith("-") or (found[1] or found[5]) in ("s", "w") else degrees


def parse_pair(cell: str) -> tuple[float, float] | None:
    """Two coordinates in one text: "52.5, 13.4" or "52,5; 13,4"."""
    for separator in (";", ", ", ",", " "):
        parts = [parse_degrees(part.strip()) for part in cell.strip("()[] ").split(separator)]
        if len(parts) == 2 and parts[0] is not None and parts[1] is not None:
            return parts[0], parts[1]
    return None
