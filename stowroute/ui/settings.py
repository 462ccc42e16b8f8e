"""The search settings, as the pages ask for them."""

from __future__ import annotations

import streamlit as st

from solver import core_count
from stowroute.common.plan_kinds import WITH_ROUTES, PlanKind
from stowroute.common.result import Settings
from stowroute.ui.form import Form

_LONGEST_SOLVE = 3600.0
_AUTOMATIC = "Left empty, the search goes on while the plan improves, for five minutes at most."


def chosen_method(method: str, form: Form, kind: PlanKind = WITH_ROUTES) -> str:
    known = kind.methods
    return next(name for name in (form.get("method"), method, *known) if name in known)


def method_chooser(method: str, form: Form, kind: PlanKind = WITH_ROUTES) -> str:
    known = kind.methods
    chosen = st.radio(
        "Method",
        list(known),
        format_func=lambda name: known[name].label,
        captions=[each.advice for each in known.values()],
        width=440,
        **form.bound("method", chosen_method(method, form, kind), known),
    )
    return str(chosen)


def even_switch(is_on: bool, form: Form) -> bool:
    purpose = "Share the hours among the trucks that go out. You are told what that costs."
    return st.toggle("Even hours", help=purpose, **form.bound("even", is_on))


def settings_editor(
    settings: Settings, form: Form, *, kind: PlanKind = WITH_ROUTES, if_empty: str = _AUTOMATIC
) -> Settings:
    """Meant for a horizontal container."""
    method = chosen_method(settings.method, form, kind)
    may_be_auto = settings.auto and method == "default"
    gain = "gives shorter routes" if kind is WITH_ROUTES else "may save a truck"
    time_limit = st.number_input(
        "Time limit (seconds)",
        1.0,
        _LONGEST_SOLVE,
        None,
        step=5.0,
        format="%g",
        placeholder="Automatic" if may_be_auto else f"{settings.time_limit:g}",
        help=f"{if_empty if may_be_auto else f'More time {gain}.'} "
        "You can stop at any moment and keep the best plan so far.",
        width=180,
        **form.bound(
            "time limit", None if settings.auto else min(max(float(settings.time_limit), 1.0), _LONGEST_SOLVE)
        ),
    )
    with st.popover("Advanced", icon=":material/settings:"):
        method = method_chooser(settings.method, form, kind)
        row = st.container(horizontal=True, width=440)
        seed = row.number_input(
            "Seed",
            0,
            2**31 - 1,
            help="Another seed searches along another path.",
            **form.bound("seed", settings.seed % 2**31),
        )
        cores = core_count()
        threads = row.number_input(
            "Processor cores",
            1,
            cores,
            **form.bound("threads", min(settings.threads or cores, cores), range(1, cores + 1)),
        )
    return Settings(
        time_limit=time_limit or settings.time_limit,
        seed=seed,
        threads=None if threads == cores else threads,
        method=method,
        auto=may_be_auto and time_limit is None,
    )
