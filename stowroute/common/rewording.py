"""The solver's sentences speak of metres and kilograms. Here they are put into the reader's units."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from solver import Problem
from stowroute.common.result import Result
from stowroute.common.units import Units

_QUANTITY = r"\b(?P<number>\d[\d,]*(?:\.\d+)?) (?P<unit>m|kg)\b"


def reworder(problem: Problem, units: Units) -> Callable[[str], str]:
    """Names are left alone: a "13.6 m trailer" is called that in any units."""
    if not units.imperial:
        return lambda sentence: sentence
    names = {
        *problem.vehicles_by_name,
        *(name for customer in problem.customers for name in (customer.label, *customer.items_by_id)),
    }
    lookalikes = sorted((name for name in names if re.search(_QUANTITY, name)), key=len, reverse=True)
    pattern = re.compile("|".join([*map(re.escape, lookalikes), _QUANTITY]))

    def converted(found: re.Match[str]) -> str:
        if found["number"] is None:
            return found[0]
        amount = float(found["number"].replace(",", ""))
        return units.size(amount * 1000) if found["unit"] == "m" else units.weight(amount)

    return lambda sentence: pattern.sub(converted, sentence)


def reasons_in(result: Result, units: Units) -> Result:
    if not result.plan.unserved:
        return result
    reword = reworder(result.problem, units)
    unserved = tuple(replace(entry, reason=reword(entry.reason)) for entry in result.plan.unserved)
    return replace(result, plan=replace(result.plan, unserved=unserved))
