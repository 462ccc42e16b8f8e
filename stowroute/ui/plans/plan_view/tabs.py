"""The tabs below a truck that both kinds of plan have."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import streamlit as st

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.plans.plan_view.elements import show_table
from stowroute.ui.text import escape
from stowroute.views.loads import securing
from stowroute.views.loads.goods import is_counted_only
from stowroute.views.plans import display, summary, tables
from stowroute.views.plans.convergence import convergence_figure

Tabs = dict[str, Callable[[], None]]  # what draws each, by its title


@st.fragment
def show_tabs(tabs: Tabs, key: str) -> None:
    for draw, tab in zip(tabs.values(), st.tabs(list(tabs), key=key, on_change="rerun"), strict=True):
        if tab.open:
            with tab:
                draw()


def show_loading_list(result: Result, truck: int, units: Units) -> None:
    table = display.for_display(tables.boxes_table(result, units, truck), without=["Truck"])
    show_table(display.in_words_of(result.plan, table))


def show_all_trucks(result: Result, units: Units) -> None:
    show_table(display.in_words_of(result.plan, display.for_display(tables.trucks_table(result, units))))


def securing_tab(result: Result, truck: int, units: Units) -> Tabs:
    """No tab, unless some box has a place and a real size."""
    if units.unitless or not any(trip.all_boxes for trip in result.plan.trucks):
        return {}
    return {"Securing": lambda: _securing(result, truck, units)}


def _securing(result: Result, truck: int, units: Units) -> None:
    trip = result.plan.trucks[truck]
    if len(table := tables.securing_table(result, units, truck)):
        st.caption(securing.advice(trip, has_slack=True))
        show_table(display.for_display(table, without=["Truck"]))
    elif result.problem.rules.support or is_counted_only(trip):
        st.caption(securing.advice(trip, has_slack=False))
    else:
        st.caption(summary.THEORETICAL)


def show_search_progress(result: Result, units: Units) -> None:
    if not result.plan.history:
        st.caption("There is no record of a search that ended in this very plan.")
        return
    method = result.kind.method_label(result.settings.method)
    rise = (
        " The line rises where more orders were fitted in."
        if (any(later[1] > earlier[1] for earlier, later in pairwise(result.plan.history)))
        else ""
    )
    settings = f"Method: {method}. Time limit: {result.settings.time_in_words}."
    st.caption(escape(f"{settings} The chart ends with the last improvement.{rise}"))
    alt = "How the best plan improved during the search"
    st.plotly_chart(convergence_figure(result, units), theme=None, config={"displayModeBar": False}, alt=alt)
