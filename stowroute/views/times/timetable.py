"""Tables with the breaks in their place between the stops, and with the end of a day that ends elsewhere."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.plans.display import for_display
from stowroute.views.plans.tables import chosen_trips, stops_table, whose_headings
from stowroute.views.running.progress import FAILED, fetch_in_words, fetch_of, is_stranded, place_in_words
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.ends import aboard_in_words, end_elsewhere, name_of_end
from stowroute.views.times.windows import finish_by


def stops_on_show(result: Result, units: Units, position: int) -> pd.DataFrame:
    """One trip's stops for a screen or a report. The rows that are no stop have no number."""
    stops = for_display(stops_table(result, units, position, with_breaks=False), without=["Truck"])
    rests, end = breaks_on(result, position), end_elsewhere(result, position)
    fetch = fetch_of(result.plan.trucks[position])
    if not (rests or end or fetch):
        return stops
    rows = [{str(name): cell for name, cell in row.items()} for row in stops.to_dict("records")]
    for rest in reversed(rests):
        name = f"{rest.noun} of {units.duration(rest.minutes)}, {rest.where}"
        times = {"Arrives": units.clock(rest.start), "Leaves": units.clock(rest.end)}
        place = rest.stops_before + rest.before_unloading  # a stop's row has the time of arrival
        rows.insert(place, {"Customer": name, **times, "Note": rest.purpose(units)})
    if fetch:
        what, spot = fetch_in_words(result, position)
        times = {"Arrives": units.clock(fetch.start), "Leaves": units.clock(fetch.end)}
        rows.insert(0, {"Customer": what, **times, "Note": spot})
    if end:
        where = {"Customer": f"Ends at {name_of_end(end)}", "Address": end.address}
        arrives = units.clock(result.plan.trucks[position].returns)
        rows.append({**where, "Arrives": arrives, "Note": aboard_in_words(result, position)})
    columns = list(dict.fromkeys([*stops, "Note"]))
    table = pd.DataFrame(rows, columns=columns, dtype=None if len(stops) else object)
    whole = [name for name in stops if name == "Stop" or pd.api.types.is_integer_dtype(stops[name])]
    numeric = {*whole, *(name for name in stops if pd.api.types.is_numeric_dtype(stops[name]))}
    texts = [name for name in table if name not in numeric]
    table = table.astype(dict.fromkeys(whole, "Int64")).fillna(dict.fromkeys(texts, ""))
    return table if table["Note"].any() else table.drop(columns="Note")


def timetable(result: Result, units: Units) -> pd.DataFrame:
    """A row for each departure, stop, break and end. It has none if the stops' table says it all."""
    positions = range(len(result.plan.trucks))
    headings = [*whose_headings(result), "What", "Stop", "Where", "From", "Until", "Minutes", "Note"]
    if not any(
        breaks_on(result, n) or end_elsewhere(result, n) or fetch_of(result.plan.trucks[n]) for n in positions
    ):
        return pd.DataFrame(columns=headings)
    rows = [
        (*whose, *row)
        for position, (whose, _) in enumerate(chosen_trips(result, None))
        for row in _rows(result, position, units)
    ]
    return pd.DataFrame(rows, columns=headings).astype({"Stop": "Int64"})


def _rows(result: Result, position: int, units: Units) -> Iterator[tuple[object, ...]]:
    trip, sites, rests = result.plan.trucks[position], result.sites_of(position), breaks_on(result, position)

    def times(start: float, end: float) -> tuple[str, str, float]:
        return units.clock(start), units.clock(end), round(end - start, 1)

    yield "Leave", None, sites[0].label, units.clock(trip.leaves), "", None, ""
    if fetch := fetch_of(trip):
        job, place = fetch_in_words(result, position)
        yield "Fetch", None, place, *times(fetch.start, fetch.end), job
    for made, stop in enumerate((*trip.stops, None)):
        for rest in (rest for rest in rests if rest.stops_before == made):
            yield rest.noun, None, rest.where, *times(rest.start, rest.end), rest.purpose(units)
        if stop:
            note = FAILED if stop.failed else finish_by(result.problem, stop, units)
            yield "Stop", made + 1, sites[made + 1].label, *times(stop.start, stop.departure), note
    what = "Breakdown" if is_stranded(trip) else "Back" if sites[-1] == sites[0] else "End"
    last = place_in_words(result.problem, trip.so_far.position) if trip.so_far and is_stranded(trip) else ""
    yield (
        what,
        None,
        last or sites[-1].label,
        units.clock(trip.returns),
        "",
        None,
        aboard_in_words(result, position),
    )
