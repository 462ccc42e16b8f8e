"""The tab Traffic: typical days, the chart and the table that adjust it, and the map of areas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from solver import Problem
from solver.for_app import WEEKDAYS
from stowroute.actions import days
from stowroute.actions import traffic as actions
from stowroute.common.units import counted
from stowroute.reading.day import Reading
from stowroute.reading.findings import some
from stowroute.traffic.areas import Area, Corner, Traffic, area_key
from stowroute.traffic.day import differs_by_weekday, weekday_of
from stowroute.traffic.typical import TYPICAL_DAYS, USUAL_WEEKDAY
from stowroute.traffic.week import days_alike
from stowroute.traffic.wording import weekdays_in_words
from stowroute.ui import state
from stowroute.ui.controls import bound, select
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape
from stowroute.ui.traffic.area_map import area_map
from stowroute.ui.traffic.chart import traffic_chart
from stowroute.ui.traffic.periods import periods_editor
from stowroute.views.traffic.area_map import colour_of_area
from stowroute.views.traffic.bars import bars_of

_MOST_NAMED = 40
_LONGEST_NAME = 60


@dataclass
class _View:
    """What the chart shows."""

    area: str = ""
    weekday: str = ""


def show_traffic(draft: ShownDraft, reading: Reading) -> None:
    problem, kept, table = reading.problem, draft.seen.setup.traffic, reading.traffic
    traffic = kept if table is None else kept.with_table(table)
    view = state.memory(f"traffic view {draft.key} {draft.seen.date}", _View)
    area, weekday = traffic.area(view.area) or traffic.everywhere, problem and weekday_of(problem.date)
    view.weekday = view.weekday or weekday or USUAL_WEEKDAY
    # Unless its weekdays differ already, a firm whose orders have no date must not come to need one.
    is_weekly = bool(weekday) or differs_by_weekday(traffic.periods)
    weekdays = days_alike(area.periods, traffic.everywhere.periods) if is_weekly else [WEEKDAYS]
    from_table = table is not None and area_key(area.name) in {"", *(area_key(each.area) for each in table)}
    left, right = st.columns(2, gap="large")
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if traffic.areas:
                names = {"": "Everywhere"} | {each.name: each.name for each in traffic.areas}
                select("Where", names, area.name, partial(setattr, view, "area"), "traffic area", width=200)
            if not from_table:
                _typical_days(draft, area)
        _chart(draft, traffic, area, view, weekdays, from_table)
        if problem and traffic and days.exceptions_of(draft.seen, problem).traffic_off:
            st.info("Traffic is switched off for this day.")
        if table is None:
            box = st.expander("Exact periods", key=f"periods {draft.key}", on_change="rerun")
            if box.open:
                with box:
                    edit = partial(draft.do, actions.set_periods)
                    periods_editor(traffic.periods, edit, f"period table {draft.key}")
    with right:
        if problem is None:
            st.caption("Areas can be drawn on the map of the stops, once the day is ready to plan.")
        else:
            _map(draft, problem, traffic, area, view)


def _typical_days(draft: ShownDraft, area: Area) -> None:
    def choose(key: str | None) -> None:
        if key:
            draft.do(actions.choose_typical_day, area.name, key)

    is_unchanged = area.typical in TYPICAL_DAYS and area.periods == TYPICAL_DAYS[area.typical].periods
    st.selectbox(
        "Start from a typical day",
        TYPICAL_DAYS,
        index=None,
        format_func=lambda key: TYPICAL_DAYS[key].title,
        placeholder="Start again" if area.periods else "Choose one",
        help="These are round figures of ours. One replaces the bars of the whole week, weekend included.",
        width=310,
        **bound("typical day", area.typical if is_unchanged else None, choose),
    )
    if area.periods:
        meaning = "Back to the traffic of everywhere" if area.name else "Back to one speed all day"
        clear = actions.clear_periods, area.name
        st.button("Clear", type="tertiary", help=meaning, on_click=draft.do, args=clear)


def _chart(
    draft: ShownDraft,
    traffic: Traffic,
    area: Area,
    view: _View,
    weekdays: Sequence[tuple[str, ...]],
    from_table: bool,
) -> None:
    groups = {weekdays_in_words(each): each for each in weekdays}
    label = next(label for label, each in groups.items() if view.weekday in each)
    if len(groups) > 1:
        choice = bound("traffic days", label, lambda chosen: setattr(view, "weekday", groups[chosen][0]))
        st.segmented_control("Days", groups, required=True, label_visibility="collapsed", **choice)
    traffic_chart(
        bars_of(traffic, area, view.weekday),
        f"How many times as long driving takes: {area.name or 'everywhere'}, {label}",
        colour_of_area(traffic, area.name),
        None if from_table else partial(draft.do, actions.set_factors, area.name, groups[label]),
        f"traffic chart {draft.key} {area.name} {label}",
    )
    lines = ["At ×1.5, a drive of 20 minutes takes 30."]
    if from_table:
        lines.append("These bars come from your files. Change them under **Traffic table**.")
    else:
        lines.append("Drag the bars, or use the arrow keys.")
        lines.append("Changes hold for " + ("this demo only." if draft.seen.is_demo else "later days too."))
    if area.name:
        lines.append("Grey bars follow the traffic of everywhere.")
    if typical := Traffic().with_area(area).typical_in_words():
        lines.append(f"**Typical of {escape(typical)}, not measured.** Check it against your drivers' times.")
    st.caption(" ".join(lines))


def _map(draft: ShownDraft, problem: Problem, traffic: Traffic, area: Area, view: _View) -> None:
    def draw(name: str, corners: list[Corner]) -> None:
        if not name:  # another tab may have added one
            draft.seen = draft.seen.now()
            name = actions.unused_name(draft.seen.setup.traffic)
        draft.do(actions.draw_area, name, corners, problem.geographic)
        view.area = name

    area_map(problem, traffic, area.name, draw, partial(setattr, view, "area"), f"area map {draft.key}")
    if not area.name:
        st.caption("An area, such as the town centre, can have traffic of its own.")
        return
    if draft.seen.setup.traffic.area(area.name):
        _name_and_removal(draft, area, view)
    if inside := [site.label for site in (*problem.depots, *problem.customers) if site.area == area.name]:
        stops = sum(stop.area == area.name for stop in problem.customers)
        depot = " and the depot" if len(inside) > stops else ""
        st.caption(f"**{counted(stops, 'stop')}{depot} in it:** {escape(some(inside, _MOST_NAMED))}.")
    elif area.corners and area.geographic != problem.geographic:
        st.caption("It was drawn for another kind of coordinates, so none of this day's stops lies in it.")
    else:
        st.caption("None of this day's stops lies in it.")


def _name_and_removal(draft: ShownDraft, area: Area, view: _View) -> None:
    def rename(name: str) -> None:
        draft.do(actions.rename_area, area.name, name)
        if draft.seen.setup.traffic.area(area.name) is None:
            view.area = name

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = bound(f"area name {area.name}", area.name, rename)
        st.text_input("Name of the area", max_chars=max(_LONGEST_NAME, len(area.name)), width=260, **name)
        remove = actions.remove_area, area.name
        st.button("Remove the area", icon=":material/delete:", on_click=draft.do, args=remove)
