"""What people call the laws on drivers' hours."""

from __future__ import annotations

import re

NO_RULE = "none"
_TELLING = {
    "eu": "eu|ec|eg|eec|ewg|ue|ce|europe|european|561|aetr|assimilated|tacho|tachograph"
    "|tachograaf|tachygraphe|fahrtenschreiber",
    "us": "us|usa|fmcsa|hos|dot|395|eld",
}
_AROUND = {
    "eu": "2006|06|2002|15|union|vo|directive|wtd|digital",
    "us": "49|cfr|part|3|federal|interstate|property|carrying",
}
_US_CYCLE = re.compile(
    r"\b(70 ?(h[a-z]*)?[ /-]+8|60 ?(h[a-z]*)?[ /-]+7)[ -]?(d|days?)?\b"
)  # hours in so many days
_GENERAL = re.compile(r"rules?|regulations?|regs?|law|hours|drivers?|driving|s|and|applies")
_NONE = re.compile(r"(none|no|non|not|keine?|exempt|out of scope)( .*)?|.* exempt|0|n|false|nein")
_OF_OTHER_LAWS = re.compile(
    r"(?i)\b(domestic|swiss|arv ?[12]?|nhvr|bfm|intrastate|canada|short.haul|fpersv)\b"
)


def rule_in(cell: str) -> str | None:
    """One of the rules, or `NO_RULE`. None if any word may name another law, as in "EU or GB domestic"."""
    text = re.sub(r"\bn[or]\b ?(?=\d)|\bhours of (?=service)", "", cell[:80].casefold().replace(".", ""))
    words = re.findall(r"[^\W\d_]+|395|\d+", _US_CYCLE.sub(" us ", text).replace("service", "hos"))
    is_none = bool(_NONE.fullmatch(" ".join(words)))
    rest = [word for word in words if not (_GENERAL.fullmatch(word) or _NONE.fullmatch(word))]
    if is_none:
        return NO_RULE if not rest or rest[0] == "out" or _rule_of(rest) else None
    return _rule_of(rest) if not any(map(_NONE.fullmatch, words)) else None


def _rule_of(words: list[str]) -> str | None:
    for rule, telling in _TELLING.items():
        is_named = any(re.fullmatch(telling, word) for word in words)
        if is_named and all(re.fullmatch(f"{telling}|{_AROUND[rule]}", word) for word in words):
            return rule
    return None


def names_a_law(cell: str) -> bool:
    """One that is modelled, or another."""
    return rule_in(cell) not in (None, NO_RULE) or bool(_OF_OTHER_LAWS.search(cell))
