"""The beam search's tuned numbers. Those that differ by the kind of cargo are in `heuristic_weights`."""

# The search
LEGS_AHEAD = 2  # how later stops fare says more of luck than of a move
PAIRS_PER_WIDTH = 1500
LOADING_WIDTH = 3
HOPELESS_SHARE = 0.25  # of the cargo, left over by the narrowest search
LEAST_SUPPORT = 0.5  # where a rule other than support needs boxes to stand on each other
HOPELESS_POWER = 0.85  # of the width, by which that share shrinks
OFF_CENTRE, PER_OFFSET = 0.02, 1.5  # of its worth, lost by a container's load; and for a length off centre

# Bricks
MOST_BOXES_JOINED = 60  # which also bounds how deeply joined bricks nest
COUNTS_PER_AXIS = (24, 10, 5, 3, 2)  # ever fewer, until all grids have room
ROOF_POWER = 2.5  # how steeply a delicate brick is wanted near the roof
MOST_TOO_HEAVY = 24  # after so many bricks that the rules about weight refuse, the ranking ends
