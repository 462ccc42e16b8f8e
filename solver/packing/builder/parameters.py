"""The builder's tuned numbers. A pair is a range from which each attempt draws anew."""

# Attempts
EXTRA_TRIES = 4  # for a stop that does not fit, before the whole load is given up
DEPTH_PER_LOOSE_BOX = 60.0  # mm, for all the boxes of its stop
MOST_WALLS = 4.0  # of one line's boxes, whose waste counts against a turn

# What a millimetre of each costs against one of depth
REACH = 0.0, 0.5  # of the box's own length
HEIGHT = -0.05, 0.15
GAP_BEHIND = 0.0, 0.5
GAP_BESIDE = 0.2, 2.0
OVERHANG = 0.0, 1.0
LOST_TOP = 0.0, 0.6  # above a box that carries nothing
LEFTOVER = 0.0, 4.0  # of a wall, beside and above its boxes
DENSITY_BIAS = 0.0, 1.5  # a power of the density, by which boxes go in sooner
BALANCE_BIAS = 0.0, 0.3  # towards the lighter side
WIDENING = 3.0, 40.0  # of the lane, where one is left for boxes that go the other way
NEAR_THE_SIDE_DOOR = 0.3  # where that is the only door
TURN_NOISE, LOUD_TURN_NOISE, LOUD_SHARE = 0.2, 2.0, 0.2  # in box sizes; the share of attempts with the second
BRACING_SHARE = 0.9  # of the attempts while arranging, in which loose boxes cost

# Cargo that is too much for the front axle, or off the centre of a container
LEAD_SHARE, LONGEST_LEAD = 0.5, 0.5  # attempts that put light goods first, over so much of the truck
LEAD_PER_OFFSET, LEAD_NOISE = 1.2, (0.75, 1.25)  # in a container, by how far off the last attempt was
CENTRING_DENSITY_BIAS = 1.0, 2.5  # after the lead, so that the dense goods come next
CENTRING_TRIES = 6  # at filling a container, before boxes are taken off again
LIGHT_DENSITY = 0.9  # of its stop's
LIGHT_NOISE = 0.7, 1.3
BETWEEN_ARCHES_SHARE = 0.5  # attempts that leave it free to move back between the wheel arches
SPREAD_SHARE = 0.4  # attempts that lay it along the floor
FLOOR_STRENGTH = 0.5, 1.5  # for those, in payloads over the floor's area

# The order of a stop's boxes
USUAL_DENSITY = 1.5e-7  # kg/mm³, for a box whose weight is unknown
TALLNESS = 0.2, 1.0  # the power of the height in a box's size
ORDER_NOISE = 0.1, 0.7
SHUFFLED_SHARE = 0.5  # of the attempts while arranging
DELICATE_FACTOR = 0.1
LOW_ONLY_FACTOR = 10.0  # for a box that may not stand high
