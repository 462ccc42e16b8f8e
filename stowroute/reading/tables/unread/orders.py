"""Among orders, these could change the plan: a place, a date, a time, a unit, a hazard, another article."""

from __future__ import annotations

import re
from collections.abc import Iterator

from stowroute.common.errors import quoted
from stowroute.reading.choices import Kind
from stowroute.reading.notation.hazards import DIVISIONS, classes_in
from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.notation.vocabulary import (
    AFTERNOON,
    BOXES,
    COUNTED_IN,
    MORNING,
    PALLETS,
    SLOT,
    UNIT,
    are_job_letters,
    plain_word,
)
from stowroute.reading.notation.words import NO, YES
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.table import Table
from stowroute.reading.tables.unread.amounts import second_quantity, unknown_amount
from stowroute.reading.tables.unread.column import MONEY, PAYER, Suspicion, UnreadColumn
from stowroute.reading.tables.unread.places import second_place
from stowroute.reading.tables.unread.times import unread_dates, unread_times

RELEASE = r"(to )?(deliver|ship|dispatch|send|include|plan|active|approved|confirmed|go)( today)?"
STOP = r"done|exclude\w*|skip|workshop|maintenance|repair|garage"
STOPS_IT = "a mark for what must not go. Until you say so, all goes"

_HAZARD = r"haz\w*|adr|imdg|imo|dg|dangerous|gefahr\w*|un( ?(no|nr|number|nummer|class|code))?$"
_A_HAZARD = re.compile(
    r"(?i)^(un ?\d{4}\b|(adr|imdg|imo|dg) ?(class )?\d|(class|klasse) [1-9]\.\d)"
    r"|(?<!non-)(?<!non )(?<!not )\b(flammable|oxidi[sz]\w+|corrosive|explosive|toxic|radioactive)\b"
)
_A_MULTIPLE = re.compile(
    r"(dozen|doz|dzn|dutzend|pair|paar)s?|\w+ of \d+|\d+ ?(pack|pk)|(pack|pk|box|cs) ?\d+"
)
_ONE_PIECE = {"each", "ea", "pc", "pcs", "pce", "piece", "pieces", "st", "stk", "stuck", "stuk", "stuks"}
_COUNTED_GOODS = re.compile(r"(?i)\d{1,3} ?[x×] ([^\W\d]{3,})")
_A_TRUCK = r"(vehicle|truck|lorry|lorrie|van|artic|hgv|rigid|trailer|lkw)s?"
_A_BAN = re.compile(
    rf"(?i)\b(no|keine?) (large |big )?{_A_TRUCK}\b|\b{_A_TRUCK} only\b"
    r"|^(max\w*\.? ?|< ?)?[37][.,]5 ?t(onnes?)?( max| only| limit)?$|\bmax\w*\.? ?\d\d ?t\b"
)
_HANDLING = (
    r"\w*(stack|stapel|gerbage|fragil|upright|orient|rotat|crush)\w*|handling(?! units)|layers|(way|side) up"
    r"|tilt|flip|on top|(lay|laid|lie) (flat|down)|top load\w*"
)
_KEEPS_APART = (
    r"(load\w*|ship|pack|keep|not|never) with|apart|away from|separate from"
    r"|incompat\w*|segregat\w*|co load\w*"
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


def suspect_in_orders(column: UnreadColumn) -> Suspicion | None:
    tests = (
        _mark,
        _hazard,
        _access,
        unread_dates,
        unread_times,
        second_place,
        second_quantity,
        _handling,
        _pallet_kinds,
        _unit,
        _articles,
        unknown_amount,
    )
    return next(filter(None, (test(column) for test in tests)), None)


def _mark(column: UnreadColumn) -> Suspicion | None:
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
    is_a_slot = SLOT.known(column.words) in (MORNING, AFTERNOON)
    if is_a_slot and column.lacks("window", "window_start", "window_end"):
        what = "a mark for a slot. Write AM or PM in one column, or the stops are made at any time"
        return Suspicion(what, by_cells=False)
    is_collection = column.says(r"collect\w*|pick ?up|uplift|take ?(away|back)|haul ?away|return")
    if is_collection and column.lacks("collect") and not column.says(MONEY, "signature|label"):
        answers = column.answers(collect="Yes is “collect, and do not deliver”")
        return Suspicion("a mark for collections. None is planned for it", answers, by_cells=False)
    return None


def _hazard(column: UnreadColumn) -> Suspicion | None:
    # Other classes count from 1, and seldom reach 8.
    are_classes = column.has({"8", "9"}) and set(column.cells) <= set("2345689")
    is_named = (
        column.says(_HAZARD)
        or (column.says(r"class\w*|klasse") and column.has(DIVISIONS))
        or (column.says("^(class|classe|klasse)$") and are_classes)
    )
    is_filled = any(map(_is_a_mark, column.cells))
    if not ((is_named and is_filled) or any(_A_HAZARD.search(cell[:200]) for cell in column.cells)):
        return None
    if any("hazard_class" in table.columns for table in column.around.tables):
        return _beside_hazard_classes(column, is_named)
    what = "a hazard class. Such goods are loaded with any others, on any truck"
    has_classes = any(map(classes_in, column.cells)) and not column.is_flag
    return Suspicion(what, column.answers(hazard_class="It is the hazard class") if has_classes else ())


def _beside_hazard_classes(column: UnreadColumn, is_named: bool) -> Suspicion | None:
    """A UN number or a shipping name adds nothing to a line's class, unless the line lacks that."""
    read = column.table.columns.get("hazard_class")
    if column.says(r"sub\w*|second\w*|neben\w*") and any(map(classes_in, column.cells)):
        return Suspicion(
            "a further hazard class. Write it beside the first, as in 3; 8, or it does not count"
        )
    for row in column.rows if read else ():
        cell = row.cells[column.index]
        is_marked = _A_HAZARD.search(cell[:200]) or (is_named and _is_a_mark(cell))
        if read and is_marked and not classes_in(row.cells[read.index]):
            return Suspicion(
                f"dangerous goods that have no class under {quoted(read.header)}, as in row {row.number}. "
                "Those are loaded with any others"
            )
    return None


def _is_a_mark(cell: str) -> bool:
    return cell.casefold() not in NO and not re.match(r"(?i)no[nt]\b", cell)


def _access(column: UnreadColumn) -> Suspicion | None:
    is_named = column.says(_A_TRUCK, "access") and column.says(r"max\w*|limit|restrict\w*|largest")
    if column.table.kind in (Kind.PRODUCTS, Kind.DEPOT) or all(c.casefold() in NO for c in column.cells):
        return None
    if is_named or column.mostly(lambda cell: _A_BAN.search(cell[:200])):
        what = "a limit on the trucks that can call there. Any truck may be sent"
        return Suspicion(what, column.answers(needs="It is what the truck must have"))
    return None


def _handling(column: UnreadColumn) -> Suspicion | None:
    is_like = column.says(_HANDLING) or (
        column.is_flag and column.says(r"^(tip|glass|up|((with|extra) )?care)$")
    )
    if not is_like or "fragile" not in FIELDS[column.table.kind] or column.says(MONEY, "shipping|label|unit"):
        return None
    labels = _YES_MEANS if column.is_flag else {"max_layers": "The most layers"} if column.is_whole else {}
    what = "a handling rule. Say what it means, or the loads will not follow it"
    return Suspicion(what, column.answers(**labels), by_cells=False)


def _pallet_kinds(column: UnreadColumn) -> Suspicion | None:
    is_of_pallets = "pallets" in column.table.columns and not column.around.lacks_sizes
    if is_of_pallets and column.lacks("length", "dimensions") and column.says(r"^(pallet|plt) (type|size)$"):
        what = "several kinds of pallet. All get the same size, unless their rows have their own"
        return Suspicion(what, by_cells=False) if len(set(map(str.casefold, column.cells))) > 1 else None
    return None


def _unit(column: UnreadColumn) -> Suspicion | None:
    """Pieces or boxes are what a quantity counts anyway, but not both in one column."""
    if "quantity" not in column.table.columns or column.says(MONEY, r"stock|purchase|size|weight|volume"):
        return None
    is_named = column.says(r"uo?m|units?$|measure|\w*einheit|unite|unidad|eenheid") and not column.says(
        "load"
    )
    is_mixed = column.mostly(UNIT.known) and any(plain_word(cell) in _ONE_PIECE for cell in column.cells)
    for cell in column.cells if is_named or column.mostly(lambda cell: len(cell) < 12) else ():
        is_a_measure = unit_spelled(cell) and cell.casefold() != "in" and (is_named or len(cell) > 1)
        unit = COUNTED_IN.get(plain_word(cell))
        is_larger = (is_named and unit == PALLETS) or (is_mixed and unit in (BOXES, PALLETS))
        if is_a_measure or is_larger or _A_MULTIPLE.fullmatch(cell.casefold()):
            what = f"a unit of the quantity, such as {quoted(cell)}. The quantity is taken as it stands"
            return Suspicion(what, column.answers(quantity_unit="It is the quantity's unit"))
    return None


def _articles(column: UnreadColumn) -> Suspicion | None:
    """As under "Do not load with": its cells name what other rows are."""
    if column.is_flag or column.says(PAYER, r"parent|variant\w*|replac\w*|substitut\w*|alternat\w*|original"):
        return None
    if column.mostly(_COUNTED_GOODS.match) and _lists_more(column):
        return Suspicion("further goods. Give them rows of their own, or they get no room")
    is_a_rule = column.says(_KEEPS_APART) and not column.numbers
    if is_a_rule or any(_names_others(column, *each) for each in _names_beside(column)):
        what = "the names of other goods. The plan keeps them neither together nor apart"
        return Suspicion(what, column.answers(apart_from="Keep those apart"))
    return None


def _lists_more(column: UnreadColumn) -> bool:
    """A summary of the order, or a consignment's contents, is no more than what its rows are."""
    names = [column.table.columns[n].index for n in ("item_id", "description") if n in column.table.columns]
    known = " ".join(row.cells[n] for row in column.table.rows[:_MOST_NAMES] for n in names).casefold()
    is_new = all(
        word.casefold() not in known for cell in column.cells for word in _COUNTED_GOODS.findall(cell)
    )
    return bool(names) and is_new and not column.says(r"contents?|contains|includes?|inhalt|summary|desc\w*")


def _names_others(column: UnreadColumn, names: set[str], own: int | None) -> bool:
    """A column that sometimes names its row's own article is a kind of goods, and no reference."""
    parts = [
        (part, "" if own is None else row.cells[own].casefold())
        for row in column.rows
        for part in re.split(r" ?[;,|] ?", row.cells[column.index].casefold())
    ]
    is_telling = column.says("with|mit|avec|con|met") or not any(
        part.isdecimal() and len(part) < 4 for part, _ in parts
    )
    found = sum(part in names for part, _ in parts if part)
    return is_telling and 2 * found > len(parts) and all(part != itself for part, itself in parts)


def _names_beside(column: UnreadColumn) -> Iterator[tuple[set[str], int | None]]:
    """The cells of each column that names goods or orders, with the index of the row's own such name."""

    def cells(table: Table, index: int) -> set[str]:
        return {row.cells[index].casefold() for row in table.grid.rows[:_MOST_NAMES]}

    table = column.table
    indexes = [
        table.columns[name].index for name in ("item_id", "description", "order_id") if name in table.columns
    ]
    if not column.numbers and not all(row.cells[column.index] for row in table.rows):  # groups, as "solvent"
        indexes += (table.grid.headers.index(header) for header in table.ignored if header != column.header)
        indexes += [table.columns["group"].index] if "group" in table.columns else []
    yield from ((cells(table, index), index) for index in indexes)
    for products in (each for each in column.around.tables if each.kind is Kind.PRODUCTS):
        if products is not table and "item_id" in products.columns.keys() & table.columns.keys():
            yield cells(products, products.columns["item_id"].index), table.columns["item_id"].index
