"""A stage of loading, drawn from above and from the left side. The front is on the left of both."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from solver import Box, EstimatedRoom, Problem
from solver.for_app import Trip, with_room_as_boxes
from stowroute.common.units import Units
from stowroute.exports.pdf.shapes import Shape, draw_centre, draw_gap, draw_goods, draw_snowflakes
from stowroute.exports.pdf.typesetting import BOLD, REGULAR, pdf_colour, width_of
from stowroute.views import style
from stowroute.views.loads.blocking import centre_of, gaps_between
from stowroute.views.loads.positions import free_after
from stowroute.views.loads.steps import Block, collected_blocks, group_of, group_positions
from stowroute.views.loads.truck_body import front_of, rear_opening
from stowroute.views.plans.summary import item_of
from stowroute.views.units.cold import compartments_in_use, walls_of

_MARGIN = 12  # beside a view, for the words "cab" and "door"
_CAPTION = 13
_GAP = 8
_TALLEST = 118
_LONG_STRETCH = 3.2  # from this length per width, the views go one above the other
_HATCHING = 5
_EARLIER = "#b4bfcc"
_LABEL = 5.2  # radius


class StageDrawing(Flowable):
    """The boxes of `stage` in their own colours and with their step numbers, and earlier boxes in grey.

    With `whole`, all of the cargo space is drawn, however little of it the stage takes.
    """

    def __init__(
        self,
        problem: Problem,
        truck: Trip,
        stage: Sequence[tuple[int, Block]],
        units: Units,
        width: float,
        *,
        whole: bool = False,
    ) -> None:
        super().__init__()
        self._problem, self._truck, self._stage = problem, with_room_as_boxes(truck), stage
        vehicle = self._vehicle = problem.vehicles_by_name[truck.vehicle]
        self._units = units
        across = max(vehicle.width, vehicle.height)
        front = min(block.space.x for _, block in stage)
        back = max(block.space.x + block.space.length for _, block in stage)
        if whole:
            front, back = 0, vehicle.length
        self._stacked = back - front >= _LONG_STRETCH * across
        room = (width if self._stacked else (width - _GAP) / 2) - 2 * _MARGIN
        self._scale = min(room / (back - front), _TALLEST / across)
        # Of a long truck, only the stretch around this stage is drawn, so that its boxes stay large.
        self._stretch = min(room / self._scale, vehicle.length)
        self._start = max(0.0, min((front + back - self._stretch) / 2, vehicle.length - self._stretch))
        rows = [vehicle.width, vehicle.height] if self._stacked else [across]
        self.width, self.height = width, sum(row * self._scale + _CAPTION + _GAP for row in rows)

    def draw(self) -> None:
        top, side = self._vehicle.width * self._scale, self._vehicle.height * self._scale
        ceiling = self.height - _CAPTION
        self._view("From above, left wall at the bottom", _MARGIN, ceiling - top, from_above=True)
        x, y = (_MARGIN, _GAP) if self._stacked else ((self.width + _GAP) / 2 + _MARGIN, ceiling - side)
        self._view("From the left side", x, y, from_above=False)

    def _view(self, caption: str, x: float, y: float, from_above: bool) -> None:
        canvas, vehicle = self.canv, self._vehicle
        canvas.saveState()
        canvas.translate(x, y)
        length = self._stretch * self._scale
        height = (vehicle.width if from_above else vehicle.height) * self._scale
        first, last = self._stage[0][1], self._stage[-1][1]
        boxes = self._truck.all_boxes[: last.first + last.count]
        shapes = [self._shape(box, from_above) for box in boxes]
        in_view = [n for n, shape in enumerate(shapes) if -shape.width < shape.x < length]
        groups = group_positions(self._truck)
        for x, y, long, wide, high in vehicle.arches:
            arch = Box(customer="", item="", x=x, y=y, z=0, length=long, width=wide, height=high)
            self._mark(self._shape(arch, from_above), length, style.ARCH, is_solid=True)
        # This stage is drawn over the earlier ones, so that nothing already loaded can hide it.
        for index in sorted(in_view, key=lambda n: (n >= first.first, shapes[n].nearness)):
            box, shape = boxes[index], shapes[index]
            left, right = max(shape.x, 0), min(shape.x + shape.width, length)
            colour = style.stop_colour(groups[group_of(box)]) if index >= first.first else None
            self._box(box, shape._replace(x=left, width=right - left), colour, from_above)
        for block in collected_blocks(self._truck) if first.first < len(self._truck.boxes) else ():
            if not free_after(self._truck, block.space):
                self._mark(self._shape(block.space, from_above), length, style.COLLECTED, is_solid=False)
        if self._truck.compartments:
            self._compartments(length, height)
        self._walls(caption, length, height, from_above)
        if vehicle.container and len(boxes) == len(self._truck.boxes):
            self._gaps_and_centre(boxes, length, height)
        self._numbers(shapes[first.first :], from_above, length, height)
        canvas.restoreState()

    def _shape(self, box: Box, from_above: bool) -> Shape:
        y, height, nearness = (box.y, box.width, box.z) if from_above else (box.z, box.height, -box.y)
        scale = self._scale
        return Shape((box.x - self._start) * scale, y * scale, box.length * scale, height * scale, nearness)

    def _mark(self, shape: Shape, length: float, colour: str, *, is_solid: bool) -> None:
        canvas, left, right = self.canv, max(shape.x, 0), min(shape.x + shape.width, length)
        if left < right:
            canvas.setLineWidth(0.8)
            canvas.setFillColor(pdf_colour(colour))
            canvas.setStrokeColor(pdf_colour(colour))
            canvas.setDash(*(() if is_solid else (2, 2)))
            canvas.rect(left, shape.y, right - left, shape.height, fill=is_solid)
            canvas.setDash()

    def _box(self, box: Box, shape: Shape, colour: str | None, from_above: bool) -> None:
        canvas, (x, y, width, height, _) = self.canv, shape
        if isinstance(box, EstimatedRoom):
            self._room(shape, colour, style.COLLECTED if box.collect else style.INK)
            return
        item = item_of(self._problem, box)
        canvas.setLineWidth(0.5 if colour else 0.3)
        canvas.setFillColor(pdf_colour(colour or "#eef1f5"))
        canvas.setStrokeColor(pdf_colour(style.INK if colour else _EARLIER))
        if colour and item.collect:
            canvas.setLineWidth(1.2)
            canvas.setStrokeColor(pdf_colour(style.COLLECTED))
        draw_goods(canvas, shape, item, box, "z" if from_above else "y")
        if colour and item.fragile:
            canvas.setStrokeColor(pdf_colour(style.ALERT))
            canvas.lines([(x, y, x + width, y + height), (x, y + height, x + width, y)])
        if colour:
            draw_snowflakes(canvas, shape, item.temperature)

    def _room(self, shape: Shape, colour: str | None, edge: str) -> None:
        """Hatched and not filled, so that the boxes behind it show."""
        canvas, (x, y, width, height, _) = self.canv, shape
        canvas.saveState()
        canvas.setLineWidth(0.6)
        canvas.setStrokeColor(pdf_colour(edge if colour else _EARLIER))
        canvas.setDash(2, 2)
        canvas.rect(x, y, width, height)
        canvas.setDash()
        outline = canvas.beginPath()
        outline.rect(x, y, width, height)
        canvas.clipPath(outline, stroke=0)
        canvas.setLineWidth(1.1 if colour else 0.3)
        canvas.setStrokeColor(pdf_colour(style.shaded(colour, 0.9) if colour else _EARLIER))
        starts = range(-math.ceil(height), math.ceil(width), _HATCHING)
        canvas.lines([(x + start, y, x + start + height, y + height) for start in starts])
        canvas.restoreState()

    def _gaps_and_centre(self, boxes: Sequence[Box], length: float, height: float) -> None:
        """Of a container, once it is fully loaded."""
        canvas = self.canv
        for gap in gaps_between(self._truck, self._vehicle, boxes):
            left, right = (self._in_view(x, length) for x in gap)
            if left < right:
                draw_gap(canvas, left, right, height / 2)
        if (centre := centre_of(self._problem, boxes)) and 0 < (
            x := self._in_view(centre.x, length)
        ) < length:
            draw_centre(canvas, x, 0)

    def _in_view(self, x: float, length: float) -> float:
        return min(max((x - self._start) * self._scale, 0), length)

    def _compartments(self, length: float, height: float) -> None:
        """Their walls, and their temperatures under the view."""
        canvas = self.canv
        canvas.setLineWidth(2.4)
        canvas.setStrokeColor(pdf_colour(style.INK))
        for wall in walls_of(self._truck, self._vehicle):
            if 0 <= (x := (wall.x - self._start) * self._scale) <= length:
                canvas.line(x, -4, x, height)
        canvas.setFillColor(pdf_colour(style.INK))
        canvas.setFont(BOLD, 6.5)
        for part in compartments_in_use(self._truck):
            left, right = self._in_view(part.start, length), self._in_view(part.end, length)
            if right - left > width_of(name := part.temperature.upper(), BOLD, 6.5):
                canvas.drawCentredString((left + right) / 2, -7, name)

    def _walls(self, caption: str, length: float, height: float, from_above: bool) -> None:
        canvas, start, end = self.canv, round(self._start), round(self._start + self._stretch)
        at_cab, at_door = start == 0, end == self._vehicle.length
        canvas.setLineWidth(1.1)
        doors, (left, right, top) = self._vehicle.doors, rear_opening(self._vehicle)
        low, high = (
            edge * self._scale if "rear" in doors else 0
            for edge in ((left, right) if from_above else (0, top))
        )
        lines: list[tuple[Sequence[float], bool]] = [
            ((0, y, length, y), from_above and side in doors) for side, y in (("left", 0), ("right", height))
        ]
        if at_cab:
            lines.append(((0, 0, 0, height), False))
        rear = ((0, low, False), (low, high, True), (high, height, False))
        lines += [((length, a, length, b), opens) for a, b, opens in rear if at_door and a < b]
        for ends, opens in lines:
            canvas.setStrokeColor(pdf_colour(style.ACCENT if opens else style.INK))
            canvas.setDash(*((3, 2) if opens else ()))
            canvas.line(*ends)
        canvas.setDash()
        canvas.setFillColor(pdf_colour(style.MUTED))
        canvas.setFont(REGULAR, 7)
        front = front_of(self._vehicle)
        if not (at_cab and at_door):
            caption += f" ({self._units.length.number(start)}–{self._units.length(end)} from the {front})"
        canvas.drawString(0, height + 4, caption)
        canvas.saveState()
        canvas.rotate(90)
        canvas.setFont(BOLD, 7)
        canvas.drawCentredString(height / 2, 4, (front if at_cab else f"towards {front}").upper())
        canvas.setFillColor(pdf_colour(style.ACCENT))
        end_name = "REAR" if "rear" not in doors else "DOORS" if self._vehicle.container else "DOOR"
        canvas.drawCentredString(height / 2, -length - 9, end_name if at_door else f"TOWARDS {end_name}")
        canvas.restoreState()

    def _numbers(self, shapes: Sequence[Shape], from_above: bool, length: float, height: float) -> None:
        """Each step's number, on a visible part of its block if there is one, and dashed if not."""
        canvas = self.canv
        taken: list[tuple[float, float]] = []
        wholes = [(number, block, self._shape(block.space, from_above)) for number, block in self._stage]
        for number, block, whole in sorted(wholes, key=lambda entry: -entry[2].nearness):
            start = block.first - self._stage[0][1].first
            others = (*shapes[:start], *shapes[start + block.count :])
            in_front = [shape for shape in others if shape.nearness > whole.nearness]
            (x, y), seen = _label_spot(whole, in_front, taken, length, height)
            taken.append((x, y))
            canvas.setLineWidth(0.5)
            canvas.setStrokeColor(pdf_colour(style.INK))
            if not whole.covers(x, y):
                canvas.line(x, y, *next(_spots(whole)))
            canvas.setDash(*(() if seen else (1.2, 1.2)))
            canvas.setFillColor(pdf_colour(style.INK if seen else "white"))
            canvas.circle(x, y, _LABEL, fill=1)
            canvas.setDash()
            canvas.setFillColor(pdf_colour("white" if seen else style.INK))
            size = 7 if number < 100 else 5.5
            canvas.setFont(BOLD, size)
            canvas.drawCentredString(x, y - 0.35 * size, str(number))


def _label_spot(
    shape: Shape, in_front: list[Shape], taken: list[tuple[float, float]], length: float, height: float
) -> tuple[tuple[float, float], bool]:
    """And whether the shape itself is seen there."""
    free = []
    for spot in _spots(shape):
        if all(math.dist(spot, other) >= 2 * _LABEL for other in taken):
            if shape.covers(*spot) and not any(other.covers(*spot) for other in in_front):
                return spot, True
            free.append(spot)
    inside = [(x, y) for x, y in free if 0 < x < length and 0 < y < height]
    return (inside or free or [next(_spots(shape))])[0], False


def _spots(shape: Shape) -> Iterator[tuple[float, float]]:
    """Places for a label, from the middle of `shape` outwards."""
    x, y = shape.x + shape.width / 2, shape.y + shape.height / 2
    yield x, y
    for radius in range(6, 37, 6):
        for turn in (0, 4, 2, 6, 1, 3, 5, 7):
            yield x + radius * math.cos(turn * math.tau / 8), y + radius * math.sin(turn * math.tau / 8)
