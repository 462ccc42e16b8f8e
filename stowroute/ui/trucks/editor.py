"""Choose trucks from presets, and edit them in a table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from solver import Vehicle
from solver.for_app import CAPACITIES, HOURS_RULES
from stowroute.common.units import IMPERIAL, METRIC, Units
from stowroute.reading.findings import Findings, some
from stowroute.reading.presets import PRESETS, typical_parts
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES, Purpose
from stowroute.reading.tables.fields import Holds, Shown
from stowroute.store.firm import Fleet, FleetRows, Trucks
from stowroute.ui import state
from stowroute.ui.controls import bound, column_for, reported, rows_after
from stowroute.ui.text import escape
from stowroute.ui.trucks.records import (
    EDITED,
    PlaceEnds,
    Record,
    columns_of,
    read_records,
    record_of,
    typed_record,
    with_new_names,
    without_outdated_figures,
)

OnEdit = Callable[[Trucks, Trucks], None]

_DUTIES = {FOR_ROUTES: "Trips and equipment", FOR_LOADING: "Equipment"}
_VIEWS = {
    "Sizes and costs": Shown.SIZES,
    "Capacities": Shown.CAPACITIES,
    "Plates and drivers": Shown.CREW,
    _DUTIES[FOR_ROUTES]: Shown.DUTIES,
    "Hours and breaks": Shown.HOURS,
    "Doors and arches": Shown.BODY,
    "Axles": Shown.AXLES,
    "Compartments": Shown.COMPARTMENTS,
}
_DRAWINGS = {Shown.BODY: "body.svg", Shown.AXLES: "axles.svg"}


@dataclass
class _Table:
    """What the widget was drawn from, since it reports its changes against that."""

    trucks: Trucks | None = None  # that it stands for
    units: Units = METRIC
    known: dict[str, Vehicle] = field(default_factory=dict)  # exact values, for cells that show them rounded
    start: list[Record] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)  # with the changes
    version: int = 0
    shown: list[str] = field(default_factory=list)
    place_ends: PlaceEnds | None = None

    def read(self, purpose: Purpose) -> tuple[Fleet | None, Findings]:
        return read_records(self.records, self.known, self.units, purpose, self.place_ends)

    def draw_from(self, trucks: Trucks, units: Units) -> None:
        if typed := trucks.typed:
            known, self.units = typed.known, IMPERIAL if typed.imperial else METRIC
            self.records = [typed_record(row) for row in typed.rows]
        else:
            known, self.units = trucks.fleet, units
            self.records = [record_of(truck, units) for truck in trucks.fleet]
        self.trucks, self.known = trucks, {truck.name: truck for truck in known}
        self.restart()

    def restart(self) -> None:
        self.start, self.version = self.records, self.version + 1

    def hand_in(self, records: list[Record], purpose: Purpose, on_edit: OnEdit) -> None:
        assert self.trucks is not None
        self.known = with_new_names(self.known, self.records, records)
        self.records = without_outdated_figures(records, self.known, self.units)
        if self.records != records:
            self.restart()
        if fleet := self.read(purpose)[0]:
            edited = Trucks(fleet)
        else:
            rows = tuple(
                {name: cell for name, cell in row.items() if cell is not None} for row in self.records
            )
            edited = Trucks(
                self.trucks.fleet, FleetRows(rows, self.units.imperial, tuple(self.known.values()))
            )
        before, self.trucks = self.trucks, edited
        on_edit(before, edited)


def fleet_editor(
    trucks: Trucks,
    units: Units,
    on_edit: OnEdit,
    *,
    key: str,
    purpose: Purpose = FOR_ROUTES,
    place_ends: PlaceEnds | None = None,
) -> None:
    """`on_edit` gets the trucks as shown and as wanted, also while the table has errors.

    Without `place_ends`, an end stays as it was typed, for the reader to find on each day.
    """
    table, trucks = state.memory(key, _Table), replace(trucks, written=())
    table.place_ends = place_ends
    if table.trucks != trucks or (table.units != units and not trucks.typed):
        table.draw_from(trucks, units)
    elif reported(f"{key} table {table.version}") is None:  # Streamlit forgets an editor that is not drawn
        table.restart()

    def hand_in(records: list[Record]) -> None:
        table.hand_in(records, purpose, on_edit)

    def pick(presets: list[str]) -> None:
        hand_in(_with_presets(table, trucks.fleet, presets))
        table.restart()

    if not units.unitless:
        names = [record["vehicle"] for record in table.records]
        st.pills(
            "Add or remove a common truck",
            list(PRESETS),
            selection_mode="multi",
            **bound(f"{key} presets", [name for name in PRESETS if name in names], pick),
        )
    view = Shown.SIZES
    if not units.unitless:
        titles = [title for title, view in _VIEWS.items() if _shown(view, purpose, ())[1:]]
        title = st.segmented_control(
            "Columns",
            titles,
            format_func=lambda title: _DUTIES[purpose] if _VIEWS[title] is Shown.DUTIES else title,
            default=titles[0],
            required=True,
            key=f"{key} view",
            label_visibility="collapsed",
        )
        view = _VIEWS[title or titles[0]]
    shown = _shown(view, purpose, tuple(table.known.values()))
    if table.shown != shown:  # Streamlit takes it for another table
        table.shown = shown
        table.restart()
    _grid(table, f"{key} table {table.version}", hand_in)
    with st.container():  # these come and go, and the fields below must keep their focus
        _remarks(table, purpose)
        if trucks.usable and not units.unitless:
            _notes(trucks.fleet)
        if view in _DRAWINGS:
            st.image(Path(__file__).parents[1] / "assets" / _DRAWINGS[view], width=900)


def _with_presets(table: _Table, fleet: Fleet, picked: list[str]) -> list[Record]:
    records = [r for r in table.records if r["vehicle"] in picked or r["vehicle"] not in PRESETS]
    for name in picked:
        if all(record["vehicle"] != name for record in records):
            truck = PRESETS[name]
            if fleet:  # A truck that cost nothing and never slept would win every route.
                terms = ("fixed_cost", "cost_per_km", "cost_per_hour", "shift_start", "shift_end")
                truck = replace(truck, **{term: getattr(fleet[0], term) for term in terms})
            records.append(record_of(table.known.setdefault(name, truck), table.units))
    return records


def _shown(view: Shown, purpose: Purpose, fleet: Fleet) -> list[str]:
    """The capacities that a fleet came with stand beside its payload too."""
    fitting = (field for field in EDITED.values() if purpose.uses(field))
    names = [field.name for field in fitting if view in field.shown]
    if view is Shown.SIZES:
        at = names.index("payload") + 1
        names[at:at] = [name for name in CAPACITIES if any(getattr(truck, name) for truck in fleet)]
    return names


def _grid(table: _Table, key: str, hand_in: Callable[[list[Record]], None]) -> None:
    columns, start = columns_of(table.units), table.start
    frame = pd.DataFrame(start, columns=list(columns)).astype(
        {
            n: "boolean" if f.holds is Holds.FLAG else "float64" if f.is_number else "str"
            for n, f in EDITED.items()
        }
    )

    def take() -> None:
        hand_in([{name: row.get(name) for name in EDITED} for row in rows_after(start, reported(key))])

    st.data_editor(
        frame,
        key=key,
        on_change=take,
        column_order=table.shown,
        column_config={name: _column(name, title) for name, (title, _) in columns.items()},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
    )


def _column(name: str, title: str) -> Any:
    declared = EDITED[name]
    if name == "hours_rule":
        return st.column_config.SelectboxColumn(
            title, help=declared.help, options=HOURS_RULES, format_func=lambda rule: str(rule).upper()
        )
    return column_for(declared, title)


def _remarks(table: _Table, purpose: Purpose) -> None:
    fleet, findings = table.read(purpose)
    if fleet is None:
        obstacles = (*findings.errors, *(question.about for question in findings.questions))
        st.error(escape("\n".join(map(str, obstacles))))
    elif findings.warnings and not table.units.unitless:
        st.warning(escape("\n".join(map(str, findings.warnings))))


def _notes(fleet: Fleet) -> None:
    notes = {
        "Typical axle figures, to be replaced with your own": [
            t.name for t in fleet if t.axles and t.axles.typical
        ],
        "Typical doors and arches": [t.name for t in fleet if typical_parts(t)],
        "Axles not checked": [t.name for t in fleet if t.is_measured and not t.axles],
    }
    if said := " ".join(f"{what}: {some(names)}." for what, names in notes.items() if names):
        st.caption(escape(said))
