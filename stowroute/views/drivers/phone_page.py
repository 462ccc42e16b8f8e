"""The whole document around one truck's stops. It needs no other file, so a phone can keep it."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Mapping, Sequence
from functools import cache

import jinja2
from markupsafe import Markup

from stowroute.views.routes.route_map import asset


def page(
    title: str,
    version: str,
    *,
    notice: str = "",
    changes: Mapping[int, Sequence[str]] | None = None,
    publication: int = 0,
    stops: str = "",
) -> str:
    """`changes` is by the first publication that the driver has missed. `stops` is HTML, all else text."""
    return _template().render(
        title=title,
        version=version,
        notice=notice,
        changes=changes or {},
        publication=publication,
        stops=Markup(stops),
        style=Markup(_style()),
        script=Markup(_script()),
    )


def revoked_page() -> str:
    notice = "This link is not valid. It may have been revoked; ask the planner for a new one."
    return page("Stowroute", "revoked", notice=notice)


@cache
def content_policy() -> str:
    """The page's own script and style, and requests to its own server: nothing else."""
    return (
        f"default-src 'none'; script-src '{_digest(_script())}'; style-src '{_digest(_style())}'; "
        "connect-src 'self'; worker-src 'self'; img-src data:; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(asset("phone.html"))


def _style() -> str:
    return asset("driver.css") + asset("phone.css")


def _script() -> str:
    return asset("phone.js")


def _digest(text: str) -> str:
    return f"sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}"
