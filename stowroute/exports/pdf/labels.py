"""A label for every box, pallet or cage, in loading order, on ordinary label sheets."""

from __future__ import annotations

import io
import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.units import inch, mm
from reportlab.pdfgen.canvas import Canvas

from solver import Customer
from solver.for_app import UnitItem, not_served
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf.shapes import badge_width, draw_badge
from stowroute.exports.pdf.typesetting import (
    BOLD,
    REGULAR,
    draw_line,
    new_canvas,
    size_for_whole_words,
    width_of,
    wrapped,
)
from stowroute.views.loads.goods import (
    amounts_beside_names,
    care_of,
    goods_in_words,
    item_name,
    pieces_in_words,
)
from stowroute.views.loads.listing import Entry, loading_list
from stowroute.views.loads.steps import stop_positions
from stowroute.views.plans.tables import place_of
from stowroute.views.plans.version_code import version_of
from stowroute.views.units.cold import cold_mark
from stowroute.views.units.contents import amounts_of, contents_in_words
from stowroute.views.units.dispatch import CARRIER, dispatches
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.names import unit_name_and_id

# A line of counted goods with more than these gets one label for all of it.
_MOST_PIECES, _MOST_BOXES_OR_PALLETS = 20, 200
_MOST_LOOSE = 2000  # labels for single pieces without sizes, in a whole plan
_INSET = 11
_SCALES = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4)
_LEADING = 1.12
_MOST_LINES = 3  # of each part, if even the smallest type does not fit


class _Text(NamedTuple):
    left: str
    right: str
    font: str
    size: float
    is_badge: bool = False  # its right text is white on black


class _Part(NamedTuple):
    lines: list[str]
    size: float
    end_size: float

    @property
    def height(self) -> float:
        return _LEADING * max(len(self.lines) * self.size, self.end_size)


class _LabelPaper(NamedTuple):
    paper: tuple[float, float]
    rows: int  # of two labels
    width: float
    height: float
    gap: float  # between the two


_A4 = _LabelPaper(A4, 7, 99.1 * mm, 38.1 * mm, 2.5 * mm)  # as L7163
_LETTER = _LabelPaper(LETTER, 5, 4 * inch, 2 * inch, 0.1875 * inch)  # as 5163

_Label = list[_Text]
_Load = list[tuple[Entry, list[str]]]  # each with what its labels name


def labels(result: Result, units: Units, title: str, on_progress: Callable[[float], None]) -> bytes:
    """Each truck begins a new row, so that the sheets can be cut between trucks."""
    sheet, file = _LETTER if units.imperial else _A4, io.BytesIO()
    canvas = new_canvas(file, sheet.paper, f"Labels: {title}")
    loads = _contents_by_trip(result, units)
    loose = (each for load in loads for each in load if not isinstance(each[0].item, UnitItem))
    totals = Counter(entry.customer.id for entry, contents in loose for _ in contents)
    counted: Counter[str] = Counter()
    batches = [_labels(result, truck, load, counted, totals, units) for truck, load in enumerate(loads)]
    place = 0
    for done, batch in enumerate([*batches, _for_the_carrier(result, units)]):
        on_progress(done / (len(batches) + 1))
        place += place % 2
        for label in batch:
            if place == 2 * sheet.rows:
                canvas.showPage()
                place = 0
            _draw(canvas, sheet, *divmod(place, 2), label)
            place += 1
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def _contents_by_trip(result: Result, units: Units) -> list[_Load]:
    loads = [
        [e for e in loading_list(result.problem, trip) if e.step and e.customer.id not in staying]
        for trip in result.plan.trucks
        for staying in [not_served(trip)]
    ]
    items = (entry.item for load in loads for entry in load)
    loose = sum(i.quantity for i in items if not (i.is_measured or i.pallets) and i.quantity <= _MOST_PIECES)
    most_pieces = _MOST_PIECES if loose <= _MOST_LOOSE else 1
    return [[(entry, _contents(entry, most_pieces, units)) for entry in load] for load in loads]


def _contents(entry: Entry, most_pieces: int, units: Units) -> list[str]:
    """What each of its labels names."""
    item = entry.item
    name = item_name(item) + (f" ({care})" if (care := care_of(item)) else "")
    if entry.box or isinstance(item, UnitItem):
        return [name]
    on_pallets = bool(item.pallets) and not item.is_measured
    count = math.ceil(round(item.pallets, 6)) if on_pallets else item.quantity
    if 1 < count <= (_MOST_BOXES_OR_PALLETS if on_pallets or item.is_measured else most_pieces):
        return [name] * count
    amounts = amounts_beside_names([item], units)
    return [", ".join(filter(None, (goods_in_words(item, item.quantity), amounts)))]


def _labels(
    result: Result, truck: int, load: _Load, counted: Counter[str], totals: Counter[str], units: Units
) -> Iterator[_Label]:
    trip = result.plan.trucks[truck]
    visit, origin = stop_positions(trip), f"Version {version_of(result, truck)}"
    origin += f" · From {result.sites_of(truck)[0].label}" if trip.stops else ""
    apart = KeptApart(result.problem)
    totals_in_words = {
        key: _in_all(result.problem.customers_by_id[key]) for key in {entry.customer.id for entry, _ in load}
    }
    for entry, contents in load:
        step, customer, item, *_ = entry
        order = item.order_id or customer.order_id
        head = _Text(result.plan.name_of(truck), f"Stop {visit[customer.id] + 1}" if visit else "", BOLD, 15)
        foot = _Text(origin, f"Loading step {step}", REGULAR, 8)
        if isinstance(item, UnitItem):
            yield [head, *_of_a_unit(customer, item, apart, units), foot]
            continue
        in_all = totals_in_words[customer.id]
        for what in contents:
            counted[customer.id] += 1
            number = f"{counted[customer.id]} of {totals[customer.id]}"
            yield [
                head,
                _Text(customer.label, f"Loose {number}" if in_all else number, BOLD, 12),
                _Text(what, "", REGULAR, 10),
                *_if_any(apart.marks([item]), BOLD, 12),
                _Text(order and f"Order {order}", cold_mark(item), BOLD, 12, is_badge=True),
                *_if_any(in_all, REGULAR, 8),
                foot,
            ]


def _for_the_carrier(result: Result, units: Units) -> Iterator[_Label]:
    """Its units are picked beside the others, and must not be taken for them."""
    apart = KeptApart(result.problem)
    for each in dispatches(result):
        if each.is_picked and each.status == CARRIER:
            address = _Text(place_of(result.problem, each.customer), "", REGULAR, 8)
            yield [
                _Text("By carrier", "", BOLD, 15),
                *_of_a_unit(each.customer, each.unit, apart, units),
                address,
            ]


def _if_any(text: str, font: str, size: float) -> _Label:
    return [_Text(text, "", font, size)] if text else []


def _in_all(customer: Customer) -> str:
    """A label's "2 of 3" counts one kind of unit, or the loose goods. Empty if that is all there is."""
    delivered = [item for item in customer.items if not item.collect]
    kinds = {item.kind.name if isinstance(item, UnitItem) else None for item in delivered}
    return f"In all: {pieces_in_words(delivered)}" if len(kinds) > 1 else ""


def _of_a_unit(customer: Customer, unit: UnitItem, apart: KeptApart, units: Units) -> _Label:
    order = unit.order_id or customer.order_id
    about = order and f"Order {order}", _in_all(customer)
    return [
        _Text(customer.label, cold_mark(unit), BOLD, 12, is_badge=True),
        _Text(unit_name_and_id(customer, unit), care_of(unit).upper(), BOLD, 12),
        *_if_any(apart.marks([unit]), BOLD, 12),
        _Text(f"{amounts_of(unit, units)}: {contents_in_words(unit, 2)}", "", REGULAR, 8),
        _Text(". ".join(filter(None, about)), "", REGULAR, 8),
    ]


def _draw(canvas: Canvas, sheet: _LabelPaper, row: int, column: int, label: _Label) -> None:
    left = (sheet.paper[0] - sheet.gap) / 2 - sheet.width + column * (sheet.width + sheet.gap) + _INSET
    top = (sheet.paper[1] + sheet.rows * sheet.height) / 2 - row * sheet.height - _INSET
    width, height = sheet.width - 2 * _INSET, sheet.height - 2 * _INSET
    for scale in _SCALES:
        parts = [_set(text, scale, width) for text in label]
        if (spare := height - sum(part.height for part in parts)) >= 0:
            break
    for part, (_, end, font, _, is_badge) in zip(parts, label, strict=True):
        lines = part.lines if spare >= 0 else part.lines[:_MOST_LINES]
        for number, line in enumerate(lines):
            draw_line(canvas, left, top - part.size * (0.85 + number * _LEADING), line, font, part.size)
        if end and is_badge:
            draw_badge(canvas, left + width, top - 0.85 * part.end_size, end, part.end_size)
        elif end:
            canvas.setFont(font, part.end_size)
            canvas.drawRightString(left + width, top - 0.85 * part.end_size, end)
        top -= part._replace(lines=lines).height + max(spare, 0) / (len(parts) - 1)


@lru_cache(maxsize=1024)
def _set(text: _Text, scale: float, width: float) -> _Part:
    """Nothing is cut off: the left text wraps, and shrinks more than the right."""
    start, end, font, size, is_badge = text
    end_size = size * (1 + scale) / 2 if end else 0.0
    taken = badge_width(end, end_size) if is_badge else width_of(end, font, end_size)
    room = width - taken - (8 if end else 0)
    size = size_for_whole_words(start, font, size * scale, room)
    return _Part(wrapped(start, font, size, room), size, end_size)
