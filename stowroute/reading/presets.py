"""Common trucks, with typical sizes, payloads, doors and axles. Costs differ by firm: none are assumed."""

from dataclasses import replace
from typing import Any

from solver import Axles, Vehicle
from solver.for_app import ARCH_MEASURES

OPENING_MEASURES = ("door_width", "door_height")

_Weights = tuple[float, float]  # of an axle: its limit, and what it carries empty


def _rigid(wheelbase: int, to_body: int, front: _Weights, rear: _Weights) -> Axles:
    return Axles(
        wheelbase=wheelbase,
        front_axle_to_body=to_body,
        front_axle_limit=front[0],
        front_axle_empty=front[1],
        rear_axle_limit=rear[0],
        rear_axle_empty=rear[1],
        typical=True,
    )


def _coupled(tractor: Axles, *, lead: int, setback: int, wheelbase: int, group: _Weights) -> Axles:
    return replace(
        tractor,
        fifth_wheel_lead=lead,
        kingpin_setback=setback,
        trailer_wheelbase=wheelbase,
        trailer_axle_limit=group[0],
        trailer_axle_empty=group[1],
    )


# A container has none: its axles are those of whatever carries it.
_AXLES = {
    "Van": _rigid(3665, 1400, front=(1860, 1350), rear=(2250, 950)),
    "Luton van": _rigid(4325, 1500, front=(1850, 1400), rear=(2300, 1100)),
    "7.5 t box": _rigid(4200, 750, front=(3400, 2650), rear=(5000, 2250)),
    "Curtain-sider": _rigid(5800, 700, front=(7100, 4600), rear=(11500, 3900)),
    "26 ft box truck": _rigid(6858, 1829, front=(4536, 3402), rear=(8618, 3856)),
    "13.6 m trailer": _coupled(
        _rigid(3700, 0, front=(7500, 5500), rear=(11500, 3800)),
        lead=600,
        setback=1600,
        wheelbase=7700,
        group=(24000, 5000),
    ),
    "53 ft trailer": _coupled(
        _rigid(5842, 0, front=(5443, 4853), rear=(15422, 5715)),
        lead=305,
        setback=915,
        wheelbase=12497,
        group=(15422, 3765),
    ),
}

_OPENINGS = {
    "Van": (1560, 1840),
    "Luton van": (1950, 2000),
    "7.5 t box": (2300, 2150),
    "13.6 m trailer": (2450, 2650),
    "26 ft box truck": (2362, 2286),
    "53 ft trailer": (2489, 2768),
    "20 ft container": (2340, 2280),
    "40 ft container": (2340, 2280),
    "40 ft high cube": (2340, 2585),
}
_BODIES: dict[str, dict[str, Any]] = {
    name: dict(zip(OPENING_MEASURES, opening, strict=True)) for name, opening in _OPENINGS.items()
}
_BODIES["Van"] |= {"arch_start": 1815, "arch_length": 900, "arch_height": 380, "width_between_arches": 1350}
for _name in ("20 ft container", "40 ft container", "40 ft high cube"):
    _BODIES[_name]["container"] = True
_BODIES["Curtain-sider"] = {"doors": ("rear", "left", "right")}

PRESETS: dict[str, Vehicle] = {
    truck.name: replace(truck, axles=_AXLES.get(truck.name), **_BODIES[truck.name])
    for truck in (
        Vehicle(name="Van", length=3400, width=1750, height=1900, payload=1200),
        Vehicle(name="Luton van", length=4100, width=2050, height=2200, payload=1000),
        Vehicle(name="7.5 t box", length=6100, width=2400, height=2300, payload=2600),
        Vehicle(name="Curtain-sider", length=8000, width=2480, height=2500, payload=9500),
        Vehicle(name="13.6 m trailer", length=13600, width=2450, height=2700, payload=24000),
        Vehicle(name="26 ft box truck", length=7925, width=2439, height=2439, payload=4536),
        Vehicle(name="53 ft trailer", length=16002, width=2515, height=2794, payload=20412),
        Vehicle(name="20 ft container", length=5898, width=2352, height=2393, payload=28200),
        Vehicle(name="40 ft container", length=12032, width=2352, height=2393, payload=26700),
        Vehicle(name="40 ft high cube", length=12032, width=2352, height=2698, payload=26500),
    )
}


def typical_parts(truck: Vehicle) -> list[str]:
    """Those of "opening" and "wheel arches" that are still a preset's.

    Under another name, the preset is known by the sides on which that part depends.
    """
    return [
        part
        for part, names, sides in (
            ("opening", OPENING_MEASURES, ("width", "height")),
            ("wheel arches", ARCH_MEASURES, ("length", "width")),
        )
        if any(
            _agree(truck, preset, names) and (truck.name == preset.name or _agree(truck, preset, sides))
            for preset in PRESETS.values()
        )
    ]


def _agree(truck: Vehicle, preset: Vehicle, names: tuple[str, ...]) -> bool:
    return all(getattr(preset, name) and getattr(truck, name) == getattr(preset, name) for name in names)


def find_preset(name: str) -> Vehicle | None:
    """The one preset whose name starts like this, whatever the case and spaces: "van", "7.5t", "53 ft"."""
    wanted = _squeezed(name)
    found = [truck for truck in PRESETS.values() if _squeezed(truck.name).startswith(wanted)]
    return found[0] if len(found) == 1 else None


def _squeezed(name: str) -> str:
    return "".join(name.casefold().replace("-", " ").split())
