"""Every copy of every lot on its own, as the thesis's methods see the cargo."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from solver.fewest_trucks.lots import Consignment, Load

_MOST_UNITS = 1000


def require_few_units(consignment: Consignment) -> None:
    if (count := int(consignment.copies.sum())) > _MOST_UNITS:
        raise ValueError(
            f"This method takes at most {_MOST_UNITS:,} boxes, or orders kept together, not {count:,}. "
            "Use the default method."
        )


class Units:
    def __init__(self, consignment: Consignment) -> None:
        self._consignment = consignment
        self.lots: list[int] = np.repeat(np.arange(len(consignment.lots)), consignment.copies).tolist()
        self.goods = consignment.bundled([lot] for lot in self.lots)

    def __len__(self) -> int:
        return len(self.lots)

    def held_by(self, loads: Iterable[Load]) -> list[tuple[int, ...]]:
        """The units of each load; no two loads get the same copy."""
        copies, held = self._consignment.copies, []
        following = np.cumsum(copies) - copies
        for load in loads:
            counts = self._consignment.contents([load])
            lots = np.flatnonzero(counts).tolist()
            held.append(tuple(int(following[lot]) + copy for lot in lots for copy in range(counts[lot])))
            following += counts
        return held
