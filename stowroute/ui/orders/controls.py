"""Widgets that show a value kept elsewhere, and hand back each change before the page is drawn."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st


def bound(key: str, value: object, changed: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that tie a widget to `value`."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def select(
    label: str, options: Mapping[str, str], value: str, changed: Callable[[str], None], key: str, **looks: Any
) -> None:
    """`options` holds the text for each value."""
    shown = {value: value, **options} if value not in options else options
    st.selectbox(label, list(shown), format_func=shown.__getitem__, **bound(key, value, changed), **looks)
