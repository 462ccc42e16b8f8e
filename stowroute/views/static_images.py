"""A load and a map as plain SVG, for paper: browsers print no WebGL. None of the user's text is in them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from solver import Box, EstimatedRoom, Item, Problem
from solver.for_app import Trip, UnitItem, item_of, with_room_as_boxes
from stowroute.views import style
from stowroute.views.loads.drawing.snowflakes import snowflakes
from stowroute.views.loads.drawing.solids import (
    LEFT,
    REAR,
    SIDES,
    TOP,
    WOOD,
    Cuboid,
    Path,
    axis_of,
    cylinder,
    shades_of,
)
from stowroute.views.loads.drawing.units import unit_shape
from stowroute.views.loads.drawing.walls import WALL
from stowroute.views.loads.goods import whole_load
from stowroute.views.loads.steps import blocks, group_of, group_positions
from stowroute.views.units.cold import walls_of

_SLANT, _RISE = 0.45, 0.35  # how far right and up the truck's width runs on the page
_MOST_BOXES = 400  # more are drawn as their blocks
_ESTIMATED = 'fill-opacity="0.3" stroke-dasharray="7 6"'
_LOAD_WIDTH = 1000
_MAP_WIDTH, _MAP_HEIGHT, _MAP_MARGIN = 900, 560, 22
_MOST_NUMBERED = 120

_Corner = tuple[float, float, float]


@dataclass(frozen=True)
class _Page:
    scale: float
    top: float

    def _points(self, corners: Iterable[_Corner]) -> str:
        return " ".join(
            f"{(x + _SLANT * y) * self.scale:.0f} {(self.top - z - _RISE * y) * self.scale:.0f}"
            for x, y, z in corners
        )

    def face(self, colour: str, *corners: _Corner) -> str:
        return f'<path fill="{colour}" d="M{self._points(corners)}z"/>'

    def strokes(self, paths: Iterable[Path], look: str = "") -> str:
        moves = "".join(f"M{self._points(path)}" for path in paths)
        return f'<path fill="none" {look} d="{moves}"/>' if moves else ""

    def sides(self, space: Cuboid, colour: str) -> str:
        corners, lights = space.corners(), {LEFT: 1.0, TOP: 1.35, REAR: 0.82}
        return "".join(
            self.face(style.shaded(colour, light), *(corners[corner] for corner in SIDES[side]))
            for side, light in lights.items()
        )

    def goods(self, item: Item, box: Box, colour: str) -> str:
        """The cases on a unit are drawn as one block."""
        space = Cuboid.of(box)
        if isinstance(item, UnitItem):
            shape = unit_shape(item, box, item.width / 100)
            deck = Cuboid(space.low, (*space.high[:2], box.z + item.kind.deck_height))
            space = shape.space
            drawn = self.sides(deck, style.ARCH if item.kind.walls else WOOD) + self.sides(space, colour)
            drawn += self.strokes(shape.frame) + self.strokes(shape.bars, 'stroke-opacity="0.25"')
        elif item.diameter and (box.length, box.width) in (
            (item.length, item.width),
            (item.width, item.length),
        ):
            drawn = self._round(space, axis_of(item, box), colour)
        else:
            drawn = self.sides(space, colour)
        marks = snowflakes(space, item.temperature, (LEFT, TOP), 0)
        return drawn + self.strokes(marks, f'stroke="{style.COLD}" stroke-width="3"')

    def _round(self, space: Cuboid, axis: int, colour: str) -> str:
        solid, shades = cylinder(space, axis, 16), shades_of(colour)
        faces = [([solid.points[corner] for corner in face], shades[shade]) for face, shade in solid.faces]
        *facets, first, second = faces
        far, near = (second, first) if axis == 1 else (first, second)
        facets.sort(key=lambda facet: sum(_SLANT * x - y + _RISE * z for x, y, z in facet[0]))
        body = "".join(f'<g stroke="{shade}">{self.face(shade, *corners)}</g>' for corners, shade in facets)
        return self.face(far[1], *far[0]) + body + self.face(near[1], *near[0])


def load_still(problem: Problem, trip: Trip) -> str:
    """From the left side and above, with the front on the left."""
    trip = with_room_as_boxes(whole_load(trip))
    truck, groups = problem.vehicles_by_name[trip.vehicle], group_positions(trip)
    length, width, height = truck.length, truck.width, truck.height
    scale, top = _LOAD_WIDTH / (length + _SLANT * width), height + _RISE * width
    page = _Page(scale, top)
    face = page.face
    faces = [
        face("#e2e8f0", (0, 0, 0), (length, 0, 0), (length, width, 0), (0, width, 0)),
        face("#cbd5e1", (0, 0, 0), (0, width, 0), (0, width, height), (0, 0, height)),
        face("#f8fafc", (0, width, 0), (length, width, 0), (length, width, height), (0, width, height)),
    ]
    shown = list(trip.boxes)
    if len(shown) > _MOST_BOXES:
        rooms = [box for box in shown if isinstance(box, EstimatedRoom)]
        shown = [*rooms, *(b.space for b in blocks(trip) if not isinstance(b.box, EstimatedRoom))]
    arches = [
        Box(customer="", item="", x=x, y=y, z=0, length=long, width=wide, height=high)
        for x, y, long, wide, high in truck.arches
    ]
    walls = [
        Box(customer="", item="", x=wall.x, y=0, z=0, length=0, width=width, height=height)
        for wall in walls_of(trip, truck)
    ]
    for box in far_to_near([*shown, *arches, *walls]):
        if box in walls:
            faces += ['<g fill-opacity="0.35">', page.sides(Cuboid.of(box), WALL), "</g>"]
        elif box in arches:
            faces.append(page.sides(Cuboid.of(box), style.ARCH))
        else:
            drawn = page.goods(item_of(problem, box), box, style.stop_colour(groups[group_of(box)]))
            faces += [f"<g {_ESTIMATED}>", drawn, "</g>"] if isinstance(box, EstimatedRoom) else [drawn]
    view = f"-2 -2 {_LOAD_WIDTH + 4} {top * scale + 4:.0f}"
    return f'<svg viewBox="{view}" stroke="{style.INK}" stroke-linejoin="round">{"".join(faces)}</svg>'


def far_to_near(boxes: Sequence[Box]) -> list[Box]:
    """Each box comes before any that hides a part of it."""
    if not boxes:
        return []
    x, back, y, right, z, up = np.array(
        [(b.x, b.x + b.length, b.y, b.y + b.width, b.z, b.z + b.height) for b in boxes], float
    ).T
    hidden = (back[:, None] <= x) | (y[:, None] >= right) | (up[:, None] <= z)
    for low, high in (  # a box's outline is a hexagon
        (x + _SLANT * y, back + _SLANT * right),
        (z + _RISE * y, up + _RISE * right),
        (x / _SLANT - up / _RISE, back / _SLANT - z / _RISE),
    ):
        hidden &= (low[:, None] < high - 1e-6) & (high[:, None] > low + 1e-6)
    np.fill_diagonal(hidden, False)  # a wall has no thickness, so it is ahead of itself
    farther = {near: np.flatnonzero(column).tolist() for near, column in enumerate(hidden.T)}
    try:
        return [boxes[position] for position in TopologicalSorter(farther).static_order()]
    except CycleError:
        return sorted(boxes, key=lambda box: (box.z, -box.y, box.x))


def map_still(day: dict[str, Any]) -> str:
    """Of what `route_map.map_data` gives."""
    (south, west), (north, east) = day["bounds"]
    squeeze = math.cos(math.radians((south + north) / 2)) if day["scale"] else 1
    across = max(
        (east - west) * squeeze / (_MAP_WIDTH - 2 * _MAP_MARGIN),
        (north - south) / (_MAP_HEIGHT - 2 * _MAP_MARGIN),
    )
    scale = 1 / (across or 1)

    def spot(at: Sequence[float]) -> tuple[int, int]:
        right, up = (at[1] - (west + east) / 2) * squeeze, at[0] - (south + north) / 2
        return round(_MAP_WIDTH / 2 + right * scale), round(_MAP_HEIGHT / 2 - up * scale)

    def pin(place: dict[str, Any], colour: str, text: object, radius: int = 10) -> str:
        (x, y), (right, down) = spot(place["at"]), place.get("shift", (0, 0))
        x, y = (x + right, y + down) if text else (x + right // 3, y + down // 3)
        label = f'<text x="{x}" y="{y + 4}">{text}</text>' if text else ""
        if text and place.get("collects"):
            label += f'<path d="M{x + 5} {y - 13}h8v8h-8z" stroke="{style.COLLECTED}"/>'
        if text and place.get("cold"):
            flake = f"M{x - 10} {y - 16}v12m-5 -9l10 6m0 -6l-10 6"
            label += f'<path d="{flake}" stroke="{style.COLD}" stroke-width="1.5"/>'
        return f'<circle cx="{x}" cy="{y}" r="{radius if text else 4}" fill="{colour}"/>{label}'

    trucks = day["trucks"]
    is_numbered = sum(len(truck["stops"]) for truck in trucks) <= _MOST_NUMBERED
    shapes = [
        f'<path fill="none" stroke="{truck["colour"]}" '
        f'd="M{" ".join(f"{x} {y}" for x, y in map(spot, truck["path"]))}"/>'
        for truck in trucks
    ]
    shapes += [
        pin(stop, t["colour"], n if is_numbered else 0)
        for t in trucks
        for n, stop in enumerate(t["stops"], 1)
    ]
    shapes += [
        pin(place, place.get("colour", style.ALERT), place.get("text", "!")) for place in day["unserved"]
    ]
    shapes += [pin(place, style.MUTED, "C") for place in day["dots"]]
    shapes += [pin(end, end.get("colour", style.INK), "E") for end in day["ends"]]
    shapes += [pin(depot, style.INK, "D", 13) for depot in day["depots"]]
    look = 'xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" '
    look += 'fill="white" font-size="12" font-weight="700" text-anchor="middle" stroke-width="2"'
    return f'<svg viewBox="0 0 {_MAP_WIDTH} {_MAP_HEIGHT}" {look}>{"".join(shapes)}</svg>'
