"""Take an address apart, going by its form alone."""

from __future__ import annotations

import re
from dataclasses import dataclass

from stowroute.places.countries import country_code
from stowroute.places.postcodes import Postcode, find_postcode

_NUMBER = r"\d{1,6}(?: ?(?:bis|ter)\b|[a-z]\b|-[a-z]\b)?(?: ?[-–/+] ?\d{1,6}[a-z]?\b)?"
_NUMBER_FIRST = re.compile(rf"(?P<number>{_NUMBER})\s+(?P<street>\S*[^\W\d].*)", re.IGNORECASE)
_NUMBER_LAST = re.compile(
    r"(?P<street>.*?[^\W\d]\.?) ?(?:\bn[or°º]\.? ?)?"
    rf"(?P<number>{_NUMBER}(?: [a-z]\b)?)(?:/\S*)?(?: (?P<rest>\D.*))?",
    re.IGNORECASE,
)
_STREET_TYPE = re.compile(r"(?i)[^\W\d] (st(reet)?|r(oa)?d|ave(nue)?|blvd|dr(ive)?|la?ne?|way|pike|ct|pl)\b")
_INSIDE = re.compile(
    r"(?:\b(?:flat|apt|apartment|suite|ste|unit|floor|room|whg|top)\b\.? ?#?|#) ?(?:[a-z]?\d+[a-z]?|[a-z])\b"
    r"|\b\d+(?:st|nd|rd|th|\.) ?(?:floor|og|stock|etage)\b|\(.*?\)",
    re.IGNORECASE,
)
_LONGEST = 300


@dataclass(frozen=True)
class Address:
    street: str = ""  # the part with the house number; without a comma, the town may be at its end
    number: str = ""
    postcode: Postcode | None = None
    names: tuple[str, ...] = ()  # the other parts: a street with no number, a town, a county, a firm
    country: str = ""


def parse_address(text: str) -> Address:
    parts = [
        " ".join(part.split())
        for part in re.split(r"[,;\n]", _INSIDE.sub(" ", re.sub(r"(?<=\d)['*?]", "", text[:_LONGEST])))
    ]
    parts = _with_lone_numbers_joined([part for part in parts if part])
    # Two letters are as often a state, unless they follow one.
    is_country = len(parts) > 1 and (
        len(parts[-1]) > 2 or parts[-1].upper() in ("US", "GB", "UK", "LI", "CH")
    )
    country = country_code(parts[-1]) if is_country else ""
    parts, postcode = _without_postcode(parts[: len(parts) - bool(country and len(parts) > 2)])
    country = country or (postcode.country if postcode else "")
    for at, part in enumerate(parts):
        if found := _NUMBER_FIRST.fullmatch(part) or _NUMBER_LAST.fullmatch(part):
            names = filter(None, (found.groupdict().get("rest"), *parts[at + 1 :]))
            return Address(found["street"], found["number"], postcode, tuple(names), country)
    return Address(postcode=postcode, names=tuple(parts), country=country)


def _with_lone_numbers_joined(parts: list[str]) -> list[str]:
    """As in "12, rue Haute" and "Via Roma, 12, Milano"."""
    for at, part in enumerate(parts[:2]):
        other = parts[1 - at] if parts[1:] else "0"
        is_house = re.fullmatch(_NUMBER, part, re.IGNORECASE) and not re.search(r"\d{4}|\d\d-\d{3}", part)
        if is_house and not re.search(r"\d", other) and (len(part) < 3 or parts[2:]):
            return [f"{parts[0]} {parts[1]}", *parts[2:]]
    return parts


def _without_postcode(parts: list[str]) -> tuple[list[str], Postcode | None]:
    for at in reversed(range(len(parts))):
        if found := find_postcode(
            parts[at], is_street=_is_street(parts[at], has_two_after=bool(parts[at + 2 :]))
        ):
            postcode, before, after = found
            return [*parts[:at], *filter(None, (before, after)), *parts[at + 1 :]], postcode
    return parts, None


def _is_street(part: str, has_two_after: bool) -> bool:
    """The part "9490 Vaduz" is none, and "1600 Main St" is one."""
    if not re.search(r"[^\W\d]{3}", part) or re.match(r"\d\d-\d{3} |\d{3} \d\d |\d{4}-\d{3} ", part):
        return False
    return has_two_after or bool(_STREET_TYPE.search(part) or re.search(r"(?<![\w-])\d{1,3}[a-z]?\b", part))
