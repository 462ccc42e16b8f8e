"""What people write for yes, for no, and for no limit."""

import re
from collections.abc import Iterator
from functools import lru_cache

TICKS = frozenset(("x", "✓", "✔", "☑"))
YES = TICKS | {"yes", "y", "true", "t", "1", "1.0", "1,0", "ja", "j", "wahr", "oui", "vrai", "si", "sí"}
NO = frozenset(("no", "n", "false", "f", "0", "0.0", "0,0", "-", "nein", "falsch", "non", "faux", "nee"))
NO_LIMIT = frozenset(("", "-", "–", "any", "anytime", "all day", "none", "n/a", "na", "null", "unlimited"))

# What a cell may say in place of yes, by the field that it then affirms.
_DEMANDS = {
    "fragile": "fragile|breakable|glass|delicate|handle with care|zerbrechlich",
    "keep_upright": "upright|this (?:way|side) up",
    "floor_only": "floor only|bottom only",
}
_PERMISSIONS = {
    "stackable": "stack(?:able|ing|ed)?|stapel(?:bar|n)",
    "can_tip": "tip(?:ping|ped)?|tilt(?:ing|ed)?|(?:lay|laid) (?:flat|down)|kippen",
}
HANDLING_WORDS = _DEMANDS | _PERMISSIONS
_STATEMENT = re.compile(rf"^[^:]*(?:{'|'.join(HANDLING_WORDS.values())})$")
_ANSWERED = re.compile(
    rf"\b({'|'.join(HANDLING_WORDS.values())}) ?[:=?] ?(yes|no|true|false|y|n|ja|nein)(?= ?(?:[,;./|]|$))"
)
_NOT = r"(?:\b(?:not?|non|nicht|never|don ?t|can ?t|cannot|mustn ?t|avoid|without) ?|\bun)"
_FORBIDDEN = r"\b(?:not (?:allowed|permitted|possible|ok)|prohibited|forbidden|verboten|no$)"
_AROUND_A_FLAG = r"\b(not?|non|nicht|may|can|be|ok|to|yes|allowed|permitted|double|is)\b|\b(un|non)"
_A_LIMIT = re.compile(r"\d ?(high|layers?|tiers?|lagen)\b|\b(stack\w*|stapel\w*|on top)\b.*\d|\d.*\bon top\b")
_ABOUT_THE_LOAD = re.compile(
    r"\b(on top|on (its |the )?(side|edge|end)|(lie|lay|keep|transport) flat|on the floor)\b"
)
_MAY = r"(?:(?:may|can) (?:be )?|ok to )"


_DOOR_WORDS = {
    "rear": "rear|back|tail|hinten|heck|all",
    "left": "left|links|sides|curtains?|curtainsider|all",
    "right": "right|rechts|sides|curtains?|curtainsider|all",
}
_AROUND_DOORS = re.compile("and|und|both|side|sider|doors?|only|hand")


def doors_in(cell: str) -> tuple[str, ...] | None:
    """None if a word is not known. "Nearside" is not, since it differs by country."""
    words = [word for word in re.findall(r"[^\W_]+", cell.casefold()) if not _AROUND_DOORS.fullmatch(word)]
    found = [{door for door, spelled in _DOOR_WORDS.items() if re.fullmatch(spelled, w)} for w in words]
    is_vague = "side" in re.split(r" *(?:[;,+/&]|\band\b) *", re.sub(" doors?", "", cell.casefold()))
    return (
        tuple(d for d in _DOOR_WORDS if any(d in each for each in found))
        if found and all(found) and not is_vague
        else None
    )


class Lines(str):
    """Text that stood on several lines of its cell, which part the things in a list."""

    lines: tuple[str, ...] = ()


def _lines_of(cell: str) -> tuple[str, ...]:
    return cell.lines if isinstance(cell, Lines) else (cell,)


def handling_stated(field: str, cell: str) -> bool | None:
    """Whether a text affirms or denies a way of handling, as "do not stack" does; None if it does neither."""
    lines = [_ANSWERED.sub(_as_statement, line.casefold()[:300]) for line in _lines_of(cell) if line]
    # Else a line may go on from the one before, as "tip" does under "do not".
    is_one_per_line = len(lines) > 1 and all(_STATEMENT.search(line) for line in lines)
    return _said_of(field, (";" if is_one_per_line else " ").join(lines)[:300])


def _as_statement(answered: re.Match[str]) -> str:
    """From "fragile: no" to "not fragile", as a sentence of its own."""
    return f"{'not ' if answered[2] in NO else ''}{answered[1]};"


@lru_cache(maxsize=1000)
def _said_of(field: str, text: str) -> bool | None:
    sentences = [
        [" ".join(re.findall(r"[^\W_]+", clause)) for clause in re.split(r"[,/]| - ", sentence)]
        for sentence in re.split("[;.!|]", text)
    ]
    words = " ".join(clause for clauses in sentences for clause in clauses)
    if field == "stackable" and re.search(r"\b(top (load )?only|nothing on top)\b", words):
        return False
    if field in _PERMISSIONS:
        said = [each for clauses in sentences for each in _permissions(_PERMISSIONS[field], clauses)]
        return all(said) if said else None
    if field in _DEMANDS:
        demand = rf"(?:({_NOT})|\b)(?:{_DEMANDS[field]})\b"
        denials = [found for clauses in sentences for each in clauses for found in re.findall(demand, each)]
        return not all(denials) if denials else None
    return None


def _permissions(way: str, clauses: list[str]) -> Iterator[bool]:
    """Only plain words allow a thing, and a "not" reaches through a list: "do not drop, tilt or stack"."""
    is_denied = False
    for clause in clauses:
        if not (found := re.search(rf"(?:{_NOT}|\b)(?:{way})\b", clause)):
            is_denied |= bool(re.search(rf"{_NOT}\b", clause))
        elif re.fullmatch(rf"{_MAY}?(?:double )?(?:{way})(?: allowed| permitted| ok| yes)?", clause):
            stands_alone = re.search(rf"^{_MAY}|(?:able|bar|allowed|permitted|ok|yes)$", clause)
            yield bool(stands_alone) or not is_denied
        elif is_denied or re.search(rf"{_NOT}(?:\b|{way})", clause[: found.end()]):
            is_denied = True
            yield False
        elif re.search(_FORBIDDEN, clause[found.end() :]):
            yield False


@lru_cache(maxsize=1000)
def parse_flag(field: str, cell: str) -> bool | None:
    """None if it is neither yes nor no."""
    word = cell.casefold()
    if word in YES or word in NO or word == field.replace("_", " "):
        return word not in NO
    plain = {"stackability": "stackable"}.get(field, field).removeprefix("not_")
    said = handling_stated(plain, cell) if len(word.split()) <= 3 else None
    allows = said == (plain in _PERMISSIONS)
    if said is None or (allows and re.sub(rf"{_AROUND_A_FLAG}|{HANDLING_WORDS[plain]}|[\s.,!:-]", "", word)):
        return None  # "stackable, max 2" allows less than "stackable"
    return said != field.startswith("not_")


@lru_cache(maxsize=1000)
def has_unread_limit(cell: str) -> bool:
    """Whether a note on handling limits the load in a way that `handling_stated` does not tell."""
    for clause in re.split(r"[;,|!]|\.(?!\d)| - ", cell.casefold()[:300]):
        is_read = any(handling_stated(way, clause) is not None for way in HANDLING_WORDS)
        if _A_LIMIT.search(clause) or (not is_read and _ABOUT_THE_LOAD.search(clause)):
            return True
    return False


def is_yes_or_no(cell: str) -> bool:
    return cell.casefold() in YES or cell.casefold() in NO


def listed(cell: str) -> tuple[str, ...]:
    """The things in "tail lift; two crew"."""
    parts = (part.strip() for line in _lines_of(cell) for part in re.split("[;,|+]", line))
    return tuple(dict.fromkeys(part for part in parts if part.casefold() not in NO_LIMIT | NO))
