"""Lists of products, and finding an article in them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from stowroute.common.errors import Finding
from stowroute.reading.contents.equipment import implied_by
from stowroute.reading.contents.goods.products import (
    SIZES,
    TERMS,
    UNKNOWN,
    Product,
    has_figure,
    read_product,
    terms_in,
)
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy
from stowroute.reading.notation.vocabulary import JOB_TYPE, SERVICE
from stowroute.reading.notation.words import (
    listed,
)
from stowroute.reading.tables.amounts.ambiguous_headers import A_BOX, numbers_boxes
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import Cells, is_figure, loose_id, plain_id

_A_PART = re.compile(r"(part|piece|parcel|component|teil)( (no|nr|of))?")
_PIECE_WEIGHTS = "piece-weights"
_LIGHTEST_BOX = 20  # kg/m³, as of pillows
_IN_BRACKETS = re.compile(r"\[([^\]]+)\] .*")  # as in "[TB-1] Oak table"


class ProductList(Mapping[str, Product]):
    """By article number. A row is read only when it is asked for, so a fault in another harms nobody."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._read = cells, dict[str, Product]()
        self.table = cells.table
        self._rows: dict[str, list[Row]] = {}
        self.faults: dict[str, Finding] = {}  # the first error of each article that has one
        needs_sizes = cells.has_any(*SIZES) or not cells.has_any("volume", "weight", "line_type")
        if cells.require("item_id") & (not needs_sizes or cells.require_sizes()):
            for row in cells.rows:
                if article := plain_id(cells.text(row, "item_id")):
                    self._rows.setdefault(article, []).append(row)

    def __getitem__(self, article: str) -> Product:
        if article not in self._read:
            first, *others = self._rows[article]
            errors = self._cells.findings.errors
            before, product = len(errors), self._product(first)
            for row in others:
                if self._product(row) != product or any(
                    row.cells[n] != first.cells[n] for n in self._box_numbers
                ):
                    message = (
                        f"Row {first.number} says otherwise of this article. Keep one. If it comes in "
                        "several boxes, list and order each as an article of its own."
                    )
                    self._cells.fail(row, "item_id", message)
            self._read[article] = product
            if len(errors) > before:
                self.faults[article] = errors[before]
        return self._read[article]

    @cached_property
    def _box_numbers(self) -> list[int]:
        """The columns that tell an article's boxes apart, though they be of one size."""
        titles = (" ".join(words_of(header)) for header in self._cells.table.grid.headers)
        return [
            index for index, title in enumerate(titles) if numbers_boxes(title) or _A_PART.fullmatch(title)
        ]

    def sound_ones(self) -> dict[str, Product]:
        """Without those that have an error or a word that is not understood. A service needs no sizes."""
        sound, quiet = {}, self.without_remarks()
        for article in self:
            words = filter(None, (self._cells.text(row, "rotation") for row in self._rows[article]))
            doubtful = any(self._cells.words.lookup("rotation", word) is None for word in words)
            product, (sort, minutes) = self[article], quiet.as_service(article)
            if article not in self.faults and not doubtful:
                sound[article] = replace(product, line_type=str(sort), service_minutes=minutes)
            elif JOB_TYPE.known(sort) == SERVICE or (minutes and not self.states(article, SIZES)):
                sound[article] = Product(
                    description=product.description, line_type=str(sort), service_minutes=minutes
                )
        return sound

    def without_remarks(self) -> ProductList:
        """For reading articles that nobody ordered."""
        cells = Cells(self._cells.table, self._cells.choices, Findings())
        cells.also_read = self._cells.also_read
        return ProductList(cells)

    def states(self, article: str, fields: tuple[str, ...]) -> bool:
        """Whether any is written, be it right or wrong."""
        row = self._rows[article][0]
        return has_figure(self._cells, row, fields) or any(
            has_figure(self._cells, r, fields) for r in self._line_of(row)
        )

    def as_service(self, article: str) -> tuple[str, float | None]:
        """Its type and its minutes."""
        cells, row = self._cells, self._rows[article][0]
        return cells.text(row, "line_type"), cells.amount(row, "service_minutes")

    def description_of(self, article: str) -> str:
        return self._cells.text(self._rows[article][0], "description")

    @cached_property
    def has_needs(self) -> bool:
        return self._cells.has_any("needs", "temperature") or bool(self._cells.also_read)

    def _line_of(self, row: Row) -> list[Row]:
        """The row, its parent's, and so on."""
        line = [row]
        while (parent := self._parent_of(line[-1])) and parent not in line:
            line.append(parent)
        return line

    def _parent_of(self, row: Row) -> Row | None:
        if not (parent := plain_id(self._cells.text(row, "parent"))):
            return None
        return (
            self._rows[parent][0]
            if parent in self._rows
            else self._by_number.get(parent.casefold().removeprefix("id:"))
        )

    @cached_property
    def _by_number(self) -> dict[str, Row]:
        """A shop refers to a parent with no article number by the number of its record."""
        indexes = [n for n, header in enumerate(self._cells.table.grid.headers) if header.casefold() == "id"]
        return {plain_id(row.cells[index]): row for index in indexes for row in self._cells.rows}

    def _product(self, row: Row) -> Product:
        cells = self._cells
        if "parent" in cells.columns:
            figures = set(cells.indexes_of((*SIZES, "diameter", "weight", "volume")))
            texts = enumerate(zip(*(each.cells for each in self._line_of(row)), strict=True))
            row = Row(
                row.number,
                [next(filter(is_figure if n in figures else None, own), own[0]) for n, own in texts],
            )
        product = _with_weight_settled(cells, read_product(cells, row))
        if not product.cubic_metres and cells.has_any("line_type", "service_minutes"):
            sort, minutes = str(cells.text(row, "line_type")), cells.amount(row, "service_minutes")
            product = replace(product, line_type=sort, service_minutes=minutes)
        if cells.has_any(*TERMS) or cells.also_read:
            product = replace(product, **terms_in(cells, row))
        if not self.has_needs:
            return product
        needs, implied = listed(cells.text(row, "needs")), tuple(implied_by(cells, row))
        return replace(product, needs=needs, implied_needs=implied) if needs or implied else product

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __contains__(self, article: object) -> bool:
        return article in self._rows


class Catalogue:
    """Several lists, the first of which wins. 007 is found as 7, if nothing else could be meant."""

    def __init__(self, *lists: Mapping[str, Product]) -> None:
        self._lists = [each for each in lists if each]
        self._spellings: dict[str, set[str]] | None = None
        self.unknown: dict[str, str] = {}  # ordered with no sizes: their descriptions, by article
        self.can_estimate = False  # these, from its other articles or the day's other lines

    def __bool__(self) -> bool:
        return bool(self._lists)

    @cached_property
    def has_needs(self) -> bool:
        return any(
            each.has_needs
            if isinstance(each, ProductList)
            else any(p.needs or p.implied_needs for p in each.values())
            for each in self._lists
        )

    @cached_property
    def keeps_apart(self) -> bool:
        """Is some kept product to stay away from others? A file's list shows that by its columns."""
        kept = (each for each in self._lists if not isinstance(each, ProductList))
        return any(product.apart_from for each in kept for product in each.values())

    @property
    def table(self) -> Table | None:
        """The list that came with the day's files."""
        return next((each.table for each in self._lists if isinstance(each, ProductList)), None)

    def find(self, article: str) -> Product | None:
        """Sizes that one list lacks come from the next."""
        if (found := self._listing(article)) is None:
            return None
        product = found[0][found[1]]
        for other in () if product.has_sizes else self._others(*found):
            product = _completed(product, other[found[1]])
        return product

    def _others(self, listing: Mapping[str, Product], name: str) -> list[Mapping[str, Product]]:
        return [each for each in self._lists if each is not listing and name in each]

    def has_sizes(self, article: str) -> bool:
        return self.states(article, SIZES)

    def states(self, article: str, fields: tuple[str, ...]) -> bool:
        """Without reading its row, which for a service would give errors."""
        found = self._listing(article)
        return found is not None and (
            _states(*found, fields) or any(_states(other, found[1], fields) for other in self._others(*found))
        )

    @cached_property
    def has_bulk(self) -> bool:
        """Does any article have sizes or a volume?"""
        return any(_states(each, name, (*SIZES, "volume")) for each in self._lists for name in each)

    def sound_ones(self) -> Iterator[tuple[str, Product]]:
        """The list that wins comes last."""
        for each in reversed(self._lists):
            yield from (
                each.without_remarks().sound_ones() if isinstance(each, ProductList) else each
            ).items()

    def as_service(self, article: str) -> tuple[str, float | None]:
        listing, name = self._listing(article) or ({}, "")
        if isinstance(listing, ProductList):
            return listing.as_service(name)
        return (listing[name].line_type, listing[name].service_minutes) if name else ("", None)

    def description_of(self, article: str) -> str:
        listing, name = self._listing(article) or ({}, "")
        if isinstance(listing, ProductList):
            return listing.description_of(name)
        return listing[name].description if name else ""

    def fault_of(self, article: str) -> Finding | None:
        listing, name = self._listing(article) or ({}, "")
        return listing.faults.get(name) if isinstance(listing, ProductList) else None

    def _listing(self, article: str) -> tuple[Mapping[str, Product], str] | None:
        """The list that has it, and its spelling there."""
        for each in self._lists:
            if article in each:
                return each, article
        if self._spellings is None:
            self._spellings = {}
            for name in (name for each in self._lists for name in each):
                self._spellings.setdefault(loose_id(name), set()).add(name)
        if len(alike := self._spellings.get(loose_id(article), ())) == 1:
            return self._listing(next(iter(alike)))
        return self._listing(coded[1]) if (coded := _IN_BRACKETS.fullmatch(article)) else None


def better_known(kept: Mapping[str, Product], new: Mapping[str, Product]) -> dict[str, Product]:
    """The new list's articles replace the kept ones, but not their sizes with none."""
    return {**kept, **{name: _completed(each, kept.get(name, UNKNOWN)) for name, each in new.items()}}


def _completed(product: Product, other: Product) -> Product:
    if product.has_sizes or other is UNKNOWN:
        return product
    sizes = {side: getattr(other, side) for side in (*SIDES, "diameter", "lies")}
    return replace(
        product, **sizes, volume=product.volume or other.volume, weight=product.weight or other.weight
    )


def _states(listing: Mapping[str, Product], article: str, fields: tuple[str, ...]) -> bool:
    if isinstance(listing, ProductList):
        return listing.states(article, fields)
    product = listing[article]
    return any(product.has_sizes if name in SIZES else getattr(product, name) for name in fields)


def _with_weight_settled(cells: Cells, product: Product) -> Product:
    """A listed weight is a box's. That is asked where no size bears it out, or the box would be all air."""
    pieces, column = product.units_per_box or 1, cells.columns.get("weight")
    if pieces == 1 or not (product.weight and column) or product.weighs_a_piece or column.is_proven:
        return product
    if re.search(rf"\b{A_BOX}\b", " ".join(words_of(column.header))):
        return product
    if _PIECE_WEIGHTS in cells.choices.noted:
        return replace(product, weighs_a_piece=True)
    is_as_documented = cells.columns["units_per_box"].header == "units_per_box"
    if product.weight < _LIGHTEST_BOX * product.cubic_metres or not (
        product.cubic_metres or is_as_documented
    ):
        message = "This is read as the weight of a whole box, and not of each piece in it. Is that right?"
        about = Finding(message, cells.table.source, column=column.header, flag=f"--confirm {_PIECE_WEIGHTS}")
        remedy = Remedy("It is one piece's", (("noted", _PIECE_WEIGHTS, "yes"),))
        cells.findings.ask_to_confirm("box-weights", about, remedy)
    return product
