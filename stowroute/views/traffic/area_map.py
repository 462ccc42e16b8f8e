"""The day's stops with the areas that are drawn around them."""

from __future__ import annotations

from typing import Any

from solver import Plan, Problem
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.traffic.areas import Traffic
from stowroute.views import style
from stowroute.views.routes.route_map import Projection, backdrop, map_data


def colour_of_area(traffic: Traffic, name: str) -> str:
    names = [area.name for area in traffic.areas]
    return style.truck_colour(names.index(name) + 1) if name in names else style.ACCENT


def area_map_data(problem: Problem, traffic: Traffic, units: Units) -> dict[str, Any]:
    """What ui/traffic/area_map.js draws. A stop has the colour of its area, and is grey without one."""
    place, colours = (
        Projection(problem),
        {area.name: colour_of_area(traffic, area.name) for area in traffic.areas},
    )
    return {
        "day": map_data(Result(problem, Plan(trucks=())), units) | backdrop(problem),
        "stops": [
            place.pin(stop, stop.address, f"In {stop.area}" if stop.area in colours else "")
            | {"colour": colours.get(stop.area, style.MUTED)}
            for stop in problem.customers
        ],
        "areas": [
            {
                "name": area.name,
                "tip": style.plain(area.name),
                "colour": colours[area.name],
                "corners": [place(x, y) for x, y in area.corners],
            }
            for area in traffic.areas
            if area.corners and area.geographic == problem.geographic
        ],
    }
