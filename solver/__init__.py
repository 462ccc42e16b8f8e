"""Routes with loads. The names in `__all__` are the public interface; every submodule is private."""

from solver.api.filling import Filled, fill
from solver.api.loads import LOADING_METHODS, load, shortest_load
from solver.api.moving import move_stop, reorder_stops, swap_stops
from solver.api.ranking import rank
from solver.api.solving import METHODS, recombine, solve
from solver.api.what_ifs import adapt, adopt_routes, replan
from solver.checking.bearing import strength_used
from solver.checking.plans import check
from solver.checking.violation import Violation
from solver.checking.weights import AxleLoad, axle_loads
from solver.editing.slots import promise_slots
from solver.model import (
    Axles,
    Break,
    Compartment,
    Customer,
    Item,
    LoadUnit,
    Matrix,
    Period,
    Priority,
    Problem,
    Rotation,
    Rules,
    Site,
    Temperature,
    Travel,
    Vehicle,
)
from solver.model.events import Event
from solver.moves.terms import MoveRefused
from solver.picked import with_units
from solver.plan import (
    Box,
    BrokenSlot,
    ByCarrier,
    Counted,
    EstimatedRoom,
    OwnPlan,
    PlacedCompartment,
    Plan,
    PlannedBreak,
    Progress,
    ShortestLoad,
    Stop,
    TripEnd,
    Truck,
    Unit,
    Unserved,
)
from solver.runtime.threads import core_count
from solver.trips import build_shift, build_truck
from solver.units.building import build_units
from solver.warm_up.preparing import prepare

__all__ = [
    "LOADING_METHODS",
    "METHODS",
    "AxleLoad",
    "Axles",
    "Box",
    "Break",
    "BrokenSlot",
    "ByCarrier",
    "Compartment",
    "Counted",
    "Customer",
    "EstimatedRoom",
    "Event",
    "Filled",
    "Item",
    "LoadUnit",
    "Matrix",
    "MoveRefused",
    "OwnPlan",
    "Period",
    "PlacedCompartment",
    "Plan",
    "PlannedBreak",
    "Priority",
    "Problem",
    "Progress",
    "Rotation",
    "Rules",
    "ShortestLoad",
    "Site",
    "Stop",
    "Temperature",
    "Travel",
    "TripEnd",
    "Truck",
    "Unit",
    "Unserved",
    "Vehicle",
    "Violation",
    "adapt",
    "adopt_routes",
    "axle_loads",
    "build_shift",
    "build_truck",
    "build_units",
    "check",
    "core_count",
    "fill",
    "load",
    "move_stop",
    "prepare",
    "promise_slots",
    "rank",
    "recombine",
    "reorder_stops",
    "replan",
    "shortest_load",
    "solve",
    "strength_used",
    "swap_stops",
    "with_units",
]
