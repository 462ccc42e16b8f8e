"""Text, tables and drawings flow onto pages, each with a footer."""

from __future__ import annotations

from collections.abc import Iterable

from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from stowroute.common.units import Units
from stowroute.exports.pdf import typesetting
from stowroute.exports.pdf.typesetting import pdf_colour
from stowroute.views import style

MARGIN = 36
_FIRST_ROWS = 75  # of a table, with its headings


class RunningOn(list[Flowable]):
    """Begins wherever there is room for the first rows of its last part."""


def paper_for(units: Units) -> tuple[float, float]:
    return LETTER if units.imperial else A4


def print_pages(
    canvas: Canvas,
    paper: tuple[float, float],
    footer: str,
    version: str,
    parts: Iterable[Flowable | list[Flowable]],
) -> None:
    """A list among the parts stays on one page, if it fits on any. If not, only its last part runs on."""
    width, height = paper[0] - 2 * MARGIN, paper[1] - 2 * MARGIN
    story, room = list(parts), height

    def end_page() -> float:
        canvas.setFillColor(pdf_colour(style.MUTED))
        words = typesetting.printable(style.shortened(footer, 90))
        typesetting.draw_line(canvas, MARGIN, 22, words, typesetting.REGULAR, 7.5)
        canvas.setFont(typesetting.REGULAR, 7.5)
        canvas.drawRightString(
            paper[0] - MARGIN, 22, f"Version {version} · Stowroute · page {canvas.getPageNumber()}"
        )
        canvas.showPage()
        return height

    def needed(part: Flowable) -> float:
        return part.getSpaceBefore() + part.wrap(width, height)[1] + part.getSpaceAfter()

    while story:
        if isinstance(part := story.pop(0), list):
            whole, head = (sum(map(needed, together)) for together in (part, part[:-1]))
            least = whole if whole <= height else head
            if isinstance(part, RunningOn):
                least = min(whole, head + _FIRST_ROWS)
            room = end_page() if room < least <= height else room
            story[:0] = part
        elif needed(part) <= room or (not (pieces := part.split(width, room)) and room == height):
            part.drawOn(canvas, MARGIN, MARGIN + room - part.getSpaceBefore() - part.height)
            room -= needed(part)
        elif pieces:
            story[:0] = pieces
        else:
            room = end_page()
            story.insert(0, part)
    end_page()
