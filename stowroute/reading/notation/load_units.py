"""How people write the names of pallets and cages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from solver import LoadUnit
from solver.for_app import LOOSE, USUAL_UNITS, squeezed
from stowroute.reading.notation.vocabulary import COUNTED_IN, plain_word

WORD_PREFIX = "load_unit:"  # of an answer about a name, among the other words

_PALLET = r"(pall?ets?|palett(es?|en)|plts?|pal)"
# Matched without spaces, accents and punctuation.
_SPELLINGS = {
    "euro pallet": rf"(euro?|epal|europa)1?{_PALLET}?|{_PALLET}(euro?|europe|epal)|eup|ep"
    rf"|{_PALLET}?1200?x800?",
    "pallet": rf"{_PALLET}|(uk|standard|std|industri\w+|blo[ck]k?|chep){_PALLET}|(eur|epal)[23]"
    rf"|{_PALLET}industrielle|{_PALLET}?1200?x1000?",
    "US pallet": rf"(us|usa|gma){_PALLET}|gma|{_PALLET}?48x40",
    "roll cage": r"(roll(er)?)?cages?|roll?(containers?|tainers?|behalter|wagen|kar)|rollis?|rollconteneurs?",
    LOOSE: r"loose(loaded|cartons)?|none|no|floorloaded|handball(ed)?|lose|los|keine?|(en)?vrac|aucune?|geen",
}
_CARRIERS = re.compile(r"(pallet|plt|pal|skid|palett|cage|crate|tote)(s|e|en)?")


@lru_cache(maxsize=1000)
def usual_name(text: str) -> str | None:
    """That of the preset which it spells, or `LOOSE`."""
    text = re.sub(r"(?i)(?<=\d) ?(cm|mm|in)\b|[\W_]", "", text[:80].replace("×", "x"))
    word = plain_word(text)
    return next((name for name, ways in _SPELLINGS.items() if re.fullmatch(ways, word)), None)


def preset_called(text: str) -> LoadUnit | None:
    return next((unit for unit in USUAL_UNITS if unit.name == usual_name(text)), None)


def overlaid(*lists: Iterable[LoadUnit]) -> tuple[LoadUnit, ...]:
    """A later unit takes the place of an earlier one with its name."""
    return tuple({squeezed(unit.name): unit for each in lists for unit in each}.values())


def find_unit(text: str, own: Sequence[LoadUnit]) -> str | None:
    """The name of the firm's unit or the preset that is meant, or `LOOSE`. None if it is not known.

    A firm's "EUR" also stands for "Europalette", if it has that preset's length and width.
    """
    named = {squeezed(unit.name): unit.name for unit in own}
    if found := named.get(squeezed(text)):
        return found
    if (preset := preset_called(text)) is None:
        return usual_name(text)
    alike = [
        unit.name
        for unit in own
        if preset_called(unit.name) is preset and (unit.length, unit.width) == (preset.length, preset.width)
    ]
    return named.get(squeezed(preset.name)) or (alike[0] if len(alike) == 1 else preset.name)


def are_units_of_measure(cells: Iterable[str]) -> bool:
    """With "carton" or "each" among them, "pallet" says what a line is, and not what it goes onto."""
    words = {plain_word(cell) for cell in cells if usual_name(cell) != LOOSE}
    packages = {word for word in words if word in COUNTED_IN and not _CARRIERS.fullmatch(word)}
    return bool(packages) and all(word in COUNTED_IN or usual_name(word) for word in words)
