"""The day at a glance: its size, and the way on to planning."""

from __future__ import annotations

import streamlit as st

from solver import Problem
from stowroute.actions import days
from stowroute.actions.trucks import shown_trucks, source_of
from stowroute.common.units import counted
from stowroute.reading import demos
from stowroute.reading.day import Reading
from stowroute.ui import state
from stowroute.ui.controls import bound
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.remarks import where_to_look
from stowroute.ui.orders.setup import show_reused
from stowroute.ui.text import escape
from stowroute.ui.traffic.summary import offer_to_switch_traffic
from stowroute.ui.trucks.availability import choose_at_home


def show_summary(draft: ShownDraft, reading: Reading) -> bool:
    """Whether the planner asked to go on."""
    problem, findings = reading.problem, reading.findings
    with st.container(border=True):
        if problem is None:
            left: tuple[tuple[int, str, str], ...] = (
                (len(findings.questions), "question", "answer"),
                (len(findings.errors), "error", "correct"),
            )
            left = ((1, "question", "answer"),) if where_to_look(findings) else left
            st.markdown("**Not ready to plan yet**")
            st.markdown(" and ".join(f"{counted(n, what)} to {verb}" for n, what, verb in left if n) + ".")
        else:
            st.markdown(f"**{escape(problem.name or 'Your day')}**")
            if demo := draft.seen.draft.value.demo:
                st.caption(demos.DEMOS[demo].description)
            st.markdown(escape(day_in_words(problem, state.units(problem))))
            _off_road(draft, problem, reading)
            offer_to_switch_traffic(draft, reading)
            show_reused(draft, reading)
            if draft.seen.choices.date:
                st.button(
                    "Choose another day", type="tertiary", on_click=draft.answer, args=("date", "", None)
                )
        return st.button(
            "Plan this day",
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            disabled=problem is None,
            width="stretch",
        )


def _off_road(draft: ShownDraft, problem: Problem, reading: Reading) -> None:
    """It holds for this day, whereas the table of trucks is the firm's."""
    fleet = shown_trucks(draft.seen, source_of(draft.seen, reading)).fleet
    if trucks := [truck for truck in fleet if truck.is_named and truck.count_today]:
        home = [truck.name for truck in trucks if truck.name in reading.choices.off_road]

        def change(wanted: list[str]) -> None:
            draft.do(days.set_off_road, problem, list(home), wanted)
            home[:] = wanted

        choose_at_home(trucks, **bound(f"off road {draft.key}", list(home), change))
