"""What is known of an article, from an order line or from a list of products."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solver import Rotation
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.words import HANDLING_WORDS, NO, NO_LIMIT, YES, said_of
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells, loose_id, plain_id

_ROTATIONS = {
    word: rotation
    for rotation, words in {
        Rotation.UPRIGHT: ("upright", "up", "this side up", "this way up", "keep upright", "vertical", *YES),
        Rotation.FIXED: ("fixed", "none", "no rotation", *(NO - {"-"})),
        Rotation.SIDE: ("side", "on side", "on its side", "sideways", "may lie on side", "not on end"),
        Rotation.ANY: ("any", "all", "free", "any side", "any way"),
    }.items()
    for word in words
}
_ROTATION_HELP = "Write upright (may turn on its base), side (may also lie on its side), any or fixed."
# The columns that speak of each way of handling, and whether their yes affirms it.
_COLUMNS = {
    "fragile": {"fragile": True, "not_fragile": False},
    "not_stackable": {
        "stackable": False,
        "stackability": False,
        "not_stackable": True,
        "nothing_on_top": True,
    },
    "keep_upright": {"keep_upright": True, "can_tip": False},
    "floor_only": {"floor_only": True},
}
_HANDLING_FIELDS = {
    "rotation",
    "no_rotation",
    "handling",
    *(name for each in _COLUMNS.values() for name in each),
}
_PRODUCT_FIELDS = {*SIDES, "dimensions", "weight", "max_load", "description", *_HANDLING_FIELDS}


@dataclass(frozen=True, kw_only=True, slots=True)
class Product:
    """None stands for whatever is not stated."""

    description: str = ""
    length: int | None = None
    width: int | None = None
    height: int | None = None
    weight: float | None = None
    fragile: bool | None = None
    stackable: bool | None = None
    rotation: Rotation | None = None
    floor_only: bool | None = None
    max_load: float | None = None

    @property
    def has_sizes(self) -> bool:
        return bool(self.length and self.width and self.height)


UNKNOWN = Product()


def read_product(cells: Cells, row: Row, usual: Product = UNKNOWN) -> Product:
    """What the row says, and where it says nothing, what is `usual`."""
    if usual.has_sizes and _PRODUCT_FIELDS.isdisjoint(cells.columns):
        return usual
    length, width, height = cells.sizes(row, (usual.length, usual.width, usual.height)) or (None,) * 3
    weight = cells.amount(row, "weight", usual.weight)
    said = {} if _HANDLING_FIELDS.isdisjoint(cells.columns) else _handling(cells, row)
    unlimited = cells.text(row, "max_load").casefold() in NO_LIMIT
    return Product(
        description=str(cells.text(row, "description")) or usual.description,
        length=length,
        width=width,
        height=height,
        weight=weight,
        fragile=said.get("fragile", usual.fragile),
        stackable=not said["not_stackable"] if "not_stackable" in said else usual.stackable,
        rotation=_rotation(cells, row, said.get("keep_upright")) or usual.rotation,
        floor_only=said.get("floor_only", usual.floor_only),
        max_load=usual.max_load if unlimited else cells.amount(row, "max_load"),
    )


def _handling(cells: Cells, row: Row) -> dict[str, bool]:
    """Where columns disagree, the more careful one holds."""
    note, found = cells.text(row, "handling"), {}
    for way, columns in _COLUMNS.items():
        flags = [
            (cells.flag(row, name), affirms) for name, affirms in columns.items() if name in cells.columns
        ]
        if note:
            flags += [
                (said_of(name, note), affirms) for name, affirms in columns.items() if name in HANDLING_WORDS
            ]
        if votes := [flag == affirms for flag, affirms in flags if flag is not None]:
            found[way] = any(votes)
    return found


def _rotation(cells: Cells, row: Row, keep_upright: bool | None) -> Rotation | None:
    word = cells.text(row, "rotation").casefold()
    if word and word not in _ROTATIONS:
        cells.fail(row, "rotation", _ROTATION_HELP)
    stated = Rotation.FIXED if cells.flag(row, "no_rotation") else _ROTATIONS.get(word)
    if keep_upright is None or stated is Rotation.FIXED:
        return stated
    return Rotation.UPRIGHT if keep_upright else stated if stated and word not in YES else Rotation.ANY


class ProductList(Mapping[str, Product]):
    """By article number. A row is read only when it is asked for, so a fault in another harms nobody."""

    def __init__(self, cells: Cells) -> None:
        self._cells, self._read = cells, dict[str, Product]()
        self._rows: dict[str, list[Row]] = {}
        if cells.require("item_id") & cells.require_sizes():
            for row in cells.rows:
                if article := plain_id(cells.text(row, "item_id")):
                    self._rows.setdefault(article, []).append(row)

    def __getitem__(self, article: str) -> Product:
        if article not in self._read:
            first, *others = self._rows[article]
            self._read[article] = product = read_product(self._cells, first)
            for row in others:
                if read_product(self._cells, row) != product:
                    self._cells.fail(
                        row, "item_id", f"Row {first.number} says otherwise of this article. Keep one."
                    )
        return self._read[article]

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

    def __bool__(self) -> bool:
        return bool(self._lists)

    def find(self, article: str) -> Product | None:
        for each in self._lists:
            if article in each:
                return each[article]
        if self._spellings is None:
            self._spellings = {}
            for name in (name for each in self._lists for name in each):
                self._spellings.setdefault(loose_id(name), set()).add(name)
        alike = self._spellings.get(loose_id(article), ())
        return self.find(next(iter(alike))) if len(alike) == 1 else None
