"""Publishing the open plan: who is affected, the button, and which plan the drivers have."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import partial

import streamlit as st

from stowroute.actions import promises, publishing
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.reading.notation.clocks import DAY
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import Publication
from stowroute.ui import state
from stowroute.ui.plans.marks import marks_in_brief, marks_panel, short_list, warn_of_marks
from stowroute.ui.text import escape
from stowroute.views.publishing.affected import Affected


def publish_menu(workspace: Workspace, scenario: Scenario) -> None:
    seen = publishing.published_for(workspace, scenario)
    is_current = publishing.is_current(seen, scenario)
    menu = st.popover(
        "Published" if is_current else "Publish changes" if scenario.is_published else "Publish",
        icon=":material/check_circle:" if is_current else ":material/send:",
        type="primary" if scenario.has_unpublished_changes else "secondary",
        key="publish menu",
    )
    with menu, st.container(width=480):
        if seen is None:
            publish_panel(workspace, scenario, "menu")
            return
        plan, marks = st.tabs(["The plan", "Marks"])
        with plan:
            publish_panel(workspace, scenario, "menu")
            if scenario.is_published:
                st.button(
                    "Withdraw the published plan",
                    type="tertiary",
                    help="Phones then show no stops. The links and marks stay for this day’s next plan.",
                    on_click=state.act,
                    args=(publishing.withdraw, workspace, seen),
                )
        with marks:
            marks_panel(workspace, seen)


def publish_panel(workspace: Workspace, scenario: Scenario, key: str = "") -> None:
    """Once the plan is published, the lists stay: the customers have yet to be called."""
    if running_solve(QUEUE, scenario):
        st.caption("A plan can be published once its search has ended.")
        return
    day = workspace.day_of_scenario(scenario).name
    seen, earlier = publishing.published(workspace, day), publishing.history(workspace, day)
    affected = publishing.affected(workspace, scenario, state.units(scenario))
    if seen and publishing.is_current(seen, scenario):
        st.success(
            f"Published at {_time(workspace, seen)}. "
            "Links that are made from it, under Share, follow the day.",
            icon=":material/check_circle:",
        )
        _show_affected(workspace, scenario, affected, key)
        return
    if not earlier:
        st.markdown(
            "Make this the plan that is driven on its day. Links and sheets that you then give to the "
            "drivers show every plan that you publish after it."
        )
    elif seen and not scenario.is_published:
        st.markdown(f"This takes the place of **{escape(seen.name)}** on every phone.")
    if warnings := publishing.ignored(workspace, scenario):
        st.error(escape(" ".join(warnings)), icon=":material/warning:")
    result = workspace.scenarios.result(scenario)
    with st.container(horizontal=True, vertical_alignment="center"):
        # A click counts only for the button that was drawn, and so only for these lists and warnings.
        drawn = f"{key} {scenario.revision} {seen and seen.number}"
        st.button(
            "Publish anyway" if warnings else "Publish",
            key=f"publish {drawn} {bool(warnings)}",
            type="secondary" if warnings else "primary",
            on_click=state.act,
            args=(partial(publishing.publish, anyway=bool(warnings)), workspace, scenario, seen),
        )
        if warnings and not result.problem.date and result.plan.now is None:
            st.button(
                "Publish as a new day",
                key=f"publish anew {drawn}",
                help="These orders have no date, so they count as the same day. Its marks are put away.",
                on_click=state.act,
                args=(partial(publishing.publish, as_new_day=True), workspace, scenario, seen),
            )
    _show_affected(workspace, scenario, affected, key)
    if earlier and not affected:
        st.markdown("No truck must be reloaded, no sheet printed again, and no customer told.")


def _show_affected(workspace: Workspace, scenario: Scenario, affected: Affected, key: str) -> None:
    _show_list("Trucks to reload or tell", [*affected.trucks, *affected.dock])
    _show_list("Customers to tell", affected.customers)
    if affected.customers:
        day = workspace.day_of_scenario(scenario)
        st.button(
            "They have been told",
            key=f"told {key} {scenario.id} {scenario.revision}",
            icon=":material/done_all:",
            on_click=state.act,
            args=(promises.mark_told, workspace, scenario, day),
        )
    _show_list("Sheets to print again", affected.sheets)


def _show_list(heading: str, sentences: Sequence[str]) -> None:
    if sentences:
        with st.container(gap="xxsmall"):
            st.markdown(f"**{heading}**")
            short_list(sentences)


def publish_notice(workspace: Workspace, scenario: Scenario) -> None:
    """One line of the same height in every state, so that the board does not jump at the first move."""
    if (seen := publishing.published_for(workspace, scenario)) is None:
        return
    is_current = publishing.is_current(seen, scenario)
    if is_current:
        said = f":green-badge[Published] Drivers have had this plan since {_time(workspace, seen)}."
    elif scenario.is_published:
        said = f":orange-badge[Unpublished changes] Drivers still have the plan of {_time(workspace, seen)}."
    else:
        said = f":gray-badge[Not published] Drivers have **{escape(seen.name)}**."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{said} {escape(marks_in_brief(workspace, seen))}", width="content")
        if not scenario.is_published:
            st.button(
                "Open the published plan", type="tertiary", on_click=state.act, args=(_open, workspace, seen)
            )
    if scenario.is_published:
        warn_of_marks(workspace, seen.day, workspace.scenarios.result(scenario))


def _open(workspace: Workspace, publication: Publication) -> None:
    state.open_scenario(workspace, publishing.as_scenario(workspace, publication).id)


def _time(workspace: Workspace, publication: Publication) -> str:
    """By the planner's clock, and with the date unless it is today's."""
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    made, now = datetime.fromtimestamp(publication.made, UTC) - behind, datetime.now(UTC) - behind
    # The clock of From now rounds up, and a plan "from 10:17" cannot have been published at 10:16.
    planned_at = publishing.result_of(workspace, publication).plan.now
    if planned_at is not None and (planned_at - made.hour * 60 - made.minute) % DAY == 1:
        made += timedelta(minutes=1)
    return f"{made:%H:%M}" + ("" if made.date() == now.date() else f" on {made.day} {made:%B}")
