"""Take an address apart, going by its form alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from stowroute.places.countries import country_code
from stowroute.places.postcodes import Postcode, find_postcode

_NUMBER = r"\d{1,6}(?: ?(?:bis|ter)\b|[a-z]\b|-[a-z]\b)?(?: ?[-–/+] ?\d{1,6}[a-z]?\b)?"
_NUMBER_FIRST = re.compile(rf"(?P<number>{_NUMBER})\s+(?P<street>\S*[^\W\d].*)", re.IGNORECASE)
_NUMBER_LAST = tuple(  # first with the shortest street, then with the longest, as "Plein 1944 2" has
    re.compile(
        rf"(?P<street>{street}) ?(?:\bn[or°º]\.? ?)?(?P<number>{_NUMBER}(?: [a-z]\b)?)"
        rf"(?:[-/]\S*)?(?: {rest})?",
        re.IGNORECASE,
    )
    for street, rest in ((r".*?[^\W\d]\.?", r"(?:\d\S*|(?P<rest>\D.*))"), (r".*\S ", r"(?P<rest>\D*)"))
)
_TYPE = r"(?:st(?:reet)?|r(?:oa)?d|ave(?:nue)?|blvd|dr(?:ive)?|la?ne?|way|pike|ct|pl)"
_STREET_TYPE = re.compile(rf"[^\W\d] {_TYPE}\b", re.IGNORECASE)
_STREET_AND_MORE = re.compile(rf"(.*\w {_TYPE}\b\.?(?: [nsew]{{1,2}}\b)?) (\w{{2}}.+)", re.IGNORECASE)
_INSIDE = re.compile(
    r"(?:\b(?:flat|apt|appt|apartment|suite|ste|units?|floor|room|whg|top|p\.? ?o\.? box)\b\.? ?#?|#) ?"
    r"(?:[a-z]?\d+-?[a-z]?|[a-z])\b|\b\d+(?:st|nd|rd|th|\.) ?(?:floor|og|stock|etage)\b|\(.*?\)|(?<=\d) 1/2"
    r"|\bs/n\b"
    r"|(?<=\d)['*?]",
    re.IGNORECASE,
)
_LONGEST = 300


@dataclass(frozen=True)
class Address:
    street: str = ""  # without a comma, the town may be at its end
    number: str = ""
    postcode: Postcode | None = None
    names: tuple[str, ...] = ()  # the other parts: a street with no number, a town, a county, a firm
    country: str = ""


def parse_address(text: str) -> Address:
    return possible_addresses(text)[0]


def possible_addresses(text: str) -> list[Address]:
    """The likeliest first. Any part with a number may be the street, and a long number the house's."""
    parts = [" ".join(part.split()) for part in re.split(r"[,;\n]", _INSIDE.sub(" ", text[:_LONGEST]))]
    parts = _with_lone_numbers_joined([part for part in parts if part])
    # Two letters are as often a state.
    is_country = len(parts) > 1 and (
        len(parts[-1]) > 2 or parts[-1].upper() in ("US", "GB", "UK", "LI", "CH")
    )
    country = country_code(parts[-1]) if is_country else ""
    parts = parts[: len(parts) - bool(country and len(parts) > 2)]
    rest, postcode = _without_postcode(parts)
    country = country or (postcode.country if postcode else "")
    found = [
        *_with_a_house(rest, postcode, country),
        Address(postcode=postcode, names=tuple(rest), country=country),
    ]
    return found + list(_with_a_house(parts, None, country) if postcode and len(found) == 1 else ())


def _with_a_house(parts: list[str], postcode: Postcode | None, country: str) -> Iterator[Address]:
    for at, part in enumerate(parts):
        for found in filter(None, (form.fullmatch(part) for form in (_NUMBER_FIRST, *_NUMBER_LAST))):
            street, rest = found["street"].strip(), found.groupdict().get("rest")
            names = tuple(filter(None, (rest, *parts[at + 1 :], *parts[:at])))
            if found.re is _NUMBER_FIRST and (divided := _STREET_AND_MORE.fullmatch(street)):
                yield Address(divided[1], found["number"], postcode, (divided[2], *names), country)
            yield Address(street, found["number"], postcode, names, country)


def _with_lone_numbers_joined(parts: list[str]) -> list[str]:
    """As in "12, rue Haute" and "Via Roma, 12, Milano"."""
    for at, part in enumerate(parts[:2]):
        other, number = parts[1 - at] if parts[1:] else "0", re.sub(r"(?i)^n[or°º]\.? ?", "", part)
        is_house = re.fullmatch(_NUMBER, number, re.IGNORECASE) and not re.search(r"\d{4}|\d\d-\d{3}", part)
        if is_house and not re.search(r"\d", other) and (len(part) < 3 or parts[2:]):
            return [f"{parts[0]} {parts[1]}", *parts[2:]]
    return parts


def _without_postcode(parts: list[str]) -> tuple[list[str], Postcode | None]:
    for at in reversed(range(len(parts))):
        is_first = not any(re.search(r"\d", part) for part in parts[:at])
        later = parts[at + 1 :] if is_first else []
        if found := find_postcode(parts[at], is_street=_is_street(parts[at], later)):
            postcode, before, after = found
            return [*parts[:at], *filter(None, (before, after)), *parts[at + 1 :]], postcode
    return parts, None


def _is_street(part: str, later: list[str]) -> bool:
    """The part "9490 Vaduz" is none, and "1600 Main St" is one."""
    if not re.search(r"[^\W\d]{3}", part) or re.match(r"\d\d-\d{3} |\d{3} \d\d |\d{4}-\d{3} ", part):
        return False
    has_town_later = any(not country_code(each) and re.fullmatch(r"\D{4,}", each) for each in later)
    has_small_number = re.search(r"(?<![\w-])\d{1,3}[a-z]?\b", part)
    return has_town_later or bool(_STREET_TYPE.search(part) or has_small_number)
