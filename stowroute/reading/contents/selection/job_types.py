"""Which lines are delivered, which are collected, and which are services with no box."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.sites import marks_depot
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.goods.bulk import BULK, WEIGHTS
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.goods.products import SIZES, UNKNOWN, has_figure
from stowroute.reading.contents.goods.quantities import counts_pallets
from stowroute.reading.contents.selection.line_minutes import add_minutes, minutes_of
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import rows_named
from stowroute.reading.notation import services
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.notation.vocabulary import (
    ALSO_GOODS,
    COLLECT,
    DELIVER,
    JOB_TYPE,
    SERVICE,
    SWAP,
    plain_word,
)
from stowroute.reading.tables.columns import likelier_number
from stowroute.reading.values.cells import Cells, loose_id, plain_id
from stowroute.reading.values.unknown_words import answer_for

_ROOM = (*SIZES, "pallets", "volume", "line_volume", "loading_metres")
_LISTED_ROOM = (*SIZES, "volume")
_TOKEN_WEIGHT = 0.1  # kg; some systems allow no 0
_FEW_TIMES = 5  # a job may be done so often, whatever is delivered
_STATING = ("direction", "line_type", "type", "requires_shipping", "collect")
_MINUS = ("-", "−")
_REASONS = {
    SERVICE: ("service", "A service or a charge, with no box. Any minutes go to its stop"),
    "sizeless": ("collection", "A collection with no sizes. Add them to plan it"),
    "unrouted": ("collection", "A collection, which needs a route"),
}


def sort_jobs(cells: Cells, catalogue: Catalogue) -> None:
    """Fill in `cells.jobs`, and leave out the lines that have no box. Their minutes go to their order."""
    if not (jobs := _jobs(cells, catalogue)):
        return
    sizeless = [] if cells.table.kind is Kind.CUSTOMERS else _sizeless(cells, catalogue, jobs)
    left = _services(jobs) | {row.number: _REASONS["sizeless"] for row in sizeless}
    cells.jobs = {number: job for number, job in jobs.items() if number not in left}
    _leave_out(cells, catalogue, jobs, left)


def keep_deliveries(cells: Cells, catalogue: Catalogue) -> None:
    """The same where there is no route, on which anything could be collected."""
    if not (jobs := _jobs(cells, catalogue)):
        return
    left = _services(jobs) | {number: _REASONS["unrouted"] for number, job in jobs.items() if job == COLLECT}
    cells.jobs = {}
    _leave_out(cells, catalogue, jobs, left)


def _jobs(cells: Cells, catalogue: Catalogue) -> dict[int, str]:
    """By row, for those that are more than a plain delivery."""
    given, names = cells.jobs, _Goods(cells, catalogue)
    jobs = {
        row.number: job
        for row in cells.rows
        if (job := _job_of(cells, row, catalogue, names)) != DELIVER or (job := given.get(row.number, ""))
    }
    if jobs:
        _doubt_lone_services(cells, jobs, catalogue)
    return jobs


def _services(jobs: Mapping[int, str]) -> dict[int, tuple[str, str]]:
    return {number: _REASONS[SERVICE] for number, job in jobs.items() if job == SERVICE}


def _sizeless(cells: Cells, catalogue: Catalogue, jobs: Mapping[int, str]) -> list[Row]:
    """Collections that cannot be planned. Those that are plainly meant raise a doubt."""

    def is_meant(row: Row) -> bool:
        return _is_stated(cells, row) or row.number in cells.jobs

    is_measured = catalogue.has_bulk or any(has_figure(cells, row, _ROOM) for row in cells.rows)
    sizeless = [
        row
        for row in cells.rows
        if jobs.get(row.number) == COLLECT
        and not _has_goods(cells, row, catalogue)
        and (is_measured or not (is_meant(row) or _weighs(cells, row, catalogue)))
    ]
    _doubt_sizeless(cells, list(filter(is_meant, sizeless)))
    return sizeless


def _leave_out(
    cells: Cells, catalogue: Catalogue, jobs: Mapping[int, str], left: Mapping[int, tuple[str, str]]
) -> None:
    for row in cells.rows:
        if jobs.get(row.number) == COLLECT and row.number in left:
            cells.note_left_out(row, *left[row.number])
    add_minutes(cells, {n: SERVICE if n in left else job for n, job in jobs.items()}, catalogue)
    cells.leave_out(lambda row: left.get(row.number))
    if cells.table.kind is not Kind.CUSTOMERS:
        _settle_swaps(cells)
        cells.rows = [_unsigned(cells, row) if row.number in cells.jobs else row for row in cells.rows]


def pass_jobs_to_lines(tables: Mapping[Kind, Cells]) -> None:
    """The job on a customer's row holds for all lines of that order, or of that customer."""
    customers, goods = tables.get(Kind.CUSTOMERS), tables.get(Kind.ORDERS) or tables.get(Kind.ITEMS)
    if customers is None or goods is None or not customers.jobs:
        return
    said: dict[str, set[str]] = {}
    for row in customers.rows:
        for key in filter(None, order_key(customers, row)):
            said.setdefault(loose_id(key), set()).add(customers.jobs.get(row.number, DELIVER))
    for row in goods.rows:
        owner, order = map(loose_id, order_key(goods, row))
        jobs = said.get(order) or said.get(owner) or {DELIVER}
        if jobs != {DELIVER} and not goods.text(row, "direction"):
            goods.jobs[row.number] = SWAP if len(jobs) > 1 else next(iter(jobs))


def _has_goods(cells: Cells, row: Row, catalogue: Catalogue) -> bool:
    return _has_sizes(cells, row, catalogue) or counts_pallets(cells, row)


def _is_stated(cells: Cells, row: Row) -> bool:
    meanings = (cells.words.meaning(row, name) for name in ("direction", "line_type"))
    return COLLECT in meanings or bool(cells.flag(row, "collect"))


def _doubt_sizeless(cells: Cells, rows: list[Row]) -> None:
    if rows:
        where = rows_named([row.number for row in rows])
        message = f"The collection in {where} has no sizes, so no room is kept for it. Add its sizes."
        cells.findings.ask_to_confirm("swaps", Finding(message, cells.table.source))


def _settle_swaps(cells: Cells) -> None:
    """Where an order has a line for what comes back, its other lines are only delivered."""
    listed = {order_key(cells, row) for row in cells.rows if cells.jobs.get(row.number) == COLLECT}
    for row in (row for row in cells.rows if cells.jobs.get(row.number) == SWAP):
        if order_key(cells, row) in listed:
            del cells.jobs[row.number]
        else:
            message = "For the swap in {rows}, what comes back is taken to be like what is delivered."
            cells.remark(row, "direction", message)


def _unsigned(cells: Cells, row: Row) -> Row:
    """A line that returns goods may count and weigh less than nothing."""
    names = ("quantity", "pallets", *WEIGHTS, *BULK)
    signed = {cells.columns[name].index for name in names if cells.text(row, name).startswith(_MINUS)}
    return Row(row.number, [type(c)(c[1:].strip()) if n in signed else c for n, c in enumerate(row.cells)])


def _has_sizes(cells: Cells, row: Row, catalogue: Catalogue) -> bool:
    """Or something in their place."""
    article = plain_id(cells.text(row, "item_id"))
    return has_figure(cells, row, _ROOM) or catalogue.states(article, _LISTED_ROOM)


def _weighs(cells: Cells, row: Row, catalogue: Catalogue) -> bool:
    own = (
        cells.amount(row, n, signed=True) for n in ("weight", "line_weight") if has_figure(cells, row, (n,))
    )
    weights = [abs(weight) for weight in own if weight]
    if not weights and catalogue.states(article := plain_id(cells.text(row, "item_id")), ("weight",)):
        weights = [(catalogue.find(article) or UNKNOWN).weight or 0.0]
    return max(weights, default=0) > _TOKEN_WEIGHT


class _Goods:
    """A table's other lines, looked at only if one may be a service."""

    def __init__(self, cells: Cells, catalogue: Catalogue) -> None:
        self._cells, self._catalogue = cells, catalogue

    @cached_property
    def _rows(self) -> dict[str, list[Row]]:
        rows = defaultdict(list)
        for row in self._cells.rows:
            rows[order_key(self._cells, row)[0]].append(row)
        return rows

    @cached_property
    def are_measured(self) -> bool:
        return any(has_figure(self._cells, row, SIZES) for row in self._cells.rows)

    def is_outnumbered_by(self, row: Row) -> bool:
        """Whether the row's quantity is more than a job on the same customer's goods could have."""

        def count(line: Row) -> float:
            return abs(likelier_number(self._cells.table.grid, self._cells.text(line, "quantity")) or 1)

        lines = self._rows[order_key(self._cells, row)[0]]
        return count(row) > _FEW_TIMES and 2 * count(row) > sum(map(count, lines))

    def words_beside(self, row: Row) -> set[str]:
        """Those in the names of the same customer's goods."""
        others = (each for each in self._rows[order_key(self._cells, row)[0]] if each is not row)
        names = (name for each in others for name in _names_of(self._cells, each, self._catalogue))
        return {
            word
            for name in names
            if not services.mentions_a_service(name)
            for word in plain_word(name).split()
        }


def _names_of(cells: Cells, row: Row, catalogue: Catalogue) -> list[str]:
    article = plain_id(cells.text(row, "item_id"))
    return [
        name for name in (article, cells.text(row, "description"), catalogue.description_of(article)) if name
    ]


def _job_of(cells: Cells, row: Row, catalogue: Catalogue, names: _Goods) -> str:
    article, count = plain_id(cells.text(row, "item_id")), cells.text(row, "quantity")
    has_sizes, is_negative = _has_sizes(cells, row, catalogue), count.startswith(_MINUS)
    is_plain = has_sizes and not (is_negative or cells.choices.word or cells.has_any(*_STATING))
    if is_plain or marks_depot(cells, row):
        return DELIVER
    name = article or cells.text(row, "description") or "?"
    if cells.choices.word and (said := answer_for(JOB_TYPE, "", name, cells.choices)):
        return said
    stated = {cells.words.meaning(row, name) for name in ("direction", "line_type")}
    stated.add(JOB_TYPE.known(sort) if (sort := cells.text(row, "type")) else None)
    if cells.flag(row, "requires_shipping") is False:
        return SERVICE
    if COLLECT in stated or cells.flag(row, "collect"):
        return COLLECT
    if (
        has_sizes
        or cells.table.kind is Kind.CUSTOMERS
        or ("item_id" not in cells.columns and _weighs(cells, row, catalogue))
    ):
        # "Service" also names a kind of delivery, so only a line's own type overrules its sizes.
        if (
            cells.words.meaning(row, "line_type") != SERVICE
            or plain_word(cells.text(row, "line_type")) in ALSO_GOODS
        ):
            stated.discard(SERVICE)
    elif SERVICE not in stated and "item_id" in cells.columns:
        stated.add(_going_by_name(cells, row, catalogue, names))
    if SERVICE in stated or COLLECT in stated:
        return SERVICE if SERVICE in stated else COLLECT
    if is_negative and parse_amount(count):
        cells.remark(row, "quantity", "The quantity in {rows} is negative, and is read as a collection.")
        return COLLECT
    return SWAP if SWAP in stated else DELIVER


def _going_by_name(cells: Cells, row: Row, catalogue: Catalogue, goods: _Goods) -> str:
    """For a line without sizes. It is goods unless there is evidence; if its name is unclear, we ask."""
    article = plain_id(cells.text(row, "item_id"))
    sort, minutes = catalogue.as_service(article)
    if JOB_TYPE.known(sort) in (SERVICE, DELIVER):
        return JOB_TYPE.known(sort) or DELIVER
    names = _names_of(cells, row, catalogue)
    if cells.words.meaning(row, "line_type") == DELIVER and JOB_TYPE.known(cells.text(row, "line_type")):
        names = [name for name in names if services.is_only_a_service(name)]
    if not (names := [name for name in names if services.mentions_a_service(name)]):
        return DELIVER
    job = COLLECT if any(map(services.removes_goods, names)) else SERVICE
    plain = [name for name in names if services.is_only_a_service(name)]
    is_weighed = _weighs(cells, row, catalogue)
    if not is_weighed:
        plain = plain or [name for name in names if services.is_only_a_service(name, goods.words_beside(row))]
        is_sure = not all(map(services.names_goods_too, plain)) and (
            any(map(services.is_a_charge, plain)) or not goods.is_outnumbered_by(row)
        )
        if is_sure or minutes or (plain and minutes_of(cells, row, catalogue)):
            return job
    # Among measured goods, a line without sizes is asked about in any case.
    is_unclear = not goods.are_measured or any(map(services.may_be_a_service, names))
    if plain or (is_unclear and not is_weighed and not catalogue):
        _asked(cells, row, "It has no sizes, and is planned as goods.")
    return DELIVER


def _asked(cells: Cells, row: Row, reading: str) -> None:
    header, article = cells.columns["item_id"].header, plain_id(cells.text(row, "item_id"))
    cells.words.suspect(JOB_TYPE, row, header, article or cells.text(row, "description"), reading)


def _doubt_lone_services(cells: Cells, jobs: dict[int, str], catalogue: Catalogue) -> None:
    """An order that is only a "Delivery" has more likely lost its goods."""
    if "item_id" not in cells.columns or cells.has_any("line_type", "requires_shipping"):
        return
    served = {order_key(cells, row)[0] for row in cells.rows if jobs.get(row.number) != SERVICE}
    for row in cells.rows:
        is_lone = jobs.get(row.number) == SERVICE and order_key(cells, row)[0] not in served
        if is_lone and cells.text(row, "item_id") and not minutes_of(cells, row, catalogue):
            _asked(cells, row, "It has no sizes, and nothing is loaded for it.")
