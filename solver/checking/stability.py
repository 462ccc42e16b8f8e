"""Stability: upward forces at the contacts can hold every box still. Boxes are rigid and evenly filled.

Most boxes would stand even if all beneath them weighed nothing, which geometry alone shows and no stop
can change. Only the piles with another kind of box go to a linear programme, once for each leg.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from solver.checking.legs import Visits, aboard, first_leg, when
from solver.checking.stacks import Stack, name_of
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Problem
from solver.plan import Box

_LEAST_WEIGHT = 0.1  # kg, for a box whose weight is unknown
_ROUNDING = 1e-6

_Point = tuple[float, float]


def stability_violations(problem: Problem, stacks: Sequence[Stack], visit: Visits) -> Iterator[Violation]:
    """`stacks` run from the lowest up."""
    for pile in _piles_with(_doubtful(stacks, visit), stacks):
        for stops_made in sorted({first_leg(visit), *(visit[stack.space.customer] + 1 for stack in pile)}):
            if (falling := _falling(aboard(pile, visit, stops_made))) is not None:
                fault = Fault.TOPPLES_WEIGHED if falling.weight else Fault.TOPPLES
                box, weight = name_of(problem, falling.space), wording.weight(problem, falling.weight)
                yield broken("stability", fault, box=box, weight=weight, when=when(stops_made))
                break


def _doubtful(stacks: Sequence[Stack], visit: Visits) -> list[Stack]:
    """Those whose middle is not over firm ground: that from which any weight reaches the floor."""
    firm: dict[Stack, list[_Point]] = {}
    doubtful = []
    for stack in stacks:
        box = stack.space
        if box.z == 0:
            firm[stack] = _footprint(box)
            continue
        staying = (lower for lower, _ in stack.bearers if visit[lower.space.customer] >= visit[box.customer])
        firm[stack] = _hull(point for lower in staying for point in _within(firm[lower], box))
        if not _surrounds(firm[stack], (box.x + box.length / 2, box.y + box.width / 2)):
            doubtful.append(stack)
    return doubtful


def _footprint(box: Box) -> list[_Point]:
    x_end, y_end = box.x + box.length, box.y + box.width
    return [(box.x, box.y), (x_end, box.y), (x_end, y_end), (box.x, y_end)]


def _within(polygon: list[_Point], box: Box) -> list[_Point]:
    """The part of a convex polygon under the box, cut off at one side after another."""
    sides = (0, box.x, 1), (0, box.x + box.length, -1), (1, box.y, 1), (1, box.y + box.width, -1)
    for axis, side, inwards in sides:
        kept = []
        for start, end in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            before, after = (start[axis] - side) * inwards, (end[axis] - side) * inwards
            if before >= 0:
                kept.append(start)
            if before * after < 0:
                share = before / (before - after)
                kept.append((start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share))
        polygon = kept
    return polygon


def _turn(a: _Point, b: _Point, c: _Point) -> float:
    """Above zero if the way from `a` through `b` to `c` bends left."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _hull(points: Iterable[_Point]) -> list[_Point]:
    """Anticlockwise."""
    ordered, hull = sorted(set(points)), []
    for way in (ordered, ordered[::-1]):
        half: list[_Point] = []
        for point in way:
            while len(half) > 1 and _turn(half[-2], half[-1], point) <= 0:
                half.pop()
            half.append(point)
        hull += half[:-1]
    return hull


def _surrounds(hull: list[_Point], point: _Point) -> bool:
    edges = zip(hull, hull[1:] + hull[:1], strict=True)
    return len(hull) > 2 and all(_turn(start, end, point) >= 0 for start, end in edges)


def _piles_with(wanted: Sequence[Stack], stacks: Sequence[Stack]) -> Iterator[list[Stack]]:
    """Stacks off the floor that touch, directly or through others. Those on the floor cannot tip."""
    touching: defaultdict[Stack, list[Stack]] = defaultdict(list)
    for stack in stacks if wanted else ():
        for lower, _ in stack.bearers:
            touching[stack].append(lower)
            touching[lower] += [stack] if lower.space.z else []
    seen: set[Stack] = set()
    for start in wanted:
        if start not in seen:
            pile = {start: None}
            waiting = [start]
            while waiting:
                new = [other for other in touching[waiting.pop()] if other not in pile]
                pile.update(dict.fromkeys(new))
                waiting += new
            seen.update(pile)
            yield list(pile)


def _falling(stacks: Sequence[Stack]) -> Stack | None:
    """The stack that needs most outside help to stand, if the least help that will do is any at all."""
    from pyscipopt import Model, quicksum  # slow to load, and seldom needed

    model, present = Model(), set(stacks)
    model.hideOutput()
    forces: defaultdict[Stack, list[tuple[Any, int, _Point]]] = defaultdict(list)  # size, sign, place
    raised = [stack for stack in stacks if stack.space.z]
    for stack in raised:
        bearers = [lower for lower, _ in stack.bearers if lower in present]
        if not bearers:
            return stack
        for lower in bearers:
            for corner in _within(_footprint(lower.space), stack.space):
                force = model.addVar()
                forces[stack].append((force, 1, corner))
                forces[lower].append((force, -1, corner))
    helps = {stack: [model.addVar(obj=1) for _ in range(4)] for stack in raised}
    for stack in raised:
        box, weight = stack.space, max(stack.item.weight, _LEAST_WEIGHT) * len(stack.boxes)
        model.addCons(quicksum(sign * force for force, sign, _ in forces[stack]) == weight)
        for axis, (start, size) in enumerate(((box.x, box.length), (box.y, box.width))):
            turning = (
                force * (sign * ((at[axis] - start) / size - 0.5)) for force, sign, at in forces[stack]
            )
            model.addCons(quicksum(turning) == helps[stack][2 * axis] - helps[stack][2 * axis + 1])
    model.optimize()
    needs = {stack: sum(map(model.getVal, each)) for stack, each in helps.items()}
    return max(needs, key=needs.__getitem__) if sum(needs.values()) > _ROUNDING else None
