"""The number that Call dials."""

from __future__ import annotations

import re

import phonenumbers

_DIALLED = re.compile(r"\+?\s?\(?\d[\d \u00a0()./-]{3,}")
_DASHES = re.compile(r"[\u2010-\u2015\u2212]")
_PARTS = re.compile(r"[/(]| - ")  # after an area code, or before a second number or a remark
_LOCAL, _NATIONAL, _LONGEST = 7, 10, 15  # digits


def call_link(phone: str) -> str:
    """Only the digits of the first number, so that no cell can make a link of another kind."""
    if not (match := _DIALLED.search(_DASHES.sub("-", phone))):
        return ""
    text = re.sub(r"^00(?=\s?[1-9])", "+", match[0].lstrip())
    first, *parts = map(phonenumbers.normalize_digits_only, _PARTS.split(text))
    number = ("+" if text.startswith("+") else "") + first
    for part in parts:
        if _ends_before(number, part):
            break
        number += part
    if not number.startswith("+"):
        return f"tel:{number}" if 0 < len(number) <= _LONGEST else ""
    return f"tel:{international}" if (international := _international(number)) else ""


def _ends_before(number: str, part: str) -> bool:
    if not number.startswith("+"):
        return len(number) >= _NATIONAL or min(len(number), len(part)) >= _LOCAL
    is_whole = len(_international(number)) >= _NATIONAL
    return is_whole and (
        len(part) >= _LOCAL or len(number) > _NATIONAL + 1 or not _international(number + part)
    )


def _international(number: str) -> str:
    """Without a zero that is dialled only at home. Empty if its country has no number so long or short."""
    try:
        parsed = phonenumbers.parse(number)
    except phonenumbers.NumberParseException:
        return ""
    verdict = phonenumbers.is_possible_number_with_reason(parsed)
    is_possible = verdict == phonenumbers.ValidationResult.IS_POSSIBLE
    return phonenumbers.format_number(parsed, phonenumbers.PhoneNumberFormat.E164) if is_possible else ""
