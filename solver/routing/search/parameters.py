"""The tuned numbers of the default routing method. A share is a chance, unless it says of what."""

# Annealing
RANDOM_WALK_SHARE = 0.2
PENALTY_RISE = 1.002
PENALTY_FALL = 0.9995
PENALTY_RANGE = 1e6
OVERTIME_PENALTY = 100.0  # the least, in legs, while hours are evened out
CHEAPEST_TRUCK_SHARE = 0.5  # else new routes get a large one
ESTIMATE_MARGIN = 0.1  # in legs: so much a better departure may yet save
STALE_ITERATIONS = 50_000
# Temperatures, in mean costs of a leg. Heat makes work for the packer, so an idle one allows more.
HOT, COLD = 0.15, 0.01
HEAT_PER_RISK = 1.3
CYCLE_SECONDS_PER_ORDER = 0.03
UNPACKED_HOT = 1.0
UNPACKED_SHARE = 0.03
UNPACKED_ITERATIONS_PER_ORDER = 300
ROOMY_SHARE = 0.6  # of its truck's room: while every route is below it, the hot search packs nothing
ROOMY_UNPACKED_PHASE, LEAST_ROOMY_ORDERS = 0.5, 50  # of each cycle; a smaller day is soon exhausted anyway
ROUND_SECONDS = 3.0  # between rounds of column generation
MOST_ROUNDS = 20
FILL_SHARE_FROM = 0.12
LAST_ROUND = 0.94
PRICING_SHARE, PRICING_PER_RISK = 0.15, 0.15  # of the work spent annealing
PRICING_STEPS = 6  # per round, each with fresh duals
VARIANTS_SHARE = 0.6  # of pricing
RETRIES_SHARE, IDLE_RETRIES_SHARE = 0.4, 1.2  # the second when the packer has time to spare
SEEDS_PER_ORDER = 2
# Each a share of the time limit, and the most seconds.
FIRST_LP_TIME, LATER_LP_TIME, PARTITION_TIME = (0.02, 1.0), (0.01, 1.0), (0.03, 2.0)
IDLE_MARGIN = 0.5  # so near to the most risk, the packer has time to spare

# Ruin
MEAN_REMOVED = 8.0
LONGEST_STRING = 10
ABSENT_PER_TRIAL = 6
NEAR_ABSENT_SHARE = 0.5
WHOLE_ROUTE_SHARE = 0.02
SPLIT_STRING_SHARE = 0.5  # some stops in its middle stay
REVERSAL_SHARE = 0.05
OTHER_SHIFT_SHARE = 0.15
OTHER_TYPE_SHARE = 0.2
TAIL_SWAP_SHARE = 0.2  # in traffic

# Insertion
ESTIMATE_ERROR = 0.4  # of its cost: so much dearer than estimated, the likeliest place is still taken
BLINK = 0.02  # overlook the best place this often
LEAST_KNOWN_LOG_ODDS = -7.0  # fuller routes so rarely load that memory is not asked
BY_PRIORITY_SHARE = 0.8
# Where goods clash, the shares of trials that begin with the orders that fewest trucks take, that clear a
# route for one order, and that do so for one that is left out.
PICKY_FIRST_SHARE, MAKING_WAY_SHARE, MAKING_WAY_FOR_ABSENT_SHARE = 0.5, 0.15, 0.3
MAKING_WAY_NEIGHBOURS, MOST_MAKING_WAY = 20, 10  # the latter only for an order that has a place
LARGER_TRUCK_SHARE, LARGER_TRUCK_NEIGHBOURS = 0.5, 5  # trials in which their full routes may change trucks
TRUCK_NOISE = 1.0, 2.0
FILL_ROUNDS = 7
TRIES_BEFORE_SHEDDING = 2
LONGEST_RANDOM_WALK = 4

# Carriers
FEW_CALLED, MOST_CALLED, MANY_CALLED_SHARE = 6, 30, 0.2  # of the orders that are left to carriers nearby
CARRIER_MARKUP = 1.0, 2.0
FORCED_SHARE = 0.3
# A long route is easier to give up than to open, so a large day begins with too many.
FIRST_CARRIER_FACTOR, TRUE_PRICES_FROM = 1.5, 0.5  # the second is a share of the search

# Asking the packer
FEW_BOXES, PERSISTENT_EFFORT = 16, 64.0
PASSES_PER_EFFORT = 8.0  # of the builder alone, which for many boxes is as good as the repair
MOST_EFFORT = 256.0  # at one go
MOST_DISTRICT_EFFORT = 16.0  # a persistent repair of 60 boxes takes seconds, while other districts wait
PACKING_PER_ROUTING = 10.0  # the balance of work that the risk is steered towards
RISK_RATE = 2e-5
RETRY_SHARE = 0.25  # of the packer's work
ESCALATION = 3.0  # a retry gets so many times the effort spent before
HOPELESS_MISS = 2.0  # at a first try, the other direction is then left out
# Doubt is in log-odds against a load.
DOUBT_PER_MISS, MOST_DOUBT_PER_MISS = 0.5, 2.5
DOUBT_PER_LOG_ODDS = 0.5
HOPEFUL_DOUBT, MOST_DOUBT = 5.5, 8.0
LEAST_RISK, SAFEST_LOG_ODDS = -1.0, 2.0
UNLIMITED_SHARE = 0.1  # at the most risk: trials whose routes may be as full as they like
IMPATIENCE = 1e-4, 1.0  # the first effort over this is the failure score up to which a route is retried

# Pricing
PRICING_CANDIDATES = 16  # neighbours of one stop that are offered a place
MOST_REMOVED_IN_PRICING = 3
REORDERING_SHARE, REORDERING_EFFORT = 0.2, 16.0
GIVE_UP_EFFORT = 1000.0
PRICING_TOLERANCE = 0.3  # in legs: the best plan also has routes whose reduced cost is a little above zero
RETRY_TOLERANCE = 0.2  # in legs: so much reduced cost weighs as much as e times the failure score
PRIZE_NOISE = 0.7, 1.3

# Planning by a share of the volume
BOXES_FOR_THE_BEAM = 30  # in a truck: fewer are better left to the repair
MOST_BEAM_ROUTES = 16  # more would leave each too little time
FULLEST, FINEST_STEP = 0.96, 0.01
LEAST_GAIN, LARGE_GAIN = 0.005, 0.08
BEAM_SHARE, LARGE_BEAM_SHARE = 0.3, 0.75  # of the time; the second to serve more, or for a large gain
FILL_HEATS = (0.5, 0.2, 0.05, 0.01)
FILL_ITERATIONS_PER_ORDER = 25  # at each heat
FAIR_TIMES = 1.5  # a route gets so many times its equal part of the time left

# Large days: districts
DISTRICT_ORDERS, LEAST_DISTRICT_TRUCKS, MOST_DISTRICT_ORDERS = 70, 8, 400  # in one district
MOST_WAITING = 30
LEAST_ORDERS_IN_DAY, MANY_TRUCKS, MANY_ORDERS = 150, 40, 600
SEVERAL_TRUCKS, MANY_BOXES = 10, 24  # the second in each
USUAL_FILL = 0.6
WAITING_CENTRE_SHARE = 0.5  # the district lies around an order with no truck
LENT_TRUCKS = 0.5  # of those that stand free
DISTRICT_HOT, DISTRICT_COLD = 0.08, 0.01  # in mean costs of a leg
ROOMY_HOT, HEAT_PER_SECOND = 0.6, 55.0  # where loads are no worry; the second for each order
UNPACKED_HEATS = (0.5, 0.2, 0.08, 0.03, 0.01)
DISTRICT_UNPACKED_SHARE = 0.25  # of the time that is left, for all new districts together
DISTRICT_UNPACKED_ITERATIONS = 10  # at each heat
UNPACKED_SECONDS = 0.06  # at each heat, at most
FULL_SHARE, FEW_STOPS = 0.82, 5  # where weight, time or the order of many stops counts, untangling wins
RUSHED_ORDERS = 12  # orders for each second of a thread; with more time, annealing catches up
MOST_LEFT_SHARE = 0.1  # of a rough plan; with trucks any scarcer, the search must choose whom to serve
SAMPLED_ORDERS = 500  # orders
GROWING_SHARE = 0.7  # of the time that is left, at most
SCARCE_SHARE = 0.9  # of the fleet, in a rough plan: growing may then take all the time
LEAST_GROWING_WORK, MOST_GROWING_WORK = 200.0, 5000.0  # for one truck
MOST_SCARCE_WORK = 15_000.0
FIRST_SPEED = 3e5  # work in a second, until it is measured
SEEDS_AT_ONCE = 16
SLICES = 2  # for each district
LEAST_DISTRICT_RISK, MOST_DISTRICT_RISK = 1.5, 6.0  # it rises by one as the work per order doubles
WORK_PER_ORDER = 1000.0

# Large days: growing a first plan
GROWING_CANDIDATES = 14  # with more, handy orders are fetched from afar, and awkward neighbours left over
MOST_REMOVED_IN_GROWING = 3
WORTH_OF_A_TRUCKLOAD, FAVOUR_FOR_SMALL = 1.3, 0.9  # a factor on the drive, and a power of the share
SAFE_LOG_ODDS, RISKY_LOG_ODDS = (1.0, 4.0), (-3.5, 1.0)
