"""What a manager reads first: the day, its cost, what a what-if changed, and what is at risk."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple
from typing import NamedTuple

from solver import Plan
from solver.for_app import replay
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, date_in_words, with_and
from stowroute.common.what_if_effect import SAME, Totals, WhatIfEffect
from stowroute.views import style
from stowroute.views.comparisons.driven_unchanged import unchanged_in_brief
from stowroute.views.comparisons.driver_time import driver_time, time_against
from stowroute.views.plans.risks import risks
from stowroute.views.plans.summary import has_costs

_MOST_CHANGES, _MOST_UNITS = 3, 8
_CENT = 0.005
_EVEN = 1.25  # the longest shift over the shortest


class Brief(NamedTuple):
    """Plain text with users' names."""

    day: str
    cost: str
    what_if: list[str]
    earlier_plan: list[str]  # for whoever decides, and not for those who load and drive this one
    risks: list[str]


def brief(result: Result, units: Units, beside: Iterable[Result] = ()) -> Brief:
    """`beside` are the plans with which the same page compares it."""
    evenness = evenness_in_words(result, units, beside)
    return Brief(
        date_in_words(result.problem.date),
        " ".join(filter(None, (cost_in_words(result, units), evenness))),
        what_if_in_words(result, units),
        earlier_plan_in_words(result, units),
        risks(result.as_loaded, units),
    )


def cost_parts(result: Result) -> dict[str, float]:
    plan = result.plan
    trips = [trip.cost_parts for shift in plan.shifts for trip in replay(result.problem, shift)]
    parts = {
        "fixed": sum(trip.fixed for trip in trips),
        "for distance": sum(trip.distance for trip in trips),
        "for time": sum(trip.time for trip in trips),
    }
    carriers = sum(entry.cost for entry in plan.by_carrier)
    return parts | ({"for carriers": carriers} if plan.by_carrier else {})


def cost_in_words(result: Result, units: Units) -> str:
    stops = sum(len(trip.stops) for trip in result.plan.trucks) + len(result.plan.by_carrier)
    if not stops or not has_costs(result.problem):
        return ""
    *parts, last = (f"{units.cost(part)} {name}" for name, part in cost_parts(result).items())
    return (
        f"The day costs {units.cost(result.plan.cost)}: {', '.join(parts)} and {last}. "
        f"That is {units.cost(result.plan.cost / stops)} per stop."
    )


def shifts_in_words(plan: Plan, units: Units) -> str:
    minutes = plan.shift_minutes or [0.0]
    return f"from {units.duration(min(minutes))} to {units.duration(max(minutes))}"


def _is_even(plan: Plan) -> bool:
    return max(plan.shift_minutes) <= _EVEN * min(plan.shift_minutes)


def evenness_in_words(result: Result, units: Units, beside: Iterable[Result] = ()) -> str:
    """Empty unless even hours were asked for. With no price where a comparison gives one already."""
    plan = result.plan
    if not result.problem.even or len(plan.shifts) < 2:
        return ""
    said = f"Shifts last {shifts_in_words(plan, units)}."
    if not plan.uneven_cost:  # changed by hand, or as little as possible, and so not searched
        return said + ("" if _is_even(plan) or plan.now is not None else " Solve again to even them out.")
    if not _is_even(plan):
        said += " No more even plan was found at a fair price."
    if (result.account and result.account.switches_even) or any(not other.problem.even for other in beside):
        return said
    if (more := plan.cost - plan.uneven_cost) < _CENT:
        return said + (" Sharing the hours costs nothing." if _is_even(plan) else "")
    amount = units.cost(more) if has_costs(result.problem) else units.distance(more)
    said += f" Sharing the hours costs {amount} ({100 * more / plan.uneven_cost:.1f}\u00a0%)."
    if result.account and plan.slot_minutes:
        said += " That is against the cheapest plan that also keeps the slots promised before."
    return said


def what_if_in_words(result: Result, units: Units) -> list[str]:
    """The change and its effect, then any word on the steady plan and on what more search found."""
    if (account := result.account) is None:
        return []
    priced = has_costs(result.problem)

    def worth(totals: Totals) -> str:
        amount = units.cost(totals.cost) if priced else units.distance(totals.distance)
        if totals.trucks != account.free.trucks:
            amount += f" on {counted(totals.trucks, 'truck')}"
        return amount + (f" with {counted(totals.unserved, 'order')} unserved" if totals.unserved else "")

    changes = [style.shortened(change, 120) for change in account.changes[:_MOST_CHANGES]]
    changes += [counted(more, "more change")] if (more := len(account.changes) - len(changes)) else []
    said = [
        f"Against “{account.against}”: {'; '.join(changes) or 'nothing changed'}. "
        f"{_effect(result, account, units)}"
    ]
    if account.steady:
        moved = (
            f"{counted(account.moved, 'stop')} must change truck"
            if account.moved
            else "no stop changes truck"
        )
        steady, free = worth(account.steady), worth(account.free)
        price = (
            "Optimising freely found nothing better"
            if steady == free
            else f"That comes to {steady}, against {free} if freely optimised"
        )
        said.append(f"As little as possible was changed: {moved}. {price}.")
    if picking := _picking_in_words(account):
        said.append(picking)
    if account.stopped:
        said.append("The search was stopped early, so part of this effect may be the search’s.")
    if is_improved(account):
        gain = account.saved.less(account.improved)
        said.append(
            "More search also improved the baseline, "
            f"from {worth(account.saved)} to {worth(account.improved)}"
            + (", as it delivers more of what matters most" if (gain.unserved, gain.cost) < (0, 0) else "")
            + ". That gain is not credited to the change."
        )
    if account.edited:
        now = worth(Totals.of(result.plan))
        said.append(f"Those figures are from before stops were moved by hand. The plan now comes to {now}.")
    return said


def earlier_plan_in_words(result: Result, units: Units) -> list[str]:
    """How long a what-if's baseline takes, and how it would fare on the changed day."""
    if (account := result.account) is None:
        return []
    said = []
    # A plan is no quicker for leaving orders out.
    if account.saved_time and len(result.plan.unserved) == account.saved.unserved:
        said.append(time_against(account.saved_time, driver_time(result), "the earlier plan", units))
    if account.unchanged:
        said.append(unchanged_in_brief(account.unchanged, account.against, units))
    return list(filter(None, said))


def _picking_in_words(account: WhatIfEffect) -> str:
    """What the warehouse must hear, since it may have picked the baseline's units already."""

    def named(ids: tuple[str, ...]) -> str:
        return with_and(ids) if len(ids) <= _MOST_UNITS else f"{len(ids):,} units"

    parts = [f"{named(account.new_units)} must be picked"] if account.new_units else []
    if dropped := account.dropped_units:
        parts.append(f"{named(dropped)} {'are' if dropped[1:] else 'is'} no longer part of the plan")
    return f"Tell the warehouse: {'; '.join(parts)}." if parts else ""


def improved_baseline(base: Result, other: Result) -> Totals | None:
    """What a what-if is measured against, where that is not the saved plan."""
    account = other.account if other.is_what_if_of(base) else None
    return account.improved if account and not account.steady and is_improved(account) else None


def is_improved(account: WhatIfEffect) -> bool:
    """A baseline gives way only to a better plan, which may cost more if it delivers more."""
    gain = account.saved.less(account.improved)
    return bool(gain.unserved) or abs(gain.cost) > _CENT


def _effect(result: Result, account: WhatIfEffect, units: Units) -> str:
    effect, priced = account.effect, has_costs(result.problem)
    trucks = (
        counted(effect.trucks, "more truck")
        if effect.trucks > 0
        else f"{counted(-effect.trucks, 'truck')} fewer"
    )
    if account.ranking * effect.unserved <= 0 and account.ranking and any(astuple(effect)):
        return f"The change leaves {'more' if account.ranking > 0 else 'less'} important orders unserved."
    if effect.unserved > 0:  # a cost that is lower for that reason is no saving
        return f"The change leaves {counted(effect.unserved, 'more order')} unserved."
    amount = units.cost(abs(effect.cost)) if priced else units.distance(abs(effect.distance))
    if effect.unserved < 0:
        return (
            f"The change gets {counted(-effect.unserved, 'more order')} served"
            + (
                f", for {amount} {'more' if effect.cost > 0 else 'less'}"
                if priced and abs(effect.cost) >= _CENT
                else ""
            )
            + (f", with {trucks}" if effect.trucks else "")
            + "."
        )
    if abs(effect.cost) < _CENT and account.switches_even and result.problem.even and not account.edited:
        return _free_evenness(result.plan)
    if abs(effect.cost) < _CENT:
        return "The effect is zero." if account.direction == SAME else "No effect on the cost was found."
    share = (
        f" ({100 * abs(effect.cost) / account.reference.cost:.1f}\u00a0%)" if account.reference.cost else ""
    )
    verb = ("costs" if priced else "adds") if effect.cost > 0 else "saves"
    told = f"The change {verb} {amount}{share}" + (f", with {trucks}" if effect.trucks else "")
    return told + (
        ". That is within the search’s noise."
        if abs(effect.cost) < account.noise and not account.steady
        else "."
    )


def _free_evenness(plan: Plan) -> str:
    """Why asking for even hours left the cost as it was."""
    if len(plan.shifts) < 2:
        return "Nothing was evened, since that takes two trucks or more."
    if _is_even(plan):
        return "The hours are even, at no extra cost."
    return "The hours were not evened, and the cost is the same."
