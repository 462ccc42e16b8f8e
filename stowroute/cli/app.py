"""`stowroute app`."""

from __future__ import annotations

import errno
import os
import runpy
import signal
import socket
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from stowroute.cli.console import say
from stowroute.cli.inputs import now_and_then
from stowroute.common.errors import InputError
from stowroute.common.hosts import is_loopback
from stowroute.common.paths import APP_ROOT
from stowroute.hosting import access
from stowroute.places.sources import MAP, POSTCODES

_USUAL_PORT = 8501


def app(
    port: Annotated[
        int | None,
        typer.Option(
            min=1, max=65535, help=f"Port to serve on. Default: the first free one from {_USUAL_PORT}."
        ),
    ] = None,
    host: Annotated[
        str,
        typer.Option(help=f"Address to serve on. Beyond loopback, {access.PASSWORD_VARIABLE} must be set."),
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    osrm: Annotated[str | None, typer.Option(metavar="URL", help="OSRM server for road distances.")] = None,
    nominatim: Annotated[
        str | None, typer.Option(metavar="URL", help="Nominatim server for looking up addresses.")
    ] = None,
    map: Annotated[
        Path | None,
        typer.Option(metavar="FILE.osm.pbf", help="Prepare this map first, and remember it in the set-up."),
    ] = None,
    places: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="The same for a postcode file of GeoNames; may repeat."),
    ] = None,
    downloads: Annotated[bool, typer.Option(help="Let planners download maps and postcodes.")] = True,
) -> None:
    """Open the dashboard."""
    from stowroute.places.downloads import SWITCH_VARIABLE
    from stowroute.roads import servers

    if not is_loopback(host) and not access.password():
        raise InputError(
            f"Serving on {host or 'every address'} lets other computers in, so it needs a planner password. "
            f"Set {access.PASSWORD_VARIABLE}, or leave out --host."
        )
    for variable, option, address in (
        (servers.OSRM_VARIABLE, "--osrm", osrm),
        (servers.NOMINATIM_VARIABLE, "--nominatim", nominatim),
    ):
        if address is not None:
            servers.checked(address, option)
            os.environ[variable] = address
    if not downloads:
        os.environ[SWITCH_VARIABLE] = "off"
    _remember(dict.fromkeys(places or (), POSTCODES) | ({map: MAP} if map else {}))
    _serve(host, port, browser)


def _remember(files: dict[Path, str]) -> None:
    from stowroute.actions.firm import use_place_source
    from stowroute.roads import map_graph
    from stowroute.store import Workspace

    report = now_and_then()
    for path, kind in files.items():
        source = map_graph.prepare(
            path, path.name, kind, lambda share, doing: report(f"{doing}: {share:.0%}")
        )
        use_place_source(Workspace(), source.key)


def _serve(host: str, port: int | None, browser: bool) -> None:
    from stowroute.jobs import QUEUE
    from stowroute.store import Workspace

    port = _free_port(host, [port] if port else range(_USUAL_PORT, _USUAL_PORT + 100))
    Workspace().scenarios.last_opened()  # a store that cannot be read is better reported here
    QUEUE.warm_up()

    sys.argv = [str(APP_ROOT / "app.py")]  # Streamlit looks for its settings beside the script
    dashboard = runpy.run_path(sys.argv[0])["app"]
    options = {"server.address": host, "server.port": port, "logger.hideWelcomeMessage": True}
    if not browser:
        options["server.headless"] = True
    say(f"Stowroute is at {access.server_url(host, port)}  (Ctrl-C ends it)")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):  # once it has shut down, the server passes on the signal that ended it
        dashboard.run(config=options)


def _free_port(host: str, ports: Sequence[int]) -> int:
    for port in ports:
        try:
            socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ).close()
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
            if error.errno != errno.EADDRINUSE:
                break
        else:
            return port
    raise InputError(f"Cannot serve on {host}, port {ports[0]}: {reason}. Choose another --port or --host.")
