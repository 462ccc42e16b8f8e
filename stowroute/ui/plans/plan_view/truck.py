"""Choosing a truck, and its load and figures."""

from __future__ import annotations

import streamlit as st

from solver.for_app import with_room_as_boxes
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.plans.brief import bullets
from stowroute.ui.plans.live_plot import live_plot
from stowroute.ui.plans.plan_view.elements import panel_height, show_figures
from stowroute.ui.plans.plan_view.open_unit import UnitChoice, show_open_unit
from stowroute.ui.plans.shortest import as_chosen
from stowroute.ui.text import escape
from stowroute.views.drivers.stop_details import hours_in_words
from stowroute.views.loads import axles, leg_chart
from stowroute.views.loads.colouring import BY_OWNER, offered
from stowroute.views.loads.figure import load_spec
from stowroute.views.loads.fill_chart import fill_chart
from stowroute.views.loads.goods import is_counted_only, whole_load
from stowroute.views.loads.steps import load_steps
from stowroute.views.loads.unit_figure import OpenUnit, units_aboard
from stowroute.views.plans import summary
from stowroute.views.plans.version_code import version_of
from stowroute.views.times.hours import driving_in_words

_CONTROLS_HEIGHT, _AXLES_HEIGHT = 100, 44


def show_load(result: Result, truck: int, units: Units, key: str) -> None:
    if is_counted_only(trip := result.plan.trucks[truck]):
        with st.container(border=True, height=panel_height(result) if trip.stops else "content", key="fill"):
            st.html(fill_chart(result.problem, trip, units))
    else:
        shown = as_chosen(result, truck)
        _load(shown, truck, units, key, repacked=shown is not result)


@st.fragment
def _load(result: Result, truck: int, units: Units, key: str, *, repacked: bool) -> None:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    key = f"{key} {truck} {hash(trip.all_boxes + trip.estimated)}"
    choice = UnitChoice(f"unit {key}", units_aboard(problem, trip))
    with st.container(border=True, height=panel_height(result), gap=None, key="load"):
        if (position := choice.position) is None:
            _whole_load(result, truck, units, key, choice, repacked=repacked)
        else:
            show_open_unit(OpenUnit(problem, trip, position, units), choice, trip.noun, panel_height(result))


def _whole_load(
    result: Result, truck: int, units: Units, key: str, choice: UnitChoice, *, repacked: bool
) -> None:
    steps, full = load_steps(result, truck)
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    colourings = offered(problem, trip)
    height = panel_height(result) - _CONTROLS_HEIGHT
    if axles.shown_loads(problem, trip.vehicle, ()):
        height -= _AXLES_HEIGHT
    if with_room_as_boxes(trip).collected:
        height -= leg_chart.HEIGHT
    hint = "drag the slider to load and unload" if trip.stops else "drag the slider to load"
    if repacked:
        hint = "the shortest load, not the planned one"
    top = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    caption, picture = top.container(), st.container(height=height - 12, border=False)
    weights = st.container()
    by = BY_OWNER
    if len(colourings) > 1:
        by = top.selectbox(
            "Colour by",
            colourings,
            format_func=lambda by: f"Colour: {colourings[by].lower()}",
            key=f"colouring {result.kind.title}",
            label_visibility="collapsed",
            width=200,
            persist_state="page",
        )
    bottom = st.container(horizontal=bool(choice.names), vertical_alignment="center")
    step = bottom.slider(
        "Step through loading and unloading" if trip.stops else "Step through loading",
        max_value=len(steps) - 1,
        value=full,
        format=" ",
        key=f"step {key}",
        label_visibility="collapsed",
        persist_state="page",
    )
    choice.show(bottom)
    title = f"**{escape(steps[step].label)}**"
    if choice.names:  # a unit's name is long, so it gets two small lines
        caption.markdown(
            f":small[{title} :gray[· {hint}]]" if step == full or repacked else f":small[{title}]"
        )
    else:
        caption.markdown(f"{title} :gray[· {hint}]", wrap=False)
    every = with_room_as_boxes(trip).all_boxes
    chart = leg_chart.leg_charts(problem, trip, units)[steps[step].stops_made]
    loads = axles.shown_loads(problem, trip.vehicle, (every[n] for n in steps[step].aboard))
    if chart or loads:
        weights.html(chart + axles.bars(loads, units, estimated=bool(trip.estimated)))
    with picture:
        figure = load_spec(result, truck, units, step=step, by=by)
        alt = f"The load of {result.plan.name_of(truck)} in 3D"
        live_plot(figure, height=height - 24, alt=alt, on_open=choice.open)


def show_truck_figures(result: Result, truck: int, units: Units) -> None:
    st.subheader(escape(summary.truck_name(result, truck)), anchor=False)
    show_figures(summary.truck_figures(result, truck, units), key="truck-figures")
    vehicle = result.problem.vehicles_by_name[result.plan.trucks[truck].vehicle]
    hours = hours_in_words(result, truck, units) if result.problem.routed else ""
    version = f"Its current sheets and labels say version {version_of(result, truck)}."
    st.caption(f":material/print: {escape(hours)} {version}")
    if driving := driving_in_words(result, truck, units):
        st.caption(f":material/timer: {escape(driving)}")
    if load := summary.load_in_words(result, truck):
        st.caption(f":material/pallet: {escape(load)}")
    if notes := summary.loading_notes(result, truck, units):
        st.markdown(bullets(notes))
    if body := summary.body_in_words(vehicle, units):
        st.caption(f":material/door_open: {escape(body)}")
    if weighed := axles.in_words(result.problem, result.plan.trucks[truck], units):
        st.caption(f":material/scale: {escape(weighed)}")
