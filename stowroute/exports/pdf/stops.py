"""The driver's part of a truck's sheets: a row for each stop, and the code that opens them on a phone."""

from __future__ import annotations

from itertools import groupby

import segno
from reportlab.platypus import Flowable

from solver.for_app import Fetch
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf.grid import Line, Row, grid
from stowroute.exports.pdf.typesetting import REGULAR
from stowroute.views import style
from stowroute.views.drivers import stop_details
from stowroute.views.plans.tables import place_of
from stowroute.views.running.progress import DONE, FAILED, fetch_in_words, fetch_of
from stowroute.views.times.breaks import DriversBreak, breaks_on
from stowroute.views.units.contents import side_by_side

_SIZE, _SHARES = 9.5, (0.055, 0.145, 0.31, 0.335, 0.155)
_SIZE_WITH_UNITS, _SHARES_WITH_UNITS = 8.5, (0.048, 0.115, 0.2, 0.522, 0.115)  # their cases need the room
_LETTERS_PER_LINE = 62
_SIGNATURE = (Line(""), Line(""), Line("Signature", muted=True, ruled=True))
QR_SIDE = 66


def stops_grid(result: Result, truck: int, units: Units, width: float) -> Flowable:
    stops = stop_details.deliveries(result, truck, units)
    rows = list(map(_row, stops))
    for rest in reversed(breaks_on(result, truck)):
        rows.insert(rest.stops_before, _break_row(rest, units))
    if fetch := fetch_of(result.plan.trucks[truck]):
        rows.insert(0, _fetch_row(result, truck, fetch, units))
    if end := stop_details.ending(result, truck, units):
        rows.append(_end_row(end))
    job = "Unload, then collect" if any(stop.collected for stop in stops) else "Unload"
    headings = [
        "Stop",
        "Time, promised" if result.plan.slot_minutes else "Time, window",
        "Customer",
        job,
        "Received",
    ]
    has_units = any(stop.contents for stop in stops)
    size, shares = (_SIZE_WITH_UNITS, _SHARES_WITH_UNITS) if has_units else (_SIZE, _SHARES)
    return grid(headings, rows, [share * width for share in shares], size)


def _break_row(rest: DriversBreak, units: Units) -> Row:
    time = [Line(units.clock(rest.start), bold=True), Line(f"to {units.clock(rest.end)}", muted=True)]
    what = [Line(rest.title(units), bold=True), Line(rest.instruction(units))]
    return Row(
        ["", time, what, [Line(rest.purpose(units), bold=bool(rest.by_law or rest.for_traffic))], ""],
        style.BREAK,
    )


def _fetch_row(result: Result, truck: int, fetch: Fetch, units: Units) -> Row:
    time = [Line(units.clock(fetch.start), bold=True), Line(f"to {units.clock(fetch.end)}", muted=True)]
    (what, where), site = fetch_in_words(result, truck), stop_details.site_to_fetch_from(result, truck)
    place = [Line(what, bold=True), Line(where)]
    place += [Line(f"Near {place_of(result.problem, site)}")] if site else []
    return Row(
        ["", time, place, [Line("Move the goods over by the loading steps on these sheets.")], ""], style.GRID
    )


def _end_row(end: stop_details.Ending) -> Row:
    place = [Line(f"The day ends at {end.name}", bold=True), *([Line(end.place)] if end.place else [])]
    return Row(["End", [Line(end.time, bold=True)], place, [Line(end.aboard, bold=True)], ""], style.GRID)


def _row(stop: stop_details.Delivery) -> Row:
    phone, is_past = stop.customer.phone, stop.state in (DONE, FAILED)
    details = filter(None, (stop.place, stop.order and f"Order {stop.order}", phone and f"Phone {phone}"))
    goods = [Line(stop.total, bold=True)]
    for number, (job, own) in enumerate(zip(stop.jobs, stop.goods + stop.collected, strict=True)):
        goods += [
            Line(job.what, tick=not is_past, bold=number >= len(stop.goods) or own.what in stop.contents),
            Line(job.where, muted=True, indented=True),
            *(
                Line(line, indented=True)
                for line in side_by_side(stop.contents.get(own.what, ()), _LETTERS_PER_LINE)
            ),
        ]
    goods = [line for line in goods if line.text]
    cells = [
        [Line(stop.time, bold=True), *(Line(window, muted=True) for window in stop.window.split("; "))],
        [
            Line(stop.customer.label, bold=True),
            *map(Line, details),
            *(Line(note, bold=True) for note in (*stop.notes, stop.finish_by) if note),
        ],
    ]
    continued = str(stop.number), stop.time, f"{stop.customer.label}, continued", "", ""
    received = [Line(stop.state, bold=True)] if is_past else _SIGNATURE
    return Row([str(stop.number), *cells, goods, received], style.stop_colour(stop.number - 1), continued)


class QrCode(Flowable):
    """Hangs at the right from where it stands, and takes up no height."""

    def __init__(self, address: str, width: float) -> None:
        super().__init__()
        self._address, self.width, self.height = address, width, 0

    def draw(self) -> None:
        canvas, left = self.canv, self.width - QR_SIDE
        matrix = segno.make_qr(self._address, error="l", mask=0).matrix
        canvas.linkURL(self._address, (left, -QR_SIDE, self.width, 0), relative=1)
        canvas.setFont(REGULAR, 6.5)
        canvas.drawCentredString(left + QR_SIDE / 2, 8, "Stops on your phone")
        canvas.translate(left, 0)
        canvas.scale(QR_SIDE / len(matrix), -QR_SIDE / len(matrix))
        runs = []
        for y, row in enumerate(matrix):
            x = 0
            for is_dark, run in groupby(row):
                length = len(list(run))
                if is_dark:
                    runs.append(f"{x} {y} {length} 1 re")
                x += length
        canvas.addLiteral(f"0 g {' '.join(runs)} f")
