"""`stowroute compare`."""

from __future__ import annotations

import sys
from functools import partial
from typing import Annotated

import typer

from stowroute import batches, exports
from stowroute.cli import console, files, options
from stowroute.cli.inputs import Inputs, read_problem, with_inputs
from stowroute.cli.solve import conclude
from stowroute.common.errors import InputError
from stowroute.common.methods import refusals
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
    time_limit: options.TimeLimit = 10.0,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.Method = "default",
    added: options.With = None,
    without: options.Without = None,
    manual_lifo: options.ManualLifo = False,
    support: options.Support = None,
    lift: options.Lift = None,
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
        without=without, added=added, manual_lifo=manual_lifo, support=support, lift=lift
    )
    problem = rules.applied_to(read_problem(inputs), inputs)
    if sweep == "support" and not problem.rules.support:
        raise InputError("--sweep support varies the support rule, so it cannot go with --without support.")
    files.require_writable(out, files.named_in(inputs), problem)
    units = Units.of(problem, imperial or inputs.usual.imperial)
    request = batches.Request(
        kind=sweep or batches.RULES, problem=problem, settings=settings, scheduler=scheduler
    )
    with console.stop_on_interrupt() as interrupted:
        with console.progress() as show, refusals():
            batch = batches.run(request, lambda now: show(*now), interrupted)
        files.write_all(out, partial(exports.render_batch, batch, units=units))
    _print(batch, units)
    conclude(batch.baseline.result, units)


def _print(batch: batches.Batch, units: Units) -> None:
    from stowroute.views.comparisons import findings
    from stowroute.views.plans import tables

    table = tables.for_display(findings.comparison_table(batch, units))
    rows = [list(table.columns), *tables.as_text(table)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *numbers, note in rows:
        cells = (number.rjust(width) for number, width in zip(numbers, widths[1:], strict=False))
        console.say("  ".join([label.ljust(widths[0]), *cells, note]).rstrip(), sys.stdout)
    console.say("", sys.stdout)
    for finding in findings.findings(batch, units):
        subject = "" if batch.kind in batches.RULE_STUDIES else f"{finding.subject}: "
        console.say(subject + finding.sentence, sys.stdout)
    for caveat in findings.caveats(batch):
        console.say(caveat, sys.stdout)
