"""The exact periods of all areas, in a table."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from solver import Period, Travel
from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.traffic.table import read_periods
from stowroute.reading.findings import Findings
from stowroute.reading.notation.clocks import LATEST, format_clock
from stowroute.traffic.areas import Traffic
from stowroute.traffic.wording import weekdays_in_words
from stowroute.ui import state
from stowroute.ui.controls import reported, rows_after
from stowroute.ui.text import escape
from stowroute.ui.trucks.records import Record, as_table

_Periods = tuple[Period, ...]
_HEADINGS = {"from": "From", "to": "Until", "factor": "Factor", "area": "Area", "weekdays": "Weekdays"}
_HELP = {
    "from": "Such as 7:30.",
    "to": "Such as 9:00, or 24:00 for midnight.",
    "factor": "1.5 means that driving takes one and a half times as long.",
    "area": "Empty: everywhere.",
    "weekdays": "Such as Mon-Fri, or Sat. Empty: every day.",
}


@dataclass
class _Drawn:
    """The widget reports changes against what it was first given, so that is kept while it is on screen."""

    start: _Periods = ()
    stands_for: _Periods = ()
    version: int = 0
    errors: list[str] = field(default_factory=list)


def periods_editor(shown: _Periods, on_edit: Callable[[_Periods], None], key: str) -> None:
    """`on_edit` gets all the periods, whenever the table has no errors."""
    drawn = state.memory(key, _Drawn)
    if drawn.stands_for != shown or reported(f"{key} {drawn.version}") is None:
        drawn.start, drawn.stands_for, drawn.errors = shown, shown, []
        drawn.version += 1
    widget, start = f"{key} {drawn.version}", list(map(record_of, drawn.start))

    def take() -> None:
        wanted, findings = read_records(rows_after(start, reported(widget)))
        drawn.errors = [str(error) for error in findings.errors]
        if not drawn.errors:
            drawn.stands_for = Traffic().with_table(wanted).periods  # in the order in which they are kept
            on_edit(wanted)

    config = {name: st.column_config.TextColumn(title, help=_HELP[name]) for name, title in _HEADINGS.items()}
    config["factor"] = st.column_config.NumberColumn("Factor", help=_HELP["factor"], format="%g", step=0.01)
    st.data_editor(
        pd.DataFrame(start, columns=list(_HEADINGS), dtype="string").astype({"factor": "Float64"}),
        key=widget,
        on_change=take,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )
    if drawn.errors:
        st.error(escape("\n".join(["Not saved yet.", *drawn.errors])))


def record_of(period: Period) -> Record:
    return {
        "from": format_clock(period.start),
        "to": format_clock(min(period.end, LATEST)),
        "factor": period.factor,
        "area": period.area or None,
        "weekdays": weekdays_in_words(period.weekdays) or None,
    }


def read_records(records: Sequence[Record]) -> tuple[_Periods, Findings]:
    """The table passes through the same reader as a file."""
    rows = [{name: record.get(name) for name in _HEADINGS} for record in records if any(record.values())]
    cells = as_table(
        Kind.TRAFFIC, "Periods", {name: (title, None) for name, title in _HEADINGS.items()}, rows
    )
    findings = cells.findings
    for number, row in enumerate(rows, 1):
        if any(row[name] in (None, "") for name in ("from", "to", "factor")):
            findings.errors.append(Finding(f"Row {number} needs From, Until and a Factor."))
    periods = () if findings.errors else read_periods(cells, Travel().speed)
    for question in findings.questions:  # nobody is asked here, and the rows in doubt would be lost
        message = f"This is not clear. {_HELP['factor']} Write times as in 7:30."
        findings.errors.append(replace(question.about, message=message))
    return periods, findings
