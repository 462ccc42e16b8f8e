"""A shift's tasks, and what the walker keeps while it times them."""

from __future__ import annotations

import math
from collections import defaultdict
from types import SimpleNamespace
from typing import Any, Protocol, cast

from solver.compiled.portable import portable
from solver.compiled.records import Array, Record, array
from solver.evaluation.legs import Areas, Traffic, factor_range
from solver.evaluation.time_windows import HORIZON, Span, join
from solver.evaluation.walker.ways import NO_REST, Ways

_MOST_TASKS = 1 << 14  # a trip for each order of the largest day


class Roads(Traffic, Protocol):
    @property
    def windows(self) -> Any: ...  # a row each, for the tasks that have several


class Task(Record):
    """A leg, and the work at its end."""

    drive: float  # in minutes of free road
    least_drive: float  # in the best and the worst traffic
    most_drive: float
    first_area: int
    second_area: int
    minutes: float
    opens: float
    closes: float  # with traffic, also so early that all later tasks can be reached
    first_window: int
    window_count: int


class TakenRest(Record):
    """It starts at a time that is linear in the departure, and is given for two of those."""

    earlier: int  # the way's rest before it
    task: int
    minutes: float
    early_departure: float
    early_start: float
    late_departure: float
    late_start: float


class Timing(Record):
    departure: float
    duration: float  # infinite until one is found
    driving: float
    rest_count: int
    bother: int
    last_rest: int


class Walk(Record):
    earliest: float  # departure
    latest: float
    is_paid: bool  # the shortest day is then the best, and else the one that ends first
    best: Timing

    # Sums over the tasks so far. The span is that of the least traffic, with no rest.
    task_count: int
    least_driving: float
    most_driving: float
    work: float  # without the driving
    last_opening: float
    has_several_windows: bool
    span_duration: float
    span_earliest: float
    span_latest: float

    # How it is walked.
    is_thorough: bool  # rests are tried everywhere, and not only where one is due or free
    may_sit_out: bool  # a rush, to drive less
    margin: float  # kept from the law's limits between two rests
    most_rests: int
    shortest_rest: float
    keeps_rests: bool

    # Where it is.
    task: int
    driving_ahead: float  # at most
    work_ahead: float
    least_ahead: float  # of both together
    rest_count: int
    steps: int  # ever taken, which is its measure of work
    ways: Ways
    rests: Array[TakenRest] = array(1)  # the search keeps none
    tasks: Array[Task] = array(_MOST_TASKS)


def plain_walk() -> Walk:
    """Python reads its own objects far sooner than records. This one keeps its rests."""

    def new_way() -> SimpleNamespace:
        return SimpleNamespace(early=SimpleNamespace(), late=SimpleNamespace())

    walk = SimpleNamespace(best=SimpleNamespace(), ways=SimpleNamespace(each=defaultdict(new_way)))
    walk.tasks, walk.rests = defaultdict(SimpleNamespace), defaultdict(SimpleNamespace)
    walk.keeps_rests, walk.rest_count, walk.steps = True, 0, 0
    return cast(Walk, walk)


@portable
def begin(walk: Walk, earliest: float, latest: float, is_paid: bool) -> None:
    """A shift that may leave between these times."""
    walk.earliest, walk.latest, walk.is_paid = earliest, latest, is_paid
    walk.best.duration, walk.best.departure, walk.best.last_rest = math.inf, earliest, NO_REST
    walk.best.driving, walk.may_sit_out = 0.0, False
    walk.task_count, walk.least_driving, walk.most_driving, walk.work = 0, 0.0, 0.0, 0.0
    walk.last_opening, walk.has_several_windows = earliest, False
    walk.span_duration, walk.span_earliest, walk.span_latest = 0.0, earliest, latest
    walk.is_thorough, walk.margin, walk.most_rests, walk.shortest_rest = False, 0.0, int(HORIZON), 0.0


@portable
def add_task(walk: Walk, roads: Roads, drive: float, areas: Areas, work: Span) -> bool:
    """`work` is its minutes, and between which times they may begin. False if it cannot be in time."""
    task = walk.tasks[walk.task_count]
    least, most = factor_range(roads, areas) if roads.has_traffic else (1.0, 1.0)
    task.drive, task.least_drive, task.most_drive, task.window_count = drive, drive * least, drive * most, 1
    task.first_area, task.second_area = areas
    task.minutes, task.opens, task.closes = work
    walk.task_count, walk.steps = walk.task_count + 1, walk.steps + 1
    walk.least_driving += task.least_drive
    walk.most_driving += task.most_drive
    walk.work, walk.last_opening = walk.work + task.minutes, max(walk.last_opening, task.opens)
    span = walk.span_duration, walk.span_earliest, walk.span_latest
    walk.span_duration, walk.span_earliest, walk.span_latest = join(span, task.least_drive, work)
    return walk.span_duration < math.inf and task.opens <= task.closes


@portable
def divide_window(walk: Walk, roads: Roads, first: int, count: int) -> None:
    """The task that was added last may begin only in these rows of the windows."""
    task = walk.tasks[walk.task_count - 1]
    task.first_window, task.window_count, walk.has_several_windows = first, count, True
    walk.last_opening = max(walk.last_opening, roads.windows[first + count - 1][0])
