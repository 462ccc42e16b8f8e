"""Choose trucks from presets, and edit them in a table."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd
import streamlit as st

from solver import Vehicle
from stowroute.common.presets import PRESETS
from stowroute.common.units import Units
from stowroute.reading.tables.fields import AXLE_FIELDS
from stowroute.ui.orders.controls import bound
from stowroute.ui.orders.fleet_records import (
    DUTIES,
    TEXTS,
    Record,
    columns_of,
    read_records,
    record_of,
    without_outdated_axles,
)
from stowroute.ui.text import escape

Fleet = tuple[Vehicle, ...]

_SIZES, _DUTIES, _AXLES = "Sizes and costs", "Trips, breaks and equipment", "Axles"
_ABOUT_ROADS = ("cost_per_km", "cost_per_hour", "shift_start", "shift_end")
_DRAWING = Path(__file__).parents[1] / "assets" / "axles.svg"
_HELP = {
    "count": "Empty: as many as needed.",
    "length": "Inside the cargo space.",
    "payload": "Empty: no limit.",
    "fixed_cost": "For each truck that goes out.",
    "shift_start": "Like 07:30. Empty: no limit.",
    "shift_end": "Back at the depot by then. Empty: no limit.",
    "depot": "Its id or name, if there are several.",
    "has": "What stops may need, like: tail lift; two crew",
    "break_end": "The break begins between these two times.",
    "front_axle_to_body": "Rigid trucks only.",
    "front_axle_empty": "What a weighbridge shows for this axle, with no cargo.",
    "rear_axle_limit": "On a tractor, the drive axle.",
    "fifth_wheel_lead": "This and the columns after it are for semi-trailers only.",
}


@dataclass
class _Editing:
    """What the table holds, kept apart from the widget so that it outlives a visit to another page."""

    given: Fleet
    units: Units
    known: dict[str, Vehicle]  # exact values, for the cells that still show them rounded
    records: list[Record]
    start: list[Record]  # the widget reports its changes against these
    fleet: Fleet | None
    version: int = 0

    def restart(self, records: list[Record]) -> None:
        self.records, self.start, self.version = records, records, self.version + 1


def fleet_editor(
    fleet: Fleet, units: Units, *, key: str, routed: bool = True, resumed: Fleet | None = None
) -> Fleet | None:
    """The fleet as edited, or None while the table shows errors.

    A new `key` starts afresh from `fleet`, or from the edits that are `resumed`.
    """
    editing: _Editing | None = st.session_state.get(key)
    if editing is None or editing.fleet == editing.given != fleet:
        records = [record_of(truck, units) for truck in resumed or fleet]
        known = {truck.name: truck for truck in resumed or fleet}
        version = editing.version + 1 if editing else 0
        editing = st.session_state[key] = _Editing(fleet, units, known, records, records, fleet, version)
    if editing.units != units and editing.fleet:
        editing.units, editing.known = units, {truck.name: truck for truck in editing.fleet}
        editing.restart([record_of(truck, units) for truck in editing.fleet])
    elif f"{key} table {editing.version}" not in st.session_state:
        editing.restart(editing.records)
    if not units.unitless:
        names = [record["vehicle"] for record in editing.records]
        st.pills(
            "Add or remove a common truck",
            list(PRESETS),
            selection_mode="multi",
            **bound(
                f"{key} presets", [name for name in PRESETS if name in names], lambda on: _pick(editing, on)
            ),
        )
    view = None
    if not units.unitless:
        view = st.segmented_control(
            "Columns",
            [_SIZES, _DUTIES, _AXLES] if routed else [_SIZES, _AXLES],
            default=_SIZES,
            required=True,
            key=f"{key} view",
            label_visibility="collapsed",
        )
    table = _table(editing, f"{key} table {editing.version}", _shown(units, view, routed))
    editing.records = [without_outdated_axles(record, editing.known, editing.units) for record in table]
    if editing.records != table:
        editing.restart(editing.records)
    editing.fleet = _read(editing, routed)
    if editing.fleet and not units.unitless:
        _axle_notes(editing.fleet)
    if view == _AXLES:
        st.image(_DRAWING, width=900)
    return editing.fleet


def _pick(editing: _Editing, picked: list[str]) -> None:
    records = [r for r in editing.records if r["vehicle"] in picked or r["vehicle"] not in PRESETS]
    for name in picked:
        if all(record["vehicle"] != name for record in records):
            truck = PRESETS[name]
            if peer := next(iter(editing.fleet or editing.given), None):
                # A truck that cost nothing and never slept would win every route.
                terms = ("fixed_cost", "cost_per_km", "cost_per_hour", "shift_start", "shift_end")
                truck = replace(truck, **{term: getattr(peer, term) for term in terms})
            records.append(record_of(editing.known.setdefault(name, truck), editing.units))
    editing.restart(records)


def _shown(units: Units, view: str | None, routed: bool) -> list[str]:
    if view == _DUTIES:
        return ["vehicle", *DUTIES]
    if view == _AXLES:
        return ["vehicle", *AXLE_FIELDS]
    return [
        name
        for name in columns_of(units)
        if name not in (*AXLE_FIELDS, *DUTIES) and (routed or name not in _ABOUT_ROADS)
    ]


def _table(editing: _Editing, key: str, shown: list[str]) -> list[Record]:
    columns = columns_of(editing.units)
    frame = pd.DataFrame(editing.start, columns=list(columns))
    frame = frame.astype(
        {field: "str" if field in TEXTS else "float64" for field in columns} | {"returns": "boolean"}
    )
    config = {
        field: st.column_config.TextColumn(heading, help=_HELP.get(field))
        if field in TEXTS
        else st.column_config.NumberColumn(heading, help=_HELP.get(field))
        for field, (heading, _) in columns.items()
    }
    config["returns"] = st.column_config.CheckboxColumn(columns["returns"][0], default=True)
    edited = st.data_editor(
        frame,
        key=key,
        column_order=shown,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )
    rows = edited.itertuples(index=False)
    return [
        {
            field: None if pd.isna(v) else bool(v) if field == "returns" else v
            for field, v in zip(columns, row, strict=True)
        }
        for row in rows
    ]


def _read(editing: _Editing, routed: bool) -> Fleet | None:
    fleet, findings = read_records(editing.records, editing.known, editing.units, routed)
    if fleet is None:
        obstacles = (*findings.errors, *(question.about for question in findings.questions))
        st.error(escape("\n".join(map(str, obstacles))))
    elif findings.warnings and not editing.units.unitless:
        st.warning(escape("\n".join(map(str, findings.warnings))))
    return fleet


def _axle_notes(fleet: Fleet) -> None:
    typical = [truck.name for truck in fleet if truck.axles and truck.axles.typical]
    unknown = [truck.name for truck in fleet if not truck.axles]
    notes = [f"Typical axle figures, to be replaced with your own: {', '.join(typical)}."] * bool(typical)
    notes += [f"Axles not checked: {', '.join(unknown)}."] * bool(unknown)
    if notes:
        st.caption(escape(" ".join(notes)))
