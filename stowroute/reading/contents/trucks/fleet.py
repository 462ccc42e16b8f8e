"""The table of trucks, and the truck that stands in when there is none."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from solver import Customer, Item, Vehicle
from solver.for_app import CAPACITIES, least_depth
from stowroute.common.errors import Finding, quoted
from stowroute.common.rules import USUAL_RULES
from stowroute.reading.contents.goods.bulk import figure
from stowroute.reading.contents.goods.products import SIZES, has_figure
from stowroute.reading.contents.trucks.axles import read_axles
from stowroute.reading.contents.trucks.bodies import read_body
from stowroute.reading.contents.trucks.compartments import read_compartments
from stowroute.reading.contents.trucks.duties import read_drivers_day, read_duties
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings, Remedy
from stowroute.reading.limits import MAX_FLEET_ROWS
from stowroute.reading.notation.measures import UNIT_NAMES
from stowroute.reading.notation.vocabulary import AVAILABILITY
from stowroute.reading.notation.words import NO_LIMIT, TICKS
from stowroute.reading.presets import PRESETS
from stowroute.reading.tables.columns import chosen_meaning, column_flag, column_key, meaning_text
from stowroute.reading.tables.fields import PLAIN_VEHICLE
from stowroute.reading.values.cells import Cells, or_unlimited, plain_id

USUAL_TRUCK = PRESETS["7.5 t box"]
_STAND_INS = (USUAL_TRUCK, PRESETS["13.6 m trailer"])
_USUAL_LENGTHS = (1_000, 30_000)  # mm
_LARGEST_VOLUME = 150  # m³
_FITS_ANY = min(side for truck in _STAND_INS for side in truck.opening or ())  # mm
_LIGHTEST_PAYLOAD = 50  # kg
_MAY_BE_GROSS = re.compile(r"(?i)(?!.*(load|capacity)).*weight")


def read_fleet(cells: Cells, *, routed: bool = True) -> tuple[Vehicle, ...] | None:
    """Unless the trucks are `routed`, nothing is said of their drivers' days and their costs per km."""
    errors = cells.findings.errors
    earlier = len(errors)
    if not 0 < len(cells.rows) <= MAX_FLEET_ROWS:
        message = f"The fleet has {len(cells.rows):,} rows. List from 1 to {MAX_FLEET_ROWS:,}."
        errors.append(Finding(message, cells.table.source))
        return None
    has_sizes = any(has_figure(cells, row, SIZES) for row in cells.rows)
    is_named = cells.has_any("plate", "driver") or cells.require("vehicle")
    if (has_sizes and not cells.require_sizes()) or not is_named:
        return None
    crews = [_crew(cells, row) for row in cells.rows]
    noted = cells.words.warnings_in_text(AVAILABILITY, cells.rows, ("driver",))
    marks = {cells.text(row, "available").casefold() for row in cells.rows} - {""}
    is_ticked = bool(marks) and marks <= TICKS  # nobody ticks some trucks to say that all go
    read = []
    for row, name, crew in zip(cells.rows, _names(cells, crews), crews, strict=True):
        at_home, before = _why_at_home(cells, row, noted.get(row.number)), len(errors)
        if is_ticked and not cells.text(row, "available"):
            at_home = at_home or f"{cells.columns['available'].header}: not ticked"
        truck = _vehicle(cells, row, name, {**crew, "available": not at_home}, routed, has_sizes)
        cells.became[row.number] = name
        if at_home:
            cells.note_left_out(row, "unavailable", at_home)
        if at_home and len(errors) > before and len(cells.rows) > 1:
            del errors[before:]  # a truck that was sold needs no sizes
        else:
            read.append(truck)
    fleet = tuple(filter(None, read))
    cells.finish()
    if len(errors) > earlier or len(fleet) < len(read):
        return None
    if all(truck.count == 0 for truck in fleet):
        message = "Every count is 0, so nothing can be delivered. Leave it empty for as many as needed."
        cells.findings.warnings.append(Finding(message, cells.table.source))
    return _counted(cells, fleet)


def _crew(cells: Cells, row: Row) -> dict[str, Any]:
    crew, count = cells.plain_values(row, PLAIN_VEHICLE), plain_id(cells.text(row, "count"))
    if count.isdecimal() and int(count) > 1 and crew.keys() & {"plate", "driver"}:
        cells.remark(
            row, "count", "Several trucks stand in {rows}, so the plate and the driver are not shown."
        )
        return {name: value for name, value in crew.items() if name not in ("plate", "driver")}
    return crew


def distinct_names(written: list[str], marks: list[str]) -> list[str]:
    """Trucks that share a name are told apart by their marks: their plates, or else their drivers."""
    shared = Counter(written)
    return [
        f"{name} ({mark})" if name and mark and shared[name] > 1 else name or mark
        for name, mark in zip(written, marks, strict=True)
    ]


def _names(cells: Cells, crews: list[dict[str, Any]]) -> list[str]:
    written = [plain_id(cells.text(row, "vehicle")) for row in cells.rows]
    names = distinct_names(written, [crew.get("plate") or crew.get("driver") or "" for crew in crews])
    first_rows: dict[tuple[str, str], int] = {}
    for row, name, crew in zip(cells.rows, names, crews, strict=True):
        plate = "".join(crew.get("plate", "").casefold().split())
        if not name:
            cells.fail(row, "vehicle", "Every type of truck needs a name. Enter one, or delete the row.")
        elif plate and (first := first_rows.setdefault(("plate", plate), row.number)) != row.number:
            cells.fail(row, "plate", f"Row {first} has this plate too. Keep one row for each truck.")
        elif (first := first_rows.setdefault(("name", name), row.number)) != row.number:
            cells.fail(row, "vehicle", f"Row {first} has this name too. Rename one, or use count.")
    return names


def _counted(cells: Cells, fleet: tuple[Vehicle, ...]) -> tuple[Vehicle, ...]:
    """A table with no counts may list types of truck, or each truck."""
    unlimited = [truck for truck in fleet if truck.count is None]
    if "count" in cells.columns or not unlimited:
        return fleet
    if "one-each" in cells.choices.noted or len(unlimited) < len(fleet):
        message = "There is no count, so each row is one truck."
        cells.findings.assume(Finding(message, cells.table.source))
        return tuple(replace(truck, count=1) if truck.count is None else truck for truck in fleet)
    if len({replace(truck, name="", available=True) for truck in fleet}) < len(fleet):
        message = (
            "Some rows differ only in their names, and there is no count, so each stands for as many trucks "
            "as needed. Or is each row one truck?"
        )
        one_each = Remedy("Each row is one truck", (("noted", "one-each", "yes"),))
        cells.findings.ask_to_confirm(
            "unlimited", Finding(message, cells.table.source, flag="--confirm one-each"), one_each
        )
    return fleet


def _why_at_home(cells: Cells, row: Row, note: tuple[str, str] | None) -> str:
    said = [
        name for name in ("available", "status", "driver_status") if cells.words.meaning(row, name) == "no"
    ]
    if cells.flag(row, "off_road"):
        said.append("off_road")
    said += [
        name
        for name in ("shift", "shift_start")
        if AVAILABILITY.known(cells.text(row, name)) == "no" and cells.text(row, name).isalpha()
    ]
    if said:
        return f"{cells.columns[said[0]].header}: {cells.text(row, said[0])}"
    return ": ".join(note) if note and cells.words.suspect(AVAILABILITY, row, *note) == "no" else ""


def is_called(truck: Vehicle, name: str) -> bool:
    """By its name or its plate, whatever the case and the spaces; not by its type, as a pin may."""
    wanted, *own = ("".join(text.casefold().split()) for text in (name, truck.name, truck.plate))
    return bool(wanted) and wanted in own


def off_the_road(trucks: Sequence[Vehicle], names: Collection[str]) -> tuple[Vehicle, ...]:
    return tuple(
        replace(t, available=False) if any(is_called(t, name) for name in names) else t for t in trucks
    )


def _vehicle(
    cells: Cells, row: Row, name: str, crew: dict[str, Any], routed: bool, others_have_sizes: bool
) -> Vehicle | None:
    capacities = _capacities(cells, row)
    sizes: tuple[int, ...] | None = (0, 0, 0)
    if has_figure(cells, row, SIZES):
        sizes = cells.sizes(row)
    elif others_have_sizes and not has_figure(cells, row, (*CAPACITIES, "payload")):
        column = next(name for name in SIZES if name in cells.columns)
        cells.fail(row, column, "This truck has no sizes, though others have. Enter them, or a capacity.")
        sizes = None
    count = None if cells.text(row, "count").casefold() in NO_LIMIT else cells.whole(row, "count")
    payload = _payload(cells, row)
    fixed, hourly = cells.amount(row, "fixed_cost"), cells.amount(row, "cost_per_hour")
    per_km = cells.amount(row, "cost_per_km", default=1.0)
    start, end = cells.span(row, "shift")
    if payload == 0:
        cells.fail(row, "payload", "A payload must be above zero. Leave it empty for no limit.")
    elif payload is not None and payload < _LIGHTEST_PAYLOAD:
        cells.remark(row, "payload", "The payload in {rows} is under 50 kg. If it is in tonnes, write 3.5 t.")
    if routed and (fixed or hourly) and not cells.text(row, "cost_per_km"):
        cells.remark(row, "cost_per_km", "No cost per km in {rows}, so 1 is taken. Enter 0 for none.")
    if sizes is None or payload == 0 or per_km is None:
        return None
    if sizes[0] and not _USUAL_LENGTHS[0] <= sizes[0] <= _USUAL_LENGTHS[1]:
        cells.remark(row, "length", "The truck in {rows} is under 1 m or over 30 m long. Check the unit.")
    shift = start or 0.0, or_unlimited(end)
    duties = read_duties(cells, row) | read_drivers_day(
        cells if routed else cells.without_remarks, row, shift
    )
    if fixed and duties.get("max_trips", 1) > 1 and "trip" in cells.columns["fixed_cost"].header.casefold():
        cells.remark(
            row, "fixed_cost", "In {rows} this is paid once a day, however many trips a truck makes."
        )
    return Vehicle(
        name=name,
        count=count,
        length=sizes[0],
        width=sizes[1],
        height=sizes[2],
        payload=or_unlimited(payload),
        fixed_cost=fixed or 0.0,
        cost_per_km=per_km,
        cost_per_hour=hourly or 0.0,
        shift_start=float(start or 0),
        shift_end=float(or_unlimited(end)),
        axles=read_axles(cells, row, sizes[0], payload) if sizes[0] else None,
        **(read_body(cells, row, sizes) if sizes[0] else {}),
        compartments=read_compartments(cells, row, sizes[0]),
        container=bool(cells.flag(row, "container")),
        **capacities,
        **duties,
        **crew,
    )


def _payload(cells: Cells, row: Row) -> float | None:
    """Beside an empty weight, a "Max weight" is more likely that of the loaded truck."""
    is_given = cells.text(row, "payload").casefold() not in NO_LIMIT
    payload = cells.amount(row, "payload") if is_given else None
    name = "payload" if is_given else "gross_weight"
    if not (has_figure(cells, row, ("empty_weight",)) and has_figure(cells, row, (name,))):
        return payload
    column, grid = cells.columns[name], cells.table.grid
    is_chosen = chosen_meaning(grid, column.header, cells.choices) is not None
    if is_given and (is_chosen or "gross_weight" in cells.columns or not _MAY_BE_GROSS.match(column.header)):
        return payload
    rest = figure(cells, row, name) - figure(cells, row, "empty_weight")
    if rest <= 0:
        return payload
    if not is_chosen and all(doubt.about.column != column.header for doubt in cells.findings.doubts):
        labels = {"gross_weight": "Yes, it includes the truck", "payload": "No, it is the payload"}
        message = (
            f"The payload is taken as this less {quoted(cells.columns['empty_weight'].header)}. "
            "Is this the weight of the loaded truck?"
        )
        about = Finding(message, grid.source, column=column.header, flag=column_flag(column.header, labels))
        answers = [Answer(label, column_key(grid, column.header), field) for field, label in labels.items()]
        cells.findings.doubt(about, "column", answers, serious=True)
    return rest


def _capacities(cells: Cells, row: Row) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in CAPACITIES:
        if has_figure(cells, row, (name,)):
            found[name] = (cells.whole if name == "max_units" else cells.amount)(row, name) or None
        elif "0" in cells.text(row, name):
            if has_figure(cells, row, SIZES) or not any(has_figure(cells, r, (name,)) for r in cells.rows):
                cells.remark(row, name, "The 0 in {rows} is read as an empty cell.")
            else:
                cells.fail(row, name, "A capacity must be above zero. Enter a small one, or leave it empty.")
    if (volume := found.get("max_volume")) and volume > _LARGEST_VOLUME and not has_figure(cells, row, SIZES):
        column = cells.columns["max_volume"]
        key = column_key(cells.table.grid, column.header)
        remedies = (
            Remedy(f"It is in {UNIT_NAMES[unit]}", (("column", key, meaning_text("max_volume", unit)),))
            for unit in ("l", "ft3")
        )
        message = (
            f"No truck holds over {_LARGEST_VOLUME} m³. Is this in another unit? It is planned as written."
        )
        about = Finding(message, cells.table.source, column=column.header, flag="--column")
        cells.findings.ask_to_confirm("truck-volume", about, *remedies)
    return found


def stand_in_fleet(customers: Sequence[Customer], findings: Findings) -> tuple[Vehicle, ...]:
    """A box truck, unless some boxes need a trailer."""
    items = [item for customer in customers for item in customer.items]
    truck = _STAND_INS[0]
    if not all(_takes(truck, item) for item in items):
        truck = max(_STAND_INS, key=lambda candidate: sum(_takes(candidate, item) for item in items))
    message = f"No fleet was given, so the plan uses as many {truck.name} trucks as it needs."
    findings.assume(Finding(message, flag="--fleet"))
    return (truck,)


def _takes(truck: Vehicle, item: Item) -> bool:
    if item.weight > truck.payload:
        return False
    if item.is_measured:
        return max(item.length, item.width, item.height) <= _FITS_ANY or least_depth(item, truck) > 0
    fits_floor = item.loading_metres / item.quantity <= truck.length / 1000
    return fits_floor and item.volume <= USUAL_RULES.usable * truck.volume
