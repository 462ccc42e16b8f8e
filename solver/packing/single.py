"""Load one given truck with patience, or say what stands in the way."""

from __future__ import annotations

import re
from collections import ChainMap, Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.checking.loads import load_violations
from solver.common import wording
from solver.compiled.chance import seed_thread
from solver.model import Item, Problem, Rules, Vehicle
from solver.packing.beam.search import Beam
from solver.packing.cargo import NEAT_EFFORT, Packer, count_boxes, labels_of, unpack_blocks, with_quantities
from solver.packing.holds import least_depth
from solver.packing.lines import line_records
from solver.packing.records import WEIGHT_TOLERANCE
from solver.plan import Box
from solver.trips import build_truck

_WORK = 400_000  # the packer's units: about a second
_EXPLAINING_WORK = 40_000  # for each rule

Cargo = Mapping[str, Counter[str]]  # for each customer in visiting order, how many boxes of each item

_POSITION = re.compile(r" at \(\d+, \d+, \d+\)")
_WEIGHT_RULES = {
    "axles": "The axle limits are",
    "bearing": "Bearing is",
    "balance": "Balance is",
    "stability": "Stability is",
    "lifting": "The lifting limit is",
}
_RULE_IN_THE_WAY = {
    "lifo": "The unloading order is in the way: the boxes fit only if later stops block earlier ones.",
    "fragility": "Fragility is in the way: the boxes fit only if some rest on fragile or non-stackable ones.",
    "support": "Support is in the way: the boxes fit only if some overhang too far.",
}


def load_or_explain(problem: Problem, vehicle: Vehicle, cargo: Cargo) -> tuple[Box, ...] | str:
    customers, stops = [problem.customers_by_id[customer] for customer in cargo], _items_of(problem, cargo)
    names = [f"{item.id} for {customer.label}" for customer in customers for item in stops[customer.id]]
    items = [item for order in stops.values() for item in order]
    if reason := _plain_obstacle(problem, vehicle, items, names):
        return reason
    seed_thread(0)
    if (boxes := _load(problem, vehicle, stops, _WORK)) is not None:
        return boxes
    if reason := weight_rule_in_the_way(problem, vehicle, cargo, _EXPLAINING_WORK):
        return reason
    for rule, reason in _RULE_IN_THE_WAY.items():
        relaxed = replace(problem.rules, **{rule: False})
        if relaxed != problem.rules and _load(
            replace(problem, rules=relaxed), vehicle, stops, _EXPLAINING_WORK
        ):
            return reason
    anywhere = {name: [replace(item, floor_only=False) for item in order] for name, order in stops.items()}
    if any(item.floor_only for item in items) and _load(problem, vehicle, anywhere, _EXPLAINING_WORK):
        return "The floor is too small: the boxes fit only if some that must stand on it are stacked."
    any_height = {name: [replace(item, max_layers=None) for item in order] for name, order in stops.items()}
    if any(item.max_layers for item in items) and _load(problem, vehicle, any_height, _EXPLAINING_WORK):
        return "A limit on layers is in the way: the boxes fit only if some are stacked higher."
    placed = count_boxes(
        Packer(problem.rules).load_what_fits(vehicle, line_records(items, problem.rules)), len(items)
    )
    left_out = [name for name, item, count in zip(names, items, placed, strict=True) if count < item.quantity]
    if not left_out:
        return _RULE_IN_THE_WAY["lifo"] if problem.rules.lifo else "No load was found for all its boxes."
    return f"No place was found for {', '.join(left_out[:3])}."


def load_within(problem: Problem, vehicle: Vehicle, cargo: Cargo, work: float) -> tuple[Box, ...] | None:
    seed_thread(0)
    return _load(problem, vehicle, _items_of(problem, cargo), work)


def weight_rules_of(rules: Rules) -> list[dict[str, Any]]:
    """For each that is on, and then for all together, the change that switches it off."""
    each: list[dict[str, Any]] = [{rule: False} for rule in _WEIGHT_RULES if getattr(rules, rule, False)]
    each += [{"lift_weight": None}] * (rules.lift_weight is not None)
    return each + [dict(ChainMap(*each))] * (len(each) > 1)


def weight_rule_in_the_way(problem: Problem, vehicle: Vehicle, cargo: Cargo, work: float) -> str:
    """What the checker says of a load that was made without such a rule; empty if none was found."""
    seed_thread(0)
    for change in weight_rules_of(problem.rules):
        relaxed = replace(problem, rules=replace(problem.rules, **change))
        if boxes := _load(relaxed, vehicle, _items_of(problem, cargo), work):
            truck = build_truck(problem, vehicle.name, list(cargo) * problem.routed, boxes)
            if broken := next(load_violations(problem, truck), None):
                fault = _POSITION.sub("", broken.message)  # in a load that nobody will see
                return f"{_WEIGHT_RULES[broken.rule]} in the way. In the nearest load found: {fault}"
    return ""


def _items_of(problem: Problem, cargo: Cargo) -> dict[str, tuple[Item, ...]]:
    customers = (problem.customers_by_id[customer] for customer in cargo)
    return {c.id: with_quantities(c.items, (cargo[c.id][item.id] for item in c.items)) for c in customers}


def _plain_obstacle(problem: Problem, vehicle: Vehicle, items: Sequence[Item], names: Sequence[str]) -> str:
    for item, name in zip(items, names, strict=True):
        if not least_depth(item, vehicle):
            return f"{name} is too large for it, whichever way it may be turned."
    weight = sum(item.weight * item.quantity for item in items)
    if weight > vehicle.payload + WEIGHT_TOLERANCE:
        carried, allowed = wording.weight(problem, weight), wording.weight(problem, vehicle.payload)
        return f"The load would weigh {carried}; the payload is {allowed}."
    fill = sum(item.volume * item.quantity for item in items) / vehicle.volume
    return f"The boxes would take {fill:.1%} of its space." if fill > 1 else ""


def _load(
    problem: Problem, vehicle: Vehicle, stops: Mapping[str, Sequence[Item]], work: float
) -> tuple[Box, ...] | None:
    packer = Packer(problem.rules, routed=problem.routed)
    boxes, effort = packer.load_boxes(vehicle, stops, NEAT_EFFORT, may_repair=False), 1
    while boxes is None and packer.work < work and effort < work:
        boxes, effort = packer.load_boxes(vehicle, stops, effort), 2 * effort
    if boxes is None and work >= _EXPLAINING_WORK:
        beam = Beam(problem.rules, packer.halt, routed=problem.routed)
        if (blocks := beam.load(vehicle, packer.lines_of(stops), lambda: beam.work > 2 * work)) is not None:
            return tuple(unpack_blocks(packer.tidied(vehicle, blocks), labels_of(stops)))
    return boxes
