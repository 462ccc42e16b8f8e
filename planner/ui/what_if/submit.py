"""The list of changes, and the button that solves them."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from planner.errors import InputError
from planner.jobs import QUEUE
from planner.jobs.solving import WarmStart, start_solve
from planner.result import Result
from planner.rewording import reworder
from planner.scenarios import what_if
from planner.scenarios.differences import input_differences
from planner.store import Scenario, Store
from planner.store.scenarios import LONGEST_NAME
from planner.ui import navigation, state
from planner.ui.settings import settings_editor
from planner.ui.text import escape
from planner.ui.what_if.draft import discard
from planner.units import counted
from solver import Problem


def solve_again(scenario: Scenario, result: Result | None, changed: Problem, locked: Sequence[int]) -> None:
    base, settings = Store().inputs(scenario.id)
    changes = input_differences(base, changed, state.units(base))
    if changes:
        table = pd.DataFrame(changes, columns=["What", "Before", "After"])
        st.dataframe(table, hide_index=True, height=250 if len(changes) > 6 else "auto")
    else:
        st.caption("None yet. Solving again as it is gives the search more time.")
    if result is not None and locked:
        try:
            what_if.require_lockable(result, changed, locked)
        except InputError as fault:
            st.error(escape(reworder(changed, state.units(base))(str(fault))), icon=":material/lock:")
            return
        st.markdown(f":material/lock: {counted(len(locked), 'truck')} will stay as loaded.")
    suggestion = what_if.suggested_name(scenario.name, changes)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Save as", placeholder=suggestion, max_chars=LONGEST_NAME, key="what-if name", width=380
        )
        settings = settings_editor(settings, key=f"what if {scenario.id}")
        if st.button("Solve again", type="primary", icon=":material/play_arrow:", width=160):
            start = WarmStart(origin=scenario.id, plan=result.plan if result else None, locked=tuple(locked))
            solving = start_solve(QUEUE, Store(), name.strip() or suggestion, changed, settings, start)
            discard(scenario.id)
            state.open_scenario(solving.id)
            st.switch_page(navigation.ROUTES)
