"""The pages. Every trip starts on a new one, and a long load runs on in stages."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Mapping, Sequence

import pandas as pd
from reportlab.platypus import Flowable

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf import typesetting
from stowroute.exports.pdf.counted import how_full, loading_order
from stowroute.exports.pdf.fonts import missing_letters
from stowroute.exports.pdf.grid import Line, Row, fitting_widths, grid
from stowroute.exports.pdf.loading import loading_steps, room_for_collections
from stowroute.exports.pdf.paging import MARGIN, RunningOn, paper_for, print_pages
from stowroute.exports.pdf.stops import QR_SIDE, QrCode, stops_grid
from stowroute.exports.pdf.typesetting import Text, heading
from stowroute.views import style
from stowroute.views.drivers.stop_details import hours_in_words
from stowroute.views.loads import axles, securing
from stowroute.views.loads.goods import is_counted_only, items_on, pieces_in_words, whole_load
from stowroute.views.plans import bounds, claims, display, summary, tables
from stowroute.views.plans.brief import brief
from stowroute.views.plans.version_code import version_of
from stowroute.views.running.progress import AT_DEPOT, has_still_to_fetch, trip_state, unserved_heading
from stowroute.views.times.assumptions import assumptions
from stowroute.views.times.hours import driving_in_words
from stowroute.views.units.dispatch import dispatches
from stowroute.views.units.names import picked_among

_TABLE_SIZE = 8.5
_HAS_LEFT = "There is nothing to load. The steps on these sheets show how it was loaded."
_PICK_SHEETS = (
    "The pick sheets are a file of their own: Pick sheets in the Download menu, or the ending .picks.pdf."
)


def sheets(
    result: Result, units: Units, title: str, links: Mapping[int, str], on_progress: Callable[[float], None]
) -> bytes:
    """`links` are the addresses of the drivers' pages, by the truck's number."""
    file, paper = io.BytesIO(), paper_for(units)
    canvas = typesetting.new_canvas(file, paper, title)
    width, plan = paper[0] - 2 * MARGIN, result.plan
    print_pages(canvas, paper, title, version_of(result), _overview(result, units, title, width))
    for truck, number in enumerate(plan.numbers):
        on_progress(truck / len(plan.trucks))
        story: list[Flowable | list[Flowable]] = [*_truck(result, truck, units, width, links.get(number))]
        if is_counted_only(plan.trucks[truck]):
            story += loading_order(result, truck, units, width)
            story += how_full(result, truck, units, width)
        else:
            story += _placed_load(result, truck, units, width)
        print_pages(canvas, paper, f"{plan.name_of(truck)} · {title}", version_of(result, truck), story)
    canvas.save()
    return file.getvalue()


def _placed_load(result: Result, truck: int, units: Units, width: float) -> list[list[Flowable]]:
    """Units load in about a page, so the driver's short tables fill the pages of the stops before it."""
    trip, loading = result.plan.trucks[truck], list(loading_steps(result, truck, units, width))
    others = [*room_for_collections(result, truck, units, width), *_securing(result, truck, units, width)]
    if not picked_among(items_on(result.problem, [trip])):
        return loading + others
    running = map(RunningOn, others)
    return [*running, *loading] if trip.stops else [*loading, *running]


def _overview(result: Result, units: Units, title: str, width: float) -> Iterator[Flowable]:
    problem, said = result.problem, brief(result, units)
    yield Text(title, 20, bold=True, after=3)
    depots = ", ".join(depot.label for depot in result.kind.depots(problem))
    origin = f"From {depots}." if depots else ""
    yield Text(". ".join(filter(None, (said.day, origin))), colour=style.MUTED, after=4)
    yield _figures(summary.headline(result, units), width)
    yield from (Text(sentence, 9.5, before=5) for sentence in (said.cost, *said.what_if) if sentence)
    yield from map(_notice, filter(None, (*summary.notices(result), missing_letters(problem))))
    if said.risks:
        yield heading("At risk")
        yield from (Text(risk, 9.5, after=2) for risk in said.risks)
    if result.plan.trucks:
        yield heading(f"{result.plan.noun.capitalize()}s")
        yield from _trucks(result, units, width)
    if picked := [each.unit for each in dispatches(result) if each.is_picked]:
        yield Text(f"To pick: {pieces_in_words(picked)}. {_PICK_SHEETS}", 9.5, before=5)
    if result.plan.unserved:
        yield heading(unserved_heading(result))
        yield _table(tables.unserved_table(result), width)
    if result.plan.by_carrier:
        yield heading("By carrier")
        yield _table(tables.carrier_table(result, units), width)
    if assumed := assumptions(result, units):
        yield heading("What the times assume")
        yield from (Text(line, 9.5, after=2) for line in assumed)
    rules = f"Loading rules: {summary.rules_in_words(problem, units)}."
    checked = claims.checked_in_words(problem, result.plan.trucks, units)
    yield Text(
        " ".join(filter(None, (checked, rules, bounds.in_words(result)))), colour=style.MUTED, before=10
    )


def _trucks(result: Result, units: Units, width: float) -> Iterator[Flowable]:
    """The words for pallets and cages do not fit beside the figures, so they get a table of their own."""
    table = display.in_words_of(result.plan, tables.trucks_table(result, units))
    if not (result.plan.units and "Goods" in table):
        yield _table(table, width)
        return
    table = display.for_display(table)
    words = [name for name in ("Goods", "Cold", "Group") if name in table]
    yield _table(table.drop(columns=words), width)
    yield heading("Loads")
    yield _table(table[[table.columns[0], *words]], width)


def _truck(result: Result, truck: int, units: Units, width: float, link: str | None) -> Iterator[Flowable]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    vehicle, room = problem.vehicles_by_name[trip.vehicle], width - (QR_SIDE + 12) if link else width
    if link:
        yield QrCode(link, width)
    name = summary.truck_name(result, truck)
    yield Text(name, 17, bold=True, colour=summary.colour_of(result.plan, truck), after=2, room=room)
    hours = hours_in_words(result, truck, units) if problem.routed else ""
    parts = hours, summary.space_in_words(vehicle, units), f"Version {version_of(result, truck)}."
    yield Text(" ".join(filter(None, parts)), 9.5, after=3, room=room)
    if driving := driving_in_words(result, truck, units):
        yield Text(driving, 9.5, after=3, room=room)
    if body := summary.body_in_words(vehicle, units):
        yield Text(body, 9.5, after=3, room=room)
    yield _figures(summary.truck_figures(result, truck, units), room)
    if load := summary.load_in_words(result, truck):
        yield Text(load, 9.5, before=5)
    if weighed := axles.in_words(problem, trip, units):
        yield Text(weighed, before=5)
    yield from (Text(note, 9.5, bold=True, before=4) for note in summary.loading_notes(result, truck, units))
    if trip_state(result.plan, truck) not in ("", AT_DEPOT) and not has_still_to_fetch(result.plan, truck):
        yield Text(_HAS_LEFT, 9.5, before=4)
    if checked := claims.checked_in_words(problem, [trip], units):
        yield Text(checked, before=5)
    yield from map(_notice, claims.doubts_of_goods(problem, [trip]))
    if not problem.rules.support and not is_counted_only(trip):
        yield _notice(summary.THEORETICAL)
    if trip.stops:
        yield heading("Stops")
        yield stops_grid(result, truck, units, width)


def _securing(result: Result, truck: int, units: Units, width: float) -> Iterator[list[Flowable]]:
    headings, rows = tables.securing_rows(result, units, truck)
    if rows:
        cells = [[f"{cell:,.0f}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows]
        advice = Text(
            securing.advice(result.plan.trucks[truck], has_slack=True), 7.5, colour=style.MUTED, after=3
        )
        yield [heading("Strap, fill or block"), advice, _grid(headings, cells, width, (2, 3, 4))]


def _table(table: pd.DataFrame, width: float) -> Flowable:
    table = display.for_display(table)
    numeric = [n for n, name in enumerate(table) if n and pd.api.types.is_numeric_dtype(table[name])]
    return _grid(list(table.columns), display.as_text(table), width, numeric)


def _grid(headings: list[str], rows: list[list[str]], width: float, numeric: Sequence[int]) -> Flowable:
    widths = fitting_widths(headings, rows, width, _TABLE_SIZE)
    return grid(headings, [Row(row) for row in rows], widths, _TABLE_SIZE, numeric)


def _figures(figures: Sequence[summary.Figure], width: float) -> Flowable:
    cells = [[Line(figure.value, bold=True), Line(figure.note, muted=True)] for figure in figures]
    return grid([figure.label for figure in figures], [Row(cells)], [width / len(cells)] * len(cells), 8.5)


def _notice(text: str) -> Flowable:
    return Text(text, 9, bold=True, colour="#92400e", before=6)
