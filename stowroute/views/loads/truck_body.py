"""The empty truck around a 3D load: floor, frame, doors, arches, cab and wheels. Or the empty container."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from solver import Vehicle
from stowroute.views.style import ACCENT, ARCH, shaded

Point = tuple[float, float, float]
_Span = tuple[float, float]
_Face = tuple[Sequence[Point], str]  # a convex polygon and its colour

# Light comes from the colours, not from the renderer, so that a box looks the same from every side.
FLAT = {"ambient": 1, "diffuse": 0, "specular": 0, "fresnel": 0}
_STEEL, _GLASS, _TYRE, _FRAME = "#cbd5e1", "#51657f", "#3b4657", "#94a3b8"
_PAINT = "#a8553f"
_MOST_RIBS = 60


def front_of(vehicle: Vehicle) -> str:
    """What the closed end is called, as in "from the cab" and "at the front wall"."""
    return "front" if vehicle.container else "cab"


def scale(vehicle: Vehicle) -> float:
    """The size from which the parts outside the cargo space take their proportions."""
    return min(vehicle.width, vehicle.height, vehicle.length)


def extent(vehicle: Vehicle) -> list[tuple[float, float]]:
    """The range of each axis that holds the whole truck."""
    unit = scale(vehicle)
    ahead, below = (0.1, 0.15) if vehicle.container else (0.72, 0.36)
    return [
        (-ahead * unit, vehicle.length + 0.1 * unit),
        (-0.1 * unit, vehicle.width + 0.1 * unit),
        (-below * unit, vehicle.height + 0.15 * unit),
    ]


def traces(vehicle: Vehicle) -> list[dict[str, Any]]:
    length, width, height = vehicle.length, vehicle.width, vehicle.height
    front, rear = (
        [(x, 0, 0), (x, width, 0), (x, width, height), (x, 0, height), (x, 0, 0)] for x in (0, length)
    )
    rails = [[(0, y, z), (length, y, z)] for y in (0, width) for z in (0, height)]
    frame: list[Sequence[Point]] = [front, *rails, rear]
    if vehicle.container:
        frame += _ribs(vehicle)
    faces = _container_faces(vehicle) if vehicle.container else _faces(vehicle)
    return [_solid(faces), lines(frame, _FRAME, 2), lines(_doors(vehicle), ACCENT, 6)]


def rear_opening(vehicle: Vehicle) -> tuple[float, float, int]:
    """Its left and right edge, and its height."""
    width = min(vehicle.door_width or vehicle.width, vehicle.width)
    height = min(vehicle.door_height or vehicle.height, vehicle.height)
    return (vehicle.width - width) / 2, (vehicle.width + width) / 2, height


def _doors(vehicle: Vehicle) -> list[list[Point]]:
    (left, right, top), end, roof = rear_opening(vehicle), vehicle.length, vehicle.height
    outlines: dict[str, list[Point]] = {
        side: [(0, y, 0), (end, y, 0), (end, y, roof), (0, y, roof), (0, y, 0)]
        for side, y in (("left", 0), ("right", vehicle.width))
    }
    outlines["rear"] = [(end, y, z) for y, z in ((left, 0), (right, 0), (right, top), (left, top), (left, 0))]
    between_leaves: list[Point] = [(end, vehicle.width / 2, 0), (end, vehicle.width / 2, top)]
    has_leaves = vehicle.container and "rear" in vehicle.doors
    return [outlines[door] for door in vehicle.doors] + ([between_leaves] if has_leaves else [])


def _ribs(vehicle: Vehicle) -> list[list[Point]]:
    """On the two walls that are behind the load at first. Solid walls would hide it once it is turned."""
    gap, length, width = scale(vehicle) / 8, vehicle.length, vehicle.width
    along, across = (min(round(side / gap), _MOST_RIBS) for side in (length, width))
    feet = [(length * n / along, float(width)) for n in range(1, along)]
    feet += [(0.0, width * n / across) for n in range(1, across)]
    return [[(x, y, 0), (x, y, vehicle.height)] for x, y in feet]


def _container_faces(vehicle: Vehicle) -> list[_Face]:
    """The floor, four corner posts with their castings, and the rails that hide no goods."""
    unit, length, width, height = scale(vehicle), vehicle.length, vehicle.width, vehicle.height
    beam, sill, casting = 0.035 * unit, -0.06 * unit, 0.012 * unit

    def block(xs: _Span, ys: _Span, zs: _Span, colour: str) -> list[_Face]:
        return _prism([(xs[0], zs[0]), (xs[1], zs[0]), (xs[1], zs[1]), (xs[0], zs[1])], *ys, colour)

    ends: list[_Span] = [(-beam, 0), (length, length + beam)]
    sides: list[_Span] = [(-beam, 0), (width, width + beam)]
    roof = height, height + beam
    faces = block((0, length), (0, width), (sill, -0.005 * unit), "#dbe2ea")
    faces += block((0, length), sides[1], roof, _PAINT) + block(ends[0], (0, width), roof, _PAINT)
    for ys in sides:
        faces += block((0, length), ys, (sill, 0), _PAINT)
    for xs in ends:
        faces += block(xs, (0, width), (sill, 0), _PAINT)
    for xs, ys in product(ends, sides):
        faces += block(xs, ys, (0, height), _PAINT)
        for zs in ((sill, 0), roof):
            x, y, z = ((low - casting, high + casting) for low, high in (xs, ys, zs))
            faces += block(x, y, z, _TYRE)
    return faces


def lines(paths: Sequence[Sequence[Point]], colour: str, width: float) -> dict[str, Any]:
    points = [point for path in paths for point in (*path, (None, None, None))]
    return {
        "type": "scatter3d",
        "mode": "lines",
        **{name: [point[axis] for point in points] for axis, name in enumerate("xyz")},
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _faces(vehicle: Vehicle) -> list[_Face]:
    unit, length, width = scale(vehicle), vehicle.length, vehicle.width

    def side_view(*corners: tuple[float, float]) -> list[tuple[float, float]]:
        return [(x * unit, z * unit) for x, z in corners]

    floor = [(0, -0.005 * unit), (length, -0.005 * unit), (length, -0.06 * unit), (0, -0.06 * unit)]
    cab = side_view((-0.05, -0.14), (-0.68, -0.14), (-0.68, 0.26), (-0.54, 0.64), (-0.05, 0.64))
    window = side_view((-0.24, 0.28), (-0.62, 0.28), (-0.515, 0.56), (-0.24, 0.56))
    screen = side_view((-0.675, 0.29), (-0.565, 0.59), (-0.55, 0.58), (-0.66, 0.28))
    faces = [
        *_prism(floor, 0, width, "#dbe2ea"),
        *_prism(cab, 0.03 * unit, width - 0.03 * unit, _STEEL),
        *_prism(window, 0.025 * unit, width - 0.025 * unit, _GLASS),
        *_prism(screen, 0.1 * unit, width - 0.1 * unit, _GLASS),
    ]
    rear_axle = 0.75 * length
    for x, left, long, wide, high in vehicle.arches:
        faces += _prism([(x, 0), (x + long, 0), (x + long, high), (x, high)], left, left + wide, ARCH)
        rear_axle = x + long / 2
    for axle in (-0.36 * unit, rear_axle):
        for radius, out, colour in ((0.14, 0.0, _TYRE), (0.065, 0.005, _STEEL)):
            turns = (step * math.tau / 20 for step in range(20))
            wheel = [
                (axle + radius * unit * math.cos(t), unit * (radius * math.sin(t) - 0.21)) for t in turns
            ]
            for y in (0, width - 0.12 * unit):
                faces += _prism(wheel, y - out * unit, y + (0.12 + out) * unit, colour)
    return faces


def _prism(outline: Sequence[tuple[float, float]], near: float, far: float, colour: str) -> list[_Face]:
    """An (x, z) outline drawn out across the truck."""
    faces: list[_Face] = [([(x, y, z) for x, z in outline], shaded(colour, 0.92)) for y in (near, far)]
    for (x1, z1), (x2, z2) in zip(outline, [*outline[1:], outline[0]], strict=True):
        light = 1.25 if z1 == z2 else 0.82
        faces.append(([(x1, near, z1), (x2, near, z2), (x2, far, z2), (x1, far, z1)], shaded(colour, light)))
    return faces


def _solid(faces: Sequence[_Face]) -> dict[str, Any]:
    points: list[Point] = []
    triangles = []
    for polygon, colour in faces:
        first = len(points)
        points += polygon
        triangles += [(first, corner, corner + 1, colour) for corner in range(first + 1, len(points) - 1)]
    return {
        "type": "mesh3d",
        **{name: [round(point[axis], 2) for point in points] for axis, name in enumerate("xyz")},
        **dict(zip(("i", "j", "k", "facecolor"), zip(*triangles, strict=True), strict=True)),
        "lighting": FLAT,
        "hoverinfo": "skip",
    }
