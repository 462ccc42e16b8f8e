"""The saved scenarios, and what can be done with each."""

from __future__ import annotations

import math
from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE, Status
from stowroute.jobs.solving import running_solve, why_it_ended_early
from stowroute.places.spelling import folded
from stowroute.store import Scenario, Store
from stowroute.store.scenarios import LONGEST_NAME
from stowroute.store.transfer import export_scenario, import_scenario
from stowroute.ui import navigation, state
from stowroute.ui.downloads import file_name
from stowroute.ui.progress import figures_in_words, redraw_when_jobs_change
from stowroute.ui.text import escape

_PER_PAGE = 10


def import_menu() -> None:
    with st.popover("Import", icon=":material/upload:"):
        # A new key empties the uploader, so that a file is imported once.
        round_number = st.session_state.get("imports", 0)
        upload = st.file_uploader("A scenario or plan file", type="json", key=f"import {round_number}")
        if upload is None:
            return
        try:
            imported = import_scenario(Store(), upload.getvalue(), upload.name)
        except InputError as error:
            st.error(escape(str(error)))
        else:
            st.session_state["imports"] = round_number + 1
            state.open_scenario(imported.id)
            st.rerun()


def scenario_list(scenarios: list[Scenario]) -> None:
    redraw_when_jobs_change()
    if len(scenarios) > _PER_PAGE:
        wanted = st.text_input("Search", type="search", placeholder="Search", label_visibility="collapsed")
        scenarios = [scenario for scenario in scenarios if folded(wanted) in folded(scenario.name)]
    rows, pages = st.container(), math.ceil(len(scenarios) / _PER_PAGE)
    page = st.pagination(pages) if pages > 1 else 1
    opened = state.scenario()
    for scenario in scenarios[(page - 1) * _PER_PAGE : page * _PER_PAGE]:
        with rows.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"row-{scenario.id}"
        ):
            _description(scenario, is_open=opened is not None and opened.id == scenario.id)
            _actions(scenario)
    if not scenarios:
        st.caption("No scenario has that in its name.")


def _description(scenario: Scenario, *, is_open: bool) -> None:
    job = running_solve(QUEUE, scenario)
    badges = {
        ":primary-badge[Current]": is_open,
        ":blue-badge[Solving]": job and job.status is not Status.WAITING,
        ":gray-badge[Waiting]": job and job.status is Status.WAITING,
        ":orange-badge[Ended early]": why_it_ended_early(QUEUE, scenario),
        ":gray-badge[Changed by hand]": scenario.edit,
        ":violet-badge[Shared]": scenario.link,
    }
    local = datetime.fromtimestamp(scenario.created, UTC) - timedelta(minutes=st.context.timezone_offset or 0)
    with st.container(gap=None):
        st.markdown(" ".join([f"**{escape(scenario.name)}** &nbsp;", *(b for b, on in badges.items() if on)]))
        st.caption(f"{local.day} {local:%b %Y, %H:%M} · {figures_in_words(scenario) or 'no plan'}")


def _actions(scenario: Scenario) -> None:
    def button(label: str, icon: str, disabled: bool = False) -> bool:
        key = f"{label} {scenario.id}"
        return st.button(label, icon=f":material/{icon}:", key=key, type="tertiary", disabled=disabled)

    planless = scenario.figures is None
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="medium"):
        if button("Rename", "edit"):
            _rename(scenario)
        if button("Duplicate", "content_copy", disabled=planless):
            Store().duplicate(scenario)
            st.rerun()
        st.download_button(
            "Export",
            partial(export_scenario, Store(), scenario),
            file_name(scenario.name, ".json"),
            "application/json",
            key=f"Export {scenario.id}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
            disabled=planless,
        )
        if button("Delete", "delete"):
            _delete(scenario)
        if st.button("Open", key=f"Open {scenario.id}"):
            state.open_scenario(scenario.id)
            st.switch_page(navigation.ROUTES)


@st.dialog("Rename")
def _rename(scenario: Scenario) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", scenario.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save", type="primary"):
            try:
                Store().rename(scenario.id, name)
            except InputError as error:
                st.error(escape(str(error)))
            else:
                st.rerun()


@st.dialog("Delete this scenario?")
def _delete(scenario: Scenario) -> None:
    link = " Any links to it will stop working."
    st.markdown(f"**{escape(scenario.name)}** will be gone for good, with its orders and its plan.{link}")
    with st.container(horizontal=True):
        if st.button("Delete for good", type="primary"):
            for job in QUEUE.pending():
                if job.key.startswith(scenario.id):
                    job.stop()
            Store().delete(scenario.id)
            st.rerun()
        if st.button("Keep it"):
            st.rerun()
