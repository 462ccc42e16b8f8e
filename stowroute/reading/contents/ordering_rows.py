"""Which rows of a flat sheet order something, and which only say where a depot or a truck's end is."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.sites import address_in, marks_depot, name_in
from stowroute.reading.contents.goods.bulk import BULK, WEIGHTS
from stowroute.reading.contents.goods.products import SIZES, has_figure
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.vocabulary import DEPOT_WORDS
from stowroute.reading.values.cells import Cells, loose_id

_AMOUNTS = ("quantity", "pallets", *WEIGHTS, *BULK)
_A_DEPOT = re.compile(rf"((main|our|the|central) )?({'|'.join(sorted(DEPOT_WORDS))})( ?\d+)?")


def ordering_rows(goods: Cells, ids: list[str], places: Collection[str] = ()) -> list[tuple[str, Row]]:
    """The rows that order something, each after its customer's id. `places` holds loose ids and names."""
    owned = list(zip(ids, goods.rows, strict=True))
    if goods.table.kind is not Kind.ORDERS:
        return owned
    names_goods, ordering = _names_goods(goods), []
    for name, row in owned:
        if not _only_a_place(goods, row) if names_goods else _is_a_stop(goods, row, name, places):
            ordering.append((name, row))
        else:
            goods.became.setdefault(row.number, name)
    return ordering


def ends_without_orders(goods: Cells, ids: list[str], ends: Iterable[str]) -> set[str]:
    """The loose ids of the rows at which a truck ends, and that lack what makes the other rows orders."""
    wanted = set(map(loose_id, ends))
    if not wanted or goods.table.kind is not Kind.ORDERS or _names_goods(goods):
        return set()
    order, owner = (goods.columns.get(name) for name in ("order_id", "customer_id"))
    signs = (*_AMOUNTS, "order_id") if order and owner and order.index != owner.index else _AMOUNTS
    can_tell, found = any(has_figure(goods, row, signs) for row in goods.rows), set()
    for name, row in zip(ids, goods.rows, strict=True):
        is_an_end = not wanted.isdisjoint(map(loose_id, (name, name_in(goods, row), address_in(goods, row))))
        if not (is_an_end and _is_a_stop(goods, row, name, ())) or has_figure(goods, row, _AMOUNTS):
            continue
        if can_tell and not has_figure(goods, row, (*signs, "service_minutes")):
            found.add(loose_id(name))
            message = "This row has no goods, and a truck ends there, so it is no stop."
            goods.findings.assume(goods.finding(row, "customer_id", message))
        else:
            message = (
                "A truck ends here, and this row is planned as a stop too, though it has no goods. "
                "If it is only a place, give it a quantity of 0."
            )
            goods.findings.ask_to_confirm("end-is-stop", goods.finding(row, "customer_id", message))
    return found


def _names_goods(goods: Cells) -> bool:
    return any(has_figure(goods, row, (*SIZES, "item_id")) for row in goods.rows)


def _only_a_place(cells: Cells, row: Row) -> bool:
    """A row of a flat sheet that orders nothing, as the depot's does."""
    if marks_depot(cells, row):
        return not has_figure(cells, row, (*SIZES, *BULK))
    return not any(cells.text(row, name) for name in (*SIZES, "item_id", *_AMOUNTS))


def _is_a_stop(cells: Cells, row: Row, name: str, places: Collection[str]) -> bool:
    """Where no row names its goods, each is an order, unless it is only a place or asks for 0."""
    if has_figure(cells, row, _AMOUNTS):
        return True
    names = {loose_id(name), loose_id(name_in(cells, row))} - {""}
    is_a_place = marks_depot(cells, row) or any(each in places or _A_DEPOT.fullmatch(each) for each in names)
    return not is_a_place and not any("0" in cells.text(row, field) for field in _AMOUNTS)
