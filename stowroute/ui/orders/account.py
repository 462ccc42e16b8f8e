"""What became of the files' rows and columns, and which carried columns the drivers see."""

from __future__ import annotations

from functools import partial

import streamlit as st

from solver import Problem
from stowroute.common.provenance import ERROR, columns_in_words, rows_in_words, still_to_do
from stowroute.common.units import counted
from stowroute.ui.controls import bound
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape
from stowroute.views.plans.display import for_display
from stowroute.views.plans.tables import left_out_table


def show_account(draft: ShownDraft, problem: Problem | None) -> None:
    if problem is None or draft.seen.is_demo or not (tables := problem.provenance.tables):
        return
    if undone := still_to_do(problem):
        st.warning(escape("\n".join(undone)), icon=":material/block:")
    orders = [table for table in tables if table.kind in ("orders", "items")]
    rows, planned = sum(table.rows for table in orders), sum(table.planned for table in orders)
    carried = list(dict.fromkeys(header for table in tables for header in table.carried))
    title = f"{counted(rows, 'order row')}: " + (
        f"{planned:,} planned, **{rows - planned:,} left out**" if planned < rows else "all planned"
    )
    if carried:
        title += f" · {counted(len(carried), 'column')} carried along"
    with st.expander(title, icon=":material/fact_check:", key=f"account {draft.key}"):
        for table in tables:
            st.markdown(f"{escape(rows_in_words(table))}  \n:gray[:small[{escape(columns_in_words(table))}]]")
        if len(left_out := left_out_table(problem)):
            st.dataframe(for_display(left_out), hide_index=True, placeholder="")
        if problem.provenance.left_out(ERROR):
            st.button("Show the errors again", on_click=draft.answer, args=("skip_bad_rows", "", False))
        if carried and not draft.seen.is_loading:
            st.multiselect(
                "Carried columns that drivers see",
                carried,
                placeholder="None",
                help="On their sheets and phones, and so on shared links. The others go only to your own "
                "downloads.",
                **bound(f"driver columns {draft.key}", list(problem.driver_extras), partial(_choose, draft)),
            )


def _choose(draft: ShownDraft, headers: list[str]) -> None:
    draft.answer("driver_columns", "", tuple(headers))
