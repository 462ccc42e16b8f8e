"""The model's millimetres, kilograms, kilometres and minutes, as people read them."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver import Problem, Site


class Measure(NamedTuple):
    """One unit of display. Call it for text; use `value` and `heading` for a column of numbers."""

    symbol: str
    worth: float  # in the model's unit
    decimals: int

    def value(self, amount: float) -> float:
        return round(amount / self.worth, self.decimals) + 0.0  # the sum turns -0.0 into 0.0

    def number(self, amount: float) -> str:
        text = f"{self.value(amount):,.{self.decimals}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text

    def at_most(self, amount: float, whole: float = math.inf) -> str:
        """Rounded up, for room that must suffice; but never beyond the `whole` of which it is a part."""
        step = self.worth / 10**self.decimals
        return self(min(math.ceil(round(amount / step, 6)) * step, whole))

    def at_least(self, amount: float) -> str:
        """Rounded down, for a proven limit."""
        step = self.worth / 10**self.decimals
        return self(math.floor(round(amount / step, 6)) * step)

    def heading(self, name: str) -> str:
        return f"{name} ({self.symbol})" if self.symbol else name

    def __call__(self, amount: float) -> str:
        return "no limit" if amount == math.inf else f"{self.number(amount)} {self.symbol}".rstrip()


@dataclass(frozen=True)
class Units:
    """`units.weight(1250)` is "1,250 kg"; `units.weight.value(1250)` is the number alone."""

    size: Measure  # of a box
    length: Measure  # of a truck
    weight: Measure
    distance: Measure
    volume: Measure
    unitless: bool = False
    imperial: bool = False
    currency: str = ""

    @staticmethod
    def of(problem: Problem, imperial: bool = False) -> Units:
        if problem.unitless:
            return UNITLESS
        return replace(IMPERIAL if imperial else METRIC, currency=problem.currency)

    def sizes(self, *sides: float) -> str:
        return f"{' × '.join(map(self.size.number, sides))} {self.size.symbol}".rstrip()

    def cost(self, amount: float) -> str:
        number = f"{round(amount, 2) + 0.0:,.2f}"
        return f"{number} {self.currency}" if self.currency[-1:].isalpha() else self.currency + number

    def clock(self, minutes: float) -> str:
        if minutes == math.inf:
            return ""
        if self.unitless:
            return _PLAIN.number(minutes)
        days, rest = divmod(round(minutes), 24 * 60)
        return f"{rest // 60:02}:{rest % 60:02}" + (f" +{days}d" if days else "")

    def duration(self, minutes: float) -> str:
        if self.unitless:
            return _PLAIN.number(minutes)
        hours, rest = divmod(round(minutes), 60)
        return f"{hours:,} h {rest:02} min" if hours else f"{rest} min"

    def windows(self, site: Site) -> str:
        return "; ".join(self.window(*span) for span in site.windows)

    def window(self, start: float, end: float) -> str:
        """Empty for a place that is always open."""
        if end == math.inf:
            return f"from {self.clock(start)}" if start else ""
        return f"{self.clock(start)}–{self.clock(end)}" if start else f"until {self.clock(end)}"


def percent(share: float) -> str:
    return f"{share * 100:.0f} %"


def counted(count: int, noun: str) -> str:
    """As in "1 truck" and "12 boxes"."""
    ending = "" if count == 1 else "es" if noun.endswith(("x", "ss")) else "s"
    return f"{count:,} {noun}{ending}"


def with_and(parts: Sequence[str]) -> str:
    """As in "volume, pallets and weight"."""
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


_PLAIN = Measure("", 1, 2)

METRIC = Units(
    size=Measure("cm", 10, 1),
    length=Measure("m", 1000, 2),
    weight=Measure("kg", 1, 1),
    distance=Measure("km", 1, 1),
    volume=Measure("m³", 1e9, 2),
)
IMPERIAL = Units(
    size=Measure("in", 25.4, 1),
    length=Measure("ft", 304.8, 1),
    weight=Measure("lb", 0.45359237, 1),
    distance=Measure("mi", 1.609344, 1),
    volume=Measure("ft³", 304.8**3, 1),
    imperial=True,
)
UNITLESS = Units(size=_PLAIN, length=_PLAIN, weight=_PLAIN, distance=_PLAIN, volume=_PLAIN, unitless=True)


def date_in_words(date: str) -> str:
    """As in "Monday 21 December 2026". Anything but an ISO date stays as it is."""
    try:
        day = dt.date.fromisoformat(date)
    except ValueError:
        return date
    return f"{day:%A} {day.day} {day:%B %Y}"
