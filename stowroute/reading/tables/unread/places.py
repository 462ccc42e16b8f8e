"""A second place among orders, such as where the goods are to be picked up."""

from __future__ import annotations

import re

from stowroute.places.countries import country_code
from stowroute.reading.choices import Kind
from stowroute.reading.notation.dates import is_date
from stowroute.reading.notation.measures import Measure
from stowroute.reading.notation.numbers import parse_pair
from stowroute.reading.tables.fields import PLACE
from stowroute.reading.tables.unread.column import LABEL, MONEY, PAYER, Suspicion, UnreadColumn

_ELSEWHERE = (
    r"pick ?up|collect\w*|origin|from|sender|shipper|abhol\w*|ophaal\w*|enlevement|ex works|^via$"
    r"|load(ing)? (point|place|site|location|at)|of loading|(be|ver)?lade(ort|stelle)|laad(plaats|adres)"
    r"|de (chargement|carga)|di carico"
)
_A_STORE = r"warehouse|depot|plant|lager|stock (loc\w*|site)"
_NAME_OF_A_STORE = re.compile(r"(?i)\w{3,} ([nr]?dc|depot|warehouse|factory|hub|quarry|lager|werk)$")
_A_BIN = re.compile(r"(?i)[\d/]|\b(\w|rack|shelf|aisle|bay|yard|floor|mezzanine|bulk)\b")
_THE_RECIPIENTS = (
    r"ship\w*|deliver\w*|recipient|consignee|destination|address \d|address line \d"
    r"|customer|company|contact|account"
)
_OF_THE_STOP = ("customer_id", "name", "address_2", *(field.name for field in PLACE))
_NO_PLACE = (
    r"e ?mail|ip|url|country|\w*phone|notes?|status|type|method|verified|rate|factor|ordered|^collection$"
)


def second_place(column: UnreadColumn) -> Suspicion | None:
    if column.table.kind in (Kind.PRODUCTS, Kind.DEPOT) or column.says(PAYER, MONEY, _NO_PLACE):
        return None
    if not _names_places(column) or column.repeats(*_OF_THE_STOP) or _is_the_depot(column):
        return None
    if column.table.kind is Kind.ITEMS and _is_among_customers(column):
        return None
    return Suspicion("a second place. All goods are loaded at the depot, and no truck calls there")


def _names_places(column: UnreadColumn) -> bool:
    """An address or a point shows by its cells. So does "Leeds DC"; a bare name needs its header."""
    is_source = column.says(_ELSEWHERE)
    if column.has_places:
        is_the_recipients = column.says(_THE_RECIPIENTS) and not is_source
        return not (is_the_recipients or column.is_in(Measure.WEIGHT, Measure.VOLUME, Measure.SIZE))
    if column.is_flag or column.figures or column.says(LABEL):
        return False
    if column.mostly(lambda cell: len(cell) < 3 or is_date(cell) or country_code(cell)):
        return False
    if is_source or len(column.cells) == 1:
        return is_source
    if column.says(_A_STORE):
        return not column.says("bin|zone") and not (column.says(r"loc\w*") and column.mostly(_A_BIN.search))
    return column.mostly(_NAME_OF_A_STORE.search) and not column.says(_THE_RECIPIENTS, "name|supplier|vendor")


def _is_the_depot(column: UnreadColumn) -> bool:
    if (problem := column.around.with_places) is None:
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


def _is_among_customers(column: UnreadColumn) -> bool:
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
