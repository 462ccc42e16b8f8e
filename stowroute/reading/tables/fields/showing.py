"""A field on screen and in files that we write: its heading, and its value in the reader's units."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from stowroute.common.units import Measure as Unit
from stowroute.common.units import Units
from stowroute.reading.choices import Kind
from stowroute.reading.notation.measures import DEFAULT_UNITS, Measure
from stowroute.reading.notation.words import listed
from stowroute.reading.tables.fields import FIELDS, Field, Holds, Shown


def unit_of(field: Field, units: Units) -> Unit | None:
    by_measure: dict[Measure | None, Unit] = {
        Measure.SIZE: units.size,
        Measure.WEIGHT: units.weight,
        Measure.DISTANCE: units.distance,
        # The model has these two in metres, and not in millimetres.
        Measure.VOLUME: Unit("ft³", 0.3048**3, 2) if units.imperial else Unit("m³", 1, 4),
        Measure.FLOOR: Unit("ft", 0.3048, 1) if units.imperial else Unit("m", 1, 2),
    }
    return by_measure.get(field.measure)


def heading(field: Field, units: Units) -> str:
    if unit := unit_of(field, units):
        return unit.heading(field.title)
    return f"{field.title} ({field.unit})" if field.unit else field.title


def shown(field: Field, value: Any, units: Units) -> Any:
    """None for the default, which is an empty cell."""
    if value == field.default and field.holds is not Holds.FLAG:
        return None
    if field.holds is Holds.LIST:
        return "; ".join(value)
    if field.topic:
        return str(value)
    unit = unit_of(field, units)
    return unit.value(value) if unit else value


def stored(field: Field, cell: Any, units: Units) -> Any:
    """The reverse of `shown`."""
    if cell is None:
        return field.default
    if field.holds is Holds.LIST:
        return listed(cell)
    if unit := unit_of(field, units):
        return math.floor(round(cell * unit.worth, 6)) if field.measure is Measure.SIZE else cell * unit.worth
    return int(cell) if field.holds is Holds.WHOLE and cell == int(cell) else cell


def cells_of(thing: object, fields: Mapping[str, Field], units: Units) -> dict[str, Any]:
    """The plain fields of a customer, an item or a truck, by heading."""
    return {
        heading(field, units): shown(field, getattr(thing, name), units) for name, field in fields.items()
    }


def dtype_of(field: Field) -> str:
    """As pandas names it."""
    if field.holds is Holds.FLAG:
        return "boolean"
    return "Int64" if field.holds is Holds.WHOLE else "Float64" if field.is_number else "string"


def template(kind: Kind) -> str:
    """The header of a blank table."""
    units = {
        measure: f"_{DEFAULT_UNITS[measure]}" for measure in (Measure.SIZE, Measure.WEIGHT, Measure.VOLUME)
    }
    fields = (field for field in FIELDS[kind].values() if Shown.TEMPLATE in field.shown)
    return ",".join(f.name + (units.get(f.measure, "") if f.measure and f.is_number else "") for f in fields)
