"""A plan without routes: what each truck holds, and what is left behind."""

from __future__ import annotations

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.common.result import Result
from stowroute.ui.plans.plan_view.elements import panel_height, show_lines, show_table
from stowroute.ui.plans.plan_view.find import show_search
from stowroute.ui.plans.plan_view.layout import PlanView
from stowroute.ui.plans.plan_view.overview import (
    show_bound,
)
from stowroute.ui.plans.plan_view.tabs import (
    Tabs,
    securing_tab,
    show_all_trucks,
    show_loading_list,
    show_search_progress,
    show_tabs,
)
from stowroute.ui.text import escape
from stowroute.views.plans import display, summary, tables

_ROWS_BESIDE_A_LOAD = 13


class LoadsView(PlanView):
    def opening(self) -> None:
        show_bound(self.result)

    def unserved(self, result: Result) -> None:
        left = summary.goods_left(result.problem, result.plan)
        with st.expander(f":red[**{left} left behind**] · why", expanded=True):
            table = display.for_display(tables.unserved_table(result))
            lines = [
                f"**{escape(' · '.join(filter(None, what)))}**: {escape(reason)}"
                for *what, reason in display.as_text(table)
            ]
            show_lines(lines)

    def without_trucks(self) -> None:
        """What is left behind says it all."""

    def search(self, key: str, row: DeltaGenerator, below: DeltaGenerator) -> None:
        """There are no stops to find, and the table beside the load lists all that is loose."""
        if self.result.plan.units:
            show_search(self.result, self.units, key, row, below)

    def beside_load(self, truck: int) -> None:
        contents = display.for_display(tables.contents_table(self.result, self.units, truck))
        show_table(
            contents, height=panel_height(self.result) if len(contents) > _ROWS_BESIDE_A_LOAD else None
        )

    def details(self, truck: int) -> None:
        result, units = self.result, self.units
        tabs: Tabs = {
            f"All {result.plan.noun}s": lambda: show_all_trucks(result, units),
            "Loading list": lambda: show_loading_list(result, truck, units),
            **securing_tab(result, truck, units),
            "Search progress": lambda: show_search_progress(result, units),
        }
        show_tabs(tabs, "loading details")
