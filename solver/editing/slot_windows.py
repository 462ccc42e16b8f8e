"""A customer's windows, narrowed to the promised slots.

A slot says when unloading begins, while with `Rules.done_by` a window says when it must be over. The window
that stands for a slot then ends later than the slot, by the stop's minutes.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import pairwise

from solver.common.messages import Message, substituted
from solver.common.wording import Reason, clock
from solver.model import Customer, Problem
from solver.plan import Trip

Span = tuple[float, float]
_ROUNDING = 1e-6


@dataclass(frozen=True, kw_only=True)
class _PromisedCustomer(Customer):
    """Its `closed` spans lie between its slots. Unloading may run into them for `overrun` minutes."""

    overrun: float

    @property
    def windows(self) -> tuple[Span, ...]:
        found = super().windows
        return (*((span[0], _closing(span, self.overrun)) for span in found[:-1]), *found[-1:])


def within_slots(problem: Problem, customer: Customer, slots: Sequence[Span]) -> Customer:
    """Unchanged if its windows have moved away from the slots."""
    overlaps = ((max(a, start), min(b, end)) for a, b in problem.windows_of(customer) for start, end in slots)
    spans: list[Span] = []
    for start, end in sorted(span for span in overlaps if span[0] <= span[1]):
        if spans and start <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(end, spans[-1][1])
        else:
            spans.append((start, end))
    if not spans:
        return customer
    overrun = customer.service_minutes if problem.rules.done_by else 0.0
    values = {each.name: getattr(customer, each.name) for each in fields(Customer)}
    values.update(
        window_start=spans[0][0],
        window_end=_closing(spans[-1], overrun),
        closed=tuple((before[1], after[0]) for before, after in pairwise(spans)),
        carrier_cost=None,
    )
    return _PromisedCustomer(**values, overrun=overrun)


def _closing(slot: Span, overrun: float) -> float:
    """Rounding must not empty a slot that is a single moment."""
    closes = slot[1] + overrun
    return closes if closes - overrun >= slot[0] else math.nextafter(closes, math.inf)


def with_slots_named(problem: Problem, customer: Customer, reason: str) -> str:
    """Why an order is unserved, in words that do not take its slots for a window of its own."""
    if not isinstance(customer, _PromisedCustomer):
        return reason
    slot = " or ".join(f"{clock(problem, a)}–{clock(problem, b)}" for a, b in problem.windows_of(customer))

    def reworded(part: Message) -> str | None:
        values = part.values
        match part.kind:
            case Reason.WINDOW_CLOSES:
                return Reason.LATE_FOR_SLOT(verb="begin", time=f"no sooner than {values['time']}", slot=slot)
            case Reason.UNLOADS_LATE:
                return Reason.LATE_FOR_SLOT(verb=values["verb"], time=values["time"], slot=slot)
            case Reason.NO_ROUTE:
                return Reason.NO_ROUTE_IN_SLOT(slot=slot)
            case Reason.WITH_REMEDY if values["remedy"].endswith(("later window", "wider window")):
                remedy = values["remedy"].removesuffix("window") + "slot"
                return Reason.WITH_REMEDY(reason=substituted(values["reason"], reworded), remedy=remedy)
        return None

    return substituted(reason, reworded)


def holds(span: Span, time: float) -> bool:
    return span[0] - _ROUNDING <= time <= span[1] + _ROUNDING


def slots_in_use(problem: Problem, shift: Sequence[Trip]) -> set[tuple[str, Span]]:
    """Of the shift's customers whose windows are slots, those slots in which its stops begin."""
    return {
        (stop.customer, slot)
        for trip in shift
        for stop in trip.stops
        if isinstance(customer := problem.customers_by_id[stop.customer], _PromisedCustomer)
        for slot in problem.windows_of(customer)
        if holds(slot, stop.start)
    }
