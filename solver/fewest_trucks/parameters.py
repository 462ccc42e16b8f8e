"""The tuned numbers of the searches for the fewest trucks."""

# First fit
ON_POINTS_SHARE = 0.3  # of the time, for the first plan
MOST_BOXES_ON_POINTS = 300  # per truck, where the builder may do instead
TRUCKLOADS_OFFERED, LINES_OFFERED = 3, 100  # of a far larger cargo, the builder sees a sample
MISSES_PER_STRIDE = 200  # boxes
MOST_BOXES_IN_LOT = 200  # a larger order takes too long box by box; it is left to the builder

# Reloading one truck
BOXES_REPACKED = 6.0  # a truck with more is emptied whole only now and then
REACH = 3.0  # of the hole made in a load of one box, in sizes of the truck
NOISE = 0.8
SIZE_BIAS = 0.5  # how much the room that a lot takes may count against its value
SWAP_EFFORT = 1.0
DISTANCE_NOISE = 0.25, 0.75  # on which boxes lie within a hole

# Emptying a truck
MOST_OFFERED = 24  # waiting lots in one attempt
MANY_BOXES, BUILDER_SHARE = 24, 0.3  # of the attempts on a truck with more, the block builder gets these
GROWTH = 0.2  # of a lot's size, by which its value grows while it is offered to every truck once
HEAT = 0.04  # of a lot's value: the loss that a trade may mean
MOST_SWAPS, NOBODY_LEAVES = 8, 0.4

# Column generation
DIVING_THRESHOLD = 0.6
ALONE = 1.001  # the price of an uncovered unit, which stands for a truck of its own
NOISES = (0.0, 0.1, 0.2, 0.4, 0.6)  # each order is tried once with each
FRUITLESS_DIVES = 5
MOST_COLUMNS = 100_000

# Tabu search
WAITING = -1  # for a unit that the fleet has no truck for
STALE_ITERATIONS_PER_UNIT = 2000
RETURN_TENURE = 10  # iterations, at most, for which a unit may not go back to the truck that it left
