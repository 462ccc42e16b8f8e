"""The beam search's data. Axes are numbered: 0 runs from the cab, 1 across and 2 up."""

from __future__ import annotations

import numpy as np

from solver.compiled.records import Array, Float32, Int32, Record, Table, array
from solver.packing.records import MAX_BLOCKS

MAX_BRICKS = 10_000
MAX_KINDS = 8  # of box in one brick
MAX_MOVES = 1024  # bricks in one load
MAX_FREE_SPACES = 1024
MAX_CHOICES = 1024
GRID = -1
FAR = 1 << 40


class Brick(Record):
    """A grid of one line's boxes, or two bricks joined along an axis."""

    size: Array[Int32] = array(3)
    top: Array[Int32] = array(2)  # how far its flat top reaches from its corner at the cab and on the left
    box: Array[Int32] = array(3)  # of a grid
    axis: Int32  # or `GRID`
    parts: Array[Int32] = array(2)
    kinds: Int32
    lines: Array[Int32] = array(MAX_KINDS)
    counts: Array[Int32] = array(MAX_KINDS)
    boxes: Int32
    slices: Int32  # the packer's blocks that it makes
    highest: int  # for its base
    leg: int
    volume: float
    weight: float
    mask: np.uint64  # a bit for each of its lines, shared by every 64th
    key: np.uint64  # of its contents
    plain: bool  # anything may stand on it, as far as fragility goes


class Offer(Record):
    """What is looked at first, for each brick that can still be made."""

    size: Array[Int32] = array(3)
    brick: Int32
    volume: Float32
    merit: Float32
    mask: np.uint64


class Move(Record):
    low: Array[Int32] = array(3)
    high: Array[Int32] = array(3)
    brick: Int32
    score: Float32


class FreeSpace(Record):
    """A free cuboid that is in no larger one. Its next brick goes into the corner at its anchor."""

    low: Array[Int32] = array(3)
    high: Array[Int32] = array(3)
    anchor: Array[Int32] = array(3)
    reach: Array[Int32] = array(3)  # from the anchor as far as it is carried; negative towards lower figures
    distance: int  # of the anchor from the nearest corner of the hold; `FAR` if it has none


class PartialLoad(Record):
    """A load in the making. Its moves are the first of the beam's."""

    volume: float
    worth: float
    weight: float
    slices: int
    move_count: int
    free_count: int
    offer_count: int
    next_brick: int  # in `ranked`: the first of the next leg
    leg: int
    smallest: Array[Int32] = array(3)
    left: Array[Int32] = array(MAX_BLOCKS)
    free_spaces: Array[FreeSpace] = array(MAX_FREE_SPACES)
    offers: Array[Offer] = array(MAX_BRICKS)


class BrickWeights(Record):
    near: float  # the share of its size within which a brick counts as touching
    level: float  # the bonus for ending level with a neighbour
    doubles_gaps: bool  # those that nothing fills then count twice
    depth: float  # the share of its worth that a box loses by standing at the door
    rise: float  # and under the roof
    pull: Array[int] = array(3)  # what a millimetre along each axis adds to a distance
    either_end: Array[np.uint8] = array(3)  # may bricks go against the far wall too?


FILLABLE_CELLS = 640


class BeamState(Record):
    weights: BrickWeights
    space: Array[Int32] = array(3)
    support: float  # the share of a base; 0 where bricks may hover
    horizon: int  # greedy endings stop after this leg
    cell: int
    fillable: Table[Int32] = array(
        3, FILLABLE_CELLS
    )  # of a gap of so many cells, the most that sides add up to
    smallest: Array[Int32] = array(3)
    brick_count: int
    bricks: Array[Brick] = array(MAX_BRICKS + 1)
    ranked: Array[Offer] = array(MAX_BRICKS)  # by leg, then from large to small
    seen: Array[np.uint64] = array(4 * MAX_BRICKS)
    parent: PartialLoad
    child: PartialLoad
    moves: Array[Move] = array(MAX_MOVES)
    choices: Array[Move] = array(MAX_CHOICES)
    trial: Move
    pieces: Array[FreeSpace] = array(6 * MAX_FREE_SPACES)
    touching: Array[Int32] = array(MAX_FREE_SPACES)
    neighbour_count: int
    neighbours: Array[Move] = array(MAX_MOVES)
    bearer_count: int
    bearers: Array[Move] = array(MAX_MOVES)  # the flat tops under a room
    pending: Table[int] = array(64, 4)
    best_volume: float
    off_centre_volume: float  # the most in a load that only a container's balance ruled out
    best_count: int
    best: Array[Move] = array(MAX_MOVES)
