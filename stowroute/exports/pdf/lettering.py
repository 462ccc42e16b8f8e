"""Type. Roboto travels inside the file, and covers Latin, Greek and Cyrillic.

Text is broken into lines here and drawn as it is, which is quick and leaves no markup to escape.
"""

from __future__ import annotations

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from typing import IO

from reportlab.lib.colors import Color, toColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from stowroute.views import style

REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
LEADING = 1.22

_LONGEST_TEXT = 1000


@cache
def paint(colour: str) -> Color:
    """ReportLab would parse a name anew each time, which takes longer than drawing with it."""
    return toColor(colour)


@cache
def register_fonts() -> frozenset[str]:
    """Returns the letters that can be printed."""
    fonts = [TTFont(name, str(files("font_roboto") / "files" / f"{name}.ttf")) for name in (REGULAR, BOLD)]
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
    """On one line, with a visible mark for each letter that the font lacks."""
    known, composed = register_fonts(), unicodedata.normalize("NFC", style.shortened(text, _LONGEST_TEXT))
    return composed if known.issuperset(composed) else "".join(c if c in known else "?" for c in composed)


@lru_cache(maxsize=8192)
def width_of(text: str, font: str, size: float) -> float:
    return pdfmetrics.stringWidth(text, font, size)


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


def fitted(text: str, font: str, size: float, width: float) -> str:
    """Cut short to one line."""
    line = printable(text)[:200]
    while len(line) > 1 and width_of(line, font, size) > width:
        line = line[:-2] + "…"
    return line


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
    ) -> None:
        super().__init__()
        self._text, self._size, self._font, self._colour = text, size, BOLD if bold else REGULAR, colour
        self.spaceBefore, self.spaceAfter = before, after

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self._lines = wrapped(self._text, self._font, self._size, width)
        self.width, self.height = width, len(self._lines) * self._size * LEADING
        return self.width, self.height

    def draw(self) -> None:
        text = self.canv.beginText(0, self.height - self._size)
        text.setFont(self._font, self._size, self._size * LEADING)
        text.setFillColor(paint(self._colour))
        for line in self._lines:
            text.textLine(line)
        self.canv.drawText(text)


def heading(text: str) -> Text:
    return Text(text, 11.5, bold=True, before=10, after=2)
