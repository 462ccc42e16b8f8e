"""Find the one order line that a planner has named."""

from __future__ import annotations

from difflib import get_close_matches

from solver.model import Customer, Item, Problem
from solver.model.values import squeezed

_MOST_LISTED = 5


def line_named(problem: Problem, name: str, customer: str | None = None) -> tuple[Customer, Item]:
    """By its id or else its description, either of which may end in "for" and a customer's id or name."""
    if customer is not None and customer not in problem.customers_by_id:
        raise ValueError(f"There is no customer {customer}.")
    lines = [(c, item) for c in problem.customers if customer in (None, c.id) for item in c.items]
    wanted = squeezed(name)
    found = (
        [(c, item) for c, item in lines if item.id == name]
        or [(c, item) for c, item in lines if wanted in _spellings(c, item.id)]
        or [(c, item) for c, item in lines if item.description and wanted in _spellings(c, item.description)]
    )
    if len(found) == 1:
        return found[0]
    if found:
        whose = {c.id for c, _ in found}
        each = [f"{item.id} for {c.id or 'nobody'}" if len(whose) > 1 else item.id for c, item in found]
        raise ValueError(f'"{name}" is in {len(found):,} lines. Say which: {_listed(each)}.')
    ids = list(dict.fromkeys(item.id for _, item in lines))
    near = get_close_matches(name, ids, _MOST_LISTED)
    hint = f"Did you mean {_listed(near)}?" if near else f"There is {_listed(ids)}."
    raise ValueError(f'There is no item "{name}". {hint}')


def _spellings(customer: Customer, name: str) -> set[str]:
    whose = (customer.id or "nobody", customer.label)
    return {squeezed(name), *(squeezed(f"{name} for {each}") for each in whose)}


def _listed(names: list[str]) -> str:
    more = f", and {len(names) - _MOST_LISTED:,} more" if names[_MOST_LISTED:] else ""
    return ", ".join(f'"{name}"' for name in names[:_MOST_LISTED]) + more
