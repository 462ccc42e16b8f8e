"""What the panels of a day under way share: its clock, what is typed, and the one button that plans on."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import streamlit as st

from stowroute.actions import planning, publishing
from stowroute.actions.replanning import steps
from stowroute.actions.replanning.clock import Moment, moment_of
from stowroute.actions.replanning.planning_on import time_in
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import Publication
from stowroute.ui import state
from stowroute.ui.form import Form
from stowroute.ui.text import escape

PHONE, FROM_NOW, DAY_END = "Phone order", "From now", "Day’s end"  # the panels


@dataclass(frozen=True)
class ShownDay:
    workspace: Workspace
    scenario: Scenario
    result: Result

    @cached_property
    def name(self) -> str:
        return self.workspace.day_of_scenario(self.scenario).name

    @cached_property
    def published(self) -> Publication | None:
        return publishing.published(self.workspace, self.name)

    @property
    def is_driven(self) -> bool:
        """And not only studied."""
        return self.published is not None or self.result.plan.now is not None

    @property
    def units(self) -> Units:
        return state.units(self.scenario)

    @property
    def form(self) -> Form:
        """It belongs to the day, so that what is typed follows from one plan to the next."""
        return Form(self.workspace, f"from now {self.name}")

    def entries(self, part: str) -> Form:
        """Those that wait for a button. Once used, they make way for new ones, and can be restored."""
        return Form(self.workspace, self.form.key(f"{part} {self.form.get(f'{part} since', '')}"))

    def moment(self) -> Moment:
        zone = dt.timezone(dt.timedelta(minutes=-(st.context.timezone_offset or 0)))
        now = (
            dt.datetime.now(zone)
            if st.context.timezone_offset is not None
            else dt.datetime.now().astimezone()
        )
        return moment_of(self.workspace, self.name, self.result, now)

    def time(self) -> float:
        """As typed, or else by the clock. A day that is only studied has not begun."""
        if typed := self.entries("events").get("time", "").strip():
            return time_in(typed, self.result)
        moment = self.moment()
        if not (self.is_driven or moment.is_today):
            return 0.0
        if moment.minutes == math.inf:
            raise InputError("This plan’s day is over. Type the time from which to plan on.")
        return moment.minutes

    def likely_time(self) -> float:
        """For drawing the page, which must not fail."""
        try:
            return self.time()
        except InputError:
            return self.result.plan.now or 0.0

    def time_input(self) -> None:
        moment = self.moment()
        if not (self.is_driven or moment.is_today):
            return
        usual = self.units.clock(moment.minutes)
        usual = f"Now, {usual}" if moment.is_today else usual if moment.minutes else "Before the day"
        st.text_input(
            "Time",
            placeholder=usual or "Such as 10:30",
            help="Up to then, stops are done as planned unless you or a driver say otherwise.",
            width=140,
            **self.entries("events").bound("time", ""),
        )

    def may_go_on(self) -> bool:
        """If not, it says why, and offers the plan that can."""
        if (found := steps.obstacle(self.workspace, self.scenario, self.likely_time())) is None:
            return True
        self.show_obstacle(found, "panel")
        return False

    def show_obstacle(self, found: steps.Obstacle, key: str) -> None:
        def open_it() -> None:
            instead = found.instead
            if isinstance(instead, Publication):
                instead = publishing.as_scenario(self.workspace, instead)
            if instead:
                state.open_scenario(self.workspace, instead.id)

        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(escape(found.reason), icon=":material/update:")
            if found.instead:
                st.button("Open it", key=f"open newer {key}", on_click=state.act, args=(open_it,))

    def go_button(
        self, label: str, plan_on: Callable[[], Scenario], *parts: str, primary: bool = True
    ) -> None:
        """`parts` are the entries that it uses up. A refusal is shown by `show_refusal`, and costs none."""

        def go() -> None:
            # A second click stops this run at its next use of Streamlit, so these are fetched first.
            tab, forms, refusals, units = state.tab(), state.forms(self.workspace), _refusals(), self.units
            try:
                saved = plan_on()
            except InputError as error:
                refusals[:] = [in_units(error.args[0], units)]
                return
            tab.scenario, tab.compared = saved.id, []
            planning.open_scenario(self.workspace, saved.id)
            since = {part: forms.get(self.form.key(f"{part} since"), "") for part in parts}
            forms.set(self.form.key(f"before {saved.id}"), [forms.get(self.form.key("panel")), since])
            for part in parts:
                forms.set(self.form.key(f"{part} since"), saved.id)
            forms.set(self.form.key("panel"), None)

        st.button(
            label,
            type="primary" if primary else "secondary",
            key=f"{label} {self.scenario.id} {self.scenario.revision}",
            on_click=state.act,
            args=(go,),
        )

    def restore_entries(self) -> None:
        """As they were before this scenario was made from them."""
        panel, since = self.form.get(f"before {self.scenario.id}", [None, {}])
        self.form.set("panel", panel)
        for part, value in since.items():
            self.form.set(f"{part} since", value)


def show_refusal() -> None:
    with st.container():
        while refusals := _refusals():
            st.error(escape(refusals.pop()), icon=":material/error:")


def _refusals() -> list[str]:
    return state.memory("refusals of from now", list)
