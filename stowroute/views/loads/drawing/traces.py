"""Boxes as Plotly traces. All share a few of these, so that hundreds of boxes stay fast.

A trace that draws boxes lists their positions in `meta["boxes"]`, and how many points each has in
`meta["points"]`. One in their own colours has each triangle's shade in `meta["shades"]`. That lets the
report hide and recolour boxes without knowing how they are drawn.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from solver import Box, Item, Temperature
from solver.for_app import UnitItem
from stowroute.views import style
from stowroute.views.loads import truck_body
from stowroute.views.loads.drawing.snowflakes import LEGEND, snowflakes
from stowroute.views.loads.drawing.solids import (
    CHOCK,
    LEFT,
    REAR,
    RIGHT,
    TOP,
    Cuboid,
    Path,
    Shape,
    Solid,
    axis_of,
    cuboid,
    round_shape,
    shades_of,
)
from stowroute.views.loads.drawing.units import unit_shape

OUTLINE = (0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4)
_CROSSES = ((4, 7, 2, 4, 1, 7), (5, 6, 3, 5, 0, 6))  # both diagonals of the top and of every side
_EDGE, _FRAME, _BARS = "#334155", "#51607a", "#7c899b"
_TRIANGLES_OF_A_BOX = 12

Trace = dict[str, Any]


class Piece(NamedTuple):
    box: Box
    item: Item
    colour: str
    details: str  # for Plotly, with users' text escaped


def goods_traces(pieces: Mapping[int, Piece], inset: float, *, is_crowded: bool) -> list[Trace]:
    """By position. Faces are drawn `inset` within their outlines, which would otherwise flicker."""
    shapes = {n: shape for n, piece in pieces.items() if (shape := shape_of(piece.item, piece.box, inset))}
    spaces = {n: shapes[n].space if n in shapes else Cuboid.of(piece.box) for n, piece in pieces.items()}
    plain = {n: piece for n, piece in pieces.items() if n not in shapes}
    fragile = {
        n: along(spaces[n].grown(inset if n in shapes else 0), _CROSSES)
        for n, piece in pieces.items()
        if piece.item.fragile
    }
    traces = [
        boxes("boxes", plain, inset),
        strokes("outlines", {n: along(spaces[n], [OUTLINE]) for n in plain}, _EDGE, 1 if is_crowded else 2),
        strokes("fragile", fragile, style.ALERT, 2 if is_crowded else 3),
    ]
    if shapes:
        has_units = any(isinstance(piece.item, UnitItem) for piece in pieces.values())
        colours = {n: pieces[n].colour for n in shapes}
        traces += [
            mesh("shaped goods", {n: shape.goods for n, shape in shapes.items()}, colours),
            strokes(
                "their outlines", {n: s.outlines for n, s in shapes.items()}, _EDGE, 1 if has_units else 2
            ),
            *fitting_traces(shapes),
            _targets({n: pieces[n] for n in shapes}, inset),
        ]
    sides = (TOP, LEFT) if is_crowded else (TOP, LEFT, RIGHT, REAR)
    cold = {
        n: list(snowflakes(spaces[n], piece.item.temperature, sides, inset if n in shapes else 0))
        for n, piece in pieces.items()
        if piece.item.temperature is not Temperature.AMBIENT
    }
    return traces + ([strokes("cold", cold, style.COLD, 2 if is_crowded else 5)] if cold else [])


def shape_of(item: Item, box: Box, inset: float) -> Shape | None:
    """None for a plain box."""
    if isinstance(item, UnitItem):
        return unit_shape(item, box, inset)
    return round_shape(Cuboid.of(box), axis_of(item, box), inset) if item.diameter else None


def fitting_traces(shapes: Mapping[int, Shape], bar_width: int = 1) -> list[Trace]:
    traces = [
        mesh("fittings", {n: shape.fittings for n, shape in shapes.items()}),
        strokes("cage frames", {n: shape.frame for n, shape in shapes.items()}, _FRAME, 2 * bar_width),
        strokes("cage bars", {n: shape.bars for n, shape in shapes.items()}, _BARS, bar_width),
    ]
    return [trace for trace in traces if trace["x"]]


def boxes(name: str, pieces: Mapping[int, Piece], inset: float) -> Trace:
    solids = {n: [cuboid(Cuboid.of(piece.box).grown(-inset))] for n, piece in pieces.items()}
    # With colours by face, Plotly looks the text up by triangle, not by corner.
    texts = [piece.details for piece in pieces.values() for _ in range(_TRIANGLES_OF_A_BOX)]
    colours = {n: piece.colour for n, piece in pieces.items()}
    return mesh(name, solids, colours) | {"hovertext": texts, "hoverinfo": "text"}


def _targets(pieces: Mapping[int, Piece], inset: float) -> Trace:
    """An unseen box around each shape takes the pointer, so its text is sent 8 times and not 800.

    A unit's has its position as `customdata`, by which a click opens it.
    """
    solids = {}
    for n, piece in pieces.items():
        low, (back, right, top) = Cuboid.of(piece.box)
        solids[n] = [cuboid(Cuboid(low, (back, right, top + 2 * inset)), colour="#ffffff")]
    trace = mesh("targets", solids)
    del trace["facecolor"]
    opens = (n if isinstance(piece.item, UnitItem) else None for n, piece in pieces.items())
    return trace | {
        "color": "white",
        "opacity": 0,
        "hovertext": [piece.details for piece in pieces.values() for _ in range(8)],
        "customdata": [position for position in opens for _ in range(8)],
        "hoverinfo": "text",
    }


def mesh(name: str, solids: Mapping[int, Sequence[Solid]], colours: Mapping[int, str] | None = None) -> Trace:
    """Without `colours`, each solid has one of its own."""
    points: list[truck_body.Point] = []
    triangles: list[tuple[int, int, int, int, str]] = []
    shaded = cache(shades_of)
    for position, own in solids.items():
        for solid in own:
            first, shades = len(points), shaded(colours[position] if colours else solid.colour)
            points += solid.points
            triangles += [
                (first + face[0], first + face[n], first + face[n + 1], shade, shades[shade])
                for face, shade in solid.faces
                for n in range(1, len(face) - 1)
            ]
    i, j, k, shading, faces = ([triangle[part] for triangle in triangles] for part in range(5))
    counts = [sum(len(solid.points) for solid in own) for own in solids.values()]
    return {
        "type": "mesh3d",
        "name": name,
        "meta": {"boxes": list(solids), "points": counts} | ({"shades": shading} if colours else {}),
        **{name: [_short(point[axis]) for point in points] for axis, name in enumerate("xyz")},
        **{"i": i, "j": j, "k": k, "facecolor": faces},
        "hoverinfo": "skip",
        "lighting": truck_body.FLAT,
    }


def along(space: Cuboid, paths: Iterable[Sequence[int]]) -> list[Path]:
    corners = space.corners()
    return [[corners[corner] for corner in path] for path in paths]


def strokes(name: str, paths: Mapping[int, Sequence[Path]], colour: str, width: float) -> Trace:
    drawn = [
        [(_short(x), _short(y), _short(z)) for x, y, z in path] for own in paths.values() for path in own
    ]
    counts = [sum(len(path) + 1 for path in own) for own in paths.values()]
    meta = {"boxes": list(paths), "points": counts}
    return truck_body.lines(drawn, colour, width) | {"name": name, "meta": meta}


def _short(number: float) -> float:
    """Fewer digits to send. A benchmark's truck is only some tens of units long."""
    return round(number) if number > 500 else round(number, 2)


def legend_entry(name: str, **marker: Any) -> Trace:
    """An empty flat trace, which costs far less to draw than a 3D one."""
    return {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name} | {
        "marker": {"size": 11, **marker}
    }


def legend_of_marks(items: Sequence[Item]) -> list[Trace]:
    entries = []
    if any(item.fragile for item in items):
        entries.append(legend_entry("Fragile", symbol="square-x-open", color=style.ALERT))
    temperatures = {item.temperature for item in items}
    for name in (name for temperature, name in LEGEND.items() if temperature in temperatures):
        entries.append(legend_entry(name, symbol="asterisk-open", color=style.COLD, line={"width": 2}))
    if any(line.lies for item in items for line in item.contents):
        entries.append(legend_entry("Chock", symbol="triangle-sw", color=CHOCK))
    return entries
