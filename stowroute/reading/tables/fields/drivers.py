"""The columns of a fleet that are about the driver's day: its hours, its breaks and where it ends."""

from __future__ import annotations

from solver.for_app import MOST_BREAKS
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields.field import FROM, UNTIL, Field, Holds, Shown, each

# How the fields of each break begin: break_start, break_2_start, ...
BREAKS = ("break", *(f"break_{number}" for number in range(2, MOST_BREAKS + 1)))
ENDS = ("ends_at", "end_postcode", "end_city", "end_latitude", "end_longitude", "end_x", "end_y")
_HOURS = Shown.TEMPLATE | Shown.HOURS | Shown.ROUTES_ONLY
_DRIVING = (
    "driving,drive time,driving time,driving duration,daily driving,daily driving time,lenkzeit,rijtijd,"
    "temps de conduite,durée de conduite"
)
_LIMITED = f"{_DRIVING},drive,travel time,fahrzeit,conduite"
_MOST_DRIVING = (
    f"{each('max,maximum,most,maximale', _LIMITED)},{each(_LIMITED, 'limit,max,maximum,maximal,maximale')}"
)
_DRIVERS_HOURS = "drivers hours,drivers' hours,driver hours,driving hours"
_LAW = "rule,rules,regulation,regulations,regime,law,ruleset,cycle"
_END = "end,ending,finish,finishing"


def _break(name: str) -> tuple[Field, ...]:
    label = name.replace("_", " ").capitalize()
    return (
        Field(
            f"{name}_minutes",
            f"{name},{each(name, 'duration,length')}" + (",pause" if name == BREAKS[0] else ""),
            measure=Measure.DURATION,
            unit="min",
            label=label,
        ),
        Field(f"{name}_start", each(name, FROM), measure=Measure.CLOCK, label=f"{label} from"),
        Field(
            f"{name}_end",
            each(name, UNTIL),
            measure=Measure.CLOCK,
            label=f"{label} by",
            help="The break begins between these two times.",
        ),
    )


def _break_times(name: str) -> Field:
    return Field(f"{name}_times", label=f"{name.replace('_', ' ').capitalize()} (from–to)")


MAX_HOURS = Field(
    "max_hours",
    "max working,maximum working,max shift,max duty,longest day",
    measure=Measure.DURATION,
    unit="h",
    label="Longest day",
    help="From first leaving to last returning. Empty: no limit.",
    shown=_HOURS,
)
FIRST_BREAK = _break(BREAKS[0])
FIELDS = (
    Field(
        "hours_rule",
        f"{each(f'hours,{_DRIVERS_HOURS},driving,tacho,tachograph,hos', _LAW)},"
        "hours of service,lenkzeitregel,lenkzeitregelung,sozialvorschriften,"
        "lenk und ruhezeiten,rij en rusttijden",
        f"{_DRIVERS_HOURS},tacho,tachograph,hos,eld,{each('eu', _LAW)},eu hours,"
        f"{_LAW},hours,lenkzeiten,fahrtenschreiber,tachograaf,tachygraphe,réglementation",
        topic=vocabulary.HOURS_RULE,
        help="The law on drivers’ hours. Its breaks and its limits for one day are planned.",
        shown=_HOURS,
    ),
    Field(
        "max_driving_hours",
        f"{_MOST_DRIVING},{each(_MOST_DRIVING, 'per day,per shift')},tageslenkzeit",
        f"{_DRIVING},{each('driving', 'per day,per shift')}",
        Measure.DURATION,
        unit="h",
        label="Most driving",
        help="At the wheel, in one shift. Empty: no limit but the law’s.",
        shown=_HOURS,
    ),
    Field(
        "breaks",
        holds=Holds.LIST,
        help="Like 15 min 9:00-10:00; 12:00-12:30. With a length, a break begins within its span. "
        "A span alone is a break at just that time.",
        shown=_HOURS,
    ),
    Field(
        "ends_at",
        f"{each(f'{_END},return', 'location,address,depot,point,place,site,yard,base')},"
        f"{each('end,finish,finishes', 'at')},end location id,end depot id,return to,returns to,"
        "endort,endadresse,endpunkt,eindadres,eindlocatie,eindpunt,lieu de fin,adresse de fin",
        "finish,end,ends",
        label="Ends at",
        help="A depot, a customer, coordinates or an address. Empty: its own depot.",
        shown=_HOURS,
    ),
    Field("end_postcode", each(_END, "postcode,post code,zip,zip code,postal code")),
    Field("end_city", each(_END, "city,town")),
    Field("end_latitude", each(f"{_END},end location", "lat,latitude")),
    Field(
        "end_longitude",
        each(f"{_END},end location", "lng,lon,long,longitude"),
    ),
    Field("end_x", each(f"{_END},end location", "x")),
    Field("end_y", each(f"{_END},end location", "y")),
    _break_times(BREAKS[0]),
    *(field for name in BREAKS[1:] for field in (*_break(name), _break_times(name))),
)
