"""The tuned numbers for trucks with compartments."""

# Dealing boxes out
LOOSE_FILL = 0.7  # of a space, that boxes which can be stacked are expected to fill
HANDFULS = 8  # in which a line is dealt, where several compartments could take it
MEETING = 0.1  # what a length of deliveries beside a collection costs, against one that the load grows by
BIAS = 0.2, 2.0  # on each compartment's costs, drawn anew for each attempt after the first
BIAS_AFTER_FAILURE = 3.0
FILL_AFTER_FAILURE = 0.75, 0.98  # of what a fixed compartment was dealt

# Attempts
ATTEMPTS_PER_DOUBLING = 0.7  # of the effort
SHORTENINGS = 4  # tries at a shorter load, when a compartment behind it lacks room
NEAR_MISS, MISS_PER_SHARE = (
    4.5,
    25.0,
)  # they are tried up to this miss, and more for each share of room to gain
MISS_WITHOUT_ROOM = 4.0  # as `PackerState.miss`
MISS_BY_WEIGHT = 0.3  # each compartment has its load, but together they are too much for an axle or a side
AXLE_MARGIN = 0.02  # of the truck's length: loads that must leave their walls go this much further
