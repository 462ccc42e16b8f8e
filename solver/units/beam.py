"""Filling one unit tightly with mixed boxes: a beam search that adds one box at a time, from the deck up.

NumPy scores each remaining box in each corner of the lowest free spots, for all piles of the beam at once.
The best moves are then made under the exact rules, and the piles are ranked by the room that they have lost.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import or_
from typing import Any, NamedTuple

import numpy as np

from solver.pile import Pile, Rectangle, area_of
from solver.units import surface
from solver.units.articles import ANY_LOT, Article, Space
from solver.units.surface import Spot

_CELLS = 120  # along the longest side, in the tables of gaps
_TRIED, _MADE = 6, 1.3  # moves for each pile of the beam
_MOST_CHILDREN = 3  # of one pile, so that the piles differ
_SETUP_WORK, _STEP_WORK = 40, 5


class _Weights(NamedTuple):
    """Costs, in the volume of an average box. They were tuned on generated orders."""

    gap: float = 0.25  # of what will stay empty between a box and the walls of its room
    ledge: float = 1.7  # of the ground beside it that nothing can use
    headroom: float = 0.7  # of what will stay empty above it
    corner: float = 0.05  # for each axis on which it touches nothing
    level: float = 0.05  # for each height of tops
    dead: float = 0.45  # of the area on which nothing can stand, a box high
    shaft: float = 0.12  # of the same, up to the top
    margin: float = 1.25  # the load to come, over that of average goods up to the top
    small: float = 0.17  # of the room above it, as far as the other boxes are too large to stand on it
    weak: float = 0.5  # of the load to come that it cannot bear
    volume: float = 0.8  # these four are gains
    base: float = 0.33
    heavy: float = 0.4
    same: float = 0.1  # the article of the last box


_WEIGHTS = _Weights()


@dataclass(slots=True)
class State:
    pile: Pile
    left: list[int]
    shapes: int  # a bit for each that is left
    z: int
    rooms: list[Rectangle]
    spots: list[Spot]
    waste: float = 0.0  # below z
    moves: float = 0.0  # what its moves have cost
    lots: int = ANY_LOT
    cost: float = 0.0
    volume: int = 0
    key: int = 0
    parent: State | None = None


class Beam:
    def __init__(self, articles: Sequence[Article], counts: Sequence[int], space: Space) -> None:
        self.articles, self.counts, self.space = articles, list(counts), space
        self.work = _SETUP_WORK  # in moves
        self._shapes = [
            (*size, n)
            for n, article in enumerate(articles)
            if counts[n]
            for size in article.turns
            if space.holds(size)
        ]
        self._sizes = np.array(self._shapes).T
        length, width, height, own = self._sizes
        self._least_side = int(min(length.min(), width.min()))
        self._weight, self._highest = (
            np.array([getattr(articles[n], name) for n in own], float) for name in ("weight", "highest_base")
        )
        often = np.array(counts)[own] / np.bincount(own)[own]
        self._box = float(np.average(length * width * height, weights=often))
        self._height = float(np.average(height, weights=often))
        self._cell = max(
            1,
            max(space[:2]) // _CELLS,
            space.height // (2 * _CELLS),
            math.gcd(*self._sizes[:3].flat, *space[:2]),
        )
        self._gaps = _wasted_in_gaps(
            np.concatenate([length, width]), np.tile(often, 2), max(space[:2]), self._cell
        )
        self._headroom = _wasted_in_gaps(height, often, space.height, self._cell)
        self._density = float(np.average(self._weight, weights=often)) / self._box
        self._strength = np.array([self._strength_of(articles[n], a * b) for a, b, _, n in self._shapes])
        self._gain = _WEIGHTS.volume * length * width * height / self._box
        self._gain += _WEIGHTS.base * (length * width * self._height / self._box) ** 2
        self._gain += _WEIGHTS.heavy * self._weight / (self._density * self._box or 1)
        self._gain += 2.0 * (self._highest < space.height - height)
        self._volumes = np.array([article.volume for article in articles], float)
        shared = np.minimum.outer(length, length) * np.minimum.outer(width, width)
        self._too_large = np.ones((len(articles), len(own)))  # by an article, and a shape beneath it
        np.minimum.at(self._too_large, own, shared < space.min_support * (length * width)[:, None])
        self._at_most = [_Masks(values.tolist()) for values in (length, width, height, length * width)]
        self._bits = [
            sum(1 << s for s, shape in enumerate(self._shapes) if shape[3] == n) for n in range(len(articles))
        ]

    def _strength_of(self, article: Article, base: int) -> float:
        """As the height of average goods that it carries."""
        bearing = article.bearing
        if bearing.is_fragile or not bearing.layers:
            return 0.0
        by_weight = (
            min(bearing.pressure, bearing.max_load / base) / self._density if self._density else np.inf
        )
        return float(min(by_weight, bearing.layers * self._height))

    def start(self) -> State:
        pile = Pile([article.bearing for article in self.articles], self.space.min_support)
        deck = [(0, 0, *self.space[:2])]
        return State(pile, self.counts, sum(self._bits), 0, deck, surface.spots_at(pile, 0, deck))

    def fill(self, start: State, width: int, urgency: Any) -> State:
        """The fullest pile that is found on top of `start`. `urgency` is a further gain for each article."""
        gain, states, fullest = self._gain + urgency[self._sizes[3]], [start], start
        while states:
            made = self._children(self._moves(states, gain), width)
            self.work += len(made) + _STEP_WORK
            fullest = max([fullest, *made], key=lambda state: state.volume)
            states = sorted((state for state in made if state.spots), key=lambda state: state.cost)[:width]
        return fullest

    def _moves(self, states: list[State], gain: Any) -> Iterator[tuple[State, int, int, int, float]]:
        """The best first: a state, a shape, its x and y, and its cost. A state with none moves up a level."""
        every: list[State] = []
        found = []
        while states:
            owner, *move = self._scored(states, gain)
            found.append((owner + len(every), *move))
            every += states
            stuck = (replace(states[n]) for n in sorted(set(range(len(states))) - set(owner.tolist())))
            states = [state for state in stuck if self._settle(state, must_rise=True)]
        owner, shape, x, y, cost, guess = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(np.array([state.cost for state in every])[owner] + cost + guess, kind="stable")
        for n in order.tolist():
            yield every[owner[n]], int(shape[n]), int(x[n]), int(y[n]), float(cost[n])

    def _scored(self, states: list[State], gain: Any) -> tuple[Any, ...]:
        """Each shape's best place in each spot: the state, shape, x, y, cost, and a guess at further cost."""
        space = self.space
        spots = [(n, state, spot) for n, state in enumerate(states) for spot in state.spots]
        rows = np.array([(n, state.z, spot.area, *spot.room, *spot.ground) for n, state, spot in spots])
        most = max(len(spot.tops) for *_, spot in spots)
        tops = np.array(
            [spot.tops + ((0, 0, 0, 0),) * (most - len(spot.tops)) for *_, spot in spots], np.float32
        )
        length, width, height, own = self._sizes
        owner, z, area, *sides = rows.T[:, :, None]
        fits = (length <= sides[2] - sides[0]) & (width <= sides[3] - sides[1]) & (height <= space.height - z)
        fits &= (length * width * space.min_support <= area) & (z <= self._highest)
        spare = np.array([space.weight - state.pile.weight for state in states])[:, None]
        left = np.array([state.left for state in states])
        fits &= ((left[:, own] > 0) & (self._weight <= spare))[owner[:, 0]]
        volumes = left * self._volumes
        misfits = volumes @ self._too_large / volumes.sum(axis=1, keepdims=True)
        row, shape = np.nonzero(fits)
        rows, tops, size = rows[row], tops[row], self._sizes[:3, shape]
        (xs, along, x_cost), (ys, across, y_cost) = (self._axis(axis, rows, tops, size) for axis in (0, 1))
        base, z = size[0] * size[1], rows[:, 1]
        support = along @ across.transpose(0, 2, 1)
        costs = x_cost[:, :, None] + y_cost[:, None, :]
        costs[support < (space.min_support * base)[:, None, None]] = np.inf
        costs, pair = costs.reshape(-1, 16), np.arange(len(row))
        best = costs.argmin(axis=1)
        above, owner = space.height - z - size[2], rows[:, 0]
        cost = costs[pair, best] - gain[shape]
        cost += _WEIGHTS.headroom * self._headroom[above // self._cell] * base / self._box
        cost += (
            _WEIGHTS.weak * np.maximum(0, _WEIGHTS.margin * above - self._strength[shape]) * base / self._box
        )
        cost += _WEIGHTS.small * (misfits[owner, shape] * above * base / self._box)
        last = np.array([state.pile.boxes[-1].article if state.pile.boxes else -1 for state in states])
        cost -= _WEIGHTS.same * (last[owner] == own[shape])
        levels = np.zeros((len(states), space.height + 1), bool)
        for n, state in enumerate(states):
            levels[n, list(state.pile.by_top)] = True
        guess = _WEIGHTS.level * ~levels[owner, z + size[2]]
        holds = cost < np.inf
        return tuple(
            each[holds] for each in (owner, shape, xs[pair, best // 4], ys[pair, best % 4], cost, guess)
        )

    def _axis(self, axis: int, rows: Any, tops: Any, size: Any) -> tuple[Any, Any, Any]:
        """Four starts for each box, its overlaps from there with the tops beneath, and what each costs."""
        near, far, ground_near, ground_far = (rows[:, 3 + axis + 2 * n, None] for n in range(4))
        side = size[axis][:, None]
        starts = np.hstack(
            [near, far - side, np.minimum(ground_near, far - side), np.maximum(ground_far - side, near)]
        )
        ends = starts + side
        overlaps = np.minimum(ends.astype(np.float32)[:, :, None], tops[:, None, :, axis + 2])
        overlaps -= np.maximum(starts.astype(np.float32)[:, :, None], tops[:, None, :, axis])
        lost = 0.0
        for gap, ledge in ((starts - near, starts - ground_near), (far - ends, ground_far - ends)):
            ledge = np.maximum(ledge, 0)
            usable = np.minimum(gap, ledge * 4 // 3)
            lost = lost + _WEIGHTS.gap * self._gaps[gap // self._cell]
            lost = lost + _WEIGHTS.ledge * np.minimum(ledge, self._gaps[usable // self._cell])
        cost = lost * (size[1 - axis] * size[2] / self._box)[:, None]
        is_free = (starts > near) & (ends < far)
        is_inside = (starts > 0) & (ends < self.space[axis])
        return starts, np.maximum(overlaps, 0), cost + _WEIGHTS.corner * (is_free + 0.5 * is_inside)

    def _children(self, moves: Iterator[tuple[State, int, int, int, float]], width: int) -> list[State]:
        children: list[State] = []
        seen, failures = set(), 0
        offspring: Counter[int] = Counter()
        for state, shape, x, y, cost in moves:
            length, across, height, number = self._shapes[shape]
            key = state.key ^ hash((shape, x, y, state.z))
            if key in seen or offspring[id(state)] >= _MOST_CHILDREN:
                continue
            seen.add(key)
            box = state.pile.placed(number, x, y, x + length, y + across, state.z, state.z + height)
            if not (box and (pile := state.pile.with_boxes([box]))):
                failures += 1
                if children and failures > _TRIED * width:
                    break
                continue
            left, shapes, article = state.left.copy(), state.shapes, self.articles[number]
            left[number] -= 1
            lots = state.lots & article.lots
            for n in range(len(left)) if lots != state.lots else ():
                if not self.articles[n].lots & lots:
                    left[n], shapes = 0, shapes & ~self._bits[n]
            shapes &= -1 if left[number] else ~self._bits[number]
            rooms = surface.without(state.rooms, [box], self._least_side)
            child = State(pile, left, shapes, state.z, rooms, [], state.waste, state.moves + cost, lots)
            child.volume, child.key, child.parent = state.volume + article.volume, key, state
            self._settle(child, must_rise=False)
            children.append(child)
            offspring[id(state)] += 1
            if len(children) >= _MADE * width:
                break
        return children

    def _settle(self, state: State, *, must_rise: bool) -> bool:
        """Go to the lowest level on which a box may fit, and work out the cost. False if there is none."""
        pile, space = state.pile, self.space
        standing = [box for box in pile.boxes if box.top > state.z]
        state.spots = [] if must_rise else self._usable_spots(state)
        while not state.spots:
            if not (standing and state.shapes):
                return False
            z = min([box.top for box in standing])
            state.waste += (space.area - sum(map(area_of, standing))) * (z - state.z)
            state.z, standing = z, [box for box in standing if box.top > z]
            state.rooms = surface.without([(0, 0, *space[:2])], standing, self._least_side)
            state.spots = self._usable_spots(state)
        free = space.area - sum(map(area_of, standing))
        usable = {top[:2]: area_of(top) for spot in state.spots for top in spot.tops}
        depth = _WEIGHTS.dead * self._height + _WEIGHTS.shaft * (space.height - state.z)
        dead = depth * max(0, free - sum(usable.values()))
        levels = len({box.top for box in standing})
        state.cost = state.moves + (state.waste + dead) / self._box + _WEIGHTS.level * levels
        return True

    def _usable_spots(self, state: State) -> list[Spot]:
        lengths, widths, heights, bases = self._at_most
        low, share = state.shapes & heights.up_to(self.space.height - state.z), self.space.min_support
        return [
            spot
            for spot in (surface.spots_at(state.pile, state.z, state.rooms) if low else ())
            if low
            & bases.up_to(spot.area / share)
            & lengths.up_to(min(spot.room[2] - spot.room[0], (spot.ground[2] - spot.ground[0]) / share))
            & widths.up_to(min(spot.room[3] - spot.room[1], (spot.ground[3] - spot.ground[1]) / share))
        ]


class _Masks:
    """A bit for each shape whose value is at most some limit."""

    def __init__(self, values: list[int]) -> None:
        order = sorted(range(len(values)), key=values.__getitem__)
        self._values, self._masks = sorted(values), [0, *accumulate((1 << n for n in order), or_)]

    def up_to(self, limit: float) -> int:
        return self._masks[bisect_right(self._values, limit)]


def _wasted_in_gaps(sides: Any, often: Any, longest: int, cell: int) -> Any:
    """By the cells of a gap, how much of it will stay empty. It is less, the more boxes fill it well."""
    steps = np.maximum(1, np.rint(sides / cell).astype(int))
    shares = np.bincount(steps, often) / often.sum()
    steps = np.nonzero(shares)[0]
    shares, wasted = shares[steps], np.arange(longest // cell + 1, dtype=float) * cell
    spread = float(np.average(sides, weights=often)) / 20
    for gap in range(int(steps[0]), len(wasted)):
        fitting = steps <= gap
        odds = shares[fitting] @ np.exp(-wasted[gap - steps[fitting]] / spread)
        wasted[gap] = min(wasted[gap], -spread * np.log(min(1.0, 3 * odds) + 1e-300))
    return wasted
