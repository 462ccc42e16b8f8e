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
from stowroute.reading.choices import Upload
from stowroute.store import Scenario, Workspace
from stowroute.store.scenarios import LONGEST_NAME
from stowroute.store.transfer import export_scenario, import_scenario
from stowroute.ui import navigation, state
from stowroute.ui.controls import file_taker
from stowroute.ui.plans.downloads import file_name
from stowroute.ui.progress import figures_in_words, redraw_when_jobs_change
from stowroute.ui.text import escape

_PER_PAGE = 10


def import_menu(workspace: Workspace) -> None:
    def take(files: list[Upload]) -> None:
        state.open_scenario(workspace, import_scenario(workspace.scenarios, files[0].data, files[0].name).id)

    with st.popover("Import", icon=":material/upload:"):
        file_taker("A scenario or plan file", "import", take, type="json", max_upload_size=None)


def scenario_list(workspace: Workspace, scenarios: list[Scenario]) -> None:
    redraw_when_jobs_change()
    if len(scenarios) > _PER_PAGE:
        wanted = st.text_input("Search", type="search", placeholder="Search", label_visibility="collapsed")
        scenarios = [scenario for scenario in scenarios if folded(wanted) in folded(scenario.name)]
    rows, pages = st.container(), math.ceil(len(scenarios) / _PER_PAGE)
    page = st.pagination(pages) if pages > 1 else 1
    opened = state.scenario(workspace)
    for scenario in scenarios[(page - 1) * _PER_PAGE : page * _PER_PAGE]:
        with rows.container(
            border=True, horizontal=True, vertical_alignment="center", key=f"row-{scenario.id}"
        ):
            _description(scenario, is_open=opened is not None and opened.id == scenario.id)
            _actions(workspace, scenario)
    if not scenarios:
        st.caption("No scenario has that in its name.")


def _description(scenario: Scenario, *, is_open: bool) -> None:
    job = running_solve(QUEUE, scenario)
    badges = {
        ":primary-badge[Current]": is_open,
        ":green-badge[Published]": scenario.is_published,
        ":orange-badge[Unpublished changes]": scenario.has_unpublished_changes,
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


def _actions(workspace: Workspace, scenario: Scenario) -> None:
    def button(label: str, icon: str, disabled: bool = False) -> bool:
        key = f"{label} {scenario.id}"
        return st.button(label, icon=f":material/{icon}:", key=key, type="tertiary", disabled=disabled)

    planless = scenario.figures is None
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="medium"):
        if button("Rename", "edit"):
            _rename(workspace, scenario)
        if button("Duplicate", "content_copy", disabled=planless):
            workspace.scenarios.duplicate(scenario)
            st.rerun()
        st.download_button(
            "Export",
            partial(export_scenario, workspace.scenarios, scenario),
            file_name(scenario.name, ".json"),
            "application/json",
            key=f"Export {scenario.id}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
            disabled=planless,
        )
        if button("Delete", "delete"):
            _delete(workspace, scenario)
        if st.button("Open", key=f"Open {scenario.id}"):
            state.open_scenario(workspace, scenario.id)
            st.switch_page(navigation.ROUTES)


@st.dialog("Rename")
def _rename(workspace: Workspace, scenario: Scenario) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", scenario.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save", type="primary"):
            try:
                workspace.scenarios.rename(scenario.id, name)
            except InputError as error:
                st.error(escape(str(error)))
            else:
                st.rerun()


@st.dialog("Delete this scenario?")
def _delete(workspace: Workspace, scenario: Scenario) -> None:
    link = " Any links to it will stop working."
    if scenario.is_published:
        link = " The drivers keep what was published, and links that follow the day go on working."
    st.markdown(f"**{escape(scenario.name)}** will be gone for good, with its orders and its plan.{link}")
    with st.container(horizontal=True):
        if st.button("Delete for good", type="primary"):
            for job in QUEUE.pending():
                if job.key.startswith(scenario.id):
                    job.stop()
            workspace.scenarios.delete(scenario.id)
            st.rerun()
        if st.button("Keep it"):
            st.rerun()
