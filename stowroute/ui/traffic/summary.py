"""Which traffic a day is planned with, where the planner checks the day."""

from __future__ import annotations

from functools import partial

import streamlit as st

from stowroute.actions import days
from stowroute.actions.remembering import would_replace_traffic
from stowroute.reading.day import Reading
from stowroute.traffic.wording import traffic_in_words
from stowroute.ui.controls import bound
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape


def say_which_traffic(draft: ShownDraft, reading: Reading) -> None:
    if words := _in_words(draft, reading):
        st.caption(f":material/traffic: {escape(words)}")


def offer_to_switch_traffic(draft: ShownDraft, reading: Reading) -> None:
    if (problem := reading.problem) is None:
        return
    is_off = days.exceptions_of(draft.seen, problem).traffic_off
    with st.container(gap="xxsmall"):
        if problem.travel.traffic or (is_off and _in_words(draft, reading)):
            switch = partial(draft.do, days.switch_traffic, problem)
            st.toggle("Allow for traffic on this day", **bound(f"traffic on {draft.key}", not is_off, switch))
        say_which_traffic(draft, reading)
    _warn_of_replacing(draft, reading)


def _warn_of_replacing(draft: ShownDraft, reading: Reading) -> None:
    if would_replace_traffic(draft.seen, reading):
        st.warning(
            "When you plan this day, the traffic table in these files **replaces your usual traffic**, "
            "on later days too. To keep yours, remove the table, or use **Undo** under **Set-up** afterwards."
        )


def _in_words(draft: ShownDraft, reading: Reading) -> str:
    problem, periods = reading.problem, reading.traffic or draft.seen.setup.traffic.periods
    if problem is None or problem.unitless or not periods:
        return ""
    if days.exceptions_of(draft.seen, problem).traffic_off:
        return "Traffic is switched off for this day, so driving takes the same time at any hour."
    whose = "The traffic table of these files" if reading.traffic else "Your usual traffic"
    if draft.seen.is_demo:
        whose = "Traffic for this demo"
    return f"{whose}: {traffic_in_words(problem) or 'none on this day'}."
