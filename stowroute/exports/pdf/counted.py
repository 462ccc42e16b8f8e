"""The sheets of a trip on which nothing is placed: what to load in which order, and how full it is."""

from __future__ import annotations

from collections.abc import Iterator

from reportlab.platypus import Flowable

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf.grid import Line, Row, grid
from stowroute.exports.pdf.loading import goods_lines
from stowroute.exports.pdf.typesetting import Text, heading
from stowroute.views import style
from stowroute.views.loads import fill_chart
from stowroute.views.loads.goods import amounts_beside_names
from stowroute.views.loads.listing import loading_list
from stowroute.views.loads.steps import stop_in_words, stop_positions
from stowroute.views.loads.truck_body import front_of
from stowroute.views.units.kept_apart import KeptApart

_SIZE, _FILL_SIZE = 10.5, 8.5
_SHARES = (0.085, 0.33, 0.3, 0.285)
_LEG_SHARE = 0.4
_ORDER = "Load in the order of the numbers, from the {} to the door: the last stop’s goods go in first."


def loading_order(result: Result, truck: int, units: Units, width: float) -> Iterator[list[Flowable]]:
    problem, trip = result.problem, result.plan.trucks[truck]
    visit, entries, rows = stop_positions(trip), loading_list(problem, trip), []
    apart = KeptApart(problem)
    for step, customer, item, *_ in (entry for entry in entries if entry.step):
        owner, stop = customer.label, visit.get(customer.id)
        whose = [Line(", ".join(filter(None, (stop_in_words(trip, customer.id), owner))))]
        if order := item.order_id or customer.order_id:
            whose.append(Line(f"Order {order}", muted=True))
        sizes = [Line(f"each {units.sizes(item.length, item.width, item.height)}", muted=True)]
        cells = [
            [Line(str(step), bold=True, tick=True)],
            goods_lines(trip, customer, item, item.quantity, apart) + (sizes if item.is_measured else []),
            whose,
            [Line(amounts_beside_names([item], units) or "no weight given")],
        ]
        rows.append(Row(cells, "" if stop is None else style.stop_colour(stop)))
    if rows:
        advice = _ORDER.format(front_of(problem.vehicles_by_name[trip.vehicle])) if trip.stops else ""
        if trip.compartments[1:]:
            names = ", then ".join(part.temperature for part in trip.compartments)
            advice = f"{advice} Fill one compartment after the other: {names}."
        if any(entry.item.collect for entry in entries):
            advice += " Collections come aboard on the way, and are listed with their stops."
        yield [
            heading("Loading order" if trip.stops else "To load"),
            *([Text(advice, 7.5, colour=style.MUTED, after=3)] if advice else []),
            grid(["Step", "Goods", "For", "In all"], rows, [share * width for share in _SHARES], _SIZE),
        ]


def how_full(result: Result, truck: int, units: Units, width: float) -> Iterator[list[Flowable]]:
    """Without stops there is only one leg, which the truck's figures give."""
    problem, trip = result.problem, result.plan.trucks[truck]
    headings, legs = fill_chart.fill_rows(problem, trip, units)
    if legs and trip.stops:
        widths = [_LEG_SHARE * width, *[(1 - _LEG_SHARE) * width / len(headings)] * len(headings)]
        rows = [Row([[Line(leg.label)], *leg.cells]) for leg in legs]
        notes = fill_chart.fill_notes(problem, trip, units)
        yield [
            heading(fill_chart.title_of(trip)),
            *([Text(notes, 7.5, colour=style.MUTED, after=3)] if notes else []),
            grid(["", *headings], rows, widths, _FILL_SIZE),
        ]
