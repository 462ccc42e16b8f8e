"""Trucks to which a law on drivers' hours probably applies, though their fleet names none."""

from __future__ import annotations

from collections.abc import Sequence

from solver import Problem
from solver.for_app import Trip, replay
from stowroute.common.result import Result
from stowroute.common.units import with_and
from stowroute.reading.findings import some
from stowroute.roads.truck_sizes import outer_size
from stowroute.views.drivers.phones import country_of_day
from stowroute.views.times.hours import driving_in

_HEAVIEST_VAN = 3.5  # t
_LONGEST_WITHOUT_A_BREAK = 270 + 1e-6  # minutes


def heavy_without_a_rule(problem: Problem) -> list[str]:
    """The names of those over 3.5 t."""
    if problem.unitless or not problem.routed:
        return []
    return [t.name for t in problem.fleet if not t.hours_rule and outer_size(t)[1] > _HEAVIEST_VAN]


def trucks_without_a_rule(result: Result) -> list[str]:
    """Those of them that are planned to drive for over 4.5 hours."""
    heavy = set(heavy_without_a_rule(result.problem))
    found: list[str] = []
    for shift in result.plan.shifts:
        name = shift[0].vehicle
        if name in heavy and name not in found and _drives_long(result, shift):
            found.append(name)
    return found


def _drives_long(result: Result, shift: Sequence[Trip]) -> bool:
    if shift[-1].returns - shift[0].leaves <= _LONGEST_WITHOUT_A_BREAK:
        return False
    return driving_in(replay(result.as_loaded.problem, shift)) > _LONGEST_WITHOUT_A_BREAK


def offer_in_words(names: Sequence[str]) -> str:
    verbs = ("are", "drive") if names[1:] else ("is", "drives")
    who = some(names, 3) if names[3:] else with_and(names)
    return f"{who} {verbs[0]} over 3.5 t and {verbs[1]} for over 4.5 hours, with no rule on drivers’ hours."


def likely_rule(problem: Problem, imperial: bool) -> str:
    """By the day's country, or else by where its depot is, or else by its units."""
    if country := country_of_day(problem):
        is_american = country == "US"
    elif problem.geographic:
        is_american = -180 < problem.depot.x < -60 and problem.depot.y > 15
    else:
        is_american = imperial
    return "us" if is_american else "eu"
