"""Ask how many of one item would fit beside everything else."""

from __future__ import annotations

import streamlit as st

from solver import Problem
from stowroute.actions.remembering import remember
from stowroute.common.result import Settings
from stowroute.jobs import QUEUE
from stowroute.jobs.packing import start_fill
from stowroute.ui.fewest_trucks.boxes import is_current_day
from stowroute.ui.form import Form
from stowroute.ui.orders.draft import ShownDraft


def offer_to_fill(
    problem: Problem, settings: Settings, form: Form, draft: ShownDraft, *, is_busy: bool
) -> None:
    lines = {
        f"{customer.id}\n{item.id}": (customer, item)
        for customer in problem.customers
        for item in customer.items
        if not item.collect
    }

    def named(key: str) -> str:
        customer, item = lines[key]
        about = f" ({item.description})" if item.description not in ("", item.id) else ""
        return f"{item.id}{about}{customer.label and f' for {customer.label}'}"

    def start(key: str) -> None:
        customer, item = lines[key]
        start_fill(QUEUE, form.workspace.last_load, problem, settings, customer.id, item.id)
        if not is_current_day(draft):
            remember(draft.seen, draft.read())

    with st.expander("How many more would fit?"):
        st.caption("Loads everything else, and then as many of one item as fit, in no further truck.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox(
                "Item to fill up with", list(lines), format_func=named, **form.bound("fill with", None, lines)
            )
            st.button("Fill up", disabled=is_busy or chosen is None, on_click=start, args=(chosen,))
