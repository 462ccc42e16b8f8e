"""The search for the fewest trucks as it runs, and the plan that it leaves."""

from __future__ import annotations

import streamlit as st

from solver import Filled, Problem
from stowroute.common.errors import InputError
from stowroute.common.fewest_trucks import filled_in_words
from stowroute.common.result import Result
from stowroute.jobs import QUEUE, Status
from stowroute.jobs.packing import LoadJob, latest_load
from stowroute.reading.choices import Upload
from stowroute.store import Workspace, last_load
from stowroute.ui import state
from stowroute.ui.controls import file_taker
from stowroute.ui.plans.downloads import loading_downloads
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.progress import progress_bar, stop_button
from stowroute.ui.text import escape
from stowroute.views.plans.summary import loading_in_words


def saved_plan(workspace: Workspace) -> Result | None:
    """A damaged one must not stand in the way of making the next."""
    try:
        return workspace.last_load.read()
    except InputError as error:
        st.warning(escape(str(error)), icon=":material/warning:")
        return None


def running_load() -> LoadJob | None:
    job = latest_load(QUEUE)
    return job if job and not job.ended.is_set() else None


def show_outcome(running: LoadJob | None, result: Result | None, asked: Problem | None) -> None:
    """`running` and `result` were looked up in that order. `asked` is what the page now holds."""
    if running:
        _progress(running)
        return
    job = latest_load(QUEUE)
    if job and job.error:
        kept = " Below is the best plan found until then." if result and result.plan == job.saved else ""
        st.error(escape(job.error + kept), icon=":material/error:")
    elif job and job.status is Status.CANCELLED:
        st.warning("The search was stopped before it began.", icon=":material/warning:")
    if result is None:
        return
    name = result.problem.name or "Loading plan"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(escape(name), anchor=False, width="stretch")
        loading_downloads(name, result)
    planned = result.problem
    if job and isinstance(job.result, Filled) and job.result.plan == result.plan:
        words = filled_in_words(job.result, state.units(planned))
        st.success(escape(words), icon=":material/add_box:")
        planned = job.problem
    if planned != asked:
        st.info("This is the last plan made. The boxes, trucks or rules above are not the ones behind it.")
    show_plan(result, key="loading")


def open_saved_plan(workspace: Workspace) -> None:
    def take(files: list[Upload]) -> None:
        workspace.last_load.save(last_load.parsed(files[0].data, files[0].name))

    with st.popover("Open a saved plan", icon=":material/folder_open:", type="tertiary"):
        label = "A plan file from this page or from `stowroute load`. It takes the place of the plan shown."
        file_taker(label, "loading plan", take, type="json")


@st.fragment(run_every=0.5)
def _progress(job: LoadJob) -> None:
    if job.ended.is_set():
        st.rerun()
    with st.container(border=True, key="progress"):
        with st.container(horizontal=True, vertical_alignment="center"):
            best = f" · best so far: {loading_in_words(job.problem, job.best)}" if job.best else ""
            st.markdown(f"**{escape(job.title)}**{best}", width="stretch")
            stop_button(job)
        progress_bar(job, job.settings)
