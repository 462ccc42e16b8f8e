"""One pallet or cage, opened in place of its truck's load."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from stowroute.ui.controls import reported, show_in
from stowroute.ui.plans.live_plot import live_plot
from stowroute.ui.text import escape
from stowroute.views.loads.unit_figure import OpenUnit

_CONTROLS_HEIGHT = 112


@dataclass(frozen=True)
class UnitChoice:
    """Which of a truck's units is open. A click in the picture and the select box both set it."""

    key: str
    names: Mapping[int, str]  # by position among the truck's boxes

    @property
    def position(self) -> int | None:
        chosen: int | None = reported(self.key)
        return chosen if chosen in self.names else None

    def open(self, position: object) -> None:
        if isinstance(position, int) and position in self.names:
            show_in(self.key, position)

    def close(self) -> None:
        show_in(self.key, None)

    def show(self, row: DeltaGenerator) -> None:
        if self.names:
            row.selectbox(
                "Open a unit",
                self.names,
                index=None,
                format_func=self.names.__getitem__,
                key=self.key,
                placeholder="Open a unit, or click one",
                label_visibility="collapsed",
            )


def show_open_unit(unit: OpenUnit, choice: UnitChoice, noun: str, panel_height: int) -> None:
    """`noun` is what its truck is called."""
    height = panel_height - _CONTROLS_HEIGHT
    top = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    caption = top.container()
    top.button(f"Whole {noun}", icon=":material/arrow_back:", on_click=choice.close)
    picture, listing = st.columns([3, 2], gap="small", wrap=False)
    bottom = st.container(horizontal=True, vertical_alignment="center")
    step = bottom.slider(
        "Step through the layers",
        max_value=len(unit.steps) - 1,
        value=len(unit.steps) - 1,
        format=" ",
        key=f"layer {choice.key} {choice.position} {len(unit.steps)}",
        label_visibility="collapsed",
    )
    choice.show(bottom)
    caption.markdown(f"**{escape(unit.steps[step].label)}** :gray[· drag the slider to build it]", wrap=False)
    listing.container(height=height, border=False).html(unit.listing())
    with picture:
        live_plot(unit.figure(step), height=height, alt=f"{unit.title} in 3D", on_open=choice.open)
