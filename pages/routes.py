"""The open scenario's plan: look at it, adjust it, pass it on."""

import streamlit as st

from stowroute.ui.access.guard import guard
from stowroute.ui.empty import require_plan
from stowroute.ui.night_run import offer_saved_plan
from stowroute.ui.picker import page_header
from stowroute.ui.plans.changed_traffic import warn_of_changed_traffic
from stowroute.ui.plans.downloads import download_menu
from stowroute.ui.plans.following import follow_plan
from stowroute.ui.plans.move_panel import last_move, move_panel, offer_own_routes
from stowroute.ui.plans.origin import show_change_from_origin
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.plans.sharing import driver_addresses, share_menu
from stowroute.ui.plans.slots import warn_of_missed_promises
from stowroute.ui.progress import offer_more_time
from stowroute.ui.trucks.hours_offer import offer_hours_rules

workspace = guard()
header = page_header(workspace, "Routes")
scenario, result = require_plan(workspace, "Solve a day, and its routes and truck loads appear here.")

with header:
    moving = st.toggle("Move a stop")
    download_menu(workspace, scenario, result, links=driver_addresses(workspace, scenario, result))
    share_menu(workspace, scenario, result)

with st.container():
    offer_saved_plan(workspace, scenario)
    warn_of_changed_traffic(workspace, scenario, result)
    show_change_from_origin(workspace, scenario, result)
    offer_more_time(workspace, scenario, result)
    warn_of_missed_promises(workspace, scenario, result)
    offer_hours_rules(workspace, scenario, result)
    if moving:
        move_panel(workspace, scenario, result)
    last_move(workspace, scenario, result)

show_plan(
    result,
    key=scenario.id,
    locked=scenario.locked,
    own_plan_actions=lambda: offer_own_routes(workspace, scenario),
)
follow_plan(workspace, scenario)
