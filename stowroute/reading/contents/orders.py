"""Join sites and order lines into a depot and its customers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from solver import Customer, Item, Site
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents import plausibility
from stowroute.reading.contents.carried_columns import CarriedColumns
from stowroute.reading.contents.customers.addresses import Report, locate
from stowroute.reading.contents.customers.depots import find_depots
from stowroute.reading.contents.customers.map_pins import Pins, apply_pins, place_key
from stowroute.reading.contents.customers.sites import (
    SiteEntry,
    add_entries,
    customer_ids,
    is_planar,
    marks_depot,
)
from stowroute.reading.contents.customers.stop_times import give_stop_times
from stowroute.reading.contents.customers.stops import stop_ids
from stowroute.reading.contents.customers.usual_needs import customer_key
from stowroute.reading.contents.equipment import Equipment
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.items import Line, distinct_items, read_lines
from stowroute.reading.contents.goods.load_units import UnitNames
from stowroute.reading.contents.goods.transport_terms import TransportTerms
from stowroute.reading.contents.ordering_rows import ends_without_orders, ordering_rows
from stowroute.reading.contents.trucks.ends import EndFinder, EndsContext, PlacedEnds
from stowroute.reading.findings import Findings, some
from stowroute.reading.limits import MAX_CUSTOMERS
from stowroute.reading.values.cells import Cells, loose_id, plain_id

NOTHING_LEFT = "Nothing is left to plan."
_NO_ITEMS = "No table of orders was found. Add one with columns for the customer and what it gets."
_ONLY_LOADING = "; with no places, stowroute load, or inspect --loading"
_NO_CUSTOMERS = (
    "No table of customers was found. Add one with columns for the customer and its address or coordinates, "
    "or add those columns to the items. Goods that are only to be loaded need no places."
)


@dataclass(frozen=True)
class Orders:
    depot: Site
    customers: tuple[Customer, ...]
    geographic: bool
    place_keys: Mapping[str, str] = field(default_factory=dict)  # by id: under which a corrected pin is kept
    is_usual_depot: bool = False
    other_depots: tuple[Site, ...] = ()
    credits: tuple[str, ...] = ()
    ends: PlacedEnds = field(default_factory=PlacedEnds)
    has_one_start: bool = False  # trucks only end at the other depots

    @property
    def sites(self) -> tuple[Site, ...]:
        sites = self.depot, *self.other_depots, *self.customers
        ids = {site.id for site in sites} if self.ends.places else set()
        return *sites, *(end for end in self.ends.sites if end.id not in ids)


@dataclass(frozen=True, kw_only=True)
class OrderContext:
    """What is known of a day besides its tables."""

    catalogue: Catalogue
    date: str
    depots: tuple[Site, ...]  # the usual ones
    depots_are_geographic: bool
    pins: Pins
    equipment: Equipment
    units: UnitNames
    homes: tuple[str, ...]  # the depot that each type of truck names
    ends: EndsContext
    needs: Mapping[str, tuple[str, ...]]  # that were entered on earlier days


def read_orders(
    tables: Mapping[Kind, Cells],
    known: OrderContext,
    choices: Choices,
    findings: Findings,
    report: Report,
    complete: bool,
) -> Orders | None:
    """Unless the tables are `complete`, an absent one is no news: its file could not be opened."""
    goods = tables.get(Kind.ORDERS) or tables.get(Kind.ITEMS)
    places = [tables[kind] for kind in (Kind.CUSTOMERS, Kind.ORDERS) if kind in tables]
    for absent, message, more in ((not goods, _NO_ITEMS, ""), (not places, _NO_CUSTOMERS, _ONLY_LOADING)):
        if absent and complete:
            findings.errors.append(Finding(message, flag=f"--sheet, --column{more}"))
    if Kind.DEPOT in tables:
        places.append(tables[Kind.DEPOT])
    owners = {cells: _ids(cells, places) for cells in dict.fromkeys([*places, *([goods] if goods else [])])}
    ids = {cells: stop_ids(cells, named) if cells in places else named for cells, named in owners.items()}
    if _too_many(ids, findings):
        return None
    entries: dict[str, SiteEntry] = {}
    for cells in places:
        add_entries(cells, owners[cells], ids[cells], entries)
    geographic = not any(map(is_planar, places))
    if not geographic and any(c.text(row, "latitude") for c in places for row in c.rows):
        message = "Some places have x and y, and others latitude and longitude. Use one kind for all."
        findings.errors.append(Finding(message, places[0].table.source))
    if goods is None:
        return None
    terms = TransportTerms(goods, tables.get(Kind.CUSTOMERS), known.catalogue, known.units)
    homes = {
        loose_id(name) for name in (choices.depot or "", *known.homes, *(site.id for site in known.depots))
    }
    named_ends = (end for end in known.ends.wanted if isinstance(end, str))
    lines = _lines_by_customer(
        goods,
        ids[goods] if goods in places else _joined(goods, ids[goods], entries),
        entries,
        known.catalogue,
        terms,
        homes | ends_without_orders(goods, ids[goods], named_ends),
    )
    if not entries or not any(ids[goods]):
        if goods.left_out and not findings.blocked:
            findings.errors.append(no_orders_error(goods))
        return None
    usual = known.depots if known.depots_are_geographic == geographic else ()
    depots = find_depots(entries, lines, geographic, usual, known.homes, choices, findings)
    depot = depots[0] if depots else None
    served = [entry for entry in entries.values() if entry.id in lines and entry is not depot]
    if refuse_too_many(len(served), places[0], findings):
        return None
    has_one_start, finder = len(depots) == 1, EndFinder(known.ends, geographic, choices, findings)
    found = finder.find(entries, depots, places) if depots else []
    depots += [entry for entry in found if entry.is_depot and entry not in (*depots, *served)]
    ends = [entry for entry in found if entry not in (*depots, *served)]
    visited = [*depots, *served, *ends]
    place_keys = {entry.id: place_key(entry) for entry in visited}
    if geographic:
        apply_pins(visited, known.pins, choices.pin, findings)
    credits = locate(depots, [*served, *ends], geographic, choices, findings, report)
    if findings.unplaced:
        findings.placed = [entry.values["point"] for entry in visited if "point" in entry.values]
    items, units = items_and_units(goods, {entry.id: lines[entry.id] for entry in served}, terms)
    plausibility.check_boxes(goods, [line for order in lines.values() for line in order])
    plausibility.check_places(visited, geographic, findings)
    give_stop_times([(e, sum(item.quantity for item in items[e.id])) for e in served], choices, findings)
    if depot is None or findings.blocked:
        return None
    only_places = *depots, *ends
    if idle := [
        entry.id for entry in entries.values() if entry not in only_places and not items.get(entry.id)
    ]:
        _account_for_idle(idle, {cells: ids[cells] for cells in places}, goods)
    for entry in served if known.needs else ():
        entry.needs |= dict.fromkeys(known.needs.get(customer_key(Site(**entry.site_values())), ()))
    customers = tuple(
        Customer(
            **e.site_values(),
            **e.paperwork(known.equipment),
            items=items[e.id],
            service_minutes=e.values["service_minutes"],
            date=known.date,
            load_unit=units[e.id],
        )
        for e in served
        if items[e.id]
    )
    if not customers:
        findings.errors.append(no_orders_error(goods))
        return None
    first, *others = (replace(Site(**entry.site_values()), closed=()) for entry in depots)
    orders = Orders(first, customers, geographic, place_keys, depot.is_usual, tuple(others), credits)
    return replace(orders, ends=finder.placed(depots, served), has_one_start=has_one_start)


def items_and_units(
    goods: Cells, lines: Mapping[str, list[Line]], terms: TransportTerms
) -> tuple[dict[str, tuple[Item, ...]], dict[str, str]]:
    """By customer: its items, and the load unit of those that name none."""
    items, units = {}, {}
    for name, order in lines.items():
        completed, units[name] = terms.with_units(order)
        items[name] = distinct_items(goods, completed)
    return items, units


def no_orders_error(goods: Cells) -> Finding:
    reasons = dict.fromkeys(
        left.reason for left in goods.left_out.values() if left.cause not in ("empty", "idle")
    )
    why = f"{NOTHING_LEFT} Rows were left out for: {some(reasons, 3)}."
    return Finding(why if reasons else "Nothing is ordered. Add at least one item.", goods.table.source)


def _account_for_idle(idle: list[str], ids: Mapping[Cells, list[str]], goods: Cells) -> None:
    names = set(idle)
    for cells, own in ids.items():
        for row in (row for name, row in zip(own, cells.rows, strict=True) if name in names):
            cells.note_left_out(row, "idle", "Nothing to deliver")
    explained = {
        key
        for left in goods.left_out.values()
        if left.cause not in ("empty", "idle")
        for key in order_key(goods, left.row)
    }
    unexplained = [name for name in idle if name not in explained]
    others = [cells for cells, own in ids.items() if goods in ids and not set(own) & set(ids[goods])]
    if unexplained and (stops := next((cells for cells in others if names & set(ids[cells])), None)):
        message = (
            f"None of these stops is in {goods.table.grid.name}, so no truck goes to {some(unexplained)}. "
            "If one of the two tables is another day's, remove it."
        )
        goods.findings.ask_to_confirm("idle-stops", Finding(message, stops.table.source))
    elif unexplained:
        goods.findings.warnings.append(
            Finding(f"No items are ordered for {some(unexplained)}, so no truck goes there.")
        )


def note_lines(
    entry: SiteEntry, goods: Cells, lines: list[Line], catalogue: Catalogue, extras: CarriedColumns | None
) -> None:
    """What its lines say of a customer. Without `extras`, only what their products need."""
    for line in lines:
        if extras is not None:
            entry.note(goods, line.row, extras)
        if catalogue.has_needs and line.item and (product := catalogue.find(line.item.id)):
            entry.needs |= dict.fromkeys(product.needs)
            entry.implied_needs |= dict.fromkeys(product.implied_needs)


def _ids(cells: Cells, places: list[Cells]) -> list[str]:
    if not cells.rows and not cells.left_out:
        message = "The table has a header but no rows. Fill it in."
        cells.findings.errors.append(Finding(message, cells.table.source))
    if "customer_id" not in cells.columns and all(
        "order_id" in each.columns for each in (cells, *places[:1])
    ):
        return [plain_id(cells.text(row, "order_id")) or "?" for row in cells.rows]
    if cells.table.kind is Kind.DEPOT or cells.require("customer_id"):
        return customer_ids(cells)
    return [""] * len(cells.rows)


def _too_many(ids: Mapping[Cells, list[str]], findings: Findings) -> bool:
    """Before the depots are known, so a table of places may have one that is not marked."""
    for cells, names in ids.items():
        if (count := len(set(names))) > MAX_CUSTOMERS and cells.table.kind is not Kind.ITEMS:
            count -= max(1, sum(marks_depot(cells, row) for row in cells.rows))
        if refuse_too_many(count, cells, findings):
            return True
    return False


def refuse_too_many(customers: int, cells: Cells, findings: Findings) -> bool:
    if customers > MAX_CUSTOMERS:
        message = (
            f"There are {customers:,} customers, and the limit is {MAX_CUSTOMERS:,}. Plan the day in parts."
        )
        findings.errors.append(Finding(message, cells.table.source))
    return customers > MAX_CUSTOMERS


def _joined(goods: Cells, owners: list[str], entries: dict[str, SiteEntry]) -> list[str]:
    """For a table of items alone: each row's stop, by its order number where that tells."""
    stops = defaultdict(list)
    for entry in entries.values():
        for order in entry.papers["order_id"]:
            stops[order].append(entry.id)
    column = goods.columns.get("order_id")
    is_only_key = column is not None and goods.columns.get("customer_id", column).index == column.index
    ids = []
    for owner, row in zip(owners, goods.rows, strict=True):
        sharing = stops.get(plain_id(goods.text(row, "order_id")) or owner, [])
        own = [stop for stop in sharing if is_only_key or not column or stop.startswith(f"{owner} (")]
        ids.append(own[0] if len(own) == 1 and owner not in entries else owner)
    return ids


def _lines_by_customer(
    goods: Cells,
    ids: list[str],
    entries: dict[str, SiteEntry],
    catalogue: Catalogue,
    terms: TransportTerms,
    only_places: Collection[str],
) -> dict[str, list[Line]]:
    owned, alike = ordering_rows(goods, ids, only_places), defaultdict(set)
    for entry in entries.values():
        for spelling in (entry.id, entry.values.get("name", entry.id)):
            alike[loose_id(spelling)].add(entry.id)
    lines, extras = defaultdict(list), CarriedColumns(goods)
    read = read_lines(goods, [row for _, row in owned], catalogue, extras, terms)
    for (name, row), line in zip(owned, read, strict=True):
        if name in entries:
            lines[name].append(line)
        elif name and len(matches := alike[loose_id(name)]) == 1:
            lines[next(iter(matches))].append(line)
            if len(goods.findings.assumptions) < 20:
                message = f"The customer {quoted(name)} is taken to be {quoted(next(iter(matches)))}."
                goods.findings.assume(Finding(message, goods.table.source))
        elif name and matches:
            goods.fail(row, "customer_id", f"This could be {some(sorted(matches))}. Write the exact id.")
        elif name and entries:
            goods.fail(row, "customer_id", "No customer has this id. Correct it, or add the customer.")
    is_apart = goods.table.kind is Kind.ITEMS
    for name, order in lines.items():
        note_lines(entries[name], goods, order, catalogue, extras if is_apart else None)
        if is_apart and "service_minutes" in goods.columns:
            minutes = [
                each for line in order if (each := goods.amount(line.row, "service_minutes")) is not None
            ]
            if minutes:  # the same on every line, it is the order's
                entries[name].values.setdefault(
                    "service_minutes", sum(minutes) if len(set(minutes)) > 1 else minutes[0]
                )
    return dict(lines)
