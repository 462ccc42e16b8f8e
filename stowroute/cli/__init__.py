"""The command line. Commands import what is heavy only when they run, so that start-up stays quick."""

from __future__ import annotations

import atexit
import gc
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from stowroute.cli import app, backup, check, compare, export, inspect, load, replan, solve
from stowroute.cli.console import BAD_INPUT, say
from stowroute.common.errors import InputError

commands = typer.Typer(
    name="stowroute",
    help="Short delivery routes, with a load for every truck that fits and unloads stop by stop.",
    epilog="Exit status: 0 done; 1 orders or boxes left behind, or a check failed; 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        say(f"stowroute {version('stowroute')}", sys.stdout)
        raise typer.Exit


@commands.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


for command in (
    app.app,
    solve.solve,
    replan.replan,
    load.load,
    compare.compare,
    inspect.inspect,
    check.check,
    export.export,
    backup.backup,
):
    commands.command()(command)


def main(arguments: Sequence[str] | None = None) -> None:
    atexit.register(gc.freeze)  # looking for garbage as the process ends takes a fifth of a second
    try:
        commands(arguments, prog_name="stowroute")
    except InputError as error:
        say(str(error))
        sys.exit(BAD_INPUT)
