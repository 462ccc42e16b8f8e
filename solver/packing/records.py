"""The packer's data. One `PackerState` record holds a truck, its cargo and all working space."""

from __future__ import annotations

from solver.compiled.records import Array, Float32, Int32, Record, Table, array
from solver.compiled.vectors import WIDTH

MAX_BLOCKS = 4096  # and as many order lines, in one truck
MAX_PIECES = 64  # a load of more boxes is built, never repaired
MAX_STACKS = 65_536  # in one truck, under the rules about weight
MAX_COMPARTMENTS = 8  # as many as a vehicle may have
MAX_CONTACTS = 5 * MAX_STACKS
CORNER_PATTERNS = 8  # ways to set a box against a block
LEVELS = 61  # chains in which stacks are found by the height of their tops
ANY_LAYERS = 1 << 30
MILLION = 1_000_000
NOISE_RANGE = 1 << 31
NO_LIMIT = 1 << 30  # mm
REAR, LEFT, RIGHT = 1, 2, 4  # doors, as bits


class Line(Record):
    """Identical boxes for one stop. With the fragility rule off, all are stackable and none is fragile."""

    id: int
    leg: int  # a higher number leaves the truck later; all are equal where no rule minds
    stop: int  # the same for the unloading order: all are equal without it
    quantity: int
    left: int  # not yet placed
    volume: float  # of one box, as is the weight
    weight: float
    mean_side: float  # of a cube of that volume
    pressure: float  # its weight over its largest base
    strength: float  # the pressure that its top can take; like the next, infinite without bearing
    max_load: float
    highest: int  # for its base
    max_layers: int
    x_limit: int  # its boxes end by here, to leave room for what goes the other way
    y_limit: int
    visit: int  # its stop, counted from the last
    needs: int  # a bit for each piece of equipment; set only where there are no routes
    temperatures: int  # a bit for each in which it may travel
    placed_weight: float  # of its boxes among the stacks
    placed_moment: float  # their weight times their distance from the cab wall
    priority: float
    turn_count: int
    turns: Table[int] = array(6, 3)  # length, width and height in each allowed orientation
    fragile: bool
    stackable: bool
    urgent: bool  # goes in before the others of its stop
    collect: bool
    is_unit: bool  # a picked pallet or cage
    estimated: bool  # blocks for goods without sizes, which get their shapes in each truck


class Block(Record):
    """Boxes of one line side by side and on top of each other, one deep. The sizes are one box's."""

    line: Int32  # a position in `lines` while packing, a line's id before and after
    x: Int32
    y: Int32
    z: Int32
    length: Int32
    width: Int32
    height: Int32
    across: Int32
    high: Int32


class Stack(Record):
    """One column of a block, where weight matters."""

    x: int
    x_end: int
    y: int
    y_end: int
    top: int
    firm: Array[int] = array(
        4
    )  # x, x_end, y and y_end of the part of its top on which no weight can tip anything
    block: int
    line: int
    earlier: int  # the next in its chain
    first_contact: int
    end_contact: int
    carried: float  # area
    most_weight: float  # with which it may press on the tops that it touches
    weight: float
    spare: float  # what it could still take, whatever the stacks further down can
    layers_left: int  # boxes that may still go on it, by its own limit and those beneath
    share: float  # of a weight on its way down
    # Of this stack and all before it:
    start: int  # how far they can move towards the cab
    reach: int  # the length of the truck, less how far they can move towards the door
    total: float
    moment: float
    on_the_left: float


class Contact(Record):
    stack: int
    area: float


class Stacks(Record):
    """Numbered from 1, each after those that carry it."""

    count: int
    chains: Array[int] = array(LEVELS)
    each: Array[Stack] = array(MAX_STACKS + 2)
    contacts: Array[Contact] = array(MAX_CONTACTS)
    pending: Array[int] = array(MAX_STACKS)


class Obstacle(Record):
    """A block as the builder sees it while it places one line."""

    x: Float32
    x_end: Float32
    y: Float32
    y_end: Float32
    top: Float32
    bearing: Float32  # 1 if the line may rest on it, else hugely negative
    barrier: Float32  # its top if it leaves later and so must not be in the way, else 0


class BuilderWeights(Record):
    """Drawn anew for each attempt: what a millimetre of each costs against one of depth."""

    reach: float
    height: float
    gap_behind: float
    gap_beside: float
    overhang: float
    lost_top: float
    leftover: float
    turn_noise: float
    turn_noises: Array[float] = array(6)
    balance_bias: float  # towards the lighter side
    looseness: float  # for a box that could slide
    density_bias: float  # how much sooner dense goods go in
    lead: float  # this far from the cab, light goods go in first
    floor_strength: float  # the pressure up to which stacks grow
    widening: float  # beyond the lane in use
    stays_between_arches: bool  # even ahead of them, so that the load can move back for the axles


class Spot(Record):
    """The best place found so far for one box."""

    cost: float
    x: int
    y: int
    z: int
    turn: int


class Piece(Record):
    """One box under repair."""

    along: Array[Float32] = array(WIDTH)  # how deeply it clashes with the moving piece at each x on trial
    across: Array[Float32] = array(WIDTH)  # and at each y
    shared_x: Array[Float32] = array(WIDTH)  # how far their footprints overlap at each x
    shared_y: Array[Float32] = array(WIDTH)
    holds_back: Array[Float32] = array(WIDTH)  # 1 at each x where it is close ahead of the moving piece
    is_held_back: Array[Float32] = array(WIDTH)  # and where it is close behind
    clash_weights: Array[Float32] = array(MAX_PIECES)
    contact_penalties: Array[Float32] = array(
        MAX_PIECES
    )  # what it costs to rest on each piece, since that crushed or tipped
    least_along: float
    support_weight: float
    loose_weight: float
    arch_weight: float
    pressure: float
    strength: float
    number: int
    braces: int  # pieces close ahead
    line: int
    leg: int
    stop: int
    x: int
    y: int
    z: int
    length: int
    width: int
    height: int
    needed: int  # area that must be carried
    carried: int
    fragile: bool
    stackable: bool
    is_unit: bool
    placed: bool
    has_fault: bool
    overloaded: bool


class Trials(Record):
    """The positions along one axis that a moving piece tries."""

    positions: Array[Float32] = array(WIDTH + 8)  # with room for one neighbour's offers to overflow
    count: int
    seen: Array[int] = array(128)
    stamp: int


class Neighbours(Record):
    """Pieces that matter at the height on trial, each with what a unit of its fault costs."""

    count: int
    pieces: Array[int] = array(MAX_PIECES)
    prices: Array[Float32] = array(MAX_PIECES)


class AxleLever(Record):
    """A kilogram at x adds `at_cab + slope * x` to the axle, which has `spare` kilograms for cargo."""

    spare: float
    at_cab: float
    slope: float


class CompartmentData(Record):
    temperature: Int32  # as a bit of a line's `temperatures`
    length: Int32  # 0 if its walls move


class CargoSpace(Record):
    length: int
    width: int
    height: int
    payload: float  # as far as the axles take it
    side_limit: float
    centred: bool  # a container, whose cargo's centre must be near its middle
    usable: float  # the share that goods without sizes may fill
    lacks: int  # as a line's `needs`
    door_width: int  # every box must pass
    door_height: int
    doors: int
    arch_start: int
    arch_end: int
    arch_width: int  # of each
    arch_height: int  # 0 without any
    axle_count: int
    axles: Array[AxleLever] = array(3)
    compartment_count: int
    compartments: Array[CompartmentData] = array(MAX_COMPARTMENTS)


class PackingRules(Record):
    support: int  # millionths of a base; 0 lets boxes hover
    lifo: bool
    manual_lifo: bool
    ordered: bool  # does any rule mind the order of the stops?
    bearing: bool
    stability: bool
    uses_stacks: bool  # does any rule need the stacks in this truck?
    layered: bool  # does any line limit its layers, or is any a unit?
    may_end_anywhere: bool  # the load may end with any box, so the axles must be legal after each
    bracing: bool  # boxes that could slide are avoided
    narrow: bool  # lines with a `y_limit` keep to as narrow a lane as they can


class CargoLines(Record):
    line_count: int
    box_count: int
    stop_count: int
    estimated_count: int  # of the lines; if that is all of them, nothing needs a place
    collects: bool
    lacks_room: bool  # some block cannot go in, which matters only beside boxes
    overloads_front: bool  # against the cab, this cargo has been too much for a front axle or off centre
    lead: float  # in a container: the length of light goods that should bring the dense ones to the middle
    lines: Array[Line] = array(MAX_BLOCKS)


class Placement(Record):
    block_count: int
    blocks: Array[Block] = array(MAX_BLOCKS)
    by_reach: Array[int] = array(MAX_BLOCKS)  # blocks, from the cab to the door by their far ends
    stacks: Stacks


class Scratch(Record):
    """For any method; nothing in it outlasts a step."""

    spare_blocks: Array[Block] = array(MAX_BLOCKS)
    queue: Array[int] = array(MAX_BLOCKS)
    counters: Array[int] = array(MAX_BLOCKS)
    spot: Spot
    probe: Block


class BuilderState(Record):
    weights: BuilderWeights
    lane: int  # the width in use, while it is kept narrow
    obstacle_count: int
    obstacles: Array[Obstacle] = array(MAX_BLOCKS)
    anchors: Table[Float32] = array(4, WIDTH)
    corners: Table[Float32] = array(2, (CORNER_PATTERNS + 1) * WIDTH)  # x and y on trial, with no idle lanes
    turn_cost: float


class RepairState(Record):
    pieces: Array[Piece] = array(MAX_PIECES)
    per_length: float  # one over the mean size of a box
    per_width: float
    per_height: float
    x_order: int  # 1, -1 or 0: later stops belong at lower or higher figures, or anywhere
    y_order: int
    noise: int
    x_trials: Trials
    y_trials: Trials
    levels: Array[int] = array(2 * MAX_PIECES + 2)
    # By piece, for the one that moves, and side by side for vector instructions:
    clear_below: Array[Float32] = array(MAX_PIECES)  # the two are apart if it is at this height or lower
    clear_above: Array[Float32] = array(MAX_PIECES)  # or at this or higher
    bearing_tops: Array[Float32] = array(MAX_PIECES)  # negative where it may not rest
    clash_prices: Array[Float32] = array(WIDTH)
    unsupported: Neighbours  # those that lack support and may rest on it
    clashing: Neighbours
    beneath: Neighbours
    above: Neighbours
    penalised: Neighbours
    ahead: Neighbours
    behind: Neighbours
    most_loose: int  # with `bracing`
    per_weight: float
    axle_weight: float  # 0 until an axle has been over its limit
    side_weight: float
    axle_costs: Array[Float32] = array(WIDTH)  # at each x on trial
    side_costs: Array[Float32] = array(WIDTH)  # at each y


class StopTotals(Record):
    """Of one stop's boxes, on a trip that collects."""

    extent: int  # how far they reach along the axis that parts deliveries from collections
    volume: float
    reserved: int  # along that axis, for the boxes that go the other way meanwhile
    weight: float  # this and the rest are what the stop adds to the load
    moment: float
    on_the_left: float
    collected_weight: float


class MixedTrip(Record):
    """A trip that collects, while its deliveries and its collections take turns as the cargo."""

    space: CargoSpace
    line_count: int
    stop_count: int
    block_count: int
    fixed_count: int  # the first blocks are deliveries that were given, and stay
    lines: Array[Line] = array(MAX_BLOCKS)
    blocks: Array[Block] = array(MAX_BLOCKS)
    stops: Array[StopTotals] = array(MAX_BLOCKS)


class Part(Record):
    """The boxes that one compartment is dealt, and their load."""

    box_count: int
    weight: float
    volumes: Array[float] = array(2)  # delivered and collected
    floors: Array[float] = array(2)  # the areas of those that must stand on the floor
    least: int  # no load of them is shorter
    need: float  # an estimate of its length
    delivered: float  # the same for those aboard, while the stops are followed
    collected: float
    bias: float  # these two make attempts deal differently: a factor on its costs, and how full it may be
    fill: float
    too_short: int  # the greatest length that has failed
    start: int  # of the compartment
    reach: int  # of its load, from there
    shift: int  # of its load, for the axles
    slack: int  # the most that this can be
    farthest_wall: int  # its front wall, if all loads move as far back as they can
    block_count: int
    blocks: Array[Block] = array(MAX_BLOCKS)


class DividedTruck(Record):
    """A truck with compartments, while these take turns as the cargo space."""

    space: CargoSpace
    movable: int  # the length that is not fixed
    line_count: int
    stop_count: int
    is_ordered: bool  # must each load stay legal as the stops take their boxes?
    effort: float  # for each load
    may_repair: bool
    has_choice: bool  # could some box go into another compartment?
    is_weighed: bool  # is each load built within its share of the limits on weight?
    lines: Array[Line] = array(MAX_BLOCKS)
    counts: Table[int] = array(MAX_BLOCKS, MAX_COMPARTMENTS)  # boxes, by line and compartment
    parts: Array[Part] = array(MAX_COMPARTMENTS)


class PackerState(Record):
    repair: RepairState  # first, so that its vectors are aligned
    space: CargoSpace
    rules: PackingRules
    cargo: CargoLines
    load: Placement
    scratch: Scratch
    builder: BuilderState
    trip: MixedTrip
    divided: DividedTruck
    work: float  # done so far, in units of about a microsecond; unlike a clock, it repeats exactly
    miss: float  # how near the last search came to a load: about the overlap left, in box sizes
