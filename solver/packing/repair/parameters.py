"""The repair's tuned numbers. Costs are against that of a clash one mean box size deep."""

# Effort
LEAST_MOVES, HOPEFUL_MOVES = 3.0, 5.0  # per box and unit of effort
LIFT_ALL_SHARE = 0.1  # now and then, which lets boxes swap places
MISS_POWER = 1.5  # how steeply a near miss earns more moves

# Clashes and support
# Even the slightest fault costs this much, or the search would settle for many slight ones.
ANY_CLASH = 0.3
ANY_LACK = 0.3
WEIGHT_GROWTH, WEIGHT_DECAY, HEAVIEST = 1.9, 0.86, 1e9
OWN_SUPPORT = 1.5  # against a clash
OTHERS_SUPPORT = 0.75  # less, so that a piece dares to leave from under others
TIE = 1e-3
NO_SUPPORT = 0.5  # the size of that fault, for a piece on nothing

# Bearing, stability, axles and balance
CONTACT_PRICE = 0.15  # the price of the slightest one
HEAVY_MOVES = 0.25  # the chance that a piece of mean weight moves for an axle or a side
LARGEST_WEIGHT_FAULT = 2.0
WEIGHTLESS = 0.3  # in mean weights: what every piece counts besides its own
CONTACT_DECAY, LEAST_CONTACT_PENALTY = 0.9, 0.2  # in each round; below the second it is dropped

# Loose boxes
LOOSE_PRICE = 0.15  # below that of any clash, until the piece has been loose for some rounds
NEIGHBOUR_MOVES = 0.3
LOOSE_NOISE = 0.1, 1.0  # on which loose piece gains weight
