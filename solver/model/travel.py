"""Distances and driving times."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.values import (
    ComparedWhole,
    require,
    require_distinct,
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Matrix(ComparedWhole):
    """Road distances, and driving minutes if known, from the site of each row to that of each column.

    Infinity, or 999,999 and more, means no road. Sites that a problem does not have are ignored.
    """

    ids: tuple[str, ...]
    distances: NDArray[np.float64]
    minutes: NDArray[np.float64] | None = None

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

    @cached_property
    def index(self) -> dict[str, int]:
        return {site: row for row, site in enumerate(self.ids)}

    def _content(self) -> tuple[object, ...]:
        return self.ids, self.distances.tobytes(), None if self.minutes is None else self.minutes.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self.ids)


@dataclass(frozen=True, kw_only=True)
class Travel:
    """How far and how long: the matrix where it says so, else a straight line times `detour`, at `speed`."""

    detour: float = 1.0
    speed: float = 60.0  # km/h
    matrix: Matrix | None = None

    def __post_init__(self) -> None:
        require(1 <= self.detour < math.inf, f"The detour factor must be 1 or more, not {self.detour}.")
        require(0 < self.speed < math.inf, f"The speed must be above zero, not {self.speed}.")
