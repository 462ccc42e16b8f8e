"""Changing the trucks and the speed, and choosing which trucks stay as loaded."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from solver import Problem, Travel, Vehicle
from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.scenarios import what_if
from stowroute.store import Scenario
from stowroute.ui.orders.availability import choose_at_home
from stowroute.ui.orders.fleet import edited_fleet, fleet_editor
from stowroute.ui.text import escape
from stowroute.ui.what_if.draft import Draft
from stowroute.views.loads import goods
from stowroute.views.plans.summary import truck_name


def trucks(base: Problem, result: Result | None, units: Units, draft: Draft) -> tuple[Vehicle, ...] | None:
    """None while the truck table has mistakes. It and the counters go on from each other's edits."""
    place, label = st.empty(), "Edit sizes, costs, shifts and trips, or add a type of truck"
    in_full = st.toggle(label, key=f"{draft.key} whole fleet", persist_state="session")
    if draft.is_in_table and not in_full and (edited := edited_fleet(draft.fleet_key)):
        draft.hand_over(edited)
    fleet = draft.fleet or base.fleet
    if not draft.is_in_table:
        with place.container(horizontal=True):
            fleet = _counted(fleet, result, units, draft.fleet_key)
        if not in_full:
            return fleet
        draft.hand_over(fleet)
        place.empty()
    return fleet_editor(fleet, units, key=draft.fleet_key)


def _counted(fleet: Sequence[Vehicle], result: Result | None, units: Units, key: str) -> tuple[Vehicle, ...]:
    in_use = Counter(truck.vehicle for truck, *_ in result.plan.shifts) if result else None
    counts, home_key = {}, f"{key} at home"
    single = [kind for kind in fleet if kind.is_named or not kind.available]
    at_home = st.session_state.setdefault(home_key, [kind.name for kind in single if not kind.available])
    if single:
        at_home = choose_at_home(single, key=home_key, persist_state="session")
    for kind in (kind for kind in fleet if not kind.is_named):
        with st.container(border=True, width=290, gap="xsmall"):
            st.session_state.setdefault(count_key := f"{key} count {kind.name}", kind.count)
            counts[kind.name] = st.number_input(
                f"**{escape(kind.name)}**",
                min_value=0,
                value=None,
                placeholder="As many as needed",
                key=count_key,
                persist_state="session",
            )
            used = f" · this plan uses {in_use[kind.name]}" if in_use is not None else ""
            st.caption(_size_of(kind, units) + used)
    return what_if.with_trucks_at_home(what_if.with_counts(fleet, counts), at_home)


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


def speed(base: Problem, units: Units, key: str) -> Callable[[Travel], Travel]:
    """A change, rather than its outcome, since a late order may bring new road data to apply it to."""
    travel = base.travel
    if travel.matrix is not None and travel.matrix.minutes is not None:
        share = st.number_input(
            "Driving times (% of those in the road data)",
            10,
            1000,
            100,
            step=10,
            key=f"{key} driving",
            width=290,
            persist_state="session",
        )
        return partial(what_if.with_slower_roads, factor=share / 100)
    symbol = {"km": " (km/h)", "mi": " (mph)"}.get(units.distance.symbol, "")
    given = max(0.1, units.distance.value(travel.speed))
    chosen = st.number_input(
        f"Average speed{symbol}",
        min_value=0.1,
        max_value=max(1000.0, given),
        value=given,
        step=5.0,
        format="%g",
        key=f"{key} speed{symbol}",
        width=290,
        persist_state="session",
    )
    return partial(replace, speed=travel.speed if chosen == given else chosen * units.distance.worth)


def locks(scenario: Scenario, result: Result | None, key: str) -> tuple[int, ...]:
    if result is None or not result.plan.trucks:
        st.caption("This scenario has no loaded trucks.")
        return ()
    trips = result.plan.trucks
    st.markdown("A locked truck keeps its stops and its load exactly, so a late order cannot reshuffle it.")
    chosen = st.multiselect(
        "Trucks that are already loaded",
        range(len(trips)),
        range(min(scenario.locked, len(trips))),
        format_func=lambda truck: f"{truck_name(result, truck)} · {counted(len(trips[truck].stops), 'stop')}",
        key=f"{key} locks {scenario.revision}",
        placeholder="Choose trucks to lock",
        persist_state="session",
    )
    st.caption("A lock on one trip holds for all trips of its truck.")
    return tuple(sorted(chosen))


def carrier_price(units: Units, key: str) -> float | None:
    return st.number_input(
        "A carrier takes any order for" + f" ({escape(units.currency)})" * bool(units.currency),
        min_value=0.0,
        value=None,
        step=5.0,
        placeholder="No such offer",
        help="An order then goes by carrier when that is cheaper, or when no truck can take it.",
        key=f"{key} carrier",
        width=290,
        persist_state="session",
    )


def pins(base: Problem, fleet: Sequence[Vehicle], key: str) -> dict[str, str]:
    """By customer, the pins that change; an empty one frees the order."""
    names, trucks = distinct_labels(base), {kind.name: kind.label for kind in fleet}
    chosen = {}
    with st.container(horizontal=True):
        orders = st.multiselect(
            "Pin orders to a truck",
            names,
            format_func=names.__getitem__,
            key=f"{key} pinned",
            placeholder="Choose customers",
            select_all=False,
            persist_state="session",
        )
    with st.container(horizontal=True):
        for order in orders:
            chosen[order] = st.selectbox(
                escape(names[order]),
                [*trucks, ""],
                format_func=lambda name: trucks.get(name, "Any truck"),
                key=f"{key} pin {order}",
                width=290,
                persist_state="session",
            )
    return chosen
