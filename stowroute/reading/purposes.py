"""What differs between reading a day that is to be routed and reading boxes that are only to be loaded."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from solver import Period, Problem, Travel, Vehicle
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.contents.boxes import USED_KINDS, choices_for_boxes, read_boxes
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.contents.customers.depots import with_depot_ids
from stowroute.reading.contents.done_by import with_done_by
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.contents.orders import OrderContext, Orders, read_orders
from stowroute.reading.contents.overnight import (
    MORNING_DATE,
    dated_the_evening_before,
    is_all_after_midnight,
    night_end,
    with_overnight_hours,
)
from stowroute.reading.contents.selection.days import Day
from stowroute.reading.contents.selection.job_types import keep_deliveries, sort_jobs
from stowroute.reading.contents.selection.pickups import leave_out_pickups
from stowroute.reading.contents.selection.statuses import leave_out_by_status
from stowroute.reading.contents.traffic.applying import (
    doubt_the_night,
    warn_of_empty_areas,
    warn_of_night_driving,
    with_days_traffic,
)
from stowroute.reading.contents.traffic.table import read_periods
from stowroute.reading.contents.travel import Roads, read_travel, usual_travel
from stowroute.reading.contents.trucks.duties import without_drivers_rules
from stowroute.reading.contents.trucks.fleet import read_fleet
from stowroute.reading.contents.trucks.usual_start import with_usual_start
from stowroute.reading.edits import Files
from stowroute.reading.findings import Findings
from stowroute.reading.tables.fields import Field, Shown
from stowroute.reading.tables.kinds import identify
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells
from stowroute.traffic.areas import Traffic

_Fleet = tuple[Vehicle, ...]


@dataclass(frozen=True)
class Source:
    """The tables under way, and where what is found goes."""

    cells: dict[Kind, Cells]
    choices: Choices
    findings: Findings
    report: Report
    complete: bool  # could every file be opened?


class ForRoutes:
    routed = True
    only_name_customers: frozenset[Kind] = frozenset()  # the tables whose rows need not become stops

    def uses(self, field: Field) -> bool:
        return True

    def place_files(self, files: Mapping[Path, str]) -> Mapping[Path, str]:
        return files

    def fleet(self, cells: Cells) -> _Fleet | None:
        return read_fleet(cells)

    def tables(self, files: Files, choices: Choices, findings: Findings) -> list[Table]:
        return identify(files, choices, findings)

    def night_end(self, fleet: Callable[[], Sequence[Vehicle]]) -> float:
        return night_end(fleet())

    def select_rows(self, source: Source, table: Cells, catalogue: Catalogue) -> None:
        if table.table.kind is (Kind.CUSTOMERS if Kind.CUSTOMERS in source.cells else Kind.ORDERS):
            leave_out_pickups(table)
        leave_out_by_status(table)
        sort_jobs(table, catalogue)

    def orders(self, source: Source, known: OrderContext) -> Orders | None:
        return read_orders(
            source.cells, known, source.choices, source.findings, source.report, source.complete
        )

    def trucks_and_roads(
        self, source: Source, orders: Orders | None, trucks: _Fleet, truck_table: Cells | None
    ) -> tuple[_Fleet, Roads | None]:
        choices, findings = source.choices, source.findings
        if orders:
            depots = orders.depot, *orders.other_depots
            has_default = bool(choices.depot) or orders.has_one_start
            trucks = orders.ends.given_to(with_depot_ids(trucks, depots, truck_table, has_default, findings))
        return trucks, read_travel(source.cells, orders, trucks, choices, findings, source.report)

    def periods(self, source: Source, orders: Orders | None) -> tuple[Period, ...] | None:
        """A blank table counts as none."""
        if (table := source.cells.get(Kind.TRAFFIC)) is None:
            return None
        speed = source.choices.speed or usual_travel(orders is None or orders.geographic).speed
        return read_periods(table, speed) or None

    def completed(
        self, source: Source, problem: Problem, day: Day, usual: Traffic, periods: Sequence[Period]
    ) -> Problem:
        """With its hours and its traffic. The `periods` of its own come before the `usual` ones."""
        cells, choices, findings = source.cells, source.choices, source.findings
        places = (source.choices.place_sources or ()) if problem.geographic else ()
        problem = replace(problem, provenance=replace(problem.provenance, place_sources=places))
        problem = with_overnight_hours(problem, day.dawn, findings)
        is_date_open = not day.is_evening and is_all_after_midnight(problem)
        if is_date_open and MORNING_DATE in choices.noted:
            problem, is_date_open = dated_the_evening_before(problem), False
        problem = with_done_by(problem, (each.table for each in cells.values()), choices, findings)
        traffic = usual.with_table(periods) if periods else usual
        table = cells[Kind.TRAFFIC].table.source if Kind.TRAFFIC in cells else ""
        problem = with_days_traffic(problem, traffic, table, choices, findings)
        if is_date_open:
            doubt_the_night(problem, traffic, findings)
        if not findings.blocked:
            warn_of_empty_areas(problem, periods, table, findings)
        problem = with_usual_start(problem, findings)
        warn_of_night_driving(problem, findings)
        return problem


class ForLoading:
    """Only boxes and trucks are needed. Places and times are passed over."""

    routed = False
    only_name_customers = frozenset({Kind.CUSTOMERS, Kind.ORDERS})

    def uses(self, field: Field) -> bool:
        return Shown.ROUTES_ONLY not in field.shown

    def place_files(self, files: Mapping[Path, str]) -> Mapping[Path, str]:
        return {}

    def fleet(self, cells: Cells) -> _Fleet | None:
        return read_fleet(cells, routed=False)

    def tables(self, files: Files, choices: Choices, findings: Findings) -> list[Table]:
        tables = identify(files, choices_for_boxes(files, choices), findings)
        return [table for table in tables if table.kind in USED_KINDS]

    def night_end(self, fleet: Callable[[], Sequence[Vehicle]]) -> float:
        return 0

    def select_rows(self, source: Source, table: Cells, catalogue: Catalogue) -> None:
        leave_out_by_status(table)
        keep_deliveries(table, catalogue)

    def orders(self, source: Source, known: OrderContext) -> Orders | None:
        return read_boxes(source.cells, known, source.findings, source.complete)

    def trucks_and_roads(
        self, source: Source, orders: Orders | None, trucks: _Fleet, truck_table: Cells | None
    ) -> tuple[_Fleet, Roads | None]:
        return tuple(map(without_drivers_rules, trucks)), Roads(Travel())

    def periods(self, source: Source, orders: Orders | None) -> tuple[Period, ...] | None:
        return None

    def completed(
        self, source: Source, problem: Problem, day: Day, usual: Traffic, periods: Sequence[Period]
    ) -> Problem:
        return problem


Purpose = ForRoutes | ForLoading
FOR_ROUTES: Purpose = ForRoutes()
FOR_LOADING: Purpose = ForLoading()
