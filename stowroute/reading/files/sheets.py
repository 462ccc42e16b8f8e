"""A sheet: rows of cleaned text, whatever kind of file they came from."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from stowroute.reading.notation.words import Lines

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\ufeff]")


class Uncalculated(str):
    """A formula whose result the workbook does not hold."""

    __slots__ = ()


UNCALCULATED = Uncalculated("=…")


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: list[Row]  # empty ones left out
    name: str = ""  # in a workbook
    delimiter: str = ""  # in a text file
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()  # by hand or by a filter
    merged: tuple[
        tuple[int, int], ...
    ] = ()  # each cell, by row number and index, that is merged with the one above

    @property
    def source(self) -> str:
        return f"{self.file} [{self.name}]" if self.name else self.file


def clean(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
        if "\n" in text.strip():
            joined = Lines(" ".join(text.split()))
            joined.lines = tuple(" ".join(line.split()) for line in text.splitlines())
            return joined
    return " ".join(text.split())


def cleaned(cells: list[str]) -> list[str]:
    """Most rows need nothing done, and one look at the whole row shows it."""
    text = f"|{'|'.join(cells)}|"
    is_clean = text.isascii() and text.isprintable() and not ("  " in text or " |" in text or "| " in text)
    return cells if is_clean else [clean(cell) for cell in cells]


def is_faulty(cell: str) -> bool:
    """A spreadsheet's error, or a formula with no result. It says nothing about what its column holds."""
    return isinstance(cell, Uncalculated) or bool(re.fullmatch(r"#(N/A|NV|[A-Z/0]+[!?])|Err:\d+", cell))
