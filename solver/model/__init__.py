"""What is to be planned: orders, trucks, rules and roads.

Sizes are whole millimetres, weights kilograms, distances kilometres, and times minutes after midnight.
Stated volumes are cubic metres. Goods and trucks whose sizes are not known have 0 for all three.
Every class checks its own values and raises `ValueError` in words that a planner can act on.
"""

from solver.model.breaks import Break
from solver.model.goods import COLD_EQUIPMENT, CUBIC_METRE, Item, Rotation, Temperature, cold_meant_by
from solver.model.load_units import LOOSE, USUAL_UNITS, LoadUnit
from solver.model.problem import Problem
from solver.model.rules import Rules
from solver.model.sites import Customer, Priority, Site
from solver.model.travel import WEEKDAYS, Matrix, Period, Travel
from solver.model.values import deciding_fields, deciding_values
from solver.model.vehicles import (
    ARCH_MEASURES,
    CAPACITIES,
    HOURS_RULES,
    MOST_BREAKS,
    Axles,
    Compartment,
    Vehicle,
    truck_label,
)

__all__ = [
    "ARCH_MEASURES",
    "CAPACITIES",
    "COLD_EQUIPMENT",
    "CUBIC_METRE",
    "HOURS_RULES",
    "LOOSE",
    "MOST_BREAKS",
    "USUAL_UNITS",
    "WEEKDAYS",
    "Axles",
    "Break",
    "Compartment",
    "Customer",
    "Item",
    "LoadUnit",
    "Matrix",
    "Period",
    "Priority",
    "Problem",
    "Rotation",
    "Rules",
    "Site",
    "Temperature",
    "Travel",
    "Vehicle",
    "cold_meant_by",
    "deciding_fields",
    "deciding_values",
    "truck_label",
]
