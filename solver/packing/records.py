"""The packer's data. One `PACKER` record holds a truck, its cargo and all working space."""

from __future__ import annotations

import numpy as np

from solver.common.arrays import Record
from solver.compiled.jit import kernel, record_type
from solver.compiled.lanes import STORED_LANES, WIDTH

MAX_BLOCKS = 4096  # and as many order lines, in one truck
MAX_PIECES = 64  # a load of more boxes is built, never repaired
MAX_STACKS = 65_536  # in one truck, under the rules about weight
MAX_CONTACTS = 5 * MAX_STACKS
LEVELS = 61  # chains in which stacks are found by the height of their tops
ANY_LAYERS = 1 << 30
MILLION = 1_000_000
WEIGHT_TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds

# Identical boxes for one stop. With the fragility rule off, all are stackable and none is fragile.
LINE = record_type(
    id=np.int64,
    leg=np.int64,  # a higher number leaves the truck later; all are equal where no rule minds
    stop=np.int64,  # the same for the unloading order: all are equal without it
    quantity=np.int64,
    left=np.int64,  # not yet placed
    volume=np.float64,  # of one box, as is the weight
    weight=np.float64,
    pressure=np.float64,  # its weight over its largest base
    strength=np.float64,  # the pressure that its top can take; like the next, infinite without bearing
    max_load=np.float64,
    highest=np.int64,  # for its base
    max_layers=np.int64,
    needs=np.int64,  # a bit for each piece of equipment; set only where there are no routes
    placed_weight=np.float64,  # of its boxes among the stacks
    placed_moment=np.float64,  # their weight times their distance from the cab wall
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

# One column of a block, where weight matters.
STACK = record_type(
    x=np.int64,
    x_end=np.int64,
    y=np.int64,
    y_end=np.int64,
    top=np.int64,
    firm=(np.int64, 4),  # x, x_end, y and y_end of the part of its top on which no weight can tip anything
    block=np.int64,
    line=np.int64,
    earlier=np.int64,  # the next in its chain
    first_contact=np.int64,
    end_contact=np.int64,
    carried=np.float64,  # area
    most_weight=np.float64,  # with which it may press on the tops that it touches
    weight=np.float64,
    spare=np.float64,  # what it could still take, whatever the stacks further down can
    layers_left=np.int64,  # boxes that may still go on it, by its own limit and those beneath
    share=np.float64,  # of a weight on its way down
    # Of this stack and all before it:
    start=np.int64,
    reach=np.int64,
    total=np.float64,
    moment=np.float64,
    on_the_left=np.float64,
)

CONTACT = record_type(stack=np.int64, area=np.float64)

# Numbered from 1, each after those that carry it.
STACKS = record_type(
    count=np.int64,
    chains=(np.int64, LEVELS),
    each=(STACK, MAX_STACKS + 2),
    contacts=(CONTACT, MAX_CONTACTS),
    pending=(np.int64, MAX_STACKS),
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
    sway=np.float64,  # towards the lighter side
    looseness=np.float64,  # for a box that could slide
    heft=np.float64,  # how much sooner dense goods go in
    lead=np.float64,  # this far from the cab, light goods go in first
    floor_strength=np.float64,  # the pressure up to which stacks grow
)

# The best place found so far for one box.
SPOT = record_type(cost=np.float64, x=np.int64, y=np.int64, z=np.int64, turn=np.int64)

# One box under repair.
PIECE = record_type(
    along=STORED_LANES,  # how deeply it clashes with the moving piece at each x on trial
    across=STORED_LANES,  # and at each y
    shared_x=STORED_LANES,  # how far their footprints overlap at each x
    shared_y=STORED_LANES,
    holds_back=STORED_LANES,  # 1 at each x where it is close ahead of the moving piece
    is_held_back=STORED_LANES,  # and where it is close behind
    clash_weights=(np.float32, MAX_PIECES),
    grudges=(np.float32, MAX_PIECES),  # what it costs to rest on each piece, since that crushed or tipped
    least_along=np.float64,
    support_weight=np.float64,
    loose_weight=np.float64,
    pressure=np.float64,
    strength=np.float64,
    number=np.int64,
    braces=np.int64,  # pieces close ahead
    line=np.int64,
    leg=np.int64,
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
    strained=np.bool_,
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

# A kilogram at x adds `at_cab + slope * x` to the axle, which has `spare` kilograms for cargo.
AXLE = record_type(spare=np.float64, at_cab=np.float64, slope=np.float64)

HOLD = record_type(
    length=np.int64,
    width=np.int64,
    height=np.int64,
    payload=np.float64,  # as far as the axles take it
    side_limit=np.float64,
    lacks=np.int64,  # as a line's `needs`
    axle_count=np.int64,
    axles=(AXLE, 3),
)

PACKER = record_type(
    pieces=(PIECE, MAX_PIECES),
    hold=HOLD,
    support=np.int64,  # millionths of a base; 0 lets boxes hover
    lifo=np.bool_,
    manual_lifo=np.bool_,
    ordered=np.bool_,  # does any rule mind the order of the stops?
    bearing=np.bool_,
    stability=np.bool_,
    weighs=np.bool_,  # does any rule need the stacks in this truck?
    layered=np.bool_,  # does any line limit its layers?
    piecemeal=np.bool_,  # the load may end with any box, so the axles must be legal after each
    nose_heavy=np.bool_,  # this cargo has been too much for a front axle when it stood against the cab
    bracing=np.bool_,  # boxes that could slide are avoided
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
    probe=BLOCK,
    stacks=STACKS,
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
    resented=NEIGHBOURS,
    ahead=NEIGHBOURS,
    behind=NEIGHBOURS,
    most_loose=np.int64,  # with `bracing`
    per_weight=np.float64,
    axle_weight=np.float64,  # 0 until an axle has been over its limit
    side_weight=np.float64,
    axle_costs=STORED_LANES,  # at each x on trial
    row_bounds=STORED_LANES,  # the least that a move can cost at each y
    side_costs=STORED_LANES,  # at each y
)


@kernel
def shared(start_a: int, size_a: int, start_b: int, size_b: int) -> int:
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


@kernel
def area_to_carry(packer: Record, base: int) -> int:
    return int((base * packer.support + MILLION - 1) // MILLION)


@kernel
def may_rest_on(upper: Record, lower: Record) -> bool:
    """For two lines or two pieces, with nothing else on either."""
    sturdy = lower.stackable & (upper.fragile | (not lower.fragile)) & (upper.pressure <= lower.strength)
    return bool(sturdy & (lower.leg >= upper.leg))


@kernel
def is_equipped(hold: Record, line: Record) -> bool:
    return bool(line.needs & hold.lacks == 0)


@kernel
def fits_hold(hold: Record, line: Record, turn: int) -> bool:
    size = line.turns[turn]
    fits = size[0] <= hold.length and size[1] <= hold.width and size[2] <= hold.height
    return bool(fits and is_equipped(hold, line))


@kernel
def fitting_turns(hold: Record, line: Record) -> int:
    count = 0
    for turn in range(line.turn_count):
        count += fits_hold(hold, line, turn)
    return count


@kernel
def ends_leg(packer: Record, index: int) -> bool:
    """Are the lines up to this one all that is aboard on some leg?"""
    return bool(index + 1 == packer.line_count or packer.lines[index + 1].leg != packer.lines[index].leg)


@kernel
def add_neighbour(neighbours: Record, index: int, price: float) -> None:
    neighbours.pieces[neighbours.count], neighbours.prices[neighbours.count] = index, price
    neighbours.count += price > 0


@kernel
def block_width(block: Record) -> int:
    return int(block.width * block.across)


@kernel
def block_top(block: Record) -> int:
    return int(block.z + block.height * block.high)
