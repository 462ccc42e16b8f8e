"""Pick a demo day or upload orders, check what was understood, and choose the trucks."""

import streamlit as st

from stowroute.actions.remembering import remember
from stowroute.jobs import preparing_places
from stowroute.ui import navigation, state
from stowroute.ui.access.guard import guard
from stowroute.ui.every_day import days_panel
from stowroute.ui.night_run import offer_saved_plan
from stowroute.ui.orders.account import show_account
from stowroute.ui.orders.details import show_details
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.overview import show_summary
from stowroute.ui.orders.pins import show_stops
from stowroute.ui.orders.place_sources import show_preparing
from stowroute.ui.orders.products import show_what_to_measure
from stowroute.ui.orders.remarks import show_doubts, show_obstacles, show_remarks
from stowroute.ui.orders.sources import choose_source, note_edits_left_behind, offer_later_upload
from stowroute.ui.plans.live_plot import prepare_plot

workspace = guard()
st.title("Orders", anchor=False)
with (notices := st.container()):
    offer_saved_plan(workspace)

left, right = st.columns(2, gap="large")
state.tab().has_chosen_day = True
is_preparing = bool(preparing_places.running())
draft = ShownDraft(state.draft(workspace))
with left:
    choose_source(draft)
with right, st.container(gap=None):
    with st.container():
        reading = draft.read()
        show_preparing(is_preparing)
    if reading.problem:
        show_stops(reading.problem, draft, reading)
    elif not is_preparing:
        with st.container():
            show_obstacles(draft, reading)
with notices:
    offer_later_upload(draft, reading)
    note_edits_left_behind(draft, reading)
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

if go_on and reading.problem:
    remember(draft.seen, reading)
    st.switch_page(navigation.PLAN)
