"""The beam search's data. Axes are numbered: 0 runs from the cab, 1 across and 2 up."""

from __future__ import annotations

import numpy as np

from solver.compiled.jit import record_type
from solver.packing.records import MAX_BLOCKS

MAX_BRICKS = 10_000
MAX_KINDS = 8  # of box in one brick
MAX_MOVES = 1024  # bricks in one load
MAX_ROOMS = 1024
MAX_CHOICES = 1024
GRID = -1
FAR = 1 << 40

# A grid of one line's boxes, or two bricks joined along an axis.
BRICK = record_type(
    size=(np.int32, 3),
    top=(np.int32, 2),  # how far its flat top reaches from its corner at the cab and on the left
    box=(np.int32, 3),  # of a grid
    axis=np.int32,  # or `GRID`
    parts=(np.int32, 2),
    kinds=np.int32,
    lines=(np.int32, MAX_KINDS),
    counts=(np.int32, MAX_KINDS),
    boxes=np.int32,
    slices=np.int32,  # the packer's blocks that it makes
    highest=np.int64,  # for its base
    leg=np.int64,
    volume=np.float64,
    weight=np.float64,
    mask=np.uint64,  # a bit for each of its lines, shared by every 64th
    key=np.uint64,  # of its contents
    plain=np.bool_,  # anything may stand on it, as far as fragility goes
)

# What is looked at first, for each brick that can still be made.
OFFER = record_type(size=(np.int32, 3), brick=np.int32, volume=np.float32, merit=np.float32, mask=np.uint64)

MOVE = record_type(low=(np.int32, 3), high=(np.int32, 3), brick=np.int32, score=np.float32)

# A free cuboid that is in no larger one. Its next brick goes into the corner at its anchor.
ROOM = record_type(
    low=(np.int32, 3),
    high=(np.int32, 3),
    anchor=(np.int32, 3),
    reach=(np.int32, 3),  # from the anchor as far as it is carried; negative towards lower figures
    distance=np.int64,  # of the anchor from the nearest corner of the hold; `FAR` if it has none
)

# A load in the making. Its moves are the first of the beam's.
STAGE = record_type(
    volume=np.float64,
    worth=np.float64,
    weight=np.float64,
    slices=np.int64,
    move_count=np.int64,
    room_count=np.int64,
    offer_count=np.int64,
    next_brick=np.int64,  # in `ranked`: the first of the next leg
    leg=np.int64,
    smallest=(np.int32, 3),
    left=(np.int32, MAX_BLOCKS),
    rooms=(ROOM, MAX_ROOMS),
    offers=(OFFER, MAX_BRICKS),
)

TASTE = record_type(
    near=np.float64,  # the share of its size within which a brick counts as touching
    level=np.float64,  # the bonus for ending level with a neighbour
    fears_gaps=np.bool_,  # those that nothing fills then count twice
    depth=np.float64,  # the share of its worth that a box loses by standing at the door
    rise=np.float64,  # and under the roof
    pull=(np.int64, 3),  # what a millimetre along each axis adds to a distance
    either_end=(np.uint8, 3),  # may bricks go against the far wall too?
)

FILLABLE_CELLS = 640

BEAM = record_type(
    taste=TASTE,
    hold=(np.int32, 3),
    support=np.float64,  # the share of a base; 0 where bricks may hover
    horizon=np.int64,  # greedy endings stop after this leg
    cell=np.int64,
    fillable=(np.int32, (3, FILLABLE_CELLS)),  # of a gap of so many cells, the most that sides add up to
    smallest=(np.int32, 3),
    brick_count=np.int64,
    bricks=(BRICK, MAX_BRICKS + 1),
    ranked=(OFFER, MAX_BRICKS),  # by leg, then from large to small
    seen=(np.uint64, 4 * MAX_BRICKS),
    parent=STAGE,
    child=STAGE,
    moves=(MOVE, MAX_MOVES),
    choices=(MOVE, MAX_CHOICES),
    trial=MOVE,
    pieces=(ROOM, 6 * MAX_ROOMS),
    neighbour_count=np.int64,
    neighbours=(MOVE, MAX_MOVES),
    bearer_count=np.int64,
    bearers=(MOVE, MAX_MOVES),  # the flat tops under a room
    pending=(np.int64, (64, 4)),
    best_volume=np.float64,
    best_count=np.int64,
    best=(MOVE, MAX_MOVES),
)
