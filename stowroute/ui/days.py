"""Planning every day of the uploaded files, and the page that it gives."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial
from hashlib import sha256

import streamlit as st

from stowroute import batches, exports
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.common.units import counted
from stowroute.jobs import QUEUE, Job
from stowroute.reading.every_day import dates_asked, every_day
from stowroute.store import Store, key_values
from stowroute.ui import navigation, state
from stowroute.ui.brief import show_what_if
from stowroute.ui.orders.draft import Draft
from stowroute.ui.plan_view import show_figures
from stowroute.ui.progress import batch_progress
from stowroute.ui.text import escape
from stowroute.views.comparisons import days

_KEPT, _INPUTS = "every day/", "/inputs"


def days_panel(draft: Draft) -> None:
    """Nothing, unless the files hold several days."""
    reading = draft.read()
    has_others = (
        any(e.cause == "date" for t in reading.problem.provenance.tables for e in t.left_out)
        if reading.problem
        else False
    )
    if not draft.is_own or not (has_others or dates_asked(reading)):
        return
    name = _KEPT + draft.files_digest
    job, stamp = QUEUE.find(name), key_values.stamp_of(name)
    is_running = job is not None and not job.ended.is_set()
    with st.expander(
        "**Every day of these files**: trucks needed, and what would have been saved", is_running or bool(job)
    ):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            seconds = st.number_input("Seconds per day", 1.0, 600.0, 10.0, 5.0, "%g", width=170)
            if st.button("Plan every day", icon=":material/calendar_month:", disabled=is_running):
                _start(draft, name, seconds)
        if job and is_running:
            batch_progress(job)
        elif job and job.error:
            st.error(escape(job.error), icon=":material/error:")
        elif stamp:
            if key_values.read(name + _INPUTS) not in (None, _inputs_of(draft)):
                st.warning(
                    "The trucks, rows or answers have changed since. Plan every day again to use them."
                )
            _show(_stored(name, stamp))


def _inputs_of(draft: Draft) -> bytes:
    """A digest of what was changed in the app. The choice of one day changes none of the days."""
    return sha256(repr((replace(draft.choices, date=None), draft.edits, draft.fleet)).encode()).digest()


def _start(draft: Draft, name: str, seconds: float) -> None:
    problems, inputs = [], _inputs_of(draft)
    try:
        with st.spinner("Reading each day…"):
            for date, reading in every_day(draft.read_with, draft.choices):
                if reading.problem is None:
                    first = [*(q.about for q in reading.findings.questions), *reading.findings.errors][0]
                    raise InputError(
                        f"{date or 'A day'} is not ready. Choose it, and settle this first: {first}"
                    )
                problems.append(reading.problem)
        if not problems:
            raise InputError("No day has orders left to plan.")
    except InputError as error:
        st.error(escape(str(error)))
        return

    def keep(job: Job) -> None:
        if job.result is not None:
            key_values.write(name, batches.dumps(job.result).encode())
            key_values.write(name + _INPUTS, inputs)
            key_values.forget(_KEPT, but=[name, name + _INPUTS])

    request = batches.Request(
        kind=batches.DATES, problem=problems[0], days=tuple(problems), settings=Settings(time_limit=seconds)
    )
    QUEUE.submit(
        Job(key=name, title=counted(len(problems), "day"), task=partial(batches.run, request), on_end=keep)
    )
    st.rerun()


@lru_cache(maxsize=1)
def _stored(name: str, stamp: str) -> batches.Batch:
    return batches.loads(key_values.read(name) or b"", "The saved days")


def _show(batch: batches.Batch) -> None:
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
            state.open_scenario(Store().add(label, result.problem, result.settings, result.plan).id)
            st.switch_page(navigation.ROUTES)
