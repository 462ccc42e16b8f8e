"""Each truck's day along a time axis: driving, waiting, unloading, reloading, breaks and traffic."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from solver import Site
from solver.for_app import ActivityKind, TripTimeline, cargo_of, replay
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.plans.summary import colour_of
from stowroute.views.running.progress import (
    breakdown_time,
    fetch_in_words,
    fetch_of,
    is_stranded,
    lateness_in_words,
)
from stowroute.views.times.breaks import DriversBreak, breaks_on
from stowroute.views.times.ends import end_elsewhere, name_of_end
from stowroute.views.times.hours import ROUNDING, shift_of
from stowroute.views.times.shading import HEADROOM, Drive, axis_start, shading
from stowroute.views.times.windows import finish_by
from stowroute.views.units.cold import cold_marks

_TICKS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
_THICKNESS = {
    "Window": 0.7,
    "Driving": 0.16,
    "Waiting": 0.4,
    "Unloading": 0.56,
    "Reloading": 0.4,
    "Break": 0.4,
    "Failed": 0.56,
    "Held up": 0.4,
    "Moving the load": 0.4,
}
_NAMES = {
    ActivityKind.DRIVE: "Driving",
    ActivityKind.WAIT: "Waiting",
    ActivityKind.DELIVER: "Unloading",
    ActivityKind.COLLECT: "Unloading",
    ActivityKind.RELOAD: "Reloading",
    ActivityKind.DELAY: "Held up",
    ActivityKind.TRANSFER: "Moving the load",
}
_WAITING, _WINDOW, _HELD_UP = "#cbd5e1", "#e8edf3", "#fca5a5"
_TRAFFIC_HEIGHT = 46  # for its line of the legend, and its factors


class _Span(NamedTuple):
    kind: str
    row: int
    start: float
    end: float
    colour: str
    details: str
    number: str = ""
    is_cold: bool = False
    leg: Sequence[Site] = ()  # its two ends


def timeline_figure(result: Result, units: Units, *, truck: int | None = None) -> go.Figure:
    """A row per truck; or for one `truck`, a row per stop against its delivery window."""
    trucks = result.plan.trucks
    if truck is None:
        row_of = {number: row for row, number in enumerate(sorted(set(result.plan.numbers)))}
        names = truck_names(result.plan)
        timelines = (trip for shift in result.plan.shifts for trip in replay(result.problem, shift))
        rows = [style.plain(style.shortened(names[number], 26)) for number in row_of]
        spans = [
            s._replace(row=row_of[number])
            for n, (number, timeline) in enumerate(zip(result.plan.numbers, timelines, strict=True))
            for s in _spans(result, n, timeline, units)
        ]
    else:
        labels = (result.problem.customers_by_id[customer].label for customer in trucks[truck].customers)
        rows = [style.plain(style.shortened(label, 26)) for label in (*labels, _ending(result, truck))]
        spans = list(_spans(result, truck, _timeline_of(result, truck), units))
    work = [span for span in spans if span.kind != "Window"]
    first, last = min((s.start for s in work), default=0), max((s.end for s in work), default=60)
    first = axis_start(result.problem.travel, first)
    now = result.plan.now
    first, last = (first, last) if now is None else (min(first, now), max(last, now))
    margin = max(0.03 * (last - first), 1)
    first, last = first - margin, last + margin
    if truck is not None:
        work += [s._replace(end=min(s.end, last)) for s in spans if s.kind == "Window"]
    bars = [_bars(kind, found) for kind in _THICKNESS if (found := [s for s in work if s.kind == kind])]
    drives = [Drive(s.row, s.start, s.end, s.leg) for s in work if s.kind == "Driving"]
    traffic = shading(result.problem.travel, drives, (first, last), len(rows), units)
    behind = sum(each["name"] == "Window" for each in bars)
    bars[behind:behind] = traffic.traces
    top = -0.5 - (HEADROOM if traffic.labels else 0)
    layout = style.layout(
        height=90 + 34 * len(rows) + (_TRAFFIC_HEIGHT if traffic.traces else 0),
        annotations=traffic.labels + ([] if now is None else [_now_label(now, units)]),
        shapes=[] if now is None else [_now_line(now)],
        margin={"l": 10, "r": 10, "t": 30, "b": 30 if now is None else 38},
        barmode="overlay",
        barcornerradius=3,
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        xaxis={
            "range": [first, last],
            "gridcolor": style.GRID,
            "zeroline": False,
            **_ticks(first, last, units),
        },
        yaxis={"tickvals": list(range(len(rows))), "ticktext": rows, "range": [len(rows) - 0.5, top]}
        | {
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "ticklabelstandoff": 8,
        },
    )
    cold = [span for span in work if span.is_cold]
    marks = [_numbers([span for span in work if span.number]), *([_snowflakes(cold)] if cold else [])]
    return go.Figure([*bars, *marks], layout)


def _now_line(now: float) -> dict[str, Any]:
    line = {"color": style.INK, "width": 1.5, "dash": "dot"}
    return {"type": "line", "x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1, "line": line}


def _now_label(now: float, units: Units) -> dict[str, Any]:
    place = {"x": now, "yref": "paper", "y": 0, "yanchor": "top", "yshift": -16}
    return place | {"text": f"Planned on at {units.clock(now)}", "showarrow": False, "font": {"size": 11}}


def _timeline_of(result: Result, truck: int) -> TripTimeline:
    shift, turn = shift_of(result.plan, truck)
    return replay(result.problem, shift)[turn]


def _ending(result: Result, truck: int) -> str:
    if end := end_elsewhere(result, truck):
        return f"Ends at {name_of_end(end)}"
    depot, *others = result.sites_of(truck)
    return "Back at the depot" if others[-1:] == [depot] else "Done"


def _spans(result: Result, truck: int, timeline: TripTimeline, units: Units) -> Iterator[_Span]:
    colour = colour_of(result.plan, truck)
    shades = {"Driving": style.shaded(colour, 1.5), "Waiting": _WAITING, "Unloading": colour}
    shades |= {"Reloading": style.MUTED, "Break": style.BREAK, "Window": _WINDOW}
    shades |= {"Failed": style.ALERT, "Held up": _HELD_UP, "Moving the load": style.INK}
    trip = result.plan.trucks[truck]
    customers = [result.problem.customers_by_id[stop.customer] for stop in timeline.stops]
    places = [f"Stop {n}: {style.plain(style.shortened(c.label, 50))}" for n, c in enumerate(customers, 1)]
    goal, sites = end_elsewhere(result, truck), result.sites_of(truck)
    if is_stranded(trip):
        places.append("Until it broke down")
    elif goal:
        places.append(f"To {style.plain(style.shortened(name_of_end(goal), 50))}, where the day ends")
    else:
        places.append("Back to the depot" if sites[-1] == sites[0] else "After the last stop")
    rests = breaks_on(result, truck)
    cargo = cargo_of(result.as_loaded.problem, result.plan.trucks[truck])

    def span(kind: str, row: int, start: float, end: float, rest: DriversBreak | None = None) -> _Span:
        hours = units.window(start, end) if kind == "Window" else f"{units.clock(start)}–{units.clock(end)}"
        place = "The driver" if rest else "At the depot" if kind == "Reloading" else places[row]
        if (fetch := fetch_of(trip)) and kind != "Window" and not rest and start < fetch.end - ROUNDING:
            place = style.plain(fetch_in_words(result, truck)[0])
        details = f"<b>{place}</b><br>{kind} {hours}"
        if rest:
            details += f", {style.plain(rest.where)}<br>{rest.purpose(units).replace('. ', '.<br>')}"
        return _Span(kind, row, start, end, shades[kind], details, leg=sites[row : row + 2])

    for kind, start, end, row in timeline.activities:
        if kind.is_stop:
            work = span(_NAMES[kind], row, start, end)._replace(number=str(row + 1))
            if window := units.windows(customers[row]):
                yield from (span("Window", row, *hours) for hours in customers[row].windows)
                asked = filter(None, (window, finish_by(result.problem, timeline.stops[row], units)))
                work = work._replace(details=f"{work.details}<br>Window {', '.join(asked)}")
            if marks := cold_marks(cargo[customers[row].id]):
                work = work._replace(details=f"{work.details}<br><b>{marks}</b> goods", is_cold=True)
            if trip.stops[row].failed:
                work = span("Failed", row, start, end)._replace(number="×")
            elif trip.stops[row].late:
                late = lateness_in_words(result.problem, trip.stops[row], units)
                work = work._replace(details=f"{work.details}<br><b>{late}</b>")
            yield work
        elif kind is ActivityKind.REST:
            rest = min(rests, key=lambda each: abs(each.start - start))
            rested = start + rest.minutes_of_rest
            parts = ("Break", start, rested), ("Waiting", rested, end)
            yield from (span(name, row, a, b, rest) for name, a, b in parts if b > a + ROUNDING)
        elif end > start:
            yield span(_NAMES[kind], row, start, end)
    if is_stranded(trip):
        time = breakdown_time(result.plan, truck)
        details = f"<b>Broke down at {units.clock(time)}</b>"
        yield _Span("Breakdown", len(trip.stops), time, time, style.ALERT, details, "!")


def _bars(kind: str, spans: list[_Span]) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": kind,
        "y": [span.row for span in spans],
        "base": [span.start for span in spans],
        "x": [span.end - span.start for span in spans],
        "width": _THICKNESS[kind],
        "marker": {"color": [span.colour for span in spans]},
        "hovertext": [span.details for span in spans],
        "hoverinfo": "text",
    }


def _numbers(stops: list[_Span]) -> dict[str, Any]:
    """A disc for each stop, which shows even where unloading takes no time."""
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": [(stop.start + stop.end) / 2 for stop in stops],
        "y": [stop.row for stop in stops],
        "text": [stop.number for stop in stops],
        "textfont": {"color": "white", "size": 11},
        "marker": {"color": [stop.colour for stop in stops], "size": 17},
        "hovertext": [stop.details for stop in stops],
        "hoverinfo": "text",
        "showlegend": False,
    }


def _snowflakes(stops: list[_Span]) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "Chilled or frozen goods",
        "x": [(stop.start + stop.end) / 2 for stop in stops],
        "y": [stop.row - 0.4 for stop in stops],
        "marker": {"symbol": "asterisk-open", "color": style.COLD, "size": 8, "line": {"width": 1.5}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }


def _ticks(first: float, last: float, units: Units) -> dict[str, Any]:
    if units.unitless:
        return {}
    wanted = (last - first) / 12
    gap = next((gap for gap in _TICKS if gap >= wanted), math.ceil(wanted / 1440) * 1440)
    values = list(range(max(0, math.ceil(first / gap)) * gap, math.floor(last) + 1, gap))
    return {"tickvals": values, "ticktext": [units.clock(value) for value in values]}
