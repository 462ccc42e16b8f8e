"""Places that someone has pointed to."""

from __future__ import annotations

import re
from collections.abc import Mapping

from stowroute.common.errors import Finding, quoted
from stowroute.places.addresses import parse_address
from stowroute.places.geometry import Point, kilometres
from stowroute.reading.contents.customers.sites import SiteEntry
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.numbers import parse_pair

PIN = "pin"
Pins = Mapping[str, Point]  # by `place_key`
_SAME_PLACE_KM = 0.05


def place_key(entry: SiteEntry) -> str:
    """An address with no house number is many customers', so the name belongs to its key.

    So do the file's own coordinates: once it has others, they hold again.
    """
    address, point = entry.values.get("address", ""), entry.values.get("point", "")
    if has_house_number(address):
        return f"{address_key(address)} {point}".strip()
    return f"{entry.values.get('name', entry.id)} {address_key(address)} {point}".casefold()


def has_house_number(address: str) -> bool:
    return bool(address and parse_address(address).number)


def address_key(address: str) -> str:
    return " ".join(re.findall(r"\w+", address.casefold()))


def apply_pins(entries: list[SiteEntry], kept: Pins, given: Mapping[str, str], findings: Findings) -> None:
    """Those `kept` in the set-up, and those `given` for this day by an id or an address."""
    named = {}
    for name, text in given.items():
        if (pair := parse_pair(text)) and abs(pair[0]) <= 90 and abs(pair[1]) <= 180:
            named[address_key(name)] = pair[1], pair[0]
        else:
            findings.errors.append(
                Finding(f"{quoted(text)} is no place. Write it like 52.48, -1.89.", flag="--pin")
            )
    pinned, overruled, unused = [], [], dict(named)
    for entry in entries if named or kept else ():
        address = address_key(entry.values.get("address", ""))
        names = [name for name in (address_key(entry.id), address) if name in named]
        if point := named[names[0]] if names else kept.get(place_key(entry)):
            entry.values |= {"point": point, "placed_by": PIN, "found_only": ""}
            pinned.append(entry.id)
        elif (
            address in kept
            and kilometres(kept[address], entry.values.get("point", kept[address])) > _SAME_PLACE_KM
            and has_house_number(entry.values["address"])
        ):
            overruled.append(entry.id)
        for name in names:
            unused.pop(name, None)
    if pinned:
        findings.assume(Finding(f"Pins stand where you corrected them: {some(pinned)}."))
    if overruled:
        message = f"The file has coordinates for {some(overruled)}, so these hold, and not your earlier pins."
        findings.warnings.append(Finding(message))
    if unused:
        findings.warnings.append(
            Finding(f"No stop has this id or address: {some(map(quoted, unused))}.", flag="--pin")
        )
