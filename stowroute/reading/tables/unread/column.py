"""An unread column: what its cells look like, and whether its header is plainly paperwork."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import NamedTuple

from solver import Problem
from stowroute.common.plan_kinds import plan_kind
from stowroute.reading.choices import Choices
from stowroute.reading.files.sheets import Row, is_faulty
from stowroute.reading.findings import Answer
from stowroute.reading.notation.clocks import parse_clock, split_span, split_windows
from stowroute.reading.notation.dates import is_date
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import parse_amount, parse_degrees, parse_pair
from stowroute.reading.notation.words import NO_LIMIT, is_yes_or_no
from stowroute.reading.tables.columns import column_key, likelier_number, sampled_rows
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.mapping.by_cells import POSTCODE
from stowroute.reading.tables.table import Table

# The only lists of words that let a column pass. A word that is missing here costs a question, and no more.
MONEY = (
    r"\w*(price|preis|prix|precio|prezzo|prijs|cost|kosten|betrag|wert|rabatt)\w*"
    r"|fees?|charge(?!ment)\w*|value|cash|cod"
    r"|paid|payment|tax\w*|vat|mwst|disc(ount)?|margin|profit|subtotal|balance"
    r"|deposit|refund\w*|revenue|sales"
    r"|(total|net|gross|order|line) amount|amount (due|total)|currency|eur|usd|gbp|chf|montant|importe|bedrag"
)
LABEL = (
    r"id|uid|nr|(no|number|num)$|\w+nummer|code|ref|reference|key|serial|vin|chassis|ean|upc|gtin|barcode"
    r"|tracking|batch|lot|version|\w*phone|tel|mobile|fax|e ?mail|ip|url"
)
PAYER = r"bill\w*|invoic\w*|payer|sold|rechnung\w*|factur\w*"
_CURRENCY = re.compile(r"(?i)[€$£¥%]|\b(eur|usd|gbp|chf)\b")
_SERIAL_NUMBER = re.compile(r"\+?\d{7,}|0\d{4,}|\+?\(?\d{2,5}[) /-]+\d[\d /-]{5,}")
_STREET = re.compile(
    r"(?i)\d+\w?,? .*\b(street|st|road|rd|lane|ave(nue)?|way|drive|close|park|estate|blvd|rue|via|calle)\b"
    r"|(stra(ss|ß)e|str\.|weg|platz|gasse|allee|straat|laan|vej|gatan) \d|^(rue|via|calle|avenida|ul\.) .*\d"
    r"|\b\d{4,5} [^\W\d]{4,}$"
)
_PART_OF_A_PLACE = (
    r"lat|latitude|lng|lon|longitude|coord\w*|gps|address\w*|addr|\w*adresse?|street|city|town|post ?code|zip"
    r"|postal|plz|[xy]$"
)
_SIDE = r"[lwhbdt]? ?[:=]? ?\d{1,4}([.,]\d+)? ?(mm|cm|m|in|\"|[lwhbdt]\b)?"
_SIDES = re.compile(rf"(?i){_SIDE}(( ?[x×*] ?{_SIDE}){{1,2}}|( ?[/;, ] ?{_SIDE}){{2}})")
_WEEKDAY = r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?s?"


class Suspicion(NamedTuple):
    """Why a column may matter."""

    what: str  # completes "It looks like"
    answers: Sequence[Answer] = ()
    is_serious: bool = True
    by_cells: bool = True  # releases that went by headers alone raised no such doubt


@dataclass(frozen=True)
class ColumnContext:
    tables: Sequence[Table]
    choices: Choices
    problem: Problem | None  # None while the day cannot be read

    @property
    def with_places(self) -> Problem | None:
        """The problem, if its places matter."""
        return self.problem if self.problem and plan_kind(self.problem).depots(self.problem) else None

    @cached_property
    def lacks_sizes(self) -> bool:
        return self._no_item_has("length")

    @cached_property
    def lacks_weights(self) -> bool:
        return self._no_item_has("weight")

    @cached_property
    def usual_box(self) -> float:
        """The median volume in m³, or 0."""
        customers = self.problem.customers if self.problem else ()
        return median([item.volume for each in customers for item in each.items if item.volume] or [0]) / 1e9

    def _no_item_has(self, name: str) -> bool:
        customers = self.problem.customers if self.problem else ()
        return bool(customers) and not any(getattr(item, name) for each in customers for item in each.items)


@dataclass(frozen=True)
class UnreadColumn:
    table: Table
    header: str
    around: ColumnContext

    @cached_property
    def index(self) -> int:
        return self.table.grid.headers.index(self.header)

    @cached_property
    def words(self) -> str:
        return " ".join(words_of(re.sub(r" ~\d+$", "", self.header)))

    @cached_property
    def rows(self) -> list[Row]:
        """A sample of those in which it says something."""
        rows = sampled_rows(self.table.grid, self.index)
        cells = ((row, row.cells[self.index]) for row in rows if not is_labelled_total(row))
        return [row for row, cell in cells if cell.casefold() not in NO_LIMIT and not is_faulty(cell)]

    @cached_property
    def cells(self) -> list[str]:
        """Each once."""
        return list(dict.fromkeys(row.cells[self.index] for row in self.rows))

    def says(self, *patterns: str) -> bool:
        """Whether its header has one of these words."""
        return any(re.search(rf"\b({pattern})\b", self.words) for pattern in patterns)

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.cells) >= len(self.cells) > 0

    def has(self, words: Set[str]) -> bool:
        return any(cell.casefold() in words for cell in self.cells)

    def lacks(self, *fields: str) -> bool:
        """Whether its table could have all these fields, and has none."""
        return all(name in FIELDS[self.table.kind] and name not in self.table.columns for name in fields)

    def answers(self, **labels: str) -> list[Answer]:
        """For those of the fields that are free."""
        key = column_key(self.table.grid, self.header)
        return [Answer(label, key, name) for name, label in labels.items() if self.lacks(name)]

    def instead_of(self, field: str, label: str) -> Answer:
        return Answer(label, column_key(self.table.grid, self.header), field)

    def beside(self, field: str) -> list[tuple[str, str]]:
        """Its cells, each with that of this field."""
        column = self.table.columns.get(field)
        return [(row.cells[self.index], row.cells[column.index]) for row in self.rows] if column else []

    def repeats(self, *fields: str) -> bool:
        """Whether the columns of these fields say the same, in every row."""
        read = [self.table.columns[name].index for name in fields if name in self.table.columns]
        return all(
            _terms(row.cells[self.index]) <= _terms(" ".join(row.cells[index] for index in read))
            for row in self.rows
        )

    def number(self, cell: str) -> float | None:
        return likelier_number(self.table.grid, cell)

    @cached_property
    def figures(self) -> list[float]:
        """Empty unless it mostly holds figures, as opposed to numbers that name something."""
        if self.mostly(_SERIAL_NUMBER.fullmatch) or self._counts_rows:
            return []
        found = [n for cell in self.cells if (n := self.number(cell.removesuffix("%").strip())) is not None]
        return found if 2 * len(found) >= len(self.cells) else []

    @cached_property
    def numbers(self) -> list[float]:
        """Its figures, unless a sign shows them to be money or shares."""
        return [] if any(map(_CURRENCY.search, (self.header, *self.cells))) else self.figures

    @property
    def _counts_rows(self) -> bool:
        cells = [row.cells[self.index] for row in self.table.grid.rows[:20]]
        is_long = len(cells) > 3 or not self.words or self.says(r"column \d+")
        return is_long and cells == [str(number) for number in range(1, len(cells) + 1)]

    @property
    def is_whole(self) -> bool:
        return bool(self.numbers) and all(number.is_integer() for number in self.numbers)

    def is_in(self, *measures: Measure) -> bool:
        """Whether its header or its cells name a unit of one of these."""
        units = {unit_spelled(word) for word in self.words.split() if word not in ("in", "s", "t")}
        units |= {amount.unit for cell in self.cells if (amount := parse_amount(cell))}
        return any(units.intersection(units_of(measure)) for measure in measures)

    @property
    def is_flag(self) -> bool:
        return all(map(is_yes_or_no, self.cells))

    @property
    def has_sizes(self) -> bool:
        return self.mostly(lambda cell: _SIDES.fullmatch(cell[:80]) and not is_date(cell))

    @property
    def has_times(self) -> bool:
        """Times that were recorded, unlike those that were agreed, are seldom round."""
        times = [_times_in(cell) for cell in self.cells]
        return 2 * sum(map(bool, times)) >= len(times) and not any(t % 5 for own in times for t in own)

    @property
    def has_weekdays(self) -> bool:
        return self.mostly(lambda cell: re.fullmatch(rf"(?i)({_WEEKDAY}\W*(only|to )?)+", cell))

    @property
    def is_a_weekday(self) -> bool:
        return bool(re.fullmatch(_WEEKDAY, self.words))

    @property
    def is_part_of_a_place(self) -> bool:
        return self.says(_PART_OF_A_PLACE)

    @property
    def has_places(self) -> bool:
        is_named = self.is_part_of_a_place and (bool(self.figures) or not self.is_flag)
        return is_named or self.mostly(lambda cell: _STREET.search(cell[:120]) or _is_a_point(cell))


def _terms(text: str) -> set[str]:
    return set(re.findall(r"[\w.-]+", text.casefold()))


def _times_in(cell: str) -> list[float]:
    if is_date(cell) or not re.search(r"(?i)\d(:|h\d| ?[ap]m\b| uhr)", cell):
        return []
    times = [parse_clock(end) for span in split_windows(cell) for end in split_span(span)]
    return [] if None in times else [time for time in times if time is not None]


def _is_a_point(cell: str) -> bool:
    """A postcode, a pair of coordinates, or one with more decimals than a weight or a volume has."""
    is_precise = re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{4,8}", cell) and parse_degrees(cell) is not None
    return bool(POSTCODE.fullmatch(cell) or is_precise or (cell.count(".") == 2 and parse_pair(cell)))
