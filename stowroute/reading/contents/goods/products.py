"""What is known of an article, from an order line or from a list of products."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solver import LoadUnit, Rotation, Temperature
from solver.for_app import CUBIC_METRE
from stowroute.common.errors import Finding
from stowroute.reading.contents.equipment import COLD_NEEDS, temperature_for, temperature_in
from stowroute.reading.contents.goods.round_goods import names_a_diameter, read_round
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.hazards import classes_in
from stowroute.reading.notation.load_units import find_unit
from stowroute.reading.notation.words import (
    HANDLING_WORDS,
    NO_LIMIT,
    YES,
    handling_stated,
    has_unread_limit,
    listed,
)
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.fields import PLAIN_ITEM, SIDES
from stowroute.reading.tables.headers import words_of
from stowroute.reading.values.cells import Cells, is_figure, plain_id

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
_PRODUCT_FIELDS = {
    *SIDES,
    "dimensions",
    "diameter",
    "weight",
    "volume",
    "max_load",
    "description",
    "units_per_box",
    *_HANDLING_FIELDS,
    *PLAIN_ITEM,
}
SIZES = (*SIDES, "dimensions")
TERMS = ("load_unit", "temperature", "group", "apart_from", "hazard_class")  # how goods travel
_OF_A_PIECE = re.compile(r"\b(unit|piece|pc|pcs|stuck\w*)\b")
_NO_UNIT = ("load_unit", "none")  # which is loose, and not an empty cell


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
    units_per_box: int | None = None
    weighs_a_piece: bool = False  # and not a box of them
    needs: tuple[str, ...] = ()
    implied_needs: tuple[str, ...] = ()
    plain: Mapping[str, Any] = field(default_factory=dict)  # the registry's plain fields
    volume: float | None = None  # of one box in m³, in place of sizes
    line_type: str = ""  # these two count where it is ordered as a service
    service_minutes: float | None = None
    load_unit: str = ""  # as it is written
    temperature: Temperature | None = None
    group: str = ""
    apart_from: tuple[str, ...] = ()
    hazard_class: str = ""
    diameter: int | None = None  # its three sizes are then those of its box
    lies: bool = False

    def __post_init__(self) -> None:
        if not (0 <= (self.volume or 0) < math.inf and 0 <= (self.service_minutes or 0) < math.inf):
            raise ValueError("A product's volume and minutes must be zero or more.")
        if self.temperature or self.implied_needs:
            self._match_cold_needs()

    def _match_cold_needs(self) -> None:
        """Earlier releases kept only the need, and the editor of products changes only the temperature."""
        implied = temperature_for(self.implied_needs)
        if self.temperature is None:
            object.__setattr__(self, "temperature", implied)
        elif self.temperature != (implied or Temperature.AMBIENT):
            others = (need for need in self.implied_needs if need not in COLD_NEEDS.values())
            own = filter(None, [COLD_NEEDS.get(self.temperature)])
            object.__setattr__(self, "implied_needs", (*others, *own))

    @property
    def has_terms(self) -> bool:
        return bool(self.load_unit or self.temperature or self.group or self.apart_from or self.hazard_class)

    def item_fields(self, load_units: Sequence[LoadUnit]) -> dict[str, Any]:
        """How an item of it travels, and its shape if it is round; as far as that is stated."""
        fields = {
            "load_unit": self.load_unit and (find_unit(self.load_unit, load_units) or self.load_unit),
            "temperature": self.temperature,
            "group": "; ".join(dict.fromkeys(filter(None, (self.group, *classes_in(self.hazard_class))))),
            "apart_from": self.apart_from,
            "diameter": self.diameter,
            "lies": self.lies,
        }
        return {name: value for name, value in fields.items() if value}

    @property
    def has_sizes(self) -> bool:
        return bool(self.length and self.width and self.height)

    @property
    def cubic_metres(self) -> float:
        """By its sizes, or else as stated; 0 if it is not known."""
        return (self.length or 0) * (self.width or 0) * (self.height or 0) / CUBIC_METRE or self.volume or 0.0

    def with_unedited_of(self, other: Product) -> Product:
        """With what only a file can say, since the editor of products has no column for it."""
        names = ("needs", "implied_needs", "line_type", "service_minutes")
        return replace(self, **{name: getattr(other, name) for name in names})

    def with_terms_added(self, before: Product, listed: Product) -> Product:
        """With those that the `listed` one has gained since `before`, unless it has its own."""
        added = (name for name in TERMS if not (getattr(before, name) or getattr(self, name)))
        return replace(self, **{name: getattr(listed, name) for name in added})


UNKNOWN = Product()


def has_figure(cells: Cells, row: Row, fields: tuple[str, ...]) -> bool:
    for index in cells.indexes_of(fields):  # noqa: SIM110  (a generator takes three times as long)
        if is_figure(row.cells[index]):
            return True
    return False


def terms_in(cells: Cells, row: Row) -> dict[str, Any]:
    """Those of the `TERMS` that the row states."""
    terms: dict[str, Any] = {}
    for name in ("load_unit", "group", "hazard_class"):
        if (cell := cells.text(row, name)) and (
            cell.casefold() not in NO_LIMIT or (name, cell.casefold()) == _NO_UNIT
        ):
            terms[name] = plain_id(cell)
    if cell := cells.text(row, "apart_from"):
        terms["apart_from"] = tuple(map(plain_id, listed(cell)))
    if temperature := temperature_in(cells, row):
        terms["temperature"] = temperature
    return terms


def is_of_a_piece(weight: Column) -> bool:
    if weight.is_proven:
        return weight.is_of_a_piece
    return bool(_OF_A_PIECE.search(" ".join(words_of(weight.header))))


def read_product(cells: Cells, row: Row, usual: Product = UNKNOWN, *, with_sizes: bool = True) -> Product:
    """What the row says of its boxes, and where it says nothing, what is `usual`."""
    if usual.has_sizes and _PRODUCT_FIELDS.isdisjoint(cells.columns):
        return usual
    sizes: tuple[int | None, ...] = usual.length, usual.width, usual.height
    diameter, lies = usual.diameter, usual.lies
    if has_sizes := with_sizes and has_figure(cells, row, SIZES):
        if ("diameter" in cells.columns or "dimensions" in cells.columns) and names_a_diameter(cells, row):
            shape = read_round(cells, row)
            sizes, diameter, lies = (
                (shape.box, shape.diameter, shape.lies) if shape else ((None,) * 3, None, False)
            )
        else:
            sizes = cells.sizes(row, sizes) or (None,) * 3
            if diameter and sizes[lies:][:2] != (diameter, diameter):
                diameter, lies = None, False
    length, width, height = sizes
    has_volume = not (length and width and height) and has_figure(cells, row, ("volume",))
    is_weighed = has_sizes or cells.text(row, "weight").casefold() not in NO_LIMIT
    weight = cells.amount(row, "weight", usual.weight) if is_weighed else usual.weight
    said = {} if _HANDLING_FIELDS.isdisjoint(cells.columns) else _handling(cells, row)
    unlimited = cells.text(row, "max_load").casefold() in NO_LIMIT
    per_box = cells.text(row, "units_per_box")
    return Product(
        description=str(cells.text(row, "description")) or usual.description,
        length=length,
        width=width,
        height=height,
        weight=weight,
        volume=cells.amount(row, "volume") if has_volume else usual.volume,
        fragile=said.get("fragile", usual.fragile),
        stackable=not said["not_stackable"] if "not_stackable" in said else usual.stackable,
        rotation=_rotation(cells, row, said.get("keep_upright")) or usual.rotation,
        floor_only=said.get("floor_only", usual.floor_only),
        max_load=usual.max_load if unlimited else cells.amount(row, "max_load"),
        units_per_box=(per_box.casefold() not in NO_LIMIT and cells.whole(row, "units_per_box"))
        or usual.units_per_box,
        weighs_a_piece=is_of_a_piece(cells.columns["weight"])
        if per_box and cells.text(row, "weight")
        else usual.weighs_a_piece,
        diameter=diameter,
        lies=lies,
        plain={**usual.plain, **cells.plain_values(row, PLAIN_ITEM)},
    )


def _handling(cells: Cells, row: Row) -> dict[str, bool]:
    """Where columns disagree, the more careful one holds."""
    note, found = cells.text(row, "handling"), {}
    if note and has_unread_limit(note) and not cells.has_any("max_layers", "max_load"):
        message = (
            "Some of these notes limit how boxes may stand or be stacked, in words that are not understood. "
            "The loads do not follow them. Use columns such as max_layers, max_load and rotation."
        )
        about = Finding(message, cells.table.source, column=cells.columns["handling"].header)
        cells.findings.ask_to_confirm("handling-notes", about)
    for way, columns in _COLUMNS.items():
        if not note and cells.columns.keys().isdisjoint(columns):
            continue
        flags = [
            (cells.flag(row, name), affirms) for name, affirms in columns.items() if name in cells.columns
        ]
        if note:
            flags += [
                (handling_stated(name, note), affirms)
                for name, affirms in columns.items()
                if name in HANDLING_WORDS
            ]
        if votes := [flag == affirms for flag, affirms in flags if flag is not None]:
            found[way] = any(votes)
    return found


def _rotation(cells: Cells, row: Row, keep_upright: bool | None) -> Rotation | None:
    if keep_upright is None and not cells.has_any("rotation", "no_rotation"):
        return None
    word, meaning = cells.text(row, "rotation").casefold(), cells.words.meaning(row, "rotation")
    stated = Rotation.FIXED if cells.flag(row, "no_rotation") else Rotation(meaning) if meaning else None
    if keep_upright is None or stated is Rotation.FIXED:
        return stated
    return Rotation.UPRIGHT if keep_upright else stated if stated and word not in YES else Rotation.ANY
