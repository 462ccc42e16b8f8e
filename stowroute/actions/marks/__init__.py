"""Marks: a stop was delivered, or it failed. They belong to the day and the truck, whichever plan holds."""

from stowroute.actions.marks.reading import are_allowed, events, of_day, on_stops, strays
from stowroute.actions.marks.setting import (
    RefusedError,
    Sent,
    allow,
    dismiss,
    set_by_planner,
    take_from_driver,
)
from stowroute.store.publications import Mark

__all__ = [
    "Mark",
    "RefusedError",
    "Sent",
    "allow",
    "are_allowed",
    "dismiss",
    "events",
    "of_day",
    "on_stops",
    "set_by_planner",
    "strays",
    "take_from_driver",
]
