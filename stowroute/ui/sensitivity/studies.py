"""Choosing, starting and following a study. It runs in the job queue, and is stored with its scenario."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial

import streamlit as st

from solver import Problem
from stowroute import batches
from stowroute.batches import KINDS, RULE_STUDIES, RULES, Batch, Request
from stowroute.common.result import Result
from stowroute.jobs import QUEUE, Job
from stowroute.store import Scenario, Store, Workspace
from stowroute.ui.form import Form
from stowroute.ui.progress import batch_progress
from stowroute.ui.settings import chosen_method, method_chooser
from stowroute.ui.text import escape

_USUAL_SECONDS, _LONGEST_SECONDS = 10.0, 3600.0

_last_started: dict[str, str] = {}  # kinds by scenario id; like the queue, it outlives a visitor's session
_loads = lru_cache(maxsize=4)(batches.loads)  # reading a study checks all of its plans


def stored(store: Store, scenario: Scenario, kind: str) -> Batch | None:
    text = store.study(scenario.id, kind)
    return _loads(text, "The saved study") if text else None


def chooser(workspace: Workspace, scenario: Scenario, problem: Problem) -> str:
    """Of the studies that suit the day. After a reload, it opens on the one that was started last."""
    kinds = [name for name, kind in KINDS.items() if kind.is_offered(problem) and not kind.obstacle(problem)]
    last = _last_started.get(scenario.id)
    kind = st.segmented_control(
        "Study",
        kinds,
        required=True,
        format_func=lambda kind: KINDS[kind].title,
        label_visibility="collapsed",
        **Form(workspace, "study").bound("kind", last if last in kinds else kinds[0], kinds),
    )
    if obstacle := KINDS[RULES].obstacle(problem):
        st.caption(obstacle)
    return str(kind or kinds[0])


def controls(workspace: Workspace, scenario: Scenario, result: Result, kind: str) -> bool:
    """The study's question, with its Run button or its progress. True while it is running."""
    job, form = QUEUE.find(_key(scenario, kind)), Form(workspace, "study")
    running = job is not None and not job.ended.is_set()
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container(gap=None):
                st.subheader(KINDS[kind].question, anchor=False)
                st.caption(KINDS[kind].method)
            st.number_input(
                "Seconds per variant",
                1.0,
                _LONGEST_SECONDS,
                step=5.0,
                format="%g",
                help="More time makes small differences more trustworthy.",
                disabled=running,
                width=170,
                **form.bound("seconds", _usual_seconds(result)),
            )
            with st.popover("Advanced", icon=":material/settings:", disabled=running):
                method_chooser(result.settings.method, form.within(scenario.id))
            st.button(
                "Run sensitivity" if kind in RULE_STUDIES else "Run the sweep",
                type="primary",
                icon=":material/play_arrow:",
                disabled=running,
                on_click=_start,
                args=(form, scenario, result, kind),
            )
        if job is not None and running:
            batch_progress(job)
        elif job is not None and job.error:
            st.error(escape(job.error), icon=":material/error:")
    return running


def _usual_seconds(result: Result) -> float:
    return min(max(float(result.settings.time_limit), 1.0), _USUAL_SECONDS)


def _start(form: Form, scenario: Scenario, result: Result, kind: str) -> None:
    store, key = form.workspace.scenarios, _key(scenario, kind)
    if any(job.key == key for job in QUEUE.pending()):  # a double click, or a second tab
        return

    # Read now: a number typed just before the click has not been through a run of the page.
    settings = replace(
        result.settings,
        auto=False,
        time_limit=form.get("seconds", _usual_seconds(result)),
        method=chosen_method(result.settings.method, form.within(scenario.id)),
    )
    request = Request(
        kind=kind, problem=result.problem, settings=settings, plan=result.plan, locked=scenario.locked
    )

    def keep(job: Job) -> None:
        # A study that was stopped must not take the place of a finished one.
        if job.result is not None and not (job.result.stopped and _is_finished(store, scenario, kind)):
            store.save_study(scenario.id, kind, batches.dumps(job.result))

    title = f"{KINDS[kind].title} for {scenario.name}"
    _last_started[scenario.id] = kind
    QUEUE.submit(Job(key=key, title=title, task=partial(batches.run, request), on_end=keep))


def _is_finished(store: Store, scenario: Scenario, kind: str) -> bool:
    earlier = stored(store, scenario, kind)
    return earlier is not None and not earlier.stopped


def _key(scenario: Scenario, kind: str) -> str:
    return f"{scenario.id}/{kind}"
