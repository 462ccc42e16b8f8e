"""`stowroute inspect`."""

import json

import typer

from stowroute.cli.inputs import Inputs, read_inputs, with_inputs
from stowroute.reading.summary import summarise


@with_inputs
def inspect(inputs: Inputs) -> None:
    """Print what was understood from the files, as JSON."""
    summary = summarise(*read_inputs(inputs))
    # Bytes, so that the JSON is UTF-8 whatever the terminal's encoding.
    typer.echo(json.dumps(summary, indent=2, ensure_ascii=False).encode(errors="replace"))
