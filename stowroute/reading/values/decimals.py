"""Is 1,250 a little over one, or over a thousand? The rest of the table usually tells."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from stowroute.common.errors import Finding
from stowroute.reading.choices import EVERY_FILE, SQUARE_KINDS, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import COMMA, POINT, Amount, parse_amount, split_dimensions
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.fields import FIELDS, SIDES
from stowroute.reading.tables.table import Table

_WHOLE = ("quantity", "count", "units_per_box", "max_units")
_OTHER_NUMBERS = (*_WHOLE, "pallets", "fixed_cost", "cost_per_hour")


class DecimalMarks:
    def __init__(self, table: Table, choices: Choices, findings: Findings) -> None:
        self.table, self.findings = table, findings
        self.chosen = choices.decimal.get(table.source) or choices.decimal.get(EVERY_FILE)
        self._styles: dict[int, set[str]] = {}
        self._clues: dict[int, tuple[set[str], set[str]]] = {}
        self._said: set[str | None] = set()

    def value(self, amount: Amount, column: Column, row: int, cell: str) -> Decimal | None:
        """The number, or None once the user has been asked."""
        if amount.comma is None or amount.point is None or amount.point == amount.comma:
            return amount.comma if amount.point is None else amount.point
        if self.chosen:
            return amount.readings[self.chosen]
        if column.index not in self._styles:
            self._styles[column.index] = next(filter(None, self._evidence(column)), set())
        styles = self._styles[column.index]
        # Programs that separate cells with commas write decimal points.
        by_custom = not styles and self.table.grid.delimiter == "," and "," not in cell
        style = POINT if by_custom else next(iter(styles)) if len(styles) == 1 else None
        if style not in self._said:
            self._said.add(style)
            self._say(amount, style, by_custom, (self.table.source, row, column.header, cell))
        return amount.readings[style] if style else None

    def _say(self, amount: Amount, style: str | None, by_custom: bool, at: tuple[str, int, str, str]) -> None:
        texts = {mark: f"{value.normalize():f}" for mark, value in amount.readings.items()}
        if style is None:
            answers = (Answer(f"{text} (decimal {mark})", at[0], mark) for mark, text in texts.items())
            self.findings.ask(Finding(f"Is this {texts[POINT]} or {texts[COMMA]}?", *at), "decimal", answers)
        else:
            finding = Finding(
                f"Read as {texts[style]}, taking the decimal mark to be a {style}.", *at, "--decimal"
            )
            (self.findings.warnings if by_custom else self.findings.assumptions).append(finding)

    def _evidence(self, column: Column) -> Iterator[set[str]]:
        """The decimal marks that the table suggests, from the strongest evidence to the weakest."""
        certain, sensible = self._clues_in(column)
        yield certain
        others = [self._clues_in(other) for other in self._number_columns()]
        yield {style for clues in others for style in clues[0]}
        yield sensible
        yield {style for clues in others for style in clues[1]}
        if latitude := self.table.columns.get("latitude"):
            # Coordinates with points get pasted into files of every kind.
            yield self._clues_in(latitude)[0] - (set() if self.table.grid.delimiter == "," else {POINT})

    def _number_columns(self) -> list[Column]:
        table = self.table
        if table.kind in SQUARE_KINDS:
            return [Column(index, "", "", None) for index in range(1, len(table.grid.headers))]
        return [
            column
            for name, column in table.columns.items()
            if name in _OTHER_NUMBERS or FIELDS[table.kind][name].measure not in (None, Measure.CLOCK)
        ]

    def _clues_in(self, column: Column) -> tuple[set[str], set[str]]:
        """The marks of numbers that can be read in only one way, and of those that make sense in one."""
        if column.index not in self._clues:
            cells = (row.cells[column.index] for row in self.table.grid.rows)
            if column.field == "dimensions":
                cells = (side for cell in cells for side in split_dimensions(cell))
            amounts = [a for a in set(map(parse_amount, cells)) if a and a.point != a.comma]
            certain = {style for amount in amounts if len(amount.readings) == 1 for style in amount.readings}
            sensible = (self._sensible(amount, column) for amount in amounts)
            self._clues[column.index] = certain, {styles[0] for styles in sensible if len(styles) == 1}
        return self._clues[column.index]

    def _sensible(self, amount: Amount, column: Column) -> list[str]:
        """No box is 1.2 mm long, and nobody orders 1.2 of them."""
        readings = amount.readings.items()
        unit = amount.unit or column.unit
        if column.field in _WHOLE:
            return [style for style, value in readings if value == int(value)]
        if column.field in (*SIDES, "dimensions", "diameter", "max_height"):
            is_truck = self.table.kind is Kind.FLEET
            factor = FACTORS[Measure.SIZE].get(unit or "")
            least, most = (500 if is_truck else 10), 50_000
        elif column.field == "payload" or column.field.endswith(("_limit", "_empty")):
            factor, least, most = FACTORS[Measure.WEIGHT].get(unit or "kg"), 100, 200_000
        elif column.field.endswith(("volume", "loading_metres")) and unit in (None, "m", "m3"):
            factor, least, most = Decimal(1), 0, 500
        else:
            return []
        return [style for style, value in readings if least <= value * factor <= most] if factor else []
