"""The table of trucks, and the truck that stands in when there is none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver import Customer, Item, Rotation, Vehicle
from stowroute.common.errors import Finding
from stowroute.common.presets import PRESETS
from stowroute.reading.contents.axles import read_axles
from stowroute.reading.contents.duties import read_duties
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings
from stowroute.reading.limits import MAX_TRUCK_TYPES
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.values.cells import Cells, or_unlimited, plain_id

USUAL_TRUCK = PRESETS["7.5 t box"]
_STAND_INS = (USUAL_TRUCK, PRESETS["13.6 m trailer"])
_USUAL_LENGTHS = (1_000, 30_000)  # mm
_LIGHTEST_PAYLOAD = 50  # kg


def read_fleet(cells: Cells, routed: bool) -> tuple[Vehicle, ...] | None:
    errors = cells.findings.errors
    earlier = len(errors)
    if not 0 < len(cells.rows) <= MAX_TRUCK_TYPES:
        message = f"The fleet has {len(cells.rows):,} types of truck. List from 1 to {MAX_TRUCK_TYPES}."
        errors.append(Finding(message, cells.table.source))
        return None
    if not (cells.require("vehicle") & cells.require_sizes()):
        return None
    first_rows: dict[str, int] = {}
    fleet = []
    for row in cells.rows:
        name = plain_id(cells.text(row, "vehicle"))
        if not name:
            cells.fail(row, "vehicle", "Every type of truck needs a name. Enter one, or delete the row.")
        elif first_rows.setdefault(name, row.number) != row.number:
            cells.fail(row, "vehicle", f"Row {first_rows[name]} has this name too. Rename one, or use count.")
        if truck := _vehicle(cells, row, name, routed):
            fleet.append(truck)
    cells.finish()
    if len(errors) > earlier or len(fleet) < len(cells.rows):
        return None
    if all(truck.count == 0 for truck in fleet):
        message = "Every count is 0, so nothing can be delivered. Leave it empty for as many as needed."
        cells.findings.warnings.append(Finding(message, cells.table.source))
    return tuple(fleet)


def _vehicle(cells: Cells, row: Row, name: str, routed: bool) -> Vehicle | None:
    sizes = cells.sizes(row)
    count = None if cells.text(row, "count").casefold() in NO_LIMIT else cells.whole(row, "count")
    payload = None if cells.text(row, "payload").casefold() in NO_LIMIT else cells.amount(row, "payload")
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
    if not _USUAL_LENGTHS[0] <= sizes[0] <= _USUAL_LENGTHS[1]:
        cells.remark(row, "length", "The truck in {rows} is under 1 m or over 30 m long. Check the unit.")
    duties = read_duties(cells, row, (start or 0.0, or_unlimited(end)))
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
        axles=read_axles(cells, row, sizes[0], payload),
        **duties,
    )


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
    if item.rotation is Rotation.SIDE:
        upright = replace(item, rotation=Rotation.UPRIGHT)
        return _takes(truck, upright) or _takes(truck, replace(upright, width=item.height, height=item.width))
    free_sides = {Rotation.FIXED: 0, Rotation.UPRIGHT: 2, Rotation.ANY: 3}[item.rotation]
    box, space = (
        sorted(sides[:free_sides]) + sides[free_sides:]
        for sides in ([item.length, item.width, item.height], [truck.length, truck.width, truck.height])
    )
    return item.weight <= truck.payload and all(a <= b for a, b in zip(box, space, strict=True))
