"""What holds a load along its length: the walls between compartments, and blocking in a container."""

from __future__ import annotations

import math
from typing import Any

from solver import Temperature, Vehicle
from solver.for_app import Trip, with_room_as_boxes
from stowroute.views import style
from stowroute.views.loads import truck_body
from stowroute.views.loads.blocking import Gap, gaps_between
from stowroute.views.loads.drawing.scene import label
from stowroute.views.loads.drawing.solids import CHOCK, TOP, Cuboid, cuboid
from stowroute.views.loads.drawing.traces import mesh
from stowroute.views.units.cold import compartments_in_use, walls_of

WALL = "#1d8fd1"
_FLOORS = {Temperature.CHILLED: "#b5e2f5", Temperature.FROZEN: "#8cc0f0"}
_SLATS = 8


def wall_traces(trip: Trip, vehicle: Vehicle) -> list[dict[str, Any]]:
    """A wall is a frame with slats: a panel, however clear, would take the clicks meant for goods behind it.

    Cold compartments have a blue floor.
    """
    width, height, walls = vehicle.width, vehicle.height, walls_of(trip, vehicle)
    outline = ((0, 0), (width, 0), (width, height), (0, height), (0, 0))
    frames = [[(wall.x, y, z) for y, z in outline] for wall in walls]
    levels = [height * step / _SLATS for step in range(1, _SLATS)]
    slats = [[(wall.x, 0, z), (wall.x, width, z)] for wall in walls for z in levels]
    traces = [truck_body.lines(frames, WALL, 7) | {"name": "walls"}, truck_body.lines(slats, WALL, 1.5)]
    floors = [
        cuboid(Cuboid((part.start, 0, 0), (part.end, width, 0)), [TOP], _FLOORS[part.temperature])
        for part in compartments_in_use(trip)
        if part.temperature in _FLOORS
    ]
    return (traces if walls else []) + ([mesh("cold floors", {0: floors}) | {"meta": None}] if floors else [])


def compartment_labels(trip: Trip, vehicle: Vehicle) -> list[dict[str, Any]]:
    """Above the far side of the roof, where no goods hide them. That of a short one stands higher."""
    labels, next_middle, raised = [], math.inf, 0
    for part in reversed(compartments_in_use(trip)):
        middle = (part.start + part.end) / 2
        raised = raised + 7 if next_middle - middle < vehicle.length / 6 else 0
        colour = style.COLD if part.temperature in _FLOORS else style.MUTED
        name, place = f"<b>{part.temperature.capitalize()}</b>", (middle, vehicle.width, vehicle.height)
        labels.append(label(name, place, colour, xanchor="left", xshift=-10, yshift=11 + raised))
        next_middle = middle
    return labels


def gaps_to_block(trip: Trip, vehicle: Vehicle) -> list[Gap]:
    return gaps_between(trip, vehicle, with_room_as_boxes(trip).boxes) if vehicle.container else []


def gap_traces(trip: Trip, vehicle: Vehicle) -> list[dict[str, Any]]:
    """A cross on the floor of each gap."""
    up, left, right = 0.004 * truck_body.scale(vehicle), 0.03 * vehicle.width, 0.97 * vehicle.width
    crosses = [
        [(x, y, up) for x, y in ((start, left), (end, right), (end, left), (start, right), (start, left))]
        for start, end in gaps_to_block(trip, vehicle)
    ]
    return [truck_body.lines(crosses, CHOCK, 4) | {"name": "gaps"}] if crosses else []
