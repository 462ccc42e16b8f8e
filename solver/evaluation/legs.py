"""How long a leg takes. Places are rows of a `Roads` table."""

from __future__ import annotations

from typing import Any, Protocol

from solver.compiled.portable import portable
from solver.evaluation.costs import Rates
from solver.evaluation.time_windows import Hours


class Roads(Protocol):
    """Both are indexed by [start, end]: arrays in the search, and elsewhere a few legs in dictionaries."""

    @property
    def distances(self) -> Any: ...
    @property
    def minutes(self) -> Any: ...


class TruckTerms(Protocol):
    """What a truck's times and cost depend on."""

    @property
    def hours(self) -> Hours: ...
    @property
    def rates(self) -> Rates: ...
    @property
    def home(self) -> int: ...  # its depot
    @property
    def end(self) -> int: ...  # where its last trip ends


@portable
def leg_minutes(roads: Roads, truck: TruckTerms, start: int, end: int, departure: float) -> float:
    """For the walker and the timeline. Every truck drives at one speed all day."""
    return least_leg_minutes(roads, start, end)


@portable
def least_leg_minutes(roads: Roads, start: int, end: int) -> float:
    """For filters and estimates, which know no departure. `leg_minutes` must never be less."""
    minutes: float = roads.minutes[start, end]
    return minutes
