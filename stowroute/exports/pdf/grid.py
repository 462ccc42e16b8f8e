"""Tables that run on over pages, with tick boxes and lines to sign on."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable

from stowroute.exports.pdf.typesetting import (
    BOLD,
    LEADING,
    REGULAR,
    draw_line,
    is_plain,
    pdf_colour,
    printable,
    size_for_whole_words,
    width_of,
    wrapped,
)
from stowroute.views import style

_HEADING_SIZE = 7.5
_PADDING, _SPACING = 4, 2.5
_TICK = 13  # the room that a tick box takes
_MOST_LINES = 30  # a longer row is drawn as several, so that it can cross pages
_HEADING_LINES = 5  # above such a part, so that a page holds both


class Line(NamedTuple):
    text: str
    bold: bool = False
    muted: bool = False
    tick: bool = False  # begins with a box to tick
    indented: bool = False  # as far as text after a tick box
    ruled: bool = False  # has a line above it, to sign on
    size: float = 0  # as it is set


class Row(NamedTuple):
    cells: Sequence[str | Sequence[Line]]
    tint: str = ""  # behind the first cell
    continued: Sequence[str] = ()  # the cells that head it on a later page; if none, its first cell does


class _MeasuredRow(NamedTuple):
    cells: list[list[Line]]
    size: float
    tint: str = ""
    heading: Sequence[list[Line]] = ()  # for each cell of a long row's later part

    def headed(self) -> _MeasuredRow:
        """As it starts a page."""
        if not self.heading:
            return self
        cells = [[*top, *own] for top, own in zip(self.heading, self.cells, strict=True)]
        return self._replace(cells=cells, heading=())

    @property
    def height(self) -> float:
        return max(1, *map(len, self.cells)) * self.size * LEADING + 2 * _SPACING


def grid(
    headings: Sequence[str],
    rows: Sequence[Row],
    widths: Sequence[float],
    size: float,
    numeric: Collection[int] = (),
) -> Flowable:
    def parts_of(row: Row, size: float) -> list[_MeasuredRow]:
        cells = [
            _broken([Line(cell, bold=n == 0)] if isinstance(cell, str) else cell, size, width)
            for n, (cell, width) in enumerate(zip(row.cells, widths, strict=True))
        ]
        starts = range(0, max(1, *map(len, cells)), _MOST_LINES)
        return [
            _MeasuredRow([cell[start : start + _MOST_LINES] for cell in cells], size, row.tint)
            for start in starts
        ]

    def laid(row: Row, size: float) -> list[_MeasuredRow]:
        first, *later = parts_of(row, size)
        if not later:
            return [first]
        heading = [cell[:_HEADING_LINES] for cell in parts_of(_continuation(row), size)[0].cells]
        return [first, *(part._replace(heading=heading) for part in later)]

    head = laid(Row([[Line(text, bold=True, muted=True)] for text in headings]), _HEADING_SIZE)[0]
    return _Grid([head, *(part for row in rows for part in laid(row, size))], widths, numeric)


def _continuation(row: Row) -> Row:
    name = row.cells[0] if isinstance(row.cells[0], str) else row.cells[0][0].text
    texts = row.continued or [name, "continued", *[""] * (len(row.cells) - 2)]
    return Row([[Line(text, bold=True)] for text in texts], row.tint)


def _broken(cell: Sequence[Line], size: float, width: float) -> list[Line]:
    lines = []
    for line in cell:
        indented = line.tick or line.indented
        room = width - 2 * _PADDING - (_TICK if indented else 0)
        font = BOLD if line.bold else REGULAR
        own_size = size_for_whole_words(line.text, font, size, room)
        parts = wrapped(line.text, font, own_size, room) or [""]
        lines += [
            line._replace(text=part, tick=line.tick and not n, indented=indented, size=own_size)
            for n, part in enumerate(parts)
        ]
    return lines


class _Grid(Flowable):
    def __init__(self, rows: list[_MeasuredRow], widths: Sequence[float], numeric: Collection[int]) -> None:
        super().__init__()
        self._rows, self._widths, self._numeric = rows, widths, numeric
        self.width, self.height = sum(widths), sum(row.height for row in rows)

    def split(self, width: float, height: float) -> list[Flowable]:
        count = 0
        while count < len(self._rows) and (height := height - self._rows[count].height) >= 0:
            count += 1
        rest = self._rows[count:]
        rest[:1] = [row.headed() for row in rest[:1]]
        parts = self._rows[:count], [self._rows[0], *rest]
        return [_Grid(rows, self._widths, self._numeric) for rows in parts if rows[1:]] if count > 1 else []

    def draw(self) -> None:
        canvas, top = self.canv, self.height
        marks, rules, text, look = canvas.beginPath(), canvas.beginPath(), canvas.beginText(), None
        for row in self._rows:
            if row.tint:
                canvas.setFillColor(pdf_colour(row.tint))
                canvas.rect(0, top - row.height, self._widths[0], row.height, stroke=0, fill=1)
            left = 0.0
            for column, (cell, width) in enumerate(zip(row.cells, self._widths, strict=True)):
                for number, line in enumerate(cell):
                    font = BOLD if line.bold else REGULAR
                    x = left + _PADDING + (_TICK if line.indented else 0)
                    y = top - _SPACING - row.size * (0.95 + number * LEADING)
                    if column in self._numeric:
                        x = left + width - _PADDING - width_of(line.text, font, line.size)
                    if line.tick:
                        marks.rect(x - _TICK, y - 1, 9, 9)
                    if line.ruled:
                        marks.rect(x, y + row.size, width - 2 * _PADDING, 0)
                    colour = style.MUTED if line.muted else style.INK
                    if not is_plain(line.text):
                        canvas.setFillColor(pdf_colour(colour))
                        draw_line(canvas, x, y, line.text, font, line.size)
                        continue
                    if look != (look := (font, line.size, colour)):
                        text.setFont(font, line.size)
                        text.setFillColor(pdf_colour(colour))
                    text.setTextOrigin(x, y)
                    text.textOut(line.text)
                left += width
            top -= row.height
            rules.rect(0, top, self.width, 0)
        for path, colour in ((rules, "#cbd5e1"), (marks, style.INK)):
            if path.getCode():
                canvas.setStrokeColor(pdf_colour(colour))
                canvas.setLineWidth(0.6)
                canvas.drawPath(path)
        canvas.drawText(text)


def fitting_widths(
    headings: Sequence[str], rows: Sequence[Sequence[str]], width: float, size: float
) -> list[float]:
    """Narrow columns get what they need; the wide ones share the rest, and wrap."""

    def needed(text: str, font: str, size: float) -> float:
        return width_of(printable(text), font, size) + 2 * _PADDING + 1

    cells = [max(needed(row[n], REGULAR if n else BOLD, size) for row in rows) for n in range(len(headings))]
    for heading_parts in (str.splitlines, str.split):  # headings wrap before any cell does
        wanted = [
            max(cell, *(needed(part, BOLD, _HEADING_SIZE) for part in heading_parts(heading)))
            for cell, heading in zip(cells, headings, strict=True)
        ]
        if (spare := width - sum(wanted)) >= 0:
            return [wanted[0], *(each + spare / (len(wanted) - 1) for each in wanted[1:])]
    for done, column in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        wanted[column] = min(wanted[column], width / (len(wanted) - done))
        width -= wanted[column]
    return wanted
