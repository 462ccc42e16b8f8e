"""What the command does with files, for scripts."""

from __future__ import annotations

import datetime
import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from solver import Period, Plan, Problem, Vehicle, check
from stowroute import exports
from stowroute.common import planfile
from stowroute.common.errors import Finding, InputError, InputWarning
from stowroute.common.provenance import still_to_do
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.common.writing import write_atomically
from stowroute.reading.choices import EVERY_FILE, Choices, Upload
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES
from stowroute.reading.request import Request, Source, open_setup

if TYPE_CHECKING:
    from pandas import DataFrame

_Path: TypeAlias = str | os.PathLike[str]
_Table: TypeAlias = "_Path | DataFrame"
_MOST_FAULTS_NAMED = 3


def read(
    *files: _Table,
    fleet: _Table | Vehicle | Iterable[Vehicle] | None = None,
    matrix: _Table | Iterable[_Table] = (),
    map: _Path | None = None,
    places: _Table | Iterable[_Table] = (),
    pin: Mapping[str, tuple[float, float]] | None = None,
    country: str | None = None,
    routed: bool = True,
    depot: str | tuple[float, float] | None = None,
    detour: float | None = None,
    speed: float | None = None,
    size_unit: str | None = None,
    weight_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    column: Mapping[str, str] | None = None,
    sheet: str | Mapping[str, str] | None = None,
    date: str | datetime.date | None = None,
    date_order: str | None = None,
    hidden_rows: str | None = None,
    stop_minutes: float | None = None,
    box_minutes: float | None = None,
    currency: str | None = None,
    pallet: str | tuple[float, float, float] | None = None,
    word: Mapping[str, str] | None = None,
    confirm: str | Iterable[str] = (),
    strict: bool = False,
    skip_bad_rows: bool = False,
    off_road: str | Iterable[str] = (),
    driver_column: str | Iterable[str] = (),
    setup: _Path | None = None,
    estimate: bool = False,
    load_unit: str | None = None,
    traffic: _Table | Period | Iterable[Period] | None = None,
    done_by: bool | None = None,
    on_warning: Callable[[Finding], None] | None = None,
) -> Problem:
    """A day from spreadsheets or DataFrames. The keywords are the options of `stowroute solve`.

    Args:
        fleet: a table, the start of a preset's name, or vehicles.
        map: an OpenStreetMap extract, for addresses and roads.
        places: tables of postcodes or addresses with coordinates, or postcode files of GeoNames.
        pin: a stop's latitude and longitude, by its id or its address.
        routed: if false, only boxes and trucks are read, as for `load`.
        column: a field, "carry" or "ignore", by header.
        word: what a status, a slot or another word of the files means.
        strict: a doubt that could change the plan is raised, and not only warned of.
        estimate: guess the volume and weight of articles that have no sizes, from those that have.
        load_unit: the pallet or cage for all goods that name none.
        traffic: a table or a list of periods, in place of any among the files or in the set-up.
        done_by: whether unloading must end within the window, and not only begin in it.
        sheet: the one to use, or what each holds.
        on_warning: gets each warning, which is otherwise issued as an `InputWarning`.

    Raises:
        InputError: with every mistake and open question in its `findings`.
    """
    choices = Choices(
        encoding={EVERY_FILE: encoding} if encoding else {},
        decimal={EVERY_FILE: decimal} if decimal else {},
        sheet={sheet: ""} if isinstance(sheet, str) else dict(sheet or {}),
        column=dict(column or {}),
        size_unit=size_unit,
        weight_unit=weight_unit,
        depot=depot if depot is None or isinstance(depot, str) else f"{depot[0]:.9f}, {depot[1]:.9f}",
        detour=detour,
        speed=speed,
        date=None if date is None else str(date),
        date_order=date_order,
        hidden_rows={EVERY_FILE: hidden_rows} if hidden_rows else {},
        stop_minutes=stop_minutes,
        box_minutes=box_minutes,
        currency=currency,
        noted=dict.fromkeys(_several(confirm), "yes"),
        word=dict(word or {}),
        pallet=pallet
        if pallet is None or isinstance(pallet, str)
        else "x".join(str(side) for side in pallet),
        estimate=estimate,
        load_unit=load_unit,
        done_by=done_by,
        skip_bad_rows=skip_bad_rows,
        off_road=_several(off_road),
        pin={stop: f"{at[0]:.9f}, {at[1]:.9f}" for stop, at in (pin or {}).items()},
        country=country,
        driver_columns=_several(driver_column) or None,
    )
    matrices: Any = [matrix] if _is_table(matrix) else matrix
    place_tables: Any = [places] if _is_table(places) else places
    request = Request(
        files=[_source(table, f"DataFrame {number}") for number, table in enumerate(files, 1)],
        fleet=_fleet(fleet),
        matrices=[_source(table, f"matrix {number}") for number, table in enumerate(matrices, 1)],
        places=[_source(table, f"places {number}") for number, table in enumerate(place_tables, 1)],
        traffic=_traffic(traffic),
        map=Path(map) if map else None,
        choices=choices,
        purpose=FOR_ROUTES if routed else FOR_LOADING,
        setup=open_setup(Path(setup)) if setup else None,
        strict=strict,
        spell=_as_keywords,
    )
    reading = request.read()
    left_out = [Finding(text) for text in still_to_do(reading.problem)] if reading.problem else []
    for finding in (*reading.findings.warnings, *left_out):
        if on_warning:
            on_warning(finding)
        else:
            warnings.warn(InputWarning(finding), stacklevel=2)
    return request.problem_of(reading)


def write(problem: Problem, plan: Plan, path: _Path, *, imperial: bool = False, title: str = "") -> None:
    """Check a plan, then write it in the format that the ending of `path` names, whole or not at all."""
    target, result = Path(path), _checked(Result(problem, plan), "The plan")
    if target.suffix.lower() == ".pdf":
        from stowroute.exports.pdf.fonts import missing_letters

        if warning := missing_letters(problem):
            warnings.warn(InputWarning(Finding(warning)), stacklevel=2)
    content = exports.render(
        result, exports.format_of(target), units=Units.of(problem, imperial), title=title
    )
    try:
        write_atomically(target.resolve(), content)
    except OSError as error:
        raise InputError(f"Cannot write {target}. {error.strerror}.") from error


def open_plan(path: _Path) -> tuple[Problem, Plan]:
    """A plan file from `write`, the command or the app, checked against the rules saved in it."""
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    result = _checked(planfile.loads(content, str(path)), str(path))
    return result.problem, result.plan


def _checked(result: Result, name: str) -> Result:
    if faults := [Finding(str(violation), name) for violation in check(result.problem, result.plan)]:
        first = " ".join(fault.message for fault in faults[:_MOST_FAULTS_NAMED])
        raise InputError(f"{name} breaks its rules. {first}", faults)
    return result


def _several(names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _is_table(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or hasattr(value, "itertuples")


def _source(table: Any, name: str) -> Source:
    if not _is_table(table):
        raise TypeError(f"A table is a path or a DataFrame, not {type(table).__name__}.")
    return Path(table) if isinstance(table, str | os.PathLike) else Upload(name, b"", frame=table)


def _fleet(fleet: Any) -> Source | tuple[Vehicle, ...] | None:
    if fleet is None:
        return None
    if _is_table(fleet):
        return _source(fleet, "fleet")
    return (fleet,) if isinstance(fleet, Vehicle) else tuple(fleet)


def _traffic(traffic: Any) -> Source | tuple[Period, ...] | None:
    if traffic is None:
        return None
    if _is_table(traffic):
        return _source(traffic, "traffic")
    periods = tuple(traffic) if isinstance(traffic, Iterable) else (traffic,)
    if not all(isinstance(period, Period) for period in periods):
        raise TypeError("Traffic is a path, a DataFrame, or a list of solver.Period.")
    return periods


def _as_keywords(options: str) -> str:
    text = options.replace("--no-done-by", "done_by=False").replace("--done-by", "done_by=True")
    text = re.sub(r'--(column|sheet|word) "(.*)=([^="]*)"', r'\1={"\2": "\3"}', text)
    text = re.sub(r"--([a-z-]+) ([^\s,]+(?:,\S+)?)", r'--\1="\2"', text)
    return re.sub(r"--([a-z-]+)", lambda option: option[1].replace("-", "_"), text)
