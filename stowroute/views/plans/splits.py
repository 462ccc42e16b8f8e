"""Which orders are split over several trips, and why. Plain text with users' names."""

from __future__ import annotations

from solver import Plan
from solver.for_app import Message, Split, pieces_of, why_split
from stowroute.common.result import Result


def split_notices(result: Result) -> list[str]:
    found = []
    for customer in result.plan.split:
        if not (shared := _division(result.plan, customer)):
            continue
        name, why = result.problem.customers_by_id[customer].label, _why(result, customer)
        order = f"The order of {name}" if name else "The cargo"
        if _is_size(why):
            found.append(f"{order} is too large for one {result.plan.noun} and is {shared}.")
        else:
            found.append(f"{order} is {shared}{why and f', since it {why}'}.")
    return found


def split_reason(result: Result, customer: str) -> str:
    """As in "it has frozen goods that …"; empty unless it is a rule about its goods that splits the order."""
    why = _why(result, customer) if customer in result.plan.split else ""
    return f"it {why}" if why and not _is_size(why) else ""


def split_note(result: Result, customer: str) -> str:
    """For one of its stops; empty if the order goes whole."""
    if customer not in result.plan.split:
        return ""
    return ": ".join(filter(None, ("split order", split_reason(result, customer))))


def _why(result: Result, customer: str) -> str:
    return why_split(result.as_loaded.problem, result.plan, customer)


def _is_size(why: str) -> bool:
    return isinstance(why, Message) and why.kind is Split.TOO_LARGE


def _division(plan: Plan, customer: str) -> str:
    positions = [
        n for n, trip in enumerate(plan.trucks) if any(owner == customer for owner, _ in pieces_of([trip]))
    ]
    names = [plan.name_of(position) for position in positions]
    numbers = [str(plan.numbers[position]) for position in positions]
    if names != [f"{plan.noun.capitalize()} {number}" for number in numbers]:
        return f"split over {'; '.join(names)}" if names[1:] else f"split, with a part on {names[0]}"
    if numbers[1:]:
        return f"split over {plan.noun}s {', '.join(numbers[:-1])} and {numbers[-1]}"
    return f"split, with a part on {plan.noun} {numbers[0]}" if numbers else ""
