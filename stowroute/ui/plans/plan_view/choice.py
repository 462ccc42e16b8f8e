"""Which truck's route and load are on show."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from stowroute.common.result import Result
from stowroute.ui import state
from stowroute.ui.controls import show_in
from stowroute.ui.text import escape
from stowroute.views.plans import summary

_MOST_PILLS = 12  # more trucks than this are chosen from a list


@dataclass(frozen=True)
class TruckChoice:
    """It stays with its truck when a change takes another out of the plan."""

    result: Result
    key: str

    @property
    def position(self) -> int:
        trips = self._trips
        last: list[tuple[int, int]] = state.memory(f"last truck {self.key}", list)
        position = state.memory(self._widget, lambda: next((trips.index(t) for t in last if t in trips), 0))
        last[:] = trips[position : position + 1]
        return position

    def choose(self, position: object) -> None:
        """From a callback."""
        if isinstance(position, int) and 0 <= position < len(self._trips):
            show_in(self._widget, position)

    def show(self, locked: int) -> int:
        plan, chosen = self.result.plan, self.position
        trucks, title, key = range(len(plan.trucks)), plan.noun.capitalize(), self._widget

        def pill(truck: int) -> str:
            lock = " :material/lock:" if truck < locked else ""
            colour, name = summary.colour_of(plan, truck), escape(plan.name_of(truck))
            return f':color[●]{{foreground="{colour}"}} {name}{lock}'

        def entry(truck: int) -> str:
            return summary.truck_name(self.result, truck) + (" (locked)" if truck < locked else "")

        if len(trucks) > _MOST_PILLS:
            st.selectbox(title, trucks, format_func=entry, key=key, label_visibility="collapsed", width=340)
        else:
            st.pills(title, trucks, required=True, format_func=pill, key=key, label_visibility="collapsed")
        return chosen

    @property
    def _trips(self) -> list[tuple[int, int]]:
        plan = self.result.plan
        return [(number, trip.turn) for number, trip in zip(plan.numbers, plan.trucks, strict=True)]

    @property
    def _widget(self) -> str:
        return f"truck {self.key} {hash(tuple(self._trips))}"
