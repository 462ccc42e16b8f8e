"""Keys under which the different spellings of a street, a town or a house number meet."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_LETTERS = str.maketrans({"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "'": "", "’": ""})  # noqa: RUF001
_ADDITION = re.compile(r" (?:am|an|im|in|bei|vor|ob|upon|on|sur) | [abiv]\.| ?\(")
_LONGEST_RANGE = 20  # of house numbers


def _expansions(listed: str) -> dict[str, str]:
    """From "road rd, avenue ave av"."""
    return {word: words[0] for words in map(str.split, listed.split(",")) for word in words}


_TYPES = _expansions(
    "street st, road rd, avenue ave av avn, boulevard blvd bd boul bvd, drive dr, lane ln, court ct, place "
    "pl,"
    "square sq, terrace ter terr tce, crescent cres, close cl, gardens gdns, grove gr, parkway pkwy, way wy,"
    "highway hwy, circle cir, trail trl, alley aly, turnpike tpke, parade pde, plaza plz, expressway expy"
)
_FIRST_WORDS = _expansions(
    "saint st ste sainte sankt sint, doctor dr doktor docteur, rue r, calle c cl, chemin ch chem, route rte "
    "rt us, general gal gen, faubourg fbg,"
    "impasse imp, strasse str, allee all, avenue avenida avinguda avda, carretera ctra, viale vle, piazza "
    "pza, ulica ul,"
    "burgemeester burg burgermeister bgm, professor prof, mount mt, fort ft"
)
_DIRECTIONS = _expansions(
    "n north, s south, e east, w west, ne northeast, nw northwest, se southeast, sw southwest"
)
_ORDINALS = _expansions(
    "1 first, 2 second, 3 third, 4 fourth, 5 fifth, 6 sixth, 7 seventh, 8 eighth, 9 ninth, 10 tenth, 11 "
    "eleventh, 12 twelfth"
)
_PARTICLES = frozenset(("the", "de", "du", "des", "la", "le", "del", "dels", "d", "l", "calle", "carrer"))
_ENDINGS = ((re.compile(r"(str|straat|strasse)$"), "strasse"), (re.compile(r"(?<=\w{3})pl$"), "platz"))


class StreetKey(NamedTuple):
    """Of "North Main Street": main, street and n."""

    stem: str
    type: str
    direction: str

    @property
    def text(self) -> str:
        return f"{self.stem}{self.type} {self.direction}".strip()


def folded(text: str) -> str:
    """For a search: without case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_LETTERS)
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def words_of(text: str) -> list[str]:
    """Without case, accents and punctuation."""
    text = re.sub(r"\b([dl])['’]", r"\1 ", text.casefold()).translate(_LETTERS)
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", text)


def _squeezed(words: list[str]) -> str:
    """ü and ue meet, and so do a letter and its double."""
    return re.sub(r"([^\W\d])\1+", r"\1", re.sub(r"(?<=[aou])e", "", "".join(words)))


@lru_cache(maxsize=20_000)
def street_key(name: str) -> StreetKey:
    words = [_ORDINALS.get(word) or re.sub(r"^(\d+)(st|nd|rd|th)$", r"\1", word) for word in words_of(name)]
    direction = kind = ""
    # "E Street" and "North Road" are named after what would otherwise be their direction.
    if len(words) > 2 and words[-1] in _DIRECTIONS:
        direction = _DIRECTIONS[words.pop()]
    if len(words) > 1 and words[-1] in _TYPES:
        kind = _TYPES[words.pop()]
    if len(words) > 1 and words[0] in _DIRECTIONS:
        direction += _DIRECTIONS[words.pop(0)]
    words = [_FIRST_WORDS.get(w) or _TYPES.get(w, w) if w is not words[-1] else w for w in words]
    words = [word for word in words if word not in _PARTICLES] or words
    if len(words) == 1 and len(words[0]) > 1:
        words = [_DIRECTIONS.get(words[0], words[0])]
    for ending, whole in _ENDINGS:
        words[-1:] = [ending.sub(whole, word) for word in words[-1:]]
    return StreetKey(_squeezed(words), kind, direction)


@lru_cache(maxsize=20_000)
def town_key(name: str) -> str:
    words = words_of(name)
    return _squeezed([_FIRST_WORDS.get(word, word) for word in words[:-1]] + words[-1:])


def short_names(name: str) -> list[str]:
    """A town's name, and what is left of "Frankfurt am Main" or "Halle (Saale)"."""
    return list(dict.fromkeys((name, _ADDITION.split(name)[0])))


def house_numbers(text: str) -> list[str]:
    """Each house that "12a", "12-16" or "3;5" stands for."""
    numbers = []
    for part in re.split(r"[;,+&]", re.sub(r"\s", "", text.casefold())):
        if (span := re.fullmatch(r"(\d{1,6})[a-z]?[-–/](\d{1,6})[a-z]?", part)) is None:
            numbers.append(re.sub(r"^0+(?=\d)|-(?=[a-z]$)", "", part))
            continue
        first, last = int(span[1]), int(span[2])
        numbers.append(part)
        if 0 < last - first <= _LONGEST_RANGE:
            numbers += map(str, range(first, last + 1, 1 if (last - first) % 2 else 2))
    return list(filter(None, numbers))


@lru_cache(maxsize=5000)
def leading_number(house: str) -> int | None:
    return int(digits[0]) if (digits := re.match(r"\d{1,6}", house)) else None
