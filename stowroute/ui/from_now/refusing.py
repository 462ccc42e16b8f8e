"""For pages that plan from dawn, and so cannot start from a plan that holds part of its day."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import publishing
from stowroute.actions.replanning.planning_on import require_not_under_way
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.store import Scenario, Workspace
from stowroute.ui import navigation
from stowroute.ui.from_now.day import FROM_NOW, ShownDay
from stowroute.ui.text import escape


def stop_if_under_way(workspace: Workspace, scenario: Scenario, result: Result | None, what: str) -> None:
    if result is None:
        return
    try:
        require_not_under_way(scenario, result, what)
    except InputError as refusal:
        st.info(escape(f"{refusal} To study it, choose an earlier plan above."), icon=":material/update:")
        if st.button("Go to From now", type="primary"):
            ShownDay(workspace, scenario, result).form.set("panel", FROM_NOW)
            st.switch_page(navigation.ROUTES)
        st.stop()


def warn_if_under_way(workspace: Workspace, day: str) -> None:
    """Where the day is about to be solved afresh."""
    published = publishing.published(workspace, day)
    if published and publishing.result_of(workspace, published).plan.now is not None:
        said = (
            f"This day is under way, with {published.name}. A new solve starts again from the depot, and "
            "knows nothing of what has been delivered. To change the rest of the day, use From now on Routes."
        )
        st.warning(escape(said), icon=":material/update:")
