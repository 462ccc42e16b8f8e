"""What people write for yes, for no, and for no limit."""

import re
from functools import lru_cache

TICKS = frozenset(("x", "✓", "✔", "☑"))
YES = TICKS | {"yes", "y", "true", "t", "1", "1.0", "1,0", "ja", "j", "wahr", "oui", "vrai", "si", "sí"}
NO = frozenset(("no", "n", "false", "f", "0", "0.0", "0,0", "-", "nein", "falsch", "non", "faux", "nee"))
NO_LIMIT = frozenset(("", "-", "–", "any", "anytime", "all day", "none", "n/a", "na", "null", "unlimited"))
PRIORITIES = {
    **dict.fromkeys(("high", "urgent", "hoch", "haute"), "high"),
    **dict.fromkeys(("normal", "medium", "standard", "mittel"), "normal"),
    **dict.fromkeys(("low", "niedrig", "basse"), "low"),
}

# What a cell may say in place of yes, by the field that it then affirms.
HANDLING_WORDS = {
    "fragile": "fragile|breakable|glass|delicate|handle with care|zerbrechlich",
    "stackable": "stack|stackable|stacking|stapelbar",
    "keep_upright": "upright|this (?:way|side) up",
    "can_tip": "tip|tipping|tilt|lay (?:flat|down)",
    "floor_only": "floor only|bottom only",
}
_NEGATION = r"(?P<not>\b(?:not?|non|nicht|never|don ?t|cannot) ?|\bun)?"


def said_of(field: str, cell: str) -> bool | None:
    """Whether a text affirms or denies a way of handling, as "do not stack" does; None if it does neither."""
    words = " ".join(re.findall(r"[^\W_]+", cell[:300].casefold()))
    if field == "stackable" and re.search(r"\b(top (load )?only|nothing on top)\b", words):
        return False
    found = (
        re.search(rf"(?:\b|(?=un)){_NEGATION}(?:{HANDLING_WORDS[field]})\b", words)
        if field in HANDLING_WORDS
        else None
    )
    return None if found is None else not found["not"]


@lru_cache(maxsize=1000)
def parse_flag(field: str, cell: str) -> bool | None:
    """None if it is neither yes nor no."""
    word = cell.casefold()
    if word in YES or word in NO or word == field.replace("_", " "):
        return word not in NO
    plain = {"stackability": "stackable"}.get(field, field).removeprefix("not_")
    said = said_of(plain, cell) if len(word.split()) <= 3 else None
    return None if said is None else said != field.startswith("not_")


def listed(cell: str) -> tuple[str, ...]:
    """The things in "tail lift; two crew"."""
    parts = (part.strip() for part in re.split("[;,|+]", cell))
    return tuple(dict.fromkeys(part for part in parts if part.casefold() not in NO_LIMIT | NO))
