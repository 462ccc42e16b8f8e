"""Reading files of new orders with what a planned day already says of its depot, trucks, goods and roads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from solver import Customer, Period, Problem, Travel, Vehicle
from stowroute.common.errors import Finding, InputError
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET
from stowroute.reading.choices import MATRIX_KINDS
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.contents.matrices import read_matrix
from stowroute.reading.contents.orders import Orders
from stowroute.reading.contents.selection.days import WHICH_DAY, Day
from stowroute.reading.contents.travel import Roads
from stowroute.reading.day import Reading
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.purposes import ForRoutes, Source
from stowroute.reading.request import Request
from stowroute.reading.setup import Setup
from stowroute.reading.tables.fields import PLAIN_ITEM
from stowroute.reading.values.cells import Cells
from stowroute.scenarios import new_orders
from stowroute.scenarios.item_cells import article_of
from stowroute.scenarios.late_goods import terms_of, usual_load_unit, usual_minutes, with_hazards_apart
from stowroute.traffic.areas import Traffic

_AGAIN = "again"  # confirms that an order which is just like a planned one is a second one
_NO_ROADS = "Give --matrix a table that has the day’s stops and the new ones."


class _ForNewOrders(ForRoutes):
    """Roads, hours and traffic are the planned day's, and the orders get them as they join it."""

    def trucks_and_roads(
        self, source: Source, orders: Orders | None, trucks: tuple[Vehicle, ...], truck_table: Cells | None
    ) -> tuple[tuple[Vehicle, ...], Roads | None]:
        return trucks, Roads(Travel())

    def completed(
        self, source: Source, problem: Problem, day: Day, usual: Traffic, periods: Sequence[Period]
    ) -> Problem:
        return problem


def for_day(request: Request, day: Problem) -> Request:
    """Whatever its options and its set-up say of goods and stops comes first."""
    if day.unitless:
        raise InputError("This plan is of a benchmark instance, which takes no orders from other files.")
    setup = request.setup or Setup()
    given = setup.with_habits(request.choices)
    has_stop_times = given.stop_minutes is not None or given.box_minutes is not None
    habits = replace(
        setup.habits,
        place_sources=day.provenance.place_sources or setup.habits.place_sources,
        country=day.provenance.country or setup.habits.country,
        stop_minutes=setup.habits.stop_minutes if has_stop_times else usual_minutes(day),
        driver_columns=day.driver_extras,
    )
    setup = replace(
        setup,
        depots=(day.depot,),
        geographic=day.geographic,
        habits=habits,
        products={**_products_of(day), **setup.products},
        load_units=overlaid(setup.load_units, day.load_units),
    )
    return replace(
        request,
        fleet=tuple(replace(truck, depot="", ends_at="") for truck in day.fleet),
        traffic=(),
        choices=replace(request.choices, date=day.date or None),
        purpose=_ForNewOrders(),
        setup=setup,
    )


def _products_of(day: Problem) -> dict[str, Product]:
    """The articles on which its lines agree, so that a new order for one needs no sizes."""
    ordering: dict[str, list[Customer]] = defaultdict(list)
    for customer in day.customers:
        for item in customer.items:
            ordering[item.id].append(customer)
    products = {}
    for name in ordering.keys() - {UNNAMED_GOODS, UNNAMED_PALLET}:
        first, *others = (article_of(customer.items_by_id[name]) for customer in ordering[name])
        if all(other == first for other in others) and not first.pop("estimated"):
            plain = {field: first.pop(field) for field in PLAIN_ITEM if field in first}
            volume, diameter = first.pop("piece_volume", None), first.pop("diameter", None) or None
            terms = terms_of(name, None, ordering[name], ())
            terms = {term: value for term, value in terms.items() if value}
            products[name] = Product(**first, **terms, volume=volume, diameter=diameter, plain=plain)
    return products


def read_new_orders(request: Request, day: Problem, report: Report) -> Reading:
    """`request` comes from `for_day`."""
    reading = request.read(report)
    has_no_depot = any(question.option == "depot" for question in reading.findings.questions)
    if has_no_depot or (reading.problem and reading.problem.geographic != day.geographic):
        places = "addresses, or a latitude and a longitude" if day.geographic else "an x and a y"
        raise InputError(f"The plan’s stops have {places}, so the new orders need that too, and no depot.")
    if asked := next(
        (q for q in reading.findings.questions if q.option == "date" and not q.is_serious), None
    ):
        found = replace(asked.about, message=asked.about.message.removesuffix(WHICH_DAY).strip(), flag="")
        raise InputError(
            f"{found} New orders must all be for the plan’s day. Correct their dates, or leave those out."
        )
    return reading


def with_orders_read(
    day: Problem, reading: Reading, cancelled: Collection[str], traffic: Traffic, failed: Collection[str] = ()
) -> Problem:
    """Orders that the day already has are not added again, and the reading's findings say so."""
    assert reading.problem
    read, orders, known, alike = reading.problem, [], [], []
    standing = [customer for customer in day.customers if customer.id not in cancelled]
    for order in (_like_the_days(each, day, reading) for each in read.customers):
        if (rest := new_orders.without_planned(day, order, cancelled)) is None:
            known.append(order)
        elif _AGAIN not in reading.choices.noted and any(new_orders.is_same_order(rest, c) for c in standing):
            alike.append(order.label)
        else:
            orders.append(rest)
    orders = new_orders.with_free_ids(day, orders)
    fleet = tuple(replace(truck, has=own.has) for truck, own in zip(day.fleet, read.fleet, strict=True))
    provenance = replace(day.provenance, tables=(*day.provenance.tables, *read.provenance.tables))
    day = _with_given_roads(replace(day, fleet=fleet, provenance=provenance), orders, reading)
    if known:
        names = some(order.label for order in known)
        reading.findings.assume(Finding(f"Already in the plan, going by their order numbers: {names}."))
    for keys, fate in ((failed, "failed"), (cancelled, "was cancelled")):
        closed = [customer for customer in day.customers if customer.id in keys]
        sent = (c for c in closed if any(new_orders.numbers_of(c) & new_orders.numbers_of(o) for o in known))
        for customer in sent:
            message = f"The order for {customer.label} {fate}, and is not planned again. "
            reading.findings.assume(
                Finding(f"{message}To send a truck after all, give it a new order number.")
            )
    if alike:
        message = f"Already in the plan with just these goods, and so not added: {some(alike)}. "
        reading.findings.ask_to_confirm(_AGAIN, Finding(f"{message}Did they order the same again?"))
    return new_orders.with_new_orders(day, orders, read.load_units, traffic, _NO_ROADS)


def _like_the_days(order: Customer, day: Problem, reading: Reading) -> Customer:
    """Goods travel as the day's do, unless the files or the options speak of load units."""
    items = [with_hazards_apart(item, day.customers, reading.choices) for item in order.items]
    is_said = reading.choices.load_unit or any("load_unit" in table.columns for table in reading.tables)
    if day.names_load_units and not is_said:
        same = next((c for c in day.customers if new_orders.is_same_place(c, order)), None)
        order = replace(order, load_unit=same.load_unit if same else "")
        items = [replace(i, load_unit=i.load_unit or usual_load_unit(i, same, day.customers)) for i in items]
    return replace(order, items=tuple(items))


def _with_given_roads(day: Problem, orders: Sequence[Customer], reading: Reading) -> Problem:
    """From a matrix among the files, the legs to and from the new stops."""
    findings, old = Findings(), day.travel.matrix
    tables = {t.kind: Cells(t, reading.choices, findings) for t in reading.tables if t.kind in MATRIX_KINDS}
    if not tables:
        return day
    if old is None:
        raise InputError("This plan’s distances are straight lines, so its new orders cannot have a matrix.")
    # The matrix has one row for a place, however many orders go there.
    places = {(c.label, c.x, c.y): c for c in (*reversed(orders), *reversed(day.customers))}
    ends = day.sites[len(day.depots) + len(day.customers) :]
    sites = (*day.depots, *reversed(places.values()), *ends)
    new = read_matrix(tables, sites, findings, len(day.depots), len(ends))
    if new is not None and (new.minutes is None) != (old.minutes is None):
        has = "has no driving times" if old.minutes is None else "has driving times"
        findings.errors.append(Finding(f"The plan’s matrix {has}. Give --matrix the same kinds of table."))
    if new is None or findings.errors:
        mistakes = [*findings.errors, *(question.about for question in findings.questions)]
        raise InputError(some(mistakes, 20, "\n"), mistakes)
    matrix = new_orders.with_legs_kept(old, new_orders.with_same_places(new, places.values(), day.customers))
    return replace(day, travel=replace(day.travel, matrix=matrix))
