"""Two tables join on a column that they share, whatever its title."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.findings import Findings
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, has_sizes, sample_of
from stowroute.reading.tables.fields import PLACE
from stowroute.reading.tables.grids import Grid, loosely
from stowroute.reading.tables.guessing import AMOUNTS
from stowroute.reading.tables.headers import meanings, words_of
from stowroute.reading.tables.mapping import map_columns

_LABELS = ("customer_id", "order_id", "name", "item_id", "description")
_A_DECIMAL = re.compile(r"\d*[.,]\d\d?")
_MOST_TABLES = 6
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
        return [loosely(cell) for row in self.grid.rows if (cell := row.cells[index])]

    def counts_rows(self, index: int) -> bool:
        return all(row.cells[index] == str(n) for n, row in enumerate(self.grid.rows[:200], 1))

    def share_within(self, index: int, known: set[str]) -> float:
        own = set(map(loosely, sample_of(self.grid, index)))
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
            if is_overruling:
                findings.ask_to_confirm("matched", replace(about, message=f"{message} Is that right?"))
            else:
                findings.assume(about)
    return choices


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
        if len(known) < 0.9 * len(listing.grid.rows) or any(map(_A_DECIMAL.fullmatch, known)):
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
                found.append((is_telling, share, is_namesake, -index, -other))
    return (-max(found)[3], -max(found)[4]) if found else None


def _field_of(lines: _Side, listing: _Side, index: int, other: int) -> str | None:
    """None if the column is better explained with the two tables changing roles."""
    placed, sized = (listing, lines) if listing.has_places else (lines, listing)
    at_placed, at_sized = (other, index) if listing.has_places else (index, other)
    if not placed.has_places:
        is_list = "quantity" not in listing.columns or has_sizes(listing.columns)
        return "item_id" if is_list and index not in lines.keys("customer_id", "order_id") else None
    stops, goods = placed.values(at_placed), sized.values(at_sized)
    is_article = (
        sized.describes_goods
        and not has_sizes(placed.columns)
        and len(set(goods)) == len(goods)
        and at_placed not in placed.keys("customer_id", "order_id", "name")
        and (
            "quantity" in placed.columns
            or len(set(stops)) < len(stops)
            or ("quantity" not in sized.columns and set(stops) < set(goods))
        )
    )
    if is_article or not listing.has_places:
        return "item_id" if is_article and not listing.has_places else None
    names = [name for key in listing.keys("customer_id") for name in listing.values(key)]
    return "order_id" if len(set(names)) < len(names) else "customer_id"
