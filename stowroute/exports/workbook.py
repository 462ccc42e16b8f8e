"""The Excel workbook: a summary, and a sheet for each of the plan's tables."""

from __future__ import annotations

import io
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import xlsxwriter

from stowroute.batches import Batch
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.layouts import layout_of
from stowroute.views import style
from stowroute.views.comparisons import findings
from stowroute.views.plans import bounds, carried_columns, claims, own_plan, summary, tables
from stowroute.views.plans.brief import evenness_in_words
from stowroute.views.plans.carried_columns import with_extras
from stowroute.views.plans.orders import orders_table
from stowroute.views.times.assumptions import assumptions
from stowroute.views.times.timetable import timetable
from stowroute.views.units.tables import cases_table, units_table

_WIDEST_COLUMN = 70
_LISTINGS = {
    "Stops": (tables.stops_table, carried_columns.of_stops),
    "Boxes": (tables.boxes_table, carried_columns.of_boxes),
}


def workbook(result: Result, units: Units, title: str, comparison: Batch | None) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": title})
        _summary(_Sheet(book, "Summary"), result, units, title)
        layout = layout_of(result.problem)
        for listing in layout.listings:
            rows, carried = _LISTINGS[listing]
            _Sheet(book, listing).table(with_extras(rows(result, units), carried(result)), alone=True)
        unserved = with_extras(tables.unserved_table(result), carried_columns.of_unserved(result))
        _Sheet(book, layout.unserved_sheet).table(unserved, alone=True)
        by_carrier = carried_columns.of_orders(result, result.plan.by_carrier)
        has_orders = result.plan.slot_minutes or result.plan.now is not None
        for name, table in (
            ("Timetable", timetable(result, units)),
            ("By carrier", with_extras(tables.carrier_table(result, units), by_carrier)),
            ("Orders", orders_table(result, units) if has_orders else pd.DataFrame()),
            ("Units", units_table(result, units)),
            ("Cases on units", cases_table(result, units)),
            ("Left out of the files", tables.left_out_table(result.problem)),
            ("Axles", tables.axles_table(result, units)),
            ("Securing", tables.securing_table(result, units)),
        ):
            if len(table):
                _Sheet(book, name).table(table, alone=True)
        if comparison is not None:
            sheet = _Sheet(book, "Comparison")
            sheet.table(findings.comparison_table(comparison, units))
            for finding in findings.findings(comparison, units):
                sheet.line(finding.subject, finding.sentence)
            for caveat in findings.caveats(comparison):
                sheet.line("Note", caveat)
    return file.getvalue()


def one_sheet(
    title: str, figures: Iterable[summary.Figure], notes: Iterable[str], table: pd.DataFrame
) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = _Sheet(book, "Summary")
        sheet.title(title)
        sheet.figures(figures)
        for note in notes:
            sheet.line("Note", note)
        sheet.row += 1
        sheet.table(table)
    return file.getvalue()


def several_sheets(title: str, notes: Iterable[str], tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet for each table. The first also has the title and the notes."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for number, (name, table) in enumerate(tables.items()):
            sheet = _Sheet(book, name)
            if number == 0:
                sheet.title(title)
                for note in notes:
                    sheet.line("Note", note)
                sheet.row += 1
            sheet.table(table, alone=number > 0)
    return file.getvalue()


def _summary(sheet: _Sheet, result: Result, units: Units, title: str) -> None:
    sheet.title(title)
    sheet.figures(summary.headline(result, units))
    sheet.line("Loading rules", summary.rules_in_words(result.problem, units))
    if checked := claims.checked_in_words(result.problem, result.plan.trucks, units):
        sheet.line("Checked", checked)
    for assumed in assumptions(result, units):
        sheet.line("The times assume", assumed)
    if proven := bounds.in_words(result):
        sheet.line("Proven", proven)
    for notice in summary.notices(result):
        sheet.line("Note", notice)
    for position in range(len(result.plan.trucks)):
        for note in summary.loading_notes(result, position, units):
            sheet.line(result.plan.name_of(position), note)
    if evenness := evenness_in_words(result, units):
        sheet.line("Even hours", evenness)
    for sentence in own_plan.sentences(result, units):
        sheet.line("Your own plan", sentence)
    for fault in (fault for faults in own_plan.faults(result, units).values() for fault in faults):
        sheet.line("Your own plan", fault)
    sheet.row += 1
    sheet.table(tables.trucks_table(result, units))


class _Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Any, name: str) -> None:
        self.row = 0
        self._sheet = book.add_worksheet(name)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._title = book.add_format({"bold": True, "font_size": 16, "font_color": style.ACCENT})
        self._label = book.add_format({"bold": True})
        self._heading = book.add_format({"bold": True, "font_color": "white", "bg_color": style.ACCENT})
        self._left = book.add_format({"align": "left"})

    def title(self, text: str) -> None:
        self._write(0, text, self._title)
        self.row += 2

    def figures(self, figures: Iterable[summary.Figure]) -> None:
        for figure in figures:
            self.line(figure.label, figure.value + (f" ({figure.note})" if figure.note else ""))

    def line(self, label: str, text: str) -> None:
        self._write(0, label, self._label)
        self._write(1, text)
        self.row += 1

    def table(self, table: pd.DataFrame, alone: bool = False) -> None:
        """A table that is `alone` on its sheet keeps its headings in view, with filters."""
        for column, heading in enumerate(table.columns):
            self._write(column, heading, self._heading)
            longest = max([len(heading) + 2, *(len(str(cell)) for cell in table[heading])])
            narrowest = 18 if column == 0 and not alone else 0  # labels share the first column
            self._sheet.set_column(column, column, min(max(longest + 2, narrowest), _WIDEST_COLUMN))
        for cells in table.itertuples(index=False):
            self.row += 1
            for column, cell in enumerate(cells):
                self._write(column, cell, None if column else self._left)
        if alone:
            self._sheet.freeze_panes(1, 0)
            self._sheet.repeat_rows(0)
            self._sheet.autofilter(0, 0, self.row, len(table.columns) - 1)
        self.row += 2

    def _write(self, column: int, cell: Any, look: Any = None) -> None:
        """Never XlsxWriter's `write`, which turns some text into formulas and links."""
        if not isinstance(cell, str):
            if not pd.isna(cell):
                self._sheet.write_number(self.row, column, cell, look)
        elif cell.startswith("<r>") and cell.endswith("</r>"):  # `write_string` would pass this on as XML
            self._sheet.write_rich_string(self.row, column, cell[0], cell[1], cell[2:])
        elif cell:
            self._sheet.write_string(self.row, column, cell, look)
