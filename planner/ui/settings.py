"""The rules and the search settings, as the pages ask for them."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.methods import methods
from planner.result import Settings
from solver import Rules, core_count

_LONGEST_SOLVE = 3600.0


def rules_editor(rules: Rules, *, key: str) -> Rules:
    rules, last_column = _stacking_rules(rules, key)
    with last_column:
        lifo = _switch(key, "**Unloading order**", rules.lifo)
        st.caption("Each stop's boxes come out without moving any for a later stop.")
        manual = _switch(key, "Unloaded by hand", rules.manual_lifo, disabled=not lifo)
        st.caption("A later stop's box may then be overhead, if it does not rest on them.")
    return replace(rules, lifo=lifo, manual_lifo=manual)


def loading_rules_editor(*, has_customers: bool) -> tuple[Rules, bool]:
    """The rules for loads without routes, and whether a customer's boxes are kept together."""
    rules, last_column = _stacking_rules(Rules(), "loading")
    with last_column:
        together = _switch("loading", "**Keep together**", False, disabled=not has_customers)
        st.caption(
            "A customer's boxes share a truck." + ("" if has_customers else " These boxes name no customers.")
        )
    return rules, together and has_customers


def _switch(key: str, label: str, value: bool, disabled: bool = False) -> bool:
    return st.toggle(label, value, key=f"{key} {label}", disabled=disabled, persist_state="session")


def _stacking_rules(rules: Rules, key: str) -> tuple[Rules, DeltaGenerator]:
    """Support and fragility, and a free column beside them."""
    first, second, third = st.columns(3, border=True)
    with first:
        support = _switch(key, "**Support**", rules.support)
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
        fragility = _switch(key, "**Fragility**", rules.fragility)
        st.caption("Only fragile boxes go on fragile ones, and nothing goes on a box that is not stackable.")
    if not support:
        st.warning(
            "Without support, boxes may hang in the air. Such a plan is for comparison, not for loading."
        )
    min_support = rules.min_support if share == given else share / 100
    return replace(rules, support=support, min_support=min_support, fragility=fragility), third


def method_chooser(method: str, *, key: str, routed: bool = True) -> str:
    known = methods(routed)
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


def settings_editor(settings: Settings, *, key: str, routed: bool = True) -> Settings:
    """Meant for a horizontal container."""
    time_limit = st.number_input(
        "Time limit (seconds)",
        1.0,
        _LONGEST_SOLVE,
        min(max(float(settings.time_limit), 1.0), _LONGEST_SOLVE),
        step=5.0,
        format="%g",
        key=f"{key} time limit",
        help=f"More time {'gives shorter routes' if routed else 'may save a truck'}. "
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
        time_limit=time_limit, seed=seed, threads=None if threads == cores else threads, method=method
    )
