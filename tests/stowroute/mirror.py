"""A stand-in on loopback for the download sites of GeoNames and Geofabrik."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from stowroute.places.downloads import GEOFABRIK_VARIABLE, GEONAMES_VARIABLE
from tests.stowroute.maps import geonames

_REGIONS = [
    {"id": "europe", "name": "Europe", "urls": {"pbf": "https://maps.invalid/europe-latest.osm.pbf"}},
    {
        "id": "valley",
        "parent": "europe",
        "name": "Valley",
        "urls": {"pbf": "https://maps.invalid/europe/valley-latest.osm.pbf"},
    },
]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(f"{self.command} {self.path}")
        content = self.server.files.get(self.path)
        self.send_response(404 if content is None else 302 if isinstance(content, str) else 200)
        self.send_header(
            *("Location", content) if isinstance(content, str) else ("Content-Length", len(content or b""))
        )
        self.end_headers()
        if self.command == "GET" and isinstance(content, bytes):
            self.wfile.write(content[: self.server.breaks_off_at])

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def mirror(extract):
    """Its `environment` points Stowroute to it."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.breaks_off_at = [], None
        server.files = {
            "/index-v1-nogeom.json": json.dumps(
                {"features": [{"properties": each} for each in _REGIONS]}
            ).encode(),
            "/europe/valley-latest.osm.pbf": "/europe/valley-261224.osm.pbf",
            "/europe/valley-261224.osm.pbf": extract,
            "/DE.zip": geonames(zipped=True),
        }
        server.environment = dict.fromkeys(
            (GEOFABRIK_VARIABLE, GEONAMES_VARIABLE), f"http://127.0.0.1:{server.server_port}"
        )
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
