"""A truck's loading steps, and the room for its collections, in stages that each have a drawing."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportlab.platypus import Flowable

from solver import Box, Customer, EstimatedRoom, Item, Problem, Vehicle
from solver.for_app import Trip, UnitItem, kind_of
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.exports.pdf.drawings import StageDrawing
from stowroute.exports.pdf.grid import Line, Row, grid
from stowroute.exports.pdf.typesetting import Text, heading
from stowroute.views import style
from stowroute.views.loads.goods import (
    amounts_beside_names,
    goods_in_words,
    items_in,
    line_in_words,
    whole_load,
)
from stowroute.views.loads.positions import collected_place, free_after, positions_in_words, sides_in_words
from stowroute.views.loads.steps import (
    Block,
    blocks,
    collected_blocks,
    group_of,
    group_positions,
    stop_in_words,
    stop_positions,
)
from stowroute.views.plans.summary import item_of
from stowroute.views.units.cold import SNOWFLAKES_KEY, cold_mark, cold_marks, wall_in_words, walls_of
from stowroute.views.units.contents import content_lines, side_by_side
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.names import picked_among


class _Look(NamedTuple):
    steps_per_stage: int
    size: float
    shares: tuple[float, ...]

    def table(self, first: str, rows: Sequence[Row], units: Units, width: float) -> Flowable:
        headings = [first, "Goods", units.size.heading("Deep × across × high"), "Where"]
        return grid(headings, rows, [share * width for share in self.shares], self.size)


_FOR_BOXES = _Look(16, 10.5, (0.085, 0.37, 0.205, 0.34))
_FOR_UNITS = _Look(24, 8.5, (0.065, 0.35, 0.23, 0.355))  # they are large, so one drawing can number more
_LETTERS_PER_LINE = 40  # of a unit's goods
_KEY = (
    "Load in the order of the numbers. Colour: the {}. Red cross: fragile. Grey: already loaded. "
    "Dashed number: behind or under another box. Left is as seen from the door."
)
_LEAVE_FREE = " Dashed violet: leave free for a collection."
_ESTIMATED = " Hatched: estimated room, from floor to roof, for goods without sizes."
_COLD = f" {SNOWFLAKES_KEY}"
_CONTAINER = " BLOCK: a gap to block. Circle with two black quarters: the centre of the cargo’s weight."
_CAGES = " Bars: a cage."
_COLLECTIONS_KEY = (
    "The driver puts each collection here, and moves no other box. Number: its stop. "
    "Grey: the load as it leaves, and earlier collections."
)


def loading_steps(result: Result, truck: int, units: Units, width: float) -> Iterator[list[Flowable]]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    loading, groups = blocks(trip), group_positions(trip)
    vehicle = problem.vehicles_by_name[trip.vehicle]
    places = positions_in_words(loading, vehicle, units, trip)
    steps, has_owners = list(enumerate(loading, 1)), any(customer for customer, _ in groups)
    look = _look_of(problem, trip)
    size = math.ceil(len(steps) / math.ceil(len(steps) / look.steps_per_stage)) if steps else 1
    goods = _goods(problem, trip, steps, units)
    key = _KEY.format("stop" if trip.stops else "customer" if has_owners else "item")
    key += (_LEAVE_FREE if collected_blocks(trip) else "") + (_ESTIMATED if trip.estimated else "")
    key += _key_to_goods([item_of(problem, box) for box in trip.boxes])
    key += _CONTAINER if vehicle.container else ""
    walls = _walls_by_step(trip, vehicle, loading, units)
    shows_whole = len(steps) == size and bool(vehicle.container or trip.compartments)
    for start in range(0, len(steps), size):
        stage = steps[start : start + size]
        rows = [] if start else walls[0]
        for number, block in stage:
            what, group, place = goods[number - 1], groups[group_of(block.box)], places[number - 1]
            rows += [_row(problem, trip, number, block, what, group, place, units), *walls[number]]
        span = f"step {start + 1}" if len(stage) == 1 else f"steps {start + 1}–{start + len(stage)}"
        yield (
            [
                heading(f"Loading: {span} of {len(steps)}"),
                *([Text(key, 7.5, colour=style.MUTED, after=3)] if start == 0 else []),
                StageDrawing(problem, trip, stage, units, width, whole=shows_whole),
                look.table("Step", rows, units, width),
            ]
        )


def _look_of(problem: Problem, trip: Trip) -> _Look:
    picked = picked_among(item_of(problem, box) for box in trip.boxes)
    return _FOR_UNITS if picked and 2 * len(picked) > len(blocks(trip)) else _FOR_BOXES


def _key_to_goods(items: Sequence[Item]) -> str:
    has_cages = any(unit.kind.walls for unit in picked_among(items))
    return (_COLD if cold_marks(items) else "") + (_CAGES if has_cages else "")


def _walls_by_step(
    trip: Trip, vehicle: Vehicle, loading: Sequence[Block], units: Units
) -> defaultdict[int, list[Row]]:
    """Each wall is set once the last step ahead of it is loaded. 0 stands for before the first."""
    found = defaultdict(list)
    for wall in walls_of(trip, vehicle):
        after = max((n for n, block in enumerate(loading, 1) if block.box.x < wall.x), default=0)
        first = [Line("", tick=not wall.is_fixed)]
        words = [Line(wall_in_words(wall, vehicle, units), bold=True)]
        found[after].append(Row([first, words, "", ""]))
    return found


def room_for_collections(result: Result, truck: int, units: Units, width: float) -> Iterator[list[Flowable]]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    vehicle, visit = problem.vehicles_by_name[trip.vehicle], stop_positions(trip)
    numbered = [(visit[block.box.customer] + 1, block) for block in collected_blocks(trip)]
    goods = iter(_goods(problem, trip, numbered, units))
    key = _COLLECTIONS_KEY + (_ESTIMATED if trip.estimated else "")
    key += _COLD if any(cold_mark(item_of(problem, box)) for box in trip.collected) else ""
    look, most = _look_of(problem, trip), _FOR_BOXES.steps_per_stage
    for start in range(0, len(numbered), most):
        stage, rows = numbered[start : start + most], []
        for stop, block in stage:
            after = free_after(trip, block.space)
            room = f"Free once stop {after} is unloaded" if after else "Leave this room free"
            room = "Goods that stay aboard are in the way" if after > len(trip.stops) else room
            place = [Line(collected_place(problem, trip, block, vehicle, units)), Line(room, bold=not after)]
            rows.append(_row(problem, trip, stop, block, next(goods), stop - 1, place, units))
        yield [
            heading("Room for collections"),
            *([Text(key, 7.5, colour=style.MUTED, after=3)] if start == 0 else []),
            StageDrawing(problem, trip, stage, units, width),
            look.table("Stop", rows, units, width),
        ]


def _goods(
    problem: Problem, trip: Trip, numbered: Sequence[tuple[int, Block]], units: Units
) -> list[list[Line]]:
    """For each block. Goods that have several rooms are listed at the first."""
    found, apart = [], KeptApart(problem)
    first_numbers: dict[tuple[str, str], int] = {}
    for number, block in numbered:
        box = block.box
        if not isinstance(box, EstimatedRoom):
            found.append(_placed(problem, trip, block, apart))
        elif (box.customer, box.item) in first_numbers:
            whose = "its collection" if box.collect else f"step {first_numbers[box.customer, box.item]}"
            found.append([Line(f"{_part_of(problem, block)} of {whose}", bold=True)])
        else:
            first_numbers[box.customer, box.item] = number
            items = items_in(problem, trip, box)
            lines = [
                Line(apart.marked(goods_in_words(item, item.quantity), item), bold=True) for item in items
            ]
            lines += [Line(amounts)] if (amounts := amounts_beside_names(items, units)) else []
            others = (other.box for _, other in numbered if other is not block)
            if any((other.customer, other.item) == (box.customer, box.item) for other in others):
                lines.append(Line(f"Here: {_part_of(problem, block).lower()} of these", muted=True))
            found.append(lines)
    return found


def _part_of(problem: Problem, block: Block) -> str:
    _, on_pallets, _ = kind_of(problem.customers_by_id[block.box.customer].items_by_id[block.box.item])
    return counted(block.count, "pallet place") if on_pallets else "A part"


def _placed(problem: Problem, trip: Trip, block: Block, apart: KeptApart) -> list[Line]:
    customer, item = problem.customers_by_id[block.box.customer], item_of(problem, block.box)
    return goods_lines(trip, customer, item, block.count, apart)


def goods_lines(trip: Trip, customer: Customer, item: Item, count: int, apart: KeptApart) -> list[Line]:
    """What is on a unit is listed at its stop, and here if there are no stops."""
    contents = content_lines(item) if isinstance(item, UnitItem) and not (trip.stops or trip.so_far) else []
    name = apart.marked(line_in_words(customer, item, count), item)
    return [Line(name, bold=True), *map(Line, side_by_side(contents, _LETTERS_PER_LINE))]


def _how_to_move(unit: UnitItem, box: Box) -> str:
    tool = "by forklift" if box.z else "" if unit.kind.walls else "by pallet truck"
    turn = "" if box.length == box.width else "lengthwise" if box.length > box.width else "crosswise"
    return ", ".join(filter(None, (turn, tool)))


def _row(
    problem: Problem,
    trip: Trip,
    number: int,
    block: Block,
    what: list[Line],
    group: int,
    place: str | list[Line],
    units: Units,
) -> Row:
    box, rounded = block.box, units.size._replace(decimals=0)
    owner = problem.customers_by_id[box.customer].label
    goods = what + (
        [Line(", ".join(filter(None, (stop_in_words(trip, box.customer), owner))))] if box.customer else []
    )
    item = item_of(problem, box)
    sizes = [Line(" × ".join(sides_in_words(item, box, units)))]
    if block.count > 1:
        sizes.append(Line(block.arrangement))
    if isinstance(item, UnitItem):
        weight = units.weight._replace(decimals=0).at_most(item.weight)
        sizes = [Line(f"{sizes[0].text}, {weight}"), Line(_how_to_move(item, box))]
    if isinstance(box, EstimatedRoom):
        floor = f"{rounded.number(block.space.length)} × {rounded.number(block.space.width)}"
        sizes = [Line("Estimated room"), Line(f"about {floor}")]
    return Row([[Line(str(number), bold=True, tick=True)], goods, sizes, place], style.stop_colour(group))
