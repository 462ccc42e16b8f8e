"""The model of Appendix A for one truck: can it be loaded at all, and in how little length?"""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solver.common.arrays import Ints
from solver.compiled.records import Array
from solver.exact.layout import Layout, Piece
from solver.exact.scip import new_model, optimize
from solver.model import Item, Problem, Vehicle
from solver.packing.records import Block

MOST_BOXES = 40


@dataclass(frozen=True)
class Verdict:
    least_length: float  # proven; infinite if there is no load
    blocks: Array[Block] | None = None  # legal under every rule of the problem; lines count the cargo's items


def is_modelled(problem: Problem, vehicle: Vehicle) -> bool:
    """Other doors and wheel arches allow loads that the model does not know, so its bound would be false."""
    has_one_door = vehicle.doors == ("rear",) or not problem.rules.lifo
    return has_one_door and not (vehicle.arches or vehicle.compartments)


def pieces_of(cargo: Mapping[str, Sequence[Item]]) -> list[Piece]:
    """For the items of each customer in visiting order."""
    lines = [(customer, item, stop) for stop, (customer, items) in enumerate(cargo.items()) for item in items]
    return [
        Piece(customer, item, line, stop)
        for line, (customer, item, stop) in enumerate(lines)
        for _ in range(item.quantity)
    ]


def judge(
    problem: Problem,
    vehicle: Vehicle,
    pieces: Sequence[Piece],
    limits: tuple[float, Ints],
    shortest: bool = False,
) -> Verdict:
    """Within a deadline and a halt flag. Support is left out first, which often settles it."""
    verdict, rules = Verdict(-math.inf), problem.rules
    for stage in dict.fromkeys([replace(rules, support=False), rules]) if len(pieces) <= MOST_BOXES else ():
        if time.monotonic() > limits[0]:
            break
        model = new_model()
        layout = Layout(model, pieces, (vehicle.length, vehicle.width, vehicle.height), stage)
        layout.fill_one_truck()
        volume = sum(piece.item.volume for piece in pieces)
        least = max(verdict.least_length, math.ceil(volume / (vehicle.width * vehicle.height)))
        length = model.addVar(vtype="I", lb=least, obj=float(shortest))
        for ends in layout.ends:
            model.addCons(ends[0] <= length)
        model.addCons(length <= vehicle.length)
        bound = optimize(model, *limits)
        blocks = layout.load(problem, vehicle, range(len(pieces))) if model.getNSols() else None
        verdict = Verdict(max(least, math.ceil(bound - 1e-6) if math.isfinite(bound) else bound), blocks)
        if blocks is not None or not model.getNSols():
            break
    return verdict
