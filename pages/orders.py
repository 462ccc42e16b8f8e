"""Pick a demo day or upload orders, check what was understood, and choose the trucks."""

import streamlit as st

from planner.ui import navigation, state
from planner.ui.guard import guard
from planner.ui.live_plot import prepare_plot
from planner.ui.orders.details import show_details
from planner.ui.orders.draft import chosen, draft_of
from planner.ui.orders.overview import show_stops, show_summary
from planner.ui.orders.remarks import show_obstacles, show_remarks
from planner.ui.orders.sources import choose_source

guard()
st.title("Orders", anchor=False)

left, right = st.columns(2, gap="large")
draft = draft_of(chosen())
with left:
    choose_source()
with right, st.container(gap=None):
    reading = draft.read()
    state.set_problem(reading.problem)
    if reading.problem:
        show_stops(reading.problem)
    else:
        with st.container():
            show_obstacles(draft, reading.findings)
with left:
    go_on = show_summary(reading)

with st.container():
    show_remarks(reading.findings)
show_details(draft, reading)
prepare_plot()

# An edit arrives together with the click that ended it, so the day is read once more before going on.
edited = draft.read()
state.set_problem(edited.problem)
if go_on and edited.problem:
    st.switch_page(navigation.PLAN)
if edited is not reading:
    st.rerun()
