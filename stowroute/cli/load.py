"""`stowroute load`."""

from __future__ import annotations

from functools import partial
from typing import Annotated

import typer

import solver
from stowroute.cli import files, options
from stowroute.cli.inputs import Inputs, read_problem, with_box_inputs
from stowroute.cli.solve import plan_and_write
from stowroute.common.fewest_trucks import for_loading
from stowroute.reading.purposes import FOR_LOADING


@with_box_inputs
def load(
    inputs: Inputs,
    out: options.LoadOut = None,
    keep_together: Annotated[
        bool, typer.Option("--keep-together", help="A customer's boxes share a truck.")
    ] = False,
    cheapest: Annotated[
        bool, typer.Option("--cheapest", help="The least fixed cost, rather than the fewest trucks.")
    ] = False,
    fill: Annotated[
        str | None,
        typer.Option(
            metavar="ITEM", help="Load the rest, and then as many of this as fit, in no further truck."
        ),
    ] = None,
    imperial: options.Imperial = False,
    time_limit: options.TimeLimit = "10",
    seed: options.Seed = 0,
    threads: options.Threads = None,
    method: options.LoadingMethod = "default",
    added: options.With = None,
    without: options.Without = None,
    support: options.Support = None,
    lift: options.Lift = None,
    usable: options.Usable = None,
) -> None:
    """Load the boxes on the fewest trucks, with no routes. Ctrl-C keeps the best plan so far."""
    settings, out = options.loading_settings(time_limit, seed, threads, method), out or []
    files.require_writable(out, files.named_in(inputs))
    problem = for_loading(read_problem(inputs, FOR_LOADING), keep_together=keep_together, cheapest=cheapest)
    files.require_writable(out, files.named_in(inputs), problem)
    rules = options.RuleOptions(without=without, added=added, support=support, lift=lift, usable=usable)
    problem = rules.applied_to(problem, inputs)
    search = partial(solver.load, problem) if fill is None else partial(solver.fill, problem, fill)
    plan_and_write(problem, settings, out, imperial or inputs.usual.imperial, search)
