"""Kinds of pallet and cage."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral

from solver.model.values import require, require_amounts, require_sizes, squeezed

LOOSE = "loose"  # in place of a load unit's name


@dataclass(frozen=True, kw_only=True)
class LoadUnit:
    """A kind of pallet or cage that goods are picked onto. Its two limits include the deck and the tare."""

    name: str
    length: int
    width: int
    deck_height: int = 0
    max_height: int
    tare: float = 0.0
    max_weight: float = math.inf
    walls: bool = False  # it is then always `max_height` high, and shields what is on it
    stackable: bool = False

    def __post_init__(self) -> None:
        owner = f"Load unit {self.name}"
        require(squeezed(self.name) not in ("", LOOSE), f'A load unit needs a name other than "{LOOSE}".')
        require(self.length != 0, f"{owner}: it needs a length, a width and a max_height.")
        require_sizes(owner, self.length, self.width, self.max_height)
        valid = isinstance(self.deck_height, Integral) and 0 <= int(self.deck_height) < self.max_height
        require(valid, f"{owner}: its deck must be lower than its max_height, which includes it.")
        require_amounts(owner, tare=self.tare)
        require(self.tare < self.max_weight, f"{owner}: max_weight includes the tare, so it must be more.")


USUAL_UNITS = (
    LoadUnit(
        name="euro pallet", length=1200, width=800, deck_height=144, max_height=1800, tare=25, max_weight=1000
    ),
    LoadUnit(
        name="pallet", length=1200, width=1000, deck_height=150, max_height=1800, tare=28, max_weight=1000
    ),
    LoadUnit(
        name="US pallet", length=1219, width=1016, deck_height=140, max_height=1800, tare=20, max_weight=1000
    ),
    LoadUnit(
        name="roll cage",
        length=800,
        width=700,
        deck_height=180,
        max_height=1750,
        tare=35,
        max_weight=500,
        walls=True,
    ),
)
