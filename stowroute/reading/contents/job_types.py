"""Lines that are no box to deliver: services, charges and collections."""

from __future__ import annotations

import re
from collections import defaultdict

from stowroute.common.errors import Finding
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.products import Catalogue, has_figure
from stowroute.reading.contents.sites import marks_depot
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import rows_named
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.notation.vocabulary import COLLECT, DELIVER, JOB_TYPE, SERVICE, SWAP, plain_word
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells, plain_id
from stowroute.reading.values.unknown_words import answer_for

_SERVICE_WORDS = re.compile(
    r"\b(install|installation|installing|assembly|assemble|fitting|connect|connection|set ?up|unpack\w*"
    r"|labou?r"
    r"|service|charges?|fees?|surcharge|carriage|postage|freight|shipping|delivery|discount|voucher|coupon"
    r"|deposit|down payment|warranty|guarantee|insurance|gift card|(year|yr|extended) cover|(care"
    r"|protection) plan"
    r"|montage|anschluss\w*|versand\w*|liefer(kosten|ung|pauschale)|fracht\w*|rabatt|garantie\w*|livraison)\b"
)
_REMOVAL_WORDS = re.compile(
    r"\b(removal|disposal|recycl\w+|take ?(away|back)|haul ?away|collection|altgerat\w*)\b"
)
_GOODS_WORDS = re.compile(
    r"\b(kit|box|bag|hose|cable|pack|parts?|trolley|cart|bin|table|desk|counter|unit|crate)$"
)
_FIGURES = (*SIDES, "dimensions", "weight", "line_weight", "pallets")
_STATING = ("direction", "line_type", "type", "requires_shipping", "collect")
_NOT_PLANNED = "A collection, which cannot be planned yet"


def leave_out_other_jobs(cells: Cells, catalogue: Catalogue) -> None:
    """A service's minutes go to its order."""
    jobs = {row.number: job for row in cells.rows if (job := _job_of(cells, row, catalogue)) != DELIVER}
    if not jobs:
        return
    rows = cells.rows
    _add_minutes(cells, jobs)
    reasons = {
        COLLECT: ("collection", _NOT_PLANNED),
        SERVICE: ("service", "A service or a charge, with no box"),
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
    is_goods, is_negative = (
        catalogue.has_sizes(article) or has_figure(cells, row, _FIGURES),
        count[:1] in ("-", "−"),
    )
    if (is_goods and not (is_negative or cells.choices.word or cells.has_any(*_STATING))) or marks_depot(
        cells, row
    ):
        return DELIVER
    if cells.choices.word and (said := answer_for(JOB_TYPE, "", article or "?", cells.choices)):
        return said
    stated = {cells.words.meaning(row, name) for name in ("direction", "line_type")}
    stated.add(JOB_TYPE.known(sort) if (sort := cells.text(row, "type")) else None)
    if cells.flag(row, "requires_shipping") is False:
        return SERVICE
    if COLLECT in stated or cells.flag(row, "collect"):
        return COLLECT
    if is_goods:
        # "Standard" and "Service" also name kinds of delivery, so only a line's own type overrules its sizes.
        stated -= {SERVICE} - {cells.words.meaning(row, "line_type")}
    elif SERVICE not in stated and "item_id" in cells.columns:
        stated.add(_going_by_name(article, cells.text(row, "description")))
    if SERVICE in stated or COLLECT in stated:
        return SERVICE if SERVICE in stated else COLLECT
    if is_negative and parse_amount(count):
        cells.remark(row, "quantity", "The quantity in {rows} is negative, and is read as a collection.")
        return COLLECT
    return SWAP if SWAP in stated else DELIVER


def _going_by_name(article: str, description: str) -> str:
    names = [plain_word(name) for name in (article, description)]
    if any(
        _REMOVAL_WORDS.search(name) and re.search(r"\b(old|removal|disposal|away|back)\b|^altger", name)
        for name in names
    ):
        return COLLECT
    is_service = any(map(_SERVICE_WORDS.search, names)) and not any(map(_GOODS_WORDS.search, names))
    return SERVICE if is_service else DELIVER


def _add_minutes(cells: Cells, jobs: dict[int, str]) -> None:
    goods: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    services: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in cells.rows:
        if (job := jobs.get(row.number, DELIVER)) != COLLECT:
            (services if job == SERVICE else goods)[order_key(cells, row)].append(row)
    of_customer = {owner: rows for (owner, _), rows in reversed(goods.items()) if owner}
    minutes = {
        row.number: cells.amount(row, "service_minutes")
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
    if differs:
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
