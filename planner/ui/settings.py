"""The rules and the search settings, as the Plan and What if pages ask for them."""

from __future__ import annotations

import os

import streamlit as st

from planner.result import Settings
from solver import Rules

_LONGEST_SOLVE = 3600.0


def rules_editor(rules: Rules, *, key: str) -> Rules:
    def switch(label: str, value: bool, disabled: bool = False) -> bool:
        return st.toggle(label, value, key=f"{key} {label}", disabled=disabled, persist_state="session")

    first, second, third = st.columns(3, border=True)
    with first:
        support = switch("**Support**", rules.support)
        st.caption("A box off the floor stands on other boxes with at least this much of its base.")
        given = max(1, round(rules.min_support * 100))
        share = st.slider(
            "Supported share",
            min(50, given),
            100,
            given,
            format="%d %%",
            key=f"{key} share",
            disabled=not support,
            label_visibility="collapsed",
            persist_state="session",
        )
    with second:
        fragility = switch("**Fragility**", rules.fragility)
        st.caption("Only fragile boxes go on fragile ones, and nothing goes on a box that is not stackable.")
    with third:
        lifo = switch("**Unloading order**", rules.lifo)
        st.caption("Each stop's boxes come out without moving any for a later stop.")
        manual = switch("Unloaded by hand", rules.manual_lifo, disabled=not lifo)
        st.caption("A later stop's box may then be overhead, if it does not rest on them.")
    if not support:
        st.warning(
            "Without support, boxes may hang in the air. Such a plan is for comparison, not for loading."
        )
    return Rules(
        support=support,
        min_support=rules.min_support if share == given else share / 100,
        fragility=fragility,
        lifo=lifo,
        manual_lifo=manual,
    )


def settings_editor(settings: Settings, *, key: str) -> Settings:
    """Meant for a horizontal container."""
    time_limit = st.number_input(
        "Time limit (seconds)",
        1.0,
        _LONGEST_SOLVE,
        min(max(float(settings.time_limit), 1.0), _LONGEST_SOLVE),
        step=5.0,
        format="%g",
        key=f"{key} time limit",
        help="More time gives shorter routes. You can stop at any moment and keep the best plan so far.",
        width=180,
        persist_state="session",
    )
    with st.popover("Advanced", icon=":material/settings:"):
        seed = st.number_input(
            "Seed",
            0,
            2**31 - 1,
            settings.seed % 2**31,
            key=f"{key} seed",
            help="Another seed searches along another path.",
            persist_state="session",
        )
        cores = os.cpu_count() or 1
        threads = st.number_input(
            "Processor cores",
            1,
            cores,
            min(settings.threads or cores, cores),
            key=f"{key} threads",
            persist_state="session",
        )
    return Settings(time_limit=time_limit, seed=seed, threads=None if threads == cores else threads)
