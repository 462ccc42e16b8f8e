"""The colours and lettering that all figures share, and the escaping that keeps names as text."""

from __future__ import annotations

import html
from typing import Any

INK = "#1f2937"
MUTED = "#64748b"
GRID = "#e2e8f0"
ACCENT = "#0f766e"
ALERT = "#c81e1e"
COLLECTED, COLLECTED_FACE = "#6d28d9", "#f1f0f5"  # a collected box is white, with violet edges
COLD = "#0b3d91"  # of the snowflake on chilled and frozen goods
BREAK = "#facc15"
ARCH = "#8592a6"
FONT = '"Source Sans", "Source Sans Pro", system-ui, -apple-system, "Segoe UI", Roboto, sans-serif'

# Dark enough to carry white numbers. Red is kept for unserved stops and fragile boxes.
_TRUCKS = (
    *("#2563eb", "#ea6a0c", "#0d9467", "#9333ea", "#db2777", "#0891b2"),
    *("#a16207", "#4d7c0f", "#3730a3", "#86198f", "#475569", "#7c2d12"),
)
# Light enough to carry dark outlines and marks; neighbours in the list differ most.
_STOPS = (
    *("#6aaef5", "#fbbf54", "#5fcfa0", "#b99af5", "#f7a1c4", "#62d3e3", "#c3dc6a"),
    *("#f9a06b", "#8f9ff0", "#d9b991", "#e29be8", "#f3e37c", "#8dbfb4", "#b6c2d2"),
)


def truck_colour(position: int) -> str:
    return _TRUCKS[position % len(_TRUCKS)]


def stop_colour(position: int) -> str:
    return _STOPS[position % len(_STOPS)]


def shaded(colour: str, light: float) -> str:
    """`colour` towards black for `light` below 1, towards white above."""
    channels = bytes.fromhex(colour[1:])
    mixed = (part * light if light <= 1 else part + (255 - part) * (light - 1) for part in channels)
    return "#" + bytes(map(round, mixed)).hex()


def plain(text: str) -> str:
    """A user's text for Plotly or Leaflet, which read tags; Plotly also reads %{fields} and $formulas$."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def shortened(text: str, letters: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= letters else text[: letters - 1].rstrip() + "…"


def layout(**settings: Any) -> dict[str, Any]:
    """A transparent Plotly layout, which suits the app and the report alike."""
    return {
        "template": "none",
        "font": {"family": FONT, "size": 13, "color": INK},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hoverlabel": {"bgcolor": "white", "bordercolor": GRID, "align": "left", "font": {"color": INK}},
        **settings,
    }
