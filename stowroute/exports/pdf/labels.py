"""A label for every box, in loading order, on ordinary label sheets."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.units import inch, mm
from reportlab.pdfgen.canvas import Canvas

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf.lettering import BOLD, REGULAR, fitted, new_canvas, width_of
from stowroute.views.drivers.stop_details import item_name
from stowroute.views.loads.steps import blocks, stop_positions
from stowroute.views.plans.summary import handling

_INSET = 11
_SIZES = (15, 12, 10, 12)  # of a label's lines


class _Stationery(NamedTuple):
    paper: tuple[float, float]
    rows: int  # of two labels
    width: float
    height: float
    gap: float  # between the two


_A4 = _Stationery(A4, 7, 99.1 * mm, 38.1 * mm, 2.5 * mm)  # as L7163
_LETTER = _Stationery(LETTER, 5, 4 * inch, 2 * inch, 0.1875 * inch)  # as 5163

_Label = list[tuple[str, str]]  # each line's left and right text


def labels(result: Result, units: Units, title: str, on_progress: Callable[[float], None]) -> bytes:
    """Each truck begins a new row, so that the sheets can be cut between trucks."""
    sheet, file = _LETTER if units.imperial else _A4, io.BytesIO()
    canvas = new_canvas(file, sheet.paper, f"Labels: {title}")
    totals = Counter(box.customer for trip in result.plan.trucks for box in trip.boxes)
    counted: Counter[str] = Counter()
    place = 0
    for truck in range(len(result.plan.trucks)):
        on_progress(truck / len(result.plan.trucks))
        place += place % 2
        for label in _labels(result, truck, counted, totals):
            if place == 2 * sheet.rows:
                canvas.showPage()
                place = 0
            _draw(canvas, sheet, *divmod(place, 2), label)
            place += 1
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def _labels(result: Result, truck: int, counted: Counter[str], totals: Counter[str]) -> Iterator[_Label]:
    trip = result.plan.trucks[truck]
    visit = stop_positions(trip)
    for step, block in enumerate(blocks(trip), 1):
        customer = result.problem.customers_by_id[block.box.customer]
        item = customer.items_by_id[block.box.item]
        order = item.order_id or customer.order_id
        for _ in range(block.count):
            counted[customer.id] += 1
            yield [
                (result.plan.name_of(truck), f"Stop {visit[customer.id] + 1}" if visit else ""),
                (customer.label, f"{counted[customer.id]} of {totals[customer.id]}"),
                (item_name(item), handling(item)),
                (order and f"Order {order}", f"Loading step {step}"),
            ]


def _draw(canvas: Canvas, sheet: _Stationery, row: int, column: int, label: _Label) -> None:
    left = (sheet.paper[0] - sheet.gap) / 2 - sheet.width + column * (sheet.width + sheet.gap) + _INSET
    top = (sheet.paper[1] + sheet.rows * sheet.height) / 2 - row * sheet.height - _INSET
    width, pitch = sheet.width - 2 * _INSET, (sheet.height - 2 * _INSET) / len(label)
    for number, ((start, end), size) in enumerate(zip(label, _SIZES, strict=True)):
        font, y = REGULAR if number == 2 else BOLD, top - (number + 0.72) * pitch
        room = width - width_of(end, font, size) - 8
        smaller = max(min(_SIZES), min(size, size * room / (width_of(start, font, size) + 1)))
        canvas.setFont(font, smaller)
        canvas.drawString(left, y, fitted(start, font, smaller, room))
        canvas.setFont(font, size)
        canvas.drawRightString(left + width, y, end)
