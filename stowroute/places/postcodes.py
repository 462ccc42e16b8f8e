"""Postcodes as people type them."""

from __future__ import annotations

import re
from typing import NamedTuple

from stowroute.places.countries import country_code


def _form(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w-])(?:{pattern})(?![\w-])", re.IGNORECASE)


# Each with its country, if only one has it. The district is the first part of a code.
_CERTAIN = (
    (_form(r"(?P<district>[a-z]{1,2}\d[a-z\d]?) *\d[abd-hjlnp-uw-z]{2}"), "GB"),
    (_form(r"(?P<district>[a-z]\d[a-z]) *\d[a-z]\d"), "CA"),
    (_form(r"(?P<district>\d{5})[- ]?\d{4}"), "US"),
    (_form(r"(?P<prefix>[a-z]{1,3}) ?- ?(?P<district>\d{4,5})"), ""),
)
_NOT_IN_A_STREET = (  # there these would be house numbers or roads
    (_form(r"(?P<district>\d{4})(?:-\d{3,4}|\d{4})"), ""),
    (_form(r"\d\d-\d{3}|^\d{3} \d\d|\d{3}-\d{4}|ad ?\d{3}|^\d{3}$|[a-z]{1,2}\d[a-z\d]?$"), ""),
)
_AFTER_A_HOUSE = (
    (_form(r"(?P<district>[1-9]\d{3}) ?(?:(?-i:[A-Z]{2})(?!\.)|[a-z]{2}$)"), ""),
    (_form(r"(?P<prefix>fl(?= ?\d{4}\b)|li|ch)? ?(?P<district>\d{4,6})"), ""),
)


class Postcode(NamedTuple):
    code: str  # without spaces, hyphens and a country's letters
    district: str  # its first part, or all of it
    country: str = ""

    def spellings(self) -> list[str]:
        """The most exact first. A spreadsheet drops leading zeros."""
        found = [self.code, self.district]
        if self.district.isdecimal():
            found += [self.district.zfill(5), self.district.zfill(4), self.district.lstrip("0")]
        return list(dict.fromkeys(found))


def find_postcode(part: str, *, is_street: bool = False) -> tuple[Postcode, str, str] | None:
    """The last in one part of an address, and the text before and after it."""
    for form, country in _CERTAIN if is_street else _CERTAIN + _NOT_IN_A_STREET:
        for found in reversed(list(form.finditer(part))):
            return _read(found, country)
    for form, country in _AFTER_A_HOUSE:
        for found in reversed(list(form.finditer(part))):
            before = part[: found.start()]
            if not is_street or re.search(r"\d", before) or (before and len(found["district"]) > 4):
                return _read(found, country)
    return None


def _read(found: re.Match[str], country: str) -> tuple[Postcode, str, str]:
    groups = found.groupdict()
    district = groups.get("district")
    code = re.sub(r"[\s-]", "", district if district and "prefix" in groups else found[0]).upper()
    postcode = Postcode(code, (district or code).upper(), country or country_code(groups.get("prefix") or ""))
    return postcode, found.string[: found.start()].strip(), found.string[found.end() :].strip()


def as_postcode(cell: str) -> Postcode:
    """Of a cell that holds nothing else, in whatever form."""
    if (found := find_postcode(cell.strip())) and not (found[1] or found[2]):
        return found[0]
    code = re.sub(r"[\s-]|CEDEX.*", "", cell.upper())
    return Postcode(code, code)
