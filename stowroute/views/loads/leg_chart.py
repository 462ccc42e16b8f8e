"""Weight and volume on each leg of a trip that collects, as small bars."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from solver import Box, Problem, Truck
from stowroute.common.units import Measure, Units
from stowroute.views import style
from stowroute.views.plans.summary import item_of

HEIGHT = 62  # pixels, with the titles
_BARS = 36


def leg_charts(problem: Problem, trip: Truck, units: Units) -> list[str]:
    """One for each leg, with that leg marked. HTML that needs no style sheet and has no user's text."""
    if not trip.collected:
        return [""] * (len(trip.stops) + 1)
    vehicle = problem.vehicles_by_name[trip.vehicle]
    legs = [trip.aboard(made) for made in range(len(trip.stops) + 1)]

    def amounts(of: Callable[[Box], float]) -> list[tuple[float, ...]]:
        return [
            tuple(sum(of(b) for b in leg if item_of(problem, b).collect == way) for way in (False, True))
            for leg in legs
        ]

    weights, volumes = amounts(lambda box: item_of(problem, box).weight), amounts(lambda box: box.volume)
    return [
        '<div class="legs" style="display:flex;gap:16px;font-size:12px;margin-bottom:6px">'
        f"{_chart('Weight', weights, vehicle.payload, units.weight, made)}"
        f"{_chart('Volume', volumes, vehicle.volume, units.volume, made)}</div>"
        for made in range(len(legs))
    ]


def _chart(title: str, legs: Sequence[Sequence[float]], limit: float, unit: Measure, marked: int) -> str:
    full = limit if limit < math.inf else max(map(sum, legs)) or 1.0
    bars = "".join(
        f'<div title="{f"After stop {made}" if made else "As it leaves"}: {unit(delivered + collected)}" '
        f'style="flex:1;display:flex;flex-direction:column-reverse;background:{style.GRID};'
        f'opacity:{1 if made == marked else 0.45}">'
        f'<div style="height:{delivered / full:.0%};background:{style.ACCENT}"></div>'
        f'<div style="height:{collected / full:.0%};background:{style.COLLECTED}"></div></div>'
        for made, (delivered, collected) in enumerate(legs)
    )
    now = sum(legs[marked])
    amount = f"{unit.number(now)} of {unit(limit)}" if limit < math.inf else unit(now)
    return (
        f'<div style="flex:1;min-width:0;line-height:1.5;white-space:nowrap"><b>{title} by leg</b> '
        f'<span style="color:{style.MUTED}">{amount}</span>'
        f'<div style="display:flex;gap:2px;height:{_BARS}px;print-color-adjust:exact">{bars}</div></div>'
    )
