"""What would go wrong if the baseline were driven unchanged: on the form, and beside the what-if's plan."""

from __future__ import annotations

import streamlit as st

from stowroute.common.units import Units, counted
from stowroute.common.what_if_effect import DrivenUnchanged
from stowroute.ui.text import escape
from stowroute.views.comparisons.driven_unchanged import (
    DETAILS,
    WHOSE_TRUCKS,
    drivers_in_words,
    unchanged_in_words,
)
from stowroute.views.comparisons.late_stops import late_table


def show_driven_unchanged(driven: DrivenUnchanged, plan: str, units: Units) -> None:
    show = st.warning if driven.has_faults else st.info
    show(_lines(unchanged_in_words(driven, plan, units)), icon=":material/schedule:")
    if driven.late:
        with st.expander(f"The {counted(len(driven.late), 'stop')} that would be late"):
            st.dataframe(late_table(driven, units), hide_index=True)


def show_faults_of_earlier_plan(driven: DrivenUnchanged, units: Units) -> None:
    if driven.has_faults:
        with st.expander(DETAILS):
            st.caption(WHOSE_TRUCKS)
            if drivers := drivers_in_words(driven, units):
                st.markdown(_lines(drivers))
            if driven.late:
                st.dataframe(late_table(driven, units), hide_index=True)


def _lines(sentences: list[str]) -> str:
    return escape("\n".join(" ".join(each.split()) for each in sentences))
