"""Load one given truck with patience, or say what stands in the way."""

from __future__ import annotations

import math
from collections import ChainMap, Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.checking.loads import load_violations
from solver.common import wording
from solver.common.estimated_room import with_blocks
from solver.common.messages import Message, substituted
from solver.common.wording import Phrase, Reason
from solver.compiled.random_draws import seed_thread
from solver.evaluation.capacity import (
    fullest_capacity,
    is_within_capacities,
    is_within_payload,
    is_within_share,
    overfull_compartments,
    peak_of,
)
from solver.evaluation.compartments import lacks_compartment
from solver.loading import stops_for
from solver.model import Item, Problem, Rules, Vehicle
from solver.packing.beam.search import Beam
from solver.packing.box_obstacles import door_sizes
from solver.packing.cargo.cargo_space import payload_of
from solver.packing.cargo.lines import line_records
from solver.packing.cargo.turns import least_depth, passes_opening
from solver.packing.packer import NEAT_EFFORT, Packer, count_boxes, labels_of, unpack_blocks, with_quantities
from solver.plan import Load, Trip, with_room_as_boxes
from solver.trips import build_truck, counted_of, with_boxes

_WORK = 400_000  # the packer's units: about a second
_EXPLAINING_WORK = 40_000  # for each rule
_MOST_EFFORT_AROUND = 64

Cargo = Mapping[str, Counter[str]]  # for each customer in visiting order, how many boxes of each item

_WEIGHT_RULES = {
    "axles": "The axle limits are",
    "bearing": "Bearing is",
    "balance": "Balance is",
    "stability": "Stability is",
    "lifting": "The lifting limit is",
}
_RULE_IN_THE_WAY = {"lifo": Reason.LIFO, "fragility": Reason.FRAGILITY, "support": Reason.SUPPORT}


def load_or_explain(problem: Problem, vehicle: Vehicle, cargo: Cargo) -> Load | str:
    if reason := proven_obstacle(problem, vehicle, cargo):
        return reason
    seed_thread(0)
    if (boxes := _load(problem, vehicle, items_of(problem, cargo), _WORK)) is not None:
        return boxes
    return why_no_load(problem, vehicle, cargo, _EXPLAINING_WORK)


def why_no_load(problem: Problem, vehicle: Vehicle, cargo: Cargo, work: float) -> str:
    """The first rule without which a load is found. Each gets so much `work`."""
    stops = items_of(problem, cargo)
    names, items = _names(problem, stops), [item for order in stops.values() for item in order]
    if any(item.collect for item in items) and any(not item.collect for item in items):
        apart = (
            {c: [i for i in order if i.collect == way] for c, order in stops.items()} for way in (False, True)
        )
        without = replace(problem, rules=replace(problem.rules, axles=False, balance=False))
        if not _load(without, vehicle, stops, work) and all(
            _load(problem, vehicle, part, work) for part in apart
        ):
            return Reason.COLLECTIONS()
    if weight_rule := weight_rule_in_the_way(problem, vehicle, cargo, work):
        return weight_rule
    if vehicle.compartments and _load(problem, vehicle.section(0, vehicle.length), stops, work):
        return _walls_in_the_way(problem, vehicle, stops)
    for rule, in_the_way in _RULE_IN_THE_WAY.items():
        relaxed = replace(problem.rules, **{rule: False})
        if relaxed != problem.rules and _load(replace(problem, rules=relaxed), vehicle, stops, work):
            return in_the_way()
    anywhere = {name: [replace(item, floor_only=False) for item in order] for name, order in stops.items()}
    if any(item.floor_only for item in items) and _load(problem, vehicle, anywhere, work):
        return Reason.FLOOR()
    any_height = {name: [replace(item, max_layers=None) for item in order] for name, order in stops.items()}
    if any(item.max_layers for item in items) and _load(problem, vehicle, any_height, work):
        return Reason.LAYERS()
    if not all(item.is_measured for item in items):
        return Reason.NO_ROOM()
    placed = count_boxes(
        Packer(problem.rules).load_what_fits(vehicle, line_records(items, problem.rules)), len(items)
    )
    left_out = [name for name, item, count in zip(names, items, placed, strict=True) if count < item.quantity]
    if not left_out:
        return Reason.LIFO() if problem.rules.lifo else Reason.NO_LOAD()
    return Reason.NO_PLACE(items=", ".join(left_out[:3]))


def _walls_in_the_way(problem: Problem, vehicle: Vehicle, stops: Mapping[str, Sequence[Item]]) -> str:
    """For a cargo that would fit the truck as one space."""
    for temperature in dict.fromkeys(part.temperature for part in vehicle.compartments):
        own = {
            customer: [item for item in items if item.temperature is temperature and not item.collect]
            for customer, items in stops.items()
        }
        if any(own.values()) and _load(problem, vehicle, own, _EXPLAINING_WORK) is None:
            return Reason.FULL_COMPARTMENT(needed=str(temperature))
    return Reason.WALLS()


def load_within(problem: Problem, vehicle: Vehicle, cargo: Cargo, work: float) -> Load | None:
    seed_thread(0)
    return _load(problem, vehicle, items_of(problem, cargo), work)


def around_deliveries(problem: Problem, trip: Trip, cargo: Cargo, work: float) -> Load | None:
    """A load for a cargo with collections, in which the deliveries stand as they do on `trip`."""
    stops = items_of(problem, cargo)
    lines = [(customer, item) for customer, items in stops.items() for item in with_blocks(items)]
    standing = with_room_as_boxes(trip).boxes
    delivered = Counter({(customer, item.id): item.quantity for customer, item in lines if not item.collect})
    if not 0 < len(delivered) < len(lines) or delivered != Counter((b.customer, b.item) for b in standing):
        return None
    seed_thread(0)
    packer, vehicle, effort = Packer(problem.rules), problem.vehicles_by_name[trip.vehicle], 1
    while packer.work < work and effort <= _MOST_EFFORT_AROUND:
        for collected in packer.collections_around(vehicle, stops, standing, effort):
            load = standing + collected + counted_of(vehicle, stops)
            if not any(load_violations(problem, with_boxes(problem, trip, load))):
                return load
        effort *= 4
    return None


def weight_rules_of(rules: Rules) -> list[dict[str, Any]]:
    """For each that is on, and then for all together, the change that switches it off."""
    each: list[dict[str, Any]] = [{rule: False} for rule in _WEIGHT_RULES if getattr(rules, rule, False)]
    if rules.lift_weight is not None:
        each.append({"lift_weight": None})
    return [*each, dict(ChainMap(*each))] if len(each) > 1 else each


def weight_rule_in_the_way(problem: Problem, vehicle: Vehicle, cargo: Cargo, work: float) -> Message | None:
    """What the checker says of a load that was made without such a rule, if one was found."""
    seed_thread(0)
    for change in weight_rules_of(problem.rules) if problem.places_boxes else ():
        relaxed = replace(problem, rules=replace(problem.rules, **change))
        if boxes := _load(relaxed, vehicle, items_of(problem, cargo), work):
            truck = build_truck(problem, vehicle.name, stops_for(problem, cargo), boxes)
            if broken := next(load_violations(problem, truck), None):
                # Positions would point into a load that nobody will see.
                fault = substituted(
                    broken.message, lambda m: m.values["name"] if m.kind is Phrase.BOX else None
                )
                return Reason.WEIGHT_RULE(rule=_WEIGHT_RULES[broken.rule], fault=fault)
    return None


def items_of(problem: Problem, cargo: Cargo) -> dict[str, tuple[Item, ...]]:
    customers = (problem.customers_by_id[customer] for customer in cargo)
    return {c.id: with_quantities(c.items, (cargo[c.id][item.id] for item in c.items)) for c in customers}


def _names(problem: Problem, stops: Mapping[str, Sequence[Item]]) -> list[str]:
    return [
        f"{item.id} {'from' if item.collect else 'for'} {problem.customers_by_id[customer].label}"
        for customer, items in stops.items()
        for item in items
    ]


def proven_obstacle(problem: Problem, vehicle: Vehicle, cargo: Cargo) -> str:
    """Why no load can exist; empty where only the packer can tell."""
    names, stops = _names(problem, by_stop := items_of(problem, cargo)), list(by_stop.values())
    for item, name in zip((item for items in stops for item in items), names, strict=True):
        if item.collect and not vehicle.returns:
            return Reason.DOES_NOT_RETURN(item=name)
        if lacks_compartment(vehicle, item):
            return Reason.LACKS_COMPARTMENT(item=name, needed=str(item.temperature))
        if vehicle.places(item) and not passes_opening(item, vehicle):
            return Reason.NOT_THROUGH_ITS_DOOR(item=name, **door_sizes(problem, item, vehicle))
        if vehicle.places(item) and not least_depth(item, vehicle):
            return Reason.TOO_LARGE_FOR_IT(item=name)
    faults = _over_weight(problem, vehicle, stops), _over_capacity(problem, vehicle, stops)
    return wording.joined(faults) if all(faults) else faults[0] or faults[1]


def _over_weight(problem: Problem, vehicle: Vehicle, stops: Sequence[Sequence[Item]]) -> str:
    weight = peak_of(stops, "weight")
    if not is_within_payload(weight, vehicle.payload):
        carried, allowed = wording.weight(problem, weight), wording.weight(problem, vehicle.payload)
        return Reason.OVER_PAYLOAD(load=carried, limit=allowed)
    if not is_within_payload(weight, most := payload_of(vehicle, problem.rules)):
        return Reason.OVER_AXLES(load=wording.weight(problem, weight), limit=wording.weight(problem, most))
    return ""


def _over_capacity(problem: Problem, vehicle: Vehicle, stops: Sequence[Sequence[Item]]) -> str:
    if is_within_capacities(stops, vehicle, problem.rules, math.inf):
        return ""
    name, limit, share = fullest_capacity(stops, vehicle, problem.rules)
    if is_within_share(share) and (overfull := overfull_compartments(stops, vehicle, problem.rules)):
        space = wording.compartments(overfull[0].temperatures)
        return Reason.OVER_COMPARTMENT(space=space, share=min(overfull[1], 9.99))
    if name == "volume" and limit == vehicle.volume and vehicle.is_measured:
        return Reason.OVER_VOLUME(share=share)
    return Reason.OVER_CAPACITY(share=min(share, 9.99), limit=wording.capacity(name, limit))


def _load(
    problem: Problem, vehicle: Vehicle, stops: Mapping[str, Sequence[Item]], work: float
) -> Load | None:
    packer = Packer(problem.rules)
    boxes, effort = packer.load_boxes(vehicle, stops, NEAT_EFFORT, may_repair=False), 1
    while boxes is None and packer.work < work and effort < work:
        boxes, effort = packer.load_boxes(vehicle, stops, effort), 2 * effort
    if boxes is None and work >= _EXPLAINING_WORK:
        beam = Beam(problem.rules, packer.halt)
        if (blocks := beam.load(vehicle, packer.lines_of(stops), lambda: beam.work > 2 * work)) is not None:
            boxes = tuple(unpack_blocks(packer.tidied(vehicle, blocks), labels_of(stops)))
    return None if boxes is None else boxes + counted_of(vehicle, stops)
