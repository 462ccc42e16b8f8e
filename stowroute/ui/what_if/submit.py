"""The list of changes, and the button that solves them."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from solver import Problem
from stowroute.actions import planning
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.jobs import QUEUE
from stowroute.scenarios import what_if
from stowroute.scenarios.differences import input_differences
from stowroute.scenarios.driving_unchanged import driven_unchanged
from stowroute.scenarios.fair_comparison import WhatIf, only_orders_differ
from stowroute.store import Scenario
from stowroute.store.scenarios import LONGEST_NAME
from stowroute.ui import navigation, state
from stowroute.ui.form import Form
from stowroute.ui.settings import settings_editor
from stowroute.ui.text import escape
from stowroute.ui.what_if.late_stops import show_driven_unchanged


def solve_again(
    form: Form, scenario: Scenario, result: Result | None, changed: Problem, locked: Sequence[int]
) -> None:
    workspace = form.workspace
    base, settings = workspace.scenarios.inputs(scenario.id)
    changes = input_differences(base, changed, state.units(base))
    with st.container():  # its parts come and go, and the fields below must keep their focus
        if changes:
            table = pd.DataFrame(changes, columns=["What", "Before", "After"])
            st.dataframe(table, hide_index=True, height=250 if len(changes) > 6 else "auto")
        else:
            st.caption("None yet. Solving again as it is gives the search more time.")
        if result is not None and (driven := driven_unchanged(result, changed)):
            show_driven_unchanged(driven, scenario.name, state.units(base))
        if result is not None and changes and result.plan.slot_minutes:
            st.caption(
                "Promises are kept, so no stop leaves its slot or goes to a carrier unless "
                "it must. To see what the change is worth without slots, "
                "withdraw them on Routes, under Share."
            )
        if result is not None and locked:
            try:
                what_if.require_lockable(result, changed, locked)
            except InputError as fault:
                st.error(escape(in_units(fault.args[0], state.units(base))), icon=":material/lock:")
                return
            st.markdown(
                f":material/lock: {counted(len({result.plan.numbers[n] for n in locked}), 'truck')} "
                "will stay as loaded."
            )
        steady = (
            result is not None
            and bool(changes)
            and st.toggle(
                "Change as little as possible",
                help=(
                    "Stops stay on their trucks wherever they can. "
                    "You also see what a freely optimised plan would cost."
                ),
                **form.bound("steady", only_orders_differ(base, changed)),
            )
        )
    suggestion = what_if.suggested_name(scenario.name, changes)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Save as", placeholder=suggestion, max_chars=LONGEST_NAME, width=380, **form.bound("name", "")
        )
        settings = settings_editor(settings, form, if_empty="Left empty, the time suits the size of the day.")
        # The key ties the click to this scenario, which another tab may have deleted.
        if not st.button(
            "Solve again", type="primary", icon=":material/play_arrow:", width=160, key=form.key("go")
        ):
            return
    name = (name or "").strip() or suggestion
    if result is None:
        solving = planning.solve_again(workspace, QUEUE, name, scenario, changed, settings)
    else:
        asked = WhatIf(
            base=result,
            against=scenario.name,
            changed=changed,
            settings=settings,
            locked=tuple(locked),
            steady=steady,
            imperial=state.units().imperial,
        )
        solving = planning.solve_what_if(workspace, QUEUE, name, scenario, asked)
    form.clear()
    state.open_scenario(workspace, solving.id)
    st.switch_page(navigation.ROUTES)
