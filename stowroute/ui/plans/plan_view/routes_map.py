"""The routes on a map that stays where it is while the plan changes."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import streamlit as st

from solver import Plan, Problem
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.plans.plan_view.elements import PANEL_HEIGHT
from stowroute.views.routes.route_map import asset, backdrop, leaflet_file, map_data


def stop_key(customer: str, trip: int | None) -> str:
    """By which the map and the board know a stop. `trip` is its position, or None for no truck."""
    return f"{'-' if trip is None else trip} {customer}"


def show_map(
    result: Result,
    units: Units,
    *,
    highlight: int | None = None,
    key: str = "map",
    height: int = PANEL_HEIGHT,
    picks_for_board: bool = False,
) -> None:
    data = {
        "day": map_data(reasons_in(result, units), units) | backdrop(result.problem),
        "place": f"{key} {_extent(result.problem)} {units.distance.symbol} {picks_for_board}",
        "keys": pin_keys(result.plan) if picks_for_board else None,
        "highlight": highlight,
        "height": height,
    }
    mount = st.components.v2.component(
        "routes_map", js=_joined("leaflet.js", "routes.js"), css=_joined("leaflet.css", "routes.css")
    )
    mount(key=key, data=data, height=height)


def _extent(problem: Problem) -> list[float]:
    """A day that covers other ground gets a new map."""
    points = [(site.x, site.y) for site in (*problem.depots, *problem.customers)]
    return [*points[0], *(edge(axis) for axis in zip(*points, strict=True) for edge in (min, max))]


def pin_keys(plan: Plan) -> list[str]:
    """In the order in which the pins are drawn."""
    on_trucks = [stop_key(name, n) for n, trip in enumerate(plan.trucks) for name in trip.customers]
    others = [entry.customer for entry in plan.unserved] + [entry.customer for entry in plan.by_carrier]
    return on_trucks + [stop_key(name, None) for name in others]


@cache
def _joined(leaflet: str, shared: str) -> str:
    own = Path(__file__).with_suffix(Path(shared).suffix).read_text(encoding="utf-8")
    return "\n".join((leaflet_file(leaflet), asset(shared), own))
