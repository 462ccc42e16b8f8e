"""Column generation with the thesis's two ways to a whole solution (4.7): diving, and Ryan and Foster's.

The pricing is heuristic, so the LP's value steers the search and proves nothing.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Protocol

import numpy as np

from solver.columns.master import Column, Partitioning, Relaxation
from solver.common.arrays import Flags, Floats, Ints
from solver.runtime.budget import Budget

Pair = tuple[int, int]

_TOLERANCE = 1e-6
_ROOT_ROUNDS, _ROOT_SHARE = 150, 0.15  # of pricing, and of the time
_LATER_ROOT_ROUNDS, _NODE_ROUNDS = 30, 4
_FRUITLESS_ROUNDS = 2  # in a row; pricing is random, so one proves little
_DIVE_SHARE = 0.15  # of the time; after that the dive uses the columns that it has
_PARTITION_COLUMNS, _PARTITION_NODES, _PARTITION_SHARE = 2500, 300, 0.04
_TREE_NODES_PER_ROW = 4
_PENALTY_RISE = 1.5


@dataclass(frozen=True)
class Node:
    fixed: tuple[Column, ...] = ()
    together: tuple[Pair, ...] = ()  # of rows
    apart: tuple[Pair, ...] = ()

    def bundles(self, row_count: int) -> list[list[int]]:
        """The rows that are not yet covered, those that must stay together in one list."""
        bundle_of = {row: [row] for row in range(row_count)}
        for first, second in self.together:
            joined = bundle_of[first] + bundle_of[second]
            bundle_of.update(dict.fromkeys(joined, joined))
        covered = {row for column in self.fixed for row in column.rows}
        return [bundle for row, bundle in bundle_of.items() if row == bundle[0] and row not in covered]


class Pricing(Protocol):
    """What the branching needs from routing or loading."""

    def price(self, node: Node, row_duals: Floats, group_duals: Floats) -> Iterable[Column]:
        """Columns that may pay. Rows that the node covers have a dual of 0."""

    def complete(self, columns: Sequence[Column]) -> bool:
        """Make a plan out of disjoint columns. Is it the best so far?"""

    def incumbent(self) -> list[Column]: ...

    def is_over(self) -> bool: ...


class Generation:
    """All columns so far, and the restricted master over those that a node allows."""

    def __init__(
        self, pricing: Pricing, penalties: Sequence[float], limits: Sequence[int], budget: Budget, seed: int
    ) -> None:
        self._pricing, self._budget, self._random = pricing, budget, np.random.default_rng(seed)
        self._penalties, self._limits = np.array(penalties), np.array(limits)
        self._columns: list[Column] = []
        self._positions: dict[Column, int] = {}
        self._rows, self._starts, self._groups = (np.zeros(0, np.int64) for _ in range(3))
        self._costs = np.zeros(0)
        self._duals = self._root_duals = np.zeros(len(penalties)), np.zeros(len(limits))
        self._dives = 0

    def __len__(self) -> int:
        return len(self._columns)

    def dive(self, threshold: float) -> None:
        """Fix the columns valued above `threshold`, or else the highest, and price again, to the end.

        Dives after the first pick that one column by chance.
        """
        node, values = Node(), self._solve_root()
        hurry_from = self._budget.deadline(_DIVE_SHARE, math.inf)
        while values and not self._pricing.is_over():
            least_luck = 0.3 if self._dives else 1.0
            noisy = {column: value * self._random.uniform(least_luck, 1) for column, value in values.items()}
            sure = [column for column, value in values.items() if value > threshold]
            node = Node(self._disjoint([*node.fixed, *(sure or [max(noisy, key=noisy.__getitem__)])]))
            values = self._solve(node, _NODE_ROUNDS, hurry_from)
        self._dives += 1
        if not self._pricing.complete(self._disjoint([*node.fixed, *values])):
            self._partition()

    def branch_on_pairs(self, sizes: Floats) -> None:
        """Depth first, keeping two large rows of a fractional column together or apart. For unit costs."""
        self._solve_root()
        stack, improved = [Node()], False
        for _ in range(_TREE_NODES_PER_ROW * len(sizes)):
            if not stack or self._pricing.is_over():
                break
            node = stack.pop()
            values = self._solve(node, _NODE_ROUNDS, self._budget.end)
            improved |= self._pricing.complete(self._disjoint(values))
            may_improve = sum(values.values()) <= len(self._pricing.incumbent()) - 1 + _TOLERANCE
            if may_improve and (pair := self._pair_to_branch_on(node, values, sizes)):
                stack += [
                    replace(node, apart=(*node.apart, pair)),
                    replace(node, together=(*node.together, pair)),
                ]
        self._dives += 1
        if not improved:
            self._partition()

    def _pair_to_branch_on(self, node: Node, values: dict[Column, float], sizes: Floats) -> Pair | None:
        """From the column of highest value, or in every other tree from that nearest to a half."""
        aim = 0.5 if self._dives % 2 else 1.0
        leaders = {bundle[0] for bundle in node.bundles(len(sizes))}
        for column in sorted(values, key=lambda column: abs(values[column] - aim)):
            rows = sorted(leaders.intersection(column.rows), key=lambda row: -sizes[row])
            if values[column] < 1 - _TOLERANCE and (pair := next(combinations(rows, 2), None)):
                return pair
        return None

    def _solve_root(self) -> dict[Column, float]:
        self._add(self._pricing.incumbent())
        self._duals = self._root_duals
        rounds = _LATER_ROOT_ROUNDS if self._dives else _ROOT_ROUNDS
        values = self._solve(Node(), rounds, self._budget.deadline(_ROOT_SHARE, math.inf))
        self._root_duals = self._duals
        if self._duals[1].min() < -_TOLERANCE:  # trucks are scarce, so leaving a row out must cost more
            covered = np.zeros(len(self._penalties))
            for column, value in values.items():
                covered[list(column.rows)] += value
            self._penalties[covered < 1 - _TOLERANCE] *= _PENALTY_RISE
        return values

    def _solve(self, node: Node, rounds: int, hurry_from: float) -> dict[Column, float]:
        """The LP's columns at `node`, highest value first, after up to `rounds` of pricing."""
        is_open = np.ones(len(self._penalties), np.bool_)
        is_open[[row for column in node.fixed for row in column.rows]] = False
        spare = self._limits - np.bincount([c.group for c in node.fixed], minlength=len(self._limits))
        if not is_open.any() or not spare.any():
            return {}
        lp = Relaxation((self._penalties * is_open).tolist(), spare.tolist())
        entered, values = list[int](), np.zeros(0)
        entering = self._cheapest(self._duals, node, is_open, 3 * int(is_open.sum()), math.inf)
        if node == Node():
            entering = list({*entering, *(self._positions.get(c, 0) for c in self._pricing.incumbent())})
        while True:
            lp.add([self._columns[position] for position in entering])
            entered += entering
            if (duals := lp.duals(self._budget.end - time.monotonic())) is None:
                break
            self._duals, values = duals, lp.values()
            entering = self._paying(node, is_open, entered)
            for _ in range(min(rounds, _FRUITLESS_ROUNDS)):
                if not entering and time.monotonic() < hurry_from and not self._pricing.is_over():
                    self._add(self._pricing.price(node, *duals))
                    entering, rounds = self._paying(node, is_open, entered), rounds - 1
            if not entering or self._pricing.is_over():
                break
        ranked = np.argsort(-values, kind="stable")[: (values > _TOLERANCE).sum()]
        return {self._columns[entered[index]]: float(values[index]) for index in ranked}

    def _paying(self, node: Node, is_open: Flags, entered: Iterable[int]) -> list[int]:
        return sorted(set(self._cheapest(self._duals, node, is_open, len(is_open), -_TOLERANCE)) - {*entered})

    def _add(self, columns: Iterable[Column]) -> None:
        new = [column for column in dict.fromkeys(columns) if column not in self._positions]
        self._positions.update({column: position for position, column in enumerate(new, len(self))})
        self._columns += new
        lengths = np.array([len(column.rows) for column in new], np.int64)
        self._starts = np.append(self._starts, len(self._rows) + np.cumsum(lengths) - lengths)
        self._rows = np.append(self._rows, np.array([row for column in new for row in column.rows], np.int64))
        self._groups = np.append(self._groups, np.array([column.group for column in new], np.int64))
        self._costs = np.append(self._costs, [column.cost for column in new])

    def _cheapest(
        self, duals: tuple[Floats, Floats], node: Node, is_open: Flags, count: int, below: float
    ) -> list[int]:
        """The positions of the columns that `node` allows, by reduced cost."""
        if not self._columns:
            return []
        prizes = np.where(is_open, duals[0], -np.inf)
        reduced = self._costs - duals[1][self._groups] - np.add.reduceat(prizes[self._rows], self._starts)
        candidates: Ints = np.flatnonzero(reduced < below)
        ranked = candidates[np.argsort(reduced[candidates], kind="stable")]
        if not node.together and not node.apart:
            return list(ranked[:count].tolist())
        allowed = (p for p in ranked[: 20 * count].tolist() if _obeys(self._columns[p], node))
        return list(islice(allowed, count))

    def _disjoint(self, columns: Iterable[Column]) -> tuple[Column, ...]:
        """As many from the start as share no row and keep to the limits."""
        chosen, covered, spare = [], set[int](), self._limits.copy()
        for column in columns:
            if spare[column.group] and covered.isdisjoint(column.rows):
                chosen.append(column)
                covered.update(column.rows)
                spare[column.group] -= 1
        return tuple(chosen)

    def _partition(self) -> None:
        """The fallback: release all that was fixed, and solve the master in whole numbers."""
        if self._pricing.is_over():
            return
        incumbent, everything = self._pricing.incumbent(), np.ones(len(self._penalties), np.bool_)
        best = self._cheapest(self._root_duals, Node(), everything, _PARTITION_COLUMNS, math.inf)
        columns = list(dict.fromkeys([*incumbent, *(self._columns[position] for position in best)]))
        penalties = self._penalties + sum(column.cost for column in incumbent)  # covering comes first
        master = Partitioning(columns, penalties.tolist(), self._limits.tolist(), range(len(incumbent)))
        seconds = self._budget.deadline(_PARTITION_SHARE, 2.0) - time.monotonic()
        self._pricing.complete([columns[position] for position in master.solve(seconds, _PARTITION_NODES)])


def _obeys(column: Column, node: Node) -> bool:
    rows = set(column.rows)
    return all((a in rows) == (b in rows) for a, b in node.together) and not any(
        a in rows and b in rows for a, b in node.apart
    )
