"""The packer's data. One `PACKER` record holds a truck, its cargo and all working space."""

from __future__ import annotations

import numpy as np

from solver._arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.compiled.lanes import STORED_LANES, WIDTH

MAX_BLOCKS = 4096  # and as many order lines, in one truck
MAX_PIECES = 64  # a load of more boxes is built, never repaired
MILLION = 1_000_000
WEIGHT_TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds

# Identical boxes for one stop. With the fragility rule off, all are stackable and none is fragile.
LINE = record_type(
    id=np.int64,
    stop=np.int64,  # a higher number leaves the truck later; all are equal without LIFO
    quantity=np.int64,
    left=np.int64,  # not yet placed
    volume=np.float64,  # of one box, as is the weight
    weight=np.float64,
    priority=np.float64,
    turn_count=np.int64,
    turns=(np.int64, (6, 3)),  # length, width and height in each allowed orientation
    fragile=np.bool_,
    stackable=np.bool_,
    urgent=np.bool_,  # goes in before the others of its stop
)

# Boxes of one line side by side and on top of each other, one box deep. The sizes are those of one box.
BLOCK = record_type(
    line=np.int32,  # a position in `lines` while packing, a line's id before and after
    x=np.int32,
    y=np.int32,
    z=np.int32,
    length=np.int32,
    width=np.int32,
    height=np.int32,
    across=np.int32,
    high=np.int32,
)

# A block as the builder sees it while it places one line.
OBSTACLE = record_type(
    x=np.float32,
    x_end=np.float32,
    y=np.float32,
    y_end=np.float32,
    top=np.float32,
    bearing=np.float32,  # 1 if the line may rest on it, else hugely negative
    barrier=np.float32,  # its top if it leaves later and so must not be in the way, else 0
)

# The builder's taste, drawn anew for each attempt: what a millimetre of each costs against one of depth.
STYLE = record_type(
    reach=np.float64,
    height=np.float64,
    gap_behind=np.float64,
    gap_beside=np.float64,
    overhang=np.float64,
    lost_top=np.float64,
    leftover=np.float64,
    whim=np.float64,
    turn_whims=(np.float64, 6),
)

# The best place found so far for one box.
SPOT = record_type(cost=np.float64, x=np.int64, y=np.int64, z=np.int64, turn=np.int64)

# One box under repair.
PIECE = record_type(
    along=STORED_LANES,  # how deeply it clashes with the moving piece at each x on trial
    across=STORED_LANES,  # and at each y
    shared_x=STORED_LANES,  # how far their footprints overlap at each x
    shared_y=STORED_LANES,
    clash_weights=(np.float32, MAX_PIECES),
    support_weight=np.float64,
    line=np.int64,
    stop=np.int64,
    x=np.int64,
    y=np.int64,
    z=np.int64,
    length=np.int64,
    width=np.int64,
    height=np.int64,
    needed=np.int64,  # area that must be carried
    carried=np.int64,
    fragile=np.bool_,
    stackable=np.bool_,
    placed=np.bool_,
    guilty=np.bool_,
)

# The positions along one axis that a moving piece tries.
TRIALS = record_type(
    positions=(np.float32, WIDTH + 8),  # with room for one neighbour's offers to overflow
    count=np.int64,
    seen=(np.int64, 128),
    stamp=np.int64,
)

# Pieces that matter at the height on trial, each with what a unit of its fault costs.
NEIGHBOURS = record_type(count=np.int64, pieces=(np.int64, MAX_PIECES), prices=(np.float32, MAX_PIECES))

HOLD = record_type(length=np.int64, width=np.int64, height=np.int64, payload=np.float64)

PACKER = record_type(
    pieces=(PIECE, MAX_PIECES),
    hold=HOLD,
    support=np.int64,  # millionths of a base; 0 lets boxes hover
    lifo=np.bool_,
    manual_lifo=np.bool_,
    work=np.float64,  # done so far, in units of about a microsecond; unlike a clock, it repeats exactly
    miss=np.float64,  # how near the last search came to a load: about the overlap left, in box sizes
    line_count=np.int64,
    box_count=np.int64,
    block_count=np.int64,
    lines=(LINE, MAX_BLOCKS),
    blocks=(BLOCK, MAX_BLOCKS),
    spare_blocks=(BLOCK, MAX_BLOCKS),
    queue=(np.int64, MAX_BLOCKS),
    counters=(np.int64, MAX_BLOCKS),
    spot=SPOT,
    # The builder's:
    style=STYLE,
    by_reach=(np.int64, MAX_BLOCKS),  # blocks, from the cab to the door by their far ends
    obstacle_count=np.int64,
    obstacles=(OBSTACLE, MAX_BLOCKS),
    anchors=(np.float32, (4, WIDTH)),
    # The repair's:
    per_length=np.float64,  # one over the mean size of a box
    per_width=np.float64,
    per_height=np.float64,
    x_trials=TRIALS,
    y_trials=TRIALS,
    levels=(np.int64, 2 * MAX_PIECES + 2),
    clashing=NEIGHBOURS,
    beneath=NEIGHBOURS,
    above=NEIGHBOURS,
)


@kernel
def shared(start_a: int, size_a: int, start_b: int, size_b: int) -> int:
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


@kernel
def area_to_carry(packer: Record, base: int) -> int:
    return int((base * packer.support + MILLION - 1) // MILLION)


@kernel
def may_rest_on(upper: Record, lower: Record) -> bool:
    """For two lines or two pieces."""
    return bool(lower.stackable & (upper.fragile | (not lower.fragile)) & (lower.stop >= upper.stop))


@kernel
def fits_hold(hold: Record, line: Record, turn: int) -> bool:
    size = line.turns[turn]
    return bool(size[0] <= hold.length and size[1] <= hold.width and size[2] <= hold.height)


@kernel
def fitting_turns(hold: Record, line: Record) -> int:
    count = 0
    for turn in range(line.turn_count):
        count += fits_hold(hold, line, turn)
    return count


@kernel
def block_width(block: Record) -> int:
    return int(block.width * block.across)


@kernel
def block_top(block: Record) -> int:
    return int(block.z + block.height * block.high)
