"""Running jobs, live: a solve's panel, and the parts that other jobs' panels share with it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from stowroute.actions.planning import search_on
from stowroute.common.result import Result, Settings
from stowroute.common.units import counted
from stowroute.jobs import QUEUE, Job, Status
from stowroute.jobs.solving import running_solve, why_it_ended_early
from stowroute.store import Scenario, Workspace
from stowroute.ui import navigation, state
from stowroute.ui.text import escape
from stowroute.views.plans.summary import STILL_IMPROVING, was_still_improving


def waiting_message(job: Job) -> str:
    """Why a job has not begun, in plain text; empty once it has."""
    if job.status is Status.PREPARING and not QUEUE.ready:
        doing = QUEUE.preparing.message if QUEUE.preparing else "Getting the solver ready"
        return f"{doing}. This does not count towards the time limit."
    pending = QUEUE.pending()
    if job in pending[1:]:
        ahead = pending.index(job)
        return f"Waiting its turn behind {pending[0].title}" + (
            f" and {ahead - 1} more." if ahead > 1 else "."
        )
    return ""


def show_status(workspace: Workspace, scenario: Scenario) -> bool:
    """Above a plan: the progress of its solve, or why that ended early. True while it is running."""
    running = running_solve(QUEUE, scenario) is not None
    if (
        not running and workspace.scenarios.get(scenario.id) != scenario
    ):  # it ended while the page was being drawn
        st.rerun()
    with st.container():
        if running:
            show_progress(workspace, scenario, above_plan=True)
        elif reason := why_it_ended_early(QUEUE, scenario):
            st.warning(escape(reason), icon=":material/warning:")
    return running


@st.fragment(run_every=0.5)
def show_progress(workspace: Workspace, drawn: Scenario, *, above_plan: bool = False) -> None:
    """`drawn` is the scenario as it was when the page was drawn. The end of the solve leads to Routes."""
    job, scenario = running_solve(QUEUE, drawn), workspace.scenarios.get(drawn.id)
    if job is None or scenario is None:
        if above_plan:
            st.rerun()
        navigation.lead_to(navigation.ROUTES)
        return
    if above_plan and scenario.figures and not drawn.figures:
        st.rerun()
    with st.container(border=True, key="progress"):
        with st.container(horizontal=True, vertical_alignment="center"):
            best = f" · best so far: {figures_in_words(scenario)}" if scenario.figures else ""
            st.markdown(f"**{escape(scenario.name)}**{best}", width="stretch")
            if scenario.figures and not above_plan:
                st.page_link(navigation.ROUTES, label="Look at it now", icon=":material/route:")
            stop_button(job)
        progress_bar(job, workspace.scenarios.inputs(scenario.id)[1])
        if above_plan and scenario.figures:
            st.caption("The plan below is not final. The best one takes its place when the search ends.")


def offer_more_time(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    if not scenario.finished or result.plan.now is not None or not was_still_improving(result):
        return
    settings = replace(result.settings, time_limit=3 * result.settings.time_limit)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/trending_down: {STILL_IMPROVING}", width="content")
        st.button(
            "Go on" if settings.auto else f"Go on for {settings.time_limit:g} s",
            icon=":material/play_arrow:",
            on_click=state.act,
            args=(
                lambda: state.open_scenario(workspace, search_on(workspace, QUEUE, scenario, settings).id),
            ),
        )


def stop_button(job: Job) -> None:
    help_text = "Ends the search and keeps the best plan so far."
    st.button("Stop", icon=":material/stop:", on_click=job.stop, help=help_text)


def progress_bar(job: Job, settings: Settings) -> None:
    now = job.latest or (QUEUE.preparing if job.status is Status.PREPARING else None)
    if now is None:
        doing = "Starting"
    elif not now.elapsed:
        doing = now.message
    elif now.share is not None or settings.auto:
        doing = f"{now.message} · {now.elapsed:.0f} s"
    else:
        doing = f"{now.message} · {min(now.elapsed, settings.time_limit):.0f} of {settings.time_limit:g} s"
    words = "Stopping" if job.stopped_at else waiting_message(job) or doing
    st.progress(settings.share_of(now) if now else 0.0, text=escape(words))


def figures_in_words(scenario: Scenario) -> str:
    """As Markdown."""
    if (best := scenario.figures) is None:
        return ""
    units = state.units(scenario)
    parts = [units.distance(best.distance), counted(best.trucks, "truck")]
    parts += [f"cost {units.cost(best.cost)}"] if abs(best.cost - best.distance) > 1e-6 else []
    parts += [f"{counted(best.unserved, 'order')} unserved"] if best.unserved else []
    return escape(", ".join(parts))


def redraw_when_jobs_change() -> None:
    if pending := QUEUE.pending():
        _watch([id(job) for job in pending])


@st.fragment(run_every=1)
def _watch(drawn: list[int]) -> None:
    if [id(job) for job in QUEUE.pending()] != drawn:
        st.rerun()


@st.fragment(run_every=0.5)
def batch_progress(job: Job) -> None:
    if job.ended.is_set():
        st.rerun()
    message, share = job.latest or ("Starting", 0.0)
    with st.container(horizontal=True, vertical_alignment="bottom", key="study-progress"):
        st.progress(share, text=escape("Stopping" if job.stopped_at else waiting_message(job) or message))
        st.button("Stop", icon=":material/stop:", key="stop study", on_click=job.stop)
