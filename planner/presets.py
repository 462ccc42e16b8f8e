"""Common trucks, with typical inner sizes and payloads. Costs differ by firm, so none are assumed."""

from solver import Vehicle

PRESETS: dict[str, Vehicle] = {
    truck.name: truck
    for truck in (
        Vehicle(name="Van", length=3400, width=1750, height=1900, payload=1200),
        Vehicle(name="7.5 t box", length=6100, width=2400, height=2300, payload=2600),
        Vehicle(name="13.6 m trailer", length=13600, width=2450, height=2700, payload=24000),
        Vehicle(name="26 ft box truck", length=7925, width=2439, height=2439, payload=4536),
        Vehicle(name="53 ft trailer", length=16002, width=2515, height=2794, payload=20412),
        Vehicle(name="20 ft container", length=5898, width=2352, height=2393, payload=28200),
        Vehicle(name="40 ft container", length=12032, width=2352, height=2393, payload=26700),
        Vehicle(name="40 ft high cube", length=12032, width=2352, height=2698, payload=26500),
    )
}


def find_preset(name: str) -> Vehicle | None:
    """The one preset whose name starts like this, whatever the case and spaces: "van", "7.5t", "53 ft"."""
    wanted = _squeezed(name)
    found = [truck for truck in PRESETS.values() if _squeezed(truck.name).startswith(wanted)]
    return found[0] if len(found) == 1 else None


def _squeezed(name: str) -> str:
    return "".join(name.casefold().replace("-", " ").split())
