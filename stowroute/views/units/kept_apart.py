"""The marks of goods that are kept apart, or that have a hazard class."""

from __future__ import annotations

import re
from collections.abc import Iterable

from solver import Item, Problem
from stowroute.reading.findings import some
from stowroute.views.style import shortened

_HAZARD_CLASS = re.compile(r"(^|; )class [1-9]")  # as the reader names it among a line's groups
_NO_GROUP = "KEPT APART"
_LONGEST_GROUP, _MOST_NAMED = 40, 8


class KeptApart:
    """One side saying so is enough, so a line's mark depends on the whole day."""

    def __init__(self, problem: Problem) -> None:
        customers = problem.customers if problem.separates_goods else ()
        self._lines = _lines(item for customer in customers for item in customer.items)
        self._named = _barred_by(self._lines)

    def _is_marked(self, line: Item) -> bool:
        is_named = bool(self._named) and not self._named.isdisjoint(line.names)
        return is_named or bool(line.apart_from or _HAZARD_CLASS.search(line.group))

    def marks(self, items: Iterable[Item]) -> str:
        """As in "CLASS 3, SOLVENT". Empty for goods that may travel with any."""
        lines = filter(self._is_marked, _lines(items))
        return ", ".join(sorted({_group(line) or _NO_GROUP for line in lines}))

    def marked(self, words: str, item: Item) -> str:
        return " · ".join(filter(None, (words, self.marks([item]))))

    def in_words(self, items: Iterable[Item]) -> str:
        """What a trip with these goods carries, and which of the day's goods must not join them."""
        if not (aboard := list(filter(self._is_marked, _lines(items)))):
            return ""
        names, barred = {name for line in aboard for name in line.names}, _barred_by(aboard)
        others = [
            line
            for line in filter(self._is_marked, self._lines)
            if barred & line.names or names & _barred_by([line])
        ]
        return f"Carries {_listed(aboard)}." + (f" Load no {_listed(others)} with it." if others else "")


def _lines(items: Iterable[Item]) -> list[Item]:
    return [line for item in items for line in item.contents]


def _barred_by(lines: Iterable[Item]) -> set[str]:
    return {name.casefold() for line in lines for name in line.apart_from}


def _group(line: Item) -> str:
    return shortened(line.group, _LONGEST_GROUP).upper()


def _listed(lines: Iterable[Item]) -> str:
    return some(sorted({_group(line) or line.id for line in lines}), _MOST_NAMED)
