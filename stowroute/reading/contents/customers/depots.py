"""Which sites the trucks start from."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from solver import Site, Vehicle
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices
from stowroute.reading.contents.customers.sites import SiteEntry
from stowroute.reading.findings import Answer, Findings, some
from stowroute.reading.notation.numbers import parse_pair
from stowroute.reading.values.cells import Cells, loose_id


def find_depots(
    entries: dict[str, SiteEntry],
    ordering: Collection[str],
    geographic: bool,
    usual: Sequence[Site],
    named: Collection[str],
    choices: Choices,
    findings: Findings,
) -> list[SiteEntry]:
    """`named` holds what the trucks say of theirs. The first is that of a truck that names none."""
    idle = {entry.id: entry for entry in entries.values() if entry.id not in ordering}
    marked = [entry for entry in idle.values() if entry.is_depot]
    if not marked and len(usual) > 1:
        marked = list(filter(None, (_remembered([site], [], entries, ordering) for site in usual)))
    spellings = {loose_id(name) for name in named}
    homes = [
        e
        for e in marked or idle.values()
        if spellings & {loose_id(e.id), loose_id(e.values.get("name", e.id))}
    ]
    if len(marked) > 1 and any(named) and not choices.depot:
        return marked
    if len(homes) > 1 and not choices.depot:
        return homes
    first = _find_depot(entries, ordering, geographic, usual, choices, findings)
    return [first, *(home for home in homes if home is not first)] if first else []


def with_depot_ids(
    fleet: Sequence[Vehicle],
    depots: Sequence[Site],
    table: Cells | None,
    has_default: bool,
    findings: Findings,
) -> tuple[Vehicle, ...]:
    """With the ids of their depots. `table` is the one that the fleet was read from."""
    ids = {loose_id(name): depot.id for depot in depots for name in (depot.label, depot.id)}
    for position, truck in enumerate(fleet):
        if loose_id(truck.depot) in ids or (not truck.depot and (has_default or len(depots) == 1)):
            continue
        known = some(depot.label for depot in depots)
        message = "There is no such depot." if truck.depot else "There are several depots."
        message += f" Write one of {known}." if len(depots) > 1 else f" The truck starts from {known}."
        own = Finding(message, f"Trucks, {truck.name}", column="depot", value=truck.depot)
        finding = table.finding(table.rows[position], "depot", message) if table else own
        (findings.errors if len(depots) > 1 else findings.warnings).append(finding)
    return tuple(replace(truck, depot=ids.get(loose_id(truck.depot), "")) for truck in fleet)


def _find_depot(
    entries: dict[str, SiteEntry],
    ordering: Collection[str],
    geographic: bool,
    usual: Sequence[Site],
    choices: Choices,
    findings: Findings,
) -> SiteEntry | None:
    """`ordering` holds the ids of the sites that have items."""
    if choices.depot:
        return _chosen(
            choices.depot.strip(), entries, ordering, geographic, bool(choices.place_sources), findings
        )
    idle = [entry for entry in entries.values() if entry.id not in ordering]
    marked = [entry for entry in entries.values() if entry.is_depot]
    # A customer with an order may be typed as a warehouse too.
    marked = [entry for entry in marked if entry.id not in ordering] or marked
    if not marked:
        marked = [entry for entry in idle if _is_called_depot(entry)]
        if len(marked) == 1:
            message = f"{_label(marked[0])} is taken as the depot, going by its name."
            findings.assume(Finding(message, flag="--depot"))
    if len(marked) == 1:
        if marked[0].id in ordering:
            message = "The depot has items of its own. Give them to a customer, or name another depot."
            findings.errors.append(marked[0].finding(message))
        return marked[0]
    if remembered := _remembered(usual, marked, entries, ordering):
        return remembered
    if marked:
        message = (
            f"Several rows are depots: {some(entry.id for entry in marked)}. "
            "Which do the trucks start from? To use them all, give each truck its depot."
        )
    else:
        message = 'No row has the type "depot". Where do the trucks start?'
    flag = f"--depot ID, or --depot {'LATITUDE,LONGITUDE' if geographic else 'X,Y'}"
    about = Finding(
        message, flag=flag + (", or --depot ADDRESS" if geographic and choices.place_sources else "")
    )
    findings.ask(about, "depot", (Answer(_label(entry), "", entry.id) for entry in marked or idle))
    return None


def _remembered(
    usual: Sequence[Site], marked: list[SiteEntry], entries: dict[str, SiteEntry], ordering: Collection[str]
) -> SiteEntry | None:
    """The usual depot: as the files have it, if they do."""
    for site in usual:
        if site.id in entries and site.id not in ordering:
            entries[site.id].is_usual = True
            return entries[site.id]
        if not marked:
            return replace(entry_of(site, free_id(site.id, entries)), is_usual=True)
    return None


def entry_of(site: Site, name: str) -> SiteEntry:
    values = {key: value for key, value in vars(site).items() if value and key not in ("id", "x", "y")}
    return SiteEntry(name, values=values | {"point": (site.x, site.y)})


def free_id(name: str, taken: Collection[str]) -> str:
    return free_id(f"{name}*", taken) if name in taken else name


def typed_place(text: str, geographic: bool, has_sources: bool) -> dict[str, Any] | None:
    """The values of an entry, if the text is coordinates of the day's kind or could be an address."""
    pair = parse_pair(text)
    if pair and not geographic:
        return {"point": pair}
    if pair and abs(pair[0]) <= 90 and abs(pair[1]) <= 180:
        return {"point": pair[::-1]}
    return {"address": text} if not pair and geographic and (has_sources or " " in text) else None


def _label(entry: SiteEntry) -> str:
    return f"{entry.values['name']} ({entry.id})" if "name" in entry.values else entry.id


def _is_called_depot(entry: SiteEntry) -> bool:
    return bool({"depot", "warehouse"} & set(f"{entry.id} {entry.values.get('name', '')}".casefold().split()))


def _chosen(
    text: str,
    entries: dict[str, SiteEntry],
    ordering: Collection[str],
    geographic: bool,
    has_sources: bool,
    findings: Findings,
) -> SiteEntry | None:
    alike = (
        e for e in entries.values() if loose_id(text) in (loose_id(e.id), loose_id(e.values.get("name", "")))
    )
    named = entries.get(text) or next(alike, None)
    if named and named.id not in ordering:
        return named
    name = free_id("Depot", entries)
    if named:  # it keeps its order, and the depot stands next door
        place = {key: value for key, value in named.values.items() if key in ("point", "address", "area")}
        return SiteEntry(name, named.cells, named.row, place, faulty=named.faulty)
    if typed := typed_place(text, geographic, has_sources):
        return SiteEntry(name, values=typed)
    form = "latitude and longitude like 52.48, -1.89" if geographic else "x and y like 0, 0"
    message = f"The depot {quoted(text)} is neither a customer's id nor a place. Give an id, or {form}."
    findings.errors.append(Finding(message, flag="--depot"))
    return None
