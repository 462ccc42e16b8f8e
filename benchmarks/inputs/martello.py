"""The 320 instances of Martello, Pisinger and Vigo (2000), made again from their published seeds."""

from __future__ import annotations

from solver import Item, Problem, Rotation, Rules, Vehicle

GEOMETRY_ONLY = Rules(support=False, fragility=False, lifo=False)
_BIN_SIDES = {1: 100, 2: 100, 3: 100, 4: 100, 5: 100, 6: 10, 7: 40, 8: 100}
_SHORT, _LONG, _HALF = (1, 50), (66, 100), (50, 100)
# Width, height and depth. A box of classes 1 to 5 is of its class's type or, half the time, of any of five.
_TYPES = {
    1: (_SHORT, _LONG, _LONG),
    2: (_LONG, _SHORT, _LONG),
    3: (_LONG, _LONG, _SHORT),
    4: (_HALF,) * 3,
    5: (_SHORT,) * 3,
    6: ((1, 10),) * 3,
    7: ((1, 35),) * 3,
    8: ((1, 100),) * 3,
}


class _Rand48:
    """The generator of POSIX's lrand48."""

    def __init__(self, seed: int) -> None:
        self._state = seed << 16 | 0x330E

    def between(self, low: int, high: int) -> int:
        self._state = (self._state * 0x5DEECE66D + 0xB) % 2**48
        return low + (self._state >> 17) % (high - low + 1)


def groups(rotation: Rotation) -> dict[tuple[int, int], list[Problem]]:
    """By class and number of boxes, ten problems with no rule but geometry."""
    return {
        (kind, boxes): [_problem(kind, boxes, replicate, rotation) for replicate in range(1, 11)]
        for kind in _BIN_SIDES
        for boxes in (50, 100, 150, 200)
    }


def _problem(kind: int, boxes: int, replicate: int, rotation: Rotation) -> Problem:
    draw, side, items = _Rand48(boxes + replicate), _BIN_SIDES[kind], []
    for number in range(boxes):
        other = draw.between(1, 10) if kind <= 5 else 10
        width, height, length = (draw.between(*limits) for limits in _TYPES[other if other <= 5 else kind])
        items.append(Item(id=str(number), length=length, width=width, height=height, rotation=rotation))
    fleet = [Vehicle(name="bin", length=side, width=side, height=side)]
    return Problem.for_loading({"": items}, fleet, rules=GEOMETRY_ONLY)
