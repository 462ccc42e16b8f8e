"""What happens on the day, and where it leaves a truck."""

from __future__ import annotations

from dataclasses import dataclass, field

from solver.model.values import require, require_amounts

STOP_EVENTS = DELIVERED, FAILED, CANCELLED = "delivered", "failed", "cancelled"
TRUCK_EVENTS = LATE, BROKEN = "late", "broken"
_MOST_MINUTES = 24 * 60


@dataclass(frozen=True, kw_only=True)
class Event:
    """Something that differs from the plan, or confirms it."""

    kind: str  # "delivered", "failed" or "cancelled", of a customer; "late" or "broken", of a truck
    customer: str = ""
    truck: str = ""  # its number, name, plate or driver; with a customer, only if the order is split
    minutes: float = 0.0  # how late it is, or how long a broken truck's load takes to move
    at: float | None = None  # when it was reported
    fetch: bool = False  # an empty truck fetches the load of the broken one
    # `replan` fills these in. A truck that was not in the plan has no number.
    number: int = field(default=0, compare=False)
    vehicle: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        kinds = (*STOP_EVENTS, *TRUCK_EVENTS)
        require(self.kind in kinds, f"An event is one of {', '.join(kinds)}, not {self.kind}.")
        object.__setattr__(self, "truck", str(self.truck))
        subject = "customer" if self.kind in STOP_EVENTS else "truck"
        require(bool(getattr(self, subject)), f"The event {self.kind} needs a {subject}.")
        require_amounts(f"The event {self.kind}", minutes=self.minutes, at=self.at or 0)
        require(self.minutes <= _MOST_MINUTES, f"{self.minutes:g} minutes is more than a day.")
        require(self.kind != LATE or self.minutes > 0, f"Say how many minutes {self.truck} is late.")


@dataclass(frozen=True, kw_only=True, slots=True)
class Position:
    """On the road from one site to another, by their ids. At a site, both are the same."""

    behind: str
    ahead: str
    share: float = 0.0  # of that road


@dataclass(frozen=True, kw_only=True, slots=True)
class Spell:
    """A part of what a truck has done."""

    kind: str  # "drive", "wait", "stop", "break", "delay" (at work, off the road) or "transfer" (of a load)
    start: float
    end: float
    distance: float = 0.0


@dataclass(frozen=True, kw_only=True, slots=True)
class Fetch:
    """A trip leaves empty, and takes over the load of a broken truck."""

    truck: int  # that truck's number
    position: Position
    start: float
    end: float
