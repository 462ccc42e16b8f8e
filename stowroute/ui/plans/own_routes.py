"""Taking the firm's own routes in place of the plan's."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store import Scenario, Workspace
from stowroute.ui.text import escape


def offer_own_routes(workspace: Workspace, scenario: Scenario) -> None:
    purpose = "Only the loads are planned. A stop moves only if its route breaks a rule. Undo takes it back."
    if not running_solve(QUEUE, scenario) and st.button(
        "Use my own routes", icon=":material/route:", help=purpose
    ):
        try:
            with st.spinner("Loading your routes"):
                plan_edits.adopt_own_routes(workspace, scenario)
        except InputError as error:
            st.error(escape(str(error)))
        else:
            st.rerun()
