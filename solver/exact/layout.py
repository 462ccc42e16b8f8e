"""Where boxes stand, as variables and constraints (3.2, 3.3 and Appendix A of the thesis).

Two boxes in one truck lie apart along some axis, in a direction that the unloading order allows. Fragility
and support, which the thesis leaves out of its models, are in this one; support makes it quadratic.
Bearing, stability, axles and balance are not: a bound still holds, but a load counts only once it is checked.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from pyscipopt import quicksum

from solver.checking.loads import load_violations
from solver.compiled.records import Array, new_array
from solver.exact.scip import Expression, Model
from solver.model import Item, Problem, Rules, Vehicle
from solver.packing.cargo.lines import highest_base
from solver.packing.cargo.turns import Size, turns
from solver.packing.packer import Packer, unpack_blocks
from solver.packing.records import Block
from solver.plan import Stop, Trip

_X, _Y, _Z = _AXES = range(3)

_Apart = tuple[int, int, int, int]  # along an axis, one piece ends before another starts, by a gap


@dataclass(frozen=True)
class Piece:
    """One box."""

    customer: str
    item: Item
    line: int  # what its block is named by
    stop: int = 0  # a higher number leaves the truck later


class Layout:
    """`room` is the largest truck; the caller may hold `ends` within a smaller one."""

    def __init__(self, model: Model, pieces: Sequence[Piece], room: Size, rules: Rules) -> None:
        self._model, self._pieces, self._room, self._rules = model, pieces, room, rules
        self._turns = [
            [t for t in turns(p.item) if all(t[axis] <= room[axis] for axis in _AXES)] for p in pieces
        ]
        self._chosen = [[model.addVar(vtype="B") for _ in allowed] for allowed in self._turns]
        self._starts = [[model.addVar(vtype="I", ub=room[axis]) for axis in _AXES] for _ in pieces]
        self._sizes = [
            [
                quicksum(turn[axis] * flag for turn, flag in zip(allowed, chosen, strict=True))
                for axis in _AXES
            ]
            for allowed, chosen in zip(self._turns, self._chosen, strict=True)
        ]
        self.ends = [
            [self._starts[n][axis] + self._sizes[n][axis] for axis in _AXES] for n in range(len(pieces))
        ]
        self._carried: list[list[Expression]] = [[] for _ in pieces]
        for piece, starts in zip(pieces, self._starts, strict=True):
            model.chgVarUb(starts[_Z], min(room[_Z], highest_base(piece.item, rules)))
        for chosen, ends in zip(self._chosen, self.ends, strict=True):
            model.addCons(quicksum(chosen) == 1)
            for axis in _AXES:
                model.addCons(ends[axis] <= room[axis])

    def fill_one_truck(self) -> None:
        for a, b in combinations(range(len(self._pieces)), 2):
            self.keep_apart(a, b, 1)
            if self._pieces[a] == self._pieces[b]:  # twins would double every solution
                self._model.addCons(self._starts[a][_X] <= self._starts[b][_X])
        self.require_support()

    def keep_apart(self, a: int, b: int, together: Expression) -> None:
        """`together` is 1 if the two share a truck, and 0 if not."""
        flags = []
        for way in self._ways(a, b):
            if all(self._have_room(axis, a, b) for axis, *_ in way):
                flags.append(flag := self._model.addVar(vtype="B"))
                for axis, first, second, gap in way:
                    slack = (self._room[axis] + gap) * (1 - flag)
                    self._model.addCons(self.ends[first][axis] + gap <= self._starts[second][axis] + slack)
        self._model.addCons(quicksum(flags) >= together)
        for upper, lower in ((a, b), (b, a)):
            if self._rules.support and self._may_rest_on(upper, lower) and self._have_room(_Z, a, b):
                self._carried[upper].append(self._area_carried(upper, lower, together))

    def require_support(self) -> None:
        """After every `keep_apart`."""
        for number, areas in enumerate(self._carried if self._rules.support else ()):
            raised = self._model.addVar(vtype="B")
            self._model.addCons(self._starts[number][_Z] <= self._room[_Z] * raised)
            for (length, width, _), chosen in zip(self._turns[number], self._chosen[number], strict=True):
                needed = self._rules.min_support * length * width
                self._model.addCons(quicksum(areas) >= needed * (raised + chosen - 1))

    def _ways(self, a: int, b: int) -> Iterator[list[_Apart]]:
        """Every legal way for two pieces to lie in one truck."""
        for first, second in ((a, b), (b, a)):
            in_the_way = self._rules.lifo and self._pieces[first].stop < self._pieces[second].stop
            gap = int(not self._may_rest_on(second, first))
            yield [(_Y, first, second, 0)]
            if not in_the_way:
                yield [(_X, first, second, 0)]
            if not in_the_way or self._rules.manual_lifo:
                yield [(_Z, first, second, gap)]
            if in_the_way:  # a later box may be nearer the door if it is wholly higher, or wholly lower
                yield [(_X, first, second, 0), (_Z, first, second, 0)]
                if not self._may_rest_on(first, second):
                    yield [(_X, first, second, 0), (_Z, second, first, 0)]

    def _have_room(self, axis: int, *numbers: int) -> bool:
        least = [min((turn[axis] for turn in self._turns[number]), default=0) for number in numbers]
        return sum(least) <= self._room[axis]

    def _may_rest_on(self, upper: int, lower: int) -> bool:
        top, bearer = self._pieces[upper], self._pieces[lower]
        crushes = not bearer.item.stackable or (bearer.item.fragile and not top.item.fragile)
        return not (self._rules.fragility and crushes) and not (self._rules.lifo and top.stop > bearer.stop)

    def _area_carried(self, upper: int, lower: int, together: Expression) -> Expression:
        model, rests = self._model, self._model.addVar(vtype="B")
        model.addCons(rests <= together)
        step = self._starts[upper][_Z] - self.ends[lower][_Z]
        model.addCons(step <= self._room[_Z] * (1 - rests))
        model.addCons(-step <= self._room[_Z] * (1 - rests))
        overlaps = []
        for axis in (_X, _Y):
            most = min(max(turn[axis] for turn in self._turns[number]) for number in (upper, lower))
            overlaps.append(overlap := model.addVar(vtype="I", ub=most))
            model.addCons(overlap <= most * rests)
            for one, other in ((upper, lower), (lower, upper)):
                model.addCons(overlap <= self._sizes[one][axis])
                model.addCons(
                    overlap
                    <= self.ends[one][axis] - self._starts[other][axis] + self._room[axis] * (1 - rests)
                )
        area = model.addVar()
        model.addCons(area <= overlaps[_X] * overlaps[_Y])
        return area

    def load(self, problem: Problem, vehicle: Vehicle, members: Sequence[int]) -> Array[Block] | None:
        """The blocks of these pieces in the best solution, in loading order.

        None if they break a rule of `problem`: one that this model was spared, or one lost to rounding.
        """
        solution, pieces = self._model.getBestSol(), [self._pieces[number] for number in members]
        blocks = new_array(Block, len(members))
        for position, number in enumerate(members):
            figures = (round(solution[figure]) for figure in (*self._starts[number], *self._sizes[number]))
            blocks[position] = position, *figures, 1, 1
        boxes = tuple(unpack_blocks(blocks, [(piece.customer, piece.item.id) for piece in pieces]))
        visits = dict.fromkeys(piece.customer for piece in sorted(pieces, key=lambda piece: piece.stop))
        stops = tuple(Stop(customer=customer, arrival=0, start=0, departure=0) for customer in visits)
        truck = Trip(vehicle=vehicle.name, stops=stops, boxes=boxes, distance=0, cost=0, leaves=0, returns=0)
        if any(load_violations(problem, truck)):
            return None
        return Packer(Rules()).in_loading_order(
            vehicle, blocks, [(piece.line, piece.stop) for piece in pieces]
        )
