"""Coordinates for the sites that have only an address."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.sites import Entry
from stowroute.reading.findings import Findings, some
from stowroute.roads.nominatim import geocode
from stowroute.roads.servers import ServerError, nominatim_url

Report = Callable[[str], object]


Pins = Mapping[str, tuple[float, float]]  # points that were corrected by hand, by `place_key`


def place_key(entry: Entry) -> str:
    """Its address, if that is exact enough to be nobody else's."""
    address = " ".join(re.findall(r"\w+", entry.values.get("address", "").casefold()))
    if re.search(r"\d", address):
        return address
    return f"{entry.values.get('name', entry.id)} {address} {entry.values.get('point', '')}".casefold()


def locate(entries: list[Entry], geographic: bool, pins: Pins, findings: Findings, report: Report) -> None:
    """Give each entry a point, or say what it lacks."""
    if pinned := [entry for entry in entries if geographic and place_key(entry) in pins]:
        for entry in pinned:
            entry.values["point"] = pins[place_key(entry)]
        findings.assume(
            Finding(f"Pins stand where you corrected them: {some(entry.id for entry in pinned)}.")
        )
    axes = "latitude and longitude" if geographic else "x and y"
    pending = []
    for entry in entries:
        if "point" in entry.values or entry.faulty:
            continue
        if "address" in entry.values and geographic:
            pending.append(entry)
        else:
            message = f"{entry.id} has no location. Enter its {axes}."
            findings.errors.append(entry.finding(message, "latitude", "x", "coordinates"))
    if pending and nominatim_url() is None:
        for entry in pending:
            message = (
                f"{entry.id} has an address but no coordinates. Add its {axes}, or have Stowroute started "
                "with a Nominatim server (STOWROUTE_NOMINATIM_URL) to look addresses up."
            )
            findings.errors.append(entry.finding(message, "address", "postcode", "city"))
    elif pending:
        _look_up(pending, findings, report)


def _look_up(pending: list[Entry], findings: Findings, report: Report) -> None:
    found = 0
    for number, entry in enumerate(pending, 1):
        report(f"Looking up address {number} of {len(pending)}")
        try:
            point = geocode(entry.values["address"])
        except ServerError as error:
            left = len(pending) - number + 1
            message = f"{error} Try again, or add coordinates for the {left:,} addresses that are left."
            findings.errors.append(Finding(message))
            return
        if point is None:
            message = (
                f"The address {quoted(entry.values['address'])} was not found. "
                "Correct it, or enter its latitude and longitude."
            )
            findings.errors.append(entry.finding(message, "address", "postcode", "city"))
        else:
            entry.values |= {"point": point[:2], "found_only": point.only}
            found += 1
            if point.only:
                message = (
                    f"Only the {point.only} was found, so the pin may be well off. "
                    "Correct it on the map, or give coordinates."
                )
                findings.warnings.append(entry.finding(message, "address", "postcode", "city"))
    if found:
        findings.assume(
            Finding(f"Addresses looked up: {found:,}. Check on the map that they lie where they should.")
        )
