"""Fill one truck after another by beam search, ever wider."""

from __future__ import annotations

import time
from functools import partial

import numpy as np

from solver.common.arrays import Ints
from solver.fewest_trucks.first_fit import TruckFiller, first_fit
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.shared_best import SharedBest
from solver.packing.beam.search import Beam, widths

_MANY_BOXES = 20  # in a truck: with fewer, trading boxes between trucks does better
_SHARE_WITH_FEW, _SHARE_WITH_MANY = 0.03, 0.6  # of the time
_WORK_PER_SECOND = 1e6
_MOST_LINES = 300  # of a cargo with more, each truck sees a sample


def fill_densely(shared: SharedBest, truck_filler: TruckFiller, thread: int) -> None:
    consignment, budget = shared.consignment, shared.budget
    trucks = max(1, len(shared.best.loads))
    is_dense = consignment.box_count >= _MANY_BOXES * trucks
    if (consignment.problem.keep_together and shared.bound > 1) or (thread and not is_dense):
        return
    # With one truck to fill there is nothing to trade.
    is_single = trucks == 1 or (trucks == 2 and shared.bound == 1)
    share = _SHARE_WITH_FEW if not is_dense else 1.0 if is_single else _SHARE_WITH_MANY
    filler = _Filler(shared, truck_filler, thread, share * budget.planned_seconds)
    for width in widths():
        if filler.is_over() or not filler.could_widen:
            return
        filler.could_widen = False
        shared.offer(first_fit(shared, partial(filler.fill, width)), or_lighter=True)


class _Filler:
    def __init__(self, shared: SharedBest, truck_filler: TruckFiller, thread: int, seconds: float) -> None:
        self._shared, self._filler = shared, truck_filler
        self._beam = Beam(shared.consignment.problem.rules, shared.halt, variant=thread)
        self._deadline, self._work = time.monotonic() + seconds, seconds * _WORK_PER_SECOND
        self.could_widen = True

    def is_over(self) -> bool:
        is_timed = self._shared.budget.iterations is None
        is_spent = time.monotonic() > self._deadline if is_timed else self._beam.work >= self._work
        return is_spent or self._shared.is_over(0)

    def fill(self, width: int, vehicle: int, left: Ints) -> Load | None:
        consignment, beam = self._shared.consignment, self._beam
        if self.is_over():
            return self._filler.quickly(vehicle, left)
        lines = consignment.lines.copy()
        lines["quantity"] *= left[consignment.lot_of_line]
        lines = lines[consignment.fitting(lines, vehicle) & (lines["quantity"] > 0)]
        lines = lines[consignment.together(lines, self._shared.may_run_short)]
        lines = lines[:: 1 + len(lines) // _MOST_LINES]
        if not beam.start(consignment.problem.fleet[vehicle], [lines], width):
            return None
        self.could_widen |= beam.search(width, self.is_over)
        is_whole = beam.is_complete and len(lines) == np.count_nonzero(left[consignment.lot_of_line])
        if not len(beam.blocks) or (consignment.problem.keep_together and not is_whole):
            return self._filler.quickly(vehicle, left)
        return Load(vehicle, beam.blocks)
