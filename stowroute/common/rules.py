"""Which loading rules are on, and which go with which."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from solver import Rules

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


def without_weight_rules(rules: Rules) -> Rules:
    return replace(switched(rules, off=WEIGHT_RULES), lift_weight=None, lift_height=0)
