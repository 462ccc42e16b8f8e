"""A plan together with all that led to it."""

from __future__ import annotations

import hashlib
import math
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, TypedDict

from solver import Customer, Item, Plan, Problem, Progress, Rules, Site, Vehicle, with_units
from solver.for_app import AUTO, Position, Trip, least_seconds, point_of
from stowroute.common.plan_kinds import PlanKind, plan_kind
from stowroute.common.what_if_effect import WhatIfEffect

# Stored what-ifs know their baseline by its fingerprint, so fields that a class gains must not count in it.
_LAST_IN_FINGERPRINT: dict[type, str] = {
    Item: "order_id",
    Customer: "needs",
    Vehicle: "break_end",
    Rules: "lift_height",
}
_NOT_IN_FINGERPRINT = {"area"}  # of a site, so it stands ahead of a customer's own fields


class _Keywords(TypedDict):
    time_limit: Any  # seconds, or what only `solver.solve` takes
    seed: int
    threads: int | None
    method: str


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How the search was run; the rules are part of the problem."""

    time_limit: float = 10.0
    seed: int = 0
    threads: int | None = None  # None: every core
    method: str = "default"
    auto: bool = False  # in place of the time limit, the search goes on while the plan improves

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < math.inf:
            raise ValueError(f"The time limit must be above zero, not {self.time_limit}.")
        if self.threads is not None and self.threads < 1:
            raise ValueError(f"The number of threads must be 1 or more, not {self.threads}.")

    def keywords(self) -> _Keywords:
        """As `solver.solve` and `solver.load` take them."""
        limit = AUTO if self.auto else self.time_limit
        return _Keywords(time_limit=limit, seed=self.seed, threads=self.threads, method=self.method)

    def in_seconds(self, problem: Problem) -> Settings:
        """For searches that must be equally long. An automatic limit becomes one for the day's size."""
        seconds = round(least_seconds(len(problem.customers)))
        return replace(self, time_limit=float(seconds), auto=False) if self.auto else self

    def share_of(self, progress: Progress) -> float:
        """For a progress bar."""
        return min(1.0, progress.elapsed / self.time_limit) if progress.share is None else progress.share

    @property
    def time_in_words(self) -> str:
        return "automatic" if self.auto else f"{self.time_limit:g} s"


@dataclass(frozen=True)
class Result:
    problem: Problem
    plan: Plan
    settings: Settings = field(default_factory=Settings)
    account: WhatIfEffect | None = None  # of a what-if
    told_late: frozenset[str] = frozenset()  # customers who know that they are served after their window

    @property
    def kind(self) -> PlanKind:
        return plan_kind(self.problem)

    @cached_property
    def as_loaded(self) -> Result:
        """For whatever shows trucks and their loads: each picked unit is one item of its customer's order."""
        problem = with_units(self.problem, self.plan.units)
        return self if problem is self.problem else replace(self, problem=problem)

    def sites_of(self, position: int) -> list[Site]:
        """Where a trip goes, from its depot to its end. One that has broken down ends where it stands."""
        problem, trips = self.problem, self.plan.trucks
        vehicle = problem.vehicles_by_name[trips[position].vehicle]
        goes_again = any(trip.turn > 1 for trip in trips[position + 1 : position + 2])
        stops = (problem.customers_by_id[name] for name in trips[position].customers)
        depot = problem.depot_of(vehicle)
        end = _end_on_record(problem, trips[position], depot if goes_again else problem.end_of(vehicle))
        return [depot, *stops, end] if end else [depot, *stops]

    def way_of(self, position: int) -> list[Site | Position]:
        """As `sites_of`, with the places on a road at which it fetches a load, turns round or stands."""
        sites, so_far = self.sites_of(position), self.plan.trucks[position].so_far
        way: list[Site | Position] = [*sites]
        if so_far is None:
            return way
        ahead = [site.id for site in sites[so_far.stops_done + 1 :]]
        if so_far.is_broken and not so_far.is_back:
            way[-1] = so_far.position
        elif so_far.position.ahead not in (so_far.position.behind, *ahead[:1]):
            way.insert(so_far.stops_done + 1, so_far.position)
        if so_far.fetch and so_far.fetch.position not in way[1:2]:
            way.insert(1, so_far.fetch.position)
        return way

    @cached_property
    def fingerprint(self) -> str:
        day, travel = self.problem, self.problem.travel
        parts = day.depots, day.customers, day.fleet, day.rules, travel.speed, travel.detour, self.plan.cost
        return hashlib.sha256(_spelled(parts).encode(errors="replace")).hexdigest()[:16]

    def is_what_if_of(self, other: Result) -> bool:
        return self is not other and self.account is not None and self.account.baseline == other.fingerprint


def _end_on_record(problem: Problem, trip: Trip, planned: Site | None) -> Site | None:
    if (so_far := trip.so_far) is None or not so_far.is_over:
        return planned
    site = next(site for site in problem.sites if site.id == so_far.position.ahead)
    if so_far.is_back:
        return None if isinstance(site, Customer) else site
    x, y = trip.road[-1] if trip.road else point_of(problem, so_far.position)
    # The last leg is a part of the road to that site, and its id and area give that road's traffic.
    return Site(id=site.id, name="the breakdown", x=x, y=y, area=site.area)


def _spelled(value: object) -> str:
    """As `repr` spells it."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_spelled, value))}{',' if len(value) == 1 else ''})"
    if is_dataclass(value):
        names = [each.name for each in fields(value) if each.compare and each.name not in _NOT_IN_FINGERPRINT]
        names = names[: names.index(_LAST_IN_FINGERPRINT.get(type(value), names[-1])) + 1]
        parts = ", ".join(f"{name}={_spelled(getattr(value, name))}" for name in names)
        return f"{type(value).__name__}({parts})"
    return repr(value)
