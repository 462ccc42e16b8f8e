"""Turn a table's cells into values. A bad cell is recorded with its place, and reading goes on."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from solver import Item, Vehicle
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices
from stowroute.reading.files.sheets import Row, is_faulty
from stowroute.reading.findings import Findings, rows_named, some
from stowroute.reading.notation import clocks
from stowroute.reading.notation.dates import days_between, split_dated
from stowroute.reading.notation.measures import (
    DEFAULT_UNITS,
    FACTORS,
    UNIT_NAMES,
    Measure,
    unit_spelled,
    units_named,
)
from stowroute.reading.notation.numbers import DIAMETER_SIGN, parse_amount, split_dimensions
from stowroute.reading.notation.words import NO_LIMIT, parse_flag
from stowroute.reading.tables.columns import Column, ask_unit
from stowroute.reading.tables.fields import FIELDS, SIDES, Field, Holds
from stowroute.reading.tables.fields.drivers import BREAKS
from stowroute.reading.tables.table import Table
from stowroute.reading.values.decimals import DecimalMarks
from stowroute.reading.values.rows import LeftRow, rows_to_read
from stowroute.reading.values.unknown_words import Words

_LARGEST_NUMBER = 10**12
_LONGEST_SIDE = 1_000_000  # mm
_NO_FRACTION = (".0", ",0", ".00", ",00")
_TEXT_MARKS = frozenset("'’=")
_MARKED = re.compile(r"""['’](?![stnST][ -]) ?(?=.*\d)([^'’]+)|="([^"]+)\"""")
_SPANS = ("window", "shift")
_WHOLE_SPANS = (*_SPANS, "window_2", "window_3", "period")  # a start and an end in one cell
_TIMES = (*_WHOLE_SPANS, "from", "to", *(f"{name}_{end}" for name in BREAKS for end in ("start", "end")))
_IN_WORDS = {"window_2": "second window", "window_3": "third window"}
_UNIT_COLUMNS: dict[Measure | None, str] = {
    Measure.SIZE: "size_unit",
    Measure.WEIGHT: "weight_unit",
    Measure.VOLUME: "volume_unit",
}


def without_text_mark(cell: str) -> str:
    """The apostrophe before '01234, or the ="01234" around it, is a spreadsheet's. That of 't Zand is not."""
    if cell[:1] not in _TEXT_MARKS or not (found := _MARKED.fullmatch(cell)):
        return cell
    return found[1] or found[2]


@lru_cache(maxsize=10_000)
def is_figure(cell: str) -> bool:
    """Exports write a size that is not there as 0, or as a dash."""
    return bool(cell.strip("0.,-x ")) and cell.casefold() not in NO_LIMIT


def without_own_unit(field: str, cell: str) -> str:
    """Under pallets, "4 pallets" is 4."""
    if field == "diameter":
        return DIAMETER_SIGN.sub("", cell)
    if field.endswith("pallets"):
        return re.sub(r"(?i) ?(pallets?|plts?|pal|paletten)$", "", cell)
    return re.sub(r"(?i) ?ldm$", " m", cell) if field.endswith("loading_metres") else cell


def plain_id(cell: str) -> str:
    """A program that took the id 12 for a number writes 12.0, and one that feared so writes '12."""
    if not cell:
        return ""
    if cell[0] in _TEXT_MARKS:
        cell = without_text_mark(cell)
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", cell) if cell.endswith(_NO_FRACTION) else str(cell)


def loose_id(cell: str) -> str:
    """What is left of an id after a trip through a spreadsheet: 007 becomes 7."""
    return re.sub(r"^0+(?=\d+$)", "", plain_id(cell)).casefold()


class Cells:
    """Methods that return None have recorded why, or found the cell empty where that is allowed."""

    def __init__(self, table: Table, choices: Choices, findings: Findings) -> None:
        self.table, self.columns, self.choices, self.findings = table, table.columns, choices, findings
        self._indexes = {name: column.index for name, column in table.columns.items()}
        self._groups: dict[tuple[str, ...], list[int]] = {}
        self.rows = rows_to_read(table, choices, findings)
        self.rows_read = self.rows  # before any is left out
        self.words = Words(table, choices)
        self.left_out: dict[int, LeftRow] = {}  # by number
        self.also_read: dict[str, str] = {}  # the equipment that a column of yes and no stands for, by header
        self.added_minutes: dict[int, float] = {}  # by row: of its order's services
        self.jobs: dict[int, str] = {}  # by row: those that are collected or swapped
        # By field and row: the first line of its order, where that alone has this column filled.
        self.first_lines: dict[tuple[str, int], Row] = {}
        self.days_begun: dict[int, int] = {}  # by row: how many days ago its window or its shift began
        self.trucks: Sequence[Vehicle] = ()  # the day's, which decide how goods without sizes are counted
        self.has_own_trucks = False
        self.became: dict[int, Item | str] = {}  # by row: its item, or else the name of its site or its truck
        self.marks = DecimalMarks(table, choices, findings)
        self._remarks: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        self._assumed: set[Measure] = set()
        self._numbers: dict[tuple[int, type, str, str], Decimal] = {}  # most cells of a column repeat
        self._sides: dict[tuple[int, type, str], int] = {}  # likewise, where no other cell gives the unit
        self._amounts: dict[tuple[str, type, str], float] = {}

    @cached_property
    def without_remarks(self) -> Cells:
        """The same table, for a look that is to raise no error."""
        return Cells(self.table, self.choices, Findings())

    def text(self, row: Row, field: str) -> str:
        return row.cells[self._indexes[field]] if field in self._indexes else ""

    def area(self, row: Row) -> str:
        """Of a stop or a leg."""
        cell = "" if self.table.area_index is None else row.cells[self.table.area_index]
        return "" if cell.casefold() in NO_LIMIT or is_faulty(cell) else plain_id(cell)

    def indexes_of(self, fields: tuple[str, ...]) -> list[int]:
        """Of those that the table has."""
        if (found := self._groups.get(fields)) is None:
            found = self._groups[fields] = [self._indexes[name] for name in fields if name in self._indexes]
        return found

    def has_any(self, *fields: str) -> bool:
        """To pass over, in a large table, the work for columns that it lacks."""
        return not self._indexes.keys().isdisjoint(fields)

    def finding(self, row: Row, field: str, message: str) -> Finding:
        if (column := self.columns.get(field)) is None:
            return Finding(message, self.table.source, row.number)
        return Finding(message, self.table.source, row.number, column.header, str(row.cells[column.index]))

    def fail(self, row: Row, field: str, message: str) -> None:
        self.findings.errors.append(self.finding(row, field, message))

    def remark(self, row: Row, field: str, message: str) -> None:
        """A warning that may hold for many rows; `finish` reports it once, with {rows} filled in."""
        self._remarks[field, message].append(row.number)

    def note_left_out(self, row: Row, cause: str, reason: str) -> None:
        self.left_out.setdefault(row.number, LeftRow(row, cause, reason))

    def leave_out(self, why: Callable[[Row], tuple[str, str] | None]) -> None:
        """`why` gives the cause and the reason for a row that is not to be read."""
        for row in self.rows:
            if found := why(row):
                self.note_left_out(row, *found)
        self.drop_left_out()

    def drop_left_out(self) -> None:
        if self.left_out:
            self.rows = [row for row in self.rows if row.number not in self.left_out]

    def plain_values(self, row: Row, fields: Mapping[str, Field]) -> dict[str, Any]:
        """Those that the row gives, of fields that need no more than their declaration."""
        values: dict[str, Any] = {}
        for name, field in fields.items():
            if name not in self._indexes or (cell := self.text(row, name)).casefold() in NO_LIMIT:
                continue
            if field.holds is Holds.FLAG:
                values[name] = self.flag(row, name)
            elif not field.is_number:
                values[name] = plain_id(cell)
            elif (
                number := (self.whole if field.holds is Holds.WHOLE else self.amount)(row, name)
            ) is not None:
                values[name] = int(number) if field.measure is Measure.SIZE else number
                if number < field.least:
                    values[name] = None
                    self.remark(row, name, "The 0 in {rows} is read as an empty cell.")
        return {name: value for name, value in values.items() if value is not None}

    def finish(self, *, priorities_matter: bool = True) -> None:
        self.words.ask(self.findings, priorities_matter)
        for (field, message), numbers in self._remarks.items():
            header = self.columns[field].header if field in self.columns else ""
            text = message.format(rows=rows_named(numbers))
            self.findings.warnings.append(Finding(text, self.table.source, column=header))

    def require(self, *fields: str) -> bool:
        missing = [field for field in fields if field not in self.columns]
        for field in missing:
            message = (
                f"No column holds the {FIELDS[self.table.kind][field].title.lower()}. Add one, or "
                "say which it is; "
                f"the headers are {some(map(quoted, self.table.grid.headers), 12)}."
            )
            self.findings.errors.append(
                Finding(message, self.table.source, flag=f'--column "HEADER={field}"')
            )
        return not missing

    def require_sizes(self) -> bool:
        is_round = "diameter" in self.columns and self.has_any("length", "height")
        return is_round or "dimensions" in self.columns or self.require(*SIDES)

    def number(self, row: Row, column: Column, cell: str, measure: Measure | None) -> Decimal | None:
        """In the model's units."""
        key = column.index, type(cell), cell, self.text(row, _UNIT_COLUMNS.get(measure, ""))
        if (value := self._numbers.get(key)) is None and (
            value := self._read(row, column, cell, measure)
        ) is not None:
            self._numbers[key] = value
        return value

    def _read(self, row: Row, column: Column, cell: str, measure: Measure | None) -> Decimal | None:
        amount = parse_amount(cell) or parse_amount(without_own_unit(column.field, cell))
        if amount is None:
            return self._refuse(row, column, "This is not a number." if cell else "A number is needed.")
        value = self.marks.value(amount, column, row.number, cell)
        if value is None:
            return None
        if abs(value) > _LARGEST_NUMBER:
            return self._refuse(row, column, "This number is far too large.")
        if measure is None:
            return self._refuse(row, column, "This column takes no unit.") if amount.unit else value
        unit = amount.unit or self._unit(row, column, measure)
        if unit not in FACTORS[measure]:
            message = f"{quoted(unit)} is not a unit of {measure.value}. Use {', '.join(FACTORS[measure])}."
            return self._refuse(row, column, message, remedy="")
        return value * FACTORS[measure][unit]

    def amount(
        self, row: Row, field: str, default: float | None = None, signed: bool = False
    ) -> float | None:
        if not (cell := self.text(row, field)):
            return default
        if (known := self._amounts.get((field, type(cell), cell))) is not None:
            return known
        column, measure = self.columns[field], FIELDS[self.table.kind][field].measure
        if measure is Measure.DURATION and ":" in cell and (minutes := clocks.parse_clock(cell)) is not None:
            return minutes
        value = self.number(row, column, cell, measure)
        if value is not None and value < 0 and not signed:
            self.fail(row, field, "This cannot be negative. Enter zero or more.")
            return None
        if value is None:
            return None
        amount = float(round(value, 12))
        if amount >= 0 and _UNIT_COLUMNS.get(measure) not in self._indexes:
            self._amounts[field, type(cell), cell] = amount
        return amount

    def whole(self, row: Row, field: str) -> int | None:
        value = self.amount(row, field)
        if value is not None and not value.is_integer():
            self.fail(row, field, "This must be a whole number, such as 3.")
            return None
        return None if value is None else int(value)

    def sizes(self, row: Row, usual: Sequence[int | None] = (None,) * 3) -> tuple[int, ...] | None:
        """Millimetres, rounded down for boxes and trucks alike so that an exact fit in inches still fits.

        An empty cell takes the `usual` size.
        """
        parts: list[tuple[Column | None, str]]
        if "dimensions" not in self.columns:
            seen = [self._sides.get((n, type(row.cells[n]), row.cells[n]), 0) for n in self.indexes_of(SIDES)]
            if len(seen) == 3 and all(seen):
                return tuple(seen)
            parts = [(self.columns.get(side), self.text(row, side)) for side in SIDES]
        elif all(usual) and not self.text(row, "dimensions"):
            parts = [(None, "")] * 3
        else:
            whole = self.columns["dimensions"]
            parts = [(whole, side) for side in split_dimensions(row.cells[whole.index], whole.header)]
            if len(parts) != 3:
                self.fail(row, "dimensions", "Write length, width and height like 120x80x100.")
                return None
        sizes = []
        for (column, cell), fallback in zip(parts, usual, strict=True):
            if fallback and not cell:
                sizes.append(fallback)
                continue
            if column and (known := self._sides.get((column.index, type(cell), cell))):
                sizes.append(known)
                continue
            if column and (size := self.size(row, column.field, cell)):
                sizes.append(size)
                if _UNIT_COLUMNS[Measure.SIZE] not in self._indexes:
                    self._sides[column.index, type(cell), cell] = size
        return tuple(sizes) if len(sizes) == 3 else None

    def size(self, row: Row, field: str, part: str | None = None) -> int | None:
        """One size in whole millimetres: the field's cell, or a `part` of it."""
        cell = self.text(row, field) if part is None else part
        if (size := self.number(row, self.columns[field], cell, Measure.SIZE)) is None:
            return None
        if size <= 0:
            self.fail(row, field, "A size must be above zero. Enter the measured size.")
        elif not 1 <= size <= _LONGEST_SIDE:
            self.fail(row, field, "A size must lie between 1 mm and 1,000 m. Check its unit.")
        return int(size) if 1 <= size <= _LONGEST_SIDE else None

    def flag(self, row: Row, field: str) -> bool | None:
        if not (cell := self.text(row, field)):
            return None
        value, declared = parse_flag(field, cell), FIELDS[self.table.kind][field]
        if value is None and not (declared.wary and cell.casefold() in NO_LIMIT):
            if declared.marks:
                return True
            self.fail(row, field, "Write yes or no.")
        return value

    def span(self, row: Row, name: str, both: str | None = None) -> tuple[float | None, float | None]:
        """The start and end of a "window", a "shift" or a "break", from two columns or from one."""
        fields, ends = [f"{name}_start", f"{name}_end"], None
        if (both := self.text(row, name) if both is None else both).casefold() not in NO_LIMIT:
            fields, ends = [name, name], clocks.split_span(both)
            if len(ends) != 2:
                self.fail(row, name, "Write the start and the end, like 08:00-12:00.")
                return None, None
        cells = ends or [self.text(row, field) for field in fields]
        start, end = self.clock(row, fields[0], cells[0]), self.clock(row, fields[1], cells[1])
        begun = self.days_begun.get(row.number, 0) if name in _SPANS else 0
        if begun and end is not None:
            start, end = None, min(end + (_days_between(*cells) - begun) * clocks.DAY, clocks.LATEST)
        elif begun:
            start = None
        elif start is not None and end is not None and (days := _days_between(*cells)):
            end = min(end + days * clocks.DAY, clocks.LATEST)
        elif end == 0 or (start is not None and end is not None and clocks.runs_overnight(start, end)):
            end += clocks.DAY
        if start is not None and end is not None and end < start:
            message = (
                f"The {_IN_WORDS.get(name, name)} ends before it starts at {clocks.format_clock(start)}. "
                "Write 2 in the afternoon as 14:00, and 2 in the next night as 26:00."
            )
            self.fail(row, fields[1], message)
            return None, None
        return start, end

    def clock(self, row: Row, field: str, cell: str) -> float | None:
        if cell.casefold() in NO_LIMIT:
            return None
        unit = None
        if clocks.is_bare(cell) and (unit := self.columns[field].unit or self._bare_clock_unit) is None:
            return None
        if (minutes := clocks.parse_clock(cell, unit)) is None:
            self.fail(row, field, "This is not a time of day. Write it like 08:30 or 2pm, or leave it empty.")
        elif (zone := clocks.ZONE.search(cell)) and zone[1]:
            message = "The times are given in UTC, and are read as if they were local. Are they?"
            self.findings.ask_to_confirm("utc", Finding(message, self.table.source))
        return minutes

    @cached_property
    def _times(self) -> list[tuple[Row, Column, str]]:
        columns = [c for c in self.columns.values() if c.field.startswith(_TIMES) and not c.unit]
        return [
            (row, column, end)
            for column in columns
            for row in self.rows
            for cell in clocks.split_windows(row.cells[column.index])
            for end in (clocks.split_span(cell) if column.field in _WHOLE_SPANS else [cell])
        ]

    @cached_property
    def _bare_clock_unit(self) -> str | None:
        bare = [time for time in self._times if clocks.is_bare(time[2])]
        units = clocks.possible_units({cell for _, _, cell in bare})
        # An answer for one end of a window holds for the other.
        units = [
            c.unit for c in self.columns.values() if c.field.startswith((*_SPANS, "from", "to")) and c.unit
        ][:1] or units
        row, column, cell = max(bare, key=lambda time: len(time[2]))
        readings = [clocks.format_clock(clocks.parse_clock(cell, unit) or 0) for unit in units]
        if len(units) == 1:
            message = f"Times are read as {UNIT_NAMES[units[0]]}: {cell} is {readings[0]}."
            self.findings.assume(Finding(message, self.table.source))
            return units[0]
        about = self.finding(row, column.field, f"Is {cell} the time {' or '.join(readings)}?")
        if column.field in _WHOLE_SPANS:
            self.fail(row, column.field, f"{about.message} Write it with a colon.")
        else:
            ask_unit(self.table.grid, column, units, about, self.findings)
        return None

    def _unit(self, row: Row, column: Column, measure: Measure) -> str:
        own = self.text(row, f"{measure.value}_unit")
        if own and (stated := unit_spelled(own) or units_named(own).get(measure, own)):
            return stated
        chosen = {
            Measure.SIZE: self.choices.size_unit,
            Measure.WEIGHT: self.choices.weight_unit,
            Measure.VOLUME: None,
        }
        if unit := column.unit or chosen.get(measure):
            return unit
        if measure in chosen and measure not in self._assumed:
            self._assumed.add(measure)
            message = (
                f"{measure.value.title()}s with no unit are read as {UNIT_NAMES[DEFAULT_UNITS[measure]]}."
            )
            flag = "--column" if measure is Measure.VOLUME else f"--{measure.value}-unit"
            self.findings.assume(Finding(message, self.table.source, flag=flag))
        return DEFAULT_UNITS[measure]

    def _refuse(
        self, row: Row, column: Column, message: str, remedy: str = " Enter one like 12 or 12.5."
    ) -> Decimal | None:
        cell = str(row.cells[column.index])
        self.findings.errors.append(
            Finding(message + remedy, self.table.source, row.number, column.header, cell)
        )
        return None


def _days_between(start: str, end: str) -> int:
    return days_between(split_dated(start)[0], split_dated(end)[0])


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit
