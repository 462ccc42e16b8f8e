"""INPUT... and the options for reading it, shared by every command that takes a day's orders."""

import functools
import inspect
import sys
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from solver import Problem
from stowroute.cli.console import say
from stowroute.common.provenance import ERROR, NAMED_CAUSES, entry_in_words, rows_in_words
from stowroute.reading.articles_to_measure import articles_to_measure, measuring_in_words
from stowroute.reading.choices import EVERY_FILE, Choices
from stowroute.reading.day import Reading
from stowroute.reading.purposes import FOR_ROUTES, Purpose
from stowroute.reading.request import MOST_SHOWN, Request, open_setup
from stowroute.reading.setup import Setup
from stowroute.scenarios import order_files
from stowroute.traffic.areas import Traffic

_SECONDS_BETWEEN_REPORTS = 2.0


class SizeUnit(StrEnum):
    MM = "mm"
    CM = "cm"
    M = "m"
    IN = "in"
    FT = "ft"


class WeightUnit(StrEnum):
    G = "g"
    KG = "kg"
    T = "t"
    LB = "lb"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _option(text: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel="Reading the orders", show_default=False
    )


DoneBy = Annotated[
    bool | None,
    typer.Option(
        "--done-by/--no-done-by",
        help="Unloading must end within the window; or only begin in it, as is usual.",
        show_default=False,
    ),
]


@dataclass(frozen=True)
class Inputs:
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="INPUT...",
            help="Customers and items, one orders sheet, one workbook, or one Krebs instance.",
            show_default=False,
        ),
    ]
    fleet: Annotated[str | None, _option("A table of trucks, or a preset such as van or 53ft.", "FILE")] = (
        None
    )
    matrix: Annotated[list[Path] | None, _option("Road distances; repeat it for driving times.", "FILE")] = (
        None
    )
    traffic: Annotated[
        Path | None, _option("Periods in which driving takes longer: from, to, factor.", "FILE")
    ] = None
    done_by: DoneBy = None
    map: Annotated[
        Path | None, _option("An OpenStreetMap extract, for addresses and roads.", "FILE.osm.pbf")
    ] = None
    places: Annotated[
        list[Path] | None,
        _option("Postcodes or addresses with coordinates: your own table, or GeoNames'.", "FILE"),
    ] = None
    pin: Annotated[
        list[str] | None, _option('Where a stop is, by id or address: "C7=47.17,9.51".', "STOP=PLACE")
    ] = None
    country: Annotated[str | None, _option("Of the addresses that name none, such as DE.", "CODE")] = None
    depot: Annotated[
        str | None, _option("The depot: an id, an address, LATITUDE,LONGITUDE, or X,Y.", "PLACE")
    ] = None
    detour: Annotated[float | None, _option("Road length over straight line: 1.3, or 1 for x, y.")] = None
    speed: Annotated[float | None, _option("Average km/h: 50, or 60 for x, y.")] = None
    size_unit: Annotated[SizeUnit | None, _option("For sizes that name no unit; cm otherwise.")] = None
    weight_unit: Annotated[WeightUnit | None, _option("For weights that name no unit; kg otherwise.")] = None
    decimal: Annotated[DecimalMark | None, _option("The decimal mark in numbers such as 1,250.")] = None
    encoding: Annotated[str | None, _option("For text that is not Unicode, such as cp1250.", "NAME")] = None
    column: Annotated[
        list[str] | None, _option('What a column holds, such as "Long side=length_mm".', "HEADER=FIELD")
    ] = None
    sheet: Annotated[
        list[str] | None, _option('A sheet to use, and if need be as what: "Monday=orders".', "NAME")
    ] = None
    date: Annotated[
        str | None, _option("The day to plan, if the files hold several; or all.", "2026-12-22")
    ] = None
    date_order: Annotated[str | None, _option("For dates such as 03/04: day or month first.", "dmy|mdy")] = (
        None
    )
    hidden_rows: Annotated[str | None, _option("For a workbook's hidden or filtered rows.", "keep|skip")] = (
        None
    )
    stop_minutes: Annotated[float | None, _option("Time at a stop whose row gives none.", "MINUTES")] = None
    box_minutes: Annotated[float | None, _option("More time at such a stop, for each box.", "MINUTES")] = None
    currency: Annotated[str | None, _option("Of the fleet's costs, such as € or CHF.", "SIGN")] = None
    pallet: Annotated[
        str | None,
        _option("The size of a pallet whose row gives none; or places, to count them.", "120x80x150"),
    ] = None
    load_unit: Annotated[
        str | None, _option('For all goods that name none, such as "euro pallet" or "roll cage".', "NAME")
    ] = None
    estimate: Annotated[
        bool, _option("Guess the volume and weight of articles that have no sizes.", None, "--estimate")
    ] = False
    word: Annotated[
        list[str] | None, _option('What a status, slot or other word means: "On ice=skip".', "WORD=MEANING")
    ] = None
    confirm: Annotated[list[str] | None, _option("Dismiss a doubt, by the name that it gives.", "NAME")] = (
        None
    )
    strict: Annotated[bool, _option("Stop at any doubt that could change the plan.", None, "--strict")] = (
        False
    )
    skip_bad_rows: Annotated[
        bool, _option("Leave out each order that has an error, and plan the rest.", None, "--skip-bad-rows")
    ] = False
    off_road: Annotated[list[str] | None, _option("A truck that stays home, by name or plate.", "TRUCK")] = (
        None
    )
    driver_column: Annotated[list[str] | None, _option("A carried column that drivers see.", "HEADER")] = None
    setup: Annotated[Path | None, _option("A set-up saved on the app's Orders page.", "FILE")] = None

    @functools.cached_property
    def doubts(self) -> list[str]:
        """Those that could change the plan, once the files are read."""
        return []

    @functools.cached_property
    def usual(self) -> Setup:
        return open_setup(self.setup) if self.setup else Setup()


_Boxes = Annotated[
    list[Path],
    typer.Argument(
        metavar="ITEMS", help="A table of boxes, an orders sheet, or a workbook.", show_default=False
    ),
]
_ABOUT_ROADS = (
    "matrix",
    "traffic",
    "done_by",
    "map",
    "places",
    "pin",
    "country",
    "depot",
    "detour",
    "speed",
    "stop_minutes",
    "box_minutes",
    "driver_column",
)


_NewOrders = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[ORDERS]...", help="Orders that have come in since.", show_default=False),
]
_OF_THE_PLAN = (
    "fleet",
    "traffic",
    "done_by",
    "depot",
    "detour",
    "speed",
    "date",
    "currency",
    "off_road",
    "driver_column",
)


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Inputs` in place of the command's first parameter."""
    return _taking(command, *inspect.signature(Inputs).parameters.values())


def with_box_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """The same, less all that is about places and roads."""
    files, *options = inspect.signature(Inputs).parameters.values()
    kept = (option for option in options if option.name not in _ABOUT_ROADS)
    return _taking(command, files.replace(annotation=_Boxes), *kept)


def with_new_orders(command: Callable[..., None]) -> Callable[..., None]:
    """The same, less all that a plan has settled. There need be no files."""
    files, *options = inspect.signature(Inputs).parameters.values()
    kept = (option for option in options if option.name not in _OF_THE_PLAN)
    return _taking(command, files.replace(annotation=_NewOrders, default=None), *kept)


def _taking(
    command: Callable[..., None], files: inspect.Parameter, *options: inspect.Parameter
) -> Callable[..., None]:
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]
    parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (*own, files, *options)]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        given[files.name] = given[files.name] or []
        inputs = Inputs(**{each.name: given.pop(each.name) for each in (files, *options)})
        try:
            command(inputs, **given)
        except typer.Exit:
            _repeat_doubts(inputs)
            raise
        _repeat_doubts(inputs)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _repeat_doubts(inputs: Inputs) -> None:
    """The last line is the one that gets read."""
    sys.stdout.flush()
    for doubt in inputs.doubts[:MOST_SHOWN]:
        say(f"Doubt: {doubt}")


def read_problem(inputs: Inputs, purpose: Purpose = FOR_ROUTES) -> Problem:
    return read_inputs(inputs, purpose)[0]


def read_inputs(
    inputs: Inputs, purpose: Purpose = FOR_ROUTES, setup: Setup | None = None
) -> tuple[Problem, Reading]:
    """Warnings and assumptions go to stderr. Errors and open questions are raised, all in one."""
    request = replace(_request(inputs, purpose), setup=setup or inputs.usual)
    reading = request.read(now_and_then())
    return _problem_of(inputs, request, reading), reading


def read_into(
    day: Problem, inputs: Inputs, cancelled: Collection[str], traffic: Traffic, failed: Collection[str]
) -> tuple[Problem, bool]:
    """The day with the files' orders, and whether any were left out for an error."""
    request = order_files.for_day(_request(inputs, FOR_ROUTES), day)
    reading = order_files.read_new_orders(request, day, now_and_then())
    if reading.problem:
        day = order_files.with_orders_read(day, reading, cancelled, traffic, failed)
    if inputs.strict:
        reading.findings.insist()
    return day, bool(_problem_of(inputs, request, reading).provenance.left_out(ERROR))


def _problem_of(inputs: Inputs, request: Request, reading: Reading) -> Problem:
    doubts = _say_remarks(request, [reading])
    problem = request.problem_of(reading)
    inputs.doubts.extend(doubts)
    for account in problem.provenance.tables:
        if named := [entry for entry in account.left_out if entry.cause in NAMED_CAUSES]:
            say(rows_in_words(account))
        for entry in named[:MOST_SHOWN]:
            say(f"Left out: {entry_in_words(entry)}")
    if advice := measuring_in_words(articles_to_measure(problem)):
        say(advice)
    return problem


def read_days(inputs: Inputs, on_empty: Callable[[str], None]) -> list[Problem]:
    request = _request(inputs, FOR_ROUTES)
    days = request.read_days(now_and_then(), on_empty)
    inputs.doubts.extend(_say_remarks(request, [reading for _, reading in days]))
    return [problem for problem, _ in days]


def _request(inputs: Inputs, purpose: Purpose) -> Request:
    return Request(
        files=list(dict.fromkeys(inputs.files)),
        fleet=Path(inputs.fleet) if inputs.fleet else None,
        matrices=inputs.matrix or (),
        places=inputs.places or (),
        traffic=inputs.traffic,
        map=inputs.map,
        choices=_choices(inputs),
        purpose=purpose,
        setup=inputs.usual,
        strict=inputs.strict,
    )


def _say_remarks(request: Request, readings: list[Reading]) -> list[str]:
    """Each once. Returns the doubts that could change the plan."""
    doubts = dict.fromkeys(doubt.about for each in readings for doubt in each.findings.serious)
    warnings = dict.fromkeys(w for each in readings for w in each.findings.warnings if w not in doubts)
    notes = dict.fromkeys(note for each in readings if each.problem for note in each.findings.assumptions)
    for label, remarks in (("Doubt", doubts), ("Warning", warnings), ("Note", notes)):
        for finding in list(remarks)[:MOST_SHOWN]:
            say(f"{label}: {request.with_hint(finding)}")
    return list(map(request.with_hint, doubts))


def now_and_then() -> Callable[[str], None]:
    """Reports progress only when a server or a map keeps us waiting."""
    due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def report(message: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            say(message)

    return report


def _choices(inputs: Inputs) -> Choices:
    columns, words, pins = (
        {key.strip(): value.strip() for key, _, value in (pair.rpartition("=") for pair in pairs or ())}
        for pairs in (inputs.column, inputs.word, inputs.pin)
    )
    sheets = dict(pair.rpartition("=")[::2] if "=" in pair else (pair, "") for pair in inputs.sheet or ())
    return Choices(
        encoding={EVERY_FILE: inputs.encoding} if inputs.encoding else {},
        decimal={EVERY_FILE: inputs.decimal} if inputs.decimal else {},
        sheet=sheets,
        column=columns,
        size_unit=inputs.size_unit,
        weight_unit=inputs.weight_unit,
        depot=inputs.depot,
        detour=inputs.detour,
        speed=inputs.speed,
        date=inputs.date,
        date_order=inputs.date_order,
        hidden_rows={EVERY_FILE: inputs.hidden_rows} if inputs.hidden_rows else {},
        stop_minutes=inputs.stop_minutes,
        box_minutes=inputs.box_minutes,
        currency=inputs.currency,
        noted=dict.fromkeys(inputs.confirm or (), "yes"),
        word=words,
        pin=pins,
        country=inputs.country,
        pallet=inputs.pallet,
        estimate=inputs.estimate,
        load_unit=inputs.load_unit,
        done_by=inputs.done_by,
        skip_bad_rows=inputs.skip_bad_rows,
        off_road=tuple(inputs.off_road or ()),
        driver_columns=tuple(inputs.driver_column) if inputs.driver_column else None,
    )
