"""Layers of one kind of carton on a rectangle: the manufacturer's pallet loading problem.

Most layers are one or two grids. `fullest` also cuts the rectangle into two parts or into a pinwheel of five,
and each part again (Morabito and Morales 1998), at the raster points of Scheithauer and Terno (1996).
"""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import islice

import numpy as np

from solver.pile import Rectangle

Pattern = tuple[Rectangle, ...]  # it starts at (0, 0)

_MOST_CARTONS = 300  # beyond that, two grids are within a per cent or two
_LONGEST_GRID = 10_000  # the rest of a layer is then laid beside it
_MOST_PINWHEELS = 6_000_000  # that one pass may count


@lru_cache(maxsize=20_000)
def simple_patterns(length: int, width: int, a: int, b: int, may_turn: bool) -> tuple[Pattern, ...]:
    """The grids of cartons `a` long and `b` wide, and the best pairs of grids."""
    found = [_grid((0, 0, length, width), a, b)]
    if may_turn and a != b:
        found.append(_grid((0, 0, length, width), b, a))
        if all(found) and a + b <= max(length, width):
            mixed = _two_grids(length, width, a, b), _crosswise(_two_grids(width, length, a, b))
            found += [sorted(pattern) for pattern in mixed if len(pattern) >= max(map(len, found))]
    return tuple([tuple(pattern) for pattern in found if pattern])


def _grid(room: Rectangle, a: int, b: int) -> list[Rectangle]:
    xs, ys = range(room[0], room[2] - a + 1, a), range(room[1], room[3] - b + 1, b)
    return list(islice(((x, y, x + a, y + b) for x in xs for y in ys), _LONGEST_GRID))


def _two_grids(length: int, width: int, a: int, b: int) -> list[Rectangle]:
    """Some rows along, and the others across. Of equally full ones, that which is divided most evenly."""
    cuts = [
        (x // a * (width // b) + (length - x) // b * (width // a), -abs(length - 2 * x), x)
        for x in range(a, length - b + 1, a)
    ]
    if not cuts:
        return []
    cut = max(cuts)[2]
    return _grid((0, 0, cut, width), a, b) + _grid((cut, 0, length, width), b, a)


def _crosswise(pattern: list[Rectangle]) -> list[Rectangle]:
    return [(y, x, y_end, x_end) for x, y, x_end, y_end in pattern]


def extent(pattern: Pattern) -> tuple[int, int]:
    _, _, x_ends, y_ends = zip(*pattern, strict=True)
    return max(x_ends), max(y_ends)


def mirrored(pattern: Pattern, along: bool, across: bool) -> Pattern:
    length, width = extent(pattern)
    if along:
        pattern = tuple((length - x_end, y, length - x, y_end) for x, y, x_end, y_end in pattern)
    if across:
        pattern = tuple((x, width - y_end, x_end, width - y) for x, y, x_end, y_end in pattern)
    return pattern


@lru_cache(maxsize=4096)
def fullest(length: int, width: int, a: int, b: int) -> Pattern:
    """The most cartons that are found to fit, turned either way."""
    possible = length * width // (a * b)
    best = max(simple_patterns(length, width, a, b, True), key=len, default=())
    if a == b or possible > _MOST_CARTONS:
        return best
    table = _Table(length, width, a, b)
    for pinwheels_from in (possible + 1, table.bound(length, width), 0):  # nowhere, at the top, everywhere
        if len(best) < table.bound(length, width) and table.improve(pinwheels_from):
            best = max(best, table.pattern(), key=len)
    return best


class _Table:
    """The best known layer for each rectangle whose sides are raster points."""

    def __init__(self, length: int, width: int, a: int, b: int) -> None:
        self._a, self._b = a, b
        self._sums = sorted(
            {
                n
                for start in range(0, max(length, width) + 1, a)
                for n in range(start, max(length, width) + 1, b)
            }
        )
        self._xs, self._ys = self._raster(length), self._raster(width)
        xs, ys = np.array(self._xs), np.array(self._ys)
        # By two raster points: the one that is left of the first when the second is cut off.
        self._x_left, self._y_left = (np.searchsorted(s, s[:, None] - s, "right") - 1 for s in (xs, ys))
        self._counts = np.maximum(np.outer(xs // a, ys // b), np.outer(xs // b, ys // a)).astype(np.int16)
        self._parts: dict[tuple[int, int], list[tuple[int, int, int, int]]] = {}  # x, y, and the part's entry

    def _usable(self, side: int) -> int:
        return self._sums[bisect_right(self._sums, side) - 1]

    def _raster(self, side: int) -> list[int]:
        return sorted({self._usable(side - used) for used in self._sums if used <= side})

    def bound(self, length: int, width: int) -> int:
        """By area, less what bars of either side of the carton must leave free (Barnes 1979)."""
        length, width, waste = self._usable(length), self._usable(width), 0
        for bar in (self._a, self._b):
            r, s = length % bar, width % bar
            waste = max(waste, min(r * s, (bar - r) * (bar - s)))
        return (length * width - waste) // (self._a * self._b)

    def improve(self, pinwheels_from: int) -> bool:
        """Pinwheels are tried where that many cartons might fit. False if they are too many to count."""
        counts, longer = self._counts, max(self._a, self._b)
        cells = [
            (i, j, bound)
            for i, x in enumerate(self._xs)
            for j, y in enumerate(self._ys)
            if min(x, y) >= longer and counts[i, j] < (bound := self.bound(x, y))
        ]
        if sum((i * j) ** 2 for i, j, bound in cells if bound >= pinwheels_from) > 4 * _MOST_PINWHEELS:
            return False
        for i, j, bound in cells:
            self._cut(i, j)
            if bound >= pinwheels_from and counts[i, j] < bound:
                self._pinwheel(i, j)
        return True

    def _cut(self, i: int, j: int) -> None:
        counts, x_left, y_left = self._counts, self._x_left[i], self._y_left[j]
        along, across = counts[:i, j] + counts[x_left[:i], j], counts[i, :j] + counts[i, y_left[:j]]
        m, n = int(along.argmax()), int(across.argmax())
        if along[m] > counts[i, j]:
            counts[i, j], self._parts[i, j] = along[m], [(0, 0, m, j), (self._xs[m], 0, x_left[m], j)]
        if across[n] > counts[i, j]:
            counts[i, j], self._parts[i, j] = across[n], [(0, 0, i, n), (0, self._ys[n], i, y_left[n])]

    def _pinwheel(self, i: int, j: int) -> None:
        if min(i, j) < 3:
            return
        counts, x_left, y_left = self._counts, self._x_left, self._y_left
        x1, x2 = (each + 1 for each in np.triu_indices(i - 1, 1))
        y1, y2 = (each + 1 for each in np.triu_indices(j - 1, 1))
        parts = [
            (x1, y_left[j, y1]),
            (x_left[i, x1], y_left[j, y2]),
            (x_left[x2, x1], y_left[y2, y1]),
            (x2, y1),
            (x_left[i, x2], y2),
        ]
        totals = np.add.reduce([counts[:, widths][lengths] for lengths, widths in parts], dtype=np.int16)
        m, n = divmod(int(totals.argmax()), len(y1))
        if totals[m, n] > counts[i, j]:
            left, right, low, high = self._xs[x1[m]], self._xs[x2[m]], self._ys[y1[n]], self._ys[y2[n]]
            corners = (0, low), (left, high), (left, low), (0, 0), (right, 0)
            counts[i, j] = totals[m, n]
            self._parts[i, j] = [(*at, p[0][m], p[1][n]) for at, p in zip(corners, parts, strict=True)]

    def pattern(self) -> Pattern:
        places, waiting = [], [(0, 0, len(self._xs) - 1, len(self._ys) - 1)]
        while waiting:
            x, y, i, j = waiting.pop()
            if parts := self._parts.get((i, j)):
                waiting += [(x + dx, y + dy, m, n) for dx, dy, m, n in parts]
            else:
                room, a, b = (x, y, x + self._xs[i], y + self._ys[j]), self._a, self._b
                along, across = _grid(room, a, b), _grid(room, b, a)
                places += along if len(along) >= len(across) else across
        x, y = min(place[0] for place in places), min(place[1] for place in places)
        return tuple(sorted((p[0] - x, p[1] - y, p[2] - x, p[3] - y) for p in places))
