"""The tuned numbers for arranging a final load."""

# What each flaw counts against one loose box.
SLENDER = 1.5  # for each of its faults
GAP_ON_THE_FLOOR = 0.1  # before one box
HIGH_WEIGHT = 3.0  # the centre of gravity at the roof
FULL_LENGTH = 1.0  # a load that reaches the door
SCATTER = 0.3  # a stop's boxes all along the truck
LOPSIDED = 10.0  # a whole payload at one wall
AXLE_AT_LIMIT, EASY_AXLE = 1.0, 0.85  # rising from this share of what it has for cargo
REPAIR_SHARE = 0.7  # of the work, while boxes are loose
REPAIR_EFFORT = 0.5
MOST_TRIES = 4
STEPS_PER_LEG = 24
MOST_BLOCKS_CLOSED = 256  # more would take tenths of a second
HARMLESS_LEAN = 0.05  # of the truck's width
FRONTIER_SHARE = 0.97  # of the other attempts, while boxes are loose
AFRESH_SHARE = 0.3  # of the builder's attempts

# The frontier
KEPT_STARTS = 64  # starts for each number of stops
MOST_BETTER = 3  # a start is dropped once so many beat it
ATTEMPTS = 4  # from one start
VARYING_SHARE = 0.5  # of the steps, which rebuild a start's last stop
