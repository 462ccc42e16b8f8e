"""Items as the packer sees them under given rules."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from solver.compiled.records import Array, new_array
from solver.model import Item, Rules, Temperature
from solver.packing.cargo.turns import turns
from solver.packing.records import ANY_LAYERS, NO_LIMIT, Line
from solver.picked import UnitItem
from solver.pile import OWN_STACK

_ROUNDING = 1 + 1e-11  # less than the checker's
_ANY_HEIGHT = 1 << 30
TEMPERATURE_BITS = {temperature: 1 << number for number, temperature in enumerate(Temperature)}
_ANYWHERE = sum(TEMPERATURE_BITS.values())


def highest_base(item: Item, rules: Rules) -> int:
    if item.floor_only:
        return 0
    is_heavy = rules.lift_weight is not None and item.weight > rules.lift_weight
    return int(min(rules.lift_height, _ANY_HEIGHT)) if is_heavy else _ANY_HEIGHT


def _strength(item: Item) -> float:
    if item.max_pressure is not None:
        return item.max_pressure
    is_assumed = item.is_measured and item.weight and item.max_load is None
    return item.weight / item.volume * OWN_STACK if is_assumed else math.inf


def line_records(items: Sequence[Item], rules: Rules) -> Array[Line]:
    """One line per item, whose id is its position. Goods without sizes must have been joined into blocks."""
    lines = new_array(Line, len(items))
    sizes = [turns(item) for item in items]
    lines["id"] = np.arange(len(items))
    lines["quantity"] = [item.quantity for item in items]
    lines["volume"] = [item.volume for item in items]
    lines["mean_side"] = np.cbrt(lines["volume"])
    lines["weight"] = [item.weight for item in items]
    lines["highest"] = [highest_base(item, rules) for item in items]
    lines["fragile"] = [item.fragile and rules.fragility for item in items]
    lines["stackable"] = [(item.stackable or not rules.fragility) and item.max_layers != 1 for item in items]
    lines["max_layers"] = [min(item.max_layers or ANY_LAYERS, ANY_LAYERS) for item in items]
    lines["collect"] = [item.collect for item in items]
    lines["temperatures"] = [
        _ANYWHERE if item.collect else TEMPERATURE_BITS[item.temperature] for item in items
    ]
    lines["is_unit"] = [isinstance(item, UnitItem) for item in items]
    lines["estimated"] = [not item.is_measured for item in items]
    lines["x_limit"] = lines["y_limit"] = NO_LIMIT
    lines["turn_count"] = [len(allowed) for allowed in sizes]
    lines["turns"] = np.reshape([(allowed * 6)[:6] for allowed in sizes], (-1, 6, 3))
    lines["strength"] = lines["max_load"] = math.inf
    if rules.bearing:
        lines["pressure"] = lines["weight"] / lines["turns"][:, :, :2].prod(axis=2).max(axis=1, initial=1)
        lines["strength"] = [_ROUNDING * _strength(item) for item in items]
        lines["max_load"] = [
            math.inf if item.max_load is None else _ROUNDING * item.max_load for item in items
        ]
        lines["strength"][lines["max_load"] == 0] = 0  # so that nothing is even tried on it
    return lines
