"""A Plotly figure that is updated in place.

`st.plotly_chart` builds its chart anew whenever the figure changes. In 3D that throws away the camera and
compiles every shader again, at each step of the slider.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from streamlit.components.v1 import declare_component

from stowroute.ui.controls import reported
from stowroute.views.routes.route_map import asset

_OWN_SCRIPT = (Path(__file__).parents[1] / "assets" / "live_plot.js").read_text(encoding="utf-8")
_SCRIPT = asset("unit_clicks.js") + _OWN_SCRIPT
_KEY = "live-plot"


def live_plot(figure: dict[str, Any], *, height: int, alt: str, on_open: Callable[[object], None]) -> None:
    """At most one to a page, since the browser keeps a single chart for the whole visit.

    A click on a unit calls `on_open` with what the browser says is its position.
    """
    data = {**figure, "height": height, "alt": alt}
    _mount(_KEY, height, data, on_opened_change=lambda: on_open((reported(_KEY) or {}).get("opened")))


def prepare_plot(figure: dict[str, Any] | None = None) -> None:
    """Have the browser fetch Plotly now, and compile the shaders that a figure like this one needs."""
    _mount("plot-ahead", 0, {**(figure or {}), "ahead": True})


def _mount(key: str, height: int, data: dict[str, Any], **callbacks: Any) -> None:
    # Declaring a folder as a component is how Streamlit is made to serve a package's own files.
    library = declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    mount = st.components.v2.component("live_plot", js=_SCRIPT, isolate_styles=False)
    address = f"component/{library.name}/plotly.min.js?{plotly.__version__}"
    mount(key=key, height=height, data={**data, "library": address}, **callbacks)
