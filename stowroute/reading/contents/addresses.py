"""Coordinates for the sites that have only an address."""

from __future__ import annotations

from collections.abc import Callable

from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.sites import Entry
from stowroute.reading.findings import Findings
from stowroute.roads.servers import ServerError, nominatim_url

Report = Callable[[str], object]


def locate(entries: list[Entry], geographic: bool, findings: Findings, report: Report) -> None:
    """Give each entry a point, or say what it lacks."""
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
    from stowroute.roads.nominatim import geocode  # most days need no geopy, which is slow to import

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
            entry.values["point"] = point
            found += 1
    if found:
        findings.assume(
            Finding(f"Addresses looked up: {found:,}. Check on the map that they lie where they should.")
        )
