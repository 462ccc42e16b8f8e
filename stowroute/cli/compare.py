"""`stowroute compare`."""

from __future__ import annotations

import sys
from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from stowroute import batches, exports
from stowroute.cli import console, files, options
from stowroute.cli.inputs import Inputs, read_days, read_problem, with_inputs
from stowroute.cli.solve import conclude
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals_as_input_errors
from stowroute.common.provenance import ERROR
from stowroute.common.rules import WEIGHT_RULES
from stowroute.common.units import Units


@with_inputs
def compare(
    inputs: Inputs,
    out: options.Out = None,
    imperial: options.Imperial = False,
    sweep: Annotated[
        str | None,
        typer.Option(metavar="WHAT", help=f"Vary this instead of the rules: {', '.join(batches.SWEEPS)}."),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on this Dask cluster, not on this computer's cores."),
    ] = None,
    time_limit: options.TimeLimitOrAuto = "10",
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.Method = "default",
    added: options.With = None,
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
    lift: options.Lift = None,
    usable: options.Usable = None,
    even: options.Even = False,
) -> None:
    """Plan the day under five rule sets, and say what each rule costs. The time limit is per variant."""
    if sweep is not None and sweep not in batches.SWEEPS:
        raise InputError(f"--sweep takes {', '.join(batches.SWEEPS)}; it does not know {sweep}.")
    if sweep is None and options.rules_named("--without", without) - set(WEIGHT_RULES):
        raise InputError(
            "compare switches lifo, support and fragility off in turn, "
            "so --without takes them only with --sweep."
        )
    settings, out = options.settings(time_limit, seed, threads, method), out or []
    files.require_writable(out, files.named_in(inputs))
    rules = options.RuleOptions(
        without=without, added=added, manual_lifo=manual_lifo, support=support, lift=lift, usable=usable
    )
    for path in out if sweep == batches.DATES else ():
        exports.require_format_for_days(exports.format_of(path))
    empty: list[str] = []
    read = read_days(inputs, empty.append) if sweep == batches.DATES else [read_problem(inputs)]
    problem, *_ = days = tuple(replace(rules.applied_to(day, inputs), even=even) for day in read)
    if sweep == "support" and not problem.rules.support:
        raise InputError("--sweep support varies the support rule, so it cannot go with --without support.")
    files.require_writable(out, files.named_in(inputs), problem)
    units = Units.of(problem, imperial or inputs.usual.imperial)
    settings = settings.in_seconds(max(days, key=lambda day: len(day.customers)))
    request = batches.Request(
        kind=sweep or batches.RULES,
        problem=problem,
        days=days,
        empty_days=tuple(empty),
        settings=settings,
        scheduler=scheduler,
    )
    with console.stop_on_interrupt() as interrupted:
        with console.progress() as show, refusals_as_input_errors():
            batch = batches.run(request, lambda now: show(*now), interrupted)
        files.write_all(out, partial(exports.render_batch, batch, units=units))
    (_print_days if sweep == batches.DATES else _print)(batch, units)
    conclude_batch(batch, units)


def conclude_batch(batch: batches.Batch, units: Units) -> None:
    if batch.kind != batches.DATES:
        conclude(batch.baseline.result, units)
    elif any(
        day.result.plan.unserved or day.result.problem.provenance.left_out(ERROR) for day in batch.variants
    ):
        raise typer.Exit(console.FELL_SHORT)


def _print_days(batch: batches.Batch, units: Units) -> None:
    from stowroute.views.comparisons import days
    from stowroute.views.plans import display

    table = days.days_table(batch, units).assign(Day=[variant.name for variant in batch.variants])
    console.say_table([list(table.columns), *display.as_text(table)])
    figures = [
        f"{f.label}: {f.value}" + (f" ({f.note})" if f.note else "") for f in days.headline(batch, units)
    ]
    console.say("\n".join(["", *figures, *days.sentences(batch, units)]), sys.stdout)


def _print(batch: batches.Batch, units: Units) -> None:
    from stowroute.views.comparisons import findings
    from stowroute.views.plans import display

    table = display.for_display(findings.comparison_table(batch, units))
    console.say_table([list(table.columns), *display.as_text(table)], last_is_text=True)
    console.say("", sys.stdout)
    for finding in findings.findings(batch, units):
        subject = "" if batch.kind in batches.RULE_STUDIES else f"{finding.subject}: "
        console.say(subject + finding.sentence, sys.stdout)
    for caveat in findings.caveats(batch):
        console.say(caveat, sys.stdout)
    if batch.kind == batches.RULES and not batch.baseline.result.problem.places_boxes:
        console.say("Add --sweep trucks, --sweep truck-type or --sweep demand.", sys.stdout)
