"""Type and tables. Roboto travels inside the file, and covers Latin, Greek and Cyrillic."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Sequence
from functools import cache
from importlib.resources import files
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph, Table

from stowroute.views import style

REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
_LONGEST_TEXT = 400  # a table row cannot be taller than a page
_SIZE, _HEADING_SIZE = 8.0, 7.0
_PADDING = 4
_COMPACT_SIZE, _COMPACT_PADDING = 7.0, 2


@cache
def register_fonts() -> frozenset[int]:
    """Returns the code points that can be printed."""
    fonts = [TTFont(name, str(files("font_roboto") / "files" / f"{name}.ttf")) for name in (REGULAR, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(fonts[0].face.charToGlyph)


def printable(text: str) -> str:
    """On one line, with a visible mark for each letter that the font lacks."""
    known, composed = register_fonts(), unicodedata.normalize("NFC", style.shortened(text, _LONGEST_TEXT))
    return "".join(letter if ord(letter) in known else "?" for letter in composed)


def paragraph(
    text: str, size: float = _SIZE, *, bold: bool = False, colour: str = style.INK, **more: Any
) -> Paragraph:
    """`text` is plain: ReportLab's markup in it is escaped."""
    font = BOLD if bold else REGULAR
    look = ParagraphStyle(
        "text", fontName=font, fontSize=size, leading=size * 1.2, textColor=HexColor(colour), **more
    )
    return Paragraph(escape(printable(text)), look)


def heading(text: str) -> Paragraph:
    return paragraph(text, 10.5, bold=True, spaceBefore=9, spaceAfter=2)


def table(
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    width: float,
    *,
    numeric: Collection[int] = (),
    tints: Sequence[str] = (),
    compact: bool = False,
) -> Table:
    """`tints` colour the first cell of each row."""
    size, padding, spacing = (_COMPACT_SIZE, _COMPACT_PADDING, 0.6) if compact else (_SIZE, _PADDING, 1.5)

    def cell(text: str, column: int, **look: Any) -> Paragraph:
        return paragraph(text, alignment=TA_RIGHT if column in numeric else TA_LEFT, **look)

    cells = [
        [cell(text, n, size=_HEADING_SIZE, bold=True, colour=style.MUTED) for n, text in enumerate(headings)]
    ]
    cells += [[cell(text, n, size=size, bold=n == 0) for n, text in enumerate(row)] for row in rows]
    commands: list[Any] = [
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.7, style.MUTED),
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, style.GRID),
        *((f"{side}PADDING", (0, 0), (-1, -1), padding) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), spacing) for side in ("TOP", "BOTTOM")),
        *(("BACKGROUND", (0, row), (0, row), tint) for row, tint in enumerate(tints, 1)),
    ]
    return Table(cells, _column_widths(headings, rows, width, size, padding), style=commands, repeatRows=1)


def _column_widths(
    headings: Sequence[str], rows: Sequence[Sequence[str]], width: float, cell_size: float, padding: float
) -> list[float]:
    """Narrow columns get what they need; the wide ones share the rest, and wrap."""

    def needed(text: str, font: str, size: float) -> float:
        return pdfmetrics.stringWidth(printable(text), font, size) + 2 * padding + 1

    cells = [
        max(needed(row[n], REGULAR if n else BOLD, cell_size) for row in rows) for n in range(len(headings))
    ]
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
