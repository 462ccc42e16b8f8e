"""How the model's classes check their values, and which of their fields only describe."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from dataclasses import fields, is_dataclass
from functools import cache
from numbers import Integral

# Keeps areas and volumes well inside the 64-bit integers of the compiled code.
LONGEST_SIDE = 1_000_000

# Marks a field on which no rule and no cost depends, other than through a pin that names a truck.
DESCRIBES = {"describes": True}


def require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def require_sizes(owner: str, *sizes: int) -> None:
    """All three, or none."""
    if sizes == (0, 0, 0):
        return
    for side, size in zip(("length", "width", "height"), sizes, strict=True):
        if not (isinstance(size, (int, Integral)) and 0 < size <= LONGEST_SIDE):  # int is the quick test
            raise ValueError(
                f"{owner}: {side} must be a whole number from 1 to {LONGEST_SIDE:,}, not {size}."
            )


def require_amounts(owner: str, **amounts: float) -> None:
    for name, amount in amounts.items():
        if not 0 <= amount < math.inf:
            raise ValueError(f"{owner}: {name} must be zero or more, not {amount}.")


def require_distinct(what: str, names: Iterable[str]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    require(not repeated, f"{what} used more than once: {', '.join(repeated[:5])}.")


def as_words(words: Iterable[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)


def squeezed(name: str) -> str:
    return "".join(name.casefold().split())


class ComparedWhole:
    """A class of the model whose own `==` says whether two differ."""


@cache
def deciding_fields(kind: type) -> tuple[str, ...]:
    """The fields of one of these classes that do more than describe."""
    return tuple(each.name for each in fields(kind) if not each.metadata.get("describes"))


def deciding_values(value: object, without: Collection[str] = ()) -> Hashable:
    """Equal for two things that differ only in what describes them or their parts, or in `without`."""
    if isinstance(value, tuple):
        return tuple(map(deciding_values, value))
    if is_dataclass(value) and not isinstance(value, ComparedWhole):
        kind: type = type(value)
        return tuple(deciding_values(getattr(value, n)) for n in deciding_fields(kind) if n not in without)
    return value
