"""Text that Roboto cannot simply print: HarfBuzz joins and orders its letters, which are drawn as outlines.

ReportLab can embed neither the Chinese font nor the variable ones. Invisible text keeps the words searchable.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from stowroute.exports.pdf.fonts import face, font_with, is_invisible, roboto

_UNITS = 1000  # to the size of the type
_UNSEEN = "Unseen"
_BOLD_WEIGHT = 700
_STRENGTHS = {"L": "L", "R": "R", "AL": "R", "EN": "N", "AN": "N"}


class _Run(NamedTuple):
    text: str  # from left to right
    width: int
    outline: str  # PDF operators


def levels_of(text: str) -> list[int]:
    """The main rules of Unicode's bidirectional algorithm. An odd level runs from right to left."""
    classes = [unicodedata.bidirectional(letter) for letter in text]
    kinds = [_STRENGTHS.get(each, "") for each in classes]
    base = strong = next((kind for kind in kinds if kind in ("L", "R")), "L")
    for n, each in enumerate(classes):
        is_in_number = each in ("CS", "ES") and n > 0 and kinds[n - 1 : n + 2 : 2] == ["N", "N"]
        if is_in_number or (n and each in ("NSM", "BN")):
            kinds[n] = kinds[n - 1]
    sides = []  # a number leans to the side of the letters before it
    for kind in kinds:
        strong = kind if kind in ("L", "R") else strong
        sides.append(kind and strong)
    levels = []
    for n, kind in enumerate(kinds):
        before, after = (next(filter(None, part), base) for part in (reversed(sides[:n]), sides[n:]))
        side = sides[n] or (before if before == after else base)
        if side == "L":
            levels.append(2 if base == "R" else 0)
        else:
            levels.append(2 if kind == "N" else 1)
    return levels


def _pieces(text: str, latin: Path) -> list[tuple[str, Path, int]]:
    """Each of one font and one level, from left to right."""
    fonts: list[Path] = []
    for letter in text:
        follows = fonts and (is_invisible(letter) or (letter == " " and ord(" ") in face(fonts[-1]).letters))
        own = latin if ord(letter) in face(latin).letters else font_with(letter) or latin
        fonts.append(fonts[-1] if follows else own)
    letters = zip(text, fonts, levels_of(text), strict=True)
    pieces = [("".join(e[0] for e in same), *key) for key, same in groupby(letters, lambda e: (e[1], e[2]))]
    for level in (2, 1):
        groups = groupby(pieces, lambda piece, level=level: piece[2] >= level)  # type: ignore[misc]
        pieces = [piece for is_turned, same in groups for piece in list(same)[:: -1 if is_turned else 1]]
    return pieces


@cache
def _font(path: Path, is_bold: bool) -> hb.Font:
    font = hb.Font(face(path).shapes)
    font.scale = _UNITS, _UNITS
    if is_bold:
        font.set_variations({"wght": _BOLD_WEIGHT})
    return font


class _Pen:
    def __init__(self) -> None:
        self.steps: list[str] = []
        self._at = (0.0, 0.0)

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.steps.append(" ".join([*(f"{x:.0f} {y:.0f}" for x, y in points), operator]))
        self._at = points[-1] if points else self._at

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        cubic = (((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._at, end))
        self._add("c", *cubic, end)

    def closePath(self) -> None:
        self._add("h")


@lru_cache(maxsize=4096)
def _outline(path: Path, is_bold: bool, glyph: int) -> str:
    _font(path, is_bold).draw_glyph_with_pen(glyph, pen := _Pen())
    return " ".join(pen.steps)


@lru_cache(maxsize=4096)
def _runs(text: str, font: str) -> tuple[_Run, ...]:
    return tuple(_shaped(text, font))


def _shaped(text: str, font: str) -> Iterator[_Run]:
    is_bold = font.endswith("Bold")
    for letters, path, level in _pieces(text, roboto(font)):
        buffer, x, shapes = hb.Buffer(), 0, []
        buffer.add_str(letters)
        buffer.direction = "rtl" if level % 2 else "ltr"
        buffer.guess_segment_properties()
        hb.shape(_font(path, is_bold), buffer)
        for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            if outline := _outline(path, is_bold, glyph.codepoint):
                shapes.append(f"q 1 0 0 1 {x + place.x_offset} {place.y_offset} cm {outline} f Q")
            x += place.x_advance
        yield _Run(letters[:: -1 if level % 2 else 1], x, " ".join(shapes))


def shaped_width(text: str, font: str, size: float) -> float:
    return sum(run.width for run in _runs(text, font)) * size / _UNITS


@cache
def _unseen_font() -> TTFont:
    font = TTFont(_UNSEEN, str(roboto("Roboto-Light")))
    pdfmetrics.registerFont(font)
    return font


def draw_shaped(canvas: Canvas, x: float, y: float, text: str, font: str, size: float) -> None:
    scale, unseen = size / _UNITS, _unseen_font()
    for run in _runs(text, font):
        canvas.addLiteral(f"q {scale:.5f} 0 0 {scale:.5f} {x:.2f} {y:.2f} cm {run.outline} Q")
        letters = "".join(letter for letter in run.text if letter <= "\uffff")
        for letter in letters:
            unseen.face.charToGlyph.setdefault(ord(letter), unseen.face.charToGlyph[ord(" ")])
        canvas.saveState()
        words = canvas.beginText(x, y)
        words.setFont(_UNSEEN, size)
        words.setTextRenderMode(3)  # neither filled nor stroked
        words.setHorizScale(100 * run.width * scale / (unseen.stringWidth(letters, size) or 1))
        words.textOut(letters)
        canvas.drawText(words)
        canvas.restoreState()
        x += run.width * scale
