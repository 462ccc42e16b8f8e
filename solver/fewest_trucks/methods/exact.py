"""The exact model for the fewest trucks: 3.2 of the thesis, and 3.3 where orders are kept together."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from itertools import combinations, pairwise, product

from pyscipopt import quicksum

from solver.evaluation.capacity import WEIGHT_TOLERANCE
from solver.exact.layout import Layout, Piece
from solver.exact.scip import Expression, new_model, optimize
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.methods.units import Units
from solver.fewest_trucks.shared_best import SharedBest
from solver.loading import LoadingProblem
from solver.model import Rules
from solver.packing.cargo.cargo_space import could_carry
from solver.packing.packer import Packer

_MOST_BOXES = 80

_REPACKING_EFFORT = 64


def require_small(problem: LoadingProblem) -> None:
    if any(vehicle.arches for vehicle in problem.fleet):
        raise ValueError("The method exact cannot plan wheel arches. Use the default method.")
    if (count := sum(customer.box_count for customer in problem.customers)) > _MOST_BOXES:
        raise ValueError(
            f"The exact method takes at most {_MOST_BOXES} boxes, not {count:,}. Use the default method."
        )


def solve_exactly(shared: SharedBest) -> None:
    """Look for a plan with fewer trucks than the best; failing to find one raises the bound.

    Support is left out first: the bound then still holds, and the packer can often make the loads stand.
    """
    rules = shared.consignment.problem.rules
    for stage in dict.fromkeys([replace(rules, support=False), rules]):
        if shared.is_over(0):
            return
        known = math.inf if shared.best.left_worth else len(shared.best.loads)
        assignment = _Assignment(shared, stage, known - 1)
        bound = min(
            known, optimize(assignment.model, shared.budget.end if assignment.is_whole else 0, shared.halt)
        )
        if math.isfinite(bound) and not shared.consignment.divided:  # another division might do better
            shared.bound = max(shared.bound, math.ceil(bound - 1e-6))
        if not assignment.model.getNSols():
            return
        if loads := assignment.loads():
            shared.offer(loads)


class _Assignment:
    def __init__(self, shared: SharedBest, rules: Rules, most_trucks: float) -> None:
        self._consignment = consignment = shared.consignment
        self._fleet, self.model = consignment.problem.fleet, new_model()
        volumes = consignment.goods.lots["volume"]
        self._lots = sorted(Units(consignment).lots, key=lambda lot: -volumes[lot])  # by unit
        self._slots = [  # a type of truck, and which one of that type
            (vehicle, rank)
            for vehicle in consignment.vehicles
            for rank in range(int(min(consignment.limits[vehicle], most_trucks, len(self._lots))))
        ]
        self._on = [[self._may_ride(unit, *slot) for slot in self._slots] for unit in range(len(self._lots))]
        self._limit_trucks(shared.bound, most_trucks)

        pieces: list[Piece] = []
        self._members: list[range] = []  # by unit: its pieces
        for lot in self._lots:
            owner, lines = consignment.lots[lot], consignment.lines_of(lot)
            boxes = [
                Piece(owner.customer, item, line)
                for line, item in zip(lines, owner.items, strict=True)
                for _ in range(item.quantity)
            ]
            self._members.append(range(len(pieces), len(pieces) + len(boxes)))
            pieces += boxes
        self._layout = self._lay_out(pieces, rules)
        self.is_whole = self._keep_apart(rules, shared)

    def _may_ride(self, unit: int, vehicle: int, rank: int) -> Expression:
        """Trucks of one type are alike, so the first unit takes the first, and so on."""
        lot = self._consignment.lots[self._lots[unit]]
        possible = rank <= unit and self._consignment.could_take(vehicle, lot)
        return self.model.addVar(vtype="B", ub=int(possible))

    def _limit_trucks(self, least: int, most: float) -> None:
        model, lots = self.model, self._consignment.goods.lots[self._lots]
        used = [model.addVar(vtype="B", obj=1) for _ in self._slots]
        model.addCons(least <= (quicksum(used) <= min(most, len(used))))
        for trucks in self._on:
            model.addCons(quicksum(trucks) == 1)
        for slot, (number, _) in enumerate(self._slots):
            vehicle, riders = self._fleet[number], [trucks[slot] for trucks in self._on]
            for shares in (
                lots["volume"] / vehicle.volume,
                lots["weight"] / (vehicle.payload + WEIGHT_TOLERANCE),
            ):
                model.addCons(
                    quicksum(s * rider for s, rider in zip(shares.tolist(), riders, strict=True))
                    <= used[slot]
                )
            for rider in riders:
                model.addCons(rider <= used[slot])
        for slot, following in pairwise(range(len(used))):
            if self._slots[following][1]:
                model.addCons(used[following] <= used[slot])

    def _lay_out(self, pieces: list[Piece], rules: Rules) -> Layout:
        spaces = {
            v: self._consignment.goods.spaces[["length", "width", "height"]][v].item()
            for v in self._consignment.vehicles
        }
        length, width, height = map(max, zip(*spaces.values(), strict=True))
        layout = Layout(self.model, pieces, (length, width, height), rules)
        for trucks, members in zip(self._on, self._members, strict=True):
            for piece, axis in product(members, range(3)) if len(spaces) > 1 else ():
                sides = (
                    spaces[vehicle][axis] * rides
                    for (vehicle, _), rides in zip(self._slots, trucks, strict=True)
                )
                self.model.addCons(layout.ends[piece][axis] <= quicksum(sides))
        return layout

    def _keep_apart(self, rules: Rules, shared: SharedBest) -> bool:
        """False if time ran out before the model was complete."""
        for members in self._members:
            for a, b in combinations(members, 2):
                self._layout.keep_apart(a, b, 1)
        goods = self._consignment.goods
        kinds = goods.kinds[goods.lots["first_line"][self._lots]]
        for first, second in combinations(range(len(self._lots)), 2):
            if shared.halted or time.monotonic() > shared.budget.end:
                return False
            together = self.model.addVar(vtype="B", ub=int(not goods.clashes[kinds[first], kinds[second]]))
            for one, other in zip(self._on[first], self._on[second], strict=True):
                self.model.addCons(together >= one + other - 1)
                if rules.support:  # only a box in the same truck can carry another
                    self.model.addCons(together <= 1 - one + other)
            for a, b in product(self._members[first], self._members[second]):
                self._layout.keep_apart(a, b, together)
        self._layout.require_support()
        return True

    def loads(self) -> list[Load] | None:
        """Those of the best solution, repacked where they break a rule; None if one stays illegal."""
        consignment, solution, loads = self._consignment, self.model.getBestSol(), []
        for slot, (number, _) in enumerate(self._slots):
            units = [unit for unit, trucks in enumerate(self._on) if solution[trucks[slot]] > 0.5]
            if not units:
                continue
            vehicle, lots = self._fleet[number], [self._lots[unit] for unit in units]
            blocks = self._layout.load(
                consignment.problem, vehicle, [p for u in units for p in self._members[u]]
            )
            if blocks is None:
                lines = consignment.bundled([lots]).lines
                blocks = Packer(consignment.problem.rules).load(vehicle, [lines], _REPACKING_EFFORT)
            if blocks is None or not could_carry(
                vehicle, [i for lot in lots for i in consignment.lots[lot].items], consignment.problem.rules
            ):
                return None
            loads.append(Load(number, blocks))
        return loads
