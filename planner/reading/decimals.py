"""Is 1,250 a little over one, or over a thousand? The rest of the table usually tells."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from planner.reading.choices import EVERY_FILE, SQUARE_KINDS, Choices, Kind
from planner.reading.columns import Column
from planner.reading.fields import FIELDS, SIDES
from planner.reading.findings import Answer, Finding, Findings
from planner.reading.measures import FACTORS, Measure
from planner.reading.numbers import COMMA, POINT, Amount, parse_amount, split_dimensions
from planner.reading.tables import Table

_WHOLE = ("quantity", "count")
_OTHER_NUMBERS = (*_WHOLE, "fixed_cost", "cost_per_hour")


class DecimalMarks:
    def __init__(self, table: Table, choices: Choices, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.chosen = choices.decimal.get(table.source) or choices.decimal.get(EVERY_FILE)
        self.by_column: dict[int, set[str]] = {}
        self.spoken = False

    def value(self, amount: Amount, column: Column, row: int, cell: str) -> Decimal | None:
        """The number, or None once the user has been asked."""
        if amount.comma is None or amount.point is None or amount.point == amount.comma:
            return amount.comma if amount.point is None else amount.point
        if self.chosen:
            return amount.readings[self.chosen]
        styles = self._styles_in(column) or self._styles_in_table
        if len(styles) == 1:
            return amount.readings[next(iter(styles))]
        point, comma = (f"{value.normalize():f}" for value in (amount.point, amount.comma))
        source = self.table.source
        # Programs that separate cells with commas write decimal points.
        is_plain_csv = not styles and self.table.grid.delimiter == "," and "," not in cell
        if not self.spoken and is_plain_csv:
            message = f"Read as {point}, not {comma}. If points group thousands here, say so."
            self.findings.warnings.append(
                Finding(message, source, row, column.header, cell, "--decimal comma")
            )
        elif not is_plain_csv and not any(
            q.option == "decimal" and q.about.source == source for q in self.findings.questions
        ):
            about = Finding(f"Is this {point} or {comma}?", source, row, column.header, cell)
            answers = (
                Answer(f"{point} (decimal point)", source, POINT),
                Answer(f"{comma} (decimal comma)", source, COMMA),
            )
            self.findings.ask(about, "decimal", answers)
        self.spoken = True
        return amount.point if is_plain_csv else None

    def _styles_in(self, column: Column) -> set[str]:
        if column.index not in self.by_column:
            amounts = [amount for amount in self._amounts(column) if amount.point != amount.comma]
            certain = {style for amount in amounts if len(amount.readings) == 1 for style in amount.readings}
            sensible = (self._sensible(amount, column) for amount in amounts)
            self.by_column[column.index] = certain or {styles[0] for styles in sensible if len(styles) == 1}
        return self.by_column[column.index]

    @cached_property
    def _styles_in_table(self) -> set[str]:
        table = self.table
        if table.kind in SQUARE_KINDS:
            columns = [Column(index, "", "", None) for index in range(1, len(table.grid.headers))]
        else:
            fields = FIELDS[table.kind]
            columns = [
                column
                for name, column in table.columns.items()
                if name in _OTHER_NUMBERS or fields[name].measure not in (None, Measure.CLOCK)
            ]
        styles = set().union(*map(self._styles_in, columns))
        if not styles and (latitude := table.columns.get("latitude")):
            # Coordinates with points get pasted into files of every kind, so they prove less.
            pasted = {POINT} if table.grid.delimiter != "," else set()
            return self._styles_in(latitude) - pasted
        return styles

    def _amounts(self, column: Column) -> Iterator[Amount]:
        for row in self.table.grid.rows:
            cell = row.cells[column.index]
            for part in split_dimensions(cell) if column.field == "dimensions" else (cell,):
                if amount := parse_amount(part):
                    yield amount

    def _sensible(self, amount: Amount, column: Column) -> list[str]:
        """The readings that could be meant: no box is 1.2 mm long, and nobody orders 1.2 of them."""
        readings = amount.readings.items()
        unit = amount.unit or column.unit
        is_truck = self.table.kind is Kind.FLEET
        if column.field in _WHOLE:
            return [style for style, value in readings if value == int(value)]
        if column.field in (*SIDES, "dimensions"):
            factor = FACTORS[Measure.SIZE].get(unit or "")
            least, most = (500 if is_truck else 10), 50_000
        elif column.field == "payload":
            factor, least, most = FACTORS[Measure.WEIGHT].get(unit or "kg"), 100, 200_000
        else:
            return []
        return [style for style, value in readings if least <= value * factor <= most] if factor else []
