"""How the best plan improved while the search ran."""

from __future__ import annotations

from typing import NamedTuple

import plotly.graph_objects as go

from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.plans.bounds import proven_bound
from stowroute.views.plans.summary import has_costs


class _Scale(NamedTuple):
    heading: str
    worth: float = 1.0
    is_whole: bool = False


def _cost_scale(result: Result, units: Units) -> _Scale:
    if has_costs(result.problem):
        return _Scale("Cost")
    return _Scale(units.distance.heading("Distance"), units.distance.worth)


def _truck_scale(result: Result, units: Units) -> _Scale:
    return _Scale(f"{result.plan.noun.capitalize()}s", is_whole=True)


_SCALES = {WITH_ROUTES: _cost_scale, WITHOUT_ROUTES: _truck_scale}


def convergence_figure(result: Result, units: Units) -> go.Figure:
    """For a plan with a history. The proven bound, if there is one, is a dashed line."""
    heading, worth, is_whole = _SCALES[result.kind](result, units)
    seconds = [second for second, _ in result.plan.history]
    values = [value / worth for _, value in result.plan.history]
    end = max(1.1 * seconds[-1], 0.1)
    traces = [
        go.Scatter(
            name="Best plan so far",
            x=[*seconds, end],
            y=[*values, values[-1]],
            mode="lines+markers",
            line={"color": style.ACCENT, "shape": "hv"},
            marker={"size": [6] * len(seconds) + [0]},
            hovertemplate="%{y:,.6~r} after %{x:.2f} s<extra></extra>",
        )
    ]
    if (bound := proven_bound(result)) is not None:
        traces.append(
            go.Scatter(
                name="No plan can be below this",
                x=[0, end],
                y=[bound / worth] * 2,
                mode="lines",
                line={"color": style.MUTED, "dash": "dash"},
                hovertemplate="%{y:,.6~r}<extra></extra>",
            )
        )
    axis = {"gridcolor": style.GRID, "zeroline": False, "automargin": True}
    whole = {"dtick": 1} if is_whole and max(values) - (bound or min(values)) < 10 else {}
    layout = style.layout(
        height=320,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        xaxis=axis | {"title": {"text": "Seconds of search"}, "range": [0, end]},
        yaxis=axis | whole | {"title": {"text": heading}},
    )
    return go.Figure(traces, layout)
