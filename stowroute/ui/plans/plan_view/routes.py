"""A plan with routes: its map, its stops and their times."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.plans.brief import show_brief
from stowroute.ui.plans.plan_view.elements import panel_height, show_lines, show_table
from stowroute.ui.plans.plan_view.find import show_search
from stowroute.ui.plans.plan_view.layout import PlanView
from stowroute.ui.plans.plan_view.overview import (
    show_bound,
)
from stowroute.ui.plans.plan_view.routes_map import show_map
from stowroute.ui.plans.plan_view.tabs import (
    Tabs,
    securing_tab,
    show_all_trucks,
    show_loading_list,
    show_search_progress,
    show_tabs,
)
from stowroute.ui.text import escape
from stowroute.views.plans import summary, tables
from stowroute.views.routes.timeline import timeline_figure
from stowroute.views.running.progress import left_in_words
from stowroute.views.times.assumptions import assumptions
from stowroute.views.times.timetable import stops_on_show


class RoutesView(PlanView):
    def opening(self) -> None:
        if self.read_only:
            show_brief(self.result, self.units)

    def unserved(self, result: Result) -> None:
        unserved, names = result.plan.unserved, distinct_labels(result.problem)
        title = f":red[**{left_in_words(result.plan, 'left unserved')}**] · why"
        with st.expander(title, expanded=len(unserved) <= 5):
            lines = [
                f"**{escape(' '.join(names[entry.customer].split()))}**"
                f"{' (in part)' if entry.partly else ''}{cold and f', {cold}'}: {escape(entry.reason)}"
                for entry, cold in zip(unserved, tables.cold_goods_left(result), strict=True)
            ]
            show_lines(lines)

    def without_trucks(self) -> None:
        show_map(self.result, self.units, picks_for_board=self.below_board)

    def search(self, key: str, row: DeltaGenerator, below: DeltaGenerator) -> None:
        show_search(self.result, self.units, key, row, below)

    def beside_load(self, truck: int) -> None:
        height = panel_height(self.result)
        show_map(self.result, self.units, highlight=truck, height=height, picks_for_board=self.below_board)

    def details(self, truck: int) -> None:
        result, units = self.result, self.units
        tabs: Tabs = {
            "Stops": lambda: _stops(result, truck, units),
            "Timeline": lambda: _timeline(result, units, truck),
            "Loading list": lambda: show_loading_list(result, truck, units),
            f"All {result.plan.noun}s": lambda: _all_trucks(result, units),
            **securing_tab(result, truck, units),
        }
        if not self.read_only:  # or else the plan opened with it
            tabs["Cost and risks"] = lambda: show_brief(replace(result, account=None), units)
        tabs["Search progress"] = lambda: show_search_progress(result, units)
        show_tabs(tabs, "details")
        if assumed := " ".join(assumptions(result, units)):
            st.caption(f":material/schedule: {escape(' '.join(assumed.split()))}")
        st.caption(escape(f"Loading rules: {summary.rules_in_words(result.problem, units)}."))
        show_bound(result)


def _stops(result: Result, truck: int, units: Units) -> None:
    table = stops_on_show(result, units, truck)
    has_other_rows = len(table) > len(result.plan.trucks[truck].stops)
    show_table(table, in_full=("Customer", "Note") if has_other_rows else ())


def _all_trucks(result: Result, units: Units) -> None:
    show_all_trucks(result, units)
    _timeline(result, units, None)


def _timeline(result: Result, units: Units, truck: int | None) -> None:
    figure = timeline_figure(result, units, truck=truck)
    alt = "Driving, waiting and unloading through the day"
    st.plotly_chart(figure, theme=None, config={"displayModeBar": False}, alt=alt)
