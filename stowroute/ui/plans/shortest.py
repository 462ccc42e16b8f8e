"""The loading metres that a truck would need if it were packed as tightly as can be."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from solver.for_app import has_left, with_boxes
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.jobs import QUEUE, Job
from stowroute.jobs.packing import shortening, start_shortening
from stowroute.ui.controls import reported
from stowroute.ui.progress import waiting_message
from stowroute.ui.text import escape
from stowroute.views.plans.bounds import shortest_in_words


def as_chosen(result: Result, truck: int) -> Result:
    """`result` itself, or with the shortest load in that truck if the planner has asked to see it."""
    trucks = list(result.plan.trucks)
    job = shortening(QUEUE, result.problem, trucks[truck])
    if job is None or job.result is None or not reported(job.key):
        return result
    trucks[truck] = with_boxes(result.problem, trucks[truck], job.result.boxes)
    return replace(result, plan=replace(result.plan, trucks=tuple(trucks)))


def shortest_load_row(result: Result, truck: int, units: Units) -> None:
    trip = result.plan.trucks[truck]
    if trip.collected or trip.counted or trip.compartments or has_left(result.plan, truck):
        return
    job = shortening(QUEUE, result.problem, trip)
    with st.container(horizontal=True, vertical_alignment="center"):
        if job is not None and not job.ended.is_set():
            _wait_for(job)
        elif job is not None and job.result is not None:
            said = shortest_in_words(
                job.result, units, "goods, picked as they are," if result.plan.units else "boxes"
            )
            st.markdown(f":material/straighten: {escape(said)}")
            if job.result.boxes != trip.boxes:
                st.toggle("Show it in 3D", key=job.key, help="Lists and downloads keep the load as planned.")
        elif trip.boxes:
            st.button(
                "Find the shortest load",
                icon=":material/straighten:",
                help="Packs these boxes as tightly as the same rules allow. The plan is not changed.",
                on_click=start_shortening,
                args=(QUEUE, result.problem, trip),
            )
            if job is not None and job.error:
                st.error(escape(job.error), icon=":material/error:")


@st.fragment(run_every=0.5)
def _wait_for(job: Job) -> None:
    if job.ended.is_set():
        st.rerun()
    words = waiting_message(job) or "Packing the boxes as tightly as they go. This takes a few seconds."
    st.markdown(f":material/hourglass_top: {escape(words)}")
