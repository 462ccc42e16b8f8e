"""A label for every box or pallet, in loading order, on ordinary label sheets."""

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

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf.typesetting import (
    BOLD,
    REGULAR,
    draw_line,
    new_canvas,
    size_for_whole_words,
    width_of,
    wrapped,
)
from stowroute.views.loads.goods import amounts_beside_names, goods_in_words, handling, item_name
from stowroute.views.loads.listing import Entry, loading_list
from stowroute.views.loads.steps import stop_positions
from stowroute.views.plans.version_code import version_of

# A line of counted goods with more than these gets one label for all of it.
_MOST_PIECES, _MOST_BOXES_OR_PALLETS = 20, 200
_MOST_LOOSE = 2000  # labels for single pieces without sizes, in a whole plan
_INSET = 11
_TYPE = ((BOLD, 15), (BOLD, 12), (REGULAR, 10), (BOLD, 12), (REGULAR, 8))  # of a label's parts
_SCALES = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4)
_LEADING = 1.12
_MOST_LINES = 3  # of each part, if even the smallest type does not fit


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

_Label = list[tuple[str, str]]  # each line's left and right text
_Load = list[tuple[Entry, list[str]]]  # each with what its labels name


def labels(result: Result, units: Units, title: str, on_progress: Callable[[float], None]) -> bytes:
    """Each truck begins a new row, so that the sheets can be cut between trucks."""
    sheet, file = _LETTER if units.imperial else _A4, io.BytesIO()
    canvas = new_canvas(file, sheet.paper, f"Labels: {title}")
    loads = _contents_by_trip(result, units)
    totals = Counter(entry.customer.id for load in loads for entry, contents in load for _ in contents)
    counted: Counter[str] = Counter()
    place = 0
    for truck in range(len(result.plan.trucks)):
        on_progress(truck / len(result.plan.trucks))
        place += place % 2
        for label in _labels(result, truck, loads[truck], counted, totals):
            if place == 2 * sheet.rows:
                canvas.showPage()
                place = 0
            _draw(canvas, sheet, *divmod(place, 2), label)
            place += 1
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def _contents_by_trip(result: Result, units: Units) -> list[_Load]:
    loads = [[e for e in loading_list(result.problem, trip) if e.step] for trip in result.plan.trucks]
    items = (entry.item for load in loads for entry in load)
    loose = sum(i.quantity for i in items if not (i.is_measured or i.pallets) and i.quantity <= _MOST_PIECES)
    most_pieces = _MOST_PIECES if loose <= _MOST_LOOSE else 1
    return [[(entry, _contents(entry, most_pieces, units)) for entry in load] for load in loads]


def _contents(entry: Entry, most_pieces: int, units: Units) -> list[str]:
    """What each of its labels names."""
    item = entry.item
    name = item_name(item) + (f" ({care})" if (care := handling(item)) else "")
    if entry.box:
        return [name]
    on_pallets = bool(item.pallets) and not item.is_measured
    count = math.ceil(round(item.pallets, 6)) if on_pallets else item.quantity
    if 1 < count <= (_MOST_BOXES_OR_PALLETS if on_pallets or item.is_measured else most_pieces):
        return [name] * count
    amounts = amounts_beside_names([item], units)
    return [", ".join(filter(None, (goods_in_words(item, item.quantity), amounts)))]


def _labels(
    result: Result, truck: int, load: _Load, counted: Counter[str], totals: Counter[str]
) -> Iterator[_Label]:
    trip = result.plan.trucks[truck]
    visit, origin = stop_positions(trip), f"Version {version_of(result, truck)}"
    origin += f" · From {result.sites_of(truck)[0].label}" if trip.stops else ""
    for entry, contents in load:
        step, customer, item, *_ = entry
        order = item.order_id or customer.order_id
        for what in contents:
            counted[customer.id] += 1
            yield [
                (result.plan.name_of(truck), f"Stop {visit[customer.id] + 1}" if visit else ""),
                (customer.label, f"{counted[customer.id]} of {totals[customer.id]}"),
                (what, ""),
                (order and f"Order {order}", ""),
                (origin, f"Loading step {step}"),
            ]


def _draw(canvas: Canvas, sheet: _LabelPaper, row: int, column: int, label: _Label) -> None:
    left = (sheet.paper[0] - sheet.gap) / 2 - sheet.width + column * (sheet.width + sheet.gap) + _INSET
    top = (sheet.paper[1] + sheet.rows * sheet.height) / 2 - row * sheet.height - _INSET
    width, height = sheet.width - 2 * _INSET, sheet.height - 2 * _INSET
    for scale in _SCALES:
        parts = [
            _set(*texts, font, size, scale, width) for texts, (font, size) in zip(label, _TYPE, strict=True)
        ]
        if (spare := height - sum(part.height for part in parts)) >= 0:
            break
    for part, (_, end), (font, _) in zip(parts, label, _TYPE, strict=True):
        lines = part.lines if spare >= 0 else part.lines[:_MOST_LINES]
        for number, line in enumerate(lines):
            draw_line(canvas, left, top - part.size * (0.85 + number * _LEADING), line, font, part.size)
        if end:
            canvas.setFont(font, part.end_size)
            canvas.drawRightString(left + width, top - 0.85 * part.end_size, end)
        top -= part._replace(lines=lines).height + max(spare, 0) / (len(parts) - 1)


@lru_cache(maxsize=1024)
def _set(start: str, end: str, font: str, size: float, scale: float, width: float) -> _Part:
    """Nothing is cut off: the left text wraps, and shrinks more than the right."""
    end_size = size * (1 + scale) / 2 if end else 0.0
    room = width - width_of(end, font, end_size) - (8 if end else 0)
    size = size_for_whole_words(start, font, size * scale, room)
    return _Part(wrapped(start, font, size, room), size, end_size)
