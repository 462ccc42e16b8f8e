"""Pointing the dispatcher to the plan that `solve --save` has left."""

from __future__ import annotations

import streamlit as st

from stowroute.actions.planning import saved_meanwhile
from stowroute.store import Scenario, Workspace
from stowroute.ui import navigation, state
from stowroute.ui.text import escape


def offer_saved_plan(workspace: Workspace, on_show: Scenario | None = None) -> None:
    """Until it has been seen. A tab that stayed open overnight still shows yesterday's plan."""
    if (saved := saved_meanwhile(workspace)) is None:
        return
    if on_show and on_show.id == saved.id:
        state.open_scenario(workspace, saved.id)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"A new plan is waiting: {escape(saved.name)}", icon=":material/bedtime:")
        if st.button("Open its routes", type="primary"):
            state.open_scenario(workspace, saved.id)
            if on_show:
                st.rerun()
            st.switch_page(navigation.ROUTES)
