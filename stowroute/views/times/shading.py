"""Traffic on a timeline: bands across all rows, and over them the driving that an area makes different."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from solver import Site, Travel
from stowroute.common.units import Units
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.times.traffic import Stretch, all_day_factor, factor_in_words, on_leg, stretches

HEADROOM = 0.5  # of a row, above the first, for the bands' factors
_SLOWER, _QUICKER = "#e11d48", "#059669"
_FAINTEST, _STRONGEST = 0.02, 0.45
_LABELLED = 0.035  # the share of the axis that a factor's label needs
_RUN_UP = 30  # minutes


class Drive(NamedTuple):
    row: int
    start: float
    end: float
    ends: Sequence[Site]  # of its leg


class Shading(NamedTuple):
    traces: list[dict[str, Any]]
    labels: list[dict[str, Any]]


def axis_start(travel: Travel, leaves: float) -> float:
    """Earlier if the truck leaves just as a rush ends, to show what it waited for."""
    before = max(0.0, leaves - _RUN_UP)
    return before if travel.factor_at(leaves - 1) > travel.factor_at(leaves + 1) else leaves


def shading(
    travel: Travel, drives: Sequence[Drive], axis: tuple[float, float], rows: int, units: Units
) -> Shading:
    if not (travel.traffic and drives):
        return Shading([], [])
    first, last = axis
    usual = all_day_factor(travel, min(d.start for d in drives), max(d.end for d in drives))
    whole_day = stretches(travel, 0, max(last, *(period.end for period in travel.traffic)))
    bands = [s for s in whole_day if s.start < last and s.end > first and _strength(s.factor, usual)]
    shown = [s._replace(start=max(s.start, first), end=min(s.end, last)) for s in bands]
    own = [(d.row, s) for d in drives for s in on_leg(travel, d.ends, d.start, d.end)]
    traces = []
    if bands:
        name = f"Traffic: driving takes {factor_in_words(s.factor for s in bands)}"
        middles = [(rows - 1 - HEADROOM) / 2] * len(bands)
        tips = [_tip("Traffic", s, units) for s in bands]
        colours = [_see_through(s.factor, usual) for s in bands]
        traces.append(_bars(name, shown, middles, rows + HEADROOM, colours, tips))
    if own:
        found = [stretch for _, stretch in own]
        name = f"To, from or in {_named(a for s in found for a in s.areas)}: "
        tips = [_tip(f"Traffic on this leg, to, from or in {_named(s.areas)}", s, units) for s in found]
        colours = [_solid(s.factor, usual) for s in found]  # an area may also be quicker than the band
        name += factor_in_words(s.factor for s in found)
        traces.append(_bars(name, found, [row for row, _ in own], 0.8, colours, tips))
    if usual != 1:
        name = f"{'Unshaded' if traces else 'All day'}: driving takes {factor_in_words([usual])}"
        unseen = {"mode": "markers", "marker": {"color": "rgba(0,0,0,0)"}, "hoverinfo": "skip"}
        traces.append(
            {"type": "scatter", "name": name, "x": [None], "y": [None], "legendrank": 2000} | unseen
        )
    return Shading(traces, [_label(s) for s in shown if s.end - s.start >= _LABELLED * (last - first)])


def _strength(factor: float, usual: float) -> float:
    """The same on every day, so that two timelines can be compared."""
    if factor in (1, usual) or 1 < factor < usual:
        return 0.0
    ratio = max(factor / usual, usual / factor)
    return _FAINTEST + (_STRONGEST - _FAINTEST) * (1 - 1 / ratio)


def _hue(factor: float, usual: float) -> str:
    return _SLOWER if factor > usual else _QUICKER


def _see_through(factor: float, usual: float) -> str:
    red, green, blue = bytes.fromhex(_hue(factor, usual)[1:])
    return f"rgba({red},{green},{blue},{_strength(factor, usual):.3f})"


def _solid(factor: float, usual: float) -> str:
    return style.shaded(_hue(factor, usual), 2 - _strength(factor, usual))


def _named(areas: Iterable[str]) -> str:
    return style.plain(some((style.shortened(area, 20) for area in dict.fromkeys(areas)), 2))


def _tip(title: str, stretch: Stretch, units: Units) -> str:
    hours = units.window(stretch.start, stretch.end)
    return f"<b>{title}</b><br>Driving takes {factor_in_words([stretch.factor])} {hours}"


def _label(stretch: Stretch) -> dict[str, Any]:
    """Paper has no hover."""
    return {
        "x": (stretch.start + stretch.end) / 2,
        "y": -0.5 - HEADROOM / 2,
        "text": f"×{round(stretch.factor, 2):g}",
        "showarrow": False,
        "font": {"size": 11},
    }


def _bars(
    name: str,
    found: Sequence[Stretch],
    middles: Sequence[float],
    thickness: float,
    colours: Sequence[str],
    tips: Sequence[str],
) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "legendrank": 2000,
        "y": middles,
        "base": [each.start for each in found],
        "x": [each.end - each.start for each in found],
        "width": thickness,
        "marker": {"color": colours, "cornerradius": 0},
        "hovertext": tips,
        "hoverinfo": "text",
    }
