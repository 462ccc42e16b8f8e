"""Where a trip's walls stand. They follow from its load, so no packer or editor has to pass them on.

Seen from the side, a load is runs of boxes with gaps between them, and a wall can stand only in a gap. The
runs are shared out among the compartments, from the cab to the rear. A wall that moves then stands against
the front of the load behind it, which it holds when the truck brakes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import accumulate

from solver.checking.compartments import has_its_walls, reach_in_compartments
from solver.checking.pallet_truck import way_out_violations
from solver.checking.stacks import stacks_of
from solver.evaluation.capacity import space_share
from solver.model import Item, Problem, Temperature, Vehicle
from solver.plan import Box, Counted, PlacedCompartment, Trip, with_room_as_boxes

_Span = tuple[int, int]  # the first and the last place in which a wall may stand
_Choice = tuple[tuple[int, _Span], ...]  # for each wall: how many runs are ahead of it, and its span
_WARMER = 100  # against 1 for a step colder: goods that go warm spoil


@dataclass
class _Run:
    """Boxes between which no wall can stand."""

    start: int
    end: int
    temperatures: set[Temperature] = field(default_factory=set)  # of its deliveries
    boxes: tuple[list[Box], list[Box]] = field(default_factory=lambda: ([], []))  # delivered and collected
    collections: Counter[Temperature] = field(default_factory=Counter)  # how many boxes want each

    def gap_to(self, space: Temperature) -> int:
        return sum(count * temperature_gap(own, space) for own, count in self.collections.items())


def temperature_gap(goods: Temperature, space: Temperature) -> int:
    """How badly a compartment suits a collection; 0 for one of its own temperature."""
    steps = list(Temperature).index(space) - list(Temperature).index(goods)
    return steps if steps >= 0 else -steps * _WARMER


def collection_gaps(problem: Problem, trip: Trip) -> dict[Box, int]:
    """The `temperature_gap` of each box that is collected into a compartment."""
    return {
        box: temperature_gap(item.temperature, part.temperature)
        for box in with_room_as_boxes(trip).collected
        for part in trip.compartments
        if part.start <= box.x < part.end and (item := ordered_item(problem, box))
    }


def ordered_item(problem: Problem, piece: Box | Counted) -> Item | None:
    """None for a piece of another day's load."""
    order = problem.customers_by_id.get(piece.customer)
    return order.items_by_id.get(piece.item) if order else None


def compartments_for(problem: Problem, trip: Trip, earlier: Trip) -> tuple[PlacedCompartment, ...]:
    """Those of the `earlier` trip, if some box has stayed and they still serve.

    If no walls suit the load, any are given, and the checker names the boxes that are wrong.
    """
    vehicle, walls = problem.vehicles_by_name[trip.vehicle], None
    is_own = has_its_walls(vehicle, earlier.compartments)
    if trip.all_boxes:
        search = _WallSearch(problem, trip)
        if is_own and not set(earlier.all_boxes).isdisjoint(trip.all_boxes):
            walls = search.walls([0, *(part.end for part in earlier.compartments)])
        walls = walls or search.walls() or search.walls(minds_reach=False)
        if not walls and is_own:
            return earlier.compartments
    walls = walls or _walls_by_shares(problem, vehicle, trip.counted)
    return tuple(
        PlacedCompartment(temperature=part.temperature, start=start, end=end)
        for part, start, end in zip(vehicle.compartments, walls, walls[1:], strict=False)
    )


class _WallSearch:
    """Its walls begin with the cab's, and end with that behind the last compartment."""

    def __init__(self, problem: Problem, trip: Trip) -> None:
        self._problem, self._trip = problem, trip
        self._vehicle, self._runs = problem.vehicles_by_name[trip.vehicle], _runs_of(problem, trip)
        parts = self._vehicle.compartments
        # Otherwise the temperatures leave each run only one compartment.
        collects = any(run.boxes[True] for run in self._runs)
        has_choice = collects or len({part.temperature for part in parts}) < len(parts)
        self._reach_decides = has_choice and problem.rules.lifo and "rear" in self._vehicle.doors

    def walls(self, pinned: Sequence[int] = (), *, minds_reach: bool = True) -> list[int] | None:
        parts, runs, rear = self._vehicle.compartments, self._runs, self._vehicle.length_in_use

        @cache
        def from_wall(number: int, first: int, span: _Span) -> tuple[int, _Choice] | None:
            """The walls from this one on that suit the collections best, after the sum of their gaps."""
            if pinned:
                span = max(span[0], pinned[number]), min(span[1], pinned[number])
            if span[0] > span[1]:
                return None
            if number == len(parts):
                is_complete = first == len(runs) and span[0] <= rear <= span[1]
                return (0, ((first, (rear, rear)),)) if is_complete else None
            best = None
            for end in self._ends(number, first):
                nearest, farthest = span[0] + (parts[number].length or 0), rear
                if parts[number].length:
                    farthest = span[1] + nearest - span[0]
                nearest = max(nearest, runs[end - 1].end if end else 0)
                farthest = min(farthest, runs[end].start if end < len(runs) else rear)
                if not (rest := from_wall(number + 1, end, (nearest, farthest))):
                    continue
                gap = rest[0] + sum(run.gap_to(parts[number].temperature) for run in runs[first:end])
                if best and best[0] <= gap:
                    continue
                if not minds_reach or self._is_within_reach(runs[first:end]):
                    best = gap, ((first, span), *rest[1])
                    if not gap:
                        break
            return best

        found = from_wall(0, 0, (0, 0))
        return self._placed(found[1]) if found else None

    def _ends(self, number: int, first: int) -> range:
        """Of the runs that this compartment could take. Where it is all one, the ambient one takes most."""
        temperature, end = self._vehicle.compartments[number].temperature, first
        while end < len(self._runs) and self._runs[end].temperatures <= {temperature}:
            end += 1
        return range(end, first - 1, -1) if temperature is Temperature.AMBIENT else range(first, end + 1)

    def _is_within_reach(self, runs: Sequence[_Run]) -> bool:
        if not (self._reach_decides and runs[1:]):
            return True
        delivered, collected = ([box for run in runs for box in run.boxes[way]] for way in (0, 1))
        problem, vehicle = self._problem, self._vehicle
        space = PlacedCompartment(temperature=Temperature.AMBIENT, start=0, end=vehicle.length)
        alone = replace(self._trip, boxes=tuple(delivered), collected=tuple(collected), compartments=(space,))
        is_blocked = any(reach_in_compartments(problem, alone, stacks_of(problem, delivered)[0]))
        return not (is_blocked or any(way_out_violations(problem, vehicle, alone)))

    def _placed(self, choice: _Choice) -> list[int]:
        """Spare room goes to compartments that are in use, so that the others need no wall."""
        parts, walls = self._vehicle.compartments, [self._vehicle.length_in_use]
        can_grow = [not part.length and choice[n][0] < choice[n + 1][0] for n, part in enumerate(parts)]
        for number in reversed(range(len(parts))):
            nearest, farthest = choice[number][1]
            if length := parts[number].length:
                walls.append(walls[-1] - length)
            elif can_grow[number] and not any(can_grow[:number]):
                walls.append(nearest)
            else:
                walls.append(min(farthest, walls[-1]))
        return walls[::-1]


def _runs_of(problem: Problem, trip: Trip) -> list[_Run]:
    runs: list[_Run] = []
    for box in sorted(with_room_as_boxes(trip).all_boxes, key=lambda box: box.x):
        if item := ordered_item(problem, box):
            if not runs or runs[-1].end <= box.x:
                runs.append(_Run(box.x, box.x))
            runs[-1].end = max(runs[-1].end, box.x + box.length)
            runs[-1].boxes[item.collect].append(box)
            if item.collect:
                runs[-1].collections[item.temperature] += 1
            else:
                runs[-1].temperatures.add(item.temperature)
    return runs


def _walls_by_shares(problem: Problem, vehicle: Vehicle, counted: Sequence[Counted]) -> list[int]:
    """For goods without places: the walls that move share the length by what the fixed ones cannot hold."""
    parts, needs = vehicle.compartments, dict.fromkeys(Temperature, 0.0)
    for goods in counted:
        if (item := ordered_item(problem, goods)) and not item.collect:
            share = space_share(item.with_quantity(goods.quantity), vehicle, problem.rules)
            needs[item.temperature] += min(share, 1.0) * vehicle.length
    for part in parts:
        needs[part.temperature] -= part.length or 0
    claims = [0.0 if part.length else max(0.0, needs.pop(part.temperature, 0.0)) for part in parts]
    if not any(claims) and (movable := [n for n, part in enumerate(parts) if not part.length]):
        claims[max(movable, key=lambda n: parts[n].temperature is Temperature.AMBIENT)] = 1.0
    fixed = list(accumulate((part.length or 0 for part in parts), initial=0))
    return [
        ahead + round((vehicle.length - fixed[-1]) * claimed / (sum(claims) or 1.0))
        for ahead, claimed in zip(fixed, accumulate(claims, initial=0.0), strict=True)
    ]
