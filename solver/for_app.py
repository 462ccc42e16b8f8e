"""What the app needs of the solver beyond `solver.__all__`. None of it is promised to anyone else.

The app imports no other submodule. Nothing here may load Numba or SCIP, which only solving needs.
"""

from typing import TYPE_CHECKING

from solver.api.moving import editor_of
from solver.checking.reach import first_in_line
from solver.checking.stacks import item_of
from solver.checking.times.driver_log import LogEntry
from solver.checking.times.drivers_hours import HoursUsed, hours_in
from solver.checking.times.firm_breaks import breaks_served, is_due
from solver.common.estimated_room import kind_of
from solver.common.messages import Message, Template, contains, substituted
from solver.common.wording import CROWDED_OUT, Fault, Phrase, Reason, Split, joined
from solver.editing.equal_trucks import EqualTrucks
from solver.editing.locks import Locks
from solver.editing.numbering import numbered
from solver.editing.slots import Promises, broken_by_customer, require_slot_length, slots_of, with_slots_kept
from solver.editing.split_reasons import why_split
from solver.editing.timing import with_times_kept
from solver.evaluation.activities import ActivityKind
from solver.evaluation.capacity import Measures, capacities_of, measures_of, shares_of, states_capacities
from solver.evaluation.replay import latest_end, replay, rests_of
from solver.evaluation.timeline import TripTimeline
from solver.model import (
    ARCH_MEASURES,
    CAPACITIES,
    COLD_EQUIPMENT,
    CUBIC_METRE,
    HOURS_RULES,
    LOOSE,
    MOST_BREAKS,
    USUAL_UNITS,
    WEEKDAYS,
    deciding_fields,
    deciding_values,
    truck_label,
)
from solver.model.events import Fetch, Position
from solver.model.travel import MOST_FACTOR
from solver.model.values import squeezed
from solver.moves.fixed import why_closed, why_fixed
from solver.moves.terms import Carrier, Destination, Hint, NextTrip, NoTruck, SlotInTheWay, Visit
from solver.packing.cargo.turns import least_depth, turns
from solver.picked import UnitItem
from solver.plan import Trip, breaks_of, load_of, pieces_of, successors, with_room_as_boxes
from solver.provenance import LeftOut, Provenance, TableAccount
from solver.replanning.records import as_planned_until
from solver.routing.methods.limits import require_modelled
from solver.runtime.auto_budget import AUTO, CEILING_SECONDS, least_seconds
from solver.runtime.garbage import without_collection
from solver.trips import cargo_of, with_boxes
from solver.under_way import (
    as_loaded,
    closed_among_unserved,
    count_unserved,
    has_left,
    not_served,
    point_of,
    served_pieces,
    stops_done,
    stops_done_by,
)
from solver.units.articles import unit_obstacle
from solver.units.building import repicked
from solver.units.patterns import fullest as fullest_layer
from solver.units.patterns import simple_patterns
from solver.warm_up.preparing import ROUTES, prepare_part

if TYPE_CHECKING:
    from solver.moves.editor import Editor as Editor  # loads Numba; `editor_of` makes one

__all__ = [
    "ARCH_MEASURES",
    "AUTO",
    "CAPACITIES",
    "CEILING_SECONDS",
    "COLD_EQUIPMENT",
    "CROWDED_OUT",
    "CUBIC_METRE",
    "HOURS_RULES",
    "LOOSE",
    "MOST_BREAKS",
    "MOST_FACTOR",
    "ROUTES",
    "USUAL_UNITS",
    "WEEKDAYS",
    "ActivityKind",
    "Carrier",
    "Destination",
    "EqualTrucks",
    "Fault",
    "Fetch",
    "Hint",
    "HoursUsed",
    "LeftOut",
    "Locks",
    "LogEntry",
    "Measures",
    "Message",
    "NextTrip",
    "NoTruck",
    "Phrase",
    "Position",
    "Promises",
    "Provenance",
    "Reason",
    "SlotInTheWay",
    "Split",
    "TableAccount",
    "Template",
    "Trip",
    "TripTimeline",
    "UnitItem",
    "Visit",
    "as_loaded",
    "as_planned_until",
    "breaks_of",
    "breaks_served",
    "broken_by_customer",
    "capacities_of",
    "cargo_of",
    "closed_among_unserved",
    "contains",
    "count_unserved",
    "deciding_fields",
    "deciding_values",
    "editor_of",
    "first_in_line",
    "fullest_layer",
    "has_left",
    "hours_in",
    "is_due",
    "item_of",
    "joined",
    "kind_of",
    "latest_end",
    "least_depth",
    "least_seconds",
    "load_of",
    "measures_of",
    "not_served",
    "numbered",
    "pieces_of",
    "point_of",
    "prepare_part",
    "repicked",
    "replay",
    "require_modelled",
    "require_slot_length",
    "rests_of",
    "served_pieces",
    "shares_of",
    "simple_patterns",
    "slots_of",
    "squeezed",
    "states_capacities",
    "stops_done",
    "stops_done_by",
    "substituted",
    "successors",
    "truck_label",
    "turns",
    "unit_obstacle",
    "why_closed",
    "why_fixed",
    "why_split",
    "with_boxes",
    "with_room_as_boxes",
    "with_slots_kept",
    "with_times_kept",
    "without_collection",
]
