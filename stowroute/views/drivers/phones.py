"""The numbers that Call dials. A cell may hold several, among times, floors and door codes."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

import phonenumbers
from phonenumbers import Leniency, PhoneNumber, PhoneNumberFormat, PhoneNumberMatcher, PhoneNumberType

from solver import Problem, Site
from stowroute.places.addresses import parse_address
from stowroute.places.countries import country_code

_HOUR = r"(?:[01]?\d|2[0-4])"
# The library would take these for numbers, or for a part of the number beside them.
_OTHER_FIGURES = re.compile(
    rf"""\b{_HOUR}:\d\d\b
    | (?<![\d./-]) (?: {_HOUR}\.[0-5]\d (?:\ ?-\ ?{_HOUR}\.[0-5]\d)?  # 10.30
                     | [01]\d[03]0-[12]\d[03]0                        # 0800-1200
                     | \d\d?[./-]\d\d?[./-]20\d\d | 20\d\d-\d\d-\d\d ) (?![./-]?\d)
    | (?<![\d/-]) {_HOUR}\ ?-\ ?{_HOUR} \ ?(?:am|pm|h|uhr)\b                # 8-12 Uhr
    | \b\d\d?(?:st|nd|rd|th|am|pm|h|\ ?(?:uhr|min(?:s|ut\w+)?|hrs?|hours?|std))\b
    | (?<=\ )24/7(?!\d)
    | \d[.,]\d+e\+?\d+                                                  # a spreadsheet has cut it short
    | (?-i:\b[A-Z]{{2,4}}) -[1-9]\d*                                      # SO-7005
    | (?<=\d{{4}}) (?: \ [1-9](?=\.?\ ?[^\W\d]) | /\d\d?(?![ .-]?\d) )  # "2 dogs", or another last digit
    | \b(?:code|pin|order|ref|po|acct|account|invoice|flat|apt|unit)\b [ :#.]* \d+""",
    re.IGNORECASE | re.VERBOSE,
)
_DASHES = re.compile(r"[\u2010-\u2015\u2212]")
_RUN = re.compile(r"(?:\(?\+ ?)?\(?\d(?:[ ()./-]*\d)*")
_GAP = re.compile(r"(?<=\d)[ )./-]+|(?<=\d)(?=\()")
_LONGEST_CELL, _LONGEST_RUN = 300, 80
_LOCAL, _NATIONAL, _LONGEST = 7, 11, 12  # digits
_ADDRESSES_ASKED = 50


class Phone(NamedTuple):
    written: str
    link: str  # holds only digits, so that no cell can make a link of another kind


def country_of_day(problem: Problem) -> str:
    """As it was chosen, or else as most addresses have it. Empty if they do not tell."""
    if chosen := problem.provenance.country:
        return country_code(chosen) or chosen.upper()
    found = Counter(map(country_of, (*problem.depots, *problem.customers[:_ADDRESSES_ASKED])))
    return next((country for country, _ in found.most_common() if country), "")


def country_of(site: Site) -> str:
    return parse_address(site.address).country if site.address else ""


def phones_in(cell: str, country: str = "") -> list[Phone]:
    """Each whole number, once. `country` is that of the numbers which name none."""
    country = country if country in phonenumbers.SUPPORTED_REGIONS else ""
    if len(cell) > _LONGEST_CELL:
        cell = re.sub(r"[\W\d]*$", "", cell[:_LONGEST_CELL])
    text = _OTHER_FIGURES.sub(";", _DASHES.sub("-", unicodedata.normalize("NFKC", cell)))
    found: dict[str, Phone] = {}
    for run in (run for run in _RUN.findall(text) if len(run) <= _LONGEST_RUN):
        for phone in _divided(run, country) or _among_other_figures(run, country):
            found.setdefault(phone.link, phone)
    return list(found.values())


def _divided(run: str, country: str) -> list[Phone]:
    """As the fewest whole numbers that use all its digits, parted at the widest gaps. Empty if none do."""
    gaps = [gap.span() for gap in _GAP.finditer(run)]
    best: dict[int, tuple[int, int, list[Phone]]] = {len(run): (0, 0, [])}  # by where the rest starts
    for start in reversed([0, *(end for _, end in gaps)]):
        ways = [
            (best[rest][0] + 1, best[rest][1] - (rest - end), [phone, *best[rest][2]])
            for end, rest in (*gaps, (len(run), len(run)))
            if end > start and rest in best and (phone := _whole(run[start:end], country))
        ]
        if ways:
            best[start] = min(ways)
    return best[0][2] if 0 in best else []


def _among_other_figures(run: str, country: str) -> list[Phone]:
    """A later match that does not begin as numbers do may be the end of a mistyped one."""
    matches = PhoneNumberMatcher(run, country or None, Leniency.POSSIBLE)
    texts = (match.raw_string for match in matches if not match.start or match.raw_string[0] in "0+(")
    return [phone for text in texts if (phone := _whole(text, country))]


def _whole(written: str, country: str) -> Phone | None:
    text = re.sub(r"^00(?= ?[1-9])", "+", written)
    digits, is_international = phonenumbers.normalize_digits_only(text), "+" in text
    if not (is_international or country):
        most = _LONGEST if digits.startswith("0") else _NATIONAL
        return Phone(written, f"tel:{digits}") if _LOCAL <= len(digits) <= most else None
    match = next(iter(PhoneNumberMatcher(text, country or None, Leniency.POSSIBLE)), None)
    if match is None or phonenumbers.normalize_digits_only(match.raw_string) != digits:
        return None
    if not _is_complete(match.number, digits, is_international):
        return None
    return Phone(written, f"tel:{phonenumbers.format_number(match.number, PhoneNumberFormat.E164)}")


def _is_complete(number: PhoneNumber, digits: str, is_international: bool) -> bool:
    """A range that the library does not know yet passes if it is as long as the country's mobile numbers."""
    own = phonenumbers.national_significant_number(number)
    region = phonenumbers.region_code_for_country_code(number.country_code or 0)
    mobile = phonenumbers.example_number_for_type(region, PhoneNumberType.MOBILE)
    if mobile and len(own) == len(phonenumbers.national_significant_number(mobile)):
        return True
    at_home = phonenumbers.format_number(number, PhoneNumberFormat.NATIONAL)
    has_area = is_international or digits.endswith(phonenumbers.normalize_digits_only(at_home))
    return has_area and _LOCAL <= len(own) <= _LONGEST and phonenumbers.is_valid_number(number)
