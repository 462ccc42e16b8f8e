"""Reach: a box comes off or goes on in a straight line through a door, past no box that stays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver.checking.stacks import Stack, name_of, shared
from solver.checking.violation import Violation, broken
from solver.common.wording import Fault
from solver.model import Problem
from solver.plan import Box


def reach_violations(
    problem: Problem,
    doors: Sequence[str],
    stops: Sequence[str],
    delivered: Sequence[Stack],
    collected: Sequence[Box],
) -> Iterator[Violation]:
    """Boxes above are the concern of `loads.py`."""
    leaving, coming = _by_stop(_boxes_to_test(delivered, doors)), _by_stop(collected)
    for position, stop in enumerate(stops):
        staying = [box for earlier in stops[:position] for box in coming[earlier]]
        staying += [box for later in stops[position + 1 :] for box in leaving[later]]
        for box in leaving[stop] + coming[stop]:
            in_the_way = [first_in_line(box, staying, door) for door in doors]
            if all(in_the_way) and in_the_way[0]:
                fault = Fault.BLOCKS_DOORS if doors[1:] else Fault.BLOCKS_DOOR
                yield broken("lifo", fault, box=name_of(problem, in_the_way[0]), other=name_of(problem, box))


def _by_stop(boxes: Sequence[Box]) -> defaultdict[str, list[Box]]:
    found = defaultdict(list)
    for box in boxes:
        found[box.customer].append(box)
    return found


def _boxes_to_test(stacks: Sequence[Stack], doors: Sequence[str]) -> list[Box]:
    """With only a rear door, the two ends of each of a stop's rows stand for all of it."""
    if tuple(doors) != ("rear",):
        return [box for stack in stacks for box in stack.boxes]
    rows = defaultdict(list)
    for box in sorted((stack.space for stack in stacks), key=lambda box: box.x):
        rows[box.customer, box.y, box.width, box.z, box.height].append(box)
    return [box for row in rows.values() for box in (row[0], *row[1:][-1:])]


def first_in_line(box: Box, others: Sequence[Box], door: str) -> Box | None:
    x_end, y_end = box.x + box.length, box.y + box.width
    if door == "rear":
        beyond = (o for o in others if o.x >= x_end and o.y < y_end and box.y < o.y + o.width)
    else:
        level = (o for o in others if o.x < x_end and box.x < o.x + o.length)
        beyond = (o for o in level if (o.y + o.width <= box.y if door == "left" else o.y >= y_end))
    return next((other for other in beyond if shared(box.z, box.height, other.z, other.height)), None)
