"""Whether the orders and the trucks speak of the same measures. Where they do not, the user is told."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from solver import Item, Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.contents.goods.bulk import Line
from stowroute.reading.findings import Remedy, rows_named, some
from stowroute.reading.notation.vocabulary import JOB_TYPE
from stowroute.reading.values.cells import Cells

WEIGHT, VOLUME, FLOOR, COUNT = "weight", "volume", "pallets or loading metres", "number of pieces"
ROOM = frozenset((VOLUME, FLOOR))
NOTHING_KNOWN = "Nothing is known of the goods, so only the stops are planned, and no load is checked."
_CAPACITY = {
    WEIGHT: "payload",
    VOLUME: "volume",
    FLOOR: "pallet places or loading metres",
    COUNT: "most pieces",
}
_ESTIMATE = Remedy("Estimate it", (("estimate", "", "yes"),))


def limits_of(truck: Vehicle) -> frozenset[str]:
    has = {
        WEIGHT: truck.payload < math.inf,
        VOLUME: truck.is_measured or truck.max_volume,
        FLOOR: truck.is_measured or truck.max_pallets or truck.max_loading_metres,
        COUNT: truck.max_units,
    }
    return frozenset(measure for measure, is_limited in has.items() if is_limited)


def _measures_of(item: Item, is_counted: bool) -> frozenset[str]:
    has = {
        WEIGHT: item.weight,
        VOLUME: item.volume,
        FLOOR: item.pallets or item.loading_metres,
        COUNT: is_counted,
    }
    return frozenset(measure for measure, is_given in has.items() if is_given)


def are_all_measured(trucks: Sequence[Vehicle], lines: Sequence[Line]) -> bool:
    return all(truck.is_measured for truck in trucks) and all(item.is_measured for _, item in lines if item)


def compare_with_trucks(cells: Cells, lines: Sequence[Line], has_peers: bool) -> None:
    """`has_peers` says whether there are articles from which to estimate."""
    trucks = [truck for truck in cells.trucks if truck.count_today != 0]
    items = [(row, item) for row, item in lines if item]
    if not trucks or not items or are_all_measured(trucks, lines):
        return
    is_counted = cells.has_any("quantity", "pallets")
    measures = {row.number: _measures_of(item, is_counted) for row, item in items}
    given = frozenset[str]().union(*set(measures.values()))
    if not given:
        cells.findings.assume(Finding(NOTHING_KNOWN))
    kinds: dict[frozenset[str], list[Vehicle]] = {}
    for truck in trucks:
        kinds.setdefault(limits_of(truck), []).append(truck)
    unlimited: set[int] = set()
    room_counts = any(given & limits & ROOM for limits in kinds)
    for limits, alike in kinds.items():
        if given & limits and room_counts and not given & limits & ROOM:
            message = (
                f"Nothing limits the {_listed(given & ROOM)} on {_named(alike)}, as on the other trucks."
            )
            advice = "Give each truck the same capacities, or it may get more than fits."
            _doubt(cells, "no-limit", Finding(message), advice)
        elif given & limits:
            _warn_of_unmatched(cells, given, limits, alike)
            # Where other goods take room, a weight alone is not enough.
            needed = limits & ROOM if given & limits & ROOM else limits
            unlimited |= {number for number, own in measures.items() if not own & needed}
        elif given or (limits and cells.has_own_trucks and not all(truck.max_stops for truck in alike)):
            _doubt_no_limit(cells, given, limits, alike)
    if unlimited := unlimited - cells.words.suspected(JOB_TYPE):  # those have their question
        _doubt_lines(cells, sorted(unlimited), has_peers and not any(measures[n] & ROOM for n in unlimited))
    if any(item.is_measured for _, item in items) and (bare := [t for t in trucks if not t.is_measured]):
        message = f"No sizes are given for {_named(bare)}, so boxes are not placed there, and may not fit."
        cells.findings.warnings.append(Finding(message))


def _warn_of_unmatched(
    cells: Cells, given: frozenset[str], limits: frozenset[str], trucks: list[Vehicle]
) -> None:
    """Volume and floor convert where a truck has both."""
    messages = [
        f"The orders give {measure}, but no limit on that is given for {_named(trucks)}, so none holds."
        for measure in sorted(given - limits - {COUNT})
    ]
    unused = limits - given - (ROOM if given & ROOM and limits >= ROOM else set())
    if unused >= ROOM and all(truck.is_measured for truck in trucks):
        messages.append("The orders give no sizes, volume or pallets, so nothing shows that the goods fit.")
        unused -= ROOM
    messages += [
        f"The orders give no {measure}, so the {_CAPACITY[measure]} of {_named(trucks)} cannot be checked."
        for measure in sorted(unused)
    ]
    warnings = cells.findings.warnings
    warnings += [finding for finding in map(Finding, messages) if finding not in warnings]


def _doubt_no_limit(
    cells: Cells, given: frozenset[str], limits: frozenset[str], trucks: list[Vehicle]
) -> None:
    orders = f"The orders give only {_listed(given)}" if given else "The orders say nothing of their goods"
    if given <= {COUNT} and all(truck.max_stops for truck in trucks) and not limits:
        cells.findings.assume(Finding(f"{orders}, so only the number of stops limits a load."))
        return
    known = "no limit on that" if limits and given else "no capacity"
    trucks_have = f"{known} is given for {_named(trucks)}" if given else "no capacity can be checked"
    message = f"{orders}, and {trucks_have}. So nothing limits a load, and one truck may get everything."
    advice = (
        "Add sizes, a list of products, or a measure that both orders and trucks have. Or is it meant so?"
    )
    _doubt(cells, "no-limit", Finding(message, cells.table.source), advice)


def _doubt_lines(cells: Cells, numbers: list[int], can_estimate: bool) -> None:
    message = f"Nothing says how much of a truck the goods in {rows_named(numbers)} take, so no room is kept."
    about = Finding(message, cells.table.source, flag="--estimate" if can_estimate else "")
    advice = "Give them what the other rows have. Or is it meant so?"
    _doubt(cells, "no-room", about, advice, *([_ESTIMATE] if can_estimate else []))


def _doubt(cells: Cells, name: str, about: Finding, advice: str, *remedies: Remedy) -> None:
    """Once confirmed, it is still said, since the answer may be from another day."""
    if name in cells.findings.confirmed:
        cells.findings.warnings.append(about)
    cells.findings.ask_to_confirm(name, replace(about, message=f"{about.message} {advice}"), *remedies)


def _listed(measures: frozenset[str] | set[str]) -> str:
    words = [f"a {measure}" if measure == COUNT else measure for measure in _CAPACITY if measure in measures]
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _named(trucks: Sequence[Vehicle]) -> str:
    return some((truck.name for truck in trucks), 3)
