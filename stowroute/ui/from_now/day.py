"""What the panels of a day under way share: its clock, what is typed, and the one button that plans on."""

from __future__ import annotations

import datetime as dt
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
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
        if moment.minutes and not moment.is_today:
            raise InputError("This plan is not today’s, so the clock cannot tell. Type the time.")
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
        usual = "Such as 10:30" if moment.minutes else "Before the day"
        st.text_input(
            "Time now",
            placeholder=self.units.clock(moment.minutes) if moment.is_today else usual,
            help="Left empty, it is the clock’s. Stops up to then count as done.",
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
        """`parts` are the entries that it uses up. `finish` does the work, where it can show that it does."""
        tab, forms, work, units = state.tab(), state.forms(self.workspace), _work(), self.units

        def go() -> None:
            if tab.scenario != self.scenario.id:  # the second of a double click
                return
            try:
                saved = plan_on()
            except InputError as error:
                work.refusal = in_units(error.args[0], units)
                return
            planning.open_scenario(self.workspace, saved.id)
            tab.scenario, tab.compared = saved.id, []
            since = {part: forms.get(self.form.key(f"{part} since"), "") for part in parts}
            forms.set(self.form.key(f"before {saved.id}"), [forms.get(self.form.key("panel")), since])
            for part in parts:
                forms.set(self.form.key(f"{part} since"), saved.id)
            forms.set(self.form.key("panel"), None)

        st.button(
            label,
            type="primary" if primary else "secondary",
            key=f"{label} {self.scenario.id} {self.scenario.revision}",
            on_click=work.asked.append,
            args=(go,),
        )

    def restore_entries(self) -> None:
        """As they were before this scenario was made from them."""
        panel, since = self.form.get(f"before {self.scenario.id}", [None, {}])
        self.form.set("panel", panel)
        for part, value in since.items():
            self.form.set(f"{part} since", value)


@dataclass
class _Work:
    asked: list[Callable[[], None]] = field(default_factory=list)
    # A click stops the run that is under way only at its next use of Streamlit, so two runs may overlap.
    lock: threading.Lock = field(default_factory=threading.Lock)
    refusal: str = ""


def _work() -> _Work:
    return state.memory("planning on", _Work)


def finish() -> None:
    """Plans on if a button has asked for it, as that button was drawn. A refusal costs no entry."""
    work = _work()
    if work.asked or work.lock.locked():
        with st.spinner("Planning"), work.lock:
            while work.asked:
                work.asked.pop(0)()
        st.rerun()
    if work.refusal:
        st.error(escape(work.refusal), icon=":material/error:")
        work.refusal = ""
