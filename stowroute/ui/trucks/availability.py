"""One click keeps a truck at home."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import streamlit as st

from solver import Vehicle
from stowroute.ui.text import escape

_MOST_PILLS = 16


def choose_at_home(trucks: Sequence[Vehicle], **widget: Any) -> list[str]:
    """Returns their names."""
    label, names = "Off the road today", {truck.name: truck.label for truck in trucks}
    if len(names) > _MOST_PILLS:
        return st.multiselect(
            label, names, format_func=names.__getitem__, placeholder="None", select_all=False, **widget
        )
    return st.pills(
        f"{label}: click a truck",
        names,
        selection_mode="multi",
        format_func=lambda name: escape(names[name]),
        wrap=True,
        **widget,
    )
