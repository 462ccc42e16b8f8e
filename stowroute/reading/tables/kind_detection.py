"""What a table holds, going by its columns, its name and the tables beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from stowroute.common.errors import Finding
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind, Upload
from stowroute.reading.findings import Findings
from stowroute.reading.notation.clocks import parse_clock, split_span
from stowroute.reading.notation.vocabulary import COUNTED_IN, DEPOT_WORDS, plain_word
from stowroute.reading.tables.columns import Column, chosen_meaning, has_sizes, is_a_side, sample_of
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.traffic import DAYS, SLOWNESS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import meanings, words_of
from stowroute.reading.tables.mapping.by_header import map_columns
from stowroute.reading.tables.mapping.factor_columns import hours_in_header
from stowroute.reading.tables.table import Table

_NAME_HINTS = {
    Kind.FLEET: "fleet|vehicles?|trucks?|fahrzeuge|fuhrpark|vehicul[eo]s|flota|flotte|voertuigen",
    Kind.DEPOT: "depots?|warehouse",
    Kind.ITEMS: "items?|boxes|goods|products|lines|artikel",
    Kind.CUSTOMERS: "customers?|clients|stops|kunden",
    Kind.ORDERS: "orders?",
}
_UNITS_HINT = {Kind.UNITS: "units?|pallets|cages|carriers|ladungstrager|ladeeinheiten|lademittel|paletten"}
_TRAFFIC_HINT = {
    Kind.TRAFFIC: r"traffic|rush|congestion|slow\w*|verkehr\w*|stau|stosszeiten|traff?ico?|verkeer|spits"
}
_A_FACTOR = re.compile(r"\D?(\d[.,]\d+\D?|\d+ ?%)")
_OF_MONEY = re.compile(r"overtime|wage|\bpay|rates|tarif|pric|surcharge|lohn|preis")
_OF_UNITS_ALONE = {"deck_height", "max_height", "tare", "max_weight", "walls"}
_SQUARE_HINTS = {
    Kind.TIMES: "times?|durations?|min|mins|minutes|sec|seconds|hours",
    Kind.DISTANCES: "distances?|dist|km|kilomet(er|re)s|mi|miles|m|met(er|re)s",
}
BARE_LABELS = ("id", "name", "code", "ref", "no")  # could head a customer or a box
_PLACES = {"latitude", "longitude", "coordinates", "x", "y", "address", "postcode"}
_GOODS = (Kind.ITEMS, Kind.ORDERS)
_OF_A_PIECE = {"weight", "volume"}
AMOUNTS = {
    *_OF_A_PIECE,
    "line_weight",
    "order_weight",
    "line_volume",
    "order_volume",
    "pallets",
    "loading_metres",
}
CAPACITIES = {"payload", "max_volume", "max_pallets", "max_units", "max_loading_metres"}


def guess_kinds(
    files: Sequence[tuple[Upload, list[Grid]]], choices: Choices, findings: Findings
) -> dict[str, Kind]:
    """By source. Several tables may still be of one kind."""
    kinds = {}
    claimed = {kind for upload, _ in files for kind in upload.kinds}
    for upload, grids in files:
        for grid in grids:
            guess = _guess(grid, choices)
            if upload.kinds and guess not in upload.kinds:
                is_it = len(grids) == 1 or (upload.kinds == (Kind.PLACES,) and guess is Kind.CUSTOMERS)
                guess = upload.kinds[0] if is_it else Kind.IGNORE
            elif not upload.kinds and guess in claimed:
                guess = Kind.IGNORE
            kinds[grid.source] = Kind(chosen_kind(grid, choices) or guess)
        if upload.kinds and not any(kinds[grid.source] in upload.kinds for grid in grids):
            message = f"No sheet looks like the {upload.kinds[0]}. Say which it is."
            findings.errors.append(Finding(message, upload.name, flag=f'--sheet "NAME={upload.kinds[0]}"'))
    every = [grid for _, grids in files for grid in grids]
    _find_places(every, kinds, choices)
    _pair_with_products(every, kinds, choices)
    _prefer_the_plain(every, kinds, choices)
    _find_goods(every, kinds, choices)
    return kinds


def kind_named(grid: Grid) -> Kind | None:
    """What the name of its file or sheet says that a table holds."""
    return _hinted(grid.name, _NAME_HINTS)


def may_list_goods(grid: Grid, goods: Kind, choices: Choices) -> bool:
    """It was taken for a fleet, but says nothing that only trucks have."""
    columns = map_columns(replace(grid, rows=grid.rows[:200]), Kind.FLEET, choices, Findings())
    is_plain = all(name == "vehicle" or meanings(each.header, goods) for name, each in columns.items())
    is_named = "vehicle" in columns and _hinted(columns["vehicle"].header, _NAME_HINTS) is Kind.FLEET
    has_payload = "payload" in columns and not columns["payload"].is_guess
    return is_plain and not (is_named or has_payload or chosen_kind(grid, choices))


def chosen_kind(grid: Grid, choices: Choices) -> str | None:
    return choices.said_of_table(grid.source, grid.name)


def names_its_unit(grid: Grid) -> bool:
    return bool(_hinted(f"{grid.headers[0]} {grid.name}", _SQUARE_HINTS))


def _hinted(text: str, hints: dict[Kind, str]) -> Kind | None:
    words = words_of(text)
    return next((kind for kind, hint in hints.items() if any(re.fullmatch(hint, w) for w in words)), None)


def _guess(grid: Grid, choices: Choices) -> Kind:
    if grid.square:
        hints = (_hinted(text, _SQUARE_HINTS) for text in (grid.headers[0], grid.name, grid.caption))
        return next(filter(None, hints), Kind.DISTANCES)
    top = replace(grid, rows=grid.rows[:200])
    orders, fleet, legs = (_telling(top, k, choices) for k in (Kind.ORDERS, Kind.FLEET, Kind.LEGS))
    named = kind_named(grid)
    is_measured = has_sizes(orders)
    has_places = any(any(row.cells[orders[name].index] for row in top.rows) for name in _PLACES & set(orders))
    if not is_measured and "distance" not in legs and _lists_periods(top, orders, choices):
        return Kind.TRAFFIC
    if {"from", "to"} < set(legs) and not is_measured and not has_places:
        return Kind.LEGS
    if not has_places and named is not Kind.FLEET and _lists_load_units(top, orders, choices):
        return Kind.UNITS
    if is_measured and not has_places:
        is_fleet = len(fleet) + (2 if named is Kind.FLEET else 0) > len(orders) + (named is Kind.ITEMS)
        has_crew = map_columns(top, Kind.FLEET, choices, Findings()).keys() & {"plate", "driver"}
        names_trucks = (
            ("vehicle" in fleet or has_crew) and "customer_id" not in orders and "item_id" not in orders
        )
        return Kind.FLEET if is_fleet or names_trucks else Kind.ITEMS
    if is_measured:
        return Kind.ORDERS
    if has_places and named is Kind.DEPOT and (len(grid.rows) == 1 or words_of(grid.name)[0] == "depots"):
        return Kind.DEPOT
    if has_places or _PLACES & set(orders):
        return Kind.ORDERS if {"quantity", "item_id"} <= set(orders) else Kind.CUSTOMERS
    if "item_id" in orders and {"quantity", "customer_id"} & set(orders) and named is not Kind.FLEET:
        is_sure = all(each.field == "item_id" for each in meanings(orders["item_id"].header, Kind.ITEMS)[:1])
        if is_sure and ("quantity" in orders or named in (None, Kind.ITEMS, Kind.ORDERS)):
            return Kind.ITEMS  # its sizes may be in a list of products
    if named in (Kind.FLEET, Kind.DEPOT) and len(grid.headers) > 2:
        return named
    return _by_amounts(top, named, choices) or (named if named and len(grid.headers) > 2 else Kind.IGNORE)


def _lists_periods(grid: Grid, orders: dict[str, Column], choices: Choices) -> bool:
    """Legs have a from and a to as well, trucks have hours, and a table of wages has a multiplier too."""
    columns = map_columns(grid, Kind.TRAFFIC, choices, Findings())
    hours = [columns[name] for name in ("from", "to", "period") if name in columns]
    figures = [columns[field.name] for field in SLOWNESS if field.name in columns]
    is_named = bool(_hinted(grid.name, _TRAFFIC_HINT))
    has_figures = figures or any(map(hours_in_header, grid.headers))
    if (
        not (hours or (has_figures and is_named))
        or kind_named(grid)
        or _OF_MONEY.search(grid.name.casefold())
    ):
        return False
    taken = {column.index for column in columns.values()}
    others = {name for name, column in orders.items() if column.index not in taken}
    of_stops = _PLACES - {"postcode"} if figures else {*_PLACES, "customer_id"}
    of_trucks = map_columns(grid, Kind.FLEET, choices, Findings()).keys() & {"plate", "driver", *CAPACITIES}
    if (
        of_trucks
        or others & {*of_stops, *AMOUNTS, "quantity", "item_id"}
        or {"postcode", "customer_id"} <= others
    ):
        return False
    times = [cell for column in hours for cell in sample_of(grid, column.index)]
    are_times = 2 * sum(parse_clock(split_span(cell)[-1], "min") is not None for cell in times) >= len(times)
    if is_named or (are_times and any(not column.is_guess for column in figures)):
        return True
    figures = figures or [columns[field.name] for field in DAYS if field.name in columns]
    cells = (cell for column in figures for cell in sample_of(grid, column.index))
    has_factors = len(taken) == len(grid.headers) and any(map(_A_FACTOR.fullmatch, cells))
    return are_times and (has_factors or bool(_hinted(" ".join(grid.headers), _TRAFFIC_HINT)))


def _lists_load_units(grid: Grid, orders: dict[str, Column], choices: Choices) -> bool:
    """Trucks have a tare and a deck too, and goods name their unit, so neither alone will do."""
    columns = map_columns(grid, Kind.UNITS, choices, Findings())
    said = filter(None, (chosen_meaning(grid, header, choices) for header in grid.headers))
    if "load_unit" not in columns or not all(
        m.startswith((*FIELDS[Kind.UNITS], CARRY, IGNORE)) for m in said
    ):
        return False
    taken = {column.index for name, column in columns.items() if name != "load_unit" or not column.is_guess}
    others = [n for n, header in enumerate(grid.headers) if n not in taken]
    fields = {
        each.field
        for n in others
        for kind in (Kind.ORDERS, Kind.FLEET)
        for each in meanings(grid.headers[n], kind)[:1]
        if not each.is_guess
    }
    if fields & {"quantity", "customer_id", "item_id", "vehicle", "payload", "plate"} or "quantity" in orders:
        return False
    own = {name for name in _OF_UNITS_ALONE & columns.keys() if not columns[name].is_guess}
    if _hinted(grid.name, _UNITS_HINT) or not columns["load_unit"].is_guess:
        return bool(own) or columns.keys() == {"load_unit", "stackable"}
    return "walls" in own or ({"deck_height", "max_height"} <= own and "count" not in fields)


def _by_amounts(grid: Grid, named: Kind | None, choices: Choices) -> Kind | None:
    """With no sizes and no places, trucks show by what they can take, and goods by how much they are."""
    goods, fleet = (map_columns(grid, kind, choices, Findings()) for kind in (Kind.ITEMS, Kind.FLEET))
    labels = [goods[name] for name in ("customer_id", "order_id", "item_id") if name in goods]
    names_goods = any(" ".join(words_of(label.header)) not in BARE_LABELS for label in labels)
    taken = {column.index for column in goods.values() if column.field in (*AMOUNTS, "quantity")}
    limits = [column for name, column in fleet.items() if name in (*CAPACITIES, "max_stops", "max_km")]
    names_trucks = "vehicle" in fleet and fleet["vehicle"].index not in {label.index for label in labels}
    if named is Kind.FLEET and fleet:
        return Kind.FLEET
    if not names_goods and (
        any(limit.index not in taken for limit in limits)
        or (names_trucks and (limits or "count" in fleet))
        or (limits and fleet.keys() & {"plate", "driver"})
    ):
        return Kind.FLEET
    return Kind.ITEMS if taken and labels and named is not Kind.CUSTOMERS else None


def _prefer_the_plain(grids: list[Grid], kinds: dict[str, Kind], choices: Choices) -> None:
    """A sheet of figures, such as a summary by customer, is no rival to one that plainly lists the same."""
    for rivals in (_GOODS, (Kind.FLEET,)):
        same = [grid for grid in grids if kinds[grid.source] in rivals]
        vague = [grid for grid in same if len(same) > 1 and _is_vague(grid, kinds[grid.source], choices)]
        if len(vague) < len(same):
            kinds |= {grid.source: Kind.IGNORE for grid in vague}


def _is_vague(grid: Grid, kind: Kind, choices: Choices) -> bool:
    if kind is Kind.ORDERS or chosen_kind(grid, choices) is not None or kind_named(grid):
        return False
    columns = _telling(replace(grid, rows=grid.rows[:200]), Kind.ORDERS, choices)
    return not has_sizes(columns) and not (kind is Kind.ITEMS and columns.keys() >= {"item_id", "quantity"})


def _find_goods(grids: list[Grid], kinds: dict[str, Kind], choices: Choices) -> None:
    """With no other table of goods, that of the stops says all that is known of them."""
    open_ones = [grid for grid in grids if chosen_kind(grid, choices) in (None, "")]
    stops = [grid for grid in open_ones if kinds[grid.source] is Kind.CUSTOMERS]
    if Kind.ORDERS in kinds.values():  # which need no table of customers, so this may be another day's
        rivals = (grid for grid in stops if kind_named(grid) is not Kind.CUSTOMERS)
        kinds |= {grid.source: Kind.ORDERS for grid in rivals if _says_what_goes(grid, choices)}
    if any(kind in _GOODS for kind in kinds.values()):
        return
    for grid in [grid for grid in stops if _says_what_goes(grid, choices)] or stops:
        kinds[grid.source] = Kind.ORDERS
    for grid in () if stops else open_ones:
        if kinds[grid.source] is Kind.IGNORE and _counts_pallets(grid):
            kinds[grid.source] = Kind.ITEMS


def _says_what_goes(grid: Grid, choices: Choices) -> bool:
    top = replace(grid, rows=grid.rows[:200])
    table = Table(top, Kind.ORDERS, map_columns(top, Kind.ORDERS, choices, Findings()))
    return _names_articles(table, choices) or not table.columns.keys().isdisjoint((*AMOUNTS, "quantity"))


def _find_places(grids: list[Grid], kinds: dict[str, Kind], choices: Choices) -> None:
    """A table of addresses with coordinates is for looking up another's, unless it lists their customers."""
    located = [grid for grid in grids if kinds[grid.source] in (Kind.CUSTOMERS, Kind.ORDERS, Kind.DEPOT)]
    if len(located) < 2:
        return
    columns = {
        grid.source: _telling(replace(grid, rows=grid.rows[:200]), Kind.CUSTOMERS, choices)
        for grid in located
    }

    def cells(grid: Grid, *fields: str) -> list[str]:
        own = columns[grid.source]
        return [row.cells[own[name].index].casefold() for name in fields if name in own for row in grid.rows]

    for grid in located:
        has_places = any(cells(grid, "latitude", "coordinates")) and any(
            cells(grid, "address", "postcode", "city")
        )
        has_hours = any(cells(grid, "window", "window_start", "window_end", "service_minutes"))
        is_open = (
            kinds[grid.source] is Kind.CUSTOMERS and chosen_kind(grid, choices) is None and not has_hours
        )
        if not (
            has_places and is_open and DEPOT_WORDS.isdisjoint(cells(grid, "type", "name", "customer_id"))
        ):
            continue
        is_keyed_by_address = columns[grid.source].keys().isdisjoint(("customer_id", "name"))
        names = set(cells(grid, "customer_id", "name")) - {""}
        for other in (
            other for other in located if other is not grid and kinds[other.source] is not Kind.PLACES
        ):
            wants_places = any(cells(other, "address", "postcode", "city")) and (
                is_keyed_by_address or not all(cells(other, "latitude", "coordinates") or [""])
            )
            # Beside orders that have their places, it can only be for the depot or for a truck's end.
            wants_places |= is_keyed_by_address and kinds[other.source] is Kind.ORDERS
            if wants_places and names.isdisjoint(cells(other, "customer_id", "name")):
                kinds[grid.source] = Kind.PLACES


def _pair_with_products(grids: list[Grid], kinds: dict[str, Kind], choices: Choices) -> None:
    """A table of sizes or weights is a list of products if another orders its articles."""
    seen = {
        grid.source: Table(top, Kind.ORDERS, _telling(top, Kind.ORDERS, choices))
        for grid in grids
        if kinds[grid.source] in (Kind.ITEMS, Kind.ORDERS, Kind.CUSTOMERS)
        for top in [replace(grid, rows=grid.rows[:200])]
    }
    lists = [
        grid
        for grid in grids
        if kinds[grid.source] is Kind.ITEMS and _could_list_products(seen[grid.source], choices)
    ]
    lists.sort(key=lambda grid: _unlike_products(seen[grid.source]))
    named = {source: each for source, each in seen.items() if chosen_kind(each.grid, choices) is not None}
    orders = named if any(kinds[source] in _GOODS for source in named) else seen
    for listing in lists:
        counts_too = "quantity" in seen[listing.source].columns  # its stock, perhaps
        for source, other in orders.items():
            if (
                source != listing.source
                and kinds[source] is not Kind.PRODUCTS
                and _orders_articles(other, counts_too, choices)
                and not _stands_alone(other, listing, choices)
            ):
                kinds[listing.source] = Kind.PRODUCTS


def _stands_alone(table: Table, listing: Grid, choices: Choices) -> bool:
    """A sheet that the user has named, which has its own sizes and none of the other's articles."""
    if chosen_kind(table.grid, choices) is None or not has_sizes(table.columns):
        return False
    listed = {cell for row in listing.rows for cell in row.cells}
    return listed.isdisjoint(sample_of(table.grid, table.columns["item_id"].index))


def _counts_pallets(grid: Grid) -> bool:
    fields = [{each.field for each in meanings(header, Kind.ITEMS)} for header in grid.headers]
    units = (cell for n, own in enumerate(fields) if "quantity_unit" in own for cell in sample_of(grid, n))
    return any("pallets" in own for own in fields) or any(
        COUNTED_IN.get(plain_word(u)) == "pallets" for u in units
    )


def _could_list_products(table: Table, choices: Choices) -> bool:
    owner = table.columns.get("customer_id")
    is_owned = owner is not None and " ".join(words_of(owner.header)) not in BARE_LABELS
    is_keyed = "item_id" in _telling(table.grid, Kind.PRODUCTS, choices)
    own = map_columns(table.grid, Kind.PRODUCTS, choices, Findings())
    has_figures = has_sizes(table.columns) or not _OF_A_PIECE.isdisjoint(own)
    return is_keyed and has_figures and not is_owned and chosen_kind(table.grid, choices) is None


def _unlike_products(table: Table) -> tuple[bool, bool]:
    return not has_sizes(table.columns), "quantity" in table.columns


def _orders_articles(table: Table, needs_the_sizes: bool, choices: Choices) -> bool:
    says_how_many = bool({"quantity", "customer_id"} & set(table.columns))
    return (
        _names_articles(table, choices)
        and says_how_many
        and not (needs_the_sizes and has_sizes(table.columns))
    )


def _names_articles(table: Table, choices: Choices) -> bool:
    if (column := table.columns.get("item_id")) is None:
        return False
    is_bare = " ".join(words_of(column.header)) in BARE_LABELS
    return not is_bare or chosen_meaning(table.grid, column.header, choices) is not None


def _telling(grid: Grid, kind: Kind, choices: Choices) -> dict[str, Column]:
    """The columns that speak for this kind. A "max load" is a truck's as often as a box's."""
    columns = map_columns(grid, kind, choices, Findings())
    return {
        name: each
        for name, each in columns.items()
        if not (FIELDS[kind][name].wary or FIELDS[kind][name].spare) or is_a_side(name, columns)
    }
