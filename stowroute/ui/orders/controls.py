"""Widgets that show a value kept elsewhere, and hand back each change before the page is drawn."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from stowroute.reading.tables.fields import Field, Holds


def bound(key: str, value: object, changed: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that tie a widget to `value`."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def column_for(field: Field, title: str) -> Any:
    """How a table that can be edited shows a field."""
    help_text = field.help or None
    if field.holds is Holds.FLAG:
        return st.column_config.CheckboxColumn(title, help=help_text, default=bool(field.default))
    if field.is_number:
        return st.column_config.NumberColumn(
            title, help=help_text, min_value=field.least if field.plain else None
        )
    return st.column_config.TextColumn(title, help=help_text)


def select(
    label: str, options: Mapping[str, str], value: str, changed: Callable[[str], None], key: str, **looks: Any
) -> None:
    """`options` holds the text for each value."""
    shown = {value: value, **options} if value not in options else options
    st.selectbox(label, list(shown), format_func=shown.__getitem__, **bound(key, value, changed), **looks)
