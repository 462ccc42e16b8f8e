"""Distances and driving times."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.sites import Site
from solver.model.values import ComparedWhole, as_words, require, require_distinct

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_LEAST_FACTOR, MOST_FACTOR = 0.01, 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Matrix(ComparedWhole):
    """Road distances, and driving minutes if known, from the site of each row to that of each column.

    Infinity, or 999,999 and more, means no road. Sites that a problem does not have are ignored.
    """

    ids: tuple[str, ...]
    distances: NDArray[np.float64]
    minutes: NDArray[np.float64] | None = None
    areas: NDArray[np.str_] | None = None  # for traffic; a leg without one takes those of its two ends

    def __post_init__(self) -> None:
        object.__setattr__(self, "ids", tuple(self.ids))
        require_distinct("Matrix ids", self.ids)
        for name in ("distances", "minutes"):
            if getattr(self, name) is not None:
                table = np.array(getattr(self, name), dtype=np.float64)
                require(table.shape == (len(self.ids),) * 2, f"The {name} need a row and a column per site.")
                require(bool((table >= 0).all()), f"The {name} must be numbers, zero or more.")
                table.flags.writeable = False
                object.__setattr__(self, name, table)
        if self.areas is not None:
            areas = np.asarray(self.areas)
            require(areas.shape == self.distances.shape, "The areas need a row and a column per site.")
            areas = (np.where(areas.astype(bool), areas, "") if areas.dtype == object else areas).astype(str)
            areas.flags.writeable = False
            object.__setattr__(self, "areas", areas if (areas != "").any() else None)

    @cached_property
    def index(self) -> dict[str, int]:
        return {site: row for row, site in enumerate(self.ids)}

    def _content(self) -> tuple[object, ...]:
        minutes = None if self.minutes is None else self.minutes.tobytes()
        return (
            self.ids,
            self.distances.tobytes(),
            minutes,
            None if self.areas is None else self.areas.tolist(),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self.ids)


@dataclass(frozen=True, kw_only=True)
class Period:
    """From `start` until `end`, driving takes `factor` times as long."""

    start: float
    end: float
    factor: float
    area: str = ""  # empty: everywhere, unless an area has a period of its own at that time
    weekdays: tuple[str, ...] = ()  # as in "monday" or "Mon"; none: every day

    def __post_init__(self) -> None:
        require(0 <= self.start < self.end, "A period must end after it starts. Past midnight, add 1440.")
        valid = _LEAST_FACTOR <= self.factor <= MOST_FACTOR
        require(valid, f"A traffic factor must be from {_LEAST_FACTOR} to {MOST_FACTOR}, not {self.factor}.")
        named = set(map(_weekday, as_words(self.weekdays)))
        object.__setattr__(self, "weekdays", tuple(day for day in WEEKDAYS if day in named))


def _weekday(name: object) -> str:
    word = str(name).strip().lower()
    found = [day for day in WEEKDAYS if word[1:] and day.startswith(word)]
    require(bool(found), f"A period's weekdays are names such as monday, not {name}.")
    return found[0]


@dataclass(frozen=True, kw_only=True)
class Travel:
    """How far and how long: the matrix where it says so, else a straight line times `detour`, at `speed`."""

    detour: float = 1.0
    speed: float = 60.0  # km/h
    matrix: Matrix | None = None
    traffic: tuple[Period, ...] = ()  # where two of one area overlap, the later one in the list holds

    def __post_init__(self) -> None:
        object.__setattr__(self, "traffic", tuple(self.traffic))
        require(all(isinstance(each, Period) for each in self.traffic), "Traffic is a list of periods.")
        require(1 <= self.detour < math.inf, f"The detour factor must be 1 or more, not {self.detour}.")
        require(0 < self.speed < math.inf, f"The speed must be above zero, not {self.speed}.")

    def on(self, weekday: str) -> Travel:
        """With the periods of that day alone, which then name no weekday."""
        own = (period for period in self.traffic if weekday in period.weekdays or not period.weekdays)
        return replace(self, traffic=tuple(replace(period, weekdays=()) for period in own))

    def factor_at(self, clock: float, area: str = "") -> float:
        now = {period.area: period.factor for period in self.traffic if period.start <= clock < period.end}
        return now.get(area, now.get("", 1.0))

    def areas_of(self, start: Site, end: Site) -> tuple[str, str]:
        """A leg has the mean of their factors."""
        own, matrix = "", self.matrix
        if matrix is not None and matrix.areas is not None:
            own = str(matrix.areas[matrix.index[start.id], matrix.index[end.id]])
        return own or start.area, own or end.area
