"""Figures, lists and tables, as every part of a plan shows them."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import pandas as pd
import streamlit as st

from stowroute.common.result import Result
from stowroute.ui.text import escape
from stowroute.views.plans import summary

PANEL_HEIGHT = 540  # of the load, and of what stands beside it

_LETTER, _MARGIN, _WIDEST = 6, 24, 440  # pixels


def panel_height(result: Result) -> int:
    """Higher with pallets and cages, which must be large enough to tell apart and to click."""
    return PANEL_HEIGHT + (90 if result.plan.units else 0)


def show_figures(figures: Sequence[summary.Figure], key: str) -> None:
    with st.container(horizontal=True, key=key):
        for figure in figures:
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(figure.label, escape(figure.value))
                st.caption(escape(figure.note) or "&nbsp;")


def show_lines(lines: Sequence[str]) -> None:
    st.container(height=220 if len(lines) > 8 else "content", border=False).markdown("  \n".join(lines))


def _with_gaps_in_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """Arrow takes no column that has both numbers and empty text."""
    table = table.copy()
    for name in [name for name in table if table[name].dtype == object]:
        cells = [None if cell == "" else cell for cell in table[name].fillna("")]
        if not any(isinstance(cell, str) for cell in cells):
            table[name] = pd.Series(cells, index=table.index, dtype=object)
    return table


def show_table(table: pd.DataFrame, height: int | None = None, in_full: Collection[str] = ()) -> None:
    """The grid sizes a column by its usual cells. Those `in_full` are as wide as their longest."""
    letters = {name: int(table[name].str.len().max()) for name in in_full if name in table}
    widths = {name: min(_MARGIN + _LETTER * count, _WIDEST) for name, count in letters.items()}
    st.dataframe(
        _with_gaps_in_numbers(table),
        hide_index=True,
        height=height or ("content" if len(table) <= 25 else 600),
        column_config={
            name: st.column_config.Column(alignment="left", width=widths.get(name)) for name in table.columns
        },
        placeholder="",
    )
