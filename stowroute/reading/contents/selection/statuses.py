"""Orders and lines that are cancelled, on hold or already delivered."""

from __future__ import annotations

from collections.abc import Mapping

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.sites import marks_depot
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation import vocabulary
from stowroute.reading.values.cells import Cells, loose_id
from stowroute.reading.values.unknown_words import answer_for

ORDER_KINDS = (Kind.CUSTOMERS, Kind.ORDERS, Kind.ITEMS)
DONE_COUNTS = "delivered-too"  # noted when past days are planned again
_STATUSES = ("status", "delivery_status", "line_status", "payment_status")
_FLAGS = ("cancelled", "on_hold", "delivered", "released")


def leave_out_by_status(cells: Cells) -> None:
    statuses = [name for name in _STATUSES if name in cells.columns]
    for name in statuses:
        _plan_a_past_day(cells, name)
        _doubt_complete(cells, name)
    noted = cells.words.warnings_in_text(vocabulary.STATUS, cells.rows, ("notes", "type"))
    flags = [name for name in _FLAGS if name in cells.columns]
    if DONE_COUNTS in cells.choices.noted:
        flags = [name for name in flags if name != "delivered"]

    def why(row: Row) -> tuple[str, str] | None:
        for name in flags:
            if cells.flag(row, name) is (name != "released") and _is_plain_mark(cells, row, name):
                return "status", f"{cells.columns[name].header}: {cells.text(row, name)}"
        written = [(name, cell) for name in statuses if (cell := cells.text(row, name))]
        for name, cell in written:
            if cells.words.lookup(name, cell) == vocabulary.SKIP:
                return "status", f"{cells.columns[name].header}: {cell}"
        for name, cell in written:  # only a row that would be planned is worth a question
            if not ("line_status" in statuses and cell.casefold().startswith("partial")):
                cells.words.meaning(row, name)
        if (note := noted.get(row.number)) and cells.words.suspect(
            vocabulary.STATUS, row, *note
        ) == vocabulary.SKIP:
            return "status", ": ".join(note)
        return None

    if statuses or flags or noted:
        cells.leave_out(lambda row: None if marks_depot(cells, row) else why(row))


def _is_plain_mark(cells: Cells, row: Row, field: str) -> bool:
    """If not, the user is asked."""
    cell, header = cells.text(row, field), cells.columns[field].header
    if field == "released" or not vocabulary.is_unclear_mark(cell):
        return True
    return cells.words.suspect(vocabulary.STATUS, row, header, cell) == vocabulary.SKIP


def _doubt_complete(cells: Cells, field: str) -> None:
    """Among a warehouse's statuses, "Complete" may only mean that all is picked."""
    words = {word: vocabulary.plain_word(word) for word in cells.words.distinct(field)}
    if {"picked", "picking", "packed"} & set(words.values()):
        topic, header = cells.words.topic(field), cells.columns[field].header
        for word in (word for word, plain in words.items() if plain in ("complete", "completed", "done")):
            cells.words.take_as(field, word, answer_for(topic, header, word, cells.choices))


def _plan_a_past_day(cells: Cells, field: str) -> None:
    """If all is done, the word means something else here, or an old day is to be planned again."""
    topic, header = cells.words.topic(field), cells.columns[field].header
    words = {cells.text(row, field) for row in cells.rows if not marks_depot(cells, row)}
    done = sorted(word for word in words if vocabulary.plain_word(word) in vocabulary.DONE)
    if not done or any(answer_for(topic, header, word, cells.choices) for word in done):
        return
    if DONE_COUNTS not in cells.choices.noted:
        if not all(word and cells.words.lookup(field, word) == vocabulary.SKIP for word in words):
            return
        message = (
            f"No row is still to be delivered, so those marked {quoted(done[0])} are planned all the same. "
            "Is this the right file?"
        )
        cells.findings.ask_to_confirm("past-day", Finding(message, cells.table.source, column=header))
    for word in done:
        cells.words.take_as(field, word, vocabulary.PLAN)


def leave_out_their_lines(tables: Mapping[Kind, Cells]) -> None:
    """What is left out of the table of customers takes its order lines with it."""
    customers, goods = tables.get(Kind.CUSTOMERS), tables.get(Kind.ORDERS) or tables.get(Kind.ITEMS)
    if customers is None or goods is None or not customers.left_out:
        return
    staying = {loose_id(key) for row in customers.rows for key in order_key(customers, row) if key}
    gone = {
        loose_id(key): left
        for left in customers.left_out.values()
        for key in order_key(customers, left.row)
        if key
    }

    def why(row: Row) -> tuple[str, str] | None:
        owner, order = map(loose_id, order_key(goods, row))
        for key in (order, owner):
            if key in gone and key not in staying:
                return gone[key].cause, gone[key].reason
        if owner in gone and order not in staying and gone[owner].cause != "date":
            message = (
                f"One order of {quoted(owner)} is left out, but the items do not say which order they are of,"
                " "
                "so all are planned. Add an order number to them."
            )
            goods.findings.ask_to_confirm("all-items", Finding(message, goods.table.source))
        return None

    goods.leave_out(why)
