"""Keep the few starts of a load whose greedy endings hold most, and begin again ever wider."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.common.arrays import Ints
from solver.compiled.records import Array, as_array, new_array, new_record
from solver.model import Rules, Vehicle
from solver.packing.beam import parameters as params
from solver.packing.beam.bricks import grids, join_bricks
from solver.packing.beam.heuristic_weights import HOVERING, STANDING, STOP_BY_STOP, varied
from solver.packing.beam.partial_loads import expand, lay_best
from solver.packing.beam.records import FILLABLE_CELLS, MAX_BRICKS, MAX_CHOICES, BeamState, BrickWeights, Move
from solver.packing.cargo.lines import TEMPERATURE_BITS
from solver.packing.packer import Packer
from solver.packing.records import MILLION, Block, Line
from solver.packing.rules.validation import validate_load

_Child = tuple[float, Array[Move], Array[Move]]  # the worth of its ending, a path, and one more move


def widths() -> Iterator[int]:
    """Each takes about twice as long as the one before."""
    width = 1
    while width < MAX_CHOICES:
        yield width
        width = max(width + 1, round(width * math.sqrt(2)))


class Beam:
    """For one thread. After `start`, each `search` may improve `blocks`."""

    def __init__(self, rules: Rules, halt: Ints, *, variant: int = 0) -> None:
        self._packer, self._halt, self._variant = Packer(rules, halt), halt, variant
        self._beam = new_record(BeamState)
        self.blocks: Array[Block] = new_array(Block, 0)
        self.volume = self.wanted = 0.0  # in `blocks`, and of the whole cargo

    @property
    def work(self) -> float:
        return self._packer.work

    @property
    def is_complete(self) -> bool:
        return self.volume >= self.wanted * (1 - 1e-12)

    def start(self, vehicle: Vehicle, stops: Sequence[Array[Line]], width: int = MAX_CHOICES) -> bool:
        """With the lines of each stop, in visiting order. False if a box cannot go in, or is collected.

        Estimated room and walls are left to the other packers. A search of little `width` is not worth many
        bricks.
        """
        beam, packer = self._beam, self._packer.record
        self.blocks, self.volume, beam.best_volume = self.blocks[:0], 0.0, 0.0
        vehicle = _as_one_space(vehicle, stops)
        beam.off_centre_volume = 0.0
        if (
            vehicle.compartments
            or not self._packer.start(vehicle, reversed(stops))
            or not packer.cargo.line_count
            or packer.cargo.collects
            or packer.cargo.estimated_count
        ):
            return False
        lines, space = (
            packer.cargo.lines[: packer.cargo.line_count],
            (vehicle.length, vehicle.width, vehicle.height),
        )
        self.wanted, has_legs = float(lines["volume"] @ lines["quantity"]), bool(lines["leg"].any())
        self._legs = np.unique(lines["leg"])
        is_delicate = lines["fragile"].any() or not lines["stackable"].all()
        needs_ground = packer.rules.uses_stacks or has_legs or is_delicate
        beam.space[:], beam.support = (
            space,
            packer.rules.support / MILLION or params.LEAST_SUPPORT * needs_ground,
        )
        weights = STOP_BY_STOP if has_legs else STANDING if beam.support else HOVERING
        weights = varied(weights, self._variant)
        for field in BrickWeights.__annotations__:
            setattr(beam.weights, field, getattr(weights, field))
        bricks = grids(lines, space)
        beam.bricks[: len(bricks)], beam.brick_count = bricks, len(bricks)
        if len(lines) >= weights.least_kinds:
            join_bricks(
                beam, packer, weights.fullness, min(MAX_BRICKS, len(bricks) + params.PAIRS_PER_WIDTH * width)
            )
        _rank_bricks(beam, weights.large_box_bias)
        _measure_gaps(beam, lines)
        return True

    def load(
        self, vehicle: Vehicle, stops: Sequence[Array[Line]], is_over: Callable[[], bool]
    ) -> Array[Block] | None:
        """Blocks for all the boxes, if such are found in time. It gives up on a cargo that stays far off."""
        if not self.start(vehicle, stops, params.LOADING_WIDTH):
            return None
        for width in widths():
            is_open = self.search(width, is_over)
            if not is_open or max(self.volume, self._beam.off_centre_volume) < self.wanted * (
                1 - params.HOPELESS_SHARE / width**params.HOPELESS_POWER
            ):
                break
        return self.blocks if self.is_complete else None

    def search(self, width: int, is_over: Callable[[], bool]) -> bool:
        """False if it was cut short, or if no wider search would find more."""
        packer, count = self._packer.record, min(width * width, MAX_CHOICES)
        level, was_narrow = [(0.0, new_array(Move, 0))], False
        while level and not self.is_complete:
            children: list[_Child] = []
            horizon = self._horizon([path for _, path in level])
            is_known, self._beam.horizon = horizon == self._beam.horizon, horizon
            for known, path in level:
                if self._halt[0] or is_over():
                    self._keep_best()
                    return False
                moves, worths = new_array(Move, count), np.zeros(count)
                worths[0], packer.rules.may_end_anywhere = known * is_known, not packer.rules.ordered
                found = expand(self._beam, packer, path, moves, worths, self._halt)
                was_narrow |= found == count
                children += [
                    (worth, path, moves[n : n + 1]) for n, worth in enumerate(worths[:found].tolist())
                ]
            was_narrow |= len(children) > width
            level = [
                (worth, as_array(np.concatenate(parts), Move))
                for worth, *parts in _most_promising(children, width)
            ]
            count = width
            self._keep_best()
        return was_narrow and not self.is_complete

    def _horizon(self, paths: list[Array[Move]]) -> int:
        """The last leg that endings of these paths load."""
        legs = self._beam.bricks["leg"]
        reached = min((legs[path["brick"][-1]] for path in paths if len(path)), default=0)
        return int(self._legs[max(0, np.searchsorted(self._legs, reached) - params.LEGS_AHEAD)])

    def _keep_best(self) -> None:
        beam, packer = self._beam, self._packer.record
        if beam.best_volume > self.volume:
            packer.rules.may_end_anywhere = False
            lay_best(beam, packer)
            slices = beam.bricks["slices"][beam.best["brick"][: beam.best_count]].sum()
            if packer.load.block_count == slices and validate_load(packer):
                self.blocks, self.volume = (
                    packer.load.blocks[: packer.load.block_count].copy(),
                    float(beam.best_volume),
                )
            beam.best_volume = self.volume


def _as_one_space(vehicle: Vehicle, stops: Sequence[Array[Line]]) -> Vehicle:
    """If one compartment can take the whole length and all the boxes."""
    if any(part.length for part in vehicle.compartments):
        return vehicle
    for part in vehicle.compartments:
        if all((lines["temperatures"] & TEMPERATURE_BITS[part.temperature]).all() for lines in stops):
            return vehicle.section(0, vehicle.length)
    return vehicle


def _most_promising(children: list[_Child], count: int) -> list[_Child]:
    """Equal endings are mostly the same load, so those after the first come last."""
    children.sort(key=lambda child: -child[0])
    is_repeat = [n > 0 and child[0] == children[n - 1][0] for n, child in enumerate(children)]
    return [children[n] for n in sorted(range(len(children)), key=is_repeat.__getitem__)[:count]]


def _rank_bricks(beam: BeamState, large_box_bias: float) -> None:
    bricks = beam.bricks[: beam.brick_count]
    order, ranked = np.lexsort((-bricks["volume"], -bricks["leg"])), beam.ranked[: len(bricks)]
    ranked["brick"] = order
    for field in ("size", "volume", "mask"):
        ranked[field] = bricks[field][order]
    ranked["merit"] = ranked["volume"] * bricks["boxes"][order] ** -large_box_bias


def _measure_gaps(beam: BeamState, lines: Array[Line]) -> None:
    sides = lines["turns"].reshape(-1, 3)
    beam.smallest, beam.cell = sides.min(axis=0), math.ceil(beam.space.max() / FILLABLE_CELLS)
    for axis in range(3):
        sums = 1  # a bit for each length, in cells, that sides add up to
        for side in np.unique(np.maximum(np.rint(sides[:, axis] / beam.cell), 1)).astype(int).tolist():
            while side < FILLABLE_CELLS:
                sums, side = (sums | sums << side) % (1 << FILLABLE_CELLS), 2 * side
        reached = np.unpackbits(
            np.frombuffer(sums.to_bytes(FILLABLE_CELLS // 8, "little"), np.uint8), bitorder="little"
        )
        beam.fillable[axis] = np.maximum.accumulate(reached * np.arange(FILLABLE_CELLS)) * beam.cell
