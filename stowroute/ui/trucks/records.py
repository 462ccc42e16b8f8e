"""Trucks as the rows of the fleet editor, and back. A cell that was not edited keeps its exact value."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from solver import Compartment, Vehicle
from solver.for_app import ARCH_MEASURES, CAPACITIES
from stowroute.common.units import Measure as Unit
from stowroute.common.units import Units
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents.trucks.axles import axle_figures
from stowroute.reading.contents.trucks.fleet import distinct_names
from stowroute.reading.files.sheets import Row, clean
from stowroute.reading.findings import Findings
from stowroute.reading.notation.breaks import format_breaks
from stowroute.reading.notation.clocks import format_clock
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import Number
from stowroute.reading.presets import OPENING_MEASURES, typical_parts
from stowroute.reading.purposes import Purpose
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.fields import AXLE_FIELDS, FIELDS, PLAIN_VEHICLE, SIDES, Shown
from stowroute.reading.tables.fields.showing import heading, shown, unit_of
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells, plain_id

Record = dict[str, Any]
_VIEWS = ~(Shown.TEMPLATE | Shown.ROUTES_ONLY)
_ONE_BREAK = ("break_minutes", "break_start", "break_end")
PlaceEnds = Callable[[Sequence[Vehicle], Findings], tuple[Vehicle, ...]]
EDITED = {name: field for name, field in FIELDS[Kind.FLEET].items() if field.shown & _VIEWS}
_IN_MODEL_UNITS: dict[Measure | None, str] = {
    Measure.SIZE: "mm",
    Measure.WEIGHT: "kg",
    Measure.DISTANCE: "km",
}


def columns_of(units: Units) -> dict[str, tuple[str, str | None]]:
    """Each field's heading, and the unit in which the reader takes it."""
    columns: dict[str, tuple[str, str | None]] = {}
    for name, field in EDITED.items():
        unit = unit_of(field, units)
        symbol = unit.symbol or _IN_MODEL_UNITS[field.measure] if unit else field.unit
        symbol = symbol.replace("³", "3")
        is_minutes = units.unitless and name in ("shift_start", "shift_end")
        columns[name] = heading(field, units), "min" if is_minutes else symbol or None
    distance = units.distance.symbol
    return columns | {"cost_per_km": (f"Cost per {distance or 'distance'}", distance or "km")}


def record_of(truck: Vehicle, units: Units) -> Record:
    clock = (lambda minutes: f"{minutes:g}") if units.unitless else format_clock
    axles = {} if units.unitless else axle_figures(truck.axles)  # an instance's are not for editing
    return {
        "vehicle": truck.name,
        "count": truck.count,
        **{side: exact_size(getattr(truck, side), units.size.symbol or "mm") or None for side in SIDES},
        **{name: shown(EDITED[name], getattr(truck, name), units) for name in CAPACITIES},
        "payload": None if truck.payload == math.inf else round(truck.payload / units.weight.worth, 1),
        "fixed_cost": truck.fixed_cost,
        "cost_per_km": round(truck.cost_per_km * units.distance.worth, 3),
        "cost_per_hour": truck.cost_per_hour,
        "shift_start": clock(truck.shift_start) if truck.shift_start else None,
        "shift_end": None if truck.shift_end == math.inf else clock(truck.shift_end),
        "depot": truck.depot or None,
        "returns": truck.returns,
        "has": "; ".join(truck.has) or None,
        "max_trips": truck.max_trips,
        "reload_minutes": truck.reload_minutes or None,
        "max_hours": None if truck.max_hours == math.inf else truck.max_hours,
        "hours_rule": truck.hours_rule or None,
        "max_driving_hours": None if truck.max_driving_hours == math.inf else truck.max_driving_hours,
        "breaks": format_breaks(truck.all_breaks) or None,
        "ends_at": (truck.ends_at if isinstance(truck.ends_at, str) else truck.ends_at.id) or None,
        "available": truck.available,
        **{name: shown(field, getattr(truck, name), units) for name, field in PLAIN_VEHICLE.items()},
        "compartments": "; ".join(_compartment(part, units) for part in truck.compartments) or None,
        "container": truck.container,
        "doors": "; ".join(truck.doors),
        **{
            name: None
            if (size := getattr(truck, name)) is None
            else exact_size(size, units.size.symbol or "mm")
            for name in (*OPENING_MEASURES, *ARCH_MEASURES)
        },
        **dict.fromkeys(AXLE_FIELDS),
        **{name: _axle_unit(name, units).value(figure) for name, figure in axles.items()},
    }


def typed_record(row: Mapping[str, Any]) -> Record:
    """Of a table that was stored while it had errors. Earlier releases had three cells for one break."""
    minutes, start, end = (row.get(name) for name in _ONE_BREAK)
    times = f"{start}-{end}" if start and end else f"by {end}" if end else start or ""
    one_break = f"{minutes:g} min {times}".strip() if minutes else None
    return {name: row.get(name) for name in EDITED} | {"breaks": row.get("breaks") or one_break}


def _compartment(part: Compartment, units: Units) -> str:
    length = f" {exact_size(part.length, units.size.symbol or 'mm'):g}" if part.length else ""
    return f"{part.temperature}{length}"


def exact_size(millimetres: int, unit: str) -> float:
    """The shortest number that is read back as exactly this size: 96 in for 2,438 mm."""
    factor = FACTORS[Measure.SIZE][unit]
    rounded = (round((millimetres + Decimal("0.4")) / factor, places) for places in range(3))
    return float(next(size for size in rounded if int(size * factor) == millimetres))


def _axle_unit(name: str, units: Units) -> Unit:
    return units.size if AXLE_FIELDS[name].measure is Measure.SIZE else units.weight


def with_new_names(
    known: Mapping[str, Vehicle], before: Sequence[Record], after: Sequence[Record]
) -> dict[str, Vehicle]:
    """A row that is renamed is still the truck that it was. One edit never both renames and adds or drops."""
    renamed = {}
    if len(before) == len(after):
        for old, new in zip(_names(before), _names(after), strict=True):
            if new != old and old in known:
                renamed[new] = replace(known[old], name=new)
    return {**known, **renamed}


def _names(records: Sequence[Record]) -> list[str]:
    """As the reader gives them."""
    written = [plain_id(_cell(record["vehicle"])) for record in records]
    return distinct_names(written, [_cell(record["plate"]) or _cell(record["driver"]) for record in records])


def without_outdated_figures(
    records: Sequence[Record], known: Mapping[str, Vehicle], units: Units
) -> list[Record]:
    """Typical figures are those of the preset. A truck of another size has other axles, doors and arches."""
    return [
        _without_outdated(record, known[name], units) if name in known else record
        for name, record in zip(_names(records), records, strict=True)
    ]


def _without_outdated(record: Record, truck: Vehicle, units: Units) -> Record:
    before, typical = record_of(truck, units), typical_parts(truck)
    length, width, height = (record[side] != before[side] for side in SIDES)
    is_stronger = (record["payload"] or math.inf) > (before["payload"] or math.inf)
    for names, is_outdated in (
        (tuple(AXLE_FIELDS), truck.axles and truck.axles.typical and (is_stronger or length)),
        (OPENING_MEASURES, "opening" in typical and (width or height)),
        (ARCH_MEASURES, "wheel arches" in typical and (length or width)),
    ):
        if is_outdated and all(record[name] == before[name] for name in names):
            record = record | dict.fromkeys(names)
    return record


def read_records(
    records: Sequence[Record],
    known: Mapping[str, Vehicle],
    units: Units,
    purpose: Purpose,
    place_ends: PlaceEnds | None = None,
) -> tuple[tuple[Vehicle, ...] | None, Findings]:
    """The table passes through the same reader as a fleet file."""
    cells = as_table(Kind.FLEET, "Trucks", columns_of(units), records)
    fleet, findings = purpose.fleet(cells), cells.findings
    if fleet is None or findings.blocked:
        return None, findings
    fleet = tuple(_exact(truck, known.get(truck.name), units) for truck in fleet)
    fleet = place_ends(fleet, findings) if place_ends else fleet
    return None if findings.blocked else fleet, findings


def as_table(
    kind: Kind, title: str, columns: Mapping[str, tuple[str, str | None]], records: Sequence[Record]
) -> Cells:
    """An editor's rows, for the reader. `columns` has each field's heading and unit."""
    rows = [Row(n, [_cell(record[field]) for field in columns]) for n, record in enumerate(records, 1)]
    grid = Grid(title, title, tuple(heading for heading, _ in columns.values()), rows)
    mapped = {
        field: Column(n, heading, field, unit) for n, (field, (heading, unit)) in enumerate(columns.items())
    }
    return Cells(Table(grid, kind, mapped), Choices(), Findings())


def _cell(value: object) -> str:
    return Number(f"{value:.15g}") if isinstance(value, float | int) else clean(str(value or ""))


def _exact(truck: Vehicle, known: Vehicle | None, units: Units) -> Vehicle:
    if known is None:
        return truck
    now, before = record_of(truck, units), record_of(known, units)
    same = {field for field in now if field != "vehicle" and now[field] == before[field]}
    if same >= set(AXLE_FIELDS):
        same.add("axles")
    if "breaks" in same:
        same.update(_ONE_BREAK)
    return replace(truck, **{field: getattr(known, field) for field in same - set(AXLE_FIELDS)})
