"""The search settings, as the pages ask for them."""

from __future__ import annotations

import streamlit as st

from solver import core_count
from stowroute.common.methods import LOADING_METHODS, ROUTING_METHODS
from stowroute.common.result import Settings

_LONGEST_SOLVE = 3600.0
_AUTOMATIC = "Left empty, the search goes on while the plan improves, for five minutes at most."


def method_chooser(method: str, *, key: str, routed: bool = True) -> str:
    known = ROUTING_METHODS if routed else LOADING_METHODS
    return st.radio(
        "Method",
        list(known),
        list(known).index(method) if method in known else 0,
        format_func=lambda name: known[name].label,
        captions=[each.advice for each in known.values()],
        key=key,
        width=440,
        persist_state="session",
    )


def even_switch(is_on: bool, *, key: str) -> bool:
    purpose = "Share the hours among the trucks that go out. You are told what that costs."
    return st.toggle("Even hours", is_on, key=f"{key} even", help=purpose, persist_state="session")


def settings_editor(
    settings: Settings, *, key: str, routed: bool = True, if_empty: str = _AUTOMATIC
) -> Settings:
    """Meant for a horizontal container."""
    method = st.session_state.get(f"{key} method", settings.method)
    may_be_auto = settings.auto and method == "default"
    gain = "gives shorter routes" if routed else "may save a truck"
    time_limit = st.number_input(
        "Time limit (seconds)",
        1.0,
        _LONGEST_SOLVE,
        None if settings.auto else min(max(float(settings.time_limit), 1.0), _LONGEST_SOLVE),
        step=5.0,
        format="%g",
        key=f"{key} time limit",
        placeholder="Automatic" if may_be_auto else f"{settings.time_limit:g}",
        help=f"{if_empty if may_be_auto else f'More time {gain}.'} "
        "You can stop at any moment and keep the best plan so far.",
        width=180,
        persist_state="session",
    )
    with st.popover("Advanced", icon=":material/settings:"):
        method = method_chooser(settings.method, key=f"{key} method", routed=routed)
        row = st.container(horizontal=True, width=440)
        seed = row.number_input(
            "Seed",
            0,
            2**31 - 1,
            settings.seed % 2**31,
            key=f"{key} seed",
            help="Another seed searches along another path.",
            persist_state="session",
        )
        cores = core_count()
        threads = row.number_input(
            "Processor cores",
            1,
            cores,
            min(settings.threads or cores, cores),
            key=f"{key} threads",
            persist_state="session",
        )
    return Settings(
        time_limit=time_limit or settings.time_limit,
        seed=seed,
        threads=None if threads == cores else threads,
        method=method,
        auto=may_be_auto and time_limit is None,
    )
