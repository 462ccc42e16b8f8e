"""The depot, and how distances and times are worked out."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from stowroute.places.countries import COUNTRIES
from stowroute.reading.choices import MATRIX_KINDS, PALLET_PLACES
from stowroute.reading.contents.travel import usual_travel
from stowroute.reading.day import Reading
from stowroute.roads.map_roads import map_among
from stowroute.roads.servers import nominatim_url, osrm_url
from stowroute.ui import state
from stowroute.ui.controls import bound, reported
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.place_sources import show_sources
from stowroute.ui.text import escape

_STOP_TIMES = {"stop_minutes": ("Minutes per stop", 15.0), "box_minutes": ("Minutes per box", 2.0)}


def ask_stop_times(draft: ShownDraft) -> None:
    def take() -> None:
        _set(draft, **{name: reported(f"asked {name}") for name in _STOP_TIMES})

    with (
        st.form("stop times", border=False, width="content"),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        for name, (label, usual) in _STOP_TIMES.items():
            st.number_input(label, 0.0, 1440.0, usual, 1.0, "%g", key=f"asked {name}", width=150)
        st.form_submit_button("Use these times", on_click=take)


def ask_pallet(draft: ShownDraft, key: str, now: str | None = None) -> None:
    st.text_input(
        f"A loaded pallet: length × width × height, or “{PALLET_PLACES}” to only count them",
        placeholder="Or like 120x80x180 cm",
        label_visibility="visible" if now else "collapsed",
        width=460 if now else 200,
        **bound(f"{key} pallet", now or "", lambda text: _set_one(draft, "pallet", text.strip() or None)),
    )


def currency_field(draft: ShownDraft, reading: Reading) -> None:
    now = reading.choices.currency or None
    st.selectbox(
        "Currency of the costs",
        list(dict.fromkeys(filter(None, ("€", "£", "$", "CHF", now)))),
        accept_new_options=True,
        placeholder="Choose or type one",
        width=232,
        **bound("currency", now, partial(_set_one, draft, "currency")),
    )


def _set_one(draft: ShownDraft, name: str, value: object) -> None:
    _set(draft, **{name: value})


def depot_field(draft: ShownDraft, where: str) -> None:
    takes_addresses = nominatim_url() or draft.read().choices.place_sources
    st.text_input(
        "Depot: a customer's id, or latitude and longitude" + (", or an address" if takes_addresses else ""),
        placeholder="For example " + ("5 Mill Lane, Leeds" if takes_addresses else "52.51, -1.71"),
        help="With x, y coordinates, enter x and y. Leave it empty to use the file's depot.",
        width=480,
        **bound(
            f"depot {where}",
            draft.seen.choices.depot or "",
            lambda text: _set(draft, depot=text.strip() or None),
        ),
    )


def show_places(draft: ShownDraft, reading: Reading) -> None:
    problem, choices = reading.problem, reading.choices
    depot_field(draft, "setting")
    if problem:
        st.caption(f"Trucks start at {escape(' or '.join(depot.label for depot in problem.depots))}.")
    geographic = problem is None or problem.geographic
    uploaded = any(table.kind in MATRIX_KINDS for table in reading.tables)
    has_map = map_among(choices.place_sources or ())
    if not draft.seen.is_demo and geographic:
        show_sources(draft, reading)
    if not draft.seen.is_demo and geographic and nominatim_url() and not has_map:
        st.selectbox(
            "Country of the addresses",
            sorted(COUNTRIES, key=COUNTRIES.__getitem__),
            format_func=COUNTRIES.__getitem__,
            placeholder="Any",
            width=232,
            **bound("country", choices.country, partial(_set_one, draft, "country")),
        )
    if (osrm_url() or has_map) and geographic and not uploaded:
        st.toggle(
            f"Use real roads from the {'map' if has_map else 'road server'}",
            **bound("road server", choices.use_road_server, lambda on: _set(draft, use_road_server=on)),
        )
    matrix = problem.travel.matrix if problem else None
    usual, distance = usual_travel(geographic), state.units().distance
    with st.container(horizontal=True):
        st.number_input(
            "Detour factor",
            min_value=1.0,
            max_value=5.0,
            step=0.05,
            width=232,
            disabled=matrix is not None,
            help="How much longer the road is than the straight line.",
            **bound("detour", choices.detour or usual.detour, lambda factor: _set(draft, detour=factor)),
        )
        st.number_input(
            f"Average speed ({'mph' if distance.symbol == 'mi' else 'km/h'})",
            min_value=0.5,
            step=5.0,
            format="%.1f",
            width=232,
            disabled=matrix is not None and matrix.minutes is not None,
            **bound(
                "speed",
                (choices.speed or usual.speed) / distance.worth,
                lambda speed: _set(draft, speed=speed * distance.worth),
            ),
        )
        for name, (label, _) in _STOP_TIMES.items():
            st.number_input(
                label,
                0.0,
                1440.0,
                step=1.0,
                format="%g",
                width=232,
                help="For stops whose rows give no time.",
                **bound(name, getattr(choices, name) or 0.0, partial(_set_one, draft, name)),
            )
    st.caption(
        "Distances come from your matrix."
        if uploaded
        else "For exact distances, upload a matrix with your files: ids across the top and down the side, "
        "or the columns from, to, distance and time."
    )


def _set(draft: ShownDraft, **changes: Any) -> None:
    draft.answer_all(*((name, "", value) for name, value in changes.items()))
