"""Changing the trucks and the speed, and choosing which trucks stay as loaded."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from solver import LoadUnit, Problem, Travel, Vehicle
from solver.for_app import USUAL_UNITS
from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading.contents.trucks.ends import with_ends_in
from stowroute.reading.notation.load_units import overlaid
from stowroute.scenarios import what_if
from stowroute.store import Scenario
from stowroute.store.firm import Trucks
from stowroute.ui.controls import bound
from stowroute.ui.form import Form
from stowroute.ui.text import escape
from stowroute.ui.trucks.availability import choose_at_home
from stowroute.ui.trucks.editor import fleet_editor
from stowroute.ui.what_if.draft import WhatIfDraft
from stowroute.views.loads import goods
from stowroute.views.plans.summary import truck_name

_AS_ORDERED, _ALL_LOOSE = "As in the orders", "All loose"


def trucks(draft: WhatIfDraft, result: Result | None, units: Units) -> tuple[Vehicle, ...]:
    """None while the truck table has mistakes. It and the counters edit the same trucks."""
    place, label = st.empty(), "Edit sizes, costs, shifts and trips, or add a type of truck"
    shown = draft.trucks
    if st.toggle(label, **draft.form.bound("whole fleet", False)) or shown.typed:
        ends, key = (
            partial(with_ends_in, draft.base, draft.form.workspace.setup().pins),
            draft.form.key("fleet"),
        )
        fleet_editor(shown, units, lambda _, wanted: draft.set_trucks(wanted), key=key, place_ends=ends)
    else:
        with place.container(horizontal=True):
            _counters(draft, result, units)
    return shown.usable


def _counters(draft: WhatIfDraft, result: Result | None, units: Units) -> None:
    in_use = Counter(truck.vehicle for truck, *_ in result.plan.shifts) if result else None
    fleet, away = draft.trucks.fleet, {kind.name for kind in draft.base.fleet if not kind.available}

    def keep_at_home(names: list[str]) -> None:
        draft.set_trucks(Trucks(what_if.with_trucks_at_home(draft.trucks.fleet, names)))

    def set_count(name: str, count: int | None) -> None:
        draft.set_trucks(Trucks(what_if.with_counts(draft.trucks.fleet, {name: count})))

    if single := [kind for kind in fleet if kind.is_named or not kind.available or kind.name in away]:
        at_home = [kind.name for kind in single if not kind.available]
        choose_at_home(single, **bound(draft.form.key("at home"), at_home, keep_at_home))
    for kind in (kind for kind in fleet if not kind.is_named):
        with st.container(border=True, width=290, gap="xsmall"):
            st.number_input(
                f"**{escape(kind.name)}**",
                min_value=0,
                value=None,
                placeholder="As many as needed",
                **bound(draft.form.key(f"count {kind.name}"), kind.count, partial(set_count, kind.name)),
            )
            used = f" · this plan uses {in_use[kind.name]}" if in_use is not None else ""
            st.caption(_size_of(kind, units) + used)


def _size_of(kind: Vehicle, units: Units) -> str:
    if kind.is_measured:
        return units.sizes(kind.length, kind.width, kind.height)
    limits = (
        (goods.VOLUME, kind.volume),
        (goods.PALLETS, kind.max_pallets),
        (goods.LOADING_METRES, kind.max_loading_metres),
        (goods.PIECES, kind.max_units),
        (goods.WEIGHT, kind.payload),
    )
    known = (goods.amount_in_words(most, name, units) for name, most in limits if most and most < math.inf)
    return ", ".join(known) or "No capacity given"


def speed(base: Problem, units: Units, form: Form) -> Callable[[Travel], Travel]:
    """A change, rather than its outcome, since a late order may bring new road data to apply it to."""
    travel = base.travel
    if travel.matrix is not None and travel.matrix.minutes is not None:
        share = st.number_input(
            "Driving times (% of those in the road data)",
            10,
            1000,
            step=10,
            width=290,
            **form.bound("driving", 100),
        )
        return partial(what_if.with_slower_roads, factor=share / 100)
    symbol = {"km": " (km/h)", "mi": " (mph)"}.get(units.distance.symbol, "")
    kmh = form.get("speed", travel.speed)
    given = max(0.1, float(units.distance.value(kmh)))
    st.number_input(
        f"Average speed{symbol}",
        min_value=0.1,
        max_value=max(1000.0, given),
        step=5.0,
        format="%g",
        width=290,
        **bound(form.key("speed"), given, lambda typed: form.set("speed", typed * units.distance.worth)),
    )
    return partial(replace, speed=travel.speed if given == units.distance.value(travel.speed) else kmh)


def locks(scenario: Scenario, result: Result | None, form: Form) -> tuple[int, ...]:
    if result is None or not result.plan.trucks:
        st.caption("This scenario has no loaded trucks.")
        return ()
    trips = result.plan.trucks
    st.markdown("A locked truck keeps its stops and its load exactly, so a late order cannot reshuffle it.")
    chosen = st.multiselect(
        "Trucks that are already loaded",
        range(len(trips)),
        format_func=lambda truck: f"{truck_name(result, truck)} · {counted(len(trips[truck].stops), 'stop')}",
        placeholder="Choose trucks to lock",
        **form.bound(f"locks {scenario.revision}", list(range(scenario.locked)), range(len(trips))),
    )
    st.caption("A lock on one trip holds for all trips of its truck.")
    return tuple(sorted(chosen))


def carrier_price(units: Units, form: Form) -> float | None:
    return st.number_input(
        "A carrier takes any order for" + (f" ({escape(units.currency)})" if units.currency else ""),
        min_value=0.0,
        value=None,
        step=5.0,
        placeholder="No such offer",
        help="An order then goes by carrier when that is cheaper, or when no truck can take it.",
        width=290,
        **form.bound("carrier", None),
    )


def load_unit(base: Problem, own: Sequence[LoadUnit], form: Form) -> Callable[[Problem], Problem]:
    """The change that puts all goods on one kind of unit, or none. `own` are the firm's and the day's."""
    kinds = {f"All on {kind.name}": kind for kind in overlaid(USUAL_UNITS, own)}
    options = [_AS_ORDERED, *([_ALL_LOOSE] if base.names_load_units else []), *kinds]
    if not any(item.is_measured for customer in base.customers for item in customer.items):
        return lambda day: day
    chosen = st.selectbox(
        "Goods travel",
        options,
        help="Each customer’s goods are picked onto that unit. What is too large for it goes loose.",
        width=290,
        **form.bound("load unit", _AS_ORDERED, options),
    )
    return (
        (lambda day: day)
        if chosen == _AS_ORDERED
        else partial(what_if.with_load_unit, kind=kinds.get(chosen))
    )


def pins(base: Problem, fleet: Sequence[Vehicle], form: Form) -> dict[str, str]:
    """By customer, the pins that change; an empty one frees the order."""
    names, trucks = distinct_labels(base), {kind.name: kind.label for kind in fleet}
    chosen = {}
    with st.container(horizontal=True):
        orders = st.multiselect(
            "Pin orders to a truck",
            names,
            format_func=names.__getitem__,
            placeholder="Choose customers",
            select_all=False,
            **form.bound("pinned", [], names),
        )
    with st.container(horizontal=True):
        for order in orders:
            chosen[order] = st.selectbox(
                escape(names[order]),
                [*trucks, ""],
                format_func=lambda name: trucks.get(name, "Any truck"),
                width=290,
                **form.bound(f"pin {order}", next(iter(trucks)), [*trucks, ""]),
            )
    return chosen
