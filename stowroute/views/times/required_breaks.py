"""How much of each planned break the law requires."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from solver import Vehicle
from solver.for_app import LogEntry, hours_in
from stowroute.views.times.hours import ROUNDING

_LENGTHS = {"eu": (0, 15, 30, 45), "us": (0, 30)}  # minutes


def required_by_law(vehicle: Vehicle, log: Sequence[LogEntry], firms: Collection[int]) -> list[float]:
    """For each break of a shift. The firm's and the overlong ones are cut as far as the day stays legal.

    Each cut stays while the next is tried, so a driver who shortens them all so far is still within the law.
    """
    places = [place for place, entry in enumerate(log) if entry.kind == "break"]
    if not vehicle.hours_rule:
        return [0.0] * len(places)
    lengths, required = _LENGTHS[vehicle.hours_rule], [log[place].minutes for place in places]
    overlong = {number for number, minutes in enumerate(required) if minutes > lengths[-1] + ROUNDING}
    for number in sorted({*firms, *overlong}):
        for minutes in (each for each in lengths if each < required[number] - ROUNDING):
            shorter = _with_shorter_break(log, places[number], minutes)
            if all(used.spare >= -ROUNDING for used in hours_in(vehicle, shorter) if used.law):
                log, required[number] = shorter, minutes
                break
    return required


def _with_shorter_break(log: Sequence[LogEntry], place: int, minutes: float) -> list[LogEntry]:
    cut = log[place].minutes - minutes
    later = (entry._replace(start=entry.start - cut, end=entry.end - cut) for entry in log[place + 1 :])
    return [*log[:place], log[place]._replace(end=log[place].end - cut), *later]
