"""Plans of the first two releases hold their reasons as text alone, in metres and kilograms."""

from __future__ import annotations

import re

from solver import Problem
from stowroute.common.units import Units

_QUANTITY = r"\b(?P<number>\d[\d,]*(?:\.\d+)?) (?P<unit>m|kg)\b"


def old_reason_in(text: str, problem: Problem, customer: str, units: Units) -> str:
    """Names are left alone: a "13.6 m trailer" is called that in any units."""
    order = problem.customers_by_id[customer]
    names = sorted({*problem.vehicles_by_name, order.label, *order.items_by_id}, key=len, reverse=True)
    lookalikes = (re.escape(name) for name in names if re.search(_QUANTITY, name))

    def converted(found: re.Match[str]) -> str:
        if found["number"] is None:
            return found[0]
        amount = float(found["number"].replace(",", ""))
        return units.size(amount * 1000) if found["unit"] == "m" else units.weight(amount)

    return re.sub("|".join([*lookalikes, _QUANTITY]), converted, text)
