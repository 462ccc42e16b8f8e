"""Coordinates for the sites that have only an address."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from stowroute.common.errors import Finding, quoted
from stowroute.common.units import counted
from stowroute.places.candidates import HOUSE, POSTCODE, ROUGH, STREET, TOWN, Match
from stowroute.places.sources import TABLE
from stowroute.reading.choices import Choices
from stowroute.reading.contents.customers.map_pins import place_key
from stowroute.reading.contents.customers.sites import SiteEntry
from stowroute.reading.findings import Answer, Findings, Question, Unplaced, some
from stowroute.roads.address_search import AddressSearch
from stowroute.roads.servers import ServerError

Report = Callable[[str], object]

WHERE_TO_LOOK = "place_sources"  # the option of the question that a day of addresses opens on
_COLUMNS = ("address", "postcode", "city")
_LEVELS = {
    TABLE: "from your table",
    HOUSE: "at the house",
    STREET: "on the street",
    POSTCODE: "by the postcode",
    TOWN: "by the town",
}
_MOST_WARNED_OF = 10  # one by one


def locate(
    depots: list[SiteEntry],
    stops: list[SiteEntry],
    geographic: bool,
    choices: Choices,
    findings: Findings,
    report: Report,
) -> tuple[str, ...]:
    """Give each entry a point, or say what it lacks. Returns the credits of the data that was used."""
    pending = []
    for entry in (*depots, *stops):
        if "point" in entry.values or entry.faulty:
            continue
        if "address" in entry.values and geographic:
            pending.append(entry)
        else:
            message = (
                f"{entry.id} has no location. Enter its "
                f"{'latitude and longitude' if geographic else 'x and y'}."
            )
            findings.errors.append(entry.finding(message, "latitude", "x", "coordinates"))
    if not pending:
        return ()
    search = AddressSearch(choices.place_sources or (), choices.country or "")
    if not search.is_possible:
        _ask_where_to_look(pending, len(stops), findings)
        return ()
    credits: dict[str, None] = {}
    for number, entry in enumerate(pending):
        if search.asks_a_server or number % 200 == 0:
            report(f"Looking up address {number + 1} of {len(pending)}")
        try:
            depot = depots[0].values.get("point") if depots else None
            match = search.find(entry.values["address"], depot, entry.plain.get("address_2", ""))
        except ServerError as error:
            left = len(pending) - number
            message = f"{error} Try again, or add coordinates for the {left:,} addresses that are left."
            findings.errors.append(Finding(message))
            return ()
        _tell(entry, match, search, choices, findings)
        if best := match.best:
            entry.values |= {
                "point": best.point,
                "placed_by": best.level,
                "found_only": best.level if best.level in ROUGH else "",
            }
            credits[best.credit] = None
    _sum_up([entry for entry in pending if "point" in entry.values], search, findings)
    return tuple(filter(None, credits))


def _ask_where_to_look(pending: list[SiteEntry], stops: int, findings: Findings) -> None:
    """A few such rows among many with coordinates are errors, which can be skipped."""
    flag = "--map FILE.osm.pbf, or --places FILE"
    if 2 * len(pending) < stops:
        for entry in pending:
            message = (
                f"{entry.id} has an address but no coordinates. Add its latitude and longitude, or a map."
            )
            findings.errors.append(replace(entry.finding(message, *_COLUMNS), flag=flag))
        findings.unplaced += [Unplaced(place_key(entry), _label(entry)) for entry in pending]
    else:
        message = (
            f"No coordinates are given for {counted(len(pending), 'address')}. Where shall we look these up?"
        )
        findings.ask(Finding(message, pending[-1].finding("").source, flag=flag), WHERE_TO_LOOK, ())


def _label(entry: SiteEntry) -> str:
    return f"{entry.values.get('name', entry.id)}, {entry.values['address']}"


def _tell(
    entry: SiteEntry, match: Match, search: AddressSearch, choices: Choices, findings: Findings
) -> None:
    key, address = place_key(entry), quoted(entry.values["address"])
    if len(match.candidates) == 1 and match.best:
        if match.remark:
            findings.warnings.append(entry.finding(f"{entry.id} gives {address}. {match.remark}", *_COLUMNS))
        return
    findings.unplaced.append(
        Unplaced(key, _label(entry), tuple((each.label, each.point) for each in match.candidates))
    )
    if not match.candidates:
        outside = " It may lie outside the map." if search.has_map else ""
        message = (
            f"The address {address} of {entry.id} was not found.{outside} Correct it, or enter its latitude "
            "and longitude."
        )
        findings.errors.append(entry.finding(message, *_COLUMNS))
        return
    answers = tuple(Answer(c.label, key, f"{c.point[1]:.6f},{c.point[0]:.6f}") for c in match.candidates)
    taken = f"It is planned at {match.best.label}." if match.best else ""
    message = " ".join(filter(None, (f"Where is {entry.id}, at {address}?", match.remark, taken)))
    flag = ", or ".join(f'--pin "{entry.id}={answer.value}" for {answer.label}' for answer in answers)
    question = Question(
        replace(entry.finding(message, *_COLUMNS), flag=flag), "pin", answers, is_serious=True
    )
    if match.best:
        findings.add_doubt(question)
    elif choices.skip_bad_rows and entry.row:
        findings.errors.append(entry.finding(f"The address {address} has no certain place.", *_COLUMNS))
    else:
        findings.questions.append(question)


def _sum_up(found: list[SiteEntry], search: AddressSearch, findings: Findings) -> None:
    levels = Counter(entry.values["placed_by"] for entry in found)
    for level in ROUGH:
        rough = [entry for entry in found if entry.values["placed_by"] == level]
        if len(rough) > _MOST_WARNED_OF and level == POSTCODE and not search.has_map:
            message = (
                f"Only the postcode was found for {len(rough):,} stops, so their pins may be well off: "
                f"{some(entry.id for entry in rough)}. A map finds the houses."
            )
            findings.warnings.append(Finding(message, flag="--map"))
            continue
        for entry in rough:
            message = (
                f"Only the {level} was found for {entry.id}, so the pin may be well off. Correct it on the "
                "map, or give coordinates."
            )
            findings.warnings.append(entry.finding(message, *_COLUMNS))
    if found:
        how = ", ".join(f"{levels[level]:,} {words}" for level, words in _LEVELS.items() if levels[level])
        findings.assume(Finding(f"Addresses looked up: {len(found):,} ({how}). Check them on the map."))
