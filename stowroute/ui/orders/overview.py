"""The day at a glance: its size, and the way on to planning."""

from __future__ import annotations

import streamlit as st

from stowroute.common.units import counted
from stowroute.reading import demos
from stowroute.reading.day import Reading
from stowroute.ui import state
from stowroute.ui.day import day_in_words
from stowroute.ui.orders.availability import choose_at_home
from stowroute.ui.orders.controls import bound
from stowroute.ui.orders.draft import OWN, Draft, chosen
from stowroute.ui.orders.remarks import where_to_look
from stowroute.ui.orders.setup import show_reused
from stowroute.ui.text import escape


def show_summary(draft: Draft, reading: Reading) -> bool:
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
            if chosen() != OWN:
                st.caption(demos.DEMOS[chosen()].description)
            st.markdown(escape(day_in_words(problem, state.units(problem))))
            _off_road(draft, reading)
            show_reused(draft, reading)
            if draft.choices.date:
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


def _off_road(draft: Draft, reading: Reading) -> None:
    """It is not remembered, as the table of trucks is."""
    if trucks := [t for t in draft.fleet or reading.fleet if t.is_named and t.count_today]:
        chosen_now = [truck.name for truck in trucks if truck.name in draft.choices.off_road]
        answer = bound(
            f"off road {draft.key}", chosen_now, lambda names: draft.answer("off_road", "", tuple(names))
        )
        choose_at_home(trucks, **answer)
