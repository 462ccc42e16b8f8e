"""The tuned numbers of the thesis's routing methods."""

# Checking a load
MOST_BOXES = 128  # beyond that, placing boxes one by one takes too long
LEAST_LOG_ODDS, MOST_LOG_ODDS = -3.0, 1.0

# Column generation
DIVING_THRESHOLD = 0.9
STALE_DIVES_PER_ORDER = 3
STARTS_PER_ORDER = 3
GRAPH_ORDERS = 50  # of a larger day, each pricing sees one neighbourhood
EXACT_ORDERS = 16  # with more, the last width takes longer than it is worth
ENOUGH_ROUTES = 5  # from one width; else the next is tried
USES = 3.0  # a path is skipped if its stops are on more paths than this already, on average
ROOM_RANGE = (0.95, 1.25)  # of what loads half of the time: the volume that a path may have
DUAL_NOISE = 0.3  # on the duals, so that the same start does not always grow into the same route
MOST_REFUSALS = 4  # of the packer, in one route

# Tabu search
NEIGHBOURS = 10
ORDERS_PER_ITERATION = 100
CANDIDATES = 32
PLACES = 64  # routes share these; being on none counts as the last
TENURE = 8  # iterations; up to twice that
REPETITION_COST = 10.0  # in legs, for a move that was made in every iteration
PENALTY_RISE, PENALTY_FALL, PENALTY_RANGE = 1.1, 0.98, 1e6
ABSENCE_COST = 0.01  # of the penalty, for each iteration that the order has been left out
RESTARTS = 8  # from the best plan of all

# The exact method
MOST_ORDERS = 40
EFFORT = 16
ANNEALING_SHARE, ANNEALING_SLICES, SLICE_ITERATIONS, HEAT = 0.3, 100, 500, 0.15
MODEL_SHARE = 0.9  # of the time left; the rest is for proofs
VIOLATION = 0.05  # by which a capacity cut must cut off a fractional point to be added
