"""`stowroute inspect`."""

import json
from typing import Annotated

import typer

from stowroute.cli.inputs import Inputs, read_inputs, with_inputs
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES
from stowroute.reading.summary import summarise


@with_inputs
def inspect(
    inputs: Inputs,
    loading: Annotated[
        bool, typer.Option("--loading", help="Read them as load does: no places are needed.")
    ] = False,
) -> None:
    """Print what was understood from the files, as JSON."""
    summary = summarise(*read_inputs(inputs, FOR_LOADING if loading else FOR_ROUTES))
    # Bytes, so that the JSON is UTF-8 whatever the terminal's encoding.
    typer.echo(json.dumps(summary, indent=2, ensure_ascii=False).encode(errors="replace"))
