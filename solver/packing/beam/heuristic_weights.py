"""What makes a good brick and a good load, for three kinds of cargo."""

from __future__ import annotations

from typing import NamedTuple


class WeightSet(NamedTuple):
    """The first fields are those of `BrickWeights`."""

    near: float = 0.04
    level: float = 0.0
    doubles_gaps: bool = False
    depth: float = 0.0
    rise: float = 0.0
    pull: tuple[int, int, int] = (1, 1, 1)
    either_end: tuple[bool, bool, bool] = (False, True, False)
    large_box_bias: float = (
        0.2  # a brick of fewer, larger boxes has more merit: small ones are wanted for the gaps
    )
    fullness: float = 0.98  # of two bricks that are joined
    least_kinds: int = 25  # of box, below which grids alone do better


HOVERING = WeightSet(either_end=(True, True, True), large_box_bias=0.28)
STANDING = WeightSet(level=0.3)
STOP_BY_STOP = WeightSet(
    near=0.2, level=1.5, doubles_gaps=True, depth=0.8, rise=0.1, pull=(5, 1, 1), fullness=0.93, least_kinds=2
)


def varied(weights: WeightSet, number: int) -> WeightSet:
    """Threads that search side by side must not do the same."""
    return weights._replace(
        near=weights.near * (1, 0.75, 1.3)[number % 3],
        large_box_bias=weights.large_box_bias + 0.04 * (number % 4) * (-1) ** number,
        doubles_gaps=weights.doubles_gaps or number % 2 == 1,
    )
