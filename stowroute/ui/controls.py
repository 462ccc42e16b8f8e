"""Widgets that show a value kept elsewhere, and hand back each change before the page is drawn."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.reading.choices import Upload
from stowroute.reading.limits import MAX_MEGABYTES
from stowroute.reading.tables.fields import Field, Holds
from stowroute.ui import state
from stowroute.ui.text import escape

# Of a data editor: the rows that were edited, added and deleted since it was first drawn.
Report = dict[str, Any]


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


def reported(key: str) -> Any:
    """What the widget holds; None if it was not on the last page."""
    return st.session_state.get(key)


def rows_after(rows: Sequence[dict[str, Any]], report: Report) -> list[dict[str, Any]]:
    edited = {int(number): cells for number, cells in report["edited_rows"].items()}  # JSON makes them text
    kept = (row | edited.get(n, {}) for n, row in enumerate(rows) if n not in report["deleted_rows"])
    return [*kept, *report["added_rows"]]


def show_in(key: str, value: object) -> None:
    """From a callback: the widget has this value when it is next drawn."""
    st.session_state[key] = value


def file_taker(label: str, name: str, take: Callable[[list[Upload]], None], **looks: Any) -> None:
    """An uploader that hands its files over, and is empty again."""
    taken = state.memory(f"uploader {name}", _Taken)
    key = f"{name} {taken.times}"

    def hand_over() -> None:
        if given := st.session_state.get(key):
            taken.times += 1
            try:
                take([Upload(f.name, f.getvalue()) for f in (given if isinstance(given, list) else [given])])
            except InputError as error:
                taken.error = str(error)

    st.file_uploader(label, key=key, on_change=hand_over, **{"max_upload_size": MAX_MEGABYTES, **looks})
    if taken.error:
        st.error(escape(taken.error))
        taken.error = ""


@dataclass
class _Taken:
    times: int = 0
    error: str = ""
