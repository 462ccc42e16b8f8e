"""What is moved, where to, and what the answer can be. Importing this does not load Numba."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


class Visit(NamedTuple):
    customer: str
    truck: int | None  # a position in `Plan.trucks`; None: the order is on no truck


class NextTrip(NamedTuple):
    """A new trip of the same truck."""

    after: int


@dataclass(frozen=True)
class Carrier:
    """It takes the whole order."""


@dataclass(frozen=True)
class NoTruck:
    """The order is left unserved."""


Destination = int | str | NextTrip | Carrier | NoTruck  # a trip's position, or the vehicle of an extra truck


@dataclass(frozen=True, kw_only=True)
class Hint:
    """What a move to the best position would come to. A position counts the stops that stay ahead of it."""

    fits: bool
    position: int | None = None  # of the first of the stops
    added_cost: float | None = None  # to the whole plan
    in_time: tuple[int, ...] = ()  # estimated where drivers take breaks; loads are not minded
    obstacle: str = ""  # in a few words
    reason: str = ""
    is_certain: bool = True  # False: no load was found, though one may exist
    breaks_slots: bool = False  # if it does not fit, nothing else is in the way


class MoveRefused(ValueError):
    """The message says which rule or box stands in the way."""


class SlotInTheWay(MoveRefused):
    """The move succeeds if it may break slots."""
