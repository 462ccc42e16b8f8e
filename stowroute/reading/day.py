"""The one way in: files and choices to a problem, with all that there is to say about them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from solver import LoadUnit, Period, Problem, Vehicle
from solver.for_app import Provenance, without_collection
from stowroute.common.credits import ROADS_CREDIT
from stowroute.common.errors import Finding, InputError
from stowroute.common.rules import USUAL_RULES
from stowroute.common.units import date_in_words
from stowroute.reading import krebs
from stowroute.reading.choices import MATRIX_KINDS, Choices, Kind, Upload
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.contents.customers.place_sources import with_own_tables, with_place_files
from stowroute.reading.contents.done_by import with_done_by
from stowroute.reading.contents.equipment import Equipment, find_equipment_columns
from stowroute.reading.contents.first_lines import complete_later_lines
from stowroute.reading.contents.goods.amount_columns import with_amounts_settled
from stowroute.reading.contents.goods.catalogue import Catalogue, ProductList
from stowroute.reading.contents.goods.kept_apart import with_names_matched
from stowroute.reading.contents.goods.load_units import UnitNames, read_load_units, warn_of_loose_goods
from stowroute.reading.contents.goods.lookalike_columns import without_lookalikes
from stowroute.reading.contents.goods.poor_fits import note_poor_fits
from stowroute.reading.contents.orders import OrderContext, Orders
from stowroute.reading.contents.selection.bad_rows import about_orders, leave_out_faulty, with_overlong_rows
from stowroute.reading.contents.selection.days import keep_one_day, keep_the_days_trucks
from stowroute.reading.contents.selection.job_types import pass_jobs_to_lines
from stowroute.reading.contents.selection.row_accounting import account_of, check_rows
from stowroute.reading.contents.selection.statuses import (
    ORDER_KINDS,
    leave_out_their_lines,
)
from stowroute.reading.contents.traffic.area_columns import with_area_column
from stowroute.reading.contents.traffic.table import areas_named
from stowroute.reading.contents.truck_pins import warn_of_pins, without_other_things
from stowroute.reading.contents.trucks.containers import note_unmarked_containers
from stowroute.reading.contents.trucks.ends import EndsContext, wanted_ends
from stowroute.reading.contents.trucks.fleet import USUAL_TRUCK, off_the_road, read_fleet, stand_in_fleet
from stowroute.reading.contents.trucks.usual_hours import with_usual_hours
from stowroute.reading.edits import Files, RowsOutsideTables, with_edits
from stowroute.reading.files.decoding import decode
from stowroute.reading.findings import Findings
from stowroute.reading.limits import MAX_BOXES, MAX_BYTES, MAX_CUSTOMERS, TOO_LARGE
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.opening import open_files
from stowroute.reading.purposes import FOR_ROUTES, Purpose, Source
from stowroute.reading.setup import Setup
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.reading.tables.unread.asking import warn_of_unread
from stowroute.reading.values.cells import Cells
from stowroute.reading.values.rows import refuse_uncalculated
from stowroute.traffic.areas import Traffic, area_key

_MOST_PASSES = 8  # one error can hide another


@dataclass(frozen=True)
class Reading:
    findings: Findings
    problem: Problem | None = None  # None while there are errors or questions
    tables: list[Table] = field(default_factory=list)
    fleet: tuple[Vehicle, ...] = ()  # from the files or the set-up, or standing in; before any default hours
    files: Files = field(default_factory=list)
    choices: Choices = field(default_factory=Choices)  # those given, and those of the set-up
    orders: Orders | None = None
    fleet_source: str = ""  # "files", "set-up", "stand-in", or "caller"
    unknown_articles: Mapping[str, str] = field(default_factory=dict)  # with their descriptions
    can_estimate: bool = False  # are there articles by which to guess at those?
    apart: RowsOutsideTables = field(default_factory=RowsOutsideTables)
    # By table and header: the equipment that a column of yes and no stands for.
    equipment_columns: Mapping[str, dict[str, str]] = field(default_factory=dict)
    traffic: tuple[Period, ...] | None = None  # the files' or the caller's whole table, with all its weekdays


@dataclass(frozen=True)
class _Task:
    setup: Setup
    fleet: Sequence[Vehicle] | None
    report: Report
    purpose: Purpose
    complete: bool  # could every file be opened?


@without_collection()
def read_day(
    uploads: Sequence[Upload],
    choices: Choices | None = None,
    *,
    name: str = "",
    fleet: Sequence[Vehicle] | None = None,
    edits: Mapping[str, Grid] | None = None,
    report: Report = lambda _: None,
    purpose: Purpose = FOR_ROUTES,
    setup: Setup | None = None,
    strict: bool = False,
    traffic: Sequence[Period] | None = None,
) -> Reading:
    """`fleet` and `traffic` replace any table of theirs, and `edits` those of the same source. Never raises.

    If `strict`, a doubt that could change the plan is a question.
    """
    choices, findings, setup = choices or Choices(), Findings(), setup or Setup()
    if instance := next((upload for upload in uploads if _is_instance(upload)), None):
        alone = len(uploads) == 1 and not (fleet or traffic) and replace(choices, done_by=None) == Choices()
        problem = _read_instance(instance, alone, findings)
        return Reading(findings, problem and with_done_by(problem, (), choices, findings))
    uploads, choices = with_place_files(uploads, setup.with_habits(choices), findings)
    files, choices = open_files(uploads, choices, setup, findings)
    files, apart = with_edits(files, edits or {}, findings)
    findings.confirmed = choices.noted
    tables = purpose.tables(files, choices, findings)
    if traffic is not None:
        tables = [table for table in tables if table.kind is not Kind.TRAFFIC]
        setup = replace(setup, traffic=setup.traffic.with_table(traffic) if traffic else Traffic())
    choices = with_own_tables(tables, choices, findings)
    if choices.skip_bad_rows:
        tables = [with_overlong_rows(table, apart.overlong.get(table.source, ())) for table in tables]
    if any(table.columns.keys() & {"truck", "route", "sequence"} for table in tables):
        trucks = next((Cells(t, choices, Findings()) for t in tables if t.kind is Kind.FLEET), None)
        tables = without_other_things(tables, fleet or _any_days_fleet(trucks, setup), choices, findings)
    tables = _with_columns_settled(tables, setup, choices, findings)
    start = Reading(findings, None, tables, files=files, choices=choices, apart=apart)
    start = replace(start, traffic=tuple(traffic)) if traffic else start
    task, faults = _Task(setup, fleet, report, purpose, len(files) == len(uploads)), list[Finding]()
    for _ in range(_MOST_PASSES):
        reading = _read_tables(replace(start, findings=findings.copy()), task, faults)
        known = set(faults)
        new = (
            [e for e in about_orders(reading.findings.errors, tables) if e not in known]
            if choices.skip_bad_rows
            else []
        )
        if not new:
            break
        faults += new
    findings = reading.findings
    order = {table.source: position for position, table in enumerate(tables)}
    findings.errors.sort(key=lambda error: (order.get(error.source, -1), error.row or 0))
    if strict:
        findings.insist()
    if (problem := reading.problem) is None or findings.blocked:
        return replace(reading, problem=None)
    name = name or date_in_words(problem.date) or _name_of(tables)
    return replace(reading, problem=replace(problem, name=name))


def _with_columns_settled(
    tables: list[Table], setup: Setup, choices: Choices, findings: Findings
) -> list[Table]:
    listed = next((Cells(t, choices, Findings()) for t in tables if t.kind is Kind.PRODUCTS), None)
    catalogue = cache(lambda: _catalogue(listed, setup))
    units = next((Cells(t, choices, Findings()) for t in tables if t.kind is Kind.UNITS), None)
    names = UnitNames(_load_units(units, setup), choices, Findings())
    tables = without_lookalikes(tables, names, catalogue, choices, findings)
    areas = {area_key(area.name) for area in setup.traffic.areas}
    for periods in (Cells(t, choices, Findings()) for t in tables if t.kind is Kind.TRAFFIC):
        areas |= set(map(area_key, areas_named(periods)))
    tables = [with_amounts_settled(table, catalogue, choices, findings) for table in tables]
    return [with_area_column(table, areas, choices) for table in tables]


def _load_units(table: Cells | None, setup: Setup) -> tuple[LoadUnit, ...]:
    return overlaid(setup.load_units, read_load_units(table, setup.load_units) if table else ())


def _catalogue(table: Cells | None, setup: Setup) -> Catalogue:
    if table is None:
        return Catalogue(setup.products)
    listed = ProductList(table)
    corrections = setup.corrections_to(listed.without_remarks()) if setup.corrected else {}
    return Catalogue(corrections, listed, setup.products)


def _read_tables(reading: Reading, task: _Task, faults: Sequence[Finding]) -> Reading:
    """Without the orders that have one of the `faults`."""
    findings, choices = reading.findings, reading.choices
    cells: dict[Kind, Cells] = {
        table.kind: Cells(
            table, choices, findings if task.fleet is None or table.kind is not Kind.FLEET else Findings()
        )
        for table in reading.tables
        if table.kind not in (Kind.IGNORE, Kind.PLACES)
    }
    for kind in cells.keys() & {Kind.ITEMS, Kind.ORDERS}:
        complete_later_lines(cells[kind])
    dealt_with = set(leave_out_faulty(cells, faults))
    findings.errors = [error for error in findings.errors if error not in dealt_with]
    if (
        sum(refuse_uncalculated(each.table, each.rows, each.findings) for each in cells.values())
        and findings.errors
    ):
        return reading
    remembered = (need for product in task.setup.products.values() for need in product.implied_needs)
    find_equipment_columns(cells, task.fleet or task.setup.fleet, remembered)
    also_read = {each.table.source: each.also_read for each in cells.values()}
    reading = _read_contents(replace(reading, equipment_columns=also_read), dict(cells), task)
    accepted = {table.source: task.setup.accepted_columns(table.grid) for table in reading.tables}
    warn_of_unread(reading.tables, also_read, accepted, reading.problem, choices, findings)
    if (problem := reading.problem) is None:
        return reading
    warn_of_loose_goods(problem, findings)
    note_poor_fits(problem, reading.tables, findings)
    note_unmarked_containers(problem.fleet, reading.tables, findings)
    warn_of_pins(problem, reading.tables, findings)
    if task.fleet is not None:
        cells.pop(Kind.FLEET, None)
    counted = [each for kind, each in cells.items() if kind not in MATRIX_KINDS]
    for each in counted:
        check_rows(each, problem, task.purpose.only_name_customers)
    problem = with_names_matched(problem, reading.tables, findings)
    accounts = tuple(account_of(each, reading.apart.deleted.get(each.table.source, ())) for each in counted)
    names = {table.source: table.grid.name for table in reading.tables}  # a plan file holds no folders
    doubts = (str(replace(d.about, source=names.get(d.about.source, ""))) for d in findings.serious)
    wanted = {header.casefold() for header in choices.driver_columns or ()}
    shown = dict.fromkeys(h for table in reading.tables for h in table.carried if h.casefold() in wanted)
    provenance = replace(problem.provenance, tables=accounts, doubts=tuple(doubts))
    return replace(reading, problem=replace(problem, provenance=provenance, driver_extras=tuple(shown)))


def _read_contents(reading: Reading, cells: dict[Kind, Cells], task: _Task) -> Reading:
    findings, choices, purpose = reading.findings, reading.choices, task.purpose
    setup, fleet, files = task.setup, task.fleet, Source(cells, choices, findings, task.report, task.complete)
    source = "files" if Kind.FLEET in cells else "set-up" if setup.fleet else "stand-in"
    truck_table = cells.pop(Kind.FLEET, None)
    catalogue = _catalogue(cells.get(Kind.PRODUCTS), setup)
    units = UnitNames(_load_units(cells.get(Kind.UNITS), setup), choices, findings)
    day = keep_one_day(
        cells, choices, findings, purpose.night_end(lambda: fleet or _any_days_fleet(truck_table, setup))
    )
    if truck_table and day is not None:
        keep_the_days_trucks(truck_table, day, choices)
    given = purpose.fleet(truck_table) or () if truck_table else setup.fleet
    if truck_table and purpose.routed:
        given = with_usual_hours(given, setup.fleet, truck_table)
    orders, equipment = None, Equipment(fleet or given, truck_table)
    if day is not None:
        for each in (cells[kind] for kind in ORDER_KINDS if kind in cells):
            each.has_own_trucks = source != "stand-in" or fleet is not None
            each.trucks = (given if fleet is None else fleet) if each.has_own_trucks else (USUAL_TRUCK,)
            purpose.select_rows(files, each, catalogue)
            if each.table.kind is Kind.CUSTOMERS:
                leave_out_their_lines(cells)
                pass_jobs_to_lines(cells)
        known = OrderContext(
            catalogue=catalogue,
            date=day.date,
            depots=setup.depots,
            depots_are_geographic=setup.geographic,
            pins=setup.pins,
            needs=setup.needs,
            equipment=equipment,
            units=units,
            homes=tuple(truck.depot for truck in fleet or given),
            ends=EndsContext(
                wanted_ends(off_the_road(fleet or given, choices.off_road), None if fleet else truck_table),
                setup.ends,
                setup.depots,
                setup.geographic,
                has_matrix=not cells.keys().isdisjoint(MATRIX_KINDS),
            ),
        )
        orders = purpose.orders(files, known)
    if source == "stand-in" and orders:
        given = stand_in_fleet(orders.customers, findings if fleet is None else Findings())
    trucks = off_the_road(equipment.equipped(given if fleet is None else fleet), choices.off_road)
    equipment.report(orders.customers if orders else (), trucks, findings)
    if fleet is not None and not fleet:
        findings.errors.append(Finding("The table of trucks is empty or has errors. See under Trucks."))
    periods = reading.traffic or purpose.periods(files, orders)
    trucks, roads = purpose.trucks_and_roads(files, orders, trucks, truck_table if fleet is None else None)
    for table in cells.values():
        table.finish(priorities_matter=any(truck.count_today is not None for truck in trucks))
    reading = replace(
        reading,
        choices=replace(choices, date_order=day.order) if day and day.is_order_shown else choices,
        fleet=given,
        orders=orders,
        fleet_source=source if fleet is None else "caller",
        unknown_articles=catalogue.unknown,
        can_estimate=catalogue.can_estimate,
        traffic=periods,
    )
    if day is None or orders is None or roads is None or not trucks or findings.blocked:
        return reading
    problem = Problem(
        depot=orders.depot,
        other_depots=orders.other_depots,
        customers=orders.customers,
        fleet=trucks,
        rules=setup.rules or USUAL_RULES,
        travel=roads.travel,
        geographic=orders.geographic,
        routed=purpose.routed,
        load_units=units.own,
        currency=(choices.currency or "").strip()[:8],
        provenance=Provenance(
            country=choices.country or "",
            road_size=roads.size,
            credits=orders.credits + ((ROADS_CREDIT,) if roads.size is not None else ()),
        ),
    )
    return replace(reading, problem=purpose.completed(files, problem, day, setup.traffic, periods or ()))


def _any_days_fleet(table: Cells | None, setup: Setup) -> Sequence[Vehicle]:
    """Its shifts help to tell the day, which then tells which of its rows hold."""
    return read_fleet(Cells(table.table, table.choices, Findings())) or () if table else setup.fleet


def _name_of(tables: list[Table]) -> str:
    """The day is named after the file with its items, unless that name says nothing."""
    source = next(table.source for table in tables if table.kind in (Kind.ITEMS, Kind.ORDERS))
    stem = Path(source.partition(" [")[0]).stem
    return "" if stem.casefold() in ("items", "orders") else stem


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
