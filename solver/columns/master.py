"""The master problem on SCIP: pick columns so that each row is covered once, within a limit per group.

A row is an order, a column a loaded truck, a group a type of truck. A row may go uncovered at a penalty.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pyscipopt

from solver.common.arrays import Floats

_WALL_CLOCK = 2  # an LP's time limit otherwise counts the processor time of all threads together


@dataclass(frozen=True)
class Column:
    rows: tuple[int, ...]
    group: int
    cost: float


class Relaxation:
    """The LP, solved again from its last basis as columns arrive.

    Rows may be covered more than once, which keeps the duals positive and steadier. Over columns that
    heuristics found, its value is not a lower bound.
    """

    def __init__(self, penalties: Sequence[float], limits: Sequence[int]) -> None:
        self._row_count = len(penalties)
        self._lp = lp = pyscipopt.LP()
        lp.setIntParam(pyscipopt.SCIP_LPPARAM.TIMING, _WALL_CLOCK)
        lower = [1.0] * len(penalties) + [-lp.infinity()] * len(limits)
        upper = [lp.infinity()] * len(penalties) + [float(limit) for limit in limits]
        lp.addRows([[] for _ in lower], lhss=lower, rhss=upper)
        lp.addCols([[(row, 1.0)] for row in range(len(penalties))], objs=list(penalties))

    def add(self, columns: Sequence[Column]) -> None:
        """A row that a column names twice is covered twice."""
        entries = [
            list(Counter((*column.rows, self._row_count + column.group)).items()) for column in columns
        ]
        if entries:
            self._lp.addCols(entries, objs=[column.cost for column in columns])

    def duals(self, seconds: float) -> tuple[Floats, Floats] | None:
        """Those of the rows and those of the groups; None if the time does not suffice."""
        self._lp.setRealParam(pyscipopt.SCIP_LPPARAM.LPTILIM, max(seconds, 0.01))
        self._lp.solve(dual=False)
        if not self._lp.isOptimal():
            return None
        duals = np.array(self._lp.getDual())
        return duals[: self._row_count], duals[self._row_count :]

    def values(self) -> Floats:
        """Of the columns in the order in which they were added, after `duals`."""
        return np.array(self._lp.getPrimal()[self._row_count :])


class Partitioning:
    """The integer problem, started from the columns at the positions `start`."""

    def __init__(
        self,
        columns: Sequence[Column],
        penalties: Sequence[float],
        limits: Sequence[int],
        start: Collection[int],
    ) -> None:
        self._model = model = pyscipopt.Model()
        model.hideOutput()
        model.setPresolve(pyscipopt.SCIP_PARAMSETTING.FAST)
        model.setSeparating(pyscipopt.SCIP_PARAMSETTING.OFF)
        model.setHeuristics(pyscipopt.SCIP_PARAMSETTING.FAST)
        model.setParam("misc/catchctrlc", False)
        model.setParam("misc/usesymmetry", 0)
        model.setParam("branching/pscost/priority", 100_000)  # strong branching costs more than it saves
        self._chosen = [model.addVar(vtype="B", obj=column.cost) for column in columns]
        uncovered = [model.addVar(vtype="B", obj=penalty) for penalty in penalties]
        rows = [[variable] for variable in uncovered]
        groups: list[list[object]] = [[] for _ in limits]
        for column, variable in zip(columns, self._chosen, strict=True):
            groups[column.group].append(variable)
            for row in column.rows:
                rows[row].append(variable)
        for variables in rows:
            model.addCons(pyscipopt.quicksum(variables) == 1)
        for variables, limit in zip(groups, limits, strict=True):
            if len(variables) > limit:
                model.addCons(pyscipopt.quicksum(variables) <= limit)

        incumbent, covered = model.createSol(), {row for position in start for row in columns[position].rows}
        for variable in [self._chosen[p] for p in start] + [
            v for r, v in enumerate(uncovered) if r not in covered
        ]:
            model.setSolVal(incumbent, variable, 1.0)
        model.addSol(incumbent)

    def solve(self, seconds: float, nodes: int) -> list[int]:
        """The positions of the best columns found. Other threads run meanwhile."""
        self._model.setParam("limits/time", min(max(seconds, 0.01), 1e9))
        self._model.setParam("limits/totalnodes", nodes)
        self._model.optimizeNogil()
        if not self._model.getNSols():
            return []
        best = self._model.getBestSol()
        return [position for position, variable in enumerate(self._chosen) if best[variable] > 0.5]
