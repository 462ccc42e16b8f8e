"""Type. Roboto travels inside the file, and covers Latin, Greek and Cyrillic. Other scripts are shaped.

Text is broken into lines here and drawn as it is, which is quick and leaves no markup to escape.
"""

from __future__ import annotations

import math
import unicodedata
from functools import cache, lru_cache
from typing import IO

from reportlab.lib.colors import Color, toColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from stowroute.exports.pdf.fonts import font_with, is_invisible, roboto
from stowroute.exports.pdf.shaping import draw_shaped, shaped_width
from stowroute.views import style

REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
LEADING = 1.22

_LONGEST_TEXT = 1000
_SMALLEST = 5.5


@cache
def pdf_colour(colour: str) -> Color:
    """ReportLab would parse a name anew each time, which takes longer than drawing with it."""
    return toColor(colour)


@cache
def register_fonts() -> frozenset[str]:
    """Returns the letters that they have."""
    fonts = [TTFont(name, str(roboto(name))) for name in (REGULAR, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph)) - frozenset(map(chr, range(32)))


def new_canvas(file: IO[bytes], paper: tuple[float, float], title: str) -> Canvas:
    register_fonts()
    canvas = Canvas(file, paper, initialFontName=REGULAR)  # type: ignore[arg-type]  # the stubs take it for a number
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setCreator("Stowroute")
    return canvas


def printable(text: str) -> str:
    """On one line, with a visible mark for each letter that no font has."""
    composed = unicodedata.normalize("NFC", style.shortened(text, _LONGEST_TEXT))
    if is_plain(composed):
        return composed
    return "".join(c if c >= " " and (is_invisible(c) or font_with(c)) else "?" for c in composed)


def is_plain(line: str) -> bool:
    return register_fonts().issuperset(line)


@lru_cache(maxsize=8192)
def width_of(text: str, font: str, size: float) -> float:
    return pdfmetrics.stringWidth(text, font, size) if is_plain(text) else shaped_width(text, font, size)


def draw_line(canvas: Canvas, x: float, y: float, line: str, font: str, size: float) -> None:
    """In the canvas's colour. The line must be `printable`."""
    if is_plain(line):
        canvas.setFont(font, size)
        canvas.drawString(x, y, line)
    else:
        draw_shaped(canvas, x, y, line, font, size)


def size_for_whole_words(text: str, font: str, size: float, width: float) -> float:
    """A little smaller, if that keeps an order number or an article on one line."""
    if (line := printable(text)) and width_of(line, font, size) > width:
        fitting = (width - 0.01) * size / max(width_of(word, font, size) for word in line.split())
        return fitting if _SMALLEST <= fitting < size else size
    return size


def wrapped(text: str, font: str, size: float, width: float) -> list[str]:
    """A word that is wider than a line is broken."""
    rest, lines = printable(text), []
    while len(rest) > 1 and (whole := width_of(rest, font, size)) > width:
        end = max(1, int(len(rest) * width / whole)) + 3
        while end > 1 and width_of(rest[:end], font, size) > width:
            space = rest.rfind(" ", 0, end)
            end = space if space > 0 else end - 1
        if rest[end : end + 1].strip() and (space := rest.rfind(" ", 0, end)) > 0:
            end = space
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, rest] if rest else lines


class Text(Flowable):
    def __init__(
        self,
        text: str,
        size: float = 8.5,
        *,
        bold: bool = False,
        colour: str = style.INK,
        before: float = 0,
        after: float = 0,
        room: float = math.inf,
    ) -> None:
        super().__init__()
        self._room = room
        self._text, self._size, self._font, self._colour = text, size, BOLD if bold else REGULAR, colour
        self.spaceBefore, self.spaceAfter = before, after

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self._lines = wrapped(self._text, self._font, self._size, min(width, self._room))
        self.width, self.height = width, len(self._lines) * self._size * LEADING
        return self.width, self.height

    def draw(self) -> None:
        self.canv.setFillColor(pdf_colour(self._colour))
        for number, line in enumerate(self._lines):
            draw_line(
                self.canv, 0, self.height - self._size * (1 + number * LEADING), line, self._font, self._size
            )


def heading(text: str) -> Text:
    return Text(text, 11.5, bold=True, before=10, after=2)
