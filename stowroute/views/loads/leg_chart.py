"""Weight, and volume or floor, on each leg of a trip that collects, as small bars."""

from __future__ import annotations

import math

from solver import Problem
from solver.for_app import Trip, with_room_as_boxes
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.loads import goods
from stowroute.views.loads.fill import FillByLeg, fill_by_leg
from stowroute.views.loads.floor import FLOOR, area_unit

HEIGHT = 62  # pixels, with the titles
_BARS = 36


def leg_charts(problem: Problem, trip: Trip, units: Units) -> list[str]:
    """One for each leg, with that leg marked. HTML that needs no style sheet and has no user's text."""
    if not with_room_as_boxes(trip).collected:
        return [""] * (len(trip.stops) + 1)
    known = fill_by_leg(problem, trip)
    space = FLOOR if FLOOR in known else goods.VOLUME
    shown = [known[capacity] for capacity in (goods.WEIGHT, space) if capacity in known]
    return [
        '<div class="legs" style="display:flex;gap:16px;font-size:12px;margin-bottom:6px">'
        f"{''.join(_chart(by_leg, units, made) for by_leg in shown)}</div>"
        for made in range(len(trip.stops) + 1)
    ]


def _chart(by_leg: FillByLeg, units: Units, marked: int) -> str:
    title = goods.title_of(by_leg.capacity, units)
    unit = area_unit(units) if by_leg.capacity == FLOOR else goods.unit_of(by_leg.capacity, units)
    full = by_leg.limit if by_leg.limit < math.inf else by_leg.fullest.amount or 1.0
    bars = "".join(
        f'<div title="{f"After stop {made}" if made else "As it leaves"}: {unit(delivered + collected)}" '
        f'style="flex:1;display:flex;flex-direction:column-reverse;background:{style.GRID};'
        f'opacity:{1 if made == marked else 0.45}">'
        f'<div style="height:{delivered / full:.0%};background:{style.ACCENT}"></div>'
        f'<div style="height:{collected / full:.0%};background:{style.COLLECTED}"></div></div>'
        for made, (delivered, collected, _) in enumerate(by_leg.legs)
    )
    now = by_leg.after(marked)
    amount = "not known" if now.is_partial and not now.amount else now.in_words(units)
    return (
        f'<div style="flex:1;min-width:0;line-height:1.5;white-space:nowrap"><b>{title} by leg</b> '
        f'<span style="color:{style.MUTED}">{amount}</span>'
        f'<div style="display:flex;gap:2px;height:{_BARS}px;print-color-adjust:exact">{bars}</div></div>'
    )
