"""What is said of a whole plan, of either kind."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.ui.plans.brief import bullets, show_what_if
from stowroute.ui.plans.plan_view.elements import show_table
from stowroute.ui.text import escape
from stowroute.views import static_images
from stowroute.views.plans import bounds, claims, display, own_plan, summary, tables
from stowroute.views.routes.route_map import map_data


def show_notices(result: Result) -> None:
    if notices := summary.notices(result):
        st.warning(escape("\n".join(notices)), icon=":material/info:")


def show_claims(result: Result, units: Units) -> None:
    lines = {
        "rule": claims.checked_in_words(result.problem, result.plan.trucks, units),
        "straighten": claims.what_to_measure(result.problem),
    }
    if said := [
        f":material/{icon}: {escape(' '.join(line.split()))}" for icon, line in lines.items() if line
    ]:
        st.caption("  \n".join(said))


def show_bound(result: Result) -> None:
    if proven := bounds.in_words(result):
        st.caption(f":material/verified: {escape(proven)}")


def show_by_carrier(result: Result, units: Units) -> None:
    if entries := result.plan.by_carrier:
        cost = escape(units.cost(sum(entry.cost for entry in entries)))
        title = f"**{counted(len(entries), 'order')} by carrier**", cost, summary.cold_by_carrier(result)
        with st.expander(" · ".join(filter(None, title))):
            show_table(display.for_display(tables.carrier_table(result, units)))


def show_own_plan(result: Result, units: Units, actions: Callable[[], None]) -> None:
    if (theirs := own_plan.their_result(result)) is None:
        return
    with st.container(border=True, key="own-plan"):
        figures, first, second = st.columns([6, 4, 4], gap="small")
        with figures:
            show_what_if(own_plan.sentences(result, units))
            st.dataframe(own_plan.side_by_side(result, units), hide_index=True)
            actions()
        for column, name, each in ((first, "Your own plan", theirs), (second, "Ours", result)):
            column.image(static_images.map_still(map_data(each, units)), name, width="stretch")
        for heading, faults in own_plan.faults(result, units).items():
            with st.expander(f"{heading} ({len(faults):,})", expanded=len(faults) <= 3):
                st.markdown(bullets(faults))
