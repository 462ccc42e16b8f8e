"""A unit's layers from above, side by side, and the finished unit from its long side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable

from solver import Box, Item
from solver.for_app import UnitItem
from stowroute.exports.pdf.shapes import Axis, Shape, draw_base, draw_goods
from stowroute.exports.pdf.typesetting import BOLD, LEADING, REGULAR, pdf_colour, wrapped
from stowroute.views import style
from stowroute.views.units.layers import Layer, alike_layers, layers_in_words

_PER_ROW = (6, 5, 4, 3, 2)  # the most at which the smallest case can hold its letter
_LEGIBLE = 11
_GAP = 9
_TALLEST = 220
_SIZE = 8
_STACKED, _STACKED_EDGE = "#eef1f5", "#b4bfcc"


class Article(NamedTuple):
    letter: str
    item: Item
    colour: str


class _Tile(NamedTuple):
    title: list[str]  # these two are broken into lines
    counts: list[str]
    boxes: Sequence[Box]
    under: Sequence[Box] = ()
    seen_along: Axis = "z"


def layer_drawings(
    unit: UnitItem, layers: Sequence[Layer], articles: Mapping[str, Article], width: float
) -> Iterator[Flowable]:
    """A row of drawings at a time, so that they can run on over pages."""
    smallest = min(min(box.length, box.width) for box in unit.unit.boxes)
    rooms = {count: (width + _GAP) / count - _GAP for count in _PER_ROW}
    count = next((n for n, room in rooms.items() if smallest * room / unit.length >= _LEGIBLE), _PER_ROW[-1])
    room = rooms[count]
    tiles = [
        _Tile(
            wrapped(layers_in_words(alike), BOLD, _SIZE, room),
            wrapped(_counts_in_words(alike, articles), REGULAR, _SIZE, room),
            alike[0].boxes,
            [box for layer in layers[: alike[0].number - 1] for box in layer.boxes],
        )
        for alike in alike_layers(layers)
    ]
    if len(tiles) % count:  # the finished unit is not worth a row of its own
        far_to_near = sorted(unit.unit.boxes, key=lambda box: -box.y)
        tiles.append(_Tile(["From the near side"], [], far_to_near, seen_along="y"))
    for start in range(0, len(tiles), count):
        yield _Row(unit, tiles[start : start + count], articles, room, width)


def _counts_in_words(alike: Sequence[Layer], articles: Mapping[str, Article]) -> str:
    """As in "6 A, 2 B on the side"."""
    counts = Counter(
        (articles[box.item].letter, _pose(articles[box.item].item, box)) for box in alike[0].boxes
    )
    said = ", ".join(f"{count} {letter}{pose}" for (letter, pose), count in counts.items())
    return f"{said} in each" if alike[1:] else said


def _pose(item: Item, box: Box) -> str:
    return "" if box.height == item.height else " on the side" if box.height == item.width else " on end"


class _Row(Flowable):
    def __init__(
        self,
        unit: UnitItem,
        tiles: Sequence[_Tile],
        articles: Mapping[str, Article],
        room: float,
        width: float,
    ) -> None:
        super().__init__()
        self._unit, self._tiles, self._articles, self._room = unit, tiles, articles, room
        self._scale = min(room / unit.length, _TALLEST / unit.width)
        self._above = max(len(tile.title) for tile in tiles) * _SIZE * LEADING + 2
        self._below = max(len(tile.counts) for tile in tiles) * _SIZE * LEADING + 2
        self.width, self.height = width, self._above + unit.width * self._scale + self._below
        self.spaceBefore = 5

    def draw(self) -> None:
        canvas = self.canv
        for tile in self._tiles:
            canvas.setFillColor(pdf_colour(style.INK))
            for lines, font, top in (
                (tile.title, BOLD, self.height),
                (tile.counts, REGULAR, self._below - 1),
            ):
                canvas.setFont(font, _SIZE)
                for number, line in enumerate(lines):
                    canvas.drawString(0, top - _SIZE * (1 + number * LEADING), line)
            (self._from_above if tile.seen_along == "z" else self._from_the_side)(tile)
            canvas.translate(self._room + _GAP, 0)

    def _from_above(self, tile: _Tile) -> None:
        canvas, scale = self.canv, self._scale
        for boxes, is_new in ((tile.under, False), (tile.boxes, True)):
            for box in boxes:
                shape = Shape(
                    box.x * scale, self._below + box.y * scale, box.length * scale, box.width * scale, 0
                )
                self._case(box, shape, "z", is_new=is_new)
        canvas.setStrokeColor(pdf_colour(style.INK))
        canvas.setLineWidth(1.1)
        canvas.rect(0, self._below, self._unit.length * scale, self._unit.width * scale)

    def _from_the_side(self, tile: _Tile) -> None:
        canvas, unit = self.canv, self._unit
        scale = min(self._room / unit.length, (self.height - self._above) / unit.height)
        length, deck = unit.length * scale, unit.kind.deck_height * scale
        for box in tile.boxes:
            shape = Shape(box.x * scale, deck + box.z * scale, box.length * scale, box.height * scale, 0)
            self._case(box, shape, "y", is_new=True)
        draw_base(canvas, 0, 0, length, deck, has_wheels=unit.kind.walls)
        if unit.kind.walls:
            canvas.setLineWidth(1.1)
            canvas.lines([(x, deck, x, unit.height * scale) for x in (0, length)])

    def _case(self, box: Box, shape: Shape, seen_along: Axis, *, is_new: bool) -> None:
        canvas, (letter, item, colour) = self.canv, self._articles[box.item]
        canvas.setLineWidth(0.5 if is_new else 0.3)
        canvas.setFillColor(pdf_colour(colour if is_new else _STACKED))
        canvas.setStrokeColor(pdf_colour(style.INK if is_new else _STACKED_EDGE))
        draw_goods(canvas, shape, item, box, seen_along)
        size = min(9.0, 0.85 * shape.height, shape.width / len(letter))
        if is_new and (size >= 4 or seen_along == "z"):
            canvas.setFillColor(pdf_colour(style.INK))
            canvas.setFont(BOLD, size)
            canvas.drawCentredString(
                shape.x + shape.width / 2, shape.y + shape.height / 2 - 0.35 * size, letter
            )
