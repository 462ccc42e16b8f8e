"""The registry of columns. The reader, the mapper, the templates, the editors and the exports draw on it."""

from __future__ import annotations

from dataclasses import replace

from stowroute.reading.choices import Kind
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields import goods, load_units, stops, traffic, trucks
from stowroute.reading.tables.fields.field import Field, Holds, Shown
from stowroute.reading.tables.fields.goods import SIDES
from stowroute.reading.tables.fields.stops import PLACE

__all__ = [
    "AXLE_FIELDS",
    "BODY_FIELDS",
    "FIELDS",
    "OCCASIONAL_ITEM",
    "PLACE",
    "PLAIN_CUSTOMER",
    "PLAIN_ITEM",
    "PLAIN_VEHICLE",
    "SIDES",
    "Field",
    "Holds",
    "Shown",
]

_LEGS = (
    Field("from", "from id,origin,origin id,source,from customer,von"),
    Field("to", "to id,destination,destination id,target,to customer,nach"),
    Field("distance", "dist,road distance,driving distance,entfernung", measure=Measure.DISTANCE),
    Field("time", "duration,travel time,driving time,drive time,fahrzeit", measure=Measure.DURATION),
    traffic.AREA,
)
_LINE = (goods.ITEM_ID, *goods.BOX, *goods.LINE)
# The template of items leaves to that of customers what both may hold.
_LINE_MINUTES = replace(
    stops.SERVICE_MINUTES, fallbacks=stops.LINE_MINUTES, wary=True, spare=True, shown=Shown.NOWHERE
)
_ORDER_ON_LINES = (*(replace(field, shown=Shown.NOWHERE) for field in stops.ORDER), _LINE_MINUTES)
_TEMPERATURE = replace(stops.TEMPERATURE, shown=Shown.TEMPLATE)
_TRAVEL = (goods.LOAD_UNIT, _TEMPERATURE, goods.GROUP, goods.APART_FROM, goods.DIAMETER, goods.HAZARD_CLASS)

FIELDS: dict[Kind, dict[str, Field]] = {
    kind: {field.name: field for field in fields}
    for kind, fields in {
        Kind.CUSTOMERS: (stops.OWN_ID, *stops.SITE, *stops.ORDER, goods.LOAD_UNIT, traffic.AREA),
        Kind.DEPOT: (stops.OWN_ID, *stops.SITE, traffic.AREA),
        Kind.ITEMS: (stops.CUSTOMER_ID, *_LINE, *_ORDER_ON_LINES, *_TRAVEL),
        Kind.ORDERS: (stops.CUSTOMER_ID, *stops.SITE, *_LINE, *stops.ORDER, *_TRAVEL, traffic.AREA),
        Kind.PRODUCTS: (
            goods.ARTICLE,
            *(field for field in goods.BOX if field.name not in ("quantity", "line_weight")),
            *(goods.PARENT, stops.NEEDS, goods.LINE_TYPE, _LINE_MINUTES, *_TRAVEL),
        ),
        Kind.PLACES: tuple(field for field in PLACE if field.name not in ("x", "y")),
        Kind.FLEET: trucks.TRUCK,
        Kind.UNITS: load_units.UNIT,
        Kind.TRAFFIC: traffic.PERIOD,
        Kind.LEGS: _LEGS,
        Kind.DISTANCES: (),
        Kind.TIMES: (),
        Kind.IGNORE: (),
    }.items()
}
# Fields of an item, under the same names, that a table shows only if some goods have them.
OCCASIONAL_ITEM = {field.name: field for field in _TRAVEL if field is not goods.HAZARD_CLASS}
AXLE_FIELDS = {field.name: field for field in trucks.AXLES}
BODY_FIELDS = {field.name: field for field in trucks.BODY}
PLAIN_CUSTOMER, PLAIN_ITEM, PLAIN_VEHICLE = (
    {field.name: field for field in fields if field.plain}
    for fields in ((*stops.SITE, *stops.ORDER), goods.BOX, trucks.TRUCK)
)
