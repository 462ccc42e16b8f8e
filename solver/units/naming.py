"""The ids of units: the customer's id and a number, as in "A-U2"."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable

from solver.model import Customer
from solver.plan import Unit

_LONGEST_STEM = 12


class UnitNames:
    """No id is that of an earlier unit, so that one id always means the same goods."""

    def __init__(self, earlier: Iterable[Unit]) -> None:
        self._last: dict[str, int] = {}
        for unit in earlier:
            if found := re.fullmatch(r"(.*)U([0-9]{1,9})", unit.id):
                self._last[found[1]] = max(self._last.get(found[1], 0), int(found[2]))

    def next_for(self, customer: Customer) -> str:
        stem = _stem(customer.id)
        while True:
            self._last[stem] = self._last.get(stem, 0) + 1
            if (name := f"{stem}U{self._last[stem]}") not in customer.items_by_id:
                return name


def _stem(name: str) -> str:
    if len(name) > _LONGEST_STEM or not name.isprintable():
        mark = zlib.crc32(name.encode(errors="replace")) % 0x10000
        name = f"{''.join(filter(str.isalnum, name))[: _LONGEST_STEM - 5]}-{mark:04X}"
    return name and f"{name}-"
