"""The classes of dangerous goods that a cell names."""

from __future__ import annotations

import re
from functools import lru_cache

from stowroute.reading.notation.words import listed

DIVISIONS = frozenset(("2.1", "2.2", "2.3", "4.1", "4.2", "4.3", "5.1", "5.2", "6.1", "6.2"))
_UN_NUMBER = re.compile(r"\b(un ?)?\d{4}\b|\b(pg|vg) ?(i{1,3}|[1-3])\b")
_DECIMAL_COMMA = re.compile(r"(?<![\d.])([2456]),([1-3])(?![\d.,])")
_CLASS = re.compile(r"(?<![\d.])([1-9](?:\.[1-6])?)(?:[.,]0+)?(?![\d]|\.\d)")
_HARMLESS = re.compile(r"(no[nt]?|nicht|keine?|geen|pas)\b.*|non.*|nil")


@lru_cache(maxsize=1000)
def classes_in(cell: str) -> tuple[str, ...]:
    """As "class 3" and "class 5.1". A class that is given in words keeps them."""
    text = _DECIMAL_COMMA.sub(r"\1.\2", _UN_NUMBER.sub(" ", cell[:200].casefold()))
    if numbers := _CLASS.findall(text):
        return tuple(dict.fromkeys(f"class {number}" for number in numbers))
    return tuple(word for word in listed(text) if word[0].isalpha() and not _HARMLESS.fullmatch(word))
