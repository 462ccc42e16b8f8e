"""Boxes that are only to be loaded: they need no places, and no customers either."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from solver import Customer, Priority, Site
from stowroute.common.errors import Finding
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind, Upload
from stowroute.reading.contents import plausibility
from stowroute.reading.contents.carried_columns import CarriedColumns
from stowroute.reading.contents.customers.sites import SiteEntry, customer_ids, name_in
from stowroute.reading.contents.goods.items import Line, read_lines
from stowroute.reading.contents.goods.transport_terms import TransportTerms
from stowroute.reading.contents.ordering_rows import ordering_rows
from stowroute.reading.contents.orders import (
    OrderContext,
    Orders,
    items_and_units,
    no_orders_error,
    note_lines,
    refuse_too_many,
)
from stowroute.reading.findings import Findings
from stowroute.reading.tables.columns import chosen_meaning, column_key
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.kind_detection import (
    BARE_LABELS,
    chosen_kind,
    guess_kinds,
    kind_named,
    may_list_goods,
)
from stowroute.reading.tables.kinds import identify
from stowroute.reading.values.cells import Cells, loose_id

USED_KINDS = (Kind.ITEMS, Kind.ORDERS, Kind.PRODUCTS, Kind.CUSTOMERS, Kind.FLEET, Kind.UNITS, Kind.IGNORE)

_BOXES = frozenset(("carton", "box", "package"))  # a "Carton no" is no customer's
_NO_ITEMS = "No table of items was found. Add one with their sizes, volumes or weights."


def choices_for_boxes(files: Sequence[tuple[Upload, list[Grid]]], choices: Choices) -> Choices:
    """Without customers, a list of boxes can pass for a fleet, and their "ID" or "Name" for a customer's."""
    tables = identify(files, choices, Findings())
    named = [table.grid for table in tables if chosen_kind(table.grid, choices) == ""]
    kinds = guess_kinds(files, choices, Findings()) if len(named) == 1 else {}
    fleets = [source for source, kind in kinds.items() if kind is Kind.FLEET]
    # A sole fleet need not be named, and a sheet of goods may well be called Vehicles.
    if named and fleets == [named[0].source] and may_list_goods(named[0], Kind.ITEMS, choices):
        choices = choices.answered("sheet", named[0].source, Kind.ITEMS)
    elif not any(table.kind in (Kind.ITEMS, Kind.ORDERS) for table in tables):
        open_to_doubt = [
            grid
            for upload, grids in files
            for grid in grids
            if not upload.kinds
            and grid.source
            not in (table.source for table in tables if table.kind in (Kind.UNITS, Kind.TRAFFIC))
            and kind_named(grid) in (None, Kind.ITEMS, Kind.ORDERS)
            and choices.said_of_table(grid.source, grid.name) is None
        ]
        if len(open_to_doubt) == 1:
            choices = choices.answered("sheet", open_to_doubt[0].source, Kind.ITEMS)
    for _ in BARE_LABELS:  # once one is put right, the next may take its place
        tables = identify(files, choices, Findings())
        items = next((table for table in tables if table.kind is Kind.ITEMS), None)
        if items is None or any(table.kind is Kind.CUSTOMERS for table in tables):
            break
        column = items.columns.get("customer_id")
        if column is None or chosen_meaning(items.grid, column.header, choices):
            break
        *whose, label = words_of(column.header) or [""]
        if label not in BARE_LABELS or not _BOXES.issuperset(whose):
            break
        meaning = "item_id" if "item_id" not in items.columns else CARRY if whose else IGNORE
        choices = choices.answered("column", column_key(items.grid, column.header), meaning)
    return choices


def read_boxes(
    tables: Mapping[Kind, Cells], background: OrderContext, findings: Findings, complete: bool
) -> Orders | None:
    """Boxes that name no customer go to the customer "". A table of customers lends no places or times."""
    goods = tables.get(Kind.ORDERS) or tables.get(Kind.ITEMS)
    if goods is None:
        if complete:
            findings.errors.append(Finding(_NO_ITEMS, flag="--sheet, --column"))
        return None
    owned = ordering_rows(goods, customer_ids(goods, required=False))
    has_customers = any(owner for owner, _ in owned)
    extras = CarriedColumns(goods, has_customers)
    spellings: dict[str, str] = {}
    lines: defaultdict[str, list[Line]] = defaultdict(list)
    known = _known_customers(tables.get(Kind.CUSTOMERS) or goods)
    for name in known:
        spellings[loose_id(name)] = "" if loose_id(name) in spellings else name
    terms = TransportTerms(goods, tables.get(Kind.CUSTOMERS), background.catalogue, background.units)
    read = read_lines(goods, [row for _, row in owned], background.catalogue, extras, terms)
    for (owner, row), line in zip(owned, read, strict=True):
        if has_customers and not owner:
            goods.remark(row, "customer_id", "No customer in {rows}, so those boxes may go on any truck.")
        spelled = owner if owner in known else spellings.get(loose_id(owner)) or owner
        lines[spelled or _needs_of(goods, line, background, extras)].append(line)
    if refuse_too_many(len(lines), goods, findings):
        return None
    items, units = items_and_units(goods, lines, terms)
    plausibility.check_boxes(goods, [line for order in lines.values() for line in order])
    papers = {owner: SiteEntry(owner) for owner in lines}
    for owner, order in lines.items():
        note_lines(papers[owner], goods, order if owner else [], background.catalogue, extras)
    if customer_table := tables.get(Kind.CUSTOMERS):
        theirs = CarriedColumns(customer_table)
        for owner, row in zip(customer_ids(customer_table, required=False), customer_table.rows, strict=True):
            if owner and owner in papers:
                papers[owner].note(customer_table, row, theirs)
    if findings.blocked:
        return None
    customers = tuple(
        Customer(
            id=owner,
            name=known.get(owner, ""),
            x=0,
            y=0,
            items=order,
            date=background.date,
            load_unit=units[owner],
            **papers[owner].paperwork(background.equipment),
        )
        for owner, order in items.items()
        if order
    )
    if not customers:
        nothing = Finding("There is nothing to load. Add at least one box.", goods.table.source)
        findings.errors.append(no_orders_error(goods) if goods.left_out else nothing)
        return None
    return Orders(Site(id="depot", x=0, y=0), customers, geographic=False)


def _needs_of(goods: Cells, line: Line, background: OrderContext, extras: CarriedColumns) -> str:
    """Needs and priorities belong to a customer, so boxes that have them and no customer go by these."""
    entry = SiteEntry("")
    note_lines(entry, goods, [line], background.catalogue, extras)
    papers = entry.paperwork(background.equipment)
    priority = [f"{papers['priority']} priority"] if papers["priority"] is not Priority.NORMAL else []
    return ", ".join([*papers["needs"], *priority]).capitalize()


def _known_customers(cells: Cells) -> dict[str, str]:
    """Names by id; a name may be empty."""
    names: dict[str, str] = {}
    for owner, row in zip(customer_ids(cells, required=False), cells.rows, strict=True):
        if owner:
            names[owner] = names.get(owner) or name_in(cells, row)
    return names
