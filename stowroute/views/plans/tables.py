"""A plan as tables. Amounts stay numbers, with their unit in the heading; names are plain text."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import compress

import pandas as pd

from solver import Box, Customer, Item, Priority, Problem, Site
from solver.for_app import Trip, UnitItem, cargo_of, not_served, pieces_of
from stowroute.common.fewest_trucks import has_customers
from stowroute.common.plan_kinds import WITH_ROUTES
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.reading.findings import some
from stowroute.reading.tables.fields import PLAIN_CUSTOMER, PLAIN_ITEM, Field
from stowroute.reading.tables.fields.showing import cells_of
from stowroute.views.loads import axles, goods
from stowroute.views.loads.fill import Fill, fills
from stowroute.views.loads.floor import FLOOR
from stowroute.views.loads.goods import handling
from stowroute.views.loads.listing import loading_list
from stowroute.views.loads.positions import size_in_words
from stowroute.views.loads.securing import slack_in
from stowroute.views.loads.steps import stop_in_words, stop_positions
from stowroute.views.plans.amount_columns import (
    added_capacities,
    amount_cells,
    amount_headings,
    box_count,
    gaps_in_words,
    weight_cell,
    with_goods_columns,
)
from stowroute.views.plans.display import (
    OF_THE_TRUCK,
    front_of_plan,
)
from stowroute.views.plans.splits import split_note
from stowroute.views.plans.summary import goods_with_cases, has_costs, item_of, left_behind, left_in_words
from stowroute.views.plans.version_code import version_of
from stowroute.views.running import progress
from stowroute.views.times.breaks import breaks_on, minutes_waited
from stowroute.views.times.ends import aboard_in_words, end_elsewhere, name_of_end
from stowroute.views.times.hours import driving_by_trip
from stowroute.views.times.windows import finish_by
from stowroute.views.units.cold import cold_mark, cold_marks, compartment_name, compartment_of
from stowroute.views.units.contents import content_lines
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.names import picked_among

_PAPERS = ("Order", "Date", "Phone", "Delivery notes")
_ABOUT = ("Description", "Order")
_COMPARTMENT, _ON_IT = "Compartment", "On it"


def paperwork(customer: Customer, items: Iterable[Item] = ()) -> dict[str, str]:
    """`items` are those on one truck, which may be of only some of the customer's orders."""
    numbers = (line.order_id for item in items for line in item.contents)
    orders = ", ".join(dict.fromkeys(filter(None, numbers))) or customer.order_id
    return dict(zip(_PAPERS, (orders, customer.date, customer.phone, customer.notes), strict=True))


def place_of(problem: Problem, site: Site) -> str:
    """The address, or else the coordinates."""
    x, y = site.x, site.y
    point = f"{y:.5f}, {x:.5f}" if problem.geographic else f"x {x:g}, y {y:g}"
    return ", ".join(
        filter(None, (site.address_2 if isinstance(site, Customer) else "", site.address or point))
    )


def _about(customer: Customer, item: Item) -> tuple[str, str]:
    return item.description, item.order_id or customer.order_id


def _without_unused(table: pd.DataFrame) -> pd.DataFrame:
    optional = {*_PAPERS, *_ABOUT, _COMPARTMENT, _ON_IT}
    return table.drop(columns=[name for name in optional if name in table and not table[name].any()])


def _with_plain(
    table: pd.DataFrame, things: Sequence[object], fields: Mapping[str, Field], units: Units
) -> pd.DataFrame:
    """The registry's plain fields of each row's customer or item, as far as any row has them."""
    used = {
        name: field
        for name, field in fields.items()
        if any(getattr(each, name) != field.default for each in things)
    }
    added = pd.DataFrame([cells_of(each, used, units) for each in things], index=table.index, dtype=object)
    return pd.concat([table, added.fillna("")], axis="columns") if used else table


def trucks_table(result: Result, units: Units) -> pd.DataFrame:
    problem, rows = result.problem, []
    known = [fills(problem, [trip]) for trip in result.plan.trucks]
    cargoes = [goods.items_on(problem, [goods.whole_load(trip)]) for trip in result.plan.trucks]
    filled = [*([FLOOR] if any(FLOOR in of_trip for of_trip in known) else []), goods.VOLUME, goods.WEIGHT]
    filled += [c for c in (*goods.SPACE[1:], goods.PIECES) if any(c in of_trip for of_trip in known)]
    for (number, truck), items, of_trip in zip(chosen_trips(result, None), cargoes, known, strict=True):
        weight = of_trip.get(goods.WEIGHT)
        delivered, collected = ([item for item in items if item.collect == way] for way in (False, True))
        shares = (of_trip[capacity].share if capacity in of_trip else None for capacity in filled)
        rows.append(
            (
                *(*number, truck.vehicle, len(truck.stops), box_count(delivered), box_count(collected)),
                *([] if problem.is_measured else [goods_with_cases(items)]),
                *(
                    units.clock(truck.leaves),
                    "" if progress.is_stranded(truck) else units.clock(truck.returns),
                ),
                *(units.distance.value(truck.distance), round(truck.cost, 2)),
                units.weight.value(weight.amount) if weight else None,
                *(None if share is None else round(100 * share) for share in shares),
            )
        )
    percentages = [f"Fill by {goods.title_of(capacity, units).lower()} (%)" for capacity in filled]
    headings = [
        *(*whose_headings(result), "Type", "Stops", "Boxes", "Collected"),
        *([] if problem.is_measured else ["Goods"]),
        *("Leaves", "Returns", units.distance.heading("Distance"), "Cost"),
        *(units.weight.heading("Weight"), *percentages),
    ]
    table = pd.DataFrame(rows, columns=headings).astype(dict.fromkeys(percentages, "Int64"))
    table = with_goods_columns(table, cargoes, result)
    if any(marks := list(map(KeptApart(problem).marks, cargoes))):
        table["Group"] = marks
    if not problem.is_measured:
        table["Note"] = [_note_on_fills(of_trip.values(), units) for of_trip in known]
    positions = range(len(table))
    if len(depots := result.kind.depots(problem)) > 1:
        table.insert(headings.index("Stops"), "Depot", [result.sites_of(n)[0].label for n in positions])
    ends = [
        None if progress.is_stranded(t) else end_elsewhere(result, n)
        for n, t in enumerate(result.plan.trucks)
    ]
    if any(ends):
        table.insert(list(table).index("Returns") + 1, "Ends at", [end.label if end else "" for end in ends])
    if any(driving := driving_by_trip(result, units)):
        table.insert(list(table).index(units.distance.heading("Distance")), "Driving", driving)
    if "Trip" in table:
        table = table.drop(columns="Trip").assign(Truck=list(map(result.plan.name_of, positions)))
    if routes := result.plan.route_names:
        table.insert(1, "Route", [routes.get(position, "") for position in positions])
    if result.plan.now is not None:
        table.insert(1, "Status", [progress.trip_state(result.plan, position) for position in positions])
    table["Version"] = [version_of(result, position) for position in positions]
    if not result.problem.collects:
        table = table.drop(columns="Collected")
    if (
        not any(item.is_measured for customer in problem.customers for item in customer.items)
        and problem.customers
    ):
        table = table.drop(columns=["Boxes", "Collected"], errors="ignore")  # "Goods" says what is aboard
    if not depots:  # so nothing is driven
        table = table.drop(columns=["Stops", "Leaves", "Returns", units.distance.heading("Distance")])
    return table if has_costs(result.problem) else table.drop(columns="Cost")


def _note_on_fills(known: Collection[Fill], units: Units) -> str:
    partial = [goods.title_of(fill.capacity, units).lower() for fill in known if fill.is_partial]
    notes = [f"{' and '.join(partial)} known in part"] if partial else []
    return ", ".join(notes + (["partly guessed"] if any(fill.is_guessed for fill in known) else []))


def stops_table(
    result: Result, units: Units, truck: int | None = None, *, with_breaks: bool = True
) -> pd.DataFrame:
    """Of one truck, or of all. Each row is a stop, so its note has the breaks before it, and any end."""
    rows, ways = [], (False, True) if result.problem.collects else (False,)
    added = added_capacities(result.problem)
    cargoes: list[Sequence[Item]] = []
    states: list[str] = []
    has_slots = any(stop.slot for trip in result.plan.trucks for stop in trip.stops)
    places = range(len(result.plan.trucks)) if truck is None else [truck]
    for place, (number, trip) in zip(places, chosen_trips(result, truck), strict=True):
        carried, rests = cargo_of(result.problem, trip), breaks_on(result, place)
        for position, stop in enumerate(trip.stops, 1):
            customer, items = result.problem.customers_by_id[stop.customer], carried[stop.customer]
            cargoes.append(items)
            states.append(progress.stop_state(result.plan, place, position - 1))
            happened = progress.stop_notes(result, place, position - 1, units)
            notes = [note[0].lower() + note[1:] for note in happened]
            notes += filter(None, [split_note(result, customer.id)])
            if (waited := minutes_waited(stop, rests)) >= 0.5:
                notes.append(f"waits {units.duration(waited)}")
            notes += filter(None, [finish_by(result.problem, stop, units)])
            if customer.needs:
                notes.append(f"needs {', '.join(customer.needs)}")
            if customer.priority is not Priority.NORMAL:
                notes.append(f"{customer.priority} priority")
            notes += gaps_in_words(items)
            if with_breaks:
                own = (rest for rest in rests if position == min(rest.stops_before + 1, len(trip.stops)))
                notes += (rest.as_note(units) for rest in own)
                notes += _ending(result, place, units) if position == len(trip.stops) else []
            rows.append(
                (
                    *(*number, position, customer.id, customer.label, customer.address),
                    *(units.clock(stop.arrival), units.clock(stop.departure)),
                    units.windows(customer),
                    *([units.window(*stop.slot) if stop.slot else ""] if has_slots else []),
                    *(cell for way in ways for cell in _stop_cells(result.problem, items, way, added, units)),
                    ", ".join(notes),
                    *paperwork(customer, items).values(),
                )
            )
    headings = [
        *whose_headings(result),
        "Stop",
        "Customer id",
        "Customer",
        "Address",
        "Arrives",
        "Leaves",
        "Window",
        *(["Slot"] if has_slots else []),
        "Boxes",
        units.weight.heading("Weight"),
        *amount_headings(added, units),
    ]
    if result.problem.collects:
        headings += ["To collect", units.weight.heading("Weight to collect")]
        headings += amount_headings(added, units, " to collect")
    table = with_goods_columns(pd.DataFrame(rows, columns=[*headings, "Note", *_PAPERS]), cargoes, result)
    if result.plan.now is not None:
        table.insert(headings.index("Arrives"), "Status", states)
    customers = [result.problem.customers_by_id[name] for name in table["Customer id"]]
    return _with_plain(_without_unused(table), customers, PLAIN_CUSTOMER, units)


def _ending(result: Result, truck: int, units: Units) -> list[str]:
    if (end := end_elsewhere(result, truck)) is None:
        return []
    said = f"then ends at {name_of_end(end)} at {units.clock(result.plan.trucks[truck].returns)}"
    return [f"{said} ({aboard})" if (aboard := aboard_in_words(result, truck)) else said]


def _stop_cells(
    problem: Problem, items: Iterable[Item], collect: bool, added: Sequence[str], units: Units
) -> tuple[float | None, ...]:
    own = [item for item in items if item.collect == collect]
    return box_count(own), weight_cell(problem, own, units), *amount_cells(own, added, units)


def contents_table(result: Result, units: Units, truck: int) -> pd.DataFrame:
    """A row for each item on a truck, with its sizes as given."""
    problem, rows = result.problem, []
    added = added_capacities(problem)
    for (owner, name), count in pieces_of([result.plan.trucks[truck]]).items():
        customer = problem.customers_by_id[owner]
        item = customer.items_by_id[name].with_quantity(count)
        sizes = size_in_words(item, item, units) if item.is_measured else ""
        amounts = _stop_cells(problem, [item], item.collect, added, units)
        described = (_care(item), *_about(customer, item))
        rows.append((customer.id, customer.label, name, _on_it(item), sizes, *amounts, *described))
    headings = [
        *("Customer id", "Customer", "Item", _ON_IT, "Size", "Boxes", units.weight.heading("Weight")),
        *(*amount_headings(added, units), "Handling", *_ABOUT),
    ]
    table = _without_unused(pd.DataFrame(rows, columns=headings)).sort_values("Customer", kind="stable")
    return _for_loading(table, result.problem)


def _on_it(item: Item) -> str:
    return "; ".join(content_lines(item)) if isinstance(item, UnitItem) else ""


def _compartment(trip: Trip, box: Box | None) -> str:
    part = box and compartment_of(trip, box)
    return compartment_name(trip, part).replace(" compartment", "") if part else ""


def _care(item: Item) -> str:
    return ", ".join(filter(None, (handling(item), goods.guesses_in_words([item]))))


def boxes_table(result: Result, units: Units, truck: int | None = None) -> pd.DataFrame:
    """A row per box in the order in which they come aboard, as placed. Left is as seen from the door.

    Goods that are only counted have a row per line, with the amounts of the whole line.
    """
    problem, rows, items, notes = result.problem, [], [], []
    added = added_capacities(problem)
    for number, trip in chosen_trips(result, truck):
        visit, staying = stop_positions(trip), not_served(trip)
        for step, customer, item, box, position in loading_list(problem, trip):
            listed = [item.with_quantity(1) if box and added else item]
            sizes = _sizes_and_place(item, box, units)
            weight = units.weight.value(item.weight) if box else weight_cell(problem, listed, units)
            stop = visit[customer.id] + 1 if customer.id in visit else None
            notes.append(stop_in_words(trip, customer.id) if customer.id in staying else "")
            rows.append(
                (
                    *(*number, position, step, stop, customer.id, customer.label),
                    *(item.id, *sizes, weight, *amount_cells(listed, added, units)),
                    *(_care(item), *_about(customer, item), _compartment(trip, box), _on_it(item)),
                )
            )
            items.append(item)
    sides = ("Length", "Width", "Height", "From cab", "From left", "From floor")
    headings = [*whose_headings(result), "Box", "Loading step", "Stop", "Customer id", "Customer", "Item"]
    table = pd.DataFrame(
        rows,
        columns=[
            *(*headings, *map(units.size.heading, sides), units.weight.heading("Weight")),
            *(*amount_headings(added, units), "Handling", *_ABOUT, _COMPARTMENT, _ON_IT),
        ],
    )
    if any(notes):
        table = table.astype({"Stop": "Int64"})
        table.insert(headings.index("Item") + 1, "Not delivered", notes)
    if not problem.is_measured:
        table = table.astype({"Box": "Int64"})
    if problem.collects:
        table = table.astype({"Loading step": "Int64"})
        jobs = ["collect" if item.collect else "deliver" for item in items]
        table.insert(headings.index("Stop") + 1, "Job", jobs)
    table = _with_plain(_without_unused(table), items, PLAIN_ITEM, units)
    return table if result.kind is WITH_ROUTES else _for_loading(table.drop(columns="Stop"), problem)


def _sizes_and_place(item: Item, box: Box | None, units: Units) -> list[float | None]:
    if box:
        return [units.size.value(each) for each in (box.length, box.width, box.height, box.x, box.y, box.z)]
    sides = (item.length, item.width, item.height)
    return [*(units.size.value(side) if side else None for side in sides), None, None, None]


def axles_table(result: Result, units: Units) -> pd.DataFrame:
    """Each axle on its worst leg."""
    problem = result.problem
    rows: list[tuple[object, ...]] = []
    for number, trip in chosen_trips(result, None):
        legs = axles.worst_legs(problem, trip)
        for leg in legs:
            weights = map(units.weight.value, (leg.axle.load, leg.axle.limit))
            rows.append((*number, leg.axle.name, *weights, leg.when, axles.caveat(problem, trip)))
        if problem.rules.axles and problem.places_boxes and not legs:
            note = axles.NOT_PLACED if goods.is_counted_only(trip) else axles.NOT_CHECKED
            rows.append((*number, "", None, None, "", note))
    weighed = map(units.weight.heading, ("Load", "Limit"))
    return pd.DataFrame(rows, columns=[*whose_headings(result), "Axle", *weighed, "Worst leg", "Note"])


def securing_rows(result: Result, units: Units, truck: int) -> tuple[list[str], list[tuple[object, ...]]]:
    """Where to strap, fill or block, under its headings."""
    whole = units.size._replace(decimals=0)
    front = front_of_plan(result.plan)
    sizes = map(units.size.heading, (f"From {front}", "From floor", f"Free towards the {front}"))
    headings = ["Loading step", "Boxes", *sizes, "Can move to", "When", "What to do"]
    rows: list[tuple[object, ...]] = []
    problem = result.problem
    for slack in slack_in(problem, result.plan.trucks[truck]):
        counts, first = Counter(goods.name_of_box(problem, box) for box in slack.boxes), slack.boxes[0]
        picked = {goods.item_name(unit) for unit in picked_among(item_of(problem, b) for b in slack.boxes)}
        what = some((name if name in picked else f"{count} × {name}" for name, count in counts.items()), 3)
        figures = map(whole.value, (first.x, first.z, slack.gap))
        when = slack.when if result.plan.trucks[truck].stops else ""
        rows.append((some(slack.steps), what, *figures, ", ".join(slack.ways), when, slack.remedy))
    return headings, rows


def securing_table(result: Result, units: Units, truck: int | None = None) -> pd.DataFrame:
    rows, headings = [], ["Loading step"]
    positions = range(len(result.plan.trucks)) if truck is None else [truck]
    for position, (number, _) in zip(positions, chosen_trips(result, truck), strict=True):
        headings, own = securing_rows(result, units, position)
        rows += [(*number, *row) for row in own]
    return pd.DataFrame(rows, columns=[*whose_headings(result), *headings])


def unserved_table(result: Result) -> pd.DataFrame:
    customers = result.problem.customers_by_id
    rows = [
        (
            entry.customer,
            customers[entry.customer].label,
            "Part" if entry.partly else "All",
            entry.reason,
            *paperwork(customers[entry.customer]).values(),
        )
        for entry in result.plan.unserved
    ]
    table = _without_unused(
        pd.DataFrame(rows, columns=["Customer id", "Customer", "Left behind", "Reason", *_PAPERS])
    )
    if any(marks := cold_goods_left(result)):
        table.insert(list(table).index("Reason"), "Cold", marks)
    if result.kind is WITH_ROUTES:
        return table
    table["Left behind"] = table["Customer id"].map(left_in_words(result))
    return _for_loading(table, result.problem)


def cold_goods_left(result: Result) -> list[str]:
    """The marks for each unserved order."""
    customers, left = result.as_loaded.problem.customers_by_id, left_behind(result)
    return [
        cold_marks(customers[entry.customer].items_by_id[name] for name in left[entry.customer])
        for entry in result.plan.unserved
    ]


def carrier_table(result: Result, units: Units) -> pd.DataFrame:
    """What a carrier needs to know of each order."""
    rows, added = [], added_capacities(result.problem)
    for entry in result.plan.by_carrier:
        c = result.problem.customers_by_id[entry.customer]
        what = "; ".join(_for_the_carrier(item, units) for item in c.items)
        place = place_of(result.problem, c)
        amounts = (
            *(box_count(c.items), weight_cell(result.problem, c.items, units)),
            *(*amount_cells(c.items, added, units), round(entry.cost, 2)),
        )
        window = units.windows(c)
        if result.problem.rules.done_by and c.window_end < math.inf:
            window += ", finished by then"
        rows.append((c.id, c.label, place, window, what, *amounts, *paperwork(c).values()))
    headings = [
        "Customer id",
        "Customer",
        "Address",
        "Window",
        "Goods",
        "Boxes",
        units.weight.heading("Weight"),
        *amount_headings(added, units),
    ]
    table = _without_unused(pd.DataFrame(rows, columns=[*headings, "Cost", *_PAPERS]))
    orders = [result.problem.customers_by_id[entry.customer].items for entry in result.plan.by_carrier]
    return with_goods_columns(table, orders, result)


def _for_the_carrier(item: Item, units: Units) -> str:
    name = goods.item_name(item)
    what = name if goods.is_consignment(item) or isinstance(item, UnitItem) else f"{item.quantity} × {name}"
    details = goods.amounts_beside_names([item], units)
    if item.is_measured:
        details = size_in_words(item, item, units)
    details = ", ".join(filter(None, (cold_mark(item), details)))
    if isinstance(item, UnitItem):
        details += f": {', '.join(content_lines(item))}"
    return ("collect " if item.collect else "") + what + (f" ({details})" if details else "")


def left_out_table(problem: Problem) -> pd.DataFrame:
    """The rows of the files that were not planned; first those that someone has to act on."""
    entries = [(table, entry) for table in problem.provenance.tables for entry in table.left_out]
    entries.sort(key=lambda pair: (pair[1].cause != "error", pair[1].cause not in ("collection", "visit")))
    rows = [(table.name, some(e.rows), e.order, e.name, e.items, e.reason) for table, e in entries]
    return pd.DataFrame(rows, columns=["File", "Rows", "Order", "Name", "Items", "Why"])


def _for_loading(table: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    return table if has_customers(problem) else table.drop(columns=["Customer id", "Customer"])


def whose_headings(result: Result) -> list[str]:
    """The headings of the cells that `chosen_trips` gives."""
    trips = result.plan.trucks
    has = (len(trips) > len(result.plan.shifts), any(t.plate for t in trips), any(t.driver for t in trips))
    return ["Truck", *compress(OF_THE_TRUCK, has)]


def chosen_trips(result: Result, truck: int | None) -> Iterator[tuple[tuple[object, ...], Trip]]:
    plan, headings = result.plan, whose_headings(result)
    for position in range(len(plan.trucks)) if truck is None else [truck]:
        trip = plan.trucks[position]
        cells = compress((trip.turn, trip.plate, trip.driver), (name in headings for name in OF_THE_TRUCK))
        yield (plan.numbers[position], *cells), trip
