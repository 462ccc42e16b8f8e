"""Every sentence about a broken rule or an unserved order. Plan files store the members' names."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from solver.common.messages import Template
from solver.model import CUBIC_METRE, Customer, Item, Problem
from solver.picked import UnitItem

LAWS = {"eu": "the EU rules", "us": "the US rules"}


class Phrase(Template):
    SIZE = "{metres:g} m"
    WEIGHT = "{number} kg"  # also holds `kilograms`
    VOLUME = "{cubic_metres:,g} m³"
    LOADING_METRES = "{metres:,g} loading metres"
    DISTANCE = "{kilometres:,.1f} km"
    BOX = "{name} at ({x}, {y}, {z})"
    JOINED = "{first}{separator}{second}"


class Fault(Template):
    """What the checker finds."""

    WRONG_SIZE = "{box} does not have the size that was ordered."
    TURNED = "{box} may not be turned."
    NOT_UPRIGHT = "{box} must stay upright."
    ON_END = "{box} may not stand on end."
    STICKS_OUT = "{box} sticks out of the truck."
    OVERLAP = "{box} overlaps {other}."
    IN_ARCH = "{box} overlaps a wheel arch."
    WRONG_WALLS = "The compartments that it states are not those of {truck}."
    ACROSS_WALL = "{box} is not wholly within one compartment."
    WRONG_COMPARTMENT = "{box} must travel {needed}, but is in the {found} compartment."
    LACKS_COMPARTMENT = "{item} must travel {needed}, and the truck has no such compartment."
    FULL_COMPARTMENT = "The goods take {share:.1%} of the {space}{when}."
    OPENING = "{box} does not pass the rear opening of {opening}, whichever way it may be turned."
    ON_DELICATE = "{box} rests on {delicate} {other}."
    COVERS_EARLIER = "{box} is above {other}, which leaves first."
    COVERS_COLLECTED = "{box} is above the place of {other}, which is collected later."
    BLOCKS_DOOR = "{box} stands between {other} and the door."
    BLOCKS_DOORS = "{other} can be reached through no door: {box} is one of those in the way."
    LAYERS = "{box} is the lowest of {layers} layers; the most is {limit}."
    SUPPORT = "{box} has {share:.1%} of its base carried."
    OFF_FLOOR = "{box} must stand on the floor."
    UNIT_NOT_SQUARE = "{box} must stand on the floor, or squarely on one other pallet or cage."
    UNIT_BEHIND_ARCH = "No pallet truck can move {box}: a wheel arch is between it and the door."
    UNIT_OUT_OF_REACH = "No pallet truck or forklift can reach {box}: {other} is in its way."
    LIFTED = "{box} weighs {weight} and is {height} up; over {limit}, the most is {highest}."
    TOPPLES = "{box} would topple{when}."
    TOPPLES_WEIGHED = "{box} ({weight}) would topple{when}."
    CRUSHED = "{box} carries {load}{when}; it may carry {limit}."
    PRESSES = "{other} presses on {box} with {load}{when}; over that area it may carry {limit}."
    PAYLOAD = "The load weighs {load}{when}; the payload is {limit}."
    CAPACITY = "The load takes {share:.1%} of the truck's {limit}{when}."
    NOT_PLACED = "{item} for {customer} has sizes, but no place in the truck."
    PLACED_BY_GUESS = "{item} for {customer} has a place, though it or the truck has no sizes."
    LACKS_ROOM = "The room kept beside the boxes is not what the goods without sizes for {customer} need."
    AXLE = "The load on the {axle} is {load}{when}; the limit is {limit}."
    SIDE = "The {side} side carries {load}{when}; one side may carry {limit}, 70 % of the payload."
    OFF_CENTRE = (
        "The cargo's centre is {distance} {side} the container's middle{when}; "
        "the most is {limit}, 5 % of its length."
    )

    UNIT_TWICE = "The id {unit} is that of more than one unit or item."
    UNKNOWN_UNIT = "Unit {unit} names the load unit {kind}, and there is none of that name."
    EMPTY_UNIT = "Unit {unit} is empty."
    NOT_ORDERED_ON_UNIT = "Unit {unit} holds more of {item} than was ordered."
    ON_OTHER_UNIT = "Unit {unit} holds {item}, which is not to go on the load unit {kind}."
    ON_NO_UNIT = "{item} is to go on the load unit {kind}, and no unit holds {count:,} of them."
    ON_UNIT = "Unit {unit}: {fault}"
    UNIT_MIXES = "It holds {what}."
    UNIT_TOO_HIGH = "It is {size} high; the limit is {limit}."
    UNIT_TOO_HEAVY = "It weighs {weight}; the limit is {limit}."
    OVERHANGS = "{box} overhangs the deck."
    BUILT_TOO_SOON = "{box} is listed before {other}, on which it rests."

    NO_ROAD = "There is no road between two of its stops."
    BEFORE_SHIFT = "It leaves before its shift starts or the depot opens."
    BEFORE_RELOAD = "It leaves before it is back from its last trip and reloaded."
    DEPOT_CLOSED = "It leaves after the depot has closed."
    LATE_AT_STOP = "It reaches {customer} at {time}, after {limit}."
    DONE_LATE = "It is done at {customer} at {time}, and unloading must end by {limit}."
    OUTSIDE_SLOT = "It reaches {customer} at {time}, and the slot that was promised ends at {limit}."
    MANY_STOPS = "It makes {count} stops in its shift; the most is {limit}."
    LONG_WAY = "It drives {distance} in its shift; the most is {limit}."
    LATE_AT_END = "It is {state} at {time}, but must be {state} by {limit}."
    LONG_DAY = "Its day takes {hours:.2f} hours; the longest is {limit:g}."
    BREAK_OVERLAPS = "Its break begins before it leaves, or runs into a delivery."
    BREAK_MISSED = "The driver's break does not begin between {earliest} and {latest}."
    BREAK_SHORT = "The driver's break of {length} between {earliest} and {latest} is not taken in full."
    FIXED_BREAK_MISSED = "The driver does not take the break of {length} at {time} in full."
    BREAKS_OVERLAP = "Its break at {first} is not over when that at {second} begins."
    OVER_DRIVING = "The driver has {time} of driving in the shift; the most is {limit}."
    OVER_LAW = "The driver has {time} of {what}; {law} allow {limit}."
    WRONG_END = "This trip ends at {place}, but the plan says otherwise."
    EXTRA_BREAK = "It has more breaks than its driver takes."
    WRONG_TOTALS = "Its stated times, distance or cost are not those of its route."
    TRIP_STATED = "It states a trip, but this plan only loads trucks."

    NOT_UNDER_WAY = "It tells what happened on the road, but the plan does not say up to what time."
    WRONG_RECORD = "The record of how far it has come does not add up."
    FAILS_IN_FUTURE = "It lists a stop as failed that it has not reached."
    DRIVES_ON_BROKEN = "It drives on, though it has broken down."
    LEAVES_IN_PAST = "It leaves before {time}, until when the truck is known to have been elsewhere."
    NOT_ABOARD = "The goods for {customer} are not those that it has aboard, in their places."
    OUT_OF_ORDER = "Its stops are not in the order in which its load comes off."
    FETCHES_IN_VAIN = "It fetches goods that no broken truck has at that place."
    FETCHES_TOO_SOON = "It takes over the broken truck's load before it can be there."

    NO_TRIP_BEFORE = "It is trip {turn} of a truck, but follows no trip before."
    EXTRA_TRIP = "It is trip {turn}; the truck may make {limit}."
    UNEQUIPPED = "{customer} needs {needs}, which {truck} does not have."
    NOT_APART = "{item} must be kept apart from {other}."
    BESIDE_FROZEN = "{item} is frozen, and cannot share one space with {other}."
    PINNED = "{customer} is pinned to {pin}, and this is {truck}."
    NO_CARRIER = "{customer} goes by carrier at a cost that its order does not give."
    ALSO_BY_CARRIER = "{customer} goes by carrier, but is also on a truck or in a list a second time."
    UNAVAILABLE = "The plan uses {truck}, which is not available."
    EXTRA_TRUCK = "The plan uses {used} of {truck}; the fleet has {limit}."
    UNKNOWN_TRUCK = "The fleet has no {truck}."
    UNKNOWN_CUSTOMER = "{names} {customer}, who is not a customer."
    NO_STOPS = "It has no stops."
    EMPTY = "It is empty."
    STOPS_TWICE = "It stops at {customer} more than once."
    STOPS_IN_VAIN = "It stops at {customer} with nothing to deliver."
    DOES_NOT_STOP = "It carries {item} for {customer} but does not stop there."
    NOT_COLLECTED = "It delivers {item}, which is to be collected from {customer}."
    NOT_DELIVERED = "It collects {item}, which is to be delivered to {customer}."
    DOES_NOT_RETURN = "It collects, but {truck} does not come back to the depot."
    NO_PIECES = "It lists {item} for {customer}, but not one piece of it."
    NOT_ORDERED = "It carries {item}, which {customer} did not order."
    UNKNOWN_ITEM = "It carries {item}, which is not among the items."
    NOT_MARKED_SPLIT = "{customer} is {spread}, but the order is not marked as split."
    EXTRA_BOXES = "{customer} gets more boxes than were ordered."
    LACKS_BOXES = "{customer} lacks {short} of {ordered} boxes and is not listed as unserved."
    WRONGLY_UNSERVED = "{customer} is listed as unserved, which does not match what is delivered."


class Reason(Template):
    """Why an order is unserved, or a truck cannot take its boxes."""

    OUT_OF_TIME = "The search ended before this order was placed. Solve again with more time."
    TIME_RAN_OUT = "Time ran out before the trucks were filled. Solve again with more time."
    OUT_OF_TIME_FOR = "The search ended before {boxes} found a place. Load again with more time."
    NO_TRUCK_LEFT = "No truck left: none was found with room and time."
    NO_TRUCK_FOR = "No truck left for {boxes}."
    NO_TRUCK_BY_RULE = "No truck left. {rule} in the way on {truck}: {fault}"
    NOT_ON_FREE_TRUCKS = (
        "No room and time was found for it on the trucks that go out, and no way to send it on {trucks}."
    )
    RULE_ON_TRUCK = "{rule} in the way on {truck}: {fault}"
    NONE_AVAILABLE = "No truck left: all that could take it are locked or have a count of 0."
    TOO_MANY_PARTS = (
        "{count:,} of its boxes are left: one plan takes no more split loads. Plan them separately."
    )
    WITH_REMEDY = "{reason} {remedy} would help."
    MORE_THAN_A_TRUCK = "{reason} What is left needs more than one truck."

    FAILED = "The stop failed."
    CANCELLED = "The order was cancelled."
    RIDES_HOME = "{reason} Its goods ride home on {truck}."
    STAYS_ON_BROKEN = "{reason} Its goods are on {truck}, which has broken down."
    NO_HOURS_LEFT = "After the delay, the driver's hours do not allow for this stop."
    NO_TRIP_LEFT = "No trip that has still to leave was found with room and time for it."
    NO_TRUCK_COLLECTS = "No truck, on the road or at the depot, was found with room and time for it."
    ONLY_BROKEN_TRUCKS = "Every truck that could take it has broken down."
    FROM_NOW = "Planned on from {time}. {reason}"

    NO_ROAD = "No road was found from the depot. Check the stop's position, or its row of the matrix."
    NO_ROUTE = "No route was found that reaches it within its window and the trucks' hours."
    WINDOW_CLOSES = "Its window closes at {limit}, and no truck that could take it arrives before {time}."
    DAY_TOO_LONG = "Even with no other stop it takes {hours:.1f} hours, and the longest day is {limit:g}."
    ENDS_TOO_LATE = "Even with no other stop, a truck would be {state} {time}, and {deadline} at {limit}."
    UNLOADS_LATE = "Even with no other stop, unloading would {verb} {time}, and its window closes at {limit}."
    LATE_FOR_SLOT = "Even with no other stop, unloading would {verb} {time}: too late for its slot, {slot}."
    NO_ROUTE_IN_SLOT = "No route was found that reaches it within its slot, {slot}, and the trucks' hours."
    STOP_OUTLASTS_WINDOW = "Unloading takes {time} and must end within its window, which lasts only {limit}."
    TOO_MUCH_DRIVING = "Even with no other stop it takes {time} of driving{way}, and {rule} {limit}."
    STOP_NEEDS_BREAK = "Unloading takes {time}, and {law} allow {limit} of work without a break."
    DAY_OVER_LAW = "Even with no other stop it takes {time}, and {law} allow a day of {limit}."
    DRIVES_TOO_LATE = (
        "Even with no other stop the driving ends {time} after leaving, and {law} allow none after {limit}."
    )
    LEAVES_TOO_LATE = "A truck could leave no sooner than {time}, and the depot closes at {limit}."
    NO_ROAD_TO_END = "No road was found from it to {end}, where the truck's day ends."
    ALLOWING_FOR = "{reason} That allows for {what}."
    NOT_EVEN_ALONE = "No route was found for it. {reason}"  # not proven: other stops may lead round the rush
    TOO_FAR = "The way there and back is {distance}, and no truck that could take it drives over {limit}."
    NO_SUCH_TRUCK = "It is pinned to {pin}, and the fleet has no such truck."
    PINNED = "It is pinned to {pin}."
    PIN_IS_TAKEN = "That truck stays home, is locked or has a count of 0."
    PIN_IS_FULL = "That truck is full, or has no time left."
    PIN_CANNOT_TAKE = "That truck cannot take {item}."
    NEEDS = "It needs {needs}, which no {trucks} has."
    LACKS = "{truck} lacks {needs}."
    NO_SPACE_AT = "{item} is {temperature}, and no {trucks} has a space for {temperature} goods."

    TOO_LARGE = "{item} is too large: at {sizes} it fits no truck, whichever way it may be turned."
    TOO_LONG = "{item} is too long: it needs {size}, and the longest truck takes {limit}."
    TOO_TALL = "{item} is too tall: it needs {size}, and the tallest truck takes {limit}."
    TOO_WIDE = "{item} is too wide: it needs {size}, and the widest truck takes {limit}."
    TOO_HEAVY = "{item} is too heavy: it weighs {weight}, and trucks that it fits carry {limit}."
    TOO_HEAVY_FOR_AXLE = (
        "{item} ({weight}) is too heavy for {truck}: "
        "at best the load on the {axle} is {load}; the limit is {limit}."
    )
    TOO_BULKY = "{item} takes {amount}, and the largest truck holds {limit}."
    IN_ONE_PIECE = "{reason} If it may go on several trucks, give it as several lines or pieces."
    DOOR = "{item} does not pass the door: it needs {size}, and the opening of {truck} is {limit}."
    ARCHES = "{item} does not fit between the wheel arches: it needs {size}, and {truck} has {limit}."
    NO_TRUCK_RETURNS = "{item} is to be collected, and no truck that could take it comes back to the depot."
    FITS_NO_EQUIPPED = "{item} fits no truck that has {needs}."
    FITS_NO_AVAILABLE = "{item} fits only trucks that have a count of 0."
    MORE_MISFITS = "{count:,} more items fit no truck."

    LACKS_COMPARTMENT = "{item} must travel {needed}, and it has no such compartment."
    OVER_COMPARTMENT = "There is no room in its {space}: the goods would take {share:.1%}."
    FULL_COMPARTMENT = "No way was found to fit the {needed} goods into the room that it has for them."
    WALLS = "The walls are in the way: the boxes fit only if goods of different temperatures stand together."
    FITS_NO_COMPARTMENT = "{item} fits no {needed} of {truck}."
    UNIT_NEEDS_SIZES = "{item} has no sizes, so it cannot be picked onto the load unit {kind}."
    TOO_LARGE_FOR_UNIT = "{item} is too large for the load unit {kind}, which takes {limit}."
    TOO_HEAVY_FOR_UNIT = "{item} is too heavy for the load unit {kind}, which takes {limit}."
    ABOUT_UNIT = "{reason} That is the load unit {kind}, with {goods} on it."
    LIKE_UNITS = "{reason} In all, {units} stay behind for that reason."
    ABOUT_CAGE = "{reason} That is the load unit {kind}, whose walls make it {size} high whatever it holds."

    TOO_LARGE_FOR_IT = "{item} is too large for it, whichever way it may be turned."
    NOT_THROUGH_ITS_DOOR = "{item} does not pass its door: it needs {size}, and the opening is {limit}."
    DOES_NOT_RETURN = "It does not come back to the depot, so it cannot collect {item}."
    OVER_PAYLOAD = "The load would weigh {load}; the payload is {limit}."
    OVER_AXLES = "The load would weigh {load}; wherever it stands, the axles take at most {limit}."
    OVER_VOLUME = "The boxes would take {share:.1%} of its space."
    OVER_CAPACITY = "The load would take {share:.1%} of its {limit}."
    NO_ROOM = "No way was found to fit its boxes beside the estimated room of its goods without sizes."
    WEIGHT_RULE = "{rule} in the way. In the nearest load found: {fault}"
    LIFO = "The unloading order is in the way: the boxes fit only if later stops block earlier ones."
    FRAGILITY = "Fragility is in the way: the boxes fit only if some rest on fragile or non-stackable ones."
    SUPPORT = "Support is in the way: the boxes fit only if some overhang too far."
    FLOOR = "The floor is too small: the boxes fit only if some that must stand on it are stacked."
    LAYERS = "A limit on layers is in the way: the boxes fit only if some are stacked higher."
    COLLECTIONS = "What it collects would be in the way of later deliveries. Collect later in the trip."
    WITH_LEGAL_BREAKS = "{fault} That is with the breaks that {law} require."
    BREAKS_SLOTS = "It would break the slot that was promised to {customers}."
    IS_PAST = "The stop at {customer} is past, and stays as it was."
    IS_ABOARD = "The goods for {customer} are aboard, and stay on the truck that has them."
    HAS_LEFT = "It has left the depot without the goods for {customer}."
    HAS_BROKEN_DOWN = "It has broken down."
    DAY_IS_OVER = "Its day is over, and it can make no further trip."
    TRIP_IS_OVER = "That trip is over."
    BURIED = "The goods for {other} are in the way of those for {customer}, and no box is moved on the road."
    LOAD_NEEDS_ORDER = "Its load does not allow that order of stops, and no box is moved on the road."
    NO_ROOM_ON_ROAD = "No place was found for what it would collect, among the goods that are aboard."
    NO_TIME_LEFT = "From now on, that cannot be driven within the windows and the driver's hours."
    NO_TIMETABLE = "No times were found that keep its windows and the driver's breaks and hours."
    LEFT_OUT = "It was left out by hand."
    NO_LOAD = "No load was found for all its boxes."
    ON_TRUCK = "{truck}: {fault}"
    MORE_TRUCKS = "Rules bar it from {count:,} more."
    NO_PLACE = "No place was found for {items}."


class Split(Template):
    """Why an order is divided. Each follows "The order of …"."""

    TOO_LARGE = "is too large for one truck"
    KEPT_APART = "has goods that must be kept apart ({item} and {other})"
    FROZEN = "has frozen goods that cannot share a space with its other goods"
    TEMPERATURES = "needs more temperatures than any one truck keeps"
    NO_COLD_ROOM = "found no room as a whole on a truck that keeps all its temperatures"


# The order could be served, if the other orders left it a truck.
NO_TRUCK_AT_ALL = Reason.NO_TRUCK_LEFT, Reason.NO_TRUCK_FOR, Reason.NO_TRUCK_BY_RULE, Reason.NONE_AVAILABLE
CROWDED_OUT = (
    *NO_TRUCK_AT_ALL,
    Reason.NOT_ON_FREE_TRUCKS,
    Reason.RULE_ON_TRUCK,
    Reason.PIN_IS_TAKEN,
    Reason.PIN_IS_FULL,
)


def with_remedy(reason: str, remedy: str) -> str:
    return Reason.WITH_REMEDY(reason=reason, remedy=remedy[0].upper() + remedy[1:]) if remedy else reason


def joined(parts: Sequence[str], separator: str = " ") -> str:
    """As `str.join`, but the parts remain data."""
    if len(parts) == 1:
        return parts[0]
    first, second = joined(parts[: len(parts) // 2], separator), joined(parts[len(parts) // 2 :], separator)
    return Phrase.JOINED(first=first, separator=separator, second=second)


def goods(item: Item, customer: Customer) -> str:
    """As in "Beer for Shop 1", or "Kegs from Shop 1" if it is collected."""
    return f"{item.id} {'from' if item.collect else 'for'} {customer.label}" if customer.id else item.id


def pieces(counts: Iterable[tuple[Item, int]]) -> str:
    """As in "3 boxes", or "38 × roll cage and 1 box"."""
    units: Counter[str] = Counter()
    boxes = 0
    for item, count in counts:
        if isinstance(item, UnitItem):
            units[item.kind.name] += count
        else:
            boxes += count
    parts = [f"{count:,} × {name}" for name, count in units.items()]
    if boxes:
        parts.append("1 box" if boxes == 1 else f"{boxes:,} boxes")
    return " and ".join(parts)


def size(problem: Problem, millimetres: float) -> str:
    return f"{millimetres:g}" if problem.unitless else Phrase.SIZE(metres=millimetres / 1000)


def sizes(problem: Problem, *sides: float) -> str:
    return joined([size(problem, side) for side in sides], " × ")


def weight(problem: Problem, kilograms: float) -> str:
    number = f"{kilograms:,.2f}".rstrip("0").rstrip(".")
    return number if problem.unitless else Phrase.WEIGHT(number=number, kilograms=kilograms)


def capacity(name: str, amount: float) -> str:
    """So much "volume" (in mm³), "pallets", "loading_metres" or "units"."""
    if name == "volume":
        return Phrase.VOLUME(cubic_metres=round(amount / CUBIC_METRE, 3))
    if name == "loading_metres":
        return Phrase.LOADING_METRES(metres=round(amount, 2))
    noun = "pallet place" if name == "pallets" else "piece"
    return f"{round(amount, 2):,g} {noun}{'' if amount == 1 else 's'}"


def compartments(temperatures: Sequence[str]) -> str:
    """As in "chilled compartment" or "frozen and chilled compartments"."""
    *others, last = temperatures
    return f"{', '.join(others)} and {last} compartments" if others else f"{last} compartment"


def distance(problem: Problem, kilometres: float) -> str:
    return f"{kilometres:g}" if problem.unitless else Phrase.DISTANCE(kilometres=kilometres)


def duration(problem: Problem, minutes: float) -> str:
    """As in "9 h 20 min". It is rounded up, so that what is just over a limit reads so."""
    if problem.unitless or not 0 <= minutes < 1e9:
        return f"{minutes:g}"
    hours, rest = divmod(math.ceil(round(minutes, 6)), 60)
    if hours and rest:
        return f"{hours} h {rest:02} min"
    return f"{hours} h" if hours else f"{rest} min"


def clock(problem: Problem, minutes: float) -> str:
    if problem.unitless or not 0 <= minutes < 1e9:
        return f"{minutes:g}"
    days, rest = divmod(round(minutes), 24 * 60)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" on day {days + 1}" if days else "")
