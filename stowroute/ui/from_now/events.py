"""From now: what has happened, and the button that plans on."""

from __future__ import annotations

import json

import streamlit as st

from solver import Event
from solver.for_app import stops_done
from stowroute.actions import marks
from stowroute.actions.replanning import steps
from stowroute.actions.replanning.from_marks import likely_delays, marked_events
from stowroute.common.errors import InputError
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.units import counted
from stowroute.reading.findings import some
from stowroute.store import Scenario
from stowroute.ui.from_now.day import ShownDay
from stowroute.ui.text import escape
from stowroute.views.running.changes import cancelled_in, visits

_USUAL_DELAY, _USUAL_TRANSFER = 30, 30
_RESCUES = {"depot": "Its stops go out again from the depot", "fetch": "An empty truck fetches its load"}


def events_panel(day: ShownDay) -> None:
    form, stops, trucks = day.entries("events"), _stops(day), _trucks(day)

    def choose(label: str, field: str, options: dict[str, str], placeholder: str) -> list[str]:
        return st.multiselect(
            label,
            options,
            format_func=options.__getitem__,
            placeholder=placeholder,
            select_all=False,
            **form.bound(field, [], options),
        )

    with st.container(horizontal=True):
        day.time_input()
        late = choose("Running late", "late", trucks, "No truck")
        broken = choose("Broken down", "broken", trucks, "No truck")
    with st.container(horizontal=True):
        choose("Failed", "failed", stops, "No stop")
        choose("Delivered", "delivered", stops, "As planned")
        choose("Cancelled", "cancelled", open_orders(day), "No order")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for number in late:
            label = f"{escape(trucks[number])}: minutes behind this plan"
            st.number_input(label, 1, 1440, step=5, width=300, **form.bound(f"late {number}", _USUAL_DELAY))
    with st.container():
        for number in broken:
            _rescue(day, number, trucks[number])
    with st.container():
        new_marks(day)
    day.go_button("Plan on from now", lambda: _plan_on(day), "events")


def _rescue(day: ShownDay, number: str, name: str) -> None:
    form = day.entries("events")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        how = st.radio(
            f"{escape(name)} has broken down",
            _RESCUES,
            format_func=_RESCUES.__getitem__,
            horizontal=True,
            **form.bound(f"rescue {number}", "depot"),
        )
        if how == "fetch":
            bound = form.bound(f"transfer {number}", _USUAL_TRANSFER)
            st.number_input("Minutes to move the load", 1, 1440, step=5, width=200, **bound)


def new_marks(day: ShownDay) -> None:
    """Wherever a button takes them in, with the question whether a truck is late."""
    form, units, plan = day.entries("events"), day.units, day.result.plan
    answered = [*form.get("late", []), *form.get("broken", [])]
    new, waiting = marked_events(day.workspace, day.name, day.result, day.likely_time())
    if waiting:
        st.caption(f"{counted(waiting, 'mark')} must wait: by this plan, the trip has not left yet.")
    if not new:
        return
    names = distinct_labels(day.result.problem)
    failed = [names[event.customer] for event in new if event.kind == "failed"]
    done = [f"{len(new) - len(failed):,} delivered"] if len(new) > len(failed) else []
    said = "; ".join(done + [f"failed: {some(failed)}"] * bool(failed))
    st.checkbox(escape(f"Take in {counted(len(new), 'new mark')} ({said})"), **form.bound("marks", True))

    def is_late(number: str, minutes: int) -> None:
        form.set("late", [*form.get("late", []), number])
        form.set(f"late {number}", minutes)

    for delay in likely_delays(plan, marks.on_stops(day.workspace, day.name, day.result)):
        if (number := str(delay.truck)) not in answered:
            with st.container(horizontal=True, vertical_alignment="center"):
                question = (
                    f"{truck_names(plan)[delay.truck]} marked {names[delay.customer]} at "
                    f"{units.clock(delay.at)}, {units.duration(delay.minutes)} after it should have "
                    "left there. Is it running late?"
                )
                st.markdown(f":orange[:material/schedule:] {escape(question)}", width="content")
                label = f"Yes, by {units.duration(delay.minutes)}"
                st.button(label, key=f"is late {number}", on_click=is_late, args=(number, delay.minutes))


def _plan_on(day: ShownDay) -> Scenario:
    if not (at := day.time()) and not entered(day):
        raise InputError("This day has not begun, and nothing has happened. Type the time, or say what has.")
    return steps.plan_on(day.workspace, day.scenario, at, entered(day), with_marks=takes_marks(day))


def takes_marks(day: ShownDay) -> bool:
    return bool(day.entries("events").get("marks", True))


def entered(day: ShownDay) -> list[Event]:
    """Read from the form, since what was typed just before a click has not been drawn yet."""
    form, stops, trucks, orders = day.entries("events"), _stops(day), _trucks(day), open_orders(day)
    events = []
    for kind in ("delivered", "failed"):
        for customer, truck in (json.loads(key) for key in form.get(kind, []) if key in stops):
            events.append(Event(kind=kind, customer=customer, truck=truck, number=int(truck)))
    events += (Event(kind="cancelled", customer=key) for key in form.get("cancelled", []) if key in orders)
    for number in (number for number in form.get("late", []) if number in trucks):
        events.append(
            Event(
                kind="late",
                truck=trucks[number],
                number=int(number),
                minutes=form.get(f"late {number}") or _USUAL_DELAY,
            )
        )
    for number in (number for number in form.get("broken", []) if number in trucks):
        fetch = form.get(f"rescue {number}") == "fetch"
        minutes = (form.get(f"transfer {number}") or _USUAL_TRANSFER) if fetch else 0
        events.append(
            Event(kind="broken", truck=trucks[number], number=int(number), fetch=fetch, minutes=minutes)
        )
    return events


def _stops(day: ShownDay) -> dict[str, str]:
    """All of them, since what was said of one may have been wrong."""
    plan, names = day.result.plan, distinct_labels(day.result.problem)
    return {
        json.dumps([stop.customer, str(number)]): (
            f"{names[stop.customer]} · {day.units.clock(stop.start)} · {plan.name_of(position)}"
        )
        for position, (number, trip) in enumerate(zip(plan.numbers, plan.trucks, strict=True))
        for stop in trip.stops
    }


def open_orders(day: ShownDay) -> dict[str, str]:
    """Those that can still be cancelled."""
    plan, names = day.result.plan, distinct_labels(day.result.problem)
    over = cancelled_in(plan) | {
        key
        for key, own in visits(plan).items()
        if all(plan.trucks[n].customers.index(key) < stops_done(plan, n) for n, _ in own)
    }
    return {
        c.id: f"{names[c.id]} · {c.order_id}" if c.order_id not in names[c.id] else names[c.id]
        for c in day.result.problem.customers
        if c.id not in over
    }


def _trucks(day: ShownDay) -> dict[str, str]:
    plan = day.result.plan
    broken = {event.number for event in plan.events if event.kind == "broken"}
    return {str(number): name for number, name in truck_names(plan).items() if number not in broken}
