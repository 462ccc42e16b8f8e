"""Lighter and heavier traffic, for what-ifs and sweeps."""

from __future__ import annotations

from dataclasses import replace

from solver import Problem
from solver.for_app import MOST_FACTOR

_ADJUSTED = " with adjustments"


def with_delays(problem: Problem, share: float) -> Problem:
    """Each period adds `share` times as much to a drive: at 1.5, a factor of 1.6 becomes 1.9."""
    periods = tuple(replace(each, factor=scaled(each.factor, share)) for each in problem.travel.traffic)
    if periods == problem.travel.traffic:
        return problem
    if all(period.factor == 1 for period in periods):
        periods = ()
    typical = problem.provenance.typical_traffic if periods else ""
    if typical and _ADJUSTED not in typical:
        typical += _ADJUSTED
    provenance = replace(problem.provenance, typical_traffic=typical)
    return replace(problem, travel=replace(problem.travel, traffic=periods), provenance=provenance)


def scaled(factor: float, share: float) -> float:
    """A period that is quicker than free roads has no delay. Heavier traffic takes from its gain instead."""
    if share == 1 or (factor < 1 and share < 1):
        return factor
    return min(round(1 + (factor - 1) * (share if factor > 1 else 1 / share), 6), MOST_FACTOR)
