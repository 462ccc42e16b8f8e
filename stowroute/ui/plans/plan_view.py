"""A plan on screen: its figures, the map, and the chosen truck's load and stops."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import folium
import pandas as pd
import streamlit as st
from folium.template import Template
from streamlit_folium import st_folium

from solver.for_app import with_room_as_boxes
from stowroute.common.names import distinct_labels
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.ui import state
from stowroute.ui.controls import reported, show_in
from stowroute.ui.plans.brief import bullets, show_brief, show_what_if
from stowroute.ui.plans.live_plot import live_plot
from stowroute.ui.plans.shortest import as_chosen, shortest_load_row
from stowroute.ui.text import escape
from stowroute.views import static_images
from stowroute.views.drivers.stop_details import hours_in_words
from stowroute.views.loads import axles, leg_chart, securing
from stowroute.views.loads.colouring import BY_OWNER, offered
from stowroute.views.loads.figure import load_spec
from stowroute.views.loads.fill_chart import fill_chart
from stowroute.views.loads.goods import is_counted_only
from stowroute.views.loads.steps import load_steps
from stowroute.views.plans import bounds, claims, own_plan, search, summary, tables
from stowroute.views.plans.brief import evenness_in_words
from stowroute.views.plans.convergence import convergence_figure
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import map_data, route_map
from stowroute.views.routes.timeline import timeline_figure

_MOST_PILLS = 12  # more trucks than this are chosen from a list
_MAP_HEIGHT, _LOAD_HEIGHT, _AXLES_HEIGHT = 540, 396, 44
_ROWS_BESIDE_A_LOAD = 13
_MOST_MATCHES = 5


class _Highlight(folium.MacroElement):
    _template = Template(
        "{% macro script(this, kwargs) %}stowRoutes.highlight({{ this.truck }});{% endmacro %}"
    )

    def __init__(self, truck: int) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.truck = truck


def show_plan(
    result: Result,
    *,
    key: str,
    locked: int = 0,
    read_only: bool = False,
    own_plan_actions: Callable[[], None] = lambda: None,
) -> None:
    """`key` tells plans apart, so that each remembers its chosen truck."""
    units = state.units(result.problem)
    show_figures(summary.headline(result, units), key="headline")
    with st.container():
        if read_only and result.problem.routed:
            show_brief(result, units)
        elif not result.problem.routed:
            _proven(result)
        show_notices(result)
        _unserved(reasons_in(result, units))
        _by_carrier(result, units)
        if not read_only and (evenness := evenness_in_words(result, units)):
            st.caption(f":material/balance: {escape(evenness)}")
        _of_the_goods(result, units)
        _own_plan(result, units, own_plan_actions)
    if not result.plan.trucks:
        if result.problem.routed:
            show_map(result, units)
        return
    key = f"{key} of {len(result.plan.trucks)}"
    with st.container(horizontal=True, vertical_alignment="top"):
        with st.container():
            truck = _truck_chooser(result, key, locked)
        found = _search_box(result, key) if result.problem.routed else None
    with st.container():
        _matches(result, found, units)
    left, right = st.columns(2, gap="medium")
    with left:
        if result.problem.routed:
            show_map(result, units, highlight=truck)
        else:
            contents = tables.for_display(tables.contents_table(result, units, truck))
            _table(contents, height=_MAP_HEIGHT if len(contents) > _ROWS_BESIDE_A_LOAD else None)
    with right:
        if is_counted_only(trip := result.plan.trucks[truck]):
            with st.container(border=True, height=_MAP_HEIGHT if trip.stops else "content", key="fill"):
                st.html(fill_chart(result.problem, trip, units))
        else:
            shown = as_chosen(result, truck)
            _load(shown, truck, units, key, repacked=shown is not result)
    st.subheader(escape(summary.truck_name(result, truck)), anchor=False)
    show_figures(summary.truck_figures(result, truck, units), key="truck-figures")
    vehicle = result.problem.vehicles_by_name[result.plan.trucks[truck].vehicle]
    hours = hours_in_words(result, truck, units) if result.plan.trucks[truck].stops else ""
    version = f"Its current sheets and labels say version {version_of(result, truck)}."
    st.caption(f":material/print: {escape(hours)} {version}")
    if body := summary.body_in_words(vehicle, units):
        st.caption(f":material/door_open: {escape(body)}")
    if weighed := axles.in_words(result.problem, result.plan.trucks[truck], units):
        st.caption(f":material/scale: {escape(weighed)}")
    if not read_only:
        shortest_load_row(result, truck, units)
    _details(result, truck, units, has_brief=read_only)
    if result.problem.routed:
        st.caption(escape(f"Loading rules: {summary.rules_in_words(result.problem, units)}."))
        _proven(result)


def _of_the_goods(result: Result, units: Units) -> None:
    lines = {
        "rule": claims.checked_in_words(result.problem, result.plan.trucks, units),
        "straighten": claims.what_to_measure(result.problem),
    }
    if said := [
        f":material/{icon}: {escape(' '.join(line.split()))}" for icon, line in lines.items() if line
    ]:
        st.caption("  \n".join(said))


def _proven(result: Result) -> None:
    if proven := bounds.in_words(result):
        st.caption(f":material/verified: {escape(proven)}")


def _search_box(result: Result, key: str) -> list[search.Match] | None:
    def choose_its_truck() -> None:
        found = search.matches(result, reported(f"find {key}"))
        if found and found[0].truck is not None:
            show_in(f"truck {key}", found[0].truck)

    query = st.text_input(
        "Find a customer or order",
        placeholder="Find a customer or order",
        icon=":material/search:",
        key=f"find {key}",
        on_change=choose_its_truck,
        label_visibility="collapsed",
        width=260,
    )
    return search.matches(result, query) if query.strip() else None


def _matches(result: Result, found: list[search.Match] | None, units: Units) -> None:
    if found is not None:
        lines = [
            f"{each.customer.label}: {search.in_words(result, each, units)}" for each in found[:_MOST_MATCHES]
        ]
        if len(found) > len(lines):
            lines.append(f"And {len(found) - len(lines):,} more.")
        st.info(bullets(lines) or "No customer or order matches.", icon=":material/search:")


def show_notices(result: Result) -> None:
    if notices := summary.notices(result):
        st.warning(escape("\n".join(notices)), icon=":material/info:")


def show_map(
    result: Result, units: Units, *, highlight: int | None = None, key: str = "map", height: int = _MAP_HEIGHT
) -> None:
    drawn = route_map(reasons_in(result, units), units)
    # A feature group is the one thing that st_folium changes without reloading the map and losing its zoom.
    chosen = None if highlight is None else folium.FeatureGroup().add_child(_Highlight(highlight))
    st_folium(drawn, key=key, height=height, width=None, returned_objects=[], feature_group_to_add=chosen)


def show_figures(figures: Sequence[summary.Figure], key: str) -> None:
    with st.container(horizontal=True, key=key):
        for figure in figures:
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(figure.label, escape(figure.value))
                st.caption(escape(figure.note) or "&nbsp;")


def _unserved(result: Result) -> None:
    if result.plan.unserved and not result.problem.routed:
        left = summary.goods_left(result.problem, result.plan)
        with st.expander(f":red[**{left} left behind**] · why", expanded=True):
            table = tables.for_display(tables.unserved_table(result))
            lines = [
                f"**{escape(' · '.join(filter(None, what)))}**: {escape(reason)}"
                for *what, reason in tables.as_text(table)
            ]
            _lines(lines)
    elif unserved := result.plan.unserved:
        title = f":red[**{counted(len(unserved), 'order')} left unserved**] · why"
        names = distinct_labels(result.problem)
        with st.expander(title, expanded=len(unserved) <= 5):
            lines = [
                f"**{escape(' '.join(names[entry.customer].split()))}**"
                f"{' (in part)' if entry.partly else ''}: {escape(entry.reason)}"
                for entry in unserved
            ]
            _lines(lines)


def _by_carrier(result: Result, units: Units) -> None:
    if entries := result.plan.by_carrier:
        cost = escape(units.cost(sum(entry.cost for entry in entries)))
        with st.expander(f"**{counted(len(entries), 'order')} by carrier** · {cost}"):
            _table(tables.for_display(tables.carrier_table(result, units)))


def _own_plan(result: Result, units: Units, actions: Callable[[], None]) -> None:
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


def _lines(lines: Sequence[str]) -> None:
    st.container(height=220 if len(lines) > 8 else "content", border=False).markdown("  \n".join(lines))


def _truck_chooser(result: Result, key: str, locked: int) -> int:
    trucks = range(len(result.plan.trucks))
    key = f"truck {key}"
    state.memory(key, int)

    def pill(truck: int) -> str:
        lock = " :material/lock:" if truck < locked else ""
        colour, name = summary.colour_of(result.plan, truck), escape(result.plan.name_of(truck))
        return f':color[●]{{foreground="{colour}"}} {name}{lock}'

    def entry(truck: int) -> str:
        return summary.truck_name(result, truck) + (" (locked)" if truck < locked else "")

    if len(trucks) > _MOST_PILLS:
        return st.selectbox(
            "Truck", trucks, format_func=entry, key=key, label_visibility="collapsed", width=340
        )
    return (
        st.pills("Truck", trucks, required=True, format_func=pill, key=key, label_visibility="collapsed") or 0
    )


@st.fragment
def _load(result: Result, truck: int, units: Units, key: str, *, repacked: bool) -> None:
    steps, full = load_steps(result, truck)
    problem, trip = result.problem, result.plan.trucks[truck]
    colourings = offered(problem, trip)
    height = _LOAD_HEIGHT + (0 if axles.shown_loads(problem, trip.vehicle, ()) else _AXLES_HEIGHT)
    if with_room_as_boxes(trip).collected:
        height -= leg_chart.HEIGHT
    hint = "drag the slider to load and unload" if trip.stops else "drag the slider to load"
    if repacked:
        hint = "the shortest load, not the planned one"
    with st.container(border=True, height=_MAP_HEIGHT, gap=None, key="load"):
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
            )
        step = st.slider(
            "Step through loading and unloading" if trip.stops else "Step through loading",
            max_value=len(steps) - 1,
            value=full,
            format=" ",
            key=f"step {key} {truck} {hash(trip.all_boxes + trip.estimated)}",
            label_visibility="collapsed",
        )
        caption.markdown(f"**{escape(steps[step].label)}** :gray[· {hint}]", wrap=False)
        every = with_room_as_boxes(trip).all_boxes
        chart = leg_chart.leg_charts(problem, trip, units)[steps[step].stops_made]
        loads = axles.shown_loads(problem, trip.vehicle, (every[n] for n in steps[step].aboard))
        if chart or loads:
            weights.html(chart + axles.bars(loads, units, estimated=bool(trip.estimated)))
        with picture:
            figure = load_spec(result, truck, units, step=step, by=by)
            live_plot(figure, height=height - 24, alt=f"The load of {result.plan.name_of(truck)} in 3D")


@st.fragment
def _details(result: Result, truck: int, units: Units, *, has_brief: bool) -> None:
    routed = result.problem.routed
    names = ["Stops", "Timeline", "Loading list", "All trucks"] if routed else ["All trucks", "Loading list"]
    if not units.unitless and any(trip.all_boxes for trip in result.plan.trucks):
        names.append("Securing")
    if routed and not has_brief:
        names.append("Cost and risks")
    names += ["Search progress"]
    tabs = st.tabs(names, key="details" if routed else "loading details", on_change="rerun")
    for name, tab in zip(names, tabs, strict=True):
        if tab.open:
            with tab:
                _detail(name, result, truck, units)


def _detail(name: str, result: Result, truck: int, units: Units) -> None:
    match name:
        case "Stops":
            _table(tables.for_display(tables.stops_table(result, units, truck), without=["Truck"]))
        case "Timeline":
            _timeline(result, units, truck)
        case "Loading list":
            _table(tables.for_display(tables.boxes_table(result, units, truck), without=["Truck"]))
        case "Cost and risks":
            show_brief(replace(result, account=None), units)
        case "Securing":
            _securing(result, truck, units)
        case "All trucks":
            _table(tables.for_display(tables.trucks_table(result, units)))
            if result.problem.routed:
                _timeline(result, units, None)
        case _:
            _convergence(result, units)


def _securing(result: Result, truck: int, units: Units) -> None:
    trip = result.plan.trucks[truck]
    if len(table := tables.securing_table(result, units, truck)):
        st.caption(securing.advice(trip, has_slack=True))
        _table(tables.for_display(table, without=["Truck"]))
    elif result.problem.rules.support or is_counted_only(trip):
        st.caption(securing.advice(trip, has_slack=False))
    else:
        st.caption(summary.THEORETICAL)


def _convergence(result: Result, units: Units) -> None:
    if not result.plan.history:
        st.caption("There is no record of a search that ended in this very plan.")
        return
    method = result.kind.method_label(result.settings.method)
    rise = (
        " The line rises where more orders were fitted in."
        if (any(later[1] > earlier[1] for earlier, later in pairwise(result.plan.history)))
        else ""
    )
    settings = f"Method: {method}. Time limit: {result.settings.time_in_words}."
    st.caption(escape(f"{settings} The chart ends with the last improvement.{rise}"))
    alt = "How the best plan improved during the search"
    st.plotly_chart(convergence_figure(result, units), theme=None, config={"displayModeBar": False}, alt=alt)


def _timeline(result: Result, units: Units, truck: int | None) -> None:
    figure = timeline_figure(result, units, truck=truck)
    alt = "Driving, waiting and unloading through the day"
    st.plotly_chart(figure, theme=None, config={"displayModeBar": False}, alt=alt)


def _table(table: pd.DataFrame, height: int | None = None) -> None:
    st.dataframe(
        table,
        hide_index=True,
        height=height or ("content" if len(table) <= 25 else 600),
        column_config={name: st.column_config.Column(alignment="left") for name in table.columns},
        placeholder="",
    )
