"""The open scenario's plan: look at it, adjust it, pass it on."""

import streamlit as st

from stowroute.ui.access.guard import guard
from stowroute.ui.board import prepare_hints, show_board
from stowroute.ui.empty import require_plan
from stowroute.ui.from_now.panels import panel_chooser, run_the_day
from stowroute.ui.night_run import offer_saved_plan
from stowroute.ui.picker import page_header
from stowroute.ui.plans.changed_traffic import warn_of_changed_traffic
from stowroute.ui.plans.downloads import download_menu
from stowroute.ui.plans.following import follow_plan
from stowroute.ui.plans.origin import show_change_from_origin
from stowroute.ui.plans.own_routes import offer_own_routes
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.plans.publishing import publish_menu, publish_notice
from stowroute.ui.plans.sharing import driver_addresses, share_menu
from stowroute.ui.plans.slots import warn_of_missed_promises
from stowroute.ui.progress import offer_more_time
from stowroute.ui.trucks.hours_offer import offer_hours_rules

workspace = guard()
header = page_header(workspace, "Routes")
scenario, result = require_plan(workspace, "Solve a day, and its routes and truck loads appear here.")

key = scenario.day or scenario.id  # the chosen truck stays through all the plans of a day
notices = st.container()
show_board(workspace, scenario, result, key)  # before all else, so that a change shows at once

with header:
    panel_chooser(workspace, scenario, result)
    download_menu(workspace, scenario, result, links=driver_addresses(workspace, scenario, result))
    share_menu(workspace, scenario, result)
    publish_menu(workspace, scenario)

with notices:
    offer_saved_plan(workspace, scenario)
    publish_notice(workspace, scenario)
    warn_of_changed_traffic(workspace, scenario, result)
    show_change_from_origin(workspace, scenario, result)
    offer_more_time(workspace, scenario, result)
    warn_of_missed_promises(workspace, scenario, result)
    offer_hours_rules(workspace, scenario, result)
    run_the_day(workspace, scenario, result)

show_plan(
    result,
    key=key,
    below_board=True,
    locked=scenario.locked,
    own_plan_actions=lambda: offer_own_routes(workspace, scenario),
)
follow_plan(workspace, scenario)
prepare_hints()
