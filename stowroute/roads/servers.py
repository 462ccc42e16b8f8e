"""The servers' addresses. They come from the environment alone: no default, and no way in for a visitor."""

import ipaddress
import os
from urllib.parse import SplitResult, urlsplit

from stowroute.common.errors import InputError

OSRM_VARIABLE = "STOWROUTE_OSRM_URL"
NOMINATIM_VARIABLE = "STOWROUTE_NOMINATIM_URL"
OSRM_PAUSE_VARIABLE = "STOWROUTE_OSRM_PAUSE"
_AT_HOME = (".local", ".lan", ".internal", ".home.arpa", ".localhost")
USER_AGENT = "Stowroute"


class ServerError(InputError):
    """Said in plain words, and without the server's address, which may hold a key."""


def osrm_url() -> str | None:
    return _named(OSRM_VARIABLE)


def osrm_pause(server: SplitResult) -> float:
    """Seconds between requests. Public servers allow one a second, and any far one may be public."""
    try:
        return min(60.0, max(0.0, float(os.environ[OSRM_PAUSE_VARIABLE])))
    except (KeyError, ValueError):
        pass
    host = server.hostname or ""
    try:
        return float(ipaddress.ip_address(host).is_global)
    except ValueError:
        return float("." in host and not host.endswith(_AT_HOME))


def nominatim_url() -> str | None:
    return _named(NOMINATIM_VARIABLE)


def checked(url: str | None, variable: str) -> SplitResult:
    try:
        parts = urlsplit(url or "")
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts
    except ValueError:
        pass
    raise ServerError(f"{variable} must be an address like http://localhost:5000.")


def _named(variable: str) -> str | None:
    return os.environ.get(variable, "").strip().rstrip("/") or None
