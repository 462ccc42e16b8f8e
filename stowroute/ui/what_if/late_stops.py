"""What would go wrong if the baseline were driven unchanged: on the form, and beside the what-if's plan."""

from __future__ import annotations

import streamlit as st

from stowroute.common.units import Units, counted
from stowroute.common.what_if_effect import DrivenUnchanged
from stowroute.ui.text import escape
from stowroute.views.comparisons.driven_unchanged import late_table, unchanged_in_words


def show_driven_unchanged(driven: DrivenUnchanged, plan: str, units: Units) -> None:
    is_fine = not (driven.late or driven.overruns or driven.without_break)
    sentences = "\n".join(" ".join(each.split()) for each in unchanged_in_words(driven, plan, units))
    (st.info if is_fine else st.warning)(escape(sentences), icon=":material/schedule:")
    show_late_stops(driven, units)


def show_late_stops(driven: DrivenUnchanged, units: Units) -> None:
    if driven.late:
        with st.expander(f"The {counted(len(driven.late), 'stop')} that would be late"):
            st.dataframe(late_table(driven, units), hide_index=True)
