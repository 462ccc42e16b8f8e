"""Load one given truck with patience, or say what stands in the way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver import _wording as wording
from solver.compiled.chance import seed_thread
from solver.model import Item, Problem, Rules, Vehicle
from solver.packing.cargo import (
    NEAT_EFFORT,
    Packer,
    count_boxes,
    fits_inside,
    line_records,
    with_quantities,
)
from solver.packing.records import WEIGHT_TOLERANCE
from solver.plan import Box

_WORK = 400_000  # the packer's units: about a second
_EXPLAINING_WORK = 40_000  # for each rule

_RULE_IN_THE_WAY = {
    "lifo": "The unloading order is in the way: the boxes fit only if later stops block earlier ones.",
    "fragility": "Fragility is in the way: the boxes fit only if some rest on fragile or non-stackable ones.",
    "support": "Support is in the way: the boxes fit only if some overhang too far.",
}


def load_or_explain(
    problem: Problem, vehicle: Vehicle, cargo: Mapping[str, Counter[str]]
) -> tuple[Box, ...] | str:
    """`cargo` gives, for each customer in visiting order, how many boxes of each item."""
    customers = [problem.customers_by_id[customer] for customer in cargo]
    stops = {c.id: with_quantities(c.items, (cargo[c.id][item.id] for item in c.items)) for c in customers}
    names = [f"{item.id} for {customer.label}" for customer in customers for item in stops[customer.id]]
    items = [item for order in stops.values() for item in order]
    if reason := _plain_obstacle(problem, vehicle, items, names):
        return reason
    seed_thread(0)
    if (boxes := _load(problem.rules, vehicle, stops, _WORK)) is not None:
        return boxes
    for rule, reason in _RULE_IN_THE_WAY.items():
        relaxed = replace(problem.rules, **{rule: False})
        if relaxed != problem.rules and _load(relaxed, vehicle, stops, _EXPLAINING_WORK) is not None:
            return reason
    placed = count_boxes(
        Packer(problem.rules).load_what_fits(vehicle, line_records(items, problem.rules)), len(items)
    )
    left_out = [name for name, item, count in zip(names, items, placed, strict=True) if count < item.quantity]
    if not left_out:
        return _RULE_IN_THE_WAY["lifo"] if problem.rules.lifo else "No load was found for all its boxes."
    return f"No place was found for {', '.join(left_out[:3])}."


def _plain_obstacle(problem: Problem, vehicle: Vehicle, items: Sequence[Item], names: Sequence[str]) -> str:
    for item, name in zip(items, names, strict=True):
        if not fits_inside(item, vehicle):
            return f"{name} is too large for it, whichever way it may be turned."
    weight = sum(item.weight * item.quantity for item in items)
    if weight > vehicle.payload + WEIGHT_TOLERANCE:
        carried, allowed = wording.weight(problem, weight), wording.weight(problem, vehicle.payload)
        return f"The load would weigh {carried}; the payload is {allowed}."
    fill = sum(item.volume * item.quantity for item in items) / vehicle.volume
    return f"The boxes would take {fill:.1%} of its space." if fill > 1 else ""


def _load(
    rules: Rules, vehicle: Vehicle, stops: Mapping[str, Sequence[Item]], work: float
) -> tuple[Box, ...] | None:
    packer = Packer(rules)
    boxes, effort = packer.load_boxes(vehicle, stops, NEAT_EFFORT, may_repair=False), 1
    while boxes is None and packer.work < work and effort < work:
        boxes, effort = packer.load_boxes(vehicle, stops, effort), 2 * effort
    return boxes
