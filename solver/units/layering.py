"""Building one unit as a picker does: from the deck up, one course of one article after another.

The lowest level with room is always filled first. Which course goes there depends on the `Style`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.pile import Pile, area_of
from solver.units import surface
from solver.units.articles import ANY_LOT, Article, Load, Space, shares_taken
from solver.units.courses import Course, laid
from solver.units.patterns import Pattern, extent, fullest, simple_patterns
from solver.units.surface import Spot

_WHOLE_LAYER = 0.7  # of the deck
_WEAK = 0.35  # of the mean density: goods that would be crushed under the others
_OVERHANG = 0.25  # of a box's side, by which a course may be larger than its ground
_SHORT_LIST = 50  # of a long list of articles, one unit takes from so many at its head and so many after
_MOST_COURSES = 12  # that are tried in one step, once one of them holds


class Style(NamedTuple):
    """What counts in the choice of a course."""

    choices: int = 1  # among so many of the articles that fit, the heaviest first
    by_size: float = 0.0  # 1: those with the largest base are first instead; -1: the densest
    order: float = 0.0  # against each step down that list
    fit: float = 0.3  # for leaving no useless gaps
    area: float = 2.0  # for covering the deck
    level: float = 0.0  # for ending level with other boxes
    is_neat: bool = False  # layers interlock, their gaps stay empty, and goods stay upright if they can
    holds_back: bool = True  # what can carry little waits until nothing else fits
    shares_out: bool = False  # each article first gets only its share of this unit


NEAT = Style(is_neat=True)
MIXED_STYLES = (  # the best for a few each of many articles
    Style(choices=4, by_size=1, order=0.1, fit=1, area=0.3, level=0.2, holds_back=False),
    Style(choices=5, by_size=0.5, order=0.03, fit=1, area=0.5, level=0.2, shares_out=True),
)
STYLES = (
    NEAT,
    Style(choices=5, order=0.03, fit=1, area=1, level=0.3),
    Style(choices=3, by_size=-1, order=0.1, fit=1, area=0.5, level=0.2, holds_back=False),
    *MIXED_STYLES,
)


class _Face(NamedTuple):
    length: int
    width: int
    height: int
    may_turn: bool


def build_unit(articles: Sequence[Article], counts: Sequence[int], space: Space, style: Style) -> Load:
    """With as many of these pieces as find a place."""
    return _Picker(articles, counts, space, style).load()


class _Picker:
    def __init__(
        self, articles: Sequence[Article], counts: Sequence[int], space: Space, style: Style
    ) -> None:
        self._articles, self._left, self._space, self._style = articles, list(counts), space, style
        self._pile = Pile([article.bearing for article in articles], space.min_support)
        self._wanted = [n for n, count in enumerate(counts) if count]
        self._faces = {n: self._faces_of(articles[n], counts[n]) for n in self._wanted}
        self._least_side = min(min(face[:2]) for faces in self._faces.values() for face in faces)
        self._lots = ANY_LOT

    def load(self) -> Load:
        articles, left = self._articles, self._left
        density = sum(articles[n].weight * left[n] for n in self._wanted)
        density /= sum(articles[n].volume * left[n] for n in self._wanted)
        delicacy = {n: self._delicacy(articles[n], density) for n in self._wanted}
        order = sorted(self._wanted, key=lambda n: (articles[n].highest_base, delicacy[n], -self._claim(n)))
        if len(order) > 2 * _SHORT_LIST:
            order = order[:_SHORT_LIST] + order[_SHORT_LIST :: len(order) // _SHORT_LIST]
        if self._style.shares_out:
            units = math.ceil(max(shares_taken(articles, left, self._space)))
            self._lay({n: math.ceil(left[n] / units) for n in order})
        elif self._style.holds_back:
            for most in sorted(set(delicacy.values()))[:-1]:
                self._lay({n: left[n] for n in order if delicacy[n] <= most or not articles[n].highest_base})
        self._lay({n: left[n] for n in order})
        return surface.finished(self._pile, self._space)

    def _delicacy(self, article: Article, density: float) -> int:
        bearing, (length, width, height) = article.bearing, article.turns[0]
        if not bearing.layers or not bearing.max_load:
            return 3
        pressure = min(bearing.pressure, bearing.max_load / (length * width))
        is_weak = pressure < 2 * _WEAK * density * self._space.height
        return (
            2
            if bearing.is_fragile
            else int(is_weak or (bearing.layers + 1) * height < self._space.height / 2)
        )

    def _claim(self, number: int) -> float:
        """To a place low down."""
        article, face, by_size = self._articles[number], self._faces[number][0], self._style.by_size
        other = face.length * face.width if by_size >= 0 else 1 / article.volume
        return float(
            (article.weight + 1e-9 * article.volume) ** (1 - max(by_size, 0)) * other ** abs(by_size)
        )

    def _faces_of(self, article: Article, count: int) -> list[_Face]:
        """The ways in which it can stand, the best first."""
        faces: dict[tuple[int, ...], _Face] = {}
        for size in filter(self._space.holds, article.turns):
            may_turn = (size[1], size[0], size[2]) in article.turns
            faces.setdefault((*sorted(size[:2]), size[2]), _Face(*size, may_turn))
        if len(faces) == 1:
            return list(faces.values())
        if self._style.is_neat:  # as it is ordered, unless it is slender that way
            return sorted(faces.values(), key=lambda face: face.height > 2 * min(face[:2]))
        return sorted(
            faces.values(), key=lambda face: (-self._most_on_unit(article, face, count), face.height)
        )

    def _most_on_unit(self, article: Article, face: _Face, count: int) -> int:
        deck = 0, 0, self._space.length, self._space.width
        layers = min(self._space.height, article.highest_base + face.height) // face.height
        in_layer = max(map(len, self._patterns(Spot(deck, deck, area_of(deck), (deck,)), face, count)))
        return min(count, in_layer * int(min(layers, article.bearing.layers + 1)))

    def _lay(self, allowed: dict[int, int]) -> None:
        """Up to so many of each article, level by level."""
        z: int | None = 0
        while z is not None and (allowed := {n: count for n, count in allowed.items() if count}):
            rooms = surface.rooms_at(self._pile, z, self._space, self._least_side)
            while rooms and (higher := self._next(z, surface.spots_at(self._pile, z, rooms), allowed)):
                added, self._pile = higher.boxes[len(self._pile.boxes) :], higher
                number = added[0].article
                allowed[number] -= len(added)
                self._left[number] -= len(added)
                self._lots &= self._articles[number].lots
                if self._style.is_neat and self._is_whole_layer(
                    added[0].top, sum(map(area_of, added)), allowed
                ):
                    break
                rooms = surface.without(rooms, added, self._least_side)
            z = surface.next_level(self._pile, z)

    def _is_whole_layer(self, top: int, area: int, allowed: dict[int, int]) -> bool:
        """And is there more of the same to go on it? A box in its gaps would then be in the way."""
        last = self._pile.boxes[-1]
        goes_on = allowed[last.article] and last.layers and 2 * top - last.z <= self._space.height
        is_low = top <= self._articles[last.article].highest_base
        return bool(goes_on) and is_low and area >= _WHOLE_LAYER * self._space.area

    def _next(self, z: int, spots: Sequence[Spot], allowed: dict[int, int]) -> Pile | None:
        """The pile with the best course that holds."""
        offers = self._offers(z, spots, allowed)
        while spots:
            some = [each for _, each in zip(range(self._style.choices), offers, strict=False)]
            if not some:
                break
            ranked = [(score - self._style.order * n, c) for n, each in enumerate(some) for score, c in each]
            best, best_score = None, -math.inf
            for tried, (score, course) in enumerate(sorted(ranked, key=lambda offer: -offer[0])):
                if best and (score <= best_score or tried >= _MOST_COURSES):
                    break
                if higher := laid(self._pile, z, course, self._style.is_neat):
                    lacking = 1 - (len(higher.boxes) - len(self._pile.boxes)) / course.size
                    score -= lacking * (self._style.fit + self._style.area * self._cover(course))
                    if score > best_score:
                        best, best_score = higher, score
            if best:
                return best
        return None

    def _offers(
        self, z: int, spots: Sequence[Spot], allowed: dict[int, int]
    ) -> Iterator[list[tuple[float, Course]]]:
        """For each article that may fit on this level, its courses with their scores."""
        for number, count in allowed.items():
            article = self._articles[number]
            if not count or z > article.highest_base or not self._lots & article.lots:
                continue
            count = self._space.pieces_within(article.weight, self._pile.weight, count)
            for face in self._faces[number] if count else ():
                fitting = spots if z + face.height <= self._space.height else ()
                base = self._space.min_support * face.length * face.width - 1e-6
                large = (spot for spot in fitting if spot.area >= base)
                if courses := [
                    course for spot in large for course in self._courses(number, face, spot, count)
                ]:
                    yield [(self._score(course, z), course) for course in courses]

    def _courses(self, number: int, face: _Face, spot: Spot, count: int) -> Iterator[Course]:
        held = int(spot.area / (self._space.min_support * face.length * face.width) + 1e-6)
        patterns = self._patterns(spot, face, count)
        for pattern in patterns:
            alike = tuple(other for other in patterns if len(other) == len(pattern) and other is not pattern)
            yield Course(number, face.height, spot, (pattern, *alike), min(len(pattern), count, held))

    def _patterns(self, spot: Spot, face: _Face, count: int) -> tuple[Pattern, ...]:
        (room, ground, *_), over = spot, int(_OVERHANG * max(face[:2]))
        length, width = room[2] - room[0], room[3] - room[1]
        if count == 1:
            turns = (face[:2], face[1::-1]) if face.may_turn and face.length != face.width else (face[:2],)
            length, width = (
                min(length, ground[2] - ground[0] + over),
                min(width, ground[3] - ground[1] + over),
            )
            return tuple([((0, 0, a, b),) for a, b in turns if a <= length and b <= width])
        sizes = {
            (min(length, ground[2] - ground[0] + more), min(width, ground[3] - ground[1] + more)): None
            for more in (0, over)
        }
        found = [each for size in sizes for each in simple_patterns(*size, *face[:2], face.may_turn)]
        is_whole = (self._space.length, self._space.width) in sizes
        if found and is_whole and face.may_turn and count > (simple := max(map(len, found))):
            best = fullest(length, width, face.length, face.width)
            found += [best] if len(best) > simple else []
        return tuple(dict.fromkeys(found))

    def _cover(self, course: Course) -> float:
        return course.size * area_of(course.patterns[0][0]) / self._space.area

    def _score(self, course: Course, z: int) -> float:
        (room, ground, *_), pattern, style = course.spot, course.patterns[0], self._style
        length, width = extent(pattern[: course.size])
        area = course.size * area_of(pattern[0])
        waste = (length * width - area) * (1 if course.size == len(pattern) else 0.3)
        for axis, (size, other) in enumerate(((length, width), (width, length))):
            gap = ground[axis + 2] - ground[axis] - size
            if min(gap * 4 / 3, room[axis + 2] - room[axis] - size) < self._least_side:
                waste += max(gap, 0) * other
        is_level = z + course.height in self._pile.by_top
        return style.fit * area / (area + waste) + style.area * self._cover(course) + style.level * is_level
