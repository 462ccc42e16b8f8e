"""How the best plan improved while the search ran."""

from __future__ import annotations

import plotly.graph_objects as go

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.plans.bounds import proven_bound
from stowroute.views.plans.summary import has_costs


def convergence_figure(result: Result, units: Units) -> go.Figure:
    """For a plan with a history. The proven bound, if there is one, is a dashed line."""
    problem = result.problem
    if not problem.routed:
        heading, worth = "Trucks", 1.0
    elif has_costs(problem):
        heading, worth = "Cost", 1.0
    else:
        heading, worth = units.distance.heading("Distance"), units.distance.worth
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
    whole = {"dtick": 1} if not problem.routed and max(values) - (bound or min(values)) < 10 else {}
    layout = style.layout(
        height=320,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
        xaxis=axis | {"title": {"text": "Seconds of search"}, "range": [0, end]},
        yaxis=axis | whole | {"title": {"text": heading}},
    )
    return go.Figure(traces, layout)
