"""Each truck's day along a time axis: driving, waiting, unloading, reloading and its break."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import plotly.graph_objects as go

from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.loads.steps import stops_before_break
from stowroute.views.plans.summary import colour_of

_TICKS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
_THICKNESS = {
    "Window": 0.7,
    "Driving": 0.16,
    "Waiting": 0.4,
    "Unloading": 0.56,
    "Reloading": 0.4,
    "Break": 0.4,
}
_WAITING, _WINDOW, _BREAK = "#cbd5e1", "#e8edf3", "#facc15"


class _Span(NamedTuple):
    kind: str
    row: int
    start: float
    end: float
    colour: str
    details: str
    number: str = ""


def timeline_figure(result: Result, units: Units, *, truck: int | None = None) -> go.Figure:
    """A row per truck; or for one `truck`, a row per stop against its delivery window."""
    trucks = result.plan.trucks
    if truck is None:
        row_of = {number: row for row, number in enumerate(sorted(set(result.plan.numbers)))}
        names = truck_names(result.plan)
        rows = [style.plain(style.shortened(names[number], 26)) for number in row_of]
        spans = [
            s._replace(row=row_of[number])
            for n, number in enumerate(result.plan.numbers)
            for s in _spans(result, n, units)
        ]
    else:
        labels = (result.problem.customers_by_id[customer].label for customer in trucks[truck].customers)
        rows = [*(style.plain(style.shortened(label, 26)) for label in labels), "Back at the depot"]
        spans = list(_spans(result, truck, units))
    work = [span for span in spans if span.kind != "Window"]
    first, last = min((s.start for s in work), default=0), max((s.end for s in work), default=60)
    margin = max(0.03 * (last - first), 1)
    first, last = first - margin, last + margin
    if truck is not None:
        work += [s._replace(end=min(s.end, last)) for s in spans if s.kind == "Window"]
    bars = [_bars(kind, found) for kind in _THICKNESS if (found := [s for s in work if s.kind == kind])]
    layout = style.layout(
        height=90 + 34 * len(rows),
        margin={"l": 10, "r": 10, "t": 30, "b": 30},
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
        yaxis={"tickvals": list(range(len(rows))), "ticktext": rows, "range": [len(rows) - 0.5, -0.5]}
        | {
            "automargin": True,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "ticklabelstandoff": 8,
        },
    )
    return go.Figure([*bars, _numbers([span for span in work if span.number])], layout)


def _spans(result: Result, truck: int, units: Units) -> Iterator[_Span]:
    trip, colour = result.plan.trucks[truck], colour_of(result.plan, truck)

    def span(kind: str, row: int, start: float, end: float, shade: str, place: str) -> _Span:
        hours = units.window(start, end) if kind == "Window" else f"{units.clock(start)}–{units.clock(end)}"
        return _Span(kind, row, start, end, shade, f"<b>{place}</b><br>{kind} {hours}")

    clock, road = trip.leaves, style.shaded(colour, 1.5)
    for row, stop in enumerate(trip.stops):
        customer = result.problem.customers_by_id[stop.customer]
        place = f"Stop {row + 1}: {style.plain(style.shortened(customer.label, 50))}"
        window = units.windows(customer)
        for opens, closes in customer.windows if window else ():
            yield span("Window", row, opens, closes, _WINDOW, place)
        yield span("Driving", row, clock, stop.arrival, road, place)
        if stop.start > stop.arrival:
            yield span("Waiting", row, stop.arrival, stop.start, _WAITING, place)
        unloading = span("Unloading", row, stop.start, stop.departure, colour, place)
        details = unloading.details + (f"<br>Window {window}" if window else "")
        yield unloading._replace(number=str(row + 1), details=details)
        clock = stop.departure
    if trip.returns > clock:
        yield span("Driving", len(trip.stops), clock, trip.returns, road, "Back to the depot")
    vehicle = result.problem.vehicles_by_name[trip.vehicle]
    if trip.turn > 1 and vehicle.reload_minutes:
        yield span(
            "Reloading", 0, trip.leaves - vehicle.reload_minutes, trip.leaves, style.MUTED, "At the depot"
        )
    if (rest := trip.break_start) is not None:
        yield span(
            "Break", stops_before_break(trip) or 0, rest, rest + vehicle.break_minutes, _BREAK, "The driver"
        )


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


def _ticks(first: float, last: float, units: Units) -> dict[str, Any]:
    if units.unitless:
        return {}
    wanted = (last - first) / 12
    gap = next((gap for gap in _TICKS if gap >= wanted), math.ceil(wanted / 1440) * 1440)
    values = list(range(max(0, math.ceil(first / gap)) * gap, math.floor(last) + 1, gap))
    return {"tickvals": values, "ticktext": [units.clock(value) for value in values]}
