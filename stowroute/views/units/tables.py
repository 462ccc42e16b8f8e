"""Units and their cases as tables for a warehouse system. Their columns are the same on every day."""

from __future__ import annotations

import pandas as pd

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.plans.carried_columns import extras_of, with_extras
from stowroute.views.units.cold import compartment_name, compartment_of
from stowroute.views.units.contents import case_count, content_lines
from stowroute.views.units.dispatch import Dispatch, dispatches
from stowroute.views.units.layers import layers_of
from stowroute.views.units.names import unit_name

_OF_THE_TRIP = ("Truck", "Trip", "Stop", "Loading step")
_OF_THE_UNIT = ("Unit", "Load unit", "Status", "Job", *_OF_THE_TRIP, "Compartment", "Customer id", "Customer")


def units_table(result: Result, units: Units) -> pd.DataFrame:
    """A row for each. Its height and weight include the pallet or cage."""
    rows = [
        (
            *_unit_cells(result, each),
            *(each.order, unit_name(each.customer, unit), str(unit.temperature), case_count(unit)),
            *map(units.size.value, (unit.length, unit.width, unit.height)),
            *(units.weight.value(unit.weight), "; ".join(content_lines(unit))),
        )
        for each in dispatches(result)
        for unit in [each.unit]
    ]
    sides = map(units.size.heading, ("Length", "Width", "Height"))
    return _table(
        rows, ["Order", "Name", "Temperature", "Cases", *sides, units.weight.heading("Weight"), "Goods"]
    )


def cases_table(result: Result, units: Units) -> pd.DataFrame:
    """A row for each case on a unit, layer by layer, with its sizes as it is placed."""
    rows, carried = [], []
    for each in dispatches(result):
        whose, goods = _unit_cells(result, each), {item.id: item for item in each.unit.goods}
        cases = ((layer.number, box) for layer in layers_of(each.unit.unit) for box in layer.boxes)
        for number, (layer, box) in enumerate(cases, 1):
            item = goods[box.item]
            rows.append(
                (
                    *(*whose, item.order_id or each.customer.order_id, layer, number),
                    *(item.id, item.description, str(item.temperature)),
                    *map(units.size.value, (box.length, box.width, box.height, box.x, box.y, box.z)),
                    units.weight.value(item.weight),
                )
            )
            carried.append(extras_of(each.customer, [item]))
    sides = map(units.size.heading, ("Length", "Width", "Height", "Along", "Across", "Above deck"))
    about = ("Order", "Layer", "Case", "Item", "Description", "Temperature")
    return with_extras(_table(rows, [*about, *sides, units.weight.heading("Weight")]), carried)


def _unit_cells(result: Result, each: Dispatch) -> tuple[object, ...]:
    number, turn, compartment = None, None, ""
    if each.trip is not None:
        trip = result.plan.trucks[each.trip]
        number, turn = result.plan.numbers[each.trip], trip.turn
        if each.box and (part := compartment_of(trip, each.box)):
            compartment = compartment_name(trip, part)
    return (
        *(each.unit.id, each.unit.kind.name, each.status, "collect" if each.unit.collect else "deliver"),
        *(number, turn, each.stop, each.step, compartment, each.customer.id, each.customer.label),
    )


def _table(rows: list[tuple[object, ...]], headings: list[str]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=[*_OF_THE_UNIT, *headings]).astype(dict.fromkeys(_OF_THE_TRIP, "Int64"))
