"""Column generation for the fewest trucks (4.4): a column is one loaded truck, priced by six orders."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from solver.columns.branching import Generation, Node
from solver.columns.master import Column
from solver.common.arrays import Floats, Ints
from solver.fewest_trucks import parameters as params
from solver.fewest_trucks.first_fit import TruckFiller, first_fit
from solver.fewest_trucks.lots import Load
from solver.fewest_trucks.methods.units import Units
from solver.fewest_trucks.shared_best import LoadedFleet, SharedBest
from solver.fewest_trucks.working_load import Goods, clear_working_load, fill
from solver.packing.extreme_points.placing import CRITERIA, VOLUME_HEIGHT, XYZ


def generate_patterns(shared: SharedBest, truck_filler: TruckFiller, seed: int, on_pairs: bool) -> None:
    """Dive, or branch on pairs, again and again; each time counts as one iteration."""
    units, done, fruitless = Units(shared.consignment), 0, 0
    while not shared.is_over(done) and fruitless < params.FRUITLESS_DIVES:
        pricer = _Pricer(shared, truck_filler, units, seed + done)
        master = Generation(
            pricer, [params.ALONE] * len(units), shared.consignment.limits, shared.budget, seed + done
        )
        while (
            not shared.is_over(done)
            and fruitless < params.FRUITLESS_DIVES
            and len(master) < params.MOST_COLUMNS
        ):
            known = len(master)
            if on_pairs:
                master.branch_on_pairs(units.goods.lots["volume"])
            else:
                master.dive(params.DIVING_THRESHOLD)
            done, fruitless = done + 1, 0 if len(master) > known else fruitless + 1


class _Pricer:
    def __init__(self, shared: SharedBest, truck_filler: TruckFiller, units: Units, seed: int) -> None:
        self._shared, self._filler, self._units = shared, truck_filler, units
        self._random = np.random.default_rng(seed)
        self._rest = truck_filler.on_points(VOLUME_HEIGHT, XYZ)
        self._loads: dict[Column, Load] = {}
        self._incumbent: tuple[LoadedFleet | None, list[Column]] = None, []

    def is_over(self) -> bool:
        return self._shared.is_over(0)

    def incumbent(self) -> list[Column]:
        if (best := self._shared.best) is not self._incumbent[0]:
            pairs = zip(best.loads, self._units.held_by(best.loads), strict=True)
            self._incumbent = best, [self._column(load, rows) for load, rows in pairs]
        return self._incumbent[1]

    def complete(self, columns: Sequence[Column]) -> bool:
        return self._shared.offer(first_fit(self._shared, self._rest, [self._loads[c] for c in columns]))

    def price(self, node: Node, row_duals: Floats, group_duals: Floats) -> Iterator[Column]:
        consignment, working = self._shared.consignment, self._filler.working
        bundles = node.bundles(len(self._units))
        goods = consignment.bundled([self._units.lots[row] for row in bundle] for bundle in bundles)
        position = {row: number for number, bundle in enumerate(bundles) for row in bundle}
        rivals = np.array([position[row] for pair in node.apart for row in pair], np.int64)
        prizes = np.array([row_duals[bundle].sum() for bundle in bundles])
        for vehicle in consignment.vehicles:
            for queue in self._queues(goods, prizes):
                left = np.ones(len(bundles), np.int64)
                working.extremes.criterion, working.extremes.first_turn = self._random.integers(
                    CRITERIA, size=2
                )
                clear_working_load(goods, working, vehicle)
                fill(goods, working, queue, left, rivals, self._shared.halt)
                taken = np.flatnonzero(left == 0)
                if prizes[taken].sum() + group_duals[vehicle] > 1 and (
                    load := self._filler.finished_load(vehicle)
                ):
                    yield self._column(load, sorted(row for number in taken for row in bundles[number]))

    def _queues(self, goods: Goods, prizes: Floats) -> Iterator[Ints]:
        """By dual: alone, for the volume, for the sum of the sides, and for each side (4.4.2)."""
        sides = goods.lines["turns"][:, 0] * goods.lines["quantity"][:, None]
        length, width, height = np.add.reduceat(sides, goods.lots["first_line"]).T
        volume = goods.lots["volume"]
        prizes = prizes + 1e-9 * volume / volume.max()  # of those that pay nothing, the largest first
        for divisor in (1, volume, length + width + height, height, width, length):
            for noise in params.NOISES:
                yield np.argsort(-prizes / divisor * self._random.uniform(1 - noise, 1 + noise, len(prizes)))

    def _column(self, load: Load, rows: Sequence[int]) -> Column:
        column = Column(tuple(rows), load.vehicle, 1.0)
        self._loads.setdefault(column, load)
        return column
