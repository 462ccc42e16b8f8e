"""The camera and the page around a picture in 3D."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from stowroute.views import style
from stowroute.views.loads.truck_body import Point

_HEIGHT = 460  # pixels
_EYE = (2.2, -3.3, 1.7)
_WIDEST, _TALLEST = 1.35, 1.05  # what is drawn, in heights of the picture


def layout(
    ranges: Sequence[tuple[float, float]], labels: list[dict[str, Any]], subject: str, widest: float = _WIDEST
) -> dict[str, Any]:
    """While the `subject` stays the same, the camera stays where it was put."""
    spans = [high - low for low, high in ranges]
    zoom = _zoom(spans, widest)
    scene = {
        **{
            f"{name}axis": {"visible": False, "range": list(span), "showspikes": False}
            for name, span in zip("xyz", ranges, strict=True)
        },
        "aspectmode": "manual",
        "aspectratio": {name: span * zoom for name, span in zip("xyz", spans, strict=True)},
        "camera": {"eye": dict(zip("xyz", _EYE, strict=True)), "projection": {"type": "orthographic"}},
        "dragmode": "turntable",
        "annotations": labels,
    }
    hidden = {"visible": False, "domain": [0, 0.001], "fixedrange": True}
    return style.layout(
        height=_HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        scene=scene,
        xaxis=hidden,
        yaxis=hidden,
        legend={"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "font": {"size": 12}}
        | {"itemclick": False, "itemdoubleclick": False},
        uirevision=subject,
    )


def label(text: str, point: Point, colour: str, **more: Any) -> dict[str, Any]:
    place = dict(zip("xyz", point, strict=True))
    return {**place, "text": text, "showarrow": False, "font": {"color": colour, "size": 13}, **more}


def _zoom(spans: Sequence[float], widest: float) -> float:
    """The scale at which something of any shape fills the picture from the opening camera."""
    (x, y, z), (length, width, height) = _EYE, spans
    turn, tilt = math.atan2(x, -y), math.atan2(z, math.hypot(x, y))
    wide = length * math.cos(turn) + width * math.sin(turn)
    tall = (length * math.sin(turn) + width * math.cos(turn)) * math.sin(tilt) + height * math.cos(tilt)
    return 2 / max(wide / widest, tall / _TALLEST)  # the picture is two units high
