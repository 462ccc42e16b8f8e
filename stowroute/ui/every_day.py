"""Planning every day of the uploaded files, and the page that it gives."""

from __future__ import annotations

from functools import partial

import streamlit as st

from stowroute import batches, exports
from stowroute.actions import every_day
from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE
from stowroute.reading.day import Reading
from stowroute.reading.every_day import dates_asked
from stowroute.store import Workspace
from stowroute.ui import navigation, state
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.plans.brief import show_what_if
from stowroute.ui.plans.plan_view import show_figures
from stowroute.ui.progress import batch_progress
from stowroute.ui.text import escape
from stowroute.views.comparisons import days


def days_panel(draft: ShownDraft) -> None:
    """Nothing, unless the files hold several days."""
    if not draft.seen.is_firms or not _has_several_days(draft.read()):
        return
    job = QUEUE.find(every_day.job_key(draft.seen))
    is_running = job is not None and not job.ended.is_set()
    with st.expander(
        "**Every day of these files**: trucks needed, and what would have been saved", is_running or bool(job)
    ):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            seconds = st.number_input("Seconds per day", 1.0, 600.0, 10.0, 5.0, "%g", width=170)
            if st.button("Plan every day", icon=":material/calendar_month:", disabled=is_running):
                _start(draft, seconds)
        if job and is_running:
            batch_progress(job)
        elif job and job.error:
            st.error(escape(job.error), icon=":material/error:")
        elif batch := every_day.planned_days(draft.seen):
            if every_day.is_outdated(draft.seen):
                st.warning(
                    "The trucks, pins, rows or answers have changed since. Plan every day again to use them."
                )
            _show(draft.workspace, batch)


def _has_several_days(reading: Reading) -> bool:
    tables = reading.problem.provenance.tables if reading.problem else ()
    return bool(dates_asked(reading)) or any(e.cause == "date" for table in tables for e in table.left_out)


def _start(draft: ShownDraft, seconds: float) -> None:
    try:
        with st.spinner("Reading each day…"):
            every_day.plan_every_day(draft.seen, QUEUE, seconds)
    except InputError as error:
        st.error(escape(str(error)))
    else:
        st.rerun()


def _show(workspace: Workspace, batch: batches.Batch) -> None:
    units = state.units(batch.baseline.result.problem)
    show_figures(days.headline(batch, units), key="days-headline")
    show_what_if(days.sentences(batch, units))
    for title, chart in days.charts(batch, units).items():
        st.markdown(f"**{title}**")
        st.image(chart, width="stretch")
    st.dataframe(days.days_table(batch, units), hide_index=True, placeholder="")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page = partial(exports.render_batch, batch, ".html", units=units)
        st.download_button("Download the page", page, "days.html", "text/html", on_click="ignore")
        labels = [variant.label for variant in batch.variants]
        label = st.selectbox("Day", labels, width=280, label_visibility="collapsed")
        if st.button("Open its plan"):
            result = batch.variants[labels.index(label)].result
            state.open_scenario(
                workspace, workspace.scenarios.add(label, result.problem, result.settings, result.plan).id
            )
            st.switch_page(navigation.ROUTES)
