"""The order of a plan on screen, and the places that each kind of plan fills in its own way."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.plans.plan_view.choice import TruckChoice
from stowroute.ui.plans.plan_view.elements import show_figures
from stowroute.ui.plans.plan_view.overview import (
    show_by_carrier,
    show_claims,
    show_notices,
    show_own_plan,
)
from stowroute.ui.plans.plan_view.truck import show_load, show_truck_figures
from stowroute.ui.plans.shortest import shortest_load_row
from stowroute.ui.text import escape
from stowroute.views.plans import summary
from stowroute.views.plans.brief import evenness_in_words


@dataclass(frozen=True)
class PlanView(ABC):
    result: Result
    units: Units
    read_only: bool
    below_board: bool

    def show(self, key: str, locked: int, own_plan_actions: Callable[[], None]) -> None:
        result, units = self.result, self.units
        if not self.below_board:
            show_figures(summary.headline(result, units), key="headline")
        with st.container():
            self.opening()
            show_notices(result)
            if result.plan.unserved:
                self.unserved(reasons_in(result, units))
            if not self.below_board:
                self._remarks(own_plan_actions)
        truck = self._chosen_truck(key, locked)
        if self.below_board:
            with st.container():
                st.subheader("The whole day", anchor=False)
                show_figures(summary.headline(result, units), key="headline")
                self._remarks(own_plan_actions)
        if truck is None:
            return
        show_truck_figures(result, truck, units)
        if not self.read_only:
            shortest_load_row(result, truck, units)
        self.details(truck)

    def _remarks(self, own_plan_actions: Callable[[], None]) -> None:
        result, units = self.result, self.units
        show_by_carrier(result, units)
        if not self.read_only and (evenness := evenness_in_words(result, units)):
            st.caption(f":material/balance: {escape(evenness)}")
        show_claims(result, units)
        show_own_plan(result, units, own_plan_actions)

    def _chosen_truck(self, key: str, locked: int) -> int | None:
        """Draws the choice of truck, and its load."""
        if not self.result.plan.trucks:
            self.without_trucks()
            return None
        row = st.container(horizontal=True, vertical_alignment="top")
        with row.container():
            truck = TruckChoice(self.result, key).show(locked)
        self.search(key, row, st.container())
        left, right = st.columns(2, gap="medium")
        with left:
            self.beside_load(truck)
        with right:
            show_load(self.result, truck, self.units, key)
        return truck

    @abstractmethod
    def opening(self) -> None:
        """Right below the plan's figures."""

    @abstractmethod
    def unserved(self, result: Result) -> None:
        """`result` has its reasons in the units on show."""

    @abstractmethod
    def without_trucks(self) -> None:
        """In place of all that is about one truck."""

    @abstractmethod
    def search(self, key: str, row: DeltaGenerator, below: DeltaGenerator) -> None:
        """The `row` has the choice of truck."""

    @abstractmethod
    def beside_load(self, truck: int) -> None: ...

    @abstractmethod
    def details(self, truck: int) -> None:
        """The tabs, and whatever follows them."""
