"""The rules for loads and windows, as the pages ask for them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from solver import Problem, Rules
from stowroute.common.fewest_trucks import has_customers
from stowroute.common.rules import USUAL_RULES, has_deadlines, switched, uses_usable_share
from stowroute.common.units import Measure, Units
from stowroute.ui.form import Form
from stowroute.ui.text import escape
from stowroute.views.plans.summary import rules_in_words

_WEIGHT_RULES = {
    "bearing": (
        "Bearing",
        "No box carries more than its max load or, if it has none, than a 3 m stack of its own kind.",
    ),
    "stability": ("Stability", "The load stands still as the truck leaves, and after every stop."),
    "axles": ("Axle limits", "No axle is overloaded on any leg. Trucks without axle data are not checked."),
    "balance": (
        "Balance",
        "Neither side of a truck carries more than 70 % of its payload. "
        "A container's load of over 2 t is also centred along its length.",
    ),
}
_USUALLY_ON = {"fragility": "fragility", "lifo": "unloading order"} | {
    name: label.lower() for name, (label, _) in _WEIGHT_RULES.items()
}
_USUAL_LIFT = 25.0, 1200  # kg, mm


def rules_for_plan(problem: Problem, units: Units, form: Form, *, is_settled: bool) -> Rules:
    """Settled rules take one line, unless some are being changed or boxes may hang in the air."""
    if is_settled and form.is_empty and (problem.rules.support or not problem.places_boxes):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**Your rules:** {escape(_summary(problem, units))}", width="content")
            st.button(
                "Change the rules",
                type="tertiary",
                icon=":material/tune:",
                on_click=form.set,
                args=("open", True),
            )
        return problem.rules
    st.subheader("Rules" if has_deadlines(problem) else "Loading rules", anchor=False)
    return rules_editor(problem, units, form)


def _summary(problem: Problem, units: Units) -> str:
    rules = problem.rules
    said = [rules_in_words(problem, units) if problem.places_boxes else "each truck's capacities hold"]
    off = [words for name, words in _USUALLY_ON.items() if not getattr(rules, name)]
    if off and problem.places_boxes:
        said.append(f"Switched off: {', '.join(off)}")
    if uses_usable_share(problem):
        said.append(f"Goods without sizes may fill {rules.usable * 100:g} % of a truck")
    if has_deadlines(problem):
        said.append(f"Unloading {'is finished' if rules.done_by else 'begins'} within the window")
    return ". ".join(said) + "."


def rules_editor(problem: Problem, units: Units, form: Form) -> Rules:
    """Only the rules that can apply to these goods, trucks and windows are shown."""
    rules = _rules_for_loads(problem, units, form)
    if not has_deadlines(problem):
        return rules
    meaning = (
        "On: the truck is done by the end of the customer's window. "
        "Off: it need only have begun unloading by then."
    )
    return replace(
        rules, done_by=_switch(form, "Finish unloading within the window", rules.done_by, help=meaning)
    )


def _rules_for_loads(problem: Problem, units: Units, form: Form) -> Rules:
    if not problem.places_boxes:
        return _without_sizes(problem, problem.rules, form)
    rules, last_column = _stacking_rules(problem.rules, form, units)
    with last_column:
        lifo = _switch(form, "**Unloading order**", rules.lifo)
        st.caption("Each stop's boxes come out without moving any for a later stop.")
        manual = _switch(form, "Unloaded by hand", rules.manual_lifo, disabled=not lifo)
        st.caption("A later stop's box may then be overhead, if it does not rest on them.")
    return _without_sizes(problem, replace(rules, lifo=lifo, manual_lifo=manual), form)


def loading_rules_editor(problem: Problem | None, units: Units, whole: Form) -> tuple[Rules, bool]:
    """The rules for loads without routes, and whether a customer's boxes are kept together."""
    rules = problem.rules if problem and problem.unitless else USUAL_RULES
    form, is_named = whole.within(rules), problem is None or has_customers(problem)
    has_boxes = problem is None or problem.places_boxes
    rules, place = _stacking_rules(rules, form, units) if has_boxes else (rules, st.container())
    with place:
        together = _switch(whole, "**Keep together**", False, disabled=not is_named)
        st.caption(
            "A customer's boxes share a truck." + ("" if is_named else " These boxes name no customers.")
        )
    return _without_sizes(problem, rules, form) if problem else rules, together and is_named


def _without_sizes(problem: Problem, rules: Rules, form: Form) -> Rules:
    if not problem.places_boxes:
        st.caption(
            "Each truck's capacities hold on every leg. Support, unloading order, axles and the other rules "
            "about where boxes stand apply once both goods and trucks have sizes."
        )
    if not uses_usable_share(problem):
        return rules
    given = max(1, round(rules.usable * 100))
    share = st.slider(
        "Goods without sizes may fill this much of a truck's space",
        min(40, given),
        100,
        format="%d %%",
        help="The rest is lost in gaps. A capacity that you gave for a truck holds as it is.",
        width=420,
        **form.bound("usable", given, range(min(40, given), 101)),
    )
    return rules if share == given else replace(rules, usable=share / 100)


def _switch(form: Form, label: str, value: bool, **looks: Any) -> bool:
    return st.toggle(label, **form.bound(label, value), **looks)


def _stacking_rules(rules: Rules, form: Form, units: Units) -> tuple[Rules, DeltaGenerator]:
    """Support, fragility and weight, and a free column among them."""
    first, second, third, fourth = st.columns(4, border=True)
    with first:
        support = _switch(form, "**Support**", rules.support)
        st.caption("A box off the floor stands on other boxes with at least this much of its base.")
        given = max(1, round(rules.min_support * 100))
        share = st.slider(
            "Supported share",
            min(50, given),
            100,
            format="%d %%",
            disabled=not support,
            label_visibility="collapsed",
            **form.bound("share", given, range(min(50, given), 101)),
        )
    with second:
        fragility = _switch(form, "**Fragility**", rules.fragility)
        st.caption("Only fragile boxes go on fragile ones, and nothing goes on a box that is not stackable.")
    if not support:
        st.warning(
            "Without support, boxes may hang in the air. Such a plan is for comparison, not for loading."
        )
    min_support = rules.min_support if share == given else share / 100
    dropped = [
        name for name, on in (("support", support), ("fragility", fragility)) if getattr(rules, name) > on
    ]
    rules = replace(
        switched(rules, off=dropped), support=support, min_support=min_support, fragility=fragility
    )
    with fourth, st.container(gap="xxsmall"):
        return _weight_rules(rules, form, units), third


def _weight_rules(rules: Rules, form: Form, units: Units) -> Rules:
    st.markdown("**Weight**")
    # Each starts afresh with its given value, so that it follows support and fragility off and on.
    chosen: dict[str, Any] = {
        name: _switch(form.within(getattr(rules, name)), label, getattr(rules, name), help=meaning)
        for name, (label, meaning) in _WEIGHT_RULES.items()
    }
    meaning = "Heavy boxes stay low enough to be lifted by hand. Leave it off if you load by forklift."
    if not _switch(form, "Lifting limit", rules.lift_weight is not None, help=meaning):
        return replace(rules, **chosen, lift_weight=None, lift_height=0)
    weight, height = _USUAL_LIFT if rules.lift_weight is None else (rules.lift_weight, rules.lift_height)
    with st.container(horizontal=True):
        weight = _amount(form, "Boxes over", weight, units.weight)
        height = round(_amount(form, "No higher than", height, units.size))
    return replace(rules, **chosen, lift_weight=weight, lift_height=height)


def _amount(form: Form, label: str, given: float, unit: Measure) -> float:
    """Exactly `given`, unless its rounded figure is changed."""
    label, shown = unit.heading(label), unit.value(given)
    typed = st.number_input(
        label, 0.0, max(1e5, shown), step=5.0, format="%g", **form.bound(label, float(shown))
    )
    return given if typed == shown else typed * unit.worth
