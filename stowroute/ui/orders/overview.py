"""The day at a glance: its size, and the way on to planning."""

from __future__ import annotations

import streamlit as st

from stowroute.common.units import counted
from stowroute.reading import demos
from stowroute.reading.day import Reading
from stowroute.ui import state
from stowroute.ui.day import day_in_words
from stowroute.ui.orders.draft import OWN, Draft, chosen
from stowroute.ui.orders.setup import show_reused
from stowroute.ui.text import escape


def show_summary(draft: Draft, reading: Reading) -> bool:
    """Whether the planner asked to go on."""
    problem, findings = reading.problem, reading.findings
    with st.container(border=True):
        if problem is None:
            left = (
                (len(findings.questions), "question", "answer"),
                (len(findings.errors), "error", "correct"),
            )
            st.markdown("**Not ready to plan yet**")
            st.markdown(" and ".join(f"{counted(n, what)} to {verb}" for n, what, verb in left if n) + ".")
        else:
            st.markdown(f"**{escape(problem.name or 'Your day')}**")
            if chosen() != OWN:
                st.caption(demos.DEMOS[chosen()].description)
            st.markdown(escape(day_in_words(problem, state.units(problem))))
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
