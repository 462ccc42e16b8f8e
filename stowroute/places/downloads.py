"""Postcode files from GeoNames and maps from Geofabrik. No address is sent to either."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from urllib.parse import urlsplit

import httpx

from stowroute.common.errors import InputError
from stowroute.common.hosts import is_loopback
from stowroute.places.countries import COUNTRIES
from stowroute.places.preparing import MAX_MAP_BYTES, TOO_LARGE
from stowroute.places.sources import MAP, POSTCODES
from stowroute.places.subprocesses import Progress

SWITCH_VARIABLE = "STOWROUTE_DOWNLOADS"
GEONAMES_VARIABLE, GEOFABRIK_VARIABLE = "STOWROUTE_GEONAMES_URL", "STOWROUTE_GEOFABRIK_URL"
_USUAL = {
    GEONAMES_VARIABLE: "https://download.geonames.org/export/zip",
    GEOFABRIK_VARIABLE: "https://download.geofabrik.de",
}
_WITH_A_FULL_FILE = ("CA", "GB", "NL")  # their ordinary files have only the first part of a code
_TIMEOUT_SECONDS = 20.0


@dataclass(frozen=True)
class Download:
    title: str
    kind: str
    url: str
    countries: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]


def are_allowed() -> bool:
    return os.environ.get(SWITCH_VARIABLE, "").strip().casefold() not in ("off", "no", "0", "false")


def postcodes_of(country: str) -> Download:
    name = f"{country}_full.csv.zip" if country in _WITH_A_FULL_FILE else f"{country}.zip"
    return Download(COUNTRIES[country], POSTCODES, f"{_site(GEONAMES_VARIABLE)}/{name}", (country,))


def regions() -> list[Download]:
    return _regions(_site(GEOFABRIK_VARIABLE))


@lru_cache(maxsize=1)
def _regions(site: str) -> list[Download]:
    with _asking("GET", f"{site}/index-v1-nogeom.json") as response:
        response.read()
    try:
        listed = {each["properties"]["id"]: each["properties"] for each in response.json()["features"]}
        found = []
        for region in (each for each in listed.values() if each.get("parent") in listed):
            parent = listed[region["parent"]]
            countries = region.get("iso3166-1:alpha2") or [code[:2] for code in region.get("iso3166-2", ())]
            title = f"{_title(region['name'])} ({_title(parent['name'])})"
            # The index cannot send us to another host.
            url = f"{site}{urlsplit(region['urls']['pbf']).path}"
            found.append(Download(title, MAP, url, tuple(countries or parent.get("iso3166-1:alpha2", ()))))
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            "The list of regions cannot be read. Download a map yourself, and add it as a file."
        ) from error
    return sorted(found, key=lambda region: region.title)


def _title(name: str) -> str:
    """American states are listed as "us/new-york"."""
    return name[3:].replace("-", " ").title() if name.startswith("us/") else name.replace("<br />", " ")


@lru_cache(maxsize=100)
def size_of(download: Download) -> int | None:
    """In bytes; None if the site does not say."""
    with _asking("HEAD", download.url) as response:
        return _length(response)


def fetch(download: Download, folder: Path, progress: Progress) -> Path:
    with _asking("GET", download.url) as response, (path := folder / "download").open("wb") as file:
        size = _length(response) or 0
        for chunk in response.iter_bytes():
            if max(size, file.tell()) > MAX_MAP_BYTES:
                raise InputError(TOO_LARGE)
            file.write(chunk)
            progress(file.tell() / max(size, file.tell(), 1), "Downloading")
    return path


def _length(response: httpx.Response) -> int | None:
    return int(length) if (length := response.headers.get("content-length", "")).isdecimal() else None


def _site(variable: str) -> str:
    return os.environ.get(variable, "").strip().rstrip("/") or _USUAL[variable]


@contextmanager
def _asking(method: str, url: str) -> Iterator[httpx.Response]:
    if not are_allowed():
        raise InputError("Downloads are turned off here. Add a file instead.")
    host = urlsplit(url).hostname

    def refuse_plain_detour(request: httpx.Request) -> None:
        """Geofabrik hands large files to mirrors."""
        if request.url.host != host and (request.url.scheme != "https" or is_loopback(host)):
            raise InputError(f"{host} redirects to another host, which is not followed.")

    try:
        with (
            httpx.Client(
                timeout=_TIMEOUT_SECONDS,
                follow_redirects=True,
                trust_env=not is_loopback(host),
                headers={"User-Agent": "Stowroute", "Accept-Encoding": "identity"},
                event_hooks={"request": [refuse_plain_detour]},
            ) as client,
            client.stream(method, url) as response,
        ):
            if not response.is_success:
                raise InputError(
                    f"{host} answered with the status {response.status_code}. Try again later, or add a file."
                )
            yield response
    except (httpx.HTTPError, httpx.InvalidURL, ImportError) as error:
        raise InputError(
            f"{host} cannot be reached, or the download broke off. Try again, or add a file."
        ) from error
