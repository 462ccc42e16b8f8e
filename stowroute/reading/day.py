"""The one way in: files and choices to a problem, with all that there is to say about them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from solver import Problem, Travel, Vehicle
from stowroute.common.errors import Finding, InputError
from stowroute.common.rules import USUAL_RULES
from stowroute.reading import krebs
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.contents.addresses import Report
from stowroute.reading.contents.boxes import USED_KINDS, choices_for_boxes, read_boxes
from stowroute.reading.contents.fleet import read_fleet, stand_in_fleet
from stowroute.reading.contents.orders import Orders, read_orders
from stowroute.reading.contents.travel import read_travel, with_usual_start
from stowroute.reading.files.decoding import decode
from stowroute.reading.files.delimited import read_delimited
from stowroute.reading.files.sheets import Sheet
from stowroute.reading.files.workbooks import is_workbook, read_workbook
from stowroute.reading.findings import Findings
from stowroute.reading.limits import MAX_BOXES, MAX_BYTES, MAX_CUSTOMERS, TOO_LARGE
from stowroute.reading.tables.grids import Grid, find_grid
from stowroute.reading.tables.headers import count_known
from stowroute.reading.tables.kinds import Table, identify, warn_of_unread
from stowroute.reading.values.cells import Cells


@dataclass(frozen=True)
class Reading:
    findings: Findings
    problem: Problem | None = None  # None while there are errors or questions
    tables: list[Table] = field(default_factory=list)
    fleet: tuple[Vehicle, ...] = ()  # from the files or standing in, before any default hours


def read_day(
    uploads: Sequence[Upload],
    choices: Choices | None = None,
    *,
    name: str = "",
    fleet: Sequence[Vehicle] | None = None,
    edits: Mapping[str, Grid] | None = None,
    report: Report = lambda _: None,
    routed: bool = True,
) -> Reading:
    """`fleet` replaces any table of trucks, and `edits` the tables of the same source. Never raises.

    Unless the day is to be `routed`, only boxes and trucks are needed, and places and times are passed over.
    """
    choices, findings = choices or Choices(), Findings()
    if instance := next((upload for upload in uploads if _is_instance(upload)), None):
        alone = len(uploads) == 1 and not fleet and choices == Choices()
        return Reading(findings, _read_instance(instance, alone, findings))
    tables, complete = _read_tables(uploads, choices, findings, edits or {}, routed)
    cells: dict[Kind, Cells] = {
        table.kind: Cells(table, choices, findings)
        for table in tables
        if table.kind not in (Kind.IGNORE, Kind.FLEET)
    }
    if routed:
        orders = read_orders(cells, choices, findings, report, complete)
    else:
        orders = read_boxes(cells, findings, complete)
    given = _given_fleet(tables, orders, choices, findings if fleet is None else Findings(), routed)
    trucks = given if fleet is None else tuple(fleet)
    if fleet is not None and not fleet:
        findings.errors.append(Finding("The table of trucks is empty or has errors. See under Trucks."))
    travel = read_travel(cells, orders, choices, findings, report) if routed else Travel()
    for table in cells.values():
        table.finish()
    warn_of_unread(tables, choices, findings)
    order = {table.source: position for position, table in enumerate(tables)}
    findings.errors.sort(key=lambda error: (order.get(error.source, -1), error.row or 0))
    if orders is None or travel is None or not trucks or findings.blocked:
        return Reading(findings, None, tables, given)
    problem = Problem(
        name=name or _name_of(tables),
        depot=orders.depot,
        customers=orders.customers,
        fleet=trucks,
        rules=USUAL_RULES,
        travel=travel,
        geographic=orders.geographic,
        routed=routed,
    )
    return Reading(findings, with_usual_start(problem, findings) if routed else problem, tables, given)


def _given_fleet(
    tables: list[Table], orders: Orders | None, choices: Choices, findings: Findings, routed: bool
) -> tuple[Vehicle, ...]:
    if table := next((table for table in tables if table.kind is Kind.FLEET), None):
        return read_fleet(Cells(table, choices, findings), routed) or ()
    return stand_in_fleet(orders.customers, findings) if orders else ()


def _read_tables(
    uploads: Sequence[Upload],
    choices: Choices,
    findings: Findings,
    edits: Mapping[str, Grid],
    routed: bool,
) -> tuple[list[Table], bool]:
    """The tables in the files, and whether every file could be opened."""
    named = {key.rpartition(":")[2].casefold() for key in choices.column}
    files = []
    for upload in uploads:
        try:
            sheets = _sheets(upload, choices, findings)
        except InputError as error:
            findings.errors.append(Finding(str(error), upload.name))
            continue
        files.append((upload, [edits.get(s.source) or find_grid(s, named, findings) for s in sheets]))
    tables = identify(files, choices if routed else choices_for_boxes(files, choices), findings)
    return [table for table in tables if routed or table.kind in USED_KINDS], len(files) == len(uploads)


def _name_of(tables: list[Table]) -> str:
    """The day is named after the file with its items, unless that name says nothing."""
    source = next(table.source for table in tables if table.kind in (Kind.ITEMS, Kind.ORDERS))
    stem = Path(source.partition(" [")[0]).stem
    return "" if stem.casefold() in ("items", "orders") else stem


def _sheets(upload: Upload, choices: Choices, findings: Findings) -> list[Sheet]:
    if len(upload.data) > MAX_BYTES:
        raise InputError(TOO_LARGE)
    if upload.frame is not None:
        from stowroute.reading.files.frames import read_frame  # pandas is slow to import

        sheets = [read_frame(upload.name, upload.frame)]
    elif is_workbook(upload.data):
        sheets = read_workbook(upload)
    else:
        sheets = [read_delimited(upload.name, decode(upload, choices, findings), count_known)]
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise InputError("The file is empty. Export it again.")
    skipped = [s for s in filled if s.hidden and choices.said_of_table(s.source, s.name) is None]
    for sheet in skipped:
        findings.assume(Finding("This sheet is hidden, so it is not read.", sheet.source, flag="--sheet"))
    return [sheet for sheet in filled if sheet not in skipped]


def _is_instance(upload: Upload) -> bool:
    start = upload.data[:2000].replace(b"\0", b"").decode("latin-1")
    return krebs.is_instance(start) and "Number_of_Items" in start


def _read_instance(upload: Upload, alone: bool, findings: Findings) -> Problem | None:
    try:
        if not alone:
            raise InputError(
                f"{upload.name} is a benchmark instance, with its own trucks and distances. "
                "Give it alone, with no other files and no options for reading them."
            )
        if len(upload.data) > MAX_BYTES:
            raise InputError(f"{upload.name}: {TOO_LARGE}")
        problem = krebs.read_instance(decode(upload, Choices(), Findings()), upload.name)
        boxes = sum(customer.box_count for customer in problem.customers)
        if boxes > MAX_BOXES or len(problem.customers) > MAX_CUSTOMERS:
            raise InputError(
                f"{upload.name} has {len(problem.customers):,} customers and {boxes:,} boxes. "
                f"The limits are {MAX_CUSTOMERS:,} and {MAX_BOXES:,}."
            )
    except InputError as error:
        findings.errors.append(Finding(str(error)))
        return None
    return problem
