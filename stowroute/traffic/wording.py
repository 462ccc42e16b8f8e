"""A day's traffic in a few words. It is plain text, with users' names."""

from __future__ import annotations

from collections.abc import Sequence

from solver import Problem
from solver.for_app import WEEKDAYS
from stowroute.common.units import counted, with_and
from stowroute.traffic.areas import Traffic
from stowroute.traffic.day import areas_in, periods_met


def traffic_in_words(problem: Problem) -> str:
    """As in "driving takes up to 1.3 times as long (typical of a town, not measured)". Empty without any."""
    areas = {"", *areas_in(problem)} if problem.travel.traffic else set()
    if not (factors := {period.factor for period in periods_met(problem) if period.area in areas} - {1}):
        return ""
    least, most = min(factors), max(factors)
    span = f"{least:g} to {max(most, 1):g}" if least < 1 else f"up to {most:g}"
    return f"driving takes {span} times as long{_if_typical(problem.provenance.typical_traffic)}"


def _if_typical(place: str) -> str:
    return f" (typical of {place}, not measured)" if place else ""


def kept_in_words(traffic: Traffic) -> str:
    """As in "4 periods (typical of a town, not measured); the area Centre"."""
    parts = []
    if periods := traffic.periods:
        parts.append(counted(len(periods), "period") + _if_typical(traffic.typical_in_words()))
    if names := [area.name for area in traffic.areas]:
        parts.append(f"the area{'s' if names[1:] else ''} {with_and(names)}")
    return "; ".join(parts)


def weekdays_in_words(weekdays: Sequence[str]) -> str:
    """As in "Mon–Fri" and "Mon, Wed". They are in the order of the week."""
    short = [day[:3].title() for day in weekdays]
    if short[2:] and WEEKDAYS.index(weekdays[-1]) - WEEKDAYS.index(weekdays[0]) == len(short) - 1:
        return f"{short[0]}–{short[-1]}"
    return ", ".join(short)
