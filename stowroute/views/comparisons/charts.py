"""The charts of a comparison: a panel each for cost, distance, trucks and any unserved orders."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from stowroute.batches import RULE_STUDIES, Batch, Variant
from stowroute.batches.cases import TRAFFIC
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.comparisons.driver_time import driver_time
from stowroute.views.comparisons.findings import RULE_NAMES, priced

_ORDERED = ("support", "trucks", "demand")  # sweeps along a scale, which are drawn as lines
_GAP = 0.05


class _Panel(NamedTuple):
    title: str
    measure: Callable[[Result], float]
    colour: str = style.ACCENT


def comparison_figure(batch: Batch, units: Units) -> go.Figure:
    """For the rule sets, what each rule adds; for anything else, the totals."""
    panels = [_Panel("Cost", lambda r: round(r.plan.cost, 2))] if priced(batch) else []
    panels.append(_Panel(units.distance.heading("Distance"), lambda r: units.distance.value(r.plan.distance)))
    if batch.kind == TRAFFIC:
        title, worth = ("Driving", 1) if units.unitless else ("Driving (h)", 60)
        panels.append(_Panel(title, lambda r: round(driver_time(r).driving / worth, 1)))
    panels.append(_Panel("Trucks", lambda r: len(r.plan.shifts)))
    if any(variant.result.plan.unserved for variant in batch.variants):
        panels.append(_Panel("Unserved orders", lambda r: len(r.plan.unserved), style.ALERT))
    by_rule = batch.kind in RULE_STUDIES and batch.baseline.name == "all" and len(batch.variants) > 1
    shown = [variant for variant in batch.variants if not (by_rule and variant is batch.baseline)]
    names = [_name(batch, variant, by_rule) for variant in shown]
    along_scale = batch.kind in _ORDERED
    layout = style.layout(
        height=320 if along_scale else 70 + 46 * len(shown),
        margin={"l": 10, "r": 10, "t": 40, "b": 10},
        showlegend=False,
        barcornerradius=4,
        annotations=[],
    )
    traces: list[dict[str, Any]] = []
    width = (1 + _GAP) / len(panels)
    for index, panel in enumerate(panels):
        values = [panel.measure(variant.result) for variant in shown]
        if by_rule:
            values = [round(panel.measure(batch.baseline.result) - value, 2) for value in values]
        if along_scale:
            trace, x_axis, y_axis = _line(shown, names, values, panel, batch)
        else:
            trace, x_axis, y_axis = _bars(shown, names, values, panel, by_rule)
            y_axis["showticklabels"] = index == 0
        key = str(index + 1) if index else ""
        fixed = {"fixedrange": True, "automargin": True}
        domain = [index * width, min(1, (index + 1) * width - _GAP)]
        layout[f"xaxis{key}"] = {**x_axis, **fixed, "domain": domain, "anchor": f"y{key}"}
        layout[f"yaxis{key}"] = {**y_axis, **fixed, "anchor": f"x{key}"}
        heading = f"Extra {panel.title.lower()}" if by_rule else panel.title
        layout["annotations"].append(
            {"text": f"<b>{heading}</b>", "x": domain[0], "y": 1, "xref": "paper", "yref": "paper"}
            | {"xanchor": "left", "yanchor": "bottom", "yshift": 8, "showarrow": False}
        )
        hover = [
            f"<b>{style.plain(variant.label)}</b><br>{heading}: {_number(value)}"
            for variant, value in zip(shown, values, strict=True)
        ]
        traces.append(
            trace | {"xaxis": f"x{key}", "yaxis": f"y{key}", "hovertext": hover, "hoverinfo": "text"}
        )
    if along_scale:
        hollow = any("white" in trace["marker"]["color"] for trace in traces)
        less_even = ", or has less even hours" if any(map(batch.only_looks_cheaper, shown)) else ""
        key = "Large dot: the baseline."
        if hollow:
            key += f" Hollow dot: leaves more orders unserved{less_even}."
        layout["margin"]["t"] = 62
        layout["annotations"].append(
            {
                "text": key,
                "x": 1,
                "y": 1,
                "xref": "paper",
                "yref": "paper",
                "xanchor": "right",
                "yanchor": "bottom",
            }
            | {"yshift": 36, "showarrow": False, "font": {"size": 11, "color": style.MUTED}}
        )
    return go.Figure(traces, layout)


def _name(batch: Batch, variant: Variant, by_rule: bool) -> str:
    label = RULE_NAMES.get(variant.name, variant.label) if by_rule else variant.label
    if batch.kind == "trucks":
        return style.plain(label.partition(" ")[0])
    marked = variant.theoretical and batch.kind not in _ORDERED
    return style.plain(style.shortened(label, 32)) + ("<br><i>theoretical</i>" if marked else "")


def _number(value: float, signed: bool = False) -> str:
    text = f"{value:,.2f}".rstrip("0").rstrip(".").replace("-", "−")
    return f"+{text}" if signed and value > 0 else text


_Drawn = tuple[dict[str, Any], dict[str, Any], dict[str, Any]]  # a trace and its two axes


def _bars(
    shown: Sequence[Variant], names: list[str], values: list[float], panel: _Panel, signed: bool
) -> _Drawn:
    rows, low, high = list(range(len(shown))), min(0, *values), max(0, *values)
    room = 0.35 * (high - low) or 1
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": rows,
        "width": 0.56,
        "text": [_number(value, signed) for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {
            "color": [style.shaded(panel.colour, 1.55 if v.theoretical else 1) for v in shown],
            "pattern": {"shape": ["/" if v.theoretical else "" for v in shown], "fillmode": "overlay"}
            | {"fgcolor": "white", "size": 7},
        },
    }
    x_axis = {"range": [low - room if low else 0, high + room], "showticklabels": False, "showgrid": False}
    y_axis = {"tickvals": rows, "ticktext": names, "range": [len(rows) - 0.5, -0.5], "ticklabelstandoff": 8}
    return trace, x_axis | {"zerolinecolor": "#cbd5e1"}, y_axis | {"showgrid": False, "zeroline": False}


def _line(
    shown: Sequence[Variant], names: list[str], values: list[float], panel: _Panel, batch: Batch
) -> _Drawn:
    places = [_place(variant, index) for index, variant in enumerate(shown)]
    base = batch.baseline
    # A plan that is cheaper for the wrong reason has a hollow point.
    whole = [
        len(variant.result.plan.unserved) <= len(base.result.plan.unserved)
        and not batch.only_looks_cheaper(variant)
        for variant in shown
    ]
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": places,
        "y": values,
        "cliponaxis": False,
        "line": {"color": panel.colour, "width": 2.5},
        "marker": {
            "size": [13 if variant is base else 8 for variant in shown],
            "color": [panel.colour if served else "white" for served in whole],
            "line": {"color": panel.colour, "width": 2},
            "opacity": 1,
        },
    }
    low, high = min(values), max(values)
    counts = all(isinstance(value, int) for value in values)
    room = max(0.15 * (high - low), 0.01 * high, 1.2 if counts else 0.1)
    y_axis = {
        "range": [max(-0.3 * room, low - room), high + room],
        "tickformat": ",~f",
        "gridcolor": style.GRID,
        "zeroline": False,
    }
    if counts:
        y_axis["dtick"] = max(1, round((high - low) / 5))
    x_axis = {
        "tickvals": places,
        "ticktext": names,
        "showgrid": False,
        "zeroline": False,
        "tickfont": {"size": 11},
    }
    if base.name.startswith("trucks-"):
        x_axis["title"] = {
            "text": style.plain(base.label.partition(" × ")[2]) + " available",
            "font": {"size": 12},
        }
    return trace, x_axis, y_axis | {"ticklabelstandoff": 6}


def _place(variant: Variant, index: int) -> float:
    """The number that ends the name of a sweep's variant, as in "support-75"."""
    try:
        return float(variant.name.partition("-")[2])
    except ValueError:
        return index
