"""Changing windows and boxes, and adding or dropping orders."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import reduce

import pandas as pd
import streamlit as st
from streamlit import column_config
from streamlit.delta_generator import DeltaGenerator

from solver import Item, Priority, Problem, Rotation, Temperature
from solver.for_app import LOOSE, USUAL_UNITS
from stowroute.common.names import distinct_labels
from stowroute.common.rules import window_end_in_words
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.tables.fields import OCCASIONAL_ITEM, PLAIN_CUSTOMER, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import heading
from stowroute.scenarios.item_cells import AMOUNT_FIELDS, OTHER_FIELDS
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.ui import state
from stowroute.ui.controls import Report, column_for, reported
from stowroute.ui.what_if.draft import WhatIfDraft, with_report

_HANDLING = ("fragile", "stackable", "rotation", "max_load", "floor_only")
_SELDOM_USED = ("truck", "carrier_cost", "route", "sequence")


def windows(sheets: OrderSheets, draft: WhatIfDraft, controls: DeltaGenerator) -> float:
    """Returns the minutes by which every window is to be widened. Its widgets go into `controls`."""
    minutes = controls.number_input(
        "Widen every window, at each end (minutes)",
        0,
        1440,
        step=15,
        width=290,
        **draft.form.bound("widen", 0),
    )
    ignored = controls.toggle("Ignore all windows", **draft.form.bound("no windows", False))
    sheets.apply_windows(_edit("windows", sheets.windows(), sheets, draft))
    return math.inf if ignored else float(minutes)


def boxes(sheets: OrderSheets, draft: WhatIfDraft) -> list[str]:
    """Returns the ids of the orders to drop."""
    customers, names = sheets.base.customers_by_id, distinct_labels(sheets.base)
    dropped = st.multiselect(
        "Drop orders",
        names,
        format_func=lambda key: (
            f"{names[key]} ({key})" if key != names[key] == customers[key].label else names[key]
        ),
        placeholder="Choose customers",
        select_all=False,
        **draft.form.bound("dropped", [], names),
    )
    st.caption("Or edit any line below. A quantity of 0 drops that line.")
    sheets.apply_boxes(_edit("boxes", sheets.boxes(), sheets, draft))
    return dropped


def late_orders(sheets: OrderSheets, draft: WhatIfDraft) -> None:
    st.markdown(
        "A row for each kind of goods. A new customer needs coordinates on their first row. "
        "To add goods to an order that is already planned, give just the customer's name. "
        "A known article needs no sizes. Tick Collect for what comes back."
    )
    further = "the window, the unloading time (the day's usual if empty), the address, a phone and a note"
    if sheets.base.names_load_units or sheets.base.separates_goods:
        further += ", and how the goods travel (as that article does today, if empty)"
    st.caption(f"Further right are {further}.")
    sheets.apply_late_orders(_edit("late", sheets.late_orders(), sheets, draft))


def unused_columns(day: Problem, is_late: bool) -> list[str]:
    """A late order may always be given by its volume, so that a new article does not hold it up."""
    items = [item for customer in day.customers for item in customer.items]
    unused = [name for name in _SELDOM_USED if not any(getattr(c, name) for c in day.customers)]
    unused += [name for name in AMOUNT_FIELDS if not any(getattr(item, name) for item in items)]
    unused += [name for name in OCCASIONAL_ITEM if name not in _terms_in_use(day, items)]
    if not day.places_boxes:
        unused += [*_HANDLING, *PLAIN_ITEM]
    if not any(item.is_measured for item in items) and not any(truck.is_measured for truck in day.fleet):
        unused += SIDES
    return [name for name in unused if not (is_late and day.places_boxes and name == "piece_volume")]


def _terms_in_use(day: Problem, items: list[Item]) -> set[str]:
    is_used = {
        "load_unit": day.names_load_units,
        "temperature": any(item.temperature is not Temperature.AMBIENT for item in items)
        or any(truck.coldest is not Temperature.AMBIENT for truck in day.fleet),
        **dict.fromkeys(("group", "apart_from"), any(item.apart_from for item in items)),
        "diameter": any(item.diameter for item in items),
    }
    return {name for name in is_used if is_used[name]}


def _edit(name: str, sheet: pd.DataFrame, sheets: OrderSheets, draft: WhatIfDraft) -> pd.DataFrame:
    units, geographic = sheets.units, sheets.base.geographic
    columns = {
        "customer": column_config.TextColumn("Customer", width=170),
        "y": column_config.NumberColumn("Latitude" if geographic else "y", format="%.6f"),
        "x": column_config.NumberColumn("Longitude" if geographic else "x", format="%.6f"),
        "item": column_config.TextColumn("Item", width=130),
        "collect": column_config.CheckboxColumn("Collect", default=False, help="Taken from the customer"),
        "quantity": column_config.NumberColumn("Quantity", min_value=0, max_value=10**9, step=1, default=1),
        **{side: column_config.NumberColumn(units.size.heading(side.title()), min_value=0) for side in SIDES},
        "weight": column_config.NumberColumn(
            units.weight.heading("Weight"), min_value=0, help="Of one box or pallet"
        ),
        **{name: column_for(field, heading(field, units)) for name, field in AMOUNT_FIELDS.items()},
        "fragile": column_config.CheckboxColumn("Fragile", default=False),
        "stackable": column_config.CheckboxColumn("Stackable", default=True),
        "rotation": column_config.SelectboxColumn(
            "Rotation", options=[way.value for way in Rotation], default=Rotation.UPRIGHT.value, required=True
        ),
        "max_load": column_config.NumberColumn(
            units.weight.heading("Max load"), min_value=0, help="What one box may carry. Empty: the usual."
        ),
        "floor_only": column_config.CheckboxColumn("Floor only", default=False),
        "window_start": column_config.TextColumn("From", help="Such as 8:30. Empty: any time."),
        "window_end": column_config.TextColumn("Until", help=window_end_in_words(sheets.base.rules.done_by)),
        "service_minutes": column_config.NumberColumn("Unloading (min)", min_value=0),
        "closed": column_config.TextColumn("Closed", help="Between two windows, such as 12:00-14:00."),
        "priority": column_config.SelectboxColumn("Priority", options=[each.value for each in Priority]),
        "needs": column_config.TextColumn("Needs", help="Of its truck, such as: tail lift; two crew"),
        "area": column_config.SelectboxColumn(
            "Area",
            options=sorted({*sheets.areas, *(c.area for c in sheets.base.customers if c.area)}),
            help="For traffic."
            + (" Empty: as today’s stop in that place, or as drawn on the map." if name == "late" else ""),
        ),
        "address": column_config.TextColumn("Address"),
        "phone": column_config.TextColumn("Phone"),
        "notes": column_config.TextColumn("Note for the driver"),
        "order_id": column_config.TextColumn("Order number"),
        **{
            name: column_for(field, heading(field, units))
            for name, field in (OTHER_FIELDS | PLAIN_CUSTOMER).items()
        },
        "load_unit": column_config.SelectboxColumn(
            "Load unit",
            options=[LOOSE, *(kind.name for kind in overlaid(sheets.load_units, USUAL_UNITS))],
            help="Empty: as that article or its customer’s other goods."
            if name == "late"
            else "Empty: loose.",
        ),
        "temperature": column_config.SelectboxColumn(
            "Temperature",
            options=[each.value for each in Temperature],
            help="Empty: as its article, or else ambient." if name == "late" else "Empty: ambient.",
        ),
    }
    unused = unused_columns(sheets.base, is_late=name == "late") + ([] if sheets.areas else ["area"])
    order = [column for column in columns if column in sheet and column not in unused]
    if not geographic and "x" in order:
        order[1:3] = "x", "y"
    table, reports = draft.form.key(f"{name} {units.size.symbol}"), draft.reports(name)
    drawn = state.memory(table, _Drawn)
    # Streamlit forgets an editor when its page is left, so a new one goes on from all earlier reports.
    if drawn.reports != reports or reported(f"{table} {drawn.version}") is None:
        drawn.reports, drawn.earlier, drawn.version = reports, len(reports), drawn.version + 1
    key = f"{table} {drawn.version}"

    def take() -> None:
        draft.set_reports(name, [*reports[: drawn.earlier], dict(reported(key))])
        drawn.reports = draft.reports(name)

    return st.data_editor(
        reduce(with_report, reports[: drawn.earlier], sheet),
        key=key,
        on_change=take,
        num_rows="dynamic" if name == "late" else "fixed",
        column_config=columns,
        column_order=order,
        disabled=False if name == "late" else ["customer", "item"],
        hide_index=True,
        height=290 if len(sheet) > 7 else "auto",
        placeholder="",
    )


@dataclass
class _Drawn:
    reports: list[Report] | None = None  # that the editor stands for
    earlier: int = 0  # how many of them it began with
    version: int = 0
