"""A chart of one day's traffic, whose bars can be dragged or set with the arrow keys."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from stowroute.traffic.week import Step
from stowroute.ui import state
from stowroute.ui.controls import reported

_SCRIPT, _STYLES = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))


@dataclass
class _Answered:
    """The browser shows its own changes until it hears that this one has been dealt with."""

    change: str = ""


def traffic_chart(
    bars: list[dict[str, Any]],
    title: str,
    colour: str,
    on_change: Callable[[list[Step]], None] | None,
    key: str,
) -> None:
    """Without `on_change`, it can only be looked at."""
    answered = state.memory("traffic chart", _Answered)

    def take() -> None:
        if on_change and (change := (reported(key) or {}).get("moved")):
            answered.change = change["id"]
            on_change([Step(*map(float, step)) for step in change["steps"]])

    data = {
        "bars": bars,
        "title": title,
        "colour": colour,
        "locked": not on_change,
        "answered": answered.change,
    }
    st.components.v2.component("traffic_chart", js=_SCRIPT, css=_STYLES)(
        key=key, data=data, on_moved_change=take
    )
