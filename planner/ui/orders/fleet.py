"""Choose trucks from presets, and edit them in a table."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import pandas as pd
import streamlit as st

from planner.presets import PRESETS
from planner.reading.cells import Cells
from planner.reading.choices import Choices, Kind
from planner.reading.clocks import format_clock
from planner.reading.columns import Column
from planner.reading.fields import SIDES
from planner.reading.findings import Findings
from planner.reading.fleet import read_fleet
from planner.reading.grids import Grid
from planner.reading.measures import FACTORS, Measure
from planner.reading.sheets import Number, Row, clean
from planner.reading.tables import Table
from planner.ui.orders.controls import bound
from planner.ui.text import escape
from planner.units import Units
from solver import Vehicle

Fleet = tuple[Vehicle, ...]
Record = dict[str, Any]

_TEXTS = ("vehicle", "shift_start", "shift_end")
_ABOUT_ROADS = ("cost_per_km", "cost_per_hour", "shift_start", "shift_end")
_HELP = {
    "count": "Empty: as many as needed.",
    "length": "Inside the cargo space.",
    "payload": "Empty: no limit.",
    "fixed_cost": "For each truck that goes out.",
    "shift_start": "Like 07:30. Empty: no limit.",
    "shift_end": "Back at the depot by then. Empty: no limit.",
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


def fleet_editor(fleet: Fleet, units: Units, *, key: str, routed: bool = True) -> Fleet | None:
    """The fleet as edited, or None while the table shows errors. A new `key` starts afresh from `fleet`."""
    editing: _Editing | None = st.session_state.get(key)
    if editing is None or editing.fleet == editing.given != fleet:
        records = [_record(truck, units) for truck in fleet]
        known = {truck.name: truck for truck in fleet}
        version = editing.version + 1 if editing else 0
        editing = st.session_state[key] = _Editing(fleet, units, known, records, records, fleet, version)
    if editing.units != units and editing.fleet:
        editing.units, editing.known = units, {truck.name: truck for truck in editing.fleet}
        editing.restart([_record(truck, units) for truck in editing.fleet])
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
    editing.records = _table(editing, f"{key} table {editing.version}", routed)
    editing.fleet = _read(editing, routed)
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
            records.append(_record(editing.known.setdefault(name, truck), editing.units))
    editing.restart(records)


def _columns(units: Units) -> dict[str, tuple[str, str | None]]:
    """Each field's heading, and the unit in which the reader takes it."""
    distance = units.distance.symbol or "km"
    return {
        "vehicle": ("Truck", None),
        "count": ("How many", None),
        **{side: (units.size.heading(side.title()), units.size.symbol or "mm") for side in SIDES},
        "payload": (units.weight.heading("Payload"), units.weight.symbol or "kg"),
        "fixed_cost": ("Fixed cost", None),
        "cost_per_km": (f"Cost per {units.distance.symbol or 'distance'}", distance),
        "cost_per_hour": ("Cost per hour", None),
        "shift_start": ("Shift start", "min" if units.unitless else None),
        "shift_end": ("Shift end", "min" if units.unitless else None),
    }


def _record(truck: Vehicle, units: Units) -> Record:
    clock = (lambda minutes: f"{minutes:g}") if units.unitless else format_clock
    return {
        "vehicle": truck.name,
        "count": truck.count,
        **{side: _size(getattr(truck, side), units.size.symbol or "mm") for side in SIDES},
        "payload": None if truck.payload == math.inf else round(truck.payload / units.weight.worth, 1),
        "fixed_cost": truck.fixed_cost,
        "cost_per_km": round(truck.cost_per_km * units.distance.worth, 3),
        "cost_per_hour": truck.cost_per_hour,
        "shift_start": clock(truck.shift_start) if truck.shift_start else None,
        "shift_end": None if truck.shift_end == math.inf else clock(truck.shift_end),
    }


def _size(millimetres: int, unit: str) -> float:
    """The shortest number that is read back as exactly this size: 96 in for 2,438 mm."""
    factor = FACTORS[Measure.SIZE][unit]
    rounded = (round((millimetres + Decimal("0.4")) / factor, places) for places in range(3))
    return float(next(size for size in rounded if int(size * factor) == millimetres))


def _table(editing: _Editing, key: str, routed: bool) -> list[Record]:
    columns = _columns(editing.units)
    frame = pd.DataFrame(editing.start, columns=list(columns))
    frame = frame.astype({field: "str" if field in _TEXTS else "float64" for field in columns})
    config = {
        field: st.column_config.TextColumn(heading, help=_HELP.get(field))
        if field in _TEXTS
        else st.column_config.NumberColumn(heading, help=_HELP.get(field), min_value=0)
        for field, (heading, _) in columns.items()
    }
    shown = [field for field in columns if routed or field not in _ABOUT_ROADS]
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
    return [{field: None if pd.isna(v) else v for field, v in zip(columns, row, strict=True)} for row in rows]


def _read(editing: _Editing, routed: bool) -> Fleet | None:
    """The table passes through the same reader as a fleet file."""
    columns = _columns(editing.units)
    rows = [
        Row(n, [_cell(record[field]) for field in columns]) for n, record in enumerate(editing.records, 1)
    ]
    grid = Grid("Trucks", "Trucks", tuple(heading for heading, _ in columns.values()), rows)
    mapped = {
        field: Column(n, heading, field, unit) for n, (field, (heading, unit)) in enumerate(columns.items())
    }
    findings = Findings()
    cells = Cells(Table(grid, Kind.FLEET, mapped), Choices(), findings)
    fleet = read_fleet(cells, routed)
    if fleet is None or findings.blocked:
        obstacles = (*findings.errors, *(question.about for question in findings.questions))
        st.error(escape("\n".join(map(str, obstacles))))
        return None
    if findings.warnings and not editing.units.unitless:
        st.warning(escape("\n".join(map(str, findings.warnings))))
    return tuple(_exact(truck, editing) for truck in fleet)


def _cell(value: object) -> str:
    return Number(f"{value:.15g}") if isinstance(value, float | int) else clean(str(value or ""))


def _exact(truck: Vehicle, editing: _Editing) -> Vehicle:
    if (known := editing.known.get(truck.name)) is None:
        return truck
    now, before = _record(truck, editing.units), _record(known, editing.units)
    same = [field for field in now if field != "vehicle" and now[field] == before[field]]
    return replace(truck, **{field: getattr(known, field) for field in same})
