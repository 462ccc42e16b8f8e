"""INPUT... and the options for reading it, shared by every command that takes a day's orders."""

import functools
import inspect
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from solver import Problem
from stowroute.cli.console import say
from stowroute.common.errors import InputError
from stowroute.common.presets import PRESETS, find_preset
from stowroute.reading.choices import EVERY_FILE, IGNORE, MATRIX_KINDS, Choices, Kind
from stowroute.reading.day import Reading, open_file, read_day
from stowroute.reading.findings import Finding, Question, quoted, some
from stowroute.reading.tables.columns import chosen_meaning
from stowroute.reading.tables.headers import meanings

_MOST_SHOWN = 200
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


def _option(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Reading the orders", show_default=False)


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
    depot: Annotated[str | None, _option("The depot: an id, or LATITUDE,LONGITUDE, or X,Y.", "PLACE")] = None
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


_Boxes = Annotated[
    list[Path],
    typer.Argument(
        metavar="ITEMS", help="A table of boxes, an orders sheet, or a workbook.", show_default=False
    ),
]
_ABOUT_ROADS = ("matrix", "depot", "detour", "speed")


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Inputs` in place of the command's first parameter."""
    return _taking(command, *inspect.signature(Inputs).parameters.values())


def with_box_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """The same, less all that is about places and roads."""
    files, *options = inspect.signature(Inputs).parameters.values()
    kept = (option for option in options if option.name not in _ABOUT_ROADS)
    return _taking(command, files.replace(annotation=_Boxes), *kept)


def _taking(
    command: Callable[..., None], files: inspect.Parameter, *options: inspect.Parameter
) -> Callable[..., None]:
    own = list(inspect.signature(command, eval_str=True).parameters.values())[1:]
    parameters = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in (files, *own, *options)]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        command(Inputs(**{each.name: given.pop(each.name) for each in (files, *options)}), **given)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def read_problem(inputs: Inputs, *, routed: bool = True) -> Problem:
    return read_inputs(inputs, routed=routed)[0]


def read_inputs(inputs: Inputs, *, routed: bool = True) -> tuple[Problem, Reading]:
    """Warnings and assumptions go to stderr. Errors and open questions are raised, all in one."""
    uploads = [open_file(path) for path in dict.fromkeys(inputs.files)]
    preset = None
    if inputs.fleet and not Path(inputs.fleet).exists():
        if (preset := find_preset(inputs.fleet)) is None:
            raise InputError(
                f"{inputs.fleet}: no such file. Give a table of trucks, or one of {', '.join(PRESETS)}."
            )
    elif inputs.fleet:
        uploads.append(open_file(Path(inputs.fleet), (Kind.FLEET,)))
    uploads += [open_file(path, MATRIX_KINDS) for path in inputs.matrix or ()]
    # A workbook may be named twice, as the orders and as the fleet.
    uploads = list({upload.name: upload for upload in reversed(uploads)}.values())[::-1]
    choices = _choices(inputs)
    reading = read_day(
        uploads, choices, fleet=[preset] if preset else None, report=_now_and_then(), routed=routed
    )
    findings = reading.findings
    for label, remarks in (
        ("Warning", findings.warnings),
        ("Note", findings.assumptions if reading.problem else []),
    ):
        for finding in remarks[:_MOST_SHOWN]:
            say(f"{label}: {_with_flag(finding)}")
    mistakes = [*_unmatched(choices, reading), *map(_refusal, findings.questions)]
    mistakes += map(_with_flag, findings.errors)
    if reading.problem is None or mistakes:
        more = [f"… and {len(mistakes) - _MOST_SHOWN:,} more."] if len(mistakes) > _MOST_SHOWN else []
        raise InputError("\n".join(mistakes[:_MOST_SHOWN] + more))
    return reading.problem, reading


def _now_and_then() -> Callable[[str], None]:
    """Reports progress only when a server keeps us waiting."""
    due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def report(message: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            say(message)

    return report


def _choices(inputs: Inputs) -> Choices:
    columns = {}
    for pair in inputs.column or ():
        header, _, field = (part.strip() for part in pair.rpartition("="))
        if not header or not (field == IGNORE or any(meanings(field, kind) for kind in Kind)):
            raise InputError(
                f'--column {quoted(pair)}: write a header and a field, like "Long side=length_mm".'
            )
        columns[header] = field
    sheets = {}
    for pair in inputs.sheet or ():
        name, _, kind = pair.rpartition("=") if "=" in pair else (pair, "", "")
        if kind and kind not in tuple(Kind):
            raise InputError(f"--sheet {quoted(pair)}: a sheet can hold {', '.join(Kind)}.")
        sheets[name] = kind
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
    )


def _unmatched(choices: Choices, reading: Reading) -> list[str]:
    """A mistyped --column or --sheet would otherwise do nothing, in silence."""
    grids = [table.grid for table in reading.tables]
    if not grids:
        return []
    names = {name.casefold() for grid in grids for name in (grid.name, grid.source)}
    return [
        f"--sheet {quoted(name)}: no such sheet. There are {some(quoted(grid.name) for grid in grids)}."
        for name in choices.sheet
        if name.casefold() not in names
    ] + [
        f"--column {quoted(key)}: no table has this header. Check its spelling."
        for key in choices.column
        if not any(
            chosen_meaning(g, header, Choices(column={key: IGNORE})) for g in grids for header in g.headers
        )
    ]


def _with_flag(finding: Finding) -> str:
    return f"{finding} ({finding.flag})" if finding.flag else str(finding)


def _refusal(question: Question) -> str:
    if question.option == "depot":
        idle = some(answer.value for answer in question.answers)
        return f"{question.about} Answer with {question.about.flag}." + (
            f" Without items: {idle}." if idle else ""
        )
    keyed = question.option in ("column", "sheet")
    flags = (
        f'--{question.option} "{key}={value}"' if keyed else f"--{question.option} {value} for {label}"
        for label, key, value in question.answers
    )
    return f"{question.about} Answer with {' or '.join(flags)}."
