"""One truck's load in 3D. All boxes share a few traces, so that hundreds of them stay fast.

A trace that draws boxes lists their positions in `meta["boxes"]` and gives each the same number of points.
That lets the report hide boxes without knowing how they are drawn.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, cast

from solver import Box, EstimatedRoom, Problem, Vehicle
from solver.for_app import Trip, with_room_as_boxes
from stowroute.common.result import Result
from stowroute.common.units import Units, percent
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.loads import goods, truck_body
from stowroute.views.loads.colouring import BY_OWNER, Colouring, colouring, strengths
from stowroute.views.loads.steps import group_of, group_positions, load_steps
from stowroute.views.loads.truck_body import Point
from stowroute.views.plans.summary import centre_of_gravity, item_of

# A corner's number has a bit for each axis: 1 towards the door, 2 across, 4 up.
_FACES = ((0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5))
_LIGHT = (0.7, 1.25, 1.0, 1.0, 0.86, 0.86)
_OUTLINE = (0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4)
_CROSSES = ((4, 7, 2, 4, 1, 7), (5, 6, 3, 5, 0, 6))  # both diagonals of the top and of every side
_STRIPES = ((4, 7, 2, 4, 1, 7),)  # one diagonal of the top and of every side
_EDGES = tuple((a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit)
_DASHES, _ROOM_OPACITY = 7, 0.3
_HEIGHT = 460  # pixels
_EYE = (2.2, -3.3, 1.7)
_WIDEST, _TALLEST = 1.35, 1.05  # the truck on screen, in heights of the picture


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
    problem, trip = result.problem, with_room_as_boxes(result.plan.trucks[truck])
    vehicle = problem.vehicles_by_name[trip.vehicle]
    every = trip.all_boxes
    shown = range(len(every if every_box else trip.boxes))
    aboard = shown if step is None else load_steps(result, truck)[0][step].aboard
    rooms = [index for index in aboard if isinstance(every[index], EstimatedRoom)]
    placed = [index for index in aboard if not isinstance(every[index], EstimatedRoom)]
    fragile = [index for index in placed if item_of(problem, every[index]).fragile]
    collected = [index for index in placed if index >= len(trip.boxes)]
    # Faces are drawn a little inside their outlines, which would otherwise flicker in and out of them.
    inset = 0.004 * truck_body.scale(vehicle)
    boxes = [every[index] for index in aboard]
    colours = colouring(problem, trip, boxes, by, units)
    colour_of = dict(zip(aboard, colours.colours, strict=True))

    def solids(name: str, shown: Sequence[int], details: Sequence[str]) -> dict[str, Any]:
        faces = face_colours([colour_of[index] for index in shown])
        return _solids(trip, shown, inset, details) | {"name": name, "facecolor": faces}

    data = [
        *truck_body.traces(vehicle),
        solids("boxes", placed, _details_of_boxes(problem, trip, placed, units)),
        _strokes("outlines", trip, placed, [_OUTLINE], "#334155", 2 if len(trip.boxes) < 150 else 1),
        _strokes("fragile", trip, fragile, _CROSSES, style.ALERT, 3 if len(trip.boxes) < 150 else 2),
        *(
            [_strokes("collected", trip, collected, [_OUTLINE, *_STRIPES], style.COLLECTED, 4)]
            if trip.collected
            else []
        ),
    ]
    if result.plan.trucks[truck].estimated:
        details = [_details_of_room(problem, trip, cast(EstimatedRoom, every[n]), units) for n in rooms]
        data.append(solids("estimated room", rooms, details) | {"opacity": _ROOM_OPACITY})
        for collect, colour in ((False, style.MUTED), (True, style.COLLECTED)):
            own = [index for index in rooms if (index >= len(trip.boxes)) == collect]
            data.append(_dashes(trip, own, colour))
    data += legend(problem, trip, colours)
    centre = None if result.plan.trucks[truck].estimated else centre_of_gravity(problem, boxes)
    hidden = {"visible": False, "domain": [0, 0.001], "fixedrange": True}
    layout = style.layout(
        height=_HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        scene=_scene(vehicle, centre),
        xaxis=hidden,
        yaxis=hidden,
        legend={"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "font": {"size": 12}}
        | {"itemclick": False, "itemdoubleclick": False},
        uirevision=f"truck {truck}",  # stepping through a load leaves the camera where it was put
    )
    return {"data": data, "layout": layout}


def _corners(box: Box, inset: float = 0) -> list[Point]:
    inset = min(inset, min(box.length, box.width, box.height) / 10)
    xs, ys, zs = (
        (round(start + inset, 2), round(start + size - inset, 2))
        for start, size in ((box.x, box.length), (box.y, box.width), (box.z, box.height))
    )
    return [(x, y, z) for z in zs for y in ys for x in xs]


def face_colours(colours: Sequence[str]) -> list[str]:
    """One for each triangle."""
    shades = {
        colour: [style.shaded(colour, light) for light in _LIGHT for _ in range(2)] for colour in set(colours)
    }
    return [shade for colour in colours for shade in shades[colour]]


def _solids(trip: Trip, aboard: Sequence[int], inset: float, details: Sequence[str]) -> dict[str, Any]:
    every = trip.all_boxes
    boxes = [every[index] for index in aboard]
    points = [corner for box in boxes for corner in _corners(box, inset)]
    triangles = [corners for a, b, c, d in _FACES for corners in ((a, b, c), (a, c, d))]
    return {
        "type": "mesh3d",
        "meta": {"boxes": list(aboard)},
        **{name: [point[axis] for point in points] for axis, name in enumerate("xyz")},
        **{
            name: [8 * number + corners[which] for number in range(len(boxes)) for corners in triangles]
            for which, name in enumerate("ijk")
        },
        # With colours by face, Plotly looks the text up by triangle, not by corner.
        "hovertext": [text for text in details for _ in triangles],
        "hoverinfo": "text",
        "lighting": truck_body.FLAT,
    }


def _details_of_boxes(problem: Problem, trip: Trip, shown: Sequence[int], units: Units) -> list[str]:
    groups, every = group_positions(trip), trip.all_boxes
    boxes = [every[index] for index in shown]
    shares = strengths(problem, trip, boxes) if problem.rules.bearing else [None] * len(boxes)
    loaded = [index for index, box in enumerate(trip.boxes) if not isinstance(box, EstimatedRoom)]
    turns = {index: f"Box {n} of {len(loaded)} to be loaded" for n, index in enumerate(loaded, 1)}
    return [
        _details(problem, trip, box, groups[group_of(box)], share, units)
        + f"<br>{turns.get(index, 'Collected there')}"
        for index, box, share in zip(shown, boxes, shares, strict=True)
    ]


def _details_of_room(problem: Problem, trip: Trip, room: EstimatedRoom, units: Units) -> str:
    items, customer = goods.items_in(problem, trip, room), problem.customers_by_id[room.customer]
    stop = f"Stop {trip.customers.index(customer.id) + 1}: " if trip.stops else ""
    lines = [
        stop + customer.label,
        some((goods.goods_in_words(item, item.quantity) for item in items), 3),
        goods.amounts_beside_names(items, units),
        "Collected there" if room.collect else "",
    ]
    texts = (style.plain(style.shortened(line, 70)) for line in lines if line)
    return "<br>".join(["<b>Estimated room</b> · these goods have no sizes", *texts])


def _details(problem: Problem, trip: Trip, box: Box, group: int, share: float | None, units: Units) -> str:
    item, customer = item_of(problem, box), problem.customers_by_id[box.customer]
    care = [goods.handling(item)] if goods.handling(item) else []
    weight = [units.weight(item.weight)] if item.weight else []
    owner = (f"Stop {group + 1}: " if trip.stops else "") + style.plain(style.shortened(customer.label, 50))
    return "<br>".join(
        [
            " · ".join([f"<b>{style.plain(style.shortened(box.item, 50))}</b>", *care]),
            *(style.plain(style.shortened(text, 60)) for text in (item.description, item.order_id) if text),
            *([owner] if owner else []),
            " · ".join([units.sizes(box.length, box.width, box.height), *weight]),
            *([f"Carries {percent(min(share, 9.99))} of what it can"] if share else []),
        ]
    )


def _strokes(
    name: str, trip: Trip, shown: Sequence[int], paths: Sequence[Sequence[int]], colour: str, width: float
) -> dict[str, Any]:
    every = trip.all_boxes
    corners = [_corners(every[index]) for index in shown]
    drawn = [[box[corner] for corner in path] for box in corners for path in paths]
    return truck_body.lines(drawn, colour, width) | {"name": name, "meta": {"boxes": list(shown)}}


def _dashes(trip: Trip, shown: Sequence[int], colour: str) -> dict[str, Any]:
    """Plotly's own dashes go by the length of the whole trace, and vanish on a long one."""
    every, parts = trip.all_boxes, 2 * _DASHES - 1

    def along(start: Point, end: Point, part: int) -> Point:
        x, y, z = (round(a + (b - a) * part / parts, 2) for a, b in zip(start, end, strict=True))
        return x, y, z

    drawn = [
        [along(corners[a], corners[b], part), along(corners[a], corners[b], part + 1)]
        for corners in (_corners(every[index]) for index in shown)
        for a, b in _EDGES
        for part in range(0, parts, 2)
    ]
    return truck_body.lines(drawn, colour, 3) | {"name": "estimated outlines", "meta": {"boxes": list(shown)}}


def legend(problem: Problem, trip: Trip, colours: Colouring) -> list[dict[str, Any]]:
    """Empty flat traces, which cost far less to draw than 3D ones."""

    def entry(name: str, **marker: Any) -> dict[str, Any]:
        return {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name} | {
            "marker": {"size": 11, **marker}
        }

    trip = with_room_as_boxes(trip)
    entries = [entry(name, symbol="square", color=colour) for name, colour in colours.legend]
    if trip.collected:
        entries.append(entry("Collected", symbol="square-open", color=style.COLLECTED, line={"width": 2.5}))
    if any(item_of(problem, box).fragile for box in trip.all_boxes):
        entries.append(entry("Fragile", symbol="square-x-open", color=style.ALERT))
    if any(isinstance(box, EstimatedRoom) for box in trip.all_boxes):
        dashed = {"mode": "lines", "line": {"dash": "dot", "color": style.MUTED, "width": 2}}
        return [*entries, entry("Estimated room") | dashed]
    return [*entries, entry("Centre of gravity", symbol="circle-cross-open", color=style.INK)]


def _scene(vehicle: Vehicle, centre: Point | None) -> dict[str, Any]:
    ranges, unit = truck_body.extent(vehicle), truck_body.scale(vehicle)
    spans = [high - low for low, high in ranges]
    zoom = _zoom(*spans)

    def label(text: str, point: Point, colour: str, **more: Any) -> dict[str, Any]:
        place = dict(zip("xyz", point, strict=True))
        return {**place, "text": text, "showarrow": False, "font": {"color": colour, "size": 13}, **more}

    labels = [
        label("⊕", centre or (0, 0, 0), style.INK, visible=centre is not None, name="centre")
        | {"font": {"color": style.INK, "size": 24, "shadow": "0 0 3px white, 0 0 3px white, 0 0 3px white"}},
        label("<b>Cab</b>", (-0.6 * unit, 0, 0.64 * unit), style.MUTED, yshift=14),
    ]
    doors = {
        "rear": ("Door", (vehicle.length, vehicle.width / 2, 0), 22, -16),
        "left": ("Side opens", (vehicle.length / 2, 0, 0), -22, -22),
        "right": ("Side opens", (vehicle.length / 2, vehicle.width, vehicle.height), 22, 16),
    }
    for text, point, right, up in map(doors.__getitem__, vehicle.doors):
        labels.append(label(f"<b>{text}</b>", point, style.ACCENT, xshift=right, yshift=up))
    return {
        **{
            f"{name}axis": {"visible": False, "range": list(span), "showspikes": False}
            for name, span in zip("xyz", ranges, strict=True)
        },
        "aspectmode": "manual",
        "aspectratio": {name: span * zoom for name, span in zip("xyz", spans, strict=True)},
        "camera": {"eye": dict(zip("xyz", _EYE, strict=True)), "projection": {"type": "orthographic"}},
        "dragmode": "turntable",
        "annotations": labels,
    }


def _zoom(length: float, width: float, height: float) -> float:
    """The scale at which a truck of any shape fills the picture from the opening camera."""
    x, y, z = _EYE
    turn, tilt = math.atan2(x, -y), math.atan2(z, math.hypot(x, y))
    wide = length * math.cos(turn) + width * math.sin(turn)
    tall = (length * math.sin(turn) + width * math.cos(turn)) * math.sin(tilt) + height * math.cos(tilt)
    return 2 / max(wide / _WIDEST, tall / _TALLEST)  # the picture is two units high
