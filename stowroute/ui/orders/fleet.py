"""Choose trucks from presets, and edit them in a table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from solver import Vehicle
from solver.for_app import CAPACITIES
from stowroute.common.units import IMPERIAL, METRIC, Units
from stowroute.reading.findings import some
from stowroute.reading.presets import PRESETS, typical_parts
from stowroute.reading.tables.fields import Holds, Shown
from stowroute.store.drafts import FleetRows
from stowroute.ui.orders.controls import bound, column_for
from stowroute.ui.orders.fleet_records import (
    EDITED,
    Record,
    columns_of,
    read_records,
    record_of,
    without_outdated_figures,
)
from stowroute.ui.text import escape

Fleet = tuple[Vehicle, ...]

_VIEWS = {
    "Sizes and costs": Shown.SIZES,
    "Capacities": Shown.CAPACITIES,
    "Plates and drivers": Shown.CREW,
    "Trips, breaks and equipment": Shown.DUTIES,
    "Doors and arches": Shown.BODY,
    "Axles": Shown.AXLES,
}
_DRAWINGS = {Shown.BODY: "body.svg", Shown.AXLES: "axles.svg"}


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
    shown: list[str] = field(default_factory=list)

    def restart(self, records: list[Record]) -> None:
        self.records, self.start, self.version = records, records, self.version + 1


def fleet_editor(
    fleet: Fleet,
    units: Units,
    *,
    key: str,
    routed: bool = True,
    resumed: Fleet | FleetRows | None = None,
    on_edit: Callable[[], None] = lambda: None,
) -> Fleet | None:
    """The fleet as edited, or None while the table shows errors.

    A new `key` starts afresh from `fleet`, or from the edits that are `resumed`.
    """
    editing: _Editing | None = st.session_state.get(key)
    if editing is None or editing.fleet == editing.given != fleet:
        if isinstance(resumed, FleetRows):
            trucks, typed_in = resumed.known, IMPERIAL if resumed.imperial else METRIC
            records = [{name: row.get(name) for name in EDITED} for row in resumed.rows]
        else:
            trucks, typed_in = resumed or fleet, units
            records = [record_of(truck, units) for truck in trucks]
        known, version = {truck.name: truck for truck in trucks}, editing.version + 1 if editing else 0
        editing = st.session_state[key] = _Editing(fleet, typed_in, known, records, records, None, version)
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
    view = Shown.SIZES
    if not units.unitless:
        titles = list(_VIEWS)
        title = st.segmented_control(
            "Columns",
            titles,
            format_func=lambda title: title if routed or _VIEWS[title] is not Shown.DUTIES else "Equipment",
            default=titles[0],
            required=True,
            key=f"{key} view",
            label_visibility="collapsed",
        )
        view = _VIEWS[title or titles[0]]
    if editing.shown != (
        shown := _shown(view, routed, editing.given)
    ):  # Streamlit takes it for another table
        editing.shown = shown
        editing.restart(editing.records)
    table = _table(editing, f"{key} table {editing.version}", shown, on_edit)
    editing.records = [without_outdated_figures(record, editing.known, editing.units) for record in table]
    if editing.records != table:
        editing.restart(editing.records)
    editing.fleet = _read(editing, routed)
    if editing.fleet and not units.unitless:
        _notes(editing.fleet)
    if view in _DRAWINGS:
        st.image(Path(__file__).parents[1] / "assets" / _DRAWINGS[view], width=900)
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


def _shown(view: Shown, routed: bool, fleet: Fleet) -> list[str]:
    """The capacities that a fleet came with stand beside its payload too."""
    fitting = (field for field in EDITED.values() if routed or Shown.ROUTES_ONLY not in field.shown)
    names = [field.name for field in fitting if view in field.shown]
    if view is Shown.SIZES:
        at = names.index("payload") + 1
        names[at:at] = [name for name in CAPACITIES if any(getattr(truck, name) for truck in fleet)]
    return names


def _table(editing: _Editing, key: str, shown: list[str], on_edit: Callable[[], None]) -> list[Record]:
    columns = columns_of(editing.units)
    flags = {name for name, field in EDITED.items() if field.holds is Holds.FLAG}
    frame = pd.DataFrame(editing.start, columns=list(columns)).astype(
        {n: "boolean" if n in flags else "float64" if f.is_number else "str" for n, f in EDITED.items()}
    )
    config = {name: column_for(EDITED[name], title) for name, (title, _) in columns.items()}
    edited = st.data_editor(
        frame,
        key=key,
        on_change=lambda: _take_edits(editing, st.session_state[key], on_edit),
        column_order=shown,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )
    rows = edited.itertuples(index=False)
    return [
        {
            field: None if pd.isna(v) else bool(v) if field in flags else v
            for field, v in zip(columns, row, strict=True)
        }
        for row in rows
    ]


def _take_edits(editing: _Editing, edits: dict[str, Any], on_edit: Callable[[], None]) -> None:
    """At once: an edit arrives with the click that ends it, after which its table may not be drawn again."""
    rows = [row | edits["edited_rows"].get(number, {}) for number, row in enumerate(editing.start)]
    rows = [row for number, row in enumerate(rows) if number not in edits["deleted_rows"]]
    editing.records = rows + [{name: row.get(name) for name in EDITED} for row in edits["added_rows"]]
    on_edit()


def edited_fleet(key: str, *, routed: bool = True) -> Fleet | None:
    """What an editor holds that is no longer on screen; None if it has errors."""
    editing: _Editing = st.session_state[key]
    records = [without_outdated_figures(record, editing.known, editing.units) for record in editing.records]
    return read_records(records, editing.known, editing.units, routed)[0]


def typed_rows(key: str) -> FleetRows:
    editing: _Editing = st.session_state[key]
    rows = ({name: cell for name, cell in row.items() if cell is not None} for row in editing.records)
    return FleetRows(tuple(rows), editing.units.imperial, tuple(editing.known.values()))


def _read(editing: _Editing, routed: bool) -> Fleet | None:
    fleet, findings = read_records(editing.records, editing.known, editing.units, routed)
    if fleet is None:
        obstacles = (*findings.errors, *(question.about for question in findings.questions))
        st.error(escape("\n".join(map(str, obstacles))))
    elif findings.warnings and not editing.units.unitless:
        st.warning(escape("\n".join(map(str, findings.warnings))))
    return fleet


def _notes(fleet: Fleet) -> None:
    typical = [truck.name for truck in fleet if truck.axles and truck.axles.typical]
    unknown = [truck.name for truck in fleet if truck.is_measured and not truck.axles]
    notes = [f"Typical axle figures, to be replaced with your own: {some(typical)}."] * bool(typical)
    bodies = [truck.name for truck in fleet if typical_parts(truck)]
    notes += [f"Typical doors and arches: {some(bodies)}."] * bool(bodies)
    notes += [f"Axles not checked: {some(unknown)}."] * bool(unknown)
    if notes:
        st.caption(escape(" ".join(notes)))
