"""What the colour of a box says in a picture of a load."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from solver import Box, EstimatedRoom, Problem, Temperature, strength_used
from solver.for_app import Trip, with_room_as_boxes
from stowroute.common.units import Units
from stowroute.views import style
from stowroute.views.loads.steps import group_of, group_positions, stop_in_words
from stowroute.views.plans.summary import item_of
from stowroute.views.units.cold import cold_marks

BY_OWNER, BY_WEIGHT, BY_STRENGTH, BY_TEMPERATURE = "owner", "weight", "strength", "temperature"
_LONGEST_LEGEND = 12  # stops that are listed by name rather than by number alone
_HEAVIER = ("#e0ecfb", "#aecbf2", "#76a3e3", "#4678cf", "#2c50a3")
_STRAINED = ("#cdebd9", "#f3ee9a", "#fbc95f", "#f2894a")
_OVER, _UNKNOWN = "#d64040", "#d5dbe3"
_OF_TEMPERATURE = {
    Temperature.FROZEN: "#8f9ff0",
    Temperature.CHILLED: "#8fe0ea",
    Temperature.AMBIENT: "#f3d9a4",
}


class Colouring(NamedTuple):
    colours: list[str]  # for each box
    legend: list[tuple[str, str]]  # a label for Plotly, and its colour


def offered(problem: Problem, truck: Trip) -> dict[str, str]:
    """The colourings that say something about this truck, with their names."""
    owner = "Stop" if truck.stops else "Customer" if any(box.customer for box in truck.boxes) else "Item"
    weighed = any(item_of(problem, box).weight for box in truck.all_boxes)
    names = {BY_OWNER: owner} | ({BY_WEIGHT: "Weight", BY_STRENGTH: "Strength used"} if weighed else {})
    is_cold = cold_marks(item_of(problem, box) for box in truck.all_boxes)
    return names | ({BY_TEMPERATURE: "Temperature"} if is_cold else {})


def colouring(problem: Problem, truck: Trip, aboard: Sequence[Box], by: str, units: Units) -> Colouring:
    if by == BY_TEMPERATURE:
        return _by_temperature(problem, truck, aboard)
    if by != BY_OWNER:
        boxes = [box for box in aboard if not isinstance(box, EstimatedRoom)]
        if by == BY_WEIGHT:
            of_boxes, legend = _by_weight(problem, truck, boxes, units)
        else:
            of_boxes, legend = _by_strength(strengths(problem, truck, boxes))
        each = iter(of_boxes)
        return Colouring(
            [_UNKNOWN if isinstance(box, EstimatedRoom) else next(each) for box in aboard], legend
        )
    groups = group_positions(truck)
    colours = [
        style.COLLECTED_FACE if item_of(problem, box).collect else style.stop_colour(groups[group_of(box)])
        for box in aboard
    ]
    return Colouring(colours, _owners(problem, truck))


def strengths(problem: Problem, truck: Trip, boxes: Sequence[Box]) -> list[float | None]:
    """Collected boxes are judged apart: a report has them in one list with the deliveries they replace."""
    delivered = sum(not item_of(problem, box).collect for box in boxes)
    parts = boxes[:delivered], boxes[delivered:]
    return [share for part in parts for share in strength_used(problem, part, vehicle=truck.vehicle)]


def _by_weight(problem: Problem, truck: Trip, aboard: Sequence[Box], units: Units) -> Colouring:
    """The classes are those of the full truck, so that a box keeps its colour from step to step."""
    step = max(item_of(problem, box).weight for box in truck.all_boxes) / len(_HEAVIER) or 1.0
    colours = [_class_of(item_of(problem, box).weight / step, _HEAVIER) for box in aboard]
    legend = [(f"up to {units.weight(step * number)}", colour) for number, colour in enumerate(_HEAVIER, 1)]
    return Colouring(colours, legend)


def _by_temperature(problem: Problem, truck: Trip, aboard: Sequence[Box]) -> Colouring:
    def temperature(box: Box) -> Temperature:
        return problem.customers_by_id[box.customer].items_by_id[box.item].temperature

    carried = set(map(temperature, with_room_as_boxes(truck).all_boxes))
    legend = [(each.capitalize(), colour) for each, colour in _OF_TEMPERATURE.items() if each in carried]
    return Colouring([_OF_TEMPERATURE[temperature(box)] for box in aboard], legend)


def _by_strength(shares: Sequence[float | None]) -> Colouring:
    colours = [
        _UNKNOWN if share is None else _OVER if share > 1 + 1e-9 else _class_of(4 * share, _STRAINED)
        for share in shares
    ]
    legend = [(f"up to {25 * number} %", colour) for number, colour in enumerate(_STRAINED, 1)]
    rare = [("crushed", _OVER), ("no limit", _UNKNOWN)]
    return Colouring(colours, legend + [(label, colour) for label, colour in rare if colour in colours])


def _class_of(steps: float, colours: Sequence[str]) -> str:
    return colours[min(max(math.ceil(steps) - 1, 0), len(colours) - 1)]


def _owners(problem: Problem, truck: Trip) -> list[tuple[str, str]]:
    names = []
    for position, customer in enumerate(truck.customers, 1):
        label = style.plain(style.shortened(problem.customers_by_id[customer].label, 18))
        named = len(truck.stops) <= _LONGEST_LEGEND and not problem.unitless
        names.append(f"<b>{position}</b> {label}" if named else f"Stop {position}")
    if truck.so_far:
        for customer, _ in list(group_positions(truck))[len(truck.stops) :]:
            label = style.plain(style.shortened(problem.customers_by_id[customer].label, 18))
            names.append(f"<b>{stop_in_words(truck, customer)}</b> {label}")
    elif not truck.stops and len(groups := group_positions(truck)) <= _LONGEST_LEGEND:
        labels = (item or problem.customers_by_id[customer].label for customer, item in groups)
        names = [style.plain(style.shortened(label, 24)) for label in labels]
    receiving = {box.customer for box in with_room_as_boxes(truck).boxes}
    only_collects = {n for n, customer in enumerate(truck.customers) if customer not in receiving}
    return [(name, style.stop_colour(n)) for n, name in enumerate(names) if n not in only_collects]
