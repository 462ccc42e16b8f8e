"""Days of the week as people write them: "Mon-Fri", "Mo–Fr", "Sat, Sun", "weekend", "1-5"."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from stowroute.reading.notation.words import NO_LIMIT

Days = frozenset[int]  # Monday is 0
WEEK: Days = frozenset(range(7))

_NAMES = {
    "en": "mondays tuesdays wednesdays thursdays fridays saturdays sundays",
    "de": "montags dienstags mittwochs donnerstags freitags samstags sonntags",
    "fr": "lundis mardis mercredis jeudis vendredis samedis dimanches",
    "nl": "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "es": "lunes martes miercoles jueves viernes sabados domingos",
    "it": "lunedi martedi mercoledi giovedi venerdi sabato domenica",
}
_HEADERS = {"en": "day", "de": "tag", "fr": "jour", "nl": "dag", "es": "dia", "it": "giorn"}
_LETTERS = {"en": {"m": 0, "w": 2, "weds": 2, "f": 4}, "es": {"l": 0, "x": 2, "j": 3, "v": 4}}
_GROUPS = {
    r"week ?ends?|wochenenden?|fin(es)? de semana|fine settimana": "6-7",
    r"(week|work|working|business) ?days?|(wochen|werk|arbeits)tag[es]?|(en )?semaine|jours? ouvres?"
    r"|werkdag(en)?|doordeweeks|(dias? )?laborables?|entre semana|(giorni )?feriali": "1-5",
    r"every ?day|daily|all( days| week)?|always|taglich|alle( tage| dagen)?|tous( les jours)?|dagelijks"
    r"|todos( los dias)?|diario|tutti( i giorni)?": "1-7",
}
_RUN_TOGETHER = re.compile(r"(mo?)?(tu|t(?=w|th))?(we?)?(th|(?<=w)t)?(fr?)?(sa)?(su)?")  # MWF
_THROUGH = re.compile(r" ?(?:[-–—]|\.\.|\b(?:t/m|to|through|thru|till|until|bis|tot|au?|al)\b) ?")
_EXCEPT = re.compile(r"\b(?:except|not|but|ausser|nicht|sauf|behalve|excepto|tranne)\b")
_FILLER = re.compile(r"\b(only|on|from|and|or|nur|am|von|und|du|le|et|van|en|de|y|dal?|e)\b")


def is_numbered(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def languages_of(header: str) -> set[str]:
    return {language for language, word in _HEADERS.items() if word in _plain(header)}


@lru_cache(maxsize=1000)
def weekdays_in(cell: str) -> dict[str, Days]:
    """By each language in which the whole cell can be read: "Di" is Tuesday in Bonn and Sunday in Lyon."""
    if cell.casefold() in NO_LIMIT:
        return dict.fromkeys(_NAMES, WEEK)
    text = _plain(cell[:200]).removesuffix(".0")
    for words, numbers in _GROUPS.items():
        text = re.sub(rf"\b({words})\b", f" {numbers} ", text)
    wanted, *excepted = _EXCEPT.split(text, maxsplit=1)
    found = {}
    for language in _NAMES:
        days = _listed(wanted, language) if wanted.strip() else WEEK
        less = _listed(excepted[0], language) if excepted else frozenset()
        if days and less is not None and days - less:
            found[language] = days - less
    return found


def _plain(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def _listed(text: str, language: str) -> Days | None:
    text = _FILLER.sub(" ", _THROUGH.sub("-", re.sub(r"(?<=[a-z])\.(?!\.)", "", text)))
    text = re.sub(r"\d+", lambda digits: " ".join(digits[0]), text)  # 12345
    days: set[int] = set()
    for part in filter(None, re.split(r"[ ,;/&+|()]+", text)):
        if language == "en" and (run := _RUN_TOGETHER.fullmatch(part)) and sum(map(bool, run.groups())) > 1:
            days.update(day for day, letters in enumerate(run.groups()) if letters)
            continue
        ends = [_day(word, language) for word in part.split("-")]
        first, last = ends[0], ends[-1]
        if first is None or last is None or len(ends) > 2:
            return None
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset(days) or None


def _day(word: str, language: str) -> int | None:
    if len(word) == 1 and word in "1234567":
        return int(word) - 1
    named = (day for day, name in enumerate(_NAMES[language].split()) if word[1:] and name.startswith(word))
    return next(named, _LETTERS.get(language, {}).get(word))
