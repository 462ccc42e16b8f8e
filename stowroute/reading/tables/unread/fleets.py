"""In a fleet, numbers, times and places may limit a truck, unless they are plainly paperwork."""

from __future__ import annotations

import re

from stowroute.reading.notation.dates import is_date, is_serial
from stowroute.reading.notation.hours_rules import names_a_law
from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.words import NO, YES
from stowroute.reading.tables.unread.column import LABEL, Suspicion, UnreadColumn
from stowroute.reading.tables.unread.orders import RELEASE, STOP, STOPS_IT

_PAPERWORK = (
    r"year|yr|age|built|\w*jahr|odo\w*|mileage|\w*meterstand|km stand|mot|inspect\w*|servic\w*|insur\w*|tax"
    r"|purchase\w*|bought|value|leas\w*|asset|cost cent\w+|kostenstelle|warranty|policy|card|make|model|euro"
    r"|engine|hp|bhp|kw|ps|power|mpg|seats|axles|tyres?|tires?|updated|created"
    r"|unit$|fleet$|licen[cs]e|doors$|\w*jaar|annee|ann?o"
)
_LIMIT = r"max\w*|min(imum)?|limit\w*|only|capacity|range|restrict\w*|rules?|allowed|bans?|banned|daily"
_OF_THE_ENGINE = r"co2|(fuel|diesel|adblue) (tank|capacity)(?! (range|km|mi))"
_WHEREABOUTS = (
    r"start\w*|end\w*|finish\w*|home|park\w*|based|garage\w*|yard|location|\w*ort"
    r"|zones?|areas?|region|territory"
)
_AXES = {"lat|latitude": "end_latitude", "lng|lon|longitude": "end_longitude", "x": "end_x", "y": "end_y"}
_A_MEASURE = re.compile(r"(?i)\d ?(km|mi|miles|h|hrs?|hours|min|mins|minutes|stops|drops|km/h|mph)\b|\d:\d\d")
_A_MONTH = re.compile(r"[01]?\d[./-]20\d\d")
_BEYOND_ANY_LIMIT = 60_000
_LONGEST_DAY = 1500  # km
_MOST_DRIVING = "Most driving in a shift"
_OF_THE_LAW = r"hours|driving|break|rest|legal|law|regul\w*|compliance|scheme"
_YEARS = range(1980, 2041)


def suspect_in_fleet(column: UnreadColumn) -> Suspicion | None:
    if column.is_flag and not (column.figures and column.says(_LIMIT)):
        return _mark(column)
    is_limit = column.says(_LIMIT) and not column.says(_OF_THE_ENGINE)
    if column.mostly(
        lambda cell: (
            is_date(cell) or _A_MONTH.fullmatch(cell) or (is_serial(cell) and column.says(r"date|due|next"))
        )
    ):
        is_absence = column.says(r"avail\w*|away|absent|holiday|leave|back|hired?|off")
        return (
            Suspicion("the days on which a truck can go. All are taken to be there") if is_absence else None
        )
    if column.has_sizes and column.says(r"doors?|opening|aperture|(wheel ?)?arch(es)?"):
        what = "the size of a door or an arch. Give each measure a column, such as door_width"
        return Suspicion(what, by_cells=False)
    if (column.has_times or column.has_weekdays) and (is_limit or not column.says("updated|created")):
        ends = (
            column.answers(shift_start="The shift starts then", shift_end="The shift ends then")
            if column.lacks("shift")
            else []
        )
        what = "a truck's hours. The plan does not keep to them"
        answers = [*ends, *column.answers(max_driving_hours=_MOST_DRIVING)] if column.has_times else []
        return Suspicion(what, answers, by_cells=len(ends) < 2)
    if any(map(names_a_law, column.cells)) and (column.says(_OF_THE_LAW) or column.mostly(_is_about_hours)):
        what = "a law on drivers' hours. The plan does not keep to it"
        return Suspicion(what, column.answers(hours_rule="The law on drivers' hours"))
    if not is_limit and _is_paperwork(column):
        return None
    if column.has_places or (column.says(_WHEREABOUTS) and not column.is_in(Measure.DURATION)):
        axis = next((name for words, name in _AXES.items() if column.says(words)), None)
        answers = column.answers(
            **{} if axis else {"depot": "Its depot"}, **{axis or "ends_at": "Its day ends there"}
        )
        return Suspicion("a place. Every truck starts at its depot and may go anywhere", answers)
    if column.has_sizes:
        return Suspicion("a truck's sizes", column.answers(dimensions="Inside length × width × height"))
    if column.figures and (is_limit or not _has_years(column)):
        return Suspicion("a limit or a cost. The plan does not keep to it", column.answers(**_limits(column)))
    if not column.figures and (is_limit or any(map(_A_MEASURE.search, column.cells))):
        answers = column.answers(max_driving_hours=_MOST_DRIVING) if column.says(r"driv(e|ing)") else []
        return Suspicion("a limit. The plan does not keep to it", answers)
    return None


def _is_about_hours(cell: str) -> bool:
    """A truck may have a tachograph among its equipment, and be registered in Europe."""
    return bool(re.search(r"(?i)561|aetr|fmcsa|\b(hos|gb domestic|rules|hours)\b", cell))


def _is_paperwork(column: UnreadColumn) -> bool:
    """An odometer shows more than a day's driving, and a "Service time" is no inspection."""
    if column.says(_OF_THE_ENGINE, r"emissions?|consumption|l ?100 ?km"):
        return True
    if max(column.figures, default=0) > _BEYOND_ANY_LIMIT and any(each % 100 for each in column.figures):
        return True
    if column.says("kerb|curb|tare|unladen|leergewicht"):
        return "payload" in column.table.columns
    is_a_way = column.says("mileage") or column.is_in(Measure.DISTANCE)
    if is_a_way and max(column.figures, default=_LONGEST_DAY) < _LONGEST_DAY:
        return False
    return column.says(_PAPERWORK, LABEL) and not column.says(r"post ?code|zip|postal|hours|time")


def _mark(column: UnreadColumn) -> Suspicion | None:
    if (column.is_a_weekday or re.fullmatch(RELEASE, column.words)) and column.has(NO) and column.has(YES):
        return Suspicion(STOPS_IT, column.answers(available="No is “leave it out”"), by_cells=False)
    if re.fullmatch(STOP, column.words) and column.has(YES):
        return Suspicion(STOPS_IT, column.answers(off_road="Yes is “leave it out”"), by_cells=False)
    return None


def _has_years(column: UnreadColumn) -> bool:
    """Limits are round, and 2000 alone is more likely kilograms."""
    is_round = all(number % 10 == 0 for number in column.figures)
    return not is_round and not column.is_in(*Measure) and all(number in _YEARS for number in column.figures)


def _limits(column: UnreadColumn) -> dict[str, str]:
    """The fields that its unit and its figures leave possible."""
    largest = max(column.figures)
    by_measure = {
        Measure.DISTANCE: {"max_km": "Most distance in a shift"},
        Measure.DURATION: {"max_hours": "Most hours in a shift", "max_driving_hours": _MOST_DRIVING},
        Measure.WEIGHT: {"payload": "Payload"},
        Measure.VOLUME: {"max_volume": "Volume"},
    }
    if named := [fields for measure, fields in by_measure.items() if column.is_in(measure)]:
        return named[0]
    fields = {"max_km": "Most distance in a shift", "payload": "Payload"} if largest >= 20 else {}
    if largest <= 24:
        fields |= {**by_measure[Measure.DURATION], "max_loading_metres": "Loading metres"}
    if largest <= 120:
        fields["max_volume"] = "Volume"
    if largest < 200 and all(figure.is_integer() for figure in column.figures):
        fields |= {"max_stops": "Most stops", "max_pallets": "Pallet places", "count": "How many trucks"}
    return fields
