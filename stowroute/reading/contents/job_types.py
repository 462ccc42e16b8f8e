"""Lines that are no box to deliver: services, charges and collections."""

from __future__ import annotations

import re
from collections import defaultdict

from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.first_lines import order_key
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
from stowroute.reading.values.cells import Cells, plain_id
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
_NOT_PLANNED = "A collection, which cannot be planned yet"


def leave_out_other_jobs(cells: Cells, catalogue: Catalogue) -> None:
    """A service's minutes go to its order."""
    jobs = {row.number: job for row in cells.rows if (job := _job_of(cells, row, catalogue)) != DELIVER}
    if not jobs:
        return
    rows = cells.rows
    _doubt_lone_services(cells, jobs, catalogue)
    _add_minutes(cells, jobs, catalogue)
    reasons = {
        COLLECT: ("collection", _NOT_PLANNED),
        SERVICE: ("service", "A service or a charge, with no box. Any minutes go to its stop"),
    }
    cells.leave_out(lambda row: reasons.get(jobs.get(row.number, DELIVER)))
    if swaps := [row.number for row in rows if jobs.get(row.number) == SWAP]:
        message = (
            f"Only the delivery is planned for the swap in {rows_named(swaps)}: no room is kept for what "
            "comes back."
        )
        cells.findings.ask_to_confirm("swaps", Finding(message, cells.table.source))


def _job_of(cells: Cells, row: Row, catalogue: Catalogue) -> str:
    article, count = plain_id(cells.text(row, "item_id")), cells.text(row, "quantity")
    has_sizes = catalogue.has_sizes(article) or has_figure(cells, row, _SIZES)
    is_negative = count[:1] in ("-", "−")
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
    served = {
        order_key(cells, row)[0] for row in cells.rows if jobs.get(row.number, DELIVER) in (DELIVER, SWAP)
    }
    for row in cells.rows:
        is_lone = jobs.get(row.number) == SERVICE and order_key(cells, row)[0] not in served
        if is_lone and cells.text(row, "item_id") and not _minutes(cells, row, catalogue):
            _asked(cells, row)


def _minutes(cells: Cells, row: Row, catalogue: Catalogue) -> float | None:
    own = cells.amount(row, "service_minutes")
    return catalogue.as_service(plain_id(cells.text(row, "item_id")))[2] if own is None else own


def _add_minutes(cells: Cells, jobs: dict[int, str], catalogue: Catalogue) -> None:
    goods: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    services: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in cells.rows:
        if (job := jobs.get(row.number, DELIVER)) != COLLECT:
            (services if job == SERVICE else goods)[order_key(cells, row)].append(row)
    of_customer = {owner: rows for (owner, _), rows in reversed(goods.items()) if owner}
    minutes = {
        row.number: _minutes(cells, row, catalogue)
        if row.number in jobs
        else cells.amount(row, "service_minutes")
        for key in services
        for row in (*goods.get(key, ()), *services[key])
    }
    differs = any(
        len({minutes[row.number] for row in (*goods.get(key, ()), *rows)}) > 1
        for key, rows in services.items()
    )
    is_repeated = not differs and sum(len(services[key]) for key in services if key in goods) > 1
    for key, rows in services.items():
        added, own = sum(minutes[row.number] or 0 for row in rows), goods.get(key) or of_customer.get(key[0])
        if own is None and (added or "item_id" not in cells.columns):
            for row in rows:
                cells.note_left_out(row, "visit", "A visit with nothing to deliver, which cannot be planned")
        elif own and added and not (is_repeated and key in goods):
            cells.added_minutes[own[0].number] = cells.added_minutes.get(own[0].number, 0) + added
    if differs and "service_minutes" in cells.columns:
        _sum_differing(cells, list(goods.values()))


def _sum_differing(cells: Cells, orders: list[list[Row]]) -> None:
    """The minutes are by line, so lines that differ do not contradict each other."""
    index, cleared = cells.columns["service_minutes"].index, set()
    for first, *others in ([row for row in rows if row.cells[index]] or rows for rows in orders):
        if any(row.cells[index] != first.cells[index] for row in others):
            added = sum(cells.amount(row, "service_minutes") or 0 for row in others)
            cells.added_minutes[first.number] = cells.added_minutes.get(first.number, 0) + added
            cleared |= {row.number for row in others}
    cells.rows = [
        Row(row.number, [*row.cells[:index], "", *row.cells[index + 1 :]]) if row.number in cleared else row
        for row in cells.rows
    ]
