"""The kinds of pallet and cage, and the one for goods that name none."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from solver import LoadUnit
from solver.for_app import LOOSE
from stowroute.common.units import METRIC, Units
from stowroute.reading.choices import Kind
from stowroute.reading.contents.goods.load_units import read_load_units
from stowroute.reading.findings import Findings
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.showing import dtype_of, heading, unit_of
from stowroute.ui import state
from stowroute.ui.controls import column_for, reported, rows_after, select
from stowroute.ui.text import escape
from stowroute.ui.trucks.records import Record, as_table, exact_size

_FIELDS = FIELDS[Kind.UNITS]
_Units = tuple[LoadUnit, ...]


@dataclass
class _Drawn:
    """The widget reports changes against what it was first given, so that is kept while it is on screen."""

    start: _Units = ()
    stands_for: _Units = ()
    units: Units = METRIC
    version: int = 0
    errors: list[str] = field(default_factory=list)


def choose_usual_unit(names: Sequence[str], chosen: str, on_choice: Callable[[str], None], key: str) -> None:
    options = {name: name for name in (LOOSE, *names)}
    select("Load unit for goods that name none", options, chosen, on_choice, key, width=280)


def units_editor(shown: _Units, units: Units, on_edit: Callable[[_Units, _Units], None], key: str) -> None:
    """`on_edit` gets the units as shown and as wanted, whenever the table has no errors."""
    drawn = state.memory(key, _Drawn)
    if (drawn.stands_for, drawn.units) != (shown, units) or reported(f"{key} {drawn.version}") is None:
        drawn.start, drawn.stands_for, drawn.units, drawn.errors = shown, shown, units, []
        drawn.version += 1
    widget, start = f"{key} {drawn.version}", [record_of(unit, units) for unit in drawn.start]

    def take() -> None:
        wanted, findings = read_records(rows_after(start, reported(widget)), drawn.start, units)
        drawn.errors = [str(error) for error in findings.errors]
        if not drawn.errors:
            before, drawn.stands_for = drawn.stands_for, wanted
            on_edit(before, wanted)

    st.data_editor(
        pd.DataFrame(start, columns=list(_FIELDS)).astype({n: dtype_of(each) for n, each in _FIELDS.items()}),
        key=widget,
        on_change=take,
        column_config={name: column_for(each, heading(each, units)) for name, each in _FIELDS.items()},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )
    if drawn.errors:
        st.error(escape("\n".join(["Not saved yet.", *drawn.errors])))
    st.caption("The max height and the max weight include the unit itself. Delete a preset to reset it.")


def record_of(unit: LoadUnit, units: Units) -> Record:
    record: Record = {"load_unit": unit.name}
    for name, each in list(_FIELDS.items())[1:]:
        value = getattr(unit, name)
        if each.measure is Measure.SIZE:
            value = exact_size(value, units.size.symbol)
        elif each.measure:
            value = None if value == math.inf else units.weight.value(value)
        record[name] = value
    return record


def read_records(records: Sequence[Record], known: _Units, units: Units) -> tuple[_Units, Findings]:
    """The table passes through the same reader as a file. An unedited cell keeps its exact value."""
    columns = {
        name: (heading(each, units), unit.symbol if (unit := unit_of(each, units)) else None)
        for name, each in _FIELDS.items()
    }
    rows = [{name: record.get(name) for name in _FIELDS} for record in records if any(record.values())]
    # In a file, an empty cell of a preset's row would keep the preset's limit.
    rows = [row | {"max_weight": row["max_weight"] or "none"} for row in rows]
    cells, before = as_table(Kind.UNITS, "Load units", columns, rows), {unit.name: unit for unit in known}
    return tuple(_exact(u, before.get(u.name), units) for u in read_load_units(cells)), cells.findings


def _exact(unit: LoadUnit, known: LoadUnit | None, units: Units) -> LoadUnit:
    if known is None:
        return unit
    now, before = record_of(unit, units), record_of(known, units)
    same = (name for name in now if name != "load_unit" and now[name] == before[name])
    return replace(unit, **{name: getattr(known, name) for name in same})
