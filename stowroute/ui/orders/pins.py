"""The day's stops on a map, where a pin can be put right for good."""

from __future__ import annotations

import folium
import streamlit as st
from streamlit_folium import st_folium

from solver import Customer, Problem
from stowroute.actions import firm
from stowroute.common.units import counted
from stowroute.places.sources import find_all
from stowroute.reading.day import Reading
from stowroute.ui import state
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape
from stowroute.views import style
from stowroute.views.routes.route_map import choices_map, stops_map

_MAP_HEIGHT = 420
_DOUBTFUL = "#d97706"


def show_stops(problem: Problem, draft: ShownDraft, reading: Reading) -> None:
    picture = st.container()
    keys = (
        reading.orders.place_keys if reading.orders and not draft.seen.is_demo and problem.geographic else {}
    )
    moved = _pin_chooser(problem, draft, reading) if keys else None

    def colour(stop: Customer) -> str:
        return style.ALERT if stop.id == moved else _DOUBTFUL if stop.found_only else style.truck_colour(0)

    with picture:
        _pin_at_click(
            draft, stops_map(problem, state.units(problem), colour), moved and keys[moved], f"stops {moved}"
        )


def _pin_chooser(problem: Problem, draft: ShownDraft, reading: Reading) -> str | None:
    assert reading.orders is not None
    sites = {site.id: site for site in sorted(problem.sites, key=lambda site: not site.found_only)}
    with st.container(horizontal=True, vertical_alignment="center"):
        moved = st.selectbox(
            "Correct a pin",
            sites,
            index=None,
            format_func=lambda name: " · ".join(filter(None, (sites[name].label, sites[name].address))),
            placeholder="Correct a pin",
            label_visibility="collapsed",
            key=f"pin {len(_moves())}",
            width=300,
        )
        if moved:
            st.caption("Now click where it belongs.", width="content")
            if (key := reading.orders.place_keys[moved]) in draft.seen.setup.pins:
                st.button("Forget my correction", type="tertiary", on_click=_set_pin, args=(draft, key, None))
    return moved


def show_unplaced(draft: ShownDraft, reading: Reading) -> None:
    """One address at a time, with its candidates on the map."""
    if not (unplaced := {each.key: each for each in reading.findings.unplaced}) or draft.seen.is_demo:
        return
    questions = {q.answers[0].key: q for q in reading.findings.questions if q.option == "pin"}
    with st.container(border=True):
        key = next(iter(questions or unplaced))
        if len(unplaced) > 1:
            label = f"{counted(len(unplaced), 'address')} to place"
            key = st.selectbox(label, unplaced, list(unplaced).index(key), lambda each: unplaced[each].label)
        site = unplaced[key]
        asked = questions[key].about.message if key in questions else f"Where is {site.label}?"
        st.markdown(f":orange[:material/help:] {escape(asked.partition(' It is planned at')[0])}")
        with st.container(horizontal=True, vertical_alignment="center"):
            for number, (label, point) in enumerate(site.candidates, 1):
                st.button(
                    escape(f"{number} · {label}"),
                    key=f"place {number}",
                    on_click=_set_pin,
                    args=(draft, key, point),
                )
            st.caption(
                "Or click it on the map." if site.candidates else "Click it on the map, or correct its row.",
                width="content",
            )
        credits = (source.credit for source in find_all(reading.choices.place_sources or ()))
        drawn = choices_map(site.candidates, reading.findings.placed, credits)
        _pin_at_click(draft, drawn, key, f"unplaced {len(_moves())} {list(unplaced).index(key)}", height=300)


def _pin_at_click(
    draft: ShownDraft, drawn: folium.Map, key: str | None, widget: str, height: int = _MAP_HEIGHT
) -> None:
    wanted = ["last_clicked"] if key else []
    answer = st_folium(drawn, key=widget, height=height, width=None, returned_objects=wanted)
    if key and (click := answer.get("last_clicked")):
        _set_pin(draft, key, (round((click["lng"] + 180) % 360 - 180, 6), round(click["lat"], 6)))
        st.rerun()


def _moves() -> list[str]:
    """Each gives the map a new key, which forgets its click."""
    return state.memory("pins moved", list)


def _set_pin(draft: ShownDraft, key: str, point: tuple[float, float] | None) -> None:
    draft.do(lambda seen: firm.set_pin(seen.workspace, seen.firm, key, point))
    _moves().append(key)
