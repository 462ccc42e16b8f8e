"""Switching traffic on or off, and making it lighter or heavier."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from solver import Problem
from solver.for_app import WEEKDAYS
from stowroute.common.units import date_in_words
from stowroute.reading.findings import some
from stowroute.scenarios.traffic import (
    NO_TRAFFIC,
    choices_of_traffic,
    needs_a_weekday,
    with_other_traffic,
    without_an_area,
)
from stowroute.traffic.areas import Traffic
from stowroute.traffic.delays import with_delays
from stowroute.traffic.typical import USUAL_WEEKDAY
from stowroute.ui.form import Form
from stowroute.ui.text import escape

_AS_PLANNED = "as planned"
_DELAYS = (
    "Of the time that traffic adds to a drive. At 150 %, a drive that takes 1.6 times as long as on "
    "free roads takes 1.9 times as long. Hours without traffic stay as they are."
)


def chooser(base: Problem, firm: Traffic, form: Form) -> Callable[[Problem], Problem]:
    """A change, rather than its outcome, since late orders and the trucks' ends need their areas too."""
    if not (choices := choices_of_traffic(base, firm)):
        return lambda day: day
    titles = {_AS_PLANNED: "As planned" if base.travel.traffic else "None, as planned"}
    titles |= {key: choice.title for key, choice in choices.items()}
    key = st.selectbox(
        "Traffic",
        titles,
        format_func=titles.__getitem__,
        help="You see at once which stops of this plan would be late in it.",
        width=330,
        **form.bound("traffic", _AS_PLANNED, titles),
    )
    traffic, weekday, share = choices[key].traffic if key in choices else None, USUAL_WEEKDAY, 100
    if traffic and needs_a_weekday(base, traffic):
        weekday = st.selectbox(
            "Weekday",
            WEEKDAYS,
            format_func=str.title,
            help="The orders have no date, and this traffic differs by weekday.",
            width=150,
            **form.bound("weekday", USUAL_WEEKDAY, WEEKDAYS),
        )

    def switched(day: Problem) -> Problem:
        return day if traffic is None else with_other_traffic(day, traffic, weekday)

    if switched(base).travel.traffic:
        share = st.number_input(
            "Its delays (%)", 0, 1000, step=25, help=_DELAYS, width=150, **form.bound("delays", 100)
        )
    return lambda day: with_delays(switched(day), share / 100)


def remarks(base: Problem, day: Problem, form: Form) -> None:
    """On what the list of changes cannot show about the changed `day`."""
    is_chosen = form.get("traffic", _AS_PLANNED) not in (_AS_PLANNED, NO_TRAFFIC)
    if is_chosen and not day.travel.traffic and form.get("delays", 100):
        st.caption(escape(f"That traffic has no slow hours on {date_in_words(day.date) or 'that weekday'}."))
    if names := without_an_area(base, day):
        st.caption(
            escape(f"In no area, and so in the traffic that holds everywhere: {some(names)}.")
            + " Late orders has a column for the area."
        )
