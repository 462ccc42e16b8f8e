"""Warnings about values that are possible but probably not meant."""

from __future__ import annotations

import math
from statistics import median

from solver import Item
from stowroute.common.errors import Finding
from stowroute.places.geometry import Point, kilometres
from stowroute.reading.contents.customers.sites import SiteEntry
from stowroute.reading.contents.goods.bulk import VOLUMES, Line
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, Remedy, rows_named
from stowroute.reading.notation.measures import DEFAULT_UNITS, UNIT_NAMES, Measure
from stowroute.reading.tables.columns import column_key, meaning_text
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.values.cells import Cells

_FAR_KM, _FAR_TIMES_USUAL = 100, 6
_MOST_NAMED = 10
# Rough outlines of where people live: south, north, west, east.
_INHABITED = (
    (35, 71, -25, 60),
    (7, 66, -168, -52),
    (-56, 13, -82, -34),
    (-35, 37, -18, 41),
    (1, 16, 41, 46),
    (-26, -11, 43, 58),
    (16, 42, 34, 60),
    (5, 66, 60, 146),
    (-48, 5, 95, 179),
)
_SMALLEST_BOX, _LARGEST_BOX = 30, 14_000  # mm, by the longest side
_USUAL_SMALLEST, _USUAL_LARGEST = 100, 4_000
_DENSEST = 8_000  # kg/m³, solid steel
_USUAL_DENSEST, _LIGHTEST = 2_500, 1
_LARGEST_VOLUME = 120  # m³
_SIZES, _WEIGHTS = (*SIDES, "dimensions"), ("weight", "line_weight")


def check_places(entries: list[SiteEntry], geographic: bool, findings: Findings) -> None:
    placed = [(entry, entry.values["point"]) for entry in entries if "point" in entry.values]
    if len(placed) < 2:
        return
    centre = median(point[0] for _, point in placed), median(point[1] for _, point in placed)
    away = [_kilometres(point, centre, geographic) for _, point in placed]
    limit = max(_FAR_KM, _FAR_TIMES_USUAL * median(away))
    far = [(entry, point, km) for (entry, point), km in zip(placed, away, strict=True) if km > limit]
    for entry, point, km in far[:_MOST_NAMED]:
        swapped = geographic and _kilometres(point[::-1], centre, geographic) <= limit
        remedy = "Its latitude and longitude look swapped." if swapped else "Check its location."
        message = f"{entry.id} lies about {km:,.0f} km from the other stops. {remedy}"
        findings.warnings.append(entry.finding(message, "latitude", "coordinates", "x", "address"))
    source = placed[-1][0].finding("").source
    if geographic and not _is_inhabited(centre) and _is_inhabited(centre[::-1]):
        message = (
            f"The stops lie around latitude {centre[1]:.1f}, longitude {centre[0]:.1f}, where few people "
            "live. Latitude and longitude may be swapped; check the map."
        )
        findings.warnings.append(Finding(message, source))
    elif not geographic and max(away) < 2 and math.hypot(*centre) > 10 and _is_inhabited(centre):
        message = (
            "x and y are read as kilometres but look like degrees. If so, name them longitude and latitude."
        )
        findings.warnings.append(Finding(message, source, flag="--column"))


def check_boxes(cells: Cells, lines: list[Line]) -> None:
    _check_volumes(
        cells, [(row, item) for row, item in lines if item and item.piece_volume and not item.estimated]
    )
    boxes = [
        (row, _telling_side(item), item.weight / item.volume * 1e9, item.quantity)
        for row, item in lines
        if item and item.is_measured
    ]
    if not boxes:
        return
    side, density = median(box[1] for box in boxes), median(box[2] for box in boxes)
    remedies: list[Remedy | None] = []
    if side > _USUAL_LARGEST:
        message = f"The usual box is {side / 1000:g} m long. The sizes may be in another unit, such as mm."
        remedies = [_in_unit(cells, _SIZES, "mm")]
    elif side < _USUAL_SMALLEST:
        message = (
            f"The usual box is only {side:g} mm long. The sizes may be in another unit, such as m or ft."
        )
        remedies = [_in_unit(cells, _SIZES, unit) for unit in ("cm", "m", "in", "ft")]
    elif density > _USUAL_DENSEST:
        message = "The boxes are denser than concrete. Check the units: sizes in inches, or weights in grams?"
        remedies = [_in_unit(cells, _SIZES, "in"), *(_in_unit(cells, _WEIGHTS, unit) for unit in ("lb", "g"))]
        if median(box[2] / box[3] for box in boxes) <= _USUAL_DENSEST:
            remedies.append(_by_line(cells))
    elif 0 < density < _LIGHTEST:
        message = "The boxes are lighter than air. Check the units: sizes in mm, or weights in tonnes?"
        remedies = [_in_unit(cells, _SIZES, "mm"), _in_unit(cells, _WEIGHTS, "t")]
    else:
        _check_each(cells, boxes)
        return
    about = Finding(
        f"{message} They are planned as written.", cells.table.source, flag="--size-unit, --weight-unit"
    )
    name = "sizes" if "long" in message else "density"
    cells.findings.ask_to_confirm(name, about, *filter(None, remedies))


def _telling_side(item: Item) -> int:
    """The longest, except that pipes may well be as long as a trailer."""
    side = max(item.length, item.width, item.height)
    return min(side, _USUAL_LARGEST) if item.lies and side <= _LARGEST_BOX else side


def _check_volumes(cells: Cells, lines: list[tuple[Row, Item]]) -> None:
    if not lines:
        return
    densities = [item.weight / item.piece_volume for _, item in lines if item.weight]
    has_unit = "volume_unit" in cells.columns or any(
        cells.columns[n].unit for n in VOLUMES if n in cells.columns
    )
    is_bare = not has_unit and any(
        cells.text(row, n)[-1:].isdigit() and " " not in cells.text(row, n)
        for row, _ in lines[:200]
        for n in VOLUMES
    )
    in_pounds = any(cells.columns[name].unit == "lb" for name in _WEIGHTS if name in cells.columns)
    remedies = [_in_unit(cells, VOLUMES, unit) for unit in ("l", "ft3", "cm3")]
    if (usual := median(item.piece_volume for _, item in lines)) > _LARGEST_VOLUME:
        message = f"The usual piece has {usual:,g} m³, which no truck holds. Is the volume in another unit?"
    elif densities and median(densities) < _LIGHTEST:
        message = "The goods are lighter than air. Check the units: volumes in litres, or weights in tonnes?"
        remedies.append(_in_unit(cells, _WEIGHTS, "t"))
    elif densities and median(densities) > _DENSEST:
        message = "The goods are denser than steel. Check the units: are the weights in grams?"
        remedies = [_in_unit(cells, _WEIGHTS, "g"), _by_line(cells)]
    elif is_bare and in_pounds:
        message = "The volumes name no unit and are read as cubic metres, though the weights are in pounds."
    else:
        return
    about = Finding(f"{message} They are planned as written.", cells.table.source, flag="--column")
    cells.findings.ask_to_confirm("volumes", about, *filter(None, remedies))


def _check_each(cells: Cells, boxes: list[tuple[Row, int, float, int]]) -> None:
    column, dense = "length" if "length" in cells.columns else "dimensions", []
    for row, side, density, _ in boxes:
        if not _SMALLEST_BOX <= side <= _LARGEST_BOX:
            cells.remark(row, column, "The sizes in {rows} look like another unit. Check them.")
        elif density > _DENSEST:
            dense.append(row.number)
    if dense:
        message = (
            f"A box in {rows_named(dense)} is denser than steel. Check its units. It is planned as written."
        )
        header = cells.columns["weight"].header if "weight" in cells.columns else ""
        about = Finding(message, cells.table.source, column=header)
        cells.findings.ask_to_confirm("density", about, *filter(None, [_by_line(cells)]))


def _in_unit(cells: Cells, fields: tuple[str, ...], unit: str) -> Remedy | None:
    """For this table's columns alone: the trucks' may be right."""
    columns = [cells.columns[name] for name in fields if name in cells.columns]
    measure = {_SIZES: Measure.SIZE, VOLUMES: Measure.VOLUME}.get(fields, Measure.WEIGHT)
    if not columns or (columns[0].unit or DEFAULT_UNITS[measure]) == unit:
        return None
    steps = (("column", column_key(cells.table.grid, c.header), meaning_text(c.field, unit)) for c in columns)
    return Remedy(f"{measure.value.title()}s are in {UNIT_NAMES[unit]}", tuple(steps))


def _by_line(cells: Cells) -> Remedy | None:
    if (column := cells.columns.get("weight")) is None or "quantity" not in cells.columns:
        return None
    meaning = meaning_text("line_weight", column.unit) if column.unit else "line_weight"
    return Remedy(
        "A weight is the whole line’s", (("column", column_key(cells.table.grid, column.header), meaning),)
    )


def _kilometres(a: Point, b: Point, geographic: bool) -> float:
    return kilometres(a, b) if geographic else math.dist(a, b)


def _is_inhabited(point: Point) -> bool:
    return any(
        south <= point[1] <= north and west <= point[0] <= east for south, north, west, east in _INHABITED
    )
