"""Each field of the model either only describes or can decide a plan, and is treated accordingly."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest

from solver import (
    Axles,
    Break,
    Compartment,
    Customer,
    Item,
    Matrix,
    Period,
    Problem,
    Rules,
    Site,
    Travel,
    Vehicle,
)
from solver.editing.equal_trucks import one_of_each
from solver.model import USUAL_UNITS, deciding_fields
from stowroute.common.what_if_effect import SAME
from stowroute.scenarios.direction import direction
from tests.solver.days import customer, day, item, truck

_PLACE = "id x y window_start window_end closed area"
DECIDING = {
    Item: """id length width height weight quantity fragile stackable rotation floor_only max_load
        max_pressure max_layers collect piece_volume pallets loading_metres load_unit temperature group
        apart_from diameter lies""",
    Site: _PLACE,
    Customer: f"{_PLACE} items service_minutes priority needs truck carrier_cost load_unit",
    Axles: """wheelbase front_axle_limit rear_axle_limit front_axle_empty rear_axle_empty front_axle_to_body
        trailer_wheelbase kingpin_setback fifth_wheel_lead trailer_axle_limit trailer_axle_empty""",
    Vehicle: """length width height count payload fixed_cost cost_per_km cost_per_hour shift_start shift_end
        axles has depot returns max_trips reload_minutes max_hours break_minutes break_start break_end
        available door_width door_height doors arch_start arch_length arch_height width_between_arches
        max_stops max_km max_volume max_pallets max_loading_metres max_units compartments container
        hours_rule max_driving_hours breaks ends_at""",
    Rules: """support min_support fragility lifo manual_lifo bearing stability axles balance lift_weight
        lift_height usable done_by""",
    Travel: "detour speed matrix traffic",
    Problem: """depot customers fleet rules travel geographic unitless routed keep_together other_depots
        cheapest ignores_needs even load_units""",
}

AXLES = Axles(wheelbase=60, front_axle_limit=900, rear_axle_limit=900)
DAY = day(
    [customer("A", items=[item()], load_unit="pallet")],
    truck(axles=AXLES, break_minutes=30, break_end=780),
    rules=Rules(lift_weight=50),
    travel=Travel(
        traffic=[Period(start=420, end=570, factor=1.6), Period(start=0, end=60, factor=2, area="other")]
    ),
)
PATHS = {
    Problem: (),
    Site: ("depot",),
    Customer: ("customers", 0),
    Item: ("customers", 0, "items", 0),
    Vehicle: ("fleet", 0),
    Axles: ("fleet", 0, "axles"),
    Rules: ("rules",),
    Travel: ("travel",),
}
OTHER_VALUES = {
    "closed": ((5.0, 10.0),),
    "matrix": Matrix(ids=("depot", "A"), distances=np.ones((2, 2))),
    "other_depots": (Site(id="yard", x=1, y=1),),
    "compartments": (Compartment(temperature="chilled"),),
    "load_units": tuple(replace(kind, tare=1) for kind in USUAL_UNITS),
    "hours_rule": "eu",
    "breaks": (Break(start=900, end=960, minutes=15),),
    "extras": {"Colour": "red"},
}
EVERY_FIELD = [(kind, each.name) for kind in DECIDING for each in fields(kind)]


def another(value):
    if is_dataclass(value):
        return changed(value, (), (deciding_fields(type(value)) or ("country",))[0])
    if isinstance(value, tuple):
        return (another(value[0]),) if value else ("other",)
    if isinstance(value, bool):
        return not value
    return f"{value}other" if isinstance(value, str) else 8 if value == 7 else 7


def changed(value, path, name):
    """With another value in one field, at the end of a path. It need not be a valid one."""
    if isinstance(value, tuple):
        return (changed(value[0], path[1:], name),)
    key = path[0] if path else name
    old, copy = getattr(value, key), object.__new__(type(value))
    new = changed(old, path[1:], name) if path else OTHER_VALUES.get(name) or another(old)
    vars(copy).update({each.name: getattr(value, each.name) for each in fields(value)} | {key: new})
    return copy


@pytest.mark.parametrize("kind", DECIDING)
def test_every_field_is_marked_as_describing_or_listed_as_deciding(kind):
    assert set(deciding_fields(kind)) == set(DECIDING[kind].split()), (
        "If no rule and no cost depends on a new field, mark it with `DESCRIBES` in solver/model/. "
        "Else list it here, and tell stowroute/scenarios/direction.py which way makes a day harder."
    )


@pytest.mark.parametrize(("kind", "name"), [each for each in EVERY_FIELD if each != (Vehicle, "name")])
def test_a_what_if_is_no_change_only_if_the_field_describes(kind, name):
    """A truck is known by its name, so one with another name is another truck."""
    is_same = direction(DAY, changed(DAY, PATHS[kind], name)) == SAME
    assert is_same == (name not in DECIDING[kind].split())


@pytest.mark.parametrize(("kind", "name"), [each for each in EVERY_FIELD if each[0] in (Vehicle, Axles)])
def test_trucks_are_equal_only_if_the_field_describes_or_counts_them(kind, name):
    (van,), (other,) = DAY.fleet, changed(DAY, PATHS[kind], name).fleet
    are_equal = len(one_of_each(DAY, [van, other])) == 1
    assert are_equal == (name in ("count", "available") or name not in DECIDING[kind].split())


def test_a_pin_makes_the_driver_matter():
    vans = [truck(name=name, driver=name) for name in ("Ann", "Bo")]
    pinned = day([customer("A", truck="Bo")], *vans)
    assert one_of_each(pinned, vans) == vans
    assert direction(pinned, replace(pinned, fleet=[replace(vans[0], driver="Bo"), vans[1]])) == ""
