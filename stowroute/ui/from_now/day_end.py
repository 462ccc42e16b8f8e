"""The morning's published plan beside what happened."""

from __future__ import annotations

import streamlit as st

from stowroute import exports
from stowroute.actions import marks, publishing
from stowroute.common.names import stem_of
from stowroute.exports.workbook import several_sheets
from stowroute.ui.from_now.day import ShownDay
from stowroute.ui.plans.downloads import file_name
from stowroute.ui.plans.marks import short_list
from stowroute.ui.text import escape
from stowroute.views.running.day_end import day_end


def day_end_panel(day: ShownDay) -> None:
    workspace = day.workspace
    if day.published is None:
        return
    morning = publishing.morning_plan(workspace, day.name) or day.published
    first, last = (publishing.result_of(workspace, each) for each in (morning, day.published))
    clock = max(day.moment().minutes, last.plan.now or 0)
    plans = (publishing.result_of(workspace, each) for each in publishing.history(workspace, day.name))
    report = day_end(first, last, marks.on_stops(workspace, day.name, last), clock, day.units, plans)
    title = f"{stem_of(morning.name)}: planned and done"
    remarks = [
        f"The morning’s plan is {morning.name}, and the last one is {day.published.name}.",
        *report.remarks,
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Planned and done", anchor=False, width="stretch")
        st.download_button(
            "Download as a workbook",
            lambda: several_sheets(title, remarks, report.tables),
            file_name(title, ".xlsx"),
            exports.MEDIA_TYPES[".xlsx"],
            on_click="ignore",
            icon=":material/download:",
        )
    st.markdown(escape(" ".join(remarks)))
    totals, events = st.columns(2)
    for name, place in (("Totals", totals), ("Events", events), ("Trucks", st), ("Stops", st)):
        place.markdown(f"**{name}**")
        if len(table := report.tables[name]):
            filled = [column for column in table if table[column].any() and column != "Note"]
            place.dataframe(table[filled], hide_index=True, height="content" if len(table) < 15 else 520)
        else:
            place.caption("None.")
    # A table would cut them off. A truck's notes are among the events.
    stops = report.tables["Stops"]
    if notes := [
        f"{who}: {note}" for who, note in zip(stops["Customer"], stops["Note"], strict=True) if note
    ]:
        st.markdown("**Notes on stops**")
        short_list(notes)
