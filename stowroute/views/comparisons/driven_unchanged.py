"""What would go wrong if a what-if's baseline were driven unchanged. Plain text with users' names."""

from __future__ import annotations

from collections.abc import Sequence

from stowroute.common.units import Units, counted, with_and
from stowroute.common.what_if_effect import DrivenUnchanged, LateStop, Overrun
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.times.hours import excess_in_words

DETAILS = "What would go wrong in the earlier plan"
WHOSE_TRUCKS = "Trucks are named as in the earlier plan, and may be others in this one."
_MOST_NAMED, _MOST_IN_BRIEF = 6, 3
_MOST_LIMITS = 2  # of one driver. The two on the whole shift come first


def unchanged_in_brief(driven: DrivenUnchanged, plan: str, units: Units) -> str:
    """To stand beside another plan. It names no truck, since that one may number its trucks differently."""
    return f"If the earlier plan, “{plan}”, were kept in spite of the change, {outcome(driven, units)}."


def outcome(driven: DrivenUnchanged, units: Units) -> str:
    """As in "1 stop would be late (Oak Inn by 5 min) and 2 drivers would overrun the shift"."""
    stops = some((_named(stop, stop.minutes, units) for stop in driven.late), _MOST_IN_BRIEF)
    parts = [f"{counted(len(driven.late), 'stop')} would be late ({stops})"] if driven.late else []
    if driven.left_aside:
        parts.append(f"{counted(driven.left_aside, 'stop')} would have no truck or road")
    parts += (f"{counted(len(who), 'driver')} {fault}" for fault, who in _drivers(driven, units).items())
    return with_and(parts) or "no stop would be late"


def unchanged_in_words(driven: DrivenUnchanged, plan: str, units: Units) -> list[str]:
    """In full, for the form in which the change is made. `plan` is the baseline's name."""
    said = [f"If “{plan}” were driven unchanged, {_late_stops(driven.late, units)}"]
    said += drivers_in_words(driven, units)
    if driven.left_aside:
        said.append(f"That leaves aside {counted(driven.left_aside, 'stop')} whose truck or road is gone.")
    return said


def drivers_in_words(driven: DrivenUnchanged, units: Units) -> list[str]:
    return [
        f"Driven unchanged, {counted(len(who), 'driver')} {fault}: {some(who, _MOST_NAMED, '; ')}."
        for fault, who in _drivers(driven, units).items()
    ]


def _drivers(driven: DrivenUnchanged, units: Units) -> dict[str, list[str]]:
    """By fault, each driver who has it, with the figures."""

    def by(overrun: Overrun) -> str:
        return f"{overrun.truck} by {excess_in_words(overrun.minutes, units)}"

    illegal: dict[str, list[str]] = {}
    for each in (each for each in driven.overruns if each.law):
        excess = f"{excess_in_words(each.minutes, units)} too much {each.what}"
        illegal.setdefault(each.truck, []).append(excess)
    found = {
        "would overrun the shift": [by(each) for each in driven.overruns if not each.what],
        "would break the law on hours": [
            f"{truck} with {with_and(excesses[:_MOST_LIMITS])}" for truck, excesses in illegal.items()
        ],
        "would pass the firm’s limit on driving": [by(e) for e in driven.overruns if e.what and not e.law],
        "would miss one of the firm’s breaks": list(driven.without_break),
    }
    return {fault: who for fault, who in found.items() if who}


def _late_stops(late: Sequence[LateStop], units: Units) -> str:
    if not late:
        return "no stop would be late."
    by_window = sorted((stop for stop in late if stop.past_window), key=lambda stop: -stop.past_window)
    windows = some((_named(stop, stop.past_window, units) for stop in by_window), _MOST_NAMED, "; ")
    slots = some((_named(s, s.past_slot, units) for s in late if not s.past_window), _MOST_NAMED, "; ")
    count = f"{counted(len(late), 'stop')} would be late"
    if windows and slots:
        return f"{count}. For the window: {windows}. Only for the promised slot: {slots}."
    return f"{count}: {windows}." if windows else f"{count} for the promised slot: {slots}."


def _named(stop: LateStop, minutes: float, units: Units) -> str:
    waiting = f" (it waits until {units.clock(stop.begins)})" if stop.waits else ""
    return f"{style.shortened(stop.name, 40)} by {excess_in_words(minutes, units)}{waiting}"
