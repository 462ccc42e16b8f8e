"""The open scenario's plan: look at it, adjust it, pass it on."""

import streamlit as st

from stowroute.ui.access.guard import guard
from stowroute.ui.downloads import download_menu
from stowroute.ui.empty import require_plan
from stowroute.ui.move_panel import last_move, move_panel, offer_own_routes
from stowroute.ui.night_run import offer_saved_plan
from stowroute.ui.origin import show_change_from_origin
from stowroute.ui.picker import page_header
from stowroute.ui.plan_view import show_plan
from stowroute.ui.progress import offer_more_time
from stowroute.ui.sharing import driver_addresses, share_menu

guard()
header = page_header("Routes")
scenario, result = require_plan("Solve a day, and its routes and truck loads appear here.")

with header:
    moving = st.toggle("Move a stop")
    download_menu(scenario, result, links=driver_addresses(scenario, result))
    share_menu(scenario, result)

with st.container():
    offer_saved_plan(scenario)
    show_change_from_origin(scenario, result)
    offer_more_time(scenario, result)
    if moving:
        move_panel(scenario, result)
    last_move(scenario, result)

show_plan(
    result, key=scenario.id, locked=scenario.locked, own_plan_actions=lambda: offer_own_routes(scenario)
)
