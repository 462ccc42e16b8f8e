"""Order lines."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from numbers import Integral

from solver.model.values import (
    DESCRIBES,
    as_words,
    require,
    require_amounts,
    require_sizes,
)

CUBIC_METRE = 1e9  # in cubic millimetres


class Temperature(StrEnum):
    """The colder compares as the greater."""

    AMBIENT = "ambient"
    CHILLED = "chilled"
    FROZEN = "frozen"


COLD_EQUIPMENT = {Temperature.CHILLED: "refrigerated", Temperature.FROZEN: "freezer"}
_COLD_WORDS = {word: cold for cold, equipment in COLD_EQUIPMENT.items() for word in (cold.value, equipment)}


def cold_meant_by(word: str) -> Temperature:
    """A word of a customer's `needs` or a truck's `has`. Ambient, if it is not about cold."""
    return _COLD_WORDS.get(word.strip().casefold(), Temperature.AMBIENT)


class Rotation(StrEnum):
    FIXED = "fixed"  # its length lies along the truck
    UPRIGHT = "upright"  # may turn on its base
    SIDE = "side"  # may also lie on its side; its length stays level
    ANY = "any"  # may also lie on a side or stand on end


@dataclass(frozen=True, kw_only=True)
class Item:
    """One line of an order: `quantity` identical boxes of `weight` each.

    Without sizes they are not placed, but counted against the truck's capacities.
    """

    id: str
    length: int = 0
    width: int = 0
    height: int = 0
    weight: float = 0.0
    quantity: int = 1
    fragile: bool = False
    stackable: bool = True
    rotation: Rotation = Rotation.UPRIGHT
    floor_only: bool = False
    max_load: float | None = None  # what one box may carry in all, under the bearing rule
    max_pressure: float | None = None  # weight per unit of area on its top, as a benchmark states it
    description: str = field(default="", metadata=DESCRIBES)
    order_id: str = field(default="", metadata=DESCRIBES)
    max_layers: int | None = None  # boxes that rest on each other, counting from this one up
    # Other columns, by header.
    extras: Mapping[str, str] = field(default_factory=dict, compare=False, metadata=DESCRIBES)
    collect: bool = False  # it comes aboard at its customer's stop, and rides to the end of the trip
    piece_volume: float = 0.0  # of one piece, in place of sizes
    pallets: float = 0.0  # these two are of the whole line; see `with_quantity`
    loading_metres: float = 0.0
    # Which of "volume" and "weight" are a guess, and not the firm's figures.
    estimated: tuple[str, ...] = field(default=(), metadata=DESCRIBES)
    load_unit: str = ""  # the pallet or cage that it is picked onto, or "loose"; empty for its customer's
    temperature: Temperature = Temperature.AMBIENT
    group: str = ""
    apart_from: tuple[str, ...] = ()  # groups or item ids with which it shares no trip, whatever the case
    diameter: int = 0  # of round goods, which take the room of their box
    lies: bool = False  # round goods that are given a length and no height

    def __post_init__(self) -> None:
        owner = f"Item {self.id}"
        if self.diameter:
            self._become_round(owner)
        require_sizes(owner, self.length, self.width, self.height)
        require_amounts(
            owner, weight=self.weight, max_load=self.max_load or 0, max_pressure=self.max_pressure or 0
        )
        if not (isinstance(self.quantity, (int, Integral)) and self.quantity > 0):
            raise ValueError(f"{owner}: quantity must be a whole number above zero, not {self.quantity}.")
        if (layers := self.max_layers) is not None:
            valid = isinstance(layers, Integral) and layers > 0
            require(valid, f"{owner}: max_layers must be a whole number above zero, not {layers}.")
        if not isinstance(self.rotation, Rotation):  # a day may have 100,000 items, so the usual is quick
            object.__setattr__(self, "rotation", Rotation(self.rotation))
        if self.estimated != ():
            object.__setattr__(self, "estimated", as_words(self.estimated))
        if not isinstance(self.temperature, Temperature):
            object.__setattr__(self, "temperature", Temperature(self.temperature))
        if self.apart_from != ():
            object.__setattr__(self, "apart_from", as_words(self.apart_from))
            is_own = not self.names.isdisjoint(map(str.casefold, self.apart_from))
            require(not is_own, f"{owner}: it cannot be kept apart from itself or from its own group.")
        if self.piece_volume or self.pallets or self.loading_metres:
            require_amounts(
                owner,
                piece_volume=self.piece_volume,
                pallets=self.pallets,
                loading_metres=self.loading_metres,
            )

    def _become_round(self, owner: str) -> None:
        """What lies can roll: it stays on the floor and carries nothing. What stands is never laid down."""
        require(bool(self.length or self.height), f"{owner}: a diameter needs a height or a length.")
        shape: dict[str, object] = {"width": self.diameter, "length": self.diameter}
        if self.lies or not self.height:
            shape = {"width": self.diameter, "height": self.diameter, "lies": True}
            shape |= {"floor_only": True, "stackable": False, "max_layers": 1}
        if self.rotation != Rotation.FIXED:
            shape["rotation"] = Rotation.UPRIGHT
        for name, value in shape.items():
            object.__setattr__(self, name, value)

    @property
    def names(self) -> frozenset[str]:
        """By which other goods can ask to be kept apart from it, in lower case."""
        return frozenset({self.id.casefold(), (self.group or self.id).casefold()})

    @property
    def contents(self) -> tuple[Item, ...]:
        """The order lines that it stands for: itself or, of a picked unit, those on it."""
        return (self,)

    @property
    def is_measured(self) -> bool:
        return self.length > 0

    @property
    def volume(self) -> int:
        """Of one piece, in cubic millimetres, rounded down so that an exact fit fits; 0 if not known."""
        return self.length * self.width * self.height or int(self.piece_volume * CUBIC_METRE + 1e-3)

    def with_quantity(self, quantity: int) -> Item:
        """More or fewer of the same pieces, with their share of the line's pallets and loading metres."""
        if quantity == self.quantity:
            return self
        pallets, metres = (
            amount * quantity / self.quantity for amount in (self.pallets, self.loading_metres)
        )
        return replace(self, quantity=quantity, pallets=pallets, loading_metres=metres)
