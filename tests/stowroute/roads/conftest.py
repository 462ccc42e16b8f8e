"""Loopback stand-ins for OSRM and Nominatim, written from their API documentation."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qsl, unquote, urlsplit

import pytest

from stowroute.roads import NOMINATIM_VARIABLE, OSRM_VARIABLE, client, nominatim, osrm


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, server = urlsplit(self.path), self.server
        query = dict(parse_qsl(url.query, separator="&"))
        server.requests.append(query)
        if server.hangs:
            server.closing.wait(10)
            return
        server.last_headers = self.headers
        trouble = server.troubles.pop(0) if server.troubles else None
        if trouble == "hang up":
            return
        status, answer = (
            (trouble[0], {}) if trouble else server.reply or server.answer(unquote(url.path), query)
        )
        self.send_response(status)
        for name, value in trouble[1].items() if trouble else ():
            self.send_header(name, value.format(path=self.path))
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *_):
        pass


class StandIn(ThreadingHTTPServer):
    hangs = False
    reply = None  # (status, JSON) in place of every answer

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.requests, self.closing = [], threading.Event()
        self.troubles = []  # for each coming request: None, "hang up", or a status and headers


class Osrm(StandIn):
    """Roads run along a grid: 100 km to the degree, and twice that going north. All drive at 30 km/h."""

    max_table_size = 100
    islands = ()
    off_road = ()
    roadless = ()
    names_the_point = True
    max_viaroute_size = 500

    def metres(self, a, b):
        if (a in self.islands) != (b in self.islands):
            return None
        return 100_000 * (abs(b[0] - a[0]) + abs(b[1] - a[1]) * (2 if b[1] > a[1] else 1))

    def answer(self, path, query):
        _, service, _version, _profile, places = path.split("/")
        points = [tuple(map(float, place.split(","))) for place in places.split(";")]
        if lost := [n for n, point in enumerate(points) if point in self.roadless]:
            which = f"coordinate {lost[0]}" if self.names_the_point else "all coordinates"
            return 400, {"code": "NoSegment", "message": f"No segment for {which}"}
        if service == "route":
            if len(points) > self.max_viaroute_size:
                return 400, {"code": "TooBig"}
            if any(self.metres(a, b) is None for a, b in pairwise(points)):
                return 400, {"code": "NoRoute"}
            line = [points[0], *(corner for a, b in pairwise(points) for corner in ((b[0], a[1]), b))]
            geometry = {"type": "LineString", "coordinates": line}
            return 200, {
                "code": "Ok",
                "routes": [{"geometry": geometry if query["geometries"] == "geojson" else ""}],
            }
        starts, ends = (
            [points[int(n)] for n in query[side].split(";")] for side in ("sources", "destinations")
        )
        if len(starts) * len(ends) > self.max_table_size**2:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        metres = [[self.metres(a, b) for b in ends] for a in starts]
        tables = {"distance": metres, "duration": [[m and m * 0.12 for m in row] for row in metres]}
        return 200, {
            "code": "Ok",
            "sources": [{"location": a, "distance": 80_000 if a in self.off_road else 4} for a in starts],
            **{f"{name}s": tables[name] for name in query.get("annotations", "duration").split(",")},
        }


class Nominatim(StandIn):
    def answer(self, path, query):
        known = {"1 Mill Lane, Sampleton": ("52.5", "-1.9"), "2 Dock Road, Sampleton": ("52.6", "-1.8")}
        if path != "/geo/search" or query["format"] != "json":
            return 404, {}
        found = known.get(query["q"])
        if rank := {"9 Mill Lane, Sampleton": 26, "Sampleton": 16}.get(query["q"]):
            return 200, [{"lat": "52.51", "lon": "-1.91", "place_rank": rank}]
        return 200, [{"lat": found[0], "lon": found[1], "place_rank": 30}] if found else []


def serve(server, monkeypatch, variable, path):
    monkeypatch.setattr(client, "PAUSES", (0, 0))
    monkeypatch.setenv(variable, f"http://127.0.0.1:{server.server_port}{path}")
    threading.Thread(target=server.serve_forever, args=(0.01,)).start()
    with server:
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def road_server(monkeypatch):
    monkeypatch.setattr(osrm, "_latest", {})
    yield from serve(Osrm(), monkeypatch, OSRM_VARIABLE, "/")


@pytest.fixture
def address_server(monkeypatch):
    monkeypatch.setattr(nominatim, "_not_found", set())
    monkeypatch.setattr(nominatim, "SECONDS_BETWEEN_REQUESTS", 0)
    yield from serve(Nominatim(), monkeypatch, NOMINATIM_VARIABLE, "/geo")
