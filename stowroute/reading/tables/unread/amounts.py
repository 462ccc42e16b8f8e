"""Unread numbers among orders: a second quantity, or the sizes and weights that the goods otherwise lack."""

from __future__ import annotations

from statistics import median

from stowroute.common.errors import quoted
from stowroute.reading.choices import Kind
from stowroute.reading.findings import Answer
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.amounts.ambiguous_headers import PALLETS
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, has_sizes
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import normalised_id
from stowroute.reading.tables.headers import meanings
from stowroute.reading.tables.kind_detection import AMOUNTS
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.unread.column import LABEL, MONEY, PAYER, Suspicion, UnreadColumn

_PAPERWORK = (
    r"^(order |so |po )?(line|row|pos\w*|item|seq\w*|index|stop|drop|trip|run|route|carton|ctn|box|case)$"
    r"|^(total|shipping|freight)$|sub total|shipping handling|stock|on hand|inventory|bestand|reorder|moq"
    r"|floors?|level|etage|storey|stairs|bay|dock|door|gate|aisle|bin|shelf|zone|area|region|district|account"
    r"|years?|week|months?|days|lead|age|warranty|rating|score|points|rank|class|category|group|grade|by$"
    r"|attempts?|percent|rate|distance|km|miles|temp\w*|volts?|watts?|published"
)
_A_COUNT = r"qty|quantit\w*|\w*menge|qte|aantal|cantidad|anz\w*|pcs|pieces|units|no of|number of"
_TO_GO = r"outstanding|remaining|to (ship|deliver)|confirmed"  # of these, even none at all is news
_STILL_TO_GO = r"outstanding|open|remaining|balance|to (ship|deliver)|shipped|picked|allocated"
_GONE = (
    r"cancell?ed|delivered|returned|refunded|back ?order\w*|sent|d[ie]spatched|short|missing"
    r"|livree?s?|geliefert|geleverd|entregad\w+"
)
_PER_BOX = r"per|inner|pack(ing)?|case q\w+"
_BOXES = "(boxes|cartons|cases|parcels|packages|pallets)"
_MORE_BOXES = r"(half|quarter|euro|uk|full) pallets|(boxes|cartons|parcels|packages) per"
_ON_TOP = rf"(extra|additional|spare|loose|free|bonus) {_BOXES}|free of charge|foc"
_DENSITIES = (20, 8000)  # kg/m³, from upholstery to steel
_MOST_BOXES = 500  # a larger number in a table with no quantity is more likely a sum of money, or a code


def _is_paperwork(column: UnreadColumn) -> bool:
    if not column.says(_A_COUNT):
        return column.says(MONEY, LABEL, PAYER, _PAPERWORK) and column.words != "balance"
    return not column.says(_STILL_TO_GO, _GONE) and column.says(MONEY, "stock|on hand|inventory|moq|min")


def _fields(column: UnreadColumn) -> set[str]:
    return {each.field for each in meanings(column.header, Kind.ITEMS)}


def second_quantity(column: UnreadColumn) -> Suspicion | None:
    """Beside what was ordered may stand what is confirmed, or what has gone."""
    table, first = column.table, column.table.columns.get("quantity")
    if not (any(column.numbers) or (column.numbers and column.says(_TO_GO))):
        return None
    is_more = column.says(_MORE_BOXES) and (max(column.numbers) > 1 or not column.says("per"))
    is_on_top = column.says(_ON_TOP) and (column.says(_BOXES) or not column.is_flag)
    if column.is_whole and (is_more or is_on_top):
        what = "a count of further boxes. Give them rows of their own, or they get no room"
        return Suspicion(what, _as_pallets(column), by_cells=not is_more)
    if first is None or "quantity_done" in table.columns or column.is_in(*Measure):
        return None
    if chosen_meaning(table.grid, first.header, column.around.choices) and (
        "quantity" in _fields(column)
        or any(m.field == "quantity" for m in meanings(first.header, Kind.ITEMS))
    ):
        return None  # the user has chosen between them
    if _is_paperwork(column) or _is_packing(column):
        return None
    figures = ((column.number(own), column.number(other)) for own, other in column.beside("quantity"))
    pairs = [(own, other) for own, other in figures if own is not None and other is not None]
    differs = any(own != other for own, other in pairs)
    return _ask_which(column, first) if differs and _counts_the_same(column, pairs) else None


def _as_pallets(column: UnreadColumn) -> list[Answer]:
    if "pallets" in column.table.columns and PALLETS.search(column.words):
        return [column.instead_of("pallets", "Add them to the pallets")]
    return []


def _counts_the_same(column: UnreadColumn, pairs: list[tuple[float, float]]) -> bool:
    """Each pair is its figure and the quantity. Unless it is called a quantity, they must go together."""
    if column.says(_A_COUNT):
        return True
    if not column.is_whole:
        return False
    if all(0 <= own <= other for own, other in pairs):
        if column.says(_TO_GO, _STILL_TO_GO, _GONE):
            return set(column.numbers) != {1}  # which is a yes
        return not (_is_a_numbering(column, pairs) or (column.is_flag and len(pairs) > 2))
    return all(own >= other for own, other in pairs) and any(own == other > 1 for own, other in pairs)


def _is_a_numbering(column: UnreadColumn, pairs: list[tuple[float, float]]) -> bool:
    """Lines and departments are 1, 2, 3. A part of a quantity is often all or none, or grows with it."""
    telling = [own == other for own, other in pairs if other > 1]
    figures = set(column.numbers)
    by_quantity = [own for _, own in sorted((other, own) for own, other in pairs)]
    if len(figures) > 2 and by_quantity == sorted(by_quantity):
        return False
    is_few = max(figures) == len(figures) or 2 * len(figures) <= len(pairs)
    return not telling or (is_few and 0 not in figures and 2 * sum(telling) < len(telling))


def _is_packing(column: UnreadColumn) -> bool:
    """Pieces and cartons have been weighed against each other already."""
    is_settled = not column.table.columns.keys().isdisjoint(("pieces_inside", "units_per_box"))
    is_another_figure = any(FIELDS[Kind.ITEMS][name].is_number for name in _fields(column) - {"quantity"})
    return is_another_figure or (is_settled and column.says(_PER_BOX))


def _ask_which(column: UnreadColumn, first: Column) -> Suspicion:
    grid = column.table.grid
    figures = [
        (row.number, column.number(row.cells[column.index]) or 0, column.number(row.cells[first.index]) or 0)
        for row in grid.rows
        if not is_labelled_total(row)
    ]
    own, ordered = (sum(each[n] for each in figures) for n in (1, 2))
    row, part, whole = min(figures, key=lambda each: (each[1] == each[2], not each[1]))
    what = f"a second quantity: row {row} has {part:g} here, and {whole:g} under {quoted(first.header)}"
    key = column_key(grid, column.header)
    answers = [
        Answer(f"{first.header} ({ordered:,.0f} in all)", column_key(grid, first.header), "quantity"),
        Answer(f"{column.header} ({own:,.0f} in all)", key, "quantity"),
    ]
    if own < ordered and part < whole:
        what += f". Do {whole:g} go, or {part:g}, or the {whole - part:g} that remain? "
        answers.append(Answer(f"What remains ({ordered - own:,.0f} in all)", key, "quantity_done"))
    else:
        what += ". Which goes? "
    what += f"Until you say, {quoted(first.header)} counts: it adds up to {ordered:,.0f}, "
    what += f"and this column to {own:,.0f}"
    is_spelled_out = column.says("qty|quantity") and column.says(_STILL_TO_GO, _GONE)
    return Suspicion(what, answers, by_cells=not is_spelled_out)


def unknown_amount(column: UnreadColumn) -> Suspicion | None:
    """A figure may be whatever is not otherwise known of the goods."""
    around = column.around
    if column.table.kind is Kind.DEPOT:
        return None
    if column.table.kind is Kind.CUSTOMERS and _fields(column) & AMOUNTS and _is_of_idle_customers(column):
        return Suspicion("goods for customers that have no order lines. No truck goes to those")
    if around.lacks_sizes and column.has_sizes and not column.says(MONEY):
        what = "sizes. Until you say so, the goods are planned without any"
        return Suspicion(what, column.answers(dimensions="Length × width × height"))
    if (
        not any(column.numbers)
        or column.is_part_of_a_place
        or _is_paperwork(column)
        or _says_it_again(column)
    ):
        return None
    if column.is_flag and not column.says(_A_COUNT):
        return None
    is_a_count = column.is_whole and set(column.numbers) != {1} and not column.is_in(*Measure)
    labels: dict[str, str] = {}
    what = ""
    if around.lacks_weights and _could_weigh(column) and not column.is_in(Measure.SIZE, Measure.VOLUME):
        labels |= {"weight": "Weight of one box", "line_weight": "Weight of the whole line"}
        what = "a weight. Until you say so, the goods weigh nothing"
    if is_a_count and column.lacks("quantity", "pallets") and max(column.numbers) <= _MOST_BOXES:
        labels = {"quantity": "Quantity", **labels}
        what = "a quantity. Until you say so, each row is one box"
    if around.lacks_sizes:
        sizes = {"length": "Length", "width": "Width", "height": "Height", "line_volume": "Volume"}
        labels = {**sizes, "pallets": "Pallets", "loading_metres": "Loading metres", **labels}
        what = "a size, a weight or a count. Until you say so, the goods are planned without it"
    answers = [*_as_pallets(column), *column.answers(**labels)]
    return Suspicion(what, answers, by_cells=not column.says(_A_COUNT)) if what else None


def _could_weigh(column: UnreadColumn) -> bool:
    """Whole numbers could if boxes of that size may weigh so much, one by one or a line together."""
    if column.around.lacks_sizes or column.is_in(Measure.WEIGHT) or not column.is_whole:
        return True
    if column.says(_A_COUNT) or "quantity" in _fields(column):
        return False
    lightest, heaviest = (density * column.around.usual_box for density in _DENSITIES)
    most = max((column.number(count) or 1 for _, count in column.beside("quantity")), default=1)
    counts_up = max(column.numbers) == len(set(column.numbers))
    return not counts_up and lightest <= max(column.numbers) and median(column.numbers) <= heaviest * most


def _is_of_idle_customers(column: UnreadColumn) -> bool:
    if (problem := column.around.with_places) is None:
        return False
    known = {normalised_id(site.id) for site in (*problem.depots, *problem.customers)}
    for table in (table for table in column.around.tables if table.kind is Kind.ITEMS):
        keys = [table.columns[name].index for name in ("customer_id", "order_id") if name in table.columns]
        known |= {normalised_id(cell) for index in keys for cell in {row.cells[index] for row in table.rows}}
    own = [
        column.table.columns[n].index
        for n in ("customer_id", "order_id", "name")
        if n in column.table.columns
    ]
    return any(
        column.number(row.cells[column.index])
        and known.isdisjoint(normalised_id(row.cells[index]) for index in own)
        for row in column.rows
    )


def _says_it_again(column: UnreadColumn) -> bool:
    """Other columns give its measure, as a weight does for a net weight, or sizes for a volume."""
    table = column.table
    read = {FIELDS[table.kind][name].measure for name in table.columns} - {Measure.SIZE}
    if has_sizes(table.columns) or not column.around.lacks_sizes:
        read |= {Measure.SIZE, Measure.VOLUME, Measure.FLOOR}
    fields = _fields(column) - {"dimensions"}  # which one figure cannot be
    if "pallets" in table.columns and "quantity" in fields and not PALLETS.search(column.words):
        trucks = column.around.problem.fleet if column.around.problem else ()
        return not any(truck.max_units for truck in trucks)  # the cases are on the pallets
    measures = {FIELDS[Kind.ITEMS][name].measure for name in fields} - {None}
    return bool(measures & read) or (Measure.WEIGHT in read and column.is_in(Measure.WEIGHT))
