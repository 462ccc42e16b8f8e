"""The short form for an order that is phoned in, or cancelled."""

from __future__ import annotations

from itertools import islice
from typing import Any

import streamlit as st

from solver import Event, Temperature
from stowroute.actions.replanning import steps
from stowroute.common.errors import InputError
from stowroute.common.names import distinct_labels
from stowroute.common.units import counted
from stowroute.reading.articles_to_measure import article_of
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.fields.showing import heading
from stowroute.scenarios.item_cells import AMOUNT_FIELDS
from stowroute.scenarios.phoned_order import phoned_order
from stowroute.store import Scenario
from stowroute.ui.form import Form
from stowroute.ui.from_now import events
from stowroute.ui.from_now.day import ShownDay
from stowroute.ui.what_if.orders import unused_columns

DELIVERY, COLLECTION, CANCELLATION = "Delivery", "Collection", "Cancellation"
_DETAILS = ("window_start", "window_end", "order_id", "phone", "notes")
_OF_GOODS = ("item", "quantity", *SIDES, "weight", *AMOUNT_FIELDS, "temperature", "fragile")
_MOST_ARTICLES = 2000  # in the list; any other can be typed


def phone_panel(day: ShownDay) -> None:
    form = day.entries("order")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.segmented_control(
            "The call is about a",
            (DELIVERY, COLLECTION, CANCELLATION),
            required=True,
            **form.bound("kind", DELIVERY),
        )
        if kind == CANCELLATION:
            orders = events.open_orders(day)
            bound = form.bound("cancelled", None, orders)
            st.selectbox("Order", orders, None, orders.__getitem__, placeholder="Choose one", **bound)
        else:
            _who_and_where(day, form)
    with st.container():
        if kind != CANCELLATION:
            _goods_and_details(day, form)
    with st.container():
        events.new_marks(day)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day.time_input()
        label = "Cancel the order" if kind == CANCELLATION else "Add to the plan"
        day.go_button(label, lambda: _plan_on(day), "order", "events")
        if entered := events.entered(day):
            st.caption(f"This also takes in {counted(len(entered), 'event')}, which From now lists.")


def _who_and_where(day: ShownDay, form: Form) -> None:
    problem = day.result.problem
    names = sorted(distinct_labels(problem).values(), key=str.casefold)
    who = _choose_or_type("Customer", names, "Choose one, or type a new one and press Enter", form, "who")
    how = "Address, or latitude, longitude" if problem.geographic else "x, y"
    st.text_input(
        "Where", placeholder="As on their other order" if who in names else how, **form.bound("where", "")
    )


def _goods_and_details(day: ShownDay, form: Form) -> None:
    problem, lines = day.result.problem, form.get("lines", 1)
    ordered = sorted({article_of(item.id) for customer in problem.customers for item in customer.items})
    articles = list(islice(dict.fromkeys((*ordered, *day.workspace.setup().products)), _MOST_ARTICLES))
    unused = unused_columns(problem, is_late=False)
    for number in range(lines):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _line(day, _form_of_line(day, number), articles, unused)
            if number == lines - 1:
                more = ("lines", lines + 1)
                st.button("More goods", icon=":material/add:", type="tertiary", on_click=form.set, args=more)
    with st.container(horizontal=True):
        st.text_input(
            "Deliver from" if form.get("kind") != COLLECTION else "Collect from",
            placeholder="Any time",
            width=110,
            **form.bound("window_start", ""),
        )
        st.text_input("Until", placeholder="Any time", width=110, **form.bound("window_end", ""))
        st.text_input("Order number", width=150, **form.bound("order_id", ""))
        st.text_input("Phone", width=170, **form.bound("phone", ""))
        st.text_input("Note for the driver", **form.bound("notes", ""))


def _line(day: ShownDay, form: Form, articles: list[str], unused: list[str]) -> None:
    units = day.units
    _choose_or_type("Goods", articles, "A known article needs no sizes", form, "item")
    st.number_input("Quantity", 1, 10**6, width=110, **form.bound("quantity", 1))
    amounts = {side: units.size.heading(side.title()) for side in SIDES}
    amounts |= {name: heading(field, units) for name, field in AMOUNT_FIELDS.items()}
    amounts["weight"] = units.weight.heading("Weight")
    for name in (name for name in amounts if name not in unused):
        st.number_input(
            amounts[name],
            0.0,
            value=None,
            placeholder="Of one",
            format="%g",
            width=110,
            **form.bound(name, None),
        )
    if "temperature" not in unused:
        options = [each.value for each in Temperature]
        st.selectbox(
            "Temperature", options, None, placeholder="As usual", width=140, **form.bound("temperature", None)
        )
    if "fragile" not in unused:
        st.checkbox("Fragile", **form.bound("fragile", False))


def _choose_or_type(label: str, options: list[str], placeholder: str, form: Form, field: str) -> str | None:
    typed = [value] if (value := form.get(field)) and value not in options else []
    return st.selectbox(
        label,
        typed + options,
        None,
        placeholder=placeholder,
        accept_new_options=True,
        **form.bound(field, None),
    )


def _form_of_line(day: ShownDay, number: int) -> Form:
    """A size typed in centimetres is not one in inches."""
    return day.entries("order").within((number, day.units.imperial))


def _plan_on(day: ShownDay) -> Scenario:
    form, entered, orders = day.entries("order"), events.entered(day), []
    kind = form.get("kind", DELIVERY)
    if kind != CANCELLATION:
        lines = [_typed(_form_of_line(day, number), _OF_GOODS) for number in range(form.get("lines", 1))]
        lines = [line | {"collect": kind == COLLECTION} for line in [each for each in lines if each] or [{}]]
        who, where = form.get("who") or "", form.get("where", "")
        setup = day.workspace.setup()
        orders = [
            phoned_order(day.result.problem, setup, day.units, who, where, _typed(form, _DETAILS), lines)
        ]
    elif (key := form.get("cancelled")) in events.open_orders(day):
        entered.append(Event(kind="cancelled", customer=key))
    else:
        raise InputError("Choose the order that is cancelled.")
    with_marks = events.takes_marks(day)
    return steps.plan_on(day.workspace, day.scenario, day.time(), entered, orders, with_marks=with_marks)


def _typed(form: Form, fields: tuple[str, ...]) -> dict[str, Any]:
    return {field: value for field in fields if (value := form.get(field)) not in (None, "")}
