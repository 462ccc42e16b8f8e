"""The solver's methods, in a planner's words."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from stowroute.common.errors import InputError


class Method(NamedTuple):
    label: str
    advice: str  # when to choose it


ROUTING_METHODS = {
    "default": Method("Standard", "The best choice for nearly every day, of any size."),
    "cg-heuristic": Method(
        "Column generation, quick pricing",
        "For comparison with the literature: builds many routes by rule of thumb, then picks the best set.",
    ),
    "cg-espprc": Method(
        "Column generation, thorough pricing",
        "For days where weight or time is the limit, more than space: searches for the best routes (ESPPRC).",
    ),
    "tabu": Method("Tabu search", "For a second opinion: improves one plan a stop at a time."),
    "exact": Method(
        "Exact",
        "For a handful of stops, to prove a plan the best or say how far off it can be. Up to 40 customers.",
    ),
}
LOADING_METHODS = {
    "default": Method("Standard", "The best choice for nearly every load, of any size."),
    "extreme-points": Method(
        "Extreme points", "For a quick answer: places box after box under fixed rules, and keeps the best."
    ),
    "cg-diving": Method(
        "Column generation, diving",
        "For a second opinion on up to 1,000 boxes: builds many loads, then settles one truck at a time.",
    ),
    "cg-ryan-foster": Method(
        "Column generation, Ryan–Foster",
        "Like diving, when there is time to spare: settles which pairs of boxes share a truck.",
    ),
    "tabu": Method(
        "Tabu search", "For up to 1,000 orders that are kept together: moves them until a truck is empty."
    ),
    "exact": Method(
        "Exact", "For a dozen or two boxes, to prove that no fewer trucks will do. Up to 80 boxes."
    ),
}


@contextmanager
def refusals_as_input_errors() -> Iterator[None]:
    """The solver says in plain words when a case is too large for a method. That is no fault of ours."""
    try:
        yield
    except ValueError as refusal:
        raise InputError(str(refusal)) from refusal
