"""What makes a good brick and a good load, for three kinds of cargo."""

from __future__ import annotations

from typing import NamedTuple


class Taste(NamedTuple):
    """The first fields are those of `TASTE`."""

    near: float = 0.04
    level: float = 0.0
    fears_gaps: bool = False
    depth: float = 0.0
    rise: float = 0.0
    pull: tuple[int, int, int] = (1, 1, 1)
    either_end: tuple[bool, bool, bool] = (False, True, False)
    thrift: float = 0.2  # a brick of fewer, larger boxes has more merit: small ones are wanted for the gaps
    fullness: float = 0.98  # of two bricks that are joined
    least_kinds: int = 25  # of box, below which grids alone do better


HOVERING = Taste(either_end=(True, True, True), thrift=0.28)
STANDING = Taste(level=0.3)
STOP_BY_STOP = Taste(
    near=0.2, level=1.5, fears_gaps=True, depth=0.8, rise=0.1, pull=(5, 1, 1), fullness=0.93, least_kinds=2
)


def varied(taste: Taste, number: int) -> Taste:
    """Threads that search side by side must not do the same."""
    return taste._replace(
        near=taste.near * (1, 0.75, 1.3)[number % 3],
        thrift=taste.thrift + 0.04 * (number % 4) * (-1) ** number,
        fears_gaps=taste.fears_gaps or number % 2 == 1,
    )
