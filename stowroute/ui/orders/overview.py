"""The day at a glance: its size, the way on to planning, and its stops on a map."""

from __future__ import annotations

import json
from base64 import b64encode

import folium
import streamlit as st
from folium.template import Template
from streamlit_folium import st_folium

from solver import Plan, Problem, Unserved
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.reading import demos
from stowroute.reading.day import Reading
from stowroute.ui import state
from stowroute.ui.day import day_in_words
from stowroute.ui.orders.draft import OWN, chosen
from stowroute.ui.text import escape
from stowroute.views import style
from stowroute.views.route_map import map_data, route_map

_MAP_HEIGHT = 420


def show_summary(reading: Reading) -> bool:
    """Whether the planner asked to go on."""
    problem, findings = reading.problem, reading.findings
    with st.container(border=True):
        if problem is None:
            left = (
                (len(findings.questions), "question", "answer"),
                (len(findings.errors), "error", "correct"),
            )
            st.markdown("**Not ready to plan yet**")
            st.markdown(" and ".join(f"{counted(n, what)} to {verb}" for n, what, verb in left if n) + ".")
        else:
            st.markdown(f"**{escape(problem.name or 'Your day')}**")
            if chosen() != OWN:
                st.caption(demos.DEMOS[chosen()].description)
            st.markdown(escape(day_in_words(problem, state.units(problem))))
        return st.button(
            "Plan this day",
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            disabled=problem is None,
            width="stretch",
        )


class _Dots(folium.MacroElement):
    # folium and st_folium both rewrite the scripts that they are given, so names travel as base64.
    _template = Template("""{% macro script(this, kwargs) %}
        for (const [at, tip] of JSON.parse(atob("{{ this.stops }}"))) {
            L.circleMarker(at, {radius: 6, color: "white", weight: 1.5, fillOpacity: 1,
                                fillColor: {{ this.colour|tojson }}})
                .bindTooltip(tip, {className: "stow-tip"}).addTo({{ this._parent.get_name() }});
        }
        {% endmacro %}""")

    def __init__(self, stops: list[tuple[list[float], str]]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.stops = b64encode(json.dumps(stops).encode()).decode()
        self.colour = style.truck_colour(0)


def show_stops(problem: Problem) -> None:
    units = state.units(problem)
    # With every order unserved, the route map says where each stop is drawn.
    waiting = tuple(Unserved(customer=customer.id, reason="") for customer in problem.customers)
    pins = map_data(Result(problem, Plan(trucks=(), unserved=waiting)), units)["unserved"]
    tips = (f"<b>{style.plain(c.label)}</b><br>{counted(c.box_count, 'box')}" for c in problem.customers)
    drawn = route_map(Result(problem, Plan(trucks=())), units)
    drawn.add_child(_Dots([(pin["at"], tip) for pin, tip in zip(pins, tips, strict=True)]))
    st_folium(drawn, key="stops", height=_MAP_HEIGHT, width=None, returned_objects=[])
