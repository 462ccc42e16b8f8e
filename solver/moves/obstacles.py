"""What stands in the way of a change, in a few words and as a sentence."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from solver.common.messages import Template, contains
from solver.common.wording import Fault, Reason, clock, joined
from solver.editing.slot_windows import Span
from solver.model import Problem
from solver.moves.terms import MoveRefused, SlotInTheWay

NO_LOAD, BREAKS_A_SLOT = "No load found", "Breaks a slot"

_WORDS: dict[str, tuple[Template, ...]] = {
    "Too heavy": (Reason.OVER_PAYLOAD, Reason.OVER_AXLES, Fault.PAYLOAD),
    "No room": (Reason.OVER_VOLUME, Reason.OVER_CAPACITY, Reason.OVER_COMPARTMENT, Fault.CAPACITY),
    "Too large": (Reason.TOO_LARGE_FOR_IT, Reason.NOT_THROUGH_ITS_DOOR),
    "No such compartment": (Reason.LACKS_COMPARTMENT,),
    "Must be kept apart": (Fault.NOT_APART, Fault.BESIDE_FROZEN),
    "Lacks equipment": (Fault.UNEQUIPPED,),
    "Pinned to another truck": (Fault.PINNED,),
    "Cannot collect": (Reason.DOES_NOT_RETURN,),
    "Too late": (Fault.LATE_AT_STOP, Fault.DONE_LATE, Fault.DEPOT_CLOSED),
    "Back too late": (Fault.LATE_AT_END,),
    "Day too long": (Fault.LONG_DAY,),
    "Driver's hours": (Fault.OVER_DRIVING, Fault.OVER_LAW, Reason.NO_TIMETABLE),
    "No time for a break": (Fault.BREAK_MISSED, Fault.BREAK_SHORT, Fault.FIXED_BREAK_MISSED),
    "Too many stops": (Fault.MANY_STOPS,),
    "Too many trips": (Fault.EXTRA_TRIP,),
    "Too far": (Fault.LONG_WAY,),
    "No road": (Fault.NO_ROAD,),
    "Has left": (Reason.HAS_LEFT,),
    "Goods are aboard": (Reason.IS_ABOARD,),
    "Has been there": (Reason.IS_PAST,),
    "Broken down": (Reason.HAS_BROKEN_DOWN,),
    "Day is over": (Reason.DAY_IS_OVER,),
    "No time left": (Reason.NO_TIME_LEFT,),
    "Goods in the way": (Reason.BURIED, Reason.LOAD_NEEDS_ORDER, Reason.NO_ROOM_ON_ROAD),
    "None left": (Fault.EXTRA_TRUCK, Fault.UNAVAILABLE),
    BREAKS_A_SLOT: (Reason.BREAKS_SLOTS, Fault.OUTSIDE_SLOT),
}


class Obstacle(NamedTuple):
    words: str
    reason: str
    is_certain: bool = True
    is_only_slots: bool = False

    def refusal(self, advice: str = "") -> MoveRefused:
        reason = joined([self.reason, advice]) if advice else self.reason
        return SlotInTheWay(reason) if self.is_only_slots else MoveRefused(reason)


NOT_TRIED = Obstacle("Not tried yet", "There was no time to try this one yet.", is_certain=False)


class Blocked(Exception):
    """No position could help."""

    def __init__(self, words: str, reason: str) -> None:
        super().__init__(reason)
        self.obstacle = Obstacle(words, reason)


def in_few_words(reason: str) -> str:
    return next((words for words, kinds in _WORDS.items() if contains(reason, kinds)), "Not possible")


def cannot_drive(truck: str, fault: str) -> Obstacle:
    return Obstacle(in_few_words(fault), joined([f"{truck} cannot make this trip.", fault]))


def cannot_load(truck: str, fault: str) -> Obstacle:
    return Obstacle(in_few_words(fault), joined([f"{truck} cannot be loaded.", fault]))


def no_load_found(truck: str) -> Obstacle:
    reason = f"No way to load {truck} was found in the short time, though there may be one."
    return Obstacle(NO_LOAD, reason, is_certain=False)


def breaks_slots(problem: Problem, slots: Iterable[tuple[str, Span]], *, is_all: bool = True) -> Obstacle:
    """`is_all`: nothing else is in the way."""
    named = (
        f"{problem.customers_by_id[name].label} ({clock(problem, a)}–{clock(problem, b)})"
        for name, (a, b) in sorted(set(slots))
    )
    return Obstacle(BREAKS_A_SLOT, Reason.BREAKS_SLOTS(customers=", ".join(named)), is_only_slots=is_all)
