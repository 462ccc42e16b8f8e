"""A pick sheet for each pallet or cage, in the order in which the dock needs them."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from reportlab.platypus import Flowable

from solver.for_app import UnitItem
from stowroute.common.result import Result
from stowroute.common.units import Units, date_in_words
from stowroute.exports.pdf.grid import Line, Row, grid
from stowroute.exports.pdf.layer_drawings import Article, layer_drawings
from stowroute.exports.pdf.paging import MARGIN, paper_for, print_pages
from stowroute.exports.pdf.shapes import badge_width, draw_badge
from stowroute.exports.pdf.typesetting import Text, new_canvas, pdf_colour
from stowroute.views import style
from stowroute.views.loads import goods
from stowroute.views.plans.summary import truck_name
from stowroute.views.plans.version_code import version_of
from stowroute.views.units.cold import cold_mark, compartment_name, compartment_of
from stowroute.views.units.contents import amounts_of, case_noun
from stowroute.views.units.dispatch import Dispatch, dispatches
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.layers import Layer, layers_of
from stowroute.views.units.names import unit_name_and_id

BY_CARRIER = "By carrier"
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # none that look like a digit
_SIZE, _TITLE_SIZE = 9, 13
_SHARES = (0.07, 0.07, 0.43, 0.18, 0.1, 0.15)
_KEY = (
    "The units come in loading order. Each layer is drawn from above, with the near side at the bottom. "
    "Grey: already stacked. A case rests on whatever is under it."
)
_NONE_PICKED = "Nothing in this plan has to be picked onto a pallet or a cage."


def pick_sheets(result: Result, units: Units, title: str, on_progress: Callable[[float], None]) -> bytes:
    """The trip that leaves first comes first, and each starts a new page. A carrier's units come last."""
    file, paper, trips = io.BytesIO(), paper_for(units), result.plan.trucks
    canvas, width = new_canvas(file, paper, f"Pick sheets: {title}"), paper[0] - 2 * MARGIN
    by_trip, apart = defaultdict(list), KeptApart(result.problem)
    for each in dispatches(result):
        if each.is_picked:
            by_trip[each.trip].append(each)
    for done, trip in enumerate(sorted(by_trip, key=lambda n: (1, 0) if n is None else (0, trips[n].leaves))):
        on_progress(done / len(by_trip))
        name = BY_CARRIER if trip is None else result.plan.name_of(trip)
        first, *later = (list(_sheet(result, each, apart, units, width)) for each in by_trip[trip])
        story = [[*_heading(result, trip, by_trip[trip], units), *first], *later]
        print_pages(canvas, paper, f"Pick sheets · {name} · {title}", version_of(result, trip), story)
    if not by_trip:
        print_pages(canvas, paper, f"Pick sheets · {title}", version_of(result), [Text(_NONE_PICKED, 11)])
    canvas.save()
    return file.getvalue()


def _heading(
    result: Result, trip: int | None, picked: Sequence[Dispatch], units: Units
) -> Iterator[Flowable]:
    said = [date_in_words(result.problem.date), f"Pick {goods.pieces_in_words(each.unit for each in picked)}"]
    if trip is None:
        name, listing = BY_CARRIER, "the carrier’s list"
        items = [i for e in result.plan.by_carrier for i in result.problem.customers_by_id[e.customer].items]
    else:
        own = result.plan.trucks[trip]
        name, listing = truck_name(result, trip), f"the {own.noun}’s sheet"
        items = goods.items_on(result.problem, [own])
        if own.stops:
            said.insert(1, f"Leaves {result.sites_of(trip)[0].label} at {units.clock(own.leaves)}")
    if loose := [item for item in items if not (item.collect or isinstance(item, UnitItem))]:
        said.append(f"Loose goods are on {listing}: {goods.pieces_in_words(loose)}")
    yield Text(name, 17, bold=True, after=2)
    yield Text(f"{'. '.join(filter(None, said))}.", 9.5, after=2)
    yield Text(_KEY, 7.5, colour=style.MUTED)


def _sheet(
    result: Result, each: Dispatch, apart: KeptApart, units: Units, width: float
) -> Iterator[Flowable]:
    customer, unit, layers = each.customer, each.unit, layers_of(each.unit.unit)
    articles = _articles(unit, layers)
    title = " · ".join(filter(None, (unit_name_and_id(customer, unit), customer.label)))
    yield _Title(title, cold_mark(unit), width)
    if marks := apart.marks([unit]):
        yield Text(marks, 11, bold=True, after=1)
    said = [_destination(result, each), each.order and f"Order {each.order}", amounts_of(unit, units)]
    yield Text(f"{'. '.join(filter(None, said))}.", 9.5, after=2)
    has_orders = len({item.order_id for item in unit.goods}) > 1
    rows = [_row(article, layers, apart, units, has_orders=has_orders) for article in articles.values()]
    headings = [
        "Pick",
        f"{case_noun(unit.goods).capitalize()}s",
        "Article",
        units.size.heading("Size"),
        units.weight.heading("Each"),
        "In layers",
    ]
    yield grid(headings, rows, [share * width for share in _SHARES], _SIZE, numeric=(1,))
    yield from layer_drawings(unit, layers, articles, width)


def _destination(result: Result, each: Dispatch) -> str:
    if each.trip is None:
        return BY_CARRIER
    trip = result.plan.trucks[each.trip]
    part = compartment_of(trip, each.box) if each.box else None
    said = (
        result.plan.name_of(each.trip),
        f"stop {each.stop}" if each.stop else "",
        f"loading step {each.step}",
        compartment_name(trip, part) if part else "",
    )
    return ", ".join(filter(None, said))


def _articles(unit: UnitItem, layers: Sequence[Layer]) -> Mapping[str, Article]:
    """Lettered in the order in which the picker needs them."""
    items = {item.id: item for item in unit.goods}
    names = dict.fromkeys(box.item for layer in layers for box in layer.boxes)
    return {name: Article(_letter(n), items[name], style.stop_colour(n)) for n, name in enumerate(names)}


def _letter(position: int) -> str:
    """After Z come AA and AB."""
    rounds, last = divmod(position, len(_LETTERS))
    return (_letter(rounds - 1) if rounds else "") + _LETTERS[last]


def _row(
    article: Article, layers: Sequence[Layer], apart: KeptApart, units: Units, *, has_orders: bool
) -> Row:
    item = article.item
    order = f"order {item.order_id}" if has_orders and item.order_id else ""
    notes = ", ".join(filter(None, (apart.marks([item]), goods.care_of(item), order)))
    length, width, height = map(units.size.number, (item.length, item.width, item.height))
    size = (
        f"Ø {width} × {length if item.lies else height}"
        if item.diameter
        else f"{length} × {width} × {height}"
    )
    numbers = [layer.number for layer in layers if any(box.item == item.id for box in layer.boxes)]
    is_run = numbers[2:] and numbers[-1] - numbers[0] + 1 == len(numbers)
    cells = [
        [Line(article.letter, bold=True, tick=True)],
        [Line(f"{item.quantity:,}", bold=True)],
        [Line(goods.item_name(item) + (f" ({notes})" if notes else ""))],
        [Line(size)],
        [Line(units.weight.number(item.weight) if item.weight else "")],
        [Line(f"{numbers[0]} to {numbers[-1]}" if is_run else ", ".join(map(str, numbers)))],
    ]
    return Row(cells, article.colour)


class _Title(Text):
    """Under a line to cut along, with any cold mark at its right."""

    def __init__(self, text: str, mark: str, width: float) -> None:
        room = width - (badge_width(mark, _TITLE_SIZE) + 8 if mark else 0)
        super().__init__(text, _TITLE_SIZE, bold=True, before=16, after=1, room=room)
        self._mark = mark

    def draw(self) -> None:
        super().draw()
        if self._mark:
            draw_badge(self.canv, self.width, self.height - _TITLE_SIZE, self._mark, _TITLE_SIZE)
        self.canv.setStrokeColor(pdf_colour(style.MUTED))
        self.canv.setLineWidth(0.5)
        self.canv.setDash(4, 3)
        self.canv.line(0, self.height + 7, self.width, self.height + 7)
