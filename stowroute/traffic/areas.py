"""A firm's traffic: its periods for everywhere, and its areas with their outlines and their own periods."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

from solver import Period
from stowroute.traffic.typical import TYPICAL_DAYS

Corner = tuple[float, float]  # x and y, or longitude and latitude


@dataclass(frozen=True, kw_only=True)
class Area:
    name: str = ""  # empty: everywhere
    periods: tuple[Period, ...] = ()  # they name no area themselves
    typical: str = ""  # the key of the typical day that they began as
    corners: tuple[Corner, ...] = ()  # none: its stops are those whose rows name it
    geographic: bool = True  # of the corners

    def __post_init__(self) -> None:
        if self.corners and not (self.corners[2:] and math.isfinite(sum(map(sum, self.corners)))):
            raise ValueError(f"The area {self.name} needs at least three corners.")

    def holds(self, x: float, y: float, geographic: bool) -> bool:
        """A ray from inside crosses the outline an odd number of times."""
        if not self.corners or geographic != self.geographic:
            return False
        if geographic:  # the outline may cross the date line
            x -= 360 * round((x - self.corners[0][0]) / 360)
        crossings = sum(
            (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
            for (x1, y1), (x2, y2) in self._edges()
        )
        return crossings % 2 == 1

    @property
    def size(self) -> float:
        """In the square of the corners' unit."""
        return abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in self._edges())) / 2

    def _edges(self) -> Iterable[tuple[Corner, Corner]]:
        return zip(self.corners, (*self.corners[1:], *self.corners[:1]), strict=True)


@dataclass(frozen=True, kw_only=True)
class Traffic:
    """Periods are kept by area, so that changes to different areas merge, and can be undone apart."""

    everywhere: Area = field(default_factory=Area)
    areas: tuple[Area, ...] = ()

    def __post_init__(self) -> None:
        keys = [area_key(area.name) for area in self.areas]
        if self.everywhere.name or not all(keys) or len(set(keys)) < len(keys):
            raise ValueError("Each area needs a name of its own.")

    def __bool__(self) -> bool:
        return bool(self.everywhere.periods or self.areas)

    @property
    def periods(self) -> tuple[Period, ...]:
        """Of the whole week, as `Travel` takes them."""
        areas = (self.everywhere, *self.areas)
        return tuple(replace(period, area=area.name) for area in areas for period in area.periods)

    def area(self, name: str) -> Area | None:
        """Whatever the case and the spaces."""
        areas = (self.everywhere, *self.areas)
        return next((area for area in areas if area_key(area.name) == area_key(name)), None)

    def area_of(self, x: float, y: float, geographic: bool, written: str = "") -> str:
        """That of a stop whose row has `written`: that area if it is known, else the smallest around it."""
        if written.strip() and (named := self.area(written)):
            return named.name
        around = [area for area in self.areas if area.holds(x, y, geographic)]
        return min(around, key=lambda area: area.size).name if around else written

    def with_area(self, area: Area, in_place_of: str | None = None) -> Traffic:
        """It is added, or replaces the one of its name."""
        old = self.area(area.name if in_place_of is None else in_place_of)
        if old is self.everywhere:
            return replace(self, everywhere=area)
        areas = (area if each is old else each for each in self.areas)
        return replace(self, areas=(*areas,) if old else (*self.areas, area))

    def with_table(self, periods: Sequence[Period]) -> Traffic:
        """A table replaces all periods but those of the drawn areas that it does not name."""
        traffic = Traffic(areas=tuple(area for area in self.areas if area.corners))
        for key in dict.fromkeys(area_key(period.area) for period in periods):
            own = [period for period in periods if area_key(period.area) == key]
            area = traffic.area(key) or Area(name=" ".join(own[0].area.split()))
            unnamed = tuple(replace(period, area="") for period in own)
            traffic = traffic.with_area(replace(area, periods=unnamed, typical=""))
        return traffic

    def typical_in_words(self, areas: Collection[str] | None = None) -> str:
        """For `Provenance.typical_traffic`. Of the areas, only those that are named count, if any are."""
        kinds = [
            TYPICAL_DAYS[area.typical].place
            + ("" if area.periods == TYPICAL_DAYS[area.typical].periods else " with adjustments")
            + (f" in {area.name}" if area.name else "")
            for area in (self.everywhere, *self.areas)
            if area.typical in TYPICAL_DAYS and (areas is None or not area.name or area.name in areas)
        ]
        return " and of ".join(kinds)


def area_key(name: str) -> str:
    return " ".join(name.split()).casefold()
