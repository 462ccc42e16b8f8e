"""Boxes, round goods, pallets and cages in a flat drawing. Their marks need no colour."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from reportlab.pdfgen.canvas import Canvas

from solver import Box, Item, Temperature
from solver.for_app import UnitItem
from stowroute.exports.pdf.typesetting import BOLD, pdf_colour, width_of
from stowroute.views import style
from stowroute.views.loads.drawing.solids import axis_of
from stowroute.views.units.cold import SNOWFLAKES

Axis = Literal["x", "y", "z"]
_BARS = 8  # between those of a cage
_BADGE_PADDING = 0.35  # of the size of its type


class Shape(NamedTuple):
    """A box as one view sees it. Of two that overlap, the one with the greater `nearness` is in front."""

    x: float
    y: float
    width: float
    height: float
    nearness: int

    def covers(self, x: float, y: float) -> bool:
        return self.x < x < self.x + self.width and self.y < y < self.y + self.height


def draw_goods(canvas: Canvas, shape: Shape, item: Item, box: Box, seen_along: Axis) -> None:
    """In the canvas's colours and width of line."""
    x, y, width, height, _ = shape
    if isinstance(item, UnitItem):
        _unit(canvas, shape, item, from_above=seen_along == "z")
    elif not item.diameter:
        canvas.rect(x, y, width, height, fill=1)
    elif "xyz"[axis_of(item, box)] == seen_along:
        canvas.ellipse(x, y, x + width, y + height, fill=1)
    else:
        canvas.roundRect(x, y, width, height, min(width, height) / 4, fill=1)


def _unit(canvas: Canvas, shape: Shape, unit: UnitItem, *, from_above: bool) -> None:
    x, y, width, height, _ = shape
    deck = 0 if from_above else height * unit.kind.deck_height / unit.height
    canvas.rect(x, y + deck, width, height - deck, fill=1)
    canvas.saveState()
    canvas.setLineWidth(0.25)
    canvas.setStrokeAlpha(0.5)
    if unit.kind.walls:
        across, up = (_between(*span) for span in ((x, width), (y + deck, height - deck)))
        canvas.lines([(at, y + deck, at, y + height) for at in across])
        canvas.lines([(x, at, x + width, at) for at in up])
    elif from_above:
        rim = min(width, height) / 10
        canvas.rect(x + rim, y + rim, width - 2 * rim, height - 2 * rim)
    canvas.restoreState()
    if deck:
        draw_base(canvas, x, y, width, deck, has_wheels=unit.kind.walls)


def _between(start: float, length: float) -> list[float]:
    count = max(2, round(length / _BARS))
    return [start + length * n / count for n in range(1, count)]


def draw_base(canvas: Canvas, x: float, y: float, width: float, height: float, *, has_wheels: bool) -> None:
    """A unit's deck from the side, on blocks or wheels."""
    foot = 0.75 * height
    canvas.saveState()
    canvas.setFillColor(pdf_colour(style.MUTED))
    canvas.rect(x, y + foot, width, height - foot, stroke=0, fill=1)
    if has_wheels:
        for share in (0.18, 0.82):
            canvas.circle(x + share * width, y + foot / 2, foot / 2, stroke=0, fill=1)
    else:
        for share in (0, 0.44, 0.88):
            canvas.rect(x + share * width, y, 0.12 * width, foot, stroke=0, fill=1)
    canvas.restoreState()


def draw_snowflakes(canvas: Canvas, shape: Shape, temperature: Temperature) -> None:
    """In its upper left corner."""
    count = SNOWFLAKES.get(temperature, 0)
    radius = min(3.4, shape.width / (0.6 + 2.2 * count), shape.height / 3)
    for number in range(count):
        x, y = shape.x + radius * (1.3 + 2.2 * number), shape.y + shape.height - 1.3 * radius
        arms = [
            (0.85 * radius * math.sin(t), 0.85 * radius * math.cos(t)) for t in (0, math.pi / 3, -math.pi / 3)
        ]
        canvas.saveState()
        canvas.setFillColor(pdf_colour("white"))
        canvas.circle(x, y, radius, stroke=0, fill=1)
        canvas.setStrokeColor(pdf_colour(style.INK))
        canvas.setLineWidth(radius / 5)
        canvas.lines([(x - right, y - up, x + right, y + up) for right, up in arms])
        canvas.restoreState()


def draw_gap(canvas: Canvas, left: float, right: float, y: float) -> None:
    """A line across it, with the word BLOCK where that fits."""
    canvas.setLineWidth(0.8)
    canvas.setStrokeColor(pdf_colour(style.INK))
    canvas.lines([(left, y, right, y), *((x, y - 3, x, y + 3) for x in (left + 1, right - 1))])
    if width_of("BLOCK", BOLD, 7) < right - left:
        canvas.setFillColor(pdf_colour(style.INK))
        canvas.setFont(BOLD, 7)
        canvas.drawCentredString((left + right) / 2, y + 3, "BLOCK")


def draw_centre(canvas: Canvas, x: float, y: float) -> None:
    """The usual sign for a centre of gravity."""
    canvas.setLineWidth(0.5)
    canvas.setStrokeColor(pdf_colour("black"))
    for quarter in range(4):
        canvas.setFillColor(pdf_colour("white" if quarter % 2 else "black"))
        canvas.wedge(x - 4.5, y - 4.5, x + 4.5, y + 4.5, 90 * quarter, 90, fill=1)


def badge_width(word: str, size: float) -> float:
    return width_of(word, BOLD, size) + 2 * _BADGE_PADDING * size


def draw_badge(canvas: Canvas, right: float, baseline: float, word: str, size: float) -> None:
    """White on black."""
    width = badge_width(word, size)
    canvas.saveState()
    canvas.setFillColor(pdf_colour("black"))
    canvas.rect(right - width, baseline - 0.2 * size, width, 1.12 * size, stroke=0, fill=1)
    canvas.setFillColor(pdf_colour("white"))
    canvas.setFont(BOLD, size)
    canvas.drawCentredString(right - width / 2, baseline, word)
    canvas.restoreState()
