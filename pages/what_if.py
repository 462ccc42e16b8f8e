"""Change something, and solve again from the open scenario's plan."""

from dataclasses import replace

import streamlit as st

from solver import Travel
from stowroute.actions.promises import result_of
from stowroute.common.errors import InputError
from stowroute.roads import with_fleet
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.traffic import with_traffic_kept
from stowroute.scenarios.what_if import (
    with_carrier,
    with_orders,
    with_pins,
    with_wider_windows,
    without_orders,
)
from stowroute.ui import state
from stowroute.ui.access.guard import guard
from stowroute.ui.empty import no_plan_yet
from stowroute.ui.from_now.refusing import stop_if_under_way
from stowroute.ui.picker import page_header
from stowroute.ui.rules import rules_editor
from stowroute.ui.settings import even_switch
from stowroute.ui.what_if import day, orders, traffic
from stowroute.ui.what_if.draft import draft_for
from stowroute.ui.what_if.submit import solve_again

workspace = guard()
page_header(workspace, "What if")
if (scenario := state.scenario(workspace)) is None:
    no_plan_yet(workspace, "Solve a day first. Then try it with a truck fewer, a late order or other rules.")

base, _ = workspace.scenarios.inputs(scenario.id)
result, units = result_of(workspace, scenario) if scenario.figures else None, state.units(base)
stop_if_under_way(workspace, scenario, result, "A what-if")
draft, setup = draft_for(workspace, scenario, base, units), workspace.setup()
form = draft.form
st.caption(
    "Change anything and solve again, starting from this plan. The outcome is saved as a new scenario."
)

tabs = st.tabs(
    [
        "Trucks",
        "Rules",
        "Traffic, speed and windows",
        "Drop or resize orders",
        "Late orders",
        "Locks and pins",
    ]
)
with tabs[0]:
    fleet = day.trucks(draft, result, units)
    areas = [area.name for area in setup.traffic.areas]
    sheets = OrderSheets(
        base, draft.units, setup.products, setup.pins, fleet or (), setup.load_units, setup.habits, areas
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        price, picked = day.carrier_price(units, form), day.load_unit(base, sheets.load_units, form)
        even = even_switch(base.even, form)
with tabs[2]:
    with (controls := st.container(horizontal=True, vertical_alignment="bottom")):
        in_traffic = traffic.chooser(base, setup.traffic, form)
        retimed = day.speed(base, units, form)
    widening = orders.windows(sheets, draft, controls)
with tabs[3]:
    dropped = orders.boxes(sheets, draft)
with tabs[4]:
    orders.late_orders(sheets, draft)
with tabs[1]:  # after the others, whose new sizes may bring rules into play
    edited = replace(
        base,
        fleet=fleet or base.fleet,
        customers=tuple(sheets.customers.values()),
        travel=Travel(),
        load_units=tuple(sheets.load_units),
    )
    rules = rules_editor(edited, units, form)
with tabs[5]:
    locked = day.locks(scenario, result, form)
    pins = day.pins(base, fleet or base.fleet, form)

with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader("Your changes", anchor=False, width="content")
    st.button("Start over", icon=":material/restart_alt:", type="tertiary", on_click=form.clear)
if not fleet or sheets.mistakes:
    raise InputError("\n".join(sheets.mistakes) or "The truck table needs correcting.")
customers = with_wider_windows(without_orders(list(sheets.customers.values()), dropped), widening)
changed = with_orders(base, with_pins(with_carrier(customers, price), pins), sheets.load_units)
changed = with_fleet(picked(changed), sheets.equipped_fleet())
changed = in_traffic(with_traffic_kept(base, changed, setup.traffic))
changed = replace(changed, rules=rules, even=even, travel=retimed(changed.travel))
traffic.remarks(base, changed, form)
solve_again(form, scenario, result, changed, locked)
