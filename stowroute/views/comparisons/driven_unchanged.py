"""What would go wrong if a what-if's baseline were driven unchanged. Plain text with users' names."""

from __future__ import annotations

import math
from collections.abc import Sequence

import pandas as pd

from stowroute.common.units import Units, counted
from stowroute.common.what_if_effect import DrivenUnchanged, LateStop, Overrun
from stowroute.views import style
from stowroute.views.times.hours import ROUNDING

_MOST_NAMED = 6


def unchanged_in_words(driven: DrivenUnchanged, plan: str, units: Units) -> list[str]:
    """`plan` is the baseline's name."""
    said = [f"If “{plan}” were driven unchanged, {_late_stops(driven.late, units)}"]
    drivers = {
        "would overrun the shift": [
            f"{each.truck} by {_by(each.minutes, units)}" for each in driven.overruns if not each.what
        ],
        "would break the law on hours": [_over(each, units) for each in driven.overruns if each.law],
        "would pass the firm’s limit on driving": [
            f"{each.truck} by {_by(each.minutes, units)}"
            for each in driven.overruns
            if each.what and not each.law
        ],
        "would miss one of the firm’s breaks": list(driven.without_break),
    }
    said += [
        f"Driven unchanged, {counted(len(who), 'driver')} {fault}: {_listed(who)}."
        for fault, who in drivers.items()
        if who
    ]
    if driven.left_aside:
        said.append(f"That leaves aside {counted(driven.left_aside, 'stop')} whose truck or road is gone.")
    return said


def late_table(driven: DrivenUnchanged, units: Units) -> pd.DataFrame:
    """Without the columns in which no stop has anything."""
    rows = [
        {
            "Customer": stop.name,
            "Truck": stop.truck,
            "Planned": units.clock(stop.planned),
            "Would begin": units.clock(stop.begins),
            "Late for its window": _by(stop.past_window, units) if stop.past_window else "",
            "Late for its slot": _by(stop.past_slot, units) if stop.past_slot else "",
            "Note": "Waits for its next window" if stop.waits else "",
        }
        for stop in driven.late
    ]
    table = pd.DataFrame(rows)
    return table[[name for name in table if table[name].any()]]


def _late_stops(late: Sequence[LateStop], units: Units) -> str:
    def named(stop: LateStop, minutes: float) -> str:
        waiting = f" (it waits until {units.clock(stop.begins)})" if stop.waits else ""
        return f"{style.shortened(stop.name, 40)} by {_by(minutes, units)}{waiting}"

    if not late:
        return "no stop would be late."
    by_window = sorted((stop for stop in late if stop.past_window), key=lambda stop: -stop.past_window)
    windows = _listed([named(stop, stop.past_window) for stop in by_window])
    slots = _listed([named(stop, stop.past_slot) for stop in late if not stop.past_window])
    count = f"{counted(len(late), 'stop')} would be late"
    if windows and slots:
        return f"{count}. For the window: {windows}. Only for the promised slot: {slots}."
    return f"{count}: {windows}." if windows else f"{count} for the promised slot: {slots}."


def _over(overrun: Overrun, units: Units) -> str:
    return f"{overrun.truck} with {_by(overrun.minutes, units)} too much {overrun.what}"


def _by(minutes: float, units: Units) -> str:
    return units.duration(math.ceil(minutes - ROUNDING))


def _listed(parts: Sequence[str]) -> str:
    more = len(parts) - _MOST_NAMED
    return "; ".join(parts[:_MOST_NAMED]) + (f"; and {more:,} more" if more > 0 else "")
