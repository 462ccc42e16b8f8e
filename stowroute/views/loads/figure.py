"""One truck's load in 3D."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from solver import Box, EstimatedRoom, Problem, Vehicle
from solver.for_app import Trip, UnitItem, with_room_as_boxes
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, percent
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.loads import goods, truck_body
from stowroute.views.loads.colouring import BY_OWNER, Colouring, colouring, strengths
from stowroute.views.loads.drawing import scene, traces
from stowroute.views.loads.drawing.solids import CHOCK, Cuboid, Path
from stowroute.views.loads.drawing.traces import Piece, legend_entry
from stowroute.views.loads.drawing.walls import compartment_labels, gap_traces, gaps_to_block, wall_traces
from stowroute.views.loads.positions import size_in_words
from stowroute.views.loads.steps import load_steps, stop_in_words
from stowroute.views.loads.truck_body import Point
from stowroute.views.plans.summary import centre_of_gravity, item_of
from stowroute.views.units.cold import compartment_name, compartment_of
from stowroute.views.units.contents import amounts_of, content_lines
from stowroute.views.units.names import picked_among, unit_name_and_id

_STRIPES = (4, 7, 2, 4, 1, 7)  # one diagonal of the top and of every side
_EDGES = tuple((a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit)
_DASHES, _ROOM_OPACITY = 7, 0.3
_MOST_LINES = 4  # of a unit's goods, under the pointer


def load_spec(
    result: Result,
    truck: int,
    units: Units,
    *,
    step: int | None = None,
    by: str = BY_OWNER,
    every_box: bool = False,
) -> dict[str, Any]:
    """A Plotly figure as plain data. `step` is a position in `load_steps`; without it the truck is full.

    `every_box` adds those that are collected, for a page that hides boxes itself.
    """
    whole = goods.whole_load(result.plan.trucks[truck])
    problem, trip = result.problem, with_room_as_boxes(whole)
    vehicle = problem.vehicles_by_name[trip.vehicle]
    every = trip.all_boxes
    shown = range(len(every if every_box else trip.boxes))
    aboard = shown if step is None else load_steps(result, truck)[0][step].aboard
    rooms = [index for index in aboard if isinstance(every[index], EstimatedRoom)]
    placed = [index for index in aboard if not isinstance(every[index], EstimatedRoom)]
    inset = 0.004 * truck_body.scale(vehicle)
    boxes = [every[index] for index in aboard]
    colours = colouring(problem, trip, boxes, by, units)
    colour_of = dict(zip(aboard, colours.colours, strict=True))

    def pieces(shown: Sequence[int], details: Sequence[str]) -> dict[int, Piece]:
        return {
            index: Piece(every[index], item_of(problem, every[index]), colour_of[index], text)
            for index, text in zip(shown, details, strict=True)
        }

    details = _details_of_boxes(problem, trip, placed, units)
    data = [
        *truck_body.traces(vehicle),
        *traces.goods_traces(pieces(placed, details), inset, is_crowded=len(trip.boxes) >= 150),
        *wall_traces(trip, vehicle),
        *gap_traces(trip, vehicle),
    ]
    if trip.collected:
        marks = {
            index: traces.along(Cuboid.of(every[index]), [traces.OUTLINE, _STRIPES])
            for index in placed
            if index >= len(trip.boxes)
        }
        data.append(traces.strokes("collected", marks, style.COLLECTED, 4))
    if whole.estimated:
        details = [_details_of_room(problem, trip, cast(EstimatedRoom, every[n]), units) for n in rooms]
        data.append(
            traces.boxes("estimated room", pieces(rooms, details), inset) | {"opacity": _ROOM_OPACITY}
        )
        for collect, colour in ((False, style.MUTED), (True, style.COLLECTED)):
            dashes = {n: _dashes(every[n]) for n in rooms if (n >= len(trip.boxes)) == collect}
            data.append(traces.strokes("estimated outlines", dashes, colour, 3))
    data += legend(problem, trip, colours)
    centre = None if whole.estimated else centre_of_gravity(problem, boxes)
    labels = _labels(vehicle, centre) + compartment_labels(trip, vehicle)
    subject = f"truck {result.plan.numbers[truck]}"  # not its position, which a move can change
    return {"data": data, "layout": scene.layout(truck_body.extent(vehicle), labels, subject)}


def _details_of_boxes(problem: Problem, trip: Trip, shown: Sequence[int], units: Units) -> list[str]:
    every = trip.all_boxes
    boxes = [every[index] for index in shown]
    shares = strengths(problem, trip, boxes) if problem.rules.bearing else [None] * len(boxes)
    loaded = [index for index, box in enumerate(trip.boxes) if not isinstance(box, EstimatedRoom)]
    noun = "Number" if picked_among(item_of(problem, box) for box in trip.boxes) else "Box"
    turns = {index: f"{noun} {n} of {len(loaded)} to be loaded" for n, index in enumerate(loaded, 1)}
    return [
        _details(problem, trip, box, share, units)
        + f"<br>{turns.get(index, 'Collected there')}"
        + ("<br><i>Click to open it</i>" if isinstance(item_of(problem, box), UnitItem) else "")
        for index, box, share in zip(shown, boxes, shares, strict=True)
    ]


def _details_of_room(problem: Problem, trip: Trip, room: EstimatedRoom, units: Units) -> str:
    items, customer = goods.items_in(problem, trip, room), problem.customers_by_id[room.customer]
    lines = [
        ": ".join(filter(None, (stop_in_words(trip, customer.id), customer.label))),
        some((goods.goods_in_words(item, item.quantity) for item in items), 3),
        goods.amounts_beside_names(items, units),
        "Collected there" if room.collect else "",
    ]
    texts = (style.plain(style.shortened(line, 70)) for line in lines if line)
    return "<br>".join(["<b>Estimated room</b> · these goods have no sizes", *texts])


def _details(problem: Problem, trip: Trip, box: Box, share: float | None, units: Units) -> str:
    item, customer = item_of(problem, box), problem.customers_by_id[box.customer]
    care = [goods.handling(item)] if goods.handling(item) else []
    label = style.plain(style.shortened(customer.label, 50))
    owner = ": ".join(filter(None, (stop_in_words(trip, customer.id), label)))
    if isinstance(item, UnitItem):
        name, about = unit_name_and_id(customer, item), _on_unit(item)
        amounts = amounts_of(item, units)
    else:
        name, about = box.item, [item.description, item.order_id]
        weight = [units.weight(item.weight)] if item.weight else []
        amounts = " · ".join([size_in_words(item, box, units), *weight])
    compartment = compartment_of(trip, box)
    return "<br>".join(
        [
            " · ".join([f"<b>{style.plain(style.shortened(name, 50))}</b>", *care]),
            *(style.plain(style.shortened(text, 60)) for text in about if text),
            *([owner] if owner else []),
            amounts,
            *([f"Carries {percent(min(share, 9.99))} of what it can"] if share else []),
            *([f"In the {compartment_name(trip, compartment)}"] if compartment else []),
        ]
    )


def _on_unit(unit: UnitItem) -> list[str]:
    lines = content_lines(unit)
    if len(lines) <= _MOST_LINES + 1:
        return lines
    return [*lines[:_MOST_LINES], f"and {counted(len(lines) - _MOST_LINES, 'more article')}"]


def _dashes(room: Box) -> list[Path]:
    """Plotly's own dashes go by the length of the whole trace, and vanish on a long one."""
    corners, parts = Cuboid.of(room).corners(), 2 * _DASHES - 1

    def along(start: Point, end: Point, part: int) -> Point:
        x, y, z = (a + (b - a) * part / parts for a, b in zip(start, end, strict=True))
        return x, y, z

    return [
        [along(corners[a], corners[b], part), along(corners[a], corners[b], part + 1)]
        for a, b in _EDGES
        for part in range(0, parts, 2)
    ]


def legend(problem: Problem, trip: Trip, colours: Colouring) -> list[dict[str, Any]]:
    trip = with_room_as_boxes(trip)
    entries = [legend_entry(name, symbol="square", color=colour) for name, colour in colours.legend]
    if trip.collected:
        edge = {"width": 2.5}
        entries.append(legend_entry("Collected", symbol="square-open", color=style.COLLECTED, line=edge))
    entries += traces.legend_of_marks([item_of(problem, box) for box in trip.all_boxes])
    if gaps_to_block(trip, problem.vehicles_by_name[trip.vehicle]):
        entries.append(legend_entry("Gap to block", symbol="bowtie-open", color=CHOCK, line={"width": 2}))
    if any(isinstance(box, EstimatedRoom) for box in trip.all_boxes):
        dashed = {"mode": "lines", "line": {"dash": "dot", "color": style.MUTED, "width": 2}}
        return [*entries, legend_entry("Estimated room") | dashed]
    return [*entries, legend_entry("Centre of gravity", symbol="circle-cross-open", color=style.INK)]


def _labels(vehicle: Vehicle, centre: Point | None) -> list[dict[str, Any]]:
    unit, label = truck_body.scale(vehicle), scene.label
    front = label("<b>Cab</b>", (-0.6 * unit, 0, 0.64 * unit), style.MUTED, yshift=14)
    if vehicle.container:
        front = label(
            "<b>Front wall</b>", (0, vehicle.width / 2, vehicle.height), style.MUTED, xshift=-32, yshift=18
        )
    labels = [
        label("⊕", centre or (0, 0, 0), style.INK, visible=centre is not None, name="centre")
        | {"font": {"color": style.INK, "size": 24, "shadow": "0 0 3px white, 0 0 3px white, 0 0 3px white"}},
        front,
    ]
    beside = (30, -24) if vehicle.container else (22, -16)
    doors = {
        "rear": ("Doors" if vehicle.container else "Door", (vehicle.length, vehicle.width / 2, 0), *beside),
        "left": ("Side opens", (vehicle.length / 2, 0, 0), -22, -22),
        "right": ("Side opens", (vehicle.length / 2, vehicle.width, vehicle.height), 22, 16),
    }
    for text, point, right, up in map(doors.__getitem__, vehicle.doors):
        labels.append(label(f"<b>{text}</b>", point, style.ACCENT, xshift=right, yshift=up))
    return labels
