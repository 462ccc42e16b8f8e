"""Where boxes stand, in words that need no tape measure."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver import Box, Vehicle
from stowroute.common.units import Units
from stowroute.views.loads.steps import Block

_TOUCHING = 30  # mm


def placings(loading: Sequence[Block], vehicle: Vehicle, units: Units) -> list[str]:
    """For each step, what its boxes stand on and against. Left is as seen from the door."""
    corners = [
        (s.x, s.x + s.length, s.y, s.y + s.width, s.z, s.z + s.height) for s in (b.space for b in loading)
    ]
    table, rounded = np.array(corners).T, units.size._replace(decimals=0)
    touching, found = 0 if units.unitless else _TOUCHING, []
    for step, (front, back, left, right, bottom, top) in enumerate(corners):
        fronts, backs, lefts, rights, bottoms, tops = table[:, :step]
        abreast, in_line = (fronts < back) & (backs > front), (lefts < right) & (rights > left)
        level = (bottoms < top) & (tops > bottom)
        on = _steps("On", abreast & in_line & (tops == bottom)) or f"{rounded(bottom)} up"
        behind = _steps("behind", in_line & level & (abs(front - backs) <= touching))
        beside = _steps("right of", abreast & level & (abs(left - rights) <= touching))
        beside = beside or _steps("left of", abreast & level & (abs(lefts - right) <= touching))
        wall = "left" if left <= touching else "right" if vehicle.width - right <= touching else ""
        parts = (
            on if bottom else "On the floor",
            "at the cab wall" if front <= touching else behind or f"{rounded(front)} from the cab",
            f"at the {wall} wall" if wall else beside or f"{rounded(left)} from the left",
        )
        found.append(", ".join(parts))
    return found


def _steps(relation: str, chosen: NDArray[np.bool_]) -> str:
    """The last two, which the loader has freshest in mind."""
    numbers = [str(position + 1) for position in np.flatnonzero(chosen)[-2:]]
    return f"{relation} {'steps' if numbers[1:] else 'step'} {' and '.join(numbers)}" if numbers else ""


def zone(boxes: Sequence[Box], vehicle: Vehicle) -> str:
    """Where the driver looks for them, as in "rear, left, on the floor"."""
    along = {int(3 * (box.x + box.length / 2) / vehicle.length) for box in boxes}
    across = {int(3 * (box.y + box.width / 2) / vehicle.width) for box in boxes}
    levels = {box.z > 0 for box in boxes}
    thirds = ("front", "middle", "rear")
    return ", ".join(
        (
            " to ".join(dict.fromkeys(thirds[third] for third in (max(along), min(along)))),
            "both sides"
            if {0, 2} <= across
            else "left"
            if 0 in across
            else "right"
            if 2 in across
            else "centre",
            "floor and above" if len(levels) > 1 else "on other boxes" if True in levels else "on the floor",
        )
    )
