"""Drive one leg through the day's periods of traffic."""

from __future__ import annotations

import math
from collections.abc import Iterator

from solver.model import Site, Travel


class Leg:
    """`left` is the part that is not yet driven, in minutes of free road."""

    def __init__(self, travel: Travel, start: Site, end: Site, free_minutes: float) -> None:
        self.left, self._areas = free_minutes, (start.area, end.area)
        if (matrix := travel.matrix) is not None and matrix.areas is not None:
            own = str(matrix.areas[matrix.index[start.id], matrix.index[end.id]])
            self._areas = (own, own) if own else self._areas
        self._periods = [period for period in travel.traffic if period.area in ("", *self._areas)]

    def arrival(self, clock: float) -> float:
        """If the rest is driven from `clock` on, without a break."""
        left = self.left
        for start, end, factor in self._stretches(clock) if self._periods else ():
            if start + left * factor <= end:
                return start + left * factor
            left -= (end - start) / factor
        return clock + self.left

    def drive(self, clock: float, until: float) -> None:
        for start, end, factor in self._stretches(clock):
            self.left -= max(min(end, until) - start, 0.0) / factor

    def _stretches(self, clock: float) -> Iterator[tuple[float, float, float]]:
        """From `clock` on: the start, end and factor of each span in which the traffic does not change."""
        changes = {time for period in self._periods for time in (period.start, period.end) if time > clock}
        for end in sorted(changes | {math.inf}):
            yield clock, end, sum(self._factor(area, clock) for area in self._areas) / 2
            clock = end

    def _factor(self, area: str, clock: float) -> float:
        now = [period for period in self._periods if period.start <= clock < period.end]
        holding = [period for period in now if period.area == area] or [p for p in now if not p.area]
        return holding[-1].factor if holding else 1.0
