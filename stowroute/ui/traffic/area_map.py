"""The day's stops on a map, where an area is drawn by clicking its corners."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from solver import Problem
from stowroute.traffic.areas import Corner, Traffic
from stowroute.ui import state
from stowroute.ui.controls import reported
from stowroute.views.routes.route_map import Projection, asset, leaflet_file
from stowroute.views.traffic.area_map import area_map_data

_SCRIPT, _STYLES = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))


def area_map(
    problem: Problem,
    traffic: Traffic,
    chosen: str,
    on_draw: Callable[[str, list[Corner]], None],
    on_choice: Callable[[str], None],
    key: str,
) -> None:
    """`on_draw` gets the name of the area, which is empty for a new one, and its corners."""

    def drawn() -> None:
        if outline := (reported(key) or {}).get("drawn"):
            place = Projection(problem)
            on_draw(outline["name"], [place.point_at(north, east) for north, east in outline["corners"]])

    def picked() -> None:
        if name := (reported(key) or {}).get("picked"):
            on_choice(name)

    mount = st.components.v2.component(
        "area_map",
        js="\n".join((leaflet_file("leaflet.js"), asset("routes.js"), _SCRIPT)),
        css="\n".join((leaflet_file("leaflet.css"), asset("routes.css"), _STYLES)),
    )
    data = area_map_data(problem, traffic, state.units(problem)) | {"chosen": chosen}
    mount(key=key, data=data, on_drawn_change=drawn, on_picked_change=picked)
