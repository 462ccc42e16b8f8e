"""Which lines are delivered, which are collected, and which are services with no box."""

from __future__ import annotations

import re
from collections.abc import Mapping

from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.counting import counts_pallets
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.line_minutes import add_minutes, minutes_of
from stowroute.reading.contents.products import Catalogue, has_figure
from stowroute.reading.contents.sites import marks_depot
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import rows_named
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
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells, loose_id, plain_id
from stowroute.reading.values.unknown_words import answer_for

_SERVICE_WORDS = re.compile(
    r"\b(install|installation|installing|assembly|assemble|fitting|connect|connection|set ?up|unpack\w*"
    r"|labou?r"
    r"|service|charges?|fees?|surcharge|carriage|postage|freight|shipping|delivery|discount|voucher|coupon"
    r"|deposit|down payment|warranty|guarantee|insurance|gift card|(year|yr|extended) cover|(care"
    r"|protection) plan"
    r"|levy|gift wrap\w*|room of choice|two man lift|\w*montage|aufbau\w*|\w+kosten|frais|anschluss\w*"
    r"|versand\w*|liefer(kosten|ung|pauschale)|fracht\w*|rabatt|garantie\w*|livraison)\b"
)
# These also name goods, as in "Valve assembly" and "Dinner service".
_ALSO_GOODS = re.compile(
    r"\b(assembly|fitting|connect|connection|service|charge(?= )|freight|shipping|delivery|deposit|disposal"
    r"|recycl\w+)\b"
)
_ABOUT_A_SERVICE = re.compile(
    r"\b(and|of|for|to|the|at|in|on|home|site|full|basic|standard|express|premium|local|next|same|day|room"
    r"|choice|test|costs?|price|handling|old|appliance|furniture|flat|rate|free|two|man|saturday|timed)\b"
)
_REMOVAL_WORDS = re.compile(
    r"\b(removal|disposal|recycl\w+|take ?(away|back)|haul ?away|collection|altgerat\w*)\b"
)
_GOODS_WORDS = re.compile(
    r"\b(kit|box|bag|hose|cable|pack|parts?|trolley|cart|bin|table|desk|counter|unit|crate)$"
)
_OF_OLD_GOODS = re.compile(r"\b(old|removal|disposal|take ?(away|back)|haul ?away)\b|^altger")
_SIZES = (*SIDES, "dimensions", "pallets")
_TOKEN_WEIGHT = 0.1  # kg; some systems allow no 0
_STATING = ("direction", "line_type", "type", "requires_shipping", "collect")
_MINUS = ("-", "−")
_REASONS = {
    SERVICE: ("service", "A service or a charge, with no box. Any minutes go to its stop"),
    "sizeless": ("collection", "A collection with no sizes. Add them to plan it"),
    "unrouted": ("collection", "A collection, which needs a route"),
}


def sort_jobs(cells: Cells, catalogue: Catalogue, routed: bool) -> None:
    """Fill in `cells.jobs`, and leave out the lines that have no box. Their minutes go to their order."""
    given = cells.jobs
    jobs = {
        row.number: job
        for row in cells.rows
        if (job := _job_of(cells, row, catalogue)) != DELIVER or (job := given.get(row.number, ""))
    }
    if not jobs:
        return
    _doubt_lone_services(cells, jobs, catalogue)
    left = {number: _REASONS[SERVICE] for number, job in jobs.items() if job == SERVICE}
    collecting = [row for row in cells.rows if jobs.get(row.number) == COLLECT]
    if not routed:
        left |= {row.number: _REASONS["unrouted"] for row in collecting}
    elif cells.table.kind is not Kind.CUSTOMERS:
        sizeless = [row for row in collecting if not _has_goods(cells, row, catalogue)]
        left |= {row.number: _REASONS["sizeless"] for row in sizeless}
        _doubt_sizeless(cells, [row for row in sizeless if _is_stated(cells, row) or row.number in given])
    cells.jobs = {n: job for n, job in jobs.items() if routed and n not in left}
    for row in (row for row in collecting if row.number in left):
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
    names = ("quantity", "pallets", "weight", "line_weight", "order_weight")
    signed = {cells.columns[name].index for name in names if cells.text(row, name).startswith(_MINUS)}
    return Row(row.number, [type(c)(c[1:].strip()) if n in signed else c for n, c in enumerate(row.cells)])


def _has_sizes(cells: Cells, row: Row, catalogue: Catalogue) -> bool:
    return catalogue.has_sizes(plain_id(cells.text(row, "item_id"))) or has_figure(cells, row, _SIZES)


def _job_of(cells: Cells, row: Row, catalogue: Catalogue) -> str:
    article, count = plain_id(cells.text(row, "item_id")), cells.text(row, "quantity")
    has_sizes, is_negative = _has_sizes(cells, row, catalogue), count.startswith(_MINUS)
    is_plain = has_sizes and not (is_negative or cells.choices.word or cells.has_any(*_STATING))
    if is_plain or marks_depot(cells, row):
        return DELIVER
    if cells.choices.word and (said := answer_for(JOB_TYPE, "", article or "?", cells.choices)):
        return said
    stated = {cells.words.meaning(row, name) for name in ("direction", "line_type")}
    stated.add(JOB_TYPE.known(sort) if (sort := cells.text(row, "type")) else None)
    if cells.flag(row, "requires_shipping") is False:
        return SERVICE
    if COLLECT in stated or cells.flag(row, "collect"):
        return COLLECT
    if has_sizes or cells.table.kind is Kind.CUSTOMERS:
        # "Service" also names a kind of delivery, so only a line's own type overrules its sizes.
        if (
            cells.words.meaning(row, "line_type") != SERVICE
            or plain_word(cells.text(row, "line_type")) in ALSO_GOODS
        ):
            stated.discard(SERVICE)
    elif SERVICE not in stated and "item_id" in cells.columns:
        stated.add(_going_by_name(cells, row, catalogue))
    if SERVICE in stated or COLLECT in stated:
        return SERVICE if SERVICE in stated else COLLECT
    if is_negative and parse_amount(count):
        cells.remark(row, "quantity", "The quantity in {rows} is negative, and is read as a collection.")
        return COLLECT
    return SWAP if SWAP in stated else DELIVER


def _going_by_name(cells: Cells, row: Row, catalogue: Catalogue) -> str:
    """For a line without sizes. Where the name could be that of goods, the user is asked."""
    article = plain_id(cells.text(row, "item_id"))
    listed_as, sort, minutes = catalogue.as_service(article)
    if JOB_TYPE.known(sort) == SERVICE:
        return SERVICE
    names = [plain_word(name) for name in (article, cells.text(row, "description"), listed_as)]
    weights = (
        cells.amount(row, name) or 0 for name in ("weight", "line_weight") if has_figure(cells, row, (name,))
    )
    has_weight = max(weights, default=0) > _TOKEN_WEIGHT
    is_timed = bool(minutes or has_figure(cells, row, ("service_minutes",)))
    if any(map(_GOODS_WORDS.search, names)) or has_weight:
        return DELIVER
    telling = [name for name in names if _REMOVAL_WORDS.search(name) and _OF_OLD_GOODS.search(name)]
    job = COLLECT if telling else SERVICE
    if not (telling := telling or [name for name in names if _SERVICE_WORDS.search(name)]):
        return DELIVER
    if is_timed or any(map(_is_only_a_service, telling)):
        return job
    return _asked(cells, row) or job


def _is_only_a_service(name: str) -> bool:
    without_doubtful = _ALSO_GOODS.sub("", name)
    if _SERVICE_WORDS.search(without_doubtful) or _REMOVAL_WORDS.search(without_doubtful):
        return True
    return not _ABOUT_A_SERVICE.sub("", without_doubtful).strip() or bool(re.search(r"\b(of|old)\b", name))


def _asked(cells: Cells, row: Row) -> str | None:
    header, article = cells.columns["item_id"].header, plain_id(cells.text(row, "item_id"))
    return cells.words.suspect(
        JOB_TYPE, row, header, article, "It has no sizes, and nothing is loaded for it."
    )


def _doubt_lone_services(cells: Cells, jobs: dict[int, str], catalogue: Catalogue) -> None:
    """An order that is only a "Dishwasher with installation" has more likely lost its sizes."""
    if "item_id" not in cells.columns or cells.has_any("line_type", "requires_shipping"):
        return
    served = {order_key(cells, row)[0] for row in cells.rows if jobs.get(row.number) != SERVICE}
    for row in cells.rows:
        is_lone = jobs.get(row.number) == SERVICE and order_key(cells, row)[0] not in served
        if is_lone and cells.text(row, "item_id") and not minutes_of(cells, row, catalogue):
            _asked(cells, row)
