"""The columns of a fleet, in the order of the truck table."""

from __future__ import annotations

import math
from dataclasses import replace

from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields import drivers
from stowroute.reading.tables.fields.field import FROM, ID, UNTIL, Field, Holds, Shown, each, mark
from stowroute.reading.tables.fields.goods import LOADING_METRE_NAMES, SIZES, VOLUME_NAMES

_TRUCK = "vehicle,truck,lorry"
_LIMIT = "limit,max,max load,max weight,rating,capacity,gawr"
_EMPTY = "empty,empty weight,tare,unladen,kerb weight,curb weight"
_SIZES, _CREW, _AXLES = (Shown.TEMPLATE | view for view in (Shown.SIZES, Shown.CREW, Shown.AXLES))
_ROADS = _SIZES | Shown.ROUTES_ONLY
_DUTIES = Shown.TEMPLATE | Shown.DUTIES | Shown.ROUTES_ONLY


def _axle_weights(axle: str, names: str, limit_help: str = "") -> tuple[Field, Field]:
    """Data sheets put the word for the figure before the axle or after it."""
    spelled = f"{names},{each(names, 'load,weight')}"
    limits = f"{each(names, _LIMIT)},{each('max,maximum,gawr', spelled)}"
    empties = f"{each(names, _EMPTY)},{each(_EMPTY, names)}"
    empty_help = "What a weighbridge shows for this axle, with no cargo."
    return (
        Field(f"{axle}_limit", limits, measure=Measure.WEIGHT, help=limit_help, shown=_AXLES, wary=True),
        Field(f"{axle}_empty", empties, measure=Measure.WEIGHT, help=empty_help, shown=_AXLES, wary=True),
    )


def _axle_distance(name: str, synonyms: str, help: str = "") -> Field:
    return Field(name, synonyms, measure=Measure.SIZE, help=help, shown=_AXLES, wary=True)


AXLES = (
    _axle_distance("wheelbase", "tractor wheelbase,radstand,empattement,wielbasis"),
    _axle_distance(
        "front_axle_to_body",
        "front axle to cargo space,front axle to load space,front axle to bulkhead",
        "Rigid trucks only.",
    ),
    *_axle_weights("front_axle", "front axle,steer axle,front"),
    *_axle_weights(
        "rear_axle", "rear axle,rear axles,drive axle,drive axles,rear", "On a tractor, the drive axle."
    ),
    _axle_distance(
        "fifth_wheel_lead",
        "5th wheel lead,fifth wheel offset,sattelvormass",
        "This and the columns after it are for semi-trailers only.",
    ),
    _axle_distance(
        "kingpin_setback", "kingpin setting,kingpin position,kingpin offset,front wall to kingpin"
    ),
    _axle_distance("trailer_wheelbase", each("kingpin to", "axle,axles,trailer axle,trailer axles,bogie")),
    *_axle_weights("trailer_axle", "trailer axle,trailer axles,trailer axle group,trailer bogie,bogie"),
)
_ARCH = (
    "arch,arches,wheel arch,wheel arches,wheelarch,wheelarches,wheel well,wheel wells,wheelhouse,wheel box"
)
_OPENING = "door,doors,rear door,rear doors,opening,rear opening,door opening,rear door opening,door aperture"


def _body_size(name: str, synonyms: str, help: str = "") -> Field:
    return Field(name, synonyms, measure=Measure.SIZE, help=help, shown=Shown.TEMPLATE | Shown.BODY)


BODY = (
    _body_size(
        "door_width",
        f"{each(f'{_OPENING},aperture,rear aperture', 'width,w')},türbreite",
        "Of the rear opening. Empty: the whole width.",
    ),
    _body_size(
        "door_height",
        f"{each(f'{_OPENING},aperture,rear aperture', 'height,h')},türhöhe",
        "Of the rear opening. Empty: the whole height.",
    ),
    Field(
        "doors",
        "door,door sides,loading sides,opens at,openings,türen",
        holds=Holds.LIST,
        help="Any of: rear; left; right. A side opens along its whole length. Empty: rear.",
        shown=Shown.TEMPLATE | Shown.BODY,
    ),
    _body_size(
        "arch_start",
        f"{each(_ARCH, 'start,from cab,from bulkhead,position,offset')},{each('bulkhead to,cab to', _ARCH)}",
        "From the cab wall. Empty: a flat floor.",
    ),
    _body_size("arch_length", f"{each(_ARCH, 'length')},radkastenlänge"),
    _body_size("arch_height", f"{each(_ARCH, 'height')},radkastenhöhe"),
    _body_size(
        "width_between_arches",
        f"{each('between,width between,distance between,width at', _ARCH)},breite zwischen radkästen",
    ),
)


def _capacity_names(things: str) -> str:
    return f"{each('max,maximum,capacity,max capacity', things)},{each(things, 'capacity,limit,max')}"


_PALLETS = "pallets,pallet,plts,euro pallets,epal,skids"
_UNITS = (
    "units,unit,pieces,pcs,items,parcels,parcel,packages,boxes,cartons,cases,crates,cages,roll cages,totes,"
    "colli"
)
CAPACITIES = tuple(
    replace(field, least=0.001, shown=Shown.TEMPLATE | Shown.CAPACITIES, wary=True, spare=True)
    for field in (
        Field(
            "max_volume",
            f"{VOLUME_NAMES},cbm,m3,{_capacity_names('volume,vol,cube')},cubic capacity,"
            f"{each('load,loading,usable', 'volume,space,cube')},ladevolumen,laderaum",
            "cubic,space,max,size,load capacity,max load,load,capacity",
            Measure.VOLUME,
            label="Volume",
            help="Of all the goods aboard. Empty: as its sizes allow.",
        ),
        Field(
            "max_pallets",
            f"{_PALLETS},{_capacity_names(_PALLETS)},paletten,stellplätze,palettenstellplätze,"
            f"{each('pallet,plt,euro pallet,skid', 'places,spaces,positions,slots,spots')},no of pallets",
            holds=Holds.NUMBER,
            label="Pallet places",
            help="Empty: as many euro pallets as its floor takes.",
        ),
        Field(
            "max_loading_metres",
            f"{LOADING_METRE_NAMES},{_capacity_names(LOADING_METRE_NAMES)}",
            measure=Measure.FLOOR,
            label="Loading metres",
            help="Empty: its length.",
        ),
        Field(
            "max_units",
            f"{_capacity_names(_UNITS)},max quantity,max qty",
            "parcels,packages,pieces,cartons,boxes,cases,crates,cages,roll cages,totes",
            holds=Holds.WHOLE,
            label="Most pieces",
            help="Aboard at one time. Empty: no limit.",
        ),
    )
)
_MOST_STOPS = each("max,maximum,most", "stops,drops,deliveries,visits")
_OPTIONAL = (
    Field(
        "depot",
        "home depot,start depot,depot id,base",
        help="Its id or name, if there are several.",
        shown=_DUTIES,
    ),
    Field(
        "returns",
        "return to depot,returns to depot,round trip,comes back",
        holds=Holds.FLAG,
        default=True,
        label="Comes back",
        shown=_DUTIES,
    ),
    Field(
        "has",
        "equipment,equipped with,skills,ausstattung",
        "features,vehicle features",
        holds=Holds.LIST,
        help="What stops may need, like: tail lift; refrigerated",
        shown=Shown.TEMPLATE | Shown.DUTIES,
    ),
    Field(
        "max_trips",
        "trips,maximum trips,trips per day,max trips per day,touren",
        holds=Holds.WHOLE,
        label="Most trips",
        shown=_DUTIES,
    ),
    Field(
        "reload_minutes",
        "reload,reload time,reloading,reloading time,turnaround",
        measure=Measure.DURATION,
        unit="min",
        label="Reloading",
        shown=_DUTIES,
    ),
    drivers.MAX_HOURS,
    *(replace(field, shown=Shown.TEMPLATE | Shown.ROUTES_ONLY) for field in drivers.FIRST_BREAK),
    Field(
        "plate",
        f"{each('reg,registration,plate', 'no,number')},"
        f"{each('number,licence,license,registration', 'plate')},"
        "reg,registration,rego,vrn,vrm,kennzeichen,kenteken,immatriculation,matrícula,targa",
        "vin",
        default="",
        help="A row with a plate or a driver is one truck.",
        shown=_CREW,
        plain=True,
    ),
    Field("driver", "driver name,fahrer,chauffeur,conductor", "crew", default="", shown=_CREW, plain=True),
    Field(
        "available",
        "availability,available today,avail,in service,verfügbar,einsatzbereit,beschikbaar,dispo",
        "active,on road,today,working,working today,enabled,in use,use,"
        "operational,roadworthy,on duty,einsatz,aktiv",
        holds=Holds.FLAG,
        topic=vocabulary.AVAILABILITY,
        default=True,
        help="Otherwise it stays home, also on later days.",
        shown=_CREW,
    ),
    Field(
        "outer_height",
        each("overall,external,exterior,outside,total,travelling", "height"),
        measure=Measure.SIZE,
        least=1,
        help="For low bridges on a map. Empty: estimated.",
        shown=_AXLES | Shown.ROUTES_ONLY,
        plain=True,
    ),
    Field(
        "gross_weight",
        "gvw,gvwr,gvm,mam,gross vehicle weight,zgg,zulässiges gesamtgewicht,ptac",
        measure=Measure.WEIGHT,
        least=1,
        help="For weight limits on a map. Empty: estimated.",
        shown=_AXLES | Shown.ROUTES_ONLY,
        plain=True,
    ),
    Field(
        "empty_weight",
        f"{each('kerb,curb,tare,unladen', 'weight,mass')},kerb,tare,tara,unladen,leergewicht,poids à vide",
        measure=Measure.WEIGHT,
        help="Where no payload is given, it is the gross weight less this.",
    ),
    *BODY,
    Field(
        "max_stops",
        f"{_MOST_STOPS},{each(_MOST_STOPS, 'per day,per shift')},stop limit,max stopps",
        holds=Holds.WHOLE,
        least=1,
        label="Most stops",
        help="In one shift. Empty: no limit.",
        shown=_DUTIES,
        plain=True,
    ),
    Field(
        "max_km",
        "max distance,maximum distance,max range,distance limit,max route length,max mileage,longest way",
        "range,max,maximum",
        Measure.DISTANCE,
        default=math.inf,
        least=0.001,
        label="Longest way",
        help="In one shift. Empty: no limit.",
        shown=_DUTIES,
        plain=True,
    ),
    Field("status", "", "state", topic=vocabulary.AVAILABILITY),
    Field("driver_status", topic=vocabulary.AVAILABILITY),
    mark(
        "off_road", "off the road,off road until,vor,out of service,unavailable,in workshop,disabled,archived"
    ),
    Field("temperature", "temp,temperature control,temp control,temp zone", topic=vocabulary.TEMPERATURE),
    Field("date", "shift date,day", holds=Holds.DATE, help="The day on which this row holds."),
)
TRUCK = (
    Field(
        "vehicle",
        f"{each(_TRUCK, 'name,type')},truck,lorry,fahrzeug,véhicule,vehículo,camión",
        f"name,type,model,{each(_TRUCK, ID)},id,description,van",
        label="Truck",
        shown=_SIZES
        | Shown.CAPACITIES
        | Shown.CREW
        | Shown.DUTIES
        | Shown.HOURS
        | Shown.BODY
        | Shown.AXLES
        | Shown.COMPARTMENTS,
    ),
    Field(
        "count",
        "quantity,qty,available,number available,number of trucks,number of vehicles,anzahl",
        "number,trucks,vehicles,units,nombre,aantal,cantidad,antal",
        holds=Holds.WHOLE,
        label="How many",
        help="Empty: as many as needed.",
        shown=_SIZES,
    ),
    *(
        replace(
            size, help="Inside the cargo space. Empty: goods are only counted.", shown=size.shown and _SIZES
        )
        for size in SIZES
    ),
    Field(
        "payload",
        "max payload,max load,weight capacity,load capacity,weight limit,nutzlast,charge utile,"
        "carga máxima,carga útil",
        "max weight,maximum weight,capacity,weight,max capacity,capacity weight,load,size",
        Measure.WEIGHT,
        help="Empty: no limit.",
        shown=_SIZES | Shown.CAPACITIES,
    ),
    Field(
        "fixed_cost",
        "fixed costs,cost fixed,cost per day,daily cost,day rate,cost per trip",
        "fixed",
        holds=Holds.NUMBER,
        help="For each truck that goes out.",
        shown=_SIZES,
    ),
    Field(
        "cost_per_km",
        "cost,rate,price,per,variable cost,distance cost",
        measure=Measure.PER_DISTANCE,
        label="Cost per distance",
        shown=_ROADS,
    ),
    Field(
        "cost_per_hour",
        "hourly cost,hourly rate,cost per h,cost per hr,cost h,cost hour,rate per hour",
        holds=Holds.NUMBER,
        shown=_ROADS,
    ),
    Field(
        "shift_start",
        each("shift,available", FROM),
        f"{FROM},start time,{each('driver,work,work time', FROM)},depart,departure,beginn",
        Measure.CLOCK,
        help="Like 07:30. Empty: no limit.",
        shown=_ROADS,
    ),
    Field(
        "shift_end",
        each("shift,available", UNTIL),
        f"{UNTIL},end time,finish time,{each('driver,work,work time', UNTIL)},return by,back by,ende",
        Measure.CLOCK,
        help="Back at the depot by then. Empty: no limit.",
        shown=_ROADS,
    ),
    Field("shift", "working hours,shift hours", label="Shift (from–to)"),
    *AXLES,
    *(replace(field, wary=True, spare=True) for field in _OPTIONAL),
    *CAPACITIES,
    Field(
        "compartments",
        "compartment,kammern,compartiments,compartimenten,compartimentos",
        f"{each('temperature,temp', 'zones')},zones,chambers,bulkheads,temperaturzonen,vakken",
        Measure.SIZE,
        holds=Holds.LIST,
        help="From the cab to the rear, each with its length if that is fixed: frozen 300; chilled; ambient",
        shown=Shown.TEMPLATE | Shown.COMPARTMENTS,
        wary=True,
        spare=True,
    ),
    Field(
        "container",
        "is container,shipping container,iso container,lifted by crane,seecontainer,conteneur,zeecontainer",
        holds=Holds.FLAG,
        default=False,
        help="It is lifted by crane, so its load is also balanced along its length.",
        shown=Shown.TEMPLATE | Shown.COMPARTMENTS,
        wary=True,
        spare=True,
    ),
    *(replace(field, wary=True, spare=True) for field in drivers.FIELDS),
)
