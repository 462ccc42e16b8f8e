"""The day's stops on a map, where a pin can be put right for good."""

from __future__ import annotations

import json
from base64 import b64encode
from dataclasses import replace

import folium
import streamlit as st
from folium.template import Template
from streamlit_folium import st_folium

from solver import Plan, Problem, Unserved
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.reading.day import Reading
from stowroute.store import usual
from stowroute.ui import state
from stowroute.ui.orders.draft import Draft
from stowroute.views import style
from stowroute.views.route_map import map_data, route_map

_MAP_HEIGHT = 420
_DOUBTFUL = "#d97706"


class _Dots(folium.MacroElement):
    # folium and st_folium both rewrite the scripts that they are given, so names travel as base64.
    _template = Template("""{% macro script(this, kwargs) %}
        for (const [at, tip, colour] of JSON.parse(atob("{{ this.stops }}"))) {
            L.circleMarker(at, {radius: 6, color: "white", weight: 1.5, fillOpacity: 1,
                                fillColor: colour})
                .bindTooltip(tip, {className: "stow-tip"}).addTo({{ this._parent.get_name() }});
        }
        {% endmacro %}""")

    def __init__(self, stops: list[tuple[list[float], str, str]]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.stops = b64encode(json.dumps(stops).encode()).decode()


def show_stops(problem: Problem, draft: Draft, reading: Reading) -> None:
    picture = st.container()
    keys = reading.orders.place_keys if reading.orders and draft.is_own and problem.geographic else {}
    moved = _pin_chooser(problem, reading) if keys else None
    with picture:
        wanted = ["last_clicked"] if moved else []
        drawn = st_folium(
            _map(problem, moved),
            key=f"stops {moved}",
            height=_MAP_HEIGHT,
            width=None,
            returned_objects=wanted,
        )
    if moved and (click := drawn.get("last_clicked")):
        _set_pin(keys[moved], (round((click["lng"] + 180) % 360 - 180, 6), round(click["lat"], 6)))
        st.rerun()


def _pin_chooser(problem: Problem, reading: Reading) -> str | None:
    assert reading.orders is not None
    sites = {
        site.id: site
        for site in sorted((*problem.depots, *problem.customers), key=lambda site: not site.found_only)
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        moved = st.selectbox(
            "Correct a pin",
            sites,
            index=None,
            format_func=lambda name: " · ".join(filter(None, (sites[name].label, sites[name].address))),
            placeholder="Correct a pin",
            label_visibility="collapsed",
            key=f"pin {st.session_state.get('pins moved', 0)}",
            width=300,
        )
        if moved:
            st.caption("Now click where it belongs.", width="content")
            if (key := reading.orders.place_keys[moved]) in usual.setup().pins:
                st.button("Forget my correction", type="tertiary", on_click=_set_pin, args=(key, None))
    return moved


def _set_pin(key: str, point: tuple[float, float] | None) -> None:
    others = {other: pin for other, pin in usual.setup().pins.items() if other != key}
    usual.save(replace(usual.setup(), pins=others | ({key: point} if point else {})))
    st.session_state["pins moved"] = st.session_state.get("pins moved", 0) + 1


def _map(problem: Problem, moved: str | None) -> folium.Map:
    units = state.units(problem)
    # With every order unserved, the route map says where each stop is drawn.
    waiting = tuple(Unserved(customer=c.id, reason=counted(c.box_count, "box")) for c in problem.customers)
    pins = map_data(Result(problem, Plan(trucks=(), unserved=waiting)), units)["unserved"]
    colours = (
        style.ALERT if c.id == moved else _DOUBTFUL if c.found_only else style.truck_colour(0)
        for c in problem.customers
    )
    dots = [
        (pin["at"], pin["tip"].replace("<br>Unserved<br>", "<br>", 1), colour)
        for pin, colour in zip(pins, colours, strict=True)
    ]
    drawn = route_map(Result(problem, Plan(trucks=())), units)
    drawn.add_child(_Dots(dots))
    return drawn
