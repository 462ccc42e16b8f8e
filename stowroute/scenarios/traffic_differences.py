"""How the traffic of two days differs, and the areas that it goes by."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from solver import Matrix, Period, Problem
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.traffic.day import DAY
from stowroute.traffic.delays import scaled

_MOST_LISTED = 3
_Row = tuple[str, str, str]  # what, before and after


def traffic_differences(before: Problem, after: Problem, units: Units) -> Iterator[_Row]:
    old, new = before.travel.traffic, after.travel.traffic
    if old != new and (share := _share_of_delays(old, new)):
        yield "Traffic delays", "as given", f"{100 * share:.0f} % of that"
    elif old != new:
        words = _in_words(before, new, units), _in_words(after, old, units)
        yield "Traffic", *(words if words[0] != words[1] else (words[0], "other periods"))
    # Areas are part of the traffic that comes or goes, and without periods of their own they decide nothing.
    if old and new and (areas := {period.area for period in (*old, *new)} - {""}):
        yield from _sites(before, after, areas)
        if legs := _legs_in_another_area(before.travel.matrix, after.travel.matrix):
            yield f"Area of {counted(legs, 'leg')}", "as given", "another"


def is_about_traffic(change: str) -> bool:
    """Of a difference as an account keeps it, in words."""
    return change.startswith(("Traffic from ", "Traffic delays from "))


def has_other_traffic(before: Problem, after: Problem) -> bool:
    """Periods after midnight are left aside, since how many a day has depends on its trucks."""
    old, new = ({p for p in day.travel.traffic if p.start < DAY} for day in (before, after))
    return old != new or any(_sites(before, after, {period.area for period in old} - {""}))


def _share_of_delays(old: Sequence[Period], new: Sequence[Period]) -> float | None:
    """That of `with_delays`, if it leads from the one to the other."""
    if [replace(period, factor=1) for period in old] != [replace(period, factor=1) for period in new]:
        return None
    pairs = [(one.factor, other.factor) for one, other in zip(old, new, strict=True)]
    was, now = max((pair for pair in pairs if pair[0] != pair[1]), key=lambda pair: pair[0])
    if 1 in (was, now):
        return None
    share = round((now - 1) / (was - 1) if was > 1 else (was - 1) / (now - 1), 2)
    fits = share > 0 and all(math.isclose(scaled(one, share), other, abs_tol=1e-4) for one, other in pairs)
    return share if fits else None


def _in_words(day: Problem, others: Sequence[Period], units: Units) -> str:
    """A table is told by those of its periods that the other day lacks."""
    if not (periods := day.travel.traffic):
        return "none"
    slowest = f"up to {max(period.factor for period in periods):g} times as long"
    if typical := day.provenance.typical_traffic:
        return f"typical of {typical} (not measured, {slowest})"
    own = [period for period in periods if period not in others]
    if not own or len(own) > _MOST_LISTED:
        return f"{counted(len(periods), 'period')} ({slowest})"
    listed = ", ".join(_period(period, units) for period in own)
    return listed if len(own) == len(periods) else f"{counted(len(periods), 'period')} ({listed})"


def _period(period: Period, units: Units) -> str:
    when = units.window(period.start, period.end) or "all day"
    return f"{when} × {period.factor:g}" + (f" in {period.area}" if period.area else "")


def _sites(before: Problem, after: Problem, areas: set[str]) -> Iterator[_Row]:
    old = {site.id: site.area for site in before.sites}
    moved = [s for s in after.sites if old.get(s.id, s.area) != s.area and areas & {old[s.id], s.area}]

    def named(names: Iterable[str]) -> str:
        return some(sorted({name or "none" for name in names}), _MOST_LISTED)

    if len(moved) > _MOST_LISTED:
        yield f"Area of {len(moved):,} places", named(old[s.id] for s in moved), named(s.area for s in moved)
    else:
        yield from ((f"{s.label}: area", named([old[s.id]]), named([s.area])) for s in moved)


def _legs_in_another_area(before: Matrix | None, after: Matrix | None) -> int:
    if before is None or after is None or before.areas is after.areas:
        return 0
    shared = [site for site in before.ids if site in after.index]
    old, new = (
        np.array("") if m.areas is None else m.areas[np.ix_(*[[m.index[site] for site in shared]] * 2)]
        for m in (before, after)
    )
    return int((old != new).sum())
