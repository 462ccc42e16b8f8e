"""Which rules are on, and which go with which."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from solver import Problem, Rules

WEIGHT_RULES = ("bearing", "stability", "axles", "balance")
NAMES = ("lifo", "support", "fragility", *WEIGHT_RULES)

# For orders from spreadsheets. A benchmark instance starts from `Rules()`, the rules of the literature.
USUAL_RULES = Rules(bearing=True, stability=True, axles=True, balance=True)

_GOES_WITH = {"fragility": ("bearing",), "support": ("bearing", "stability")}


def switched(rules: Rules, *, off: Collection[str] = (), on: Collection[str] = ()) -> Rules:
    """A rule that goes off takes along those that build on it, unless they are switched on by name."""
    dropped = [name for rule in off for name in (rule, *_GOES_WITH.get(rule, ()))]
    changes: dict[str, Any] = dict.fromkeys(dropped, False) | dict.fromkeys(on, True)
    return replace(rules, **changes)


def uses_usable_share(problem: Problem) -> bool:
    """Is some truck's room for goods without sizes worked out from its own sizes?"""
    items = [item for customer in problem.customers for item in customer.items if not item.is_measured]
    takes_room = any(item.volume or (problem.places_boxes and not item.pallets) for item in items)
    return takes_room and any(truck.is_measured and not truck.max_volume for truck in problem.fleet)


def has_deadlines(problem: Problem) -> bool:
    """Otherwise `Rules.done_by` makes no difference."""
    return problem.routed and any(end < math.inf for stop in problem.customers for _, end in stop.windows)


def groups_of_rules(problem: Problem) -> set[str]:
    """Those that apply to this day. A firm keeps these names."""
    applies = {
        "capacities": True,
        "boxes": problem.places_boxes,
        "usable": uses_usable_share(problem),
        "done_by": has_deadlines(problem),
    }
    return {name for name in applies if applies[name]}


def window_end_in_words(done_by: bool) -> str:
    return f"Unloading must {'be finished' if done_by else 'have begun'} by then."


def without_weight_rules(rules: Rules) -> Rules:
    return replace(switched(rules, off=WEIGHT_RULES), lift_weight=None, lift_height=0)
