"""The places in a load where something can slide towards the cab when the truck brakes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver import Box, Problem, Truck
from stowroute.views.loads.steps import blocks

_JUDGEMENT = "How a load is secured remains the loader’s judgement."
ADVICE = f"These can move when the truck brakes. {_JUDGEMENT}"
NOTHING_LOOSE = f"Every box stands close behind another or the cab wall. {_JUDGEMENT}"
_HARMLESS_GAP = 150  # mm


class Slack(NamedTuple):
    step: int  # of loading, from 1
    boxes: list[Box]  # those of the step that have room ahead
    gap: int  # the widest

    @property
    def is_loose(self) -> bool:
        """Off the floor or tall, so that it would fall or tip and not only slide."""
        return any(box.z > 0 or box.height > 2 * box.length for box in self.boxes)

    @property
    def remedy(self) -> str:
        return "Strap, or fill the gap" if self.is_loose else "Block the gap on the floor"


def slack_in(problem: Problem, truck: Truck) -> list[Slack]:
    """In loading order. A benchmark has no sizes by which to judge a gap; hovering boxes are never loaded."""
    if problem.unitless or not problem.rules.support or not truck.boxes:
        return []
    gaps, found = _free_ahead(truck.boxes), []
    for step, block in enumerate(blocks(truck), 1):
        free = [n for n in range(block.first, block.first + block.count) if gaps[n] > _HARMLESS_GAP]
        if free:
            found.append(Slack(step, [truck.boxes[n] for n in free], max(gaps[n] for n in free)))
    return found


def _free_ahead(boxes: tuple[Box, ...]) -> list[int]:
    """For each box, how far it could go before it met another or the cab wall."""
    back, left, right, bottom, top = np.array(
        [(box.x + box.length, box.y, box.y + box.width, box.z, box.z + box.height) for box in boxes]
    ).T
    gaps = []
    for box in boxes:
        in_line = (left < box.y + box.width) & (right > box.y) & (bottom < box.z + box.height) & (top > box.z)
        gaps.append(box.x - int(back[in_line & (back <= box.x)].max(initial=0)))
    return gaps
