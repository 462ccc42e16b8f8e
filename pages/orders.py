"""Pick a demo day or upload orders, check what was understood, and choose the trucks."""

import streamlit as st

from stowroute.ui import navigation, state
from stowroute.ui.access.guard import guard
from stowroute.ui.days import days_panel
from stowroute.ui.live_plot import prepare_plot
from stowroute.ui.night_run import offer_saved_plan
from stowroute.ui.orders.account import show_account
from stowroute.ui.orders.details import show_details
from stowroute.ui.orders.draft import chosen, draft_of
from stowroute.ui.orders.overview import show_summary
from stowroute.ui.orders.pins import show_stops
from stowroute.ui.orders.place_sources import show_preparing
from stowroute.ui.orders.products import show_what_to_measure
from stowroute.ui.orders.remarks import show_doubts, show_obstacles, show_remarks
from stowroute.ui.orders.setup import remember
from stowroute.ui.orders.sources import choose_source

guard()
st.title("Orders", anchor=False)
with st.container():
    offer_saved_plan()

left, right = st.columns(2, gap="large")
draft = draft_of(chosen())
draft.show_in_address()
with left:
    choose_source()
with right, st.container(gap=None):
    reading = draft.read()
    state.set_problem(reading.problem)
    with st.container():
        is_preparing = show_preparing()
    if reading.problem:
        show_stops(reading.problem, draft, reading)
    elif not is_preparing:
        with st.container():
            show_obstacles(draft, reading)
with left:
    go_on = show_summary(draft, reading)

with st.container():
    show_account(draft, reading.problem)
    show_what_to_measure(draft, reading.problem)
    show_doubts(draft, reading.findings)
    show_remarks(reading.findings)
with st.container():
    days_panel(draft)
show_details(draft, reading)
prepare_plot()

# An edit arrives together with the click that ended it, so the day is read once more before going on.
edited = draft.read()
state.set_problem(edited.problem)
if go_on and edited.problem:
    remember(draft)
    st.switch_page(navigation.PLAN)
if edited is not reading:
    st.rerun()
