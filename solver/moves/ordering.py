"""Cheaper orders for one trip's stops. A few stops are tried in every order, and more by local search."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import islice, permutations

import numpy as np

from solver.moves.estimates import DEPOT, END, START, Estimator, Verdict
from solver.moves.wanted import Stops, WantedShift

_MOST_PERMUTED = 6
_STOPS_ESTIMATED = 60_000  # in all
_KICKS, _LONGEST_RUN = 60, 3
_NO_ROAD, _ROUNDING = 1e9, 1e-9


class Orders:
    """Those of that trip of the shift which keep every slot, and are estimated to cost less than its own."""

    def __init__(self, estimator: Estimator, shift: WantedShift, turn: int) -> None:
        self._estimator, self._turn, self._given = estimator, turn, shift.trips[turn].stops
        self._trips = [trip.stops for trip in shift.trips]
        self._start, self._end = DEPOT if turn else START, DEPOT if shift.trips[turn + 1 :] else END
        self._distances = np.minimum(estimator.distances, _NO_ROAD)
        self._most = _STOPS_ESTIMATED // max(len(shift.stops), 1)
        self._known: dict[Stops, tuple[Verdict, float]] = {}
        # A day that holds only by well-placed breaks is doubtful to the estimate, and so are its neighbours.
        self._allowed = min(self._estimated(self._given)[0], Verdict.DOUBTFUL)

    def best(self) -> list[Stops]:
        """The cheapest first."""
        if len(self._given) <= _MOST_PERMUTED:
            return self._cheaper(list(permutations(self._given)))
        best, draw = self._descended(self._given), random.Random(0)
        self._descended(self._given[::-1])
        for _ in range(_KICKS):
            a, b, c = sorted(draw.sample(range(len(best) + 1), 3))
            kicked = self._descended(best[:a] + best[b:c] + best[a:b] + best[c:])
            best = min(best, kicked, key=self._cost)
        return self._cheaper(list(self._known))

    def nearest(self) -> list[Stops]:
        """Those that take one step, and so leave more of a tight load as it is."""
        return self._cheaper(list(islice(self._neighbours(self._given, 0.0), self._most // 4)))

    def _cheaper(self, orders: list[Stops]) -> list[Stops]:
        given = self._cost(self._given)
        return sorted((order for order in orders if self._cost(order) < given), key=self._cost)

    def _estimated(self, order: Stops) -> tuple[Verdict, float]:
        if order not in self._known:
            trips = [*self._trips[: self._turn], order, *self._trips[self._turn + 1 :]]
            estimate = self._estimator.estimate(trips)
            self._known[order] = estimate.verdict, round(estimate.cost, 9)
        return self._known[order]

    def _cost(self, order: Stops) -> tuple[Verdict, float]:
        verdict, cost = self._estimated(order)
        return max(verdict, self._allowed), cost

    def _descended(self, order: Stops) -> Stops:
        """Step by step to the first neighbour that costs less. A little further may save more waiting."""
        while len(self._known) < self._most:
            cost, slack = self._cost(order), self._estimator.distance([order]) / len(order) / 4
            tried = islice(self._neighbours(order, slack), 4 * len(order))
            if (better := next((each for each in tried if self._cost(each) < cost), None)) is None:
                break
            order = better
        return order

    def _neighbours(self, order: Stops, slack: float) -> Iterator[Stops]:
        """With a run of stops reversed, or put elsewhere; the shortest first, up to `slack` longer."""
        rows = [self._start, *(self._estimator.rows[stop.customer] for stop in order), self._end]
        way, count = self._distances[np.ix_(rows, rows)], len(order)
        legs, stops, gaps = np.diagonal(way, 1), np.arange(1, count + 1), np.arange(count + 1)
        added = np.full((_LONGEST_RUN + 1, count, count + 1), np.inf)  # by run, first stop, and gap
        backwards = np.concatenate([[0], np.cumsum(np.diagonal(way, -1) - legs)])
        first, last = stops[:, None], stops[None, :]
        turned = way[first - 1, last] + way[first, last + 1] - legs[first - 1] - legs[last]
        added[0, :, 1:] = np.where(last > first, turned + backwards[last] - backwards[first], np.inf)
        for run in range(1, min(_LONGEST_RUN, count) + 1):
            first = stops[: count - run + 1, None]
            last = first + run - 1
            closed = way[first - 1, last + 1] - legs[first - 1] - legs[last]
            moved = closed + way[gaps, first] + way[last, gaps + 1] - legs[gaps]
            added[run, : len(first)] = np.where((gaps < first - 1) | (gaps > last), moved, np.inf)
        short = np.argwhere(added < slack - _ROUNDING)
        for run, start, gap in short[np.argsort(added[tuple(short.T)], kind="stable")].tolist():
            if not run:
                yield order[:start] + order[start:gap][::-1] + order[gap:]
            else:
                rest, at = order[:start] + order[start + run :], gap if gap <= start else gap - run
                yield rest[:at] + order[start : start + run] + rest[at:]
