"""Each axle against its limit: as bars for any step of a load, and on its worst leg."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver import AxleLoad, Box, Problem, axle_loads
from solver.for_app import Trip
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.loads.goods import is_counted_only, whole_load
from stowroute.views.loads.steps import boxes_by_leg

NOT_CHECKED = "Axles not checked: this truck has no axle data."
NOT_PLACED = "Axles not checked: no goods are placed in this truck."
_ESTIMATED = "Estimated, not checked: goods without sizes are taken to lie evenly in their room."
NEAR_LIMIT = 0.95
_AMBER = "#d97706"


class WorstLeg(NamedTuple):
    axle: AxleLoad
    stops_made: int

    @property
    def when(self) -> str:
        return f"after stop {self.stops_made}" if self.stops_made else "as it leaves"


def shown_loads(problem: Problem, vehicle: str, boxes: Iterable[Box]) -> tuple[AxleLoad, ...]:
    """Every benchmark instance has axle data, which means nothing unless the rule is asked for."""
    return axle_loads(problem, vehicle, boxes) if problem.rules.axles or not problem.unitless else ()


def worst_legs(problem: Problem, truck: Trip) -> list[WorstLeg]:
    if is_counted_only(truck):
        return []
    first, *later = boxes_by_leg(whole_load(truck))
    last = later.pop() if later else []
    legs = [shown_loads(problem, truck.vehicle, boxes) for boxes in (first, *later, *filter(None, [last]))]
    return [
        max((WorstLeg(axle, made) for made, axle in enumerate(each_leg)), key=lambda leg: leg.axle.load)
        for each_leg in zip(*legs, strict=True)
    ]


def in_words(problem: Problem, truck: Trip, units: Units) -> str:
    """Empty where axles were neither asked about nor known, nothing is placed, or it is a container."""
    if is_counted_only(truck) or (truck.container and not problem.vehicles_by_name[truck.vehicle].axles):
        return ""
    if not (worst := worst_legs(problem, truck)):
        return NOT_CHECKED if problem.rules.axles else ""
    parts = [
        f"{leg.axle.name} {_against_limit(leg.axle, units)}" + (f" {leg.when}" if truck.stops else "")
        for leg in worst
    ]
    title = "Worst leg for each axle" if truck.stops else "Axle loads"
    return f"{title}: {'; '.join(parts)}. {caveat(problem, truck)}".rstrip()


def caveat(problem: Problem, truck: Trip) -> str:
    axles = problem.vehicles_by_name[truck.vehicle].axles
    if not problem.rules.axles:
        return "Axles not checked: the rule is off."
    typical = "By typical figures, not this truck’s own." if axles and axles.typical else ""
    return f"{_ESTIMATED} {typical}".rstrip() if whole_load(truck).estimated else typical


def bars(loads: Sequence[AxleLoad], units: Units, *, estimated: bool = False) -> str:
    """HTML that needs no style sheet, and holds none of the user's text."""
    cells = "".join(_bar(axle, units, " (estimated)" if estimated else "") for axle in loads)
    return f'<div class="axles" style="display:flex;gap:16px;font-size:12px">{cells}</div>' if loads else ""


def _bar(axle: AxleLoad, units: Units, note: str) -> str:
    share = max(axle.load, 0) / axle.limit
    colour = style.ALERT if share > 1 + 1e-9 else _AMBER if share > NEAR_LIMIT else style.ACCENT
    return (
        f'<div style="flex:1;min-width:0;line-height:1.3"><b>{axle.name.capitalize()}</b>{note}<br>'
        f'<span style="color:{style.MUTED}">{_against_limit(axle, units)}</span>'
        f'<div style="height:6px;margin-top:2px;border-radius:3px;background:{style.GRID};'
        'print-color-adjust:exact">'
        f'<div style="height:6px;border-radius:3px;width:{min(share, 1):.0%};background:{colour}"></div>'
        "</div></div>"
    )


def _against_limit(axle: AxleLoad, units: Units) -> str:
    whole = units.weight if units.unitless else units.weight._replace(decimals=0)
    return f"{whole.number(axle.load)} of {whole(axle.limit)}"
