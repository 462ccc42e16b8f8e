"""Two tables join on a column that they share, whatever its title."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.tables.columns import (
    Column,
    chosen_meaning,
    column_flag,
    column_key,
    has_sizes,
    likelier_number,
    sample_of,
)
from stowroute.reading.tables.fields import PLACE, SIDES
from stowroute.reading.tables.grids import Grid, normalised_id
from stowroute.reading.tables.headers import meanings, words_of
from stowroute.reading.tables.kind_detection import AMOUNTS, BARE_LABELS
from stowroute.reading.tables.layout.totals import is_labelled_total
from stowroute.reading.tables.mapping.by_header import map_columns
from stowroute.reading.tables.table import Table

_LABELS = ("customer_id", "order_id", "name", "item_id", "description", "type")
_A_DECIMAL = re.compile(r"\d*[.,]\d\d?")
_MOST_TABLES = 6
_MOSTLY = 0.9  # of its rows differ in a column that identifies them
_SHORT = 3  # characters; under different titles, shorter numbers match by chance


@dataclass(frozen=True)
class _Side:
    grid: Grid
    choices: Choices

    def _columns(self, kind: Kind) -> dict[str, Column]:
        return map_columns(replace(self.grid, rows=self.grid.rows[:200]), kind, self.choices, Findings())

    @cached_property
    def columns(self) -> dict[str, Column]:
        return self._columns(Kind.ORDERS)

    @cached_property
    def has_places(self) -> bool:
        return any(field.name in self.columns for field in PLACE if field.name not in ("country", "state"))

    @property
    def describes_goods(self) -> bool:
        return has_sizes(self.columns) or not AMOUNTS.isdisjoint(self.columns)

    def keys(self, *fields: str) -> list[int]:
        return [self.columns[name].index for name in fields if name in self.columns]

    @property
    def article_keys(self) -> list[int]:
        return [column.index for column in [self._columns(Kind.PRODUCTS).get("item_id")] if column]

    @property
    def goes_by_descriptions(self) -> bool:
        """Its articles have no number that is known for one, and descriptions are often cut or reworded."""
        column = self.columns.get("item_id")
        return column is not None and any(
            each.field == "description" for each in meanings(column.header, Kind.ITEMS)
        )

    def open_columns(self) -> Iterator[int]:
        """Those that name something or are not read, and of which the user has said nothing."""
        taken = {column.index for name, column in self.columns.items() if name not in _LABELS}
        for index, header in enumerate(self.grid.headers):
            if index not in taken and chosen_meaning(self.grid, header, self.choices) is None:
                yield index

    def values(self, index: int) -> list[str]:
        if index not in self._values:
            self._values[index] = [
                normalised_id(cell) for row in self.grid.rows if (cell := row.cells[index])
            ]
        return self._values[index]

    @cached_property
    def _values(self) -> dict[int, list[str]]:
        return {}

    def is_decided_by(self, key: int, *fields: str) -> bool:
        """Rows that agree in the `key` column agree in these fields too."""
        indexes = [key, *self.keys(*fields)]
        rows = {tuple(row.cells[index] for index in indexes) for row in self.grid.rows if row.cells[key]}
        return len(rows) == len({row[0] for row in rows})

    def is_list_by(self, key: int, orders: _Side) -> bool:
        """A list of products may repeat an article: by mistake, for each plant, or for each of its boxes."""
        if self.is_unique(key):
            return True
        owners = (self.grid.headers[index] for index in self.keys("customer_id", "order_id"))
        if any(" ".join(words_of(header)) not in BARE_LABELS for header in owners):
            return False
        names_others = not (self.goes_by_descriptions or self.is_decided_by(key, "item_id"))
        if "quantity" in orders.columns and "quantity" not in self.columns:
            return not names_others
        return self.is_decided_by(key, "item_id", "dimensions", *SIDES, *AMOUNTS)

    def is_unique(self, index: int) -> bool:
        return len(set(values := self.values(index))) == len(values)

    @property
    def repeats_rows(self) -> bool:
        """With nothing to name or count its boxes, these may be two boxes or one article listed twice."""
        if self.columns.keys() & {"item_id", "quantity"}:
            return False
        return len({tuple(row.cells) for row in self.grid.rows}) < len(self.grid.rows)

    def counts_rows(self, index: int) -> bool:
        return all(row.cells[index] == str(n) for n, row in enumerate(self.grid.rows[:200], 1))

    def share_within(self, index: int, known: set[str]) -> float:
        own = set(map(normalised_id, sample_of(self.grid, index)))
        return len(own & known) / len(own) if own else 0


def with_shared_keys(grids: Sequence[Grid], choices: Choices, findings: Findings) -> Choices:
    """The choices, with a field for each column that joins two tables though no header says so."""
    sides = [_Side(grid, choices) for grid in grids] if 1 < len(grids) <= _MOST_TABLES else []
    joined: set[tuple[str, bool]] = set()
    for lines, listing in permutations(sides, 2):
        is_of_places = listing.has_places
        if not _could_join(lines, listing) or (lines.grid.source, is_of_places) in joined:
            continue
        if (found := _shared(lines, listing)) is None:
            continue
        field = _field_of(lines, listing, *found)
        pairs = list(zip((lines.grid, listing.grid), found, strict=True))
        if field and not any(chosen_meaning(grid, grid.headers[index], choices) for grid, index in pairs):
            usual = _usual_keys(lines, listing)
            is_overruling = not lines.goes_by_descriptions and all(
                keys and index not in keys for keys, index in zip(usual, found, strict=True)
            )
            joined.add((lines.grid.source, is_of_places))
            for grid, index in pairs:
                choices = choices.answered("column", column_key(grid, grid.headers[index]), field)
            own, other = (quoted(grid.headers[index]) for grid, index in pairs)
            message = f"Its rows are matched with those of {listing.grid.name} by {own}"
            message += "." if own == other else f", which is {other} there."
            about = Finding(message, lines.grid.source, flag="--column")
            if is_overruling or (field != "item_id" and lines.repeats_rows):
                findings.ask_to_confirm("matched", replace(about, message=f"{message} Is that right?"))
            else:
                findings.assume(about)
    return choices


def doubt_unread_quantity(tables: Sequence[Table], choices: Choices, findings: Findings) -> None:
    """A quantity beside the stops may sum up their goods. If it does not, it may be what was ordered."""
    by_kind = {table.kind: table for table in tables}
    if (stops := by_kind.get(Kind.CUSTOMERS)) is None or (goods := by_kind.get(Kind.ITEMS)) is None:
        return
    counts = [goods.columns[name] for name in ("quantity", "pieces_inside") if name in goods.columns]
    for header in stops.ignored:
        named = [each for each in meanings(header, Kind.ITEMS) if each.field == "quantity"]
        if not named or (counts and named[0].is_guess) or chosen_meaning(stops.grid, header, choices):
            continue
        total = _sum_of(stops, stops.grid.headers.index(header))
        if total and total not in ([_sum_of(goods, count.index) for count in counts] or [len(goods.rows)]):
            message = (
                f"This column is not read, and its sum of {total:,g} is not that of {goods.grid.name}. "
                "If that is a list of products, say which column holds the article in both tables."
            )
            key = column_key(stops.grid, header)
            about = Finding(message, stops.source, column=header, flag=column_flag(header, [CARRY]))
            findings.doubt(about, "column", [Answer("It does not matter", key, CARRY)], serious=True)


def _sum_of(table: Table, index: int) -> float:
    rows = (row for row in table.rows if not is_labelled_total(row))
    return sum(likelier_number(table.grid, row.cells[index]) or 0 for row in rows)


def _could_join(lines: _Side, listing: _Side) -> bool:
    """Lines look up what they lack: a place, or what their articles measure."""
    if listing.has_places:
        return not lines.has_places and (lines.describes_goods or bool(lines.keys("quantity", "item_id")))
    orders = lines.has_places or "quantity" in lines.columns or "customer_id" in lines.columns
    return orders and listing.describes_goods and not has_sizes(lines.columns)


def _usual_keys(lines: _Side, listing: _Side) -> tuple[list[int], list[int]]:
    if listing.has_places:
        return lines.keys("customer_id", "order_id"), listing.keys("customer_id", "order_id", "name")
    return lines.keys("item_id"), listing.article_keys


def _shared(lines: _Side, listing: _Side) -> tuple[int, int] | None:
    """The column of each. Where the usual ones match in part, the rest are errors to be pointed out."""
    own, theirs = _usual_keys(lines, listing)
    usual = max((lines.share_within(a, set(listing.values(b))) for a in own for b in theirs), default=0)
    if usual == 1 or (usual and not lines.goes_by_descriptions):
        return None
    found = []
    for other in listing.open_columns():
        known = set(listing.values(other))
        variety = min(len(known) / (len(listing.grid.rows) or 1), _MOSTLY)
        if any(map(_A_DECIMAL.fullmatch, known)):
            continue
        if variety < _MOSTLY and (listing.has_places or not listing.is_list_by(other, lines)):
            continue
        is_telling = any(len(value) >= _SHORT or not value.isdecimal() for value in known)
        is_a_code = is_telling and any(map(str.isdigit, "".join(known)))
        if own and theirs and other not in theirs and not is_a_code:
            continue  # no colour, and no row's number, can stand in for the usual column
        for index in lines.open_columns():
            is_namesake = words_of(lines.grid.headers[index]) == words_of(listing.grid.headers[other])
            share = lines.share_within(index, known)
            if not (is_telling or listing.has_places) and lines.counts_rows(index):
                continue
            if share > usual and (share >= 0.5 if is_namesake else share >= 0.75 and is_telling):
                used = len(set(sample_of(lines.grid, index))) if variety < _MOSTLY else 0
                found.append((is_telling, variety, share, is_namesake, used, -index, -other))
    return (-max(found)[-2], -max(found)[-1]) if found else None


def _field_of(lines: _Side, listing: _Side, index: int, other: int) -> str | None:
    """None if the column is better explained with the two tables changing roles."""
    placed, sized = (listing, lines) if listing.has_places else (lines, listing)
    at_placed, at_sized = (other, index) if listing.has_places else (index, other)
    if not placed.has_places:
        is_list = "quantity" not in listing.columns or has_sizes(listing.columns)
        return "item_id" if is_list and index not in lines.keys("customer_id", "order_id") else None
    stops, goods = placed.values(at_placed), sized.values(at_sized)
    is_article_in_both = at_placed in placed.keys("item_id") and at_sized in sized.article_keys
    is_article = (
        sized.describes_goods
        and not has_sizes(placed.columns)
        and sized.is_list_by(at_sized, placed)
        and at_placed not in placed.keys("customer_id", "order_id", "name")
        and (
            "quantity" in placed.columns
            or len(set(stops)) < len(stops)
            or (at_placed in placed.keys("item_id") and not sized.is_unique(at_sized))
            or ("quantity" not in sized.columns and (set(stops) < set(goods) or is_article_in_both))
        )
    )
    if is_article or not listing.has_places:
        return "item_id" if is_article and not listing.has_places else None
    names = [name for key in listing.keys("customer_id") for name in listing.values(key)]
    return "order_id" if len(set(names)) < len(names) else "customer_id"
