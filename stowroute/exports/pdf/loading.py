"""A truck's loading steps, laid out to fit under its stops if they can be read that way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from reportlab.platypus import Flowable, KeepTogether, Table

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.exports.pdf import lettering
from stowroute.exports.pdf.drawings import StageDrawing
from stowroute.exports.pdf.lettering import heading, paragraph
from stowroute.views import style, summary
from stowroute.views.steps import Block, blocks, group_of, group_positions

_STEPS_PER_STAGE = 14
_STEPS_IN_ONE_DRAWING = 26  # more numbers than this hide the boxes
_VIEW_HEIGHTS = (110, 95, 80, 68)  # in two columns: the largest that fits the page is taken
_GUTTER = 12
_KEY = (
    "Load in the order of the numbers. Colour: the {}. Red cross: fragile. Grey: already loaded. "
    "Dashed number: behind or under another box. Left is as seen from the door."
)

_Stage = Sequence[tuple[int, Block]]


def loading_steps(result: Result, truck: int, units: Units, width: float, room: float) -> list[Flowable]:
    """`room` is the height that is left on the truck's first page."""
    load = _Load(result, truck, units, width, list(enumerate(blocks(result.plan.trucks[truck]), 1)))
    fitting = (layout for layout in load.single_pages() if height_of(layout, width) <= room)
    return next(fitting, None) or [KeepTogether(stage) for stage in load.in_stages(_STEPS_PER_STAGE)]


def height_of(parts: Sequence[Flowable], width: float) -> float:
    return sum(part.wrap(width, 1e6)[1] + part.getSpaceBefore() + part.getSpaceAfter() for part in parts)


@dataclass(frozen=True)
class _Load:
    result: Result
    truck: int
    units: Units
    width: float
    steps: _Stage

    def single_pages(self) -> Iterator[list[Flowable]]:
        """The roomiest first."""
        if len(self.steps) <= _STEPS_IN_ONE_DRAWING:
            yield from self.in_stages(len(self.steps))
        if 1 < len(self.steps) <= 2 * _STEPS_IN_ONE_DRAWING:
            yield from map(self._in_two_columns, _VIEW_HEIGHTS)

    def in_stages(self, most_steps: int) -> Iterator[list[Flowable]]:
        for number, stage in enumerate(self._split(math.ceil(len(self.steps) / most_steps))):
            key = [] if number else [self._key()]
            yield [self._heading(stage), *key, self._drawing(stage, self.width), self._wide_table(stage)]

    def _in_two_columns(self, view_height: float) -> list[Flowable]:
        width = (self.width - _GUTTER) / 2
        left, right = (
            [self._drawing(stage, width, stacked=True, tallest=view_height), self._narrow_table(stage, width)]
            for stage in self._split(2)
        )
        look: list[Any] = [
            ("FONTNAME", (0, 0), (-1, -1), lettering.REGULAR),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
        ]
        columns = Table(list(zip(left, right, strict=True)), [width + _GUTTER, width], style=look)
        return [self._heading(self.steps), self._key(), columns]

    def _split(self, stages: int) -> list[_Stage]:
        size = math.ceil(len(self.steps) / stages)
        return [self.steps[start : start + size] for start in range(0, len(self.steps), size)]

    def _heading(self, stage: _Stage) -> Flowable:
        first, last = stage[0][0], stage[-1][0]
        span = f"step {first}" if first == last else f"steps {first}–{last}"
        return heading(f"Loading: {span} of {len(self.steps)}")

    def _drawing(self, stage: _Stage, width: float, **look: Any) -> Flowable:
        trip = self.result.plan.trucks[self.truck]
        return StageDrawing(self.result.problem, trip, stage, self.units, width, **look)

    def _wide_table(self, stage: _Stage) -> Table:
        rows = [
            [
                str(number),
                _boxes(block),
                *self._owner(block, 20),
                " × ".join(self._sizes(block)),
                *self._place(block),
                self._notes(block),
            ]
            for number, block in stage
        ]
        sizes = self.units.size.heading("Deep × across × high")
        headings = [
            "Step",
            "Boxes",
            *self._owner_heading("For stop"),
            sizes,
            "From cab",
            "From left",
            "From floor",
            "How",
        ]
        places = range(len(headings) - 4, len(headings) - 1)
        return lettering.table(headings, rows, self.width, numeric=places, tints=self._tints(stage))

    def _narrow_table(self, stage: _Stage, width: float) -> Table:
        rows = [
            [
                str(number),
                ", ".join(filter(None, (_boxes(block), self._notes(block)))),
                *([str(self._group(block) + 1)] if self.result.problem.routed else self._owner(block, 12)),
                "×".join(self._sizes(block)),
                " / ".join(self._place(block)),
            ]
            for number, block in stage
        ]
        sizes = self.units.size.heading("Deep × across × high")
        headings = ["Step", "Boxes", *self._owner_heading("Stop"), sizes, "From cab / left / floor"]
        return lettering.table(headings, rows, width, tints=self._tints(stage), compact=True)

    @cached_property
    def _groups(self) -> dict[tuple[str, str], int]:
        return group_positions(self.result.plan.trucks[self.truck])

    @cached_property
    def _has_owners(self) -> bool:
        return any(customer for customer, _ in self._groups)

    def _group(self, block: Block) -> int:
        return self._groups[group_of(block.box)]

    def _owner_heading(self, with_routes: str) -> list[str]:
        """This and `_owner` give one cell, or none on a truck whose boxes are nobody's."""
        return [with_routes if self.result.problem.routed else "Customer"] * self._has_owners

    def _owner(self, block: Block, letters: int) -> list[str]:
        problem = self.result.problem
        name = style.shortened(problem.customers_by_id[block.box.customer].label, letters)
        return [f"{self._group(block) + 1} · {name}" if problem.routed else name] * self._has_owners

    def _key(self) -> Flowable:
        coloured = "stop" if self.result.problem.routed else "customer" if self._has_owners else "item"
        return paragraph(_KEY.format(coloured), 7, colour=style.MUTED, spaceAfter=3)

    def _tints(self, stage: _Stage) -> list[str]:
        return [style.stop_colour(self._group(block)) for _, block in stage]

    def _sizes(self, block: Block) -> Iterator[str]:
        return map(self.units.size.number, (block.box.length, block.box.width, block.box.height))

    def _place(self, block: Block) -> Iterator[str]:
        return map(self.units.size.number, (block.space.x, block.space.y, block.space.z))

    def _notes(self, block: Block) -> str:
        handling = summary.handling(summary.item_of(self.result.problem, block.box))
        return ", ".join(filter(None, (block.arrangement, handling)))


def _boxes(block: Block) -> str:
    return f"{block.count} × {style.shortened(block.box.item, 60)}"
