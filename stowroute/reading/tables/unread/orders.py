"""Among orders, these could change the plan: a place, a date, a time, a unit, a hazard, another article."""

from __future__ import annotations

import re
from collections.abc import Iterator

from stowroute.common.errors import quoted
from stowroute.places.countries import country_code
from stowroute.reading.choices import Kind
from stowroute.reading.notation.dates import is_date, is_serial, parse_date
from stowroute.reading.notation.measures import Measure, unit_spelled
from stowroute.reading.notation.numbers import parse_pair
from stowroute.reading.notation.vocabulary import (
    AFTERNOON,
    COUNTED_IN,
    MORNING,
    SLOT,
    are_job_letters,
    plain_word,
)
from stowroute.reading.notation.words import NO, YES
from stowroute.reading.tables.columns import sample_of
from stowroute.reading.tables.fields import FIELDS, PLACE
from stowroute.reading.tables.unread.amounts import second_quantity, unknown_amount
from stowroute.reading.tables.unread.column import LABEL, MONEY, PAYER, Suspicion, Unread

RELEASE = r"(to )?(deliver|ship|dispatch|send|include|plan|active|approved|confirmed|go)( today)?"
STOP = r"done|exclude\w*|skip|workshop|maintenance|repair|garage"
STOPS_IT = "a mark for what must not go. Until you say so, all goes"

_RECORDED = (
    r"creat\w*|order(ed)?|paid|payment|updated|modified|placed|entered|fulfilled|expir\w*|birth\w*|since"
    r"|best before|use by|bestell\w*|auftrag\w*|po|purchase|sale|document|printed"
    r"|picked|last|timestamp|version"
    r"|warranty|cancel|sat|sun|saturday|sunday|ring|call\w*"
)
_OF_THE_DELIVERY = r"due|required|deliver\w*|for|\w*termin|promised|confirmed|resched\w*|rebook\w*"
_A_DAY = r"\w*(date|datum|termin)|day|del|deliver\w*|due|required|run|when|for"
_A_SERVICE = r"((delivery|del|ship|shipping|service) ?)+(type|level|option|method|code|date|date time|time)?"
_A_SLOT = re.compile(r"(?i)(?<!:\d\d )\b([ap]m|morning|afternoon|timed|(pre|before|by)[ -]?\d\d?)\b")
_ELSEWHERE = r"pick ?up|collect\w*|origin|from|sender|shipper|abhol\w*|\w*ladeort|ophaal\w*|enlevement"
_A_STORE = r"warehouse|depot|plant|lager"
_THE_RECIPIENTS = (
    r"ship\w*|deliver\w*|recipient|consignee|destination|address \d|address line \d"
    r"|customer|company|contact|account"
)
_NO_PLACE = (
    r"e ?mail|ip|url|country|\w*phone|notes?|status|type|method|verified|rate|factor|ordered|^collection$"
)
_HAZARD = r"haz\w*|adr|imdg|imo|dg|dangerous|gefahr\w*|un( ?(no|nr|number|nummer|class|code))?$"
_A_HAZARD = re.compile(
    r"(?i)^(un ?\d{4}\b|(adr|imdg|imo|dg) ?(class )?\d|(class|klasse) [1-9]\.\d)"
    r"|(?<!non-)(?<!non )(?<!not )\b(flammable|oxidi[sz]\w+|corrosive|explosive|toxic|radioactive)\b"
)
_DIVISIONS = {"2.1", "2.2", "2.3", "4.1", "4.2", "4.3", "5.1", "5.2", "6.1", "6.2"}
_A_MULTIPLE = re.compile(
    r"(dozen|doz|dzn|dutzend|pair|paar)s?|\w+ of \d+|\d+ ?(pack|pk)|(pack|pk|box|cs) ?\d+"
)
_HANDLING = (
    r"\w*(stack|stapel|gerbage|fragil|upright|orient|rotat|crush)\w*|handling(?! units)|layers|(way|side) up"
    r"|tilt|flip|on top|(lay|laid|lie) (flat|down)|top load\w*"
)
_MOST_NAMES = 5000
_YES_MEANS = {
    "fragile": "Yes is “fragile”",
    "not_stackable": "Yes is “nothing on top”",
    "stackable": "Yes is “may be stacked on”",
    "keep_upright": "Yes is “keep upright”",
    "can_tip": "Yes is “may be tipped”",
    "floor_only": "Yes is “floor only”",
}


def suspect_in_orders(column: Unread) -> Suspicion | None:
    tests = (
        _mark,
        _hazard,
        _dates,
        _times,
        _place,
        second_quantity,
        _handling,
        _pallet_kinds,
        _unit,
        _articles,
        unknown_amount,
    )
    return next(filter(None, (test(column) for test in tests)), None)


def _mark(column: Unread) -> Suspicion | None:
    """Yes and no look alike whatever they answer, so here only the header can tell."""
    if column.says("credit") and column.has({"failed", "fail", "declined", "stop", "stopped", "on stop"}):
        return Suspicion(STOPS_IT, column.answers(status="It is a status"), by_cells=False)
    if column.lacks("direction") and column.says("type|kind") and are_job_letters(column.cells):
        what = "deliveries and collections. Until you say so, all is delivered"
        return Suspicion(
            what, column.answers(direction="D is a delivery, and C or P a collection"), by_cells=False
        )
    if not (column.is_flag and column.has(YES)):
        return None
    if re.fullmatch(RELEASE, column.words) and column.has(NO):
        return Suspicion(STOPS_IT, column.answers(released="No is “leave it out”"), by_cells=False)
    if re.fullmatch(STOP, column.words):
        return Suspicion(STOPS_IT, column.answers(on_hold="Yes is “leave it out”"), by_cells=False)
    if column.lacks("window", "window_start", "window_end") and SLOT.known(column.words) in (
        MORNING,
        AFTERNOON,
    ):
        what = "a mark for a slot. Write AM or PM in one column, or the stops are made at any time"
        return Suspicion(what, by_cells=False)
    is_collection = column.says(r"collect\w*|pick ?up|uplift|take ?(away|back)|haul ?away|return")
    if is_collection and column.lacks("collect") and not column.says(MONEY, "signature|label"):
        answers = column.answers(collect="Yes is “collect, and do not deliver”")
        return Suspicion("a mark for collections. None is planned for it", answers, by_cells=False)
    return None


def _hazard(column: Unread) -> Suspicion | None:
    is_named = column.says(_HAZARD) or (column.says(r"class\w*|klasse") and column.has(_DIVISIONS))
    is_filled = any(
        cell.casefold() not in NO and not re.match(r"(?i)no[nt]\b", cell) for cell in column.cells
    )
    if (is_named and is_filled) or any(_A_HAZARD.search(cell[:200]) for cell in column.cells):
        return Suspicion("a hazard class. Such goods are loaded with any others, on any truck")
    return None


def _dates(column: Unread) -> Suspicion | None:
    is_of_delivery = column.says(_OF_THE_DELIVERY) and not column.says(PAYER, "payment")
    if column.table.kind is Kind.PRODUCTS or (column.says(_RECORDED, PAYER) and not is_of_delivery):
        return None
    is_named, is_first = column.says(_A_DAY), "date" not in column.table.columns
    if column.has_weekdays and is_first and len({cell[:3].casefold() for cell in column.cells}) > 1:
        what = "days of the week. All rows are planned for one day, unless you give them dates"
        return Suspicion(what, by_cells=not is_named)
    dates = [cell for cell in column.cells if is_date(cell) or (is_named and is_serial(cell))]
    if 2 * len(dates) <= len(column.cells):
        return None
    if is_first:
        what = "dates. All rows are planned for one day; if these are the days of delivery, say so"
        is_serious = len({tuple(parse_date(cell, 2000).values()) for cell in dates}) > 1
        return Suspicion(what, column.answers(date="Delivery date"), is_serious, by_cells=False)
    for own, planned in ((parse_date(a, 2000), parse_date(b, 2000)) for a, b in column.beside("date")):
        gaps = [(own[order] - planned[order]).days for order in own.keys() & planned.keys()]
        # What lies before the day of delivery has happened, unless it is a day of delivery too.
        if (gap := min(gaps, key=abs, default=0)) > 0 or (gap and is_of_delivery):
            what = f"a second date. The orders are planned by {quoted(column.table.columns['date'].header)}"
            return Suspicion(what, [column.instead_of("date", "Plan by this date")])
    return None


def _times(column: Unread) -> Suspicion | None:
    is_first = column.lacks("window", "window_start", "window_end")
    if is_first and re.fullmatch(_A_SERVICE, column.words) and any(map(_A_SLOT.search, column.cells)):
        what = "slots. Until you say so, the stops are made at any time"
        return Suspicion(what, column.answers(window="They are slots"), by_cells=False)
    if column.table.kind is Kind.PRODUCTS or column.says(_RECORDED, PAYER, "lead|transit"):
        return None
    if column.has_times and is_first:
        ends = column.answers(window_start="Not before then", window_end="Not after then")
        what = "a time of delivery. Until you say so, the stops are made at any time"
        return Suspicion(what, ends, by_cells=False)
    if column.has_times and not column.says("eta|planned|actual|arrival|arrived") and not _repeats(column):
        ends = column.answers(window_start="Not before then", window_end="Not after then")
        return Suspicion("further times of day. The plan does not keep to them", ends)
    if any(column.numbers) and column.is_in(Measure.DURATION) and not column.says("min (?!on|at)\\w+"):
        return Suspicion(
            "time at the stop, which the plan leaves out", column.answers(service_minutes="Time at the stop")
        )
    return None


def _place(column: Unread) -> Suspicion | None:
    if column.table.kind in (Kind.PRODUCTS, Kind.DEPOT) or column.says(PAYER, MONEY, _NO_PLACE):
        return None
    if not _names_places(column) or _repeats(column) or _is_the_depot(column):
        return None
    if column.table.kind is Kind.ITEMS and _is_among_customers(column):
        return None
    return Suspicion("a second place. All goods are loaded at the depot, and no truck calls there")


def _names_places(column: Unread) -> bool:
    """An address or a point shows by its cells. A bare name, such as a supplier's, needs its header."""
    is_source = column.says(_ELSEWHERE)
    if column.has_places:
        is_the_recipients = column.says(_THE_RECIPIENTS) and not is_source
        return not (is_the_recipients or column.is_in(Measure.WEIGHT, Measure.VOLUME, Measure.SIZE))
    if column.is_flag or column.figures or column.says(LABEL):
        return False
    if column.mostly(lambda cell: len(cell) < 3 or is_date(cell) or country_code(cell)):
        return False
    return is_source or (
        len(column.cells) > 1 and column.says(_A_STORE) and not column.says(r"bin|loc\w*|zone")
    )


def _repeats(column: Unread) -> bool:
    """Whether the columns that are read say the same, in every row."""
    read = [each.index for each in column.table.columns.values()]
    for row in column.rows:
        said = set(re.findall(r"[\w.-]+", " ".join(row.cells[index] for index in read).casefold()))
        if not said.issuperset(re.findall(r"[\w.-]+", row.cells[column.index].casefold())):
            return False
    return True


def _is_the_depot(column: Unread) -> bool:
    if (problem := column.around.problem) is None or not problem.routed:
        return True  # places do not matter, or not yet
    if column.numbers:
        known = [figure for depot in problem.depots[:1] for figure in (depot.x, depot.y)]
        return all(any(abs(number - figure) < 0.005 for figure in known) for number in column.numbers)
    depot = problem.depots[0]
    names = f"{depot.id} {depot.name} {depot.address} depot warehouse".casefold()
    points = {(round(depot.x, 2), round(depot.y, 2)), (round(depot.y, 2), round(depot.x, 2))}
    return all(
        cell.casefold() in names
        or ((pair := parse_pair(cell)) and (round(pair[0], 2), round(pair[1], 2)) in points)
        for cell in column.cells
    )


def _is_among_customers(column: Unread) -> bool:
    """Order lines often repeat the address that the table of customers gives."""
    if column.says(_ELSEWHERE):
        return False
    tables = (table for table in column.around.tables if table.kind is Kind.CUSTOMERS)
    known = {
        row.cells[table.columns[field.name].index].casefold()
        for table in tables
        for field in PLACE
        if field.name in table.columns
        for row in table.grid.rows
    }
    return all(cell.casefold() in known for cell in column.cells)


def _handling(column: Unread) -> Suspicion | None:
    is_like = column.says(_HANDLING) or (
        column.is_flag and column.says(r"^(tip|glass|up|((with|extra) )?care)$")
    )
    if not is_like or "fragile" not in FIELDS[column.table.kind] or column.says(MONEY, "shipping|label|unit"):
        return None
    labels = _YES_MEANS if column.is_flag else {"max_layers": "The most layers"} if column.is_whole else {}
    what = "a handling rule. Say what it means, or the loads will not follow it"
    return Suspicion(what, column.answers(**labels), by_cells=False)


def _pallet_kinds(column: Unread) -> Suspicion | None:
    is_of_pallets = "pallets" in column.table.columns and not column.around.lacks_sizes
    if is_of_pallets and column.lacks("length", "dimensions") and column.says(r"^(pallet|plt) (type|size)$"):
        what = "several kinds of pallet. All get the same size, unless their rows have their own"
        return Suspicion(what, by_cells=False) if len(set(map(str.casefold, column.cells))) > 1 else None
    return None


def _unit(column: Unread) -> Suspicion | None:
    """Pieces and boxes are what a quantity counts anyway."""
    if "quantity" not in column.table.columns or column.says(MONEY, r"stock|purchase|size|weight|volume"):
        return None
    is_named = column.says(r"uo?m|units?$|measure|\w*einheit|unite|unidad|eenheid") and not column.says(
        "load"
    )
    for cell in column.cells if is_named or column.mostly(lambda cell: len(cell) < 12) else ():
        is_a_measure = unit_spelled(cell) and cell.casefold() != "in" and (is_named or len(cell) > 1)
        is_a_pallet = is_named and COUNTED_IN.get(plain_word(cell)) == "pallets"
        if is_a_measure or is_a_pallet or _A_MULTIPLE.fullmatch(cell.casefold()):
            what = f"a unit of the quantity, such as {quoted(cell)}. The quantity is taken as it stands"
            return Suspicion(what, column.answers(quantity_unit="It is the quantity's unit"))
    return None


def _articles(column: Unread) -> Suspicion | None:
    """As under "Do not load with": its cells name what other rows are."""
    if column.is_flag or column.says(PAYER, r"parent|variant\w*|replac\w*|substitut\w*|alternat\w*|original"):
        return None
    is_rule = column.says(r"with|apart|away from|together|separate\w*|incompat\w*|segregat\w*")
    for names, own in _names_beside(column, is_rule):
        parts = [
            (part, row.cells[own].casefold() if own is not None else "")
            for row in column.rows
            for part in re.split(r" ?[;,|] ?", row.cells[column.index].casefold())
        ]
        others = [
            part for part, itself in parts if part in names and part != itself and len(part) > 2 - 2 * is_rule
        ]
        is_a_kind = any(part == itself for part, itself in parts) and not is_rule
        if others and not is_a_kind and (is_rule or 2 * len(others) > len(parts)):
            return Suspicion("the names of other goods. The plan keeps them neither together nor apart")
    if is_rule and column.says(r"load\w*|ship|keep|not|never|incompat\w*|segregat\w*") and not column.numbers:
        return Suspicion("the names of other goods. The plan keeps them neither together nor apart")
    return None


def _names_beside(column: Unread, of_any_column: bool) -> Iterator[tuple[set[str], int | None]]:
    """The cells of each column that names goods or orders, with its index if it is of the same table."""
    for table in column.around.tables:
        is_own = table is column.table
        indexes = [
            table.columns[name].index
            for name in ("item_id", "description", "order_id")
            if name in table.columns
        ]
        if is_own and (of_any_column or len(column.rows) < len(sample_of(table.grid, 0))):
            indexes += map(table.grid.headers.index, table.ignored) if not column.numbers else ()
        for index in indexes if is_own or table.kind is Kind.PRODUCTS else ():
            if not (is_own and index == column.index):
                names = {row.cells[index].casefold() for row in table.grid.rows[:_MOST_NAMES]}
                own = index if is_own else getattr(column.table.columns.get("item_id"), "index", None)
                yield names, own
