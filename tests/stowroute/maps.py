"""A made-up valley as an OpenStreetMap extract, and a postcode file for it.

Aston lies west of longitude 10.02 and Brook east of it. Between them runs one short road, with whatever
limit a test gives it, and a long way round to the north.
"""

import io
import zipfile

import osmium
from osmium.osm.mutable import Node, Relation, Way

WEST, EAST = (10.01, 50.0), (10.03, 50.0)
SHORT_KM, LONG_KM = 1.43, 5.88
HOUSES = [
    ("Mühlstraße", "4", (10.002, 50.0002), {}),
    ("Mühlstraße", "12", (10.004, 50.0002), {}),
    ("Mühlstraße", "12a", (10.0044, 50.0002), {}),
    ("Mühlstraße", "20-24", (10.008, 50.0002), {"addr:postcode": "01067"}),
    ("Church Street", "1", (10.0002, 50.012), {}),
    ("Church Street", "1", (10.0398, 50.012), {}),
    ("Church Street", "7", (10.0398, 50.016), {}),
    ("South 3rd Avenue", "1600", (10.034, 50.0002), {"addr:postcode": "17101"}),
    ("North 3rd Avenue", "1600", (10.0302, 50.015), {}),
]
POSTCODES = [
    ("DE", "01067", "Aston", 50.005, 10.005),
    ("US", "17101", "Brook", 50.005, 10.035),
    ("LI", "9490", "Crest", 50.05, 10.05),
    ("GB", "LS17", "Dale", 53.9, -1.56),
    ("GB", "LS17", "Edge", 53.94, -1.57),
    ("DE", "30001", "Newtown", 52.0, 10.0),
    ("DE", "80001", "Newtown", 48.0, 11.0),
]


def write_map(path, short_road=None, on_its_middle=None):
    nodes, ways = {}, []

    def way(points, **tags):
        ways.append(
            Way(id=len(ways) + 1, nodes=[nodes.setdefault(p, len(nodes) + 1) for p in points], tags=tags)
        )
        return len(ways)

    way([(10.0, 50.0), WEST], highway="residential", name="Mühlstraße")
    way([WEST, (10.02, 50.0), EAST], highway="secondary", **short_road or {})
    way([EAST, (10.04, 50.0)], highway="residential", name="South 3rd Avenue")
    way([WEST, (10.01, 50.02), (10.03, 50.02)], highway="secondary", name="Long Road")
    way([(10.03, 50.02), (10.03, 50.01), EAST], highway="secondary", name="North 3rd Avenue")
    for x in (10.0, 10.04):
        way([(x, 50.0), (x, 50.01), (x, 50.018)], highway="residential", name="Church Street")
    boundaries = {
        name: way([(w, 49.99), (w + 0.03, 49.99), (w + 0.03, 50.03), (w, 50.03), (w, 49.99)])
        for name, w in (("Aston", 9.99), ("Brook", 10.02))
    }
    tagged = {at: {"addr:street": street, "addr:housenumber": n, **more} for street, n, at, more in HOUSES}
    tagged |= {(10.006, 50.006): {"place": "village", "name": "Aston"}, (10.02, 50.0): on_its_middle or {}}
    tagged |= {(10.036, 50.006): {"place": "village", "name": "Brook"}}
    with osmium.SimpleWriter(path) as writer:
        for number, point in enumerate({**nodes, **tagged}, 1):
            writer.add_node(Node(id=number, location=point, tags=tagged.get(point, {})))
        for each in ways:
            writer.add_way(each)
        for number, (name, outline) in enumerate(boundaries.items(), 1):
            tags = {"type": "boundary", "boundary": "administrative", "admin_level": "8", "name": name}
            writer.add_relation(Relation(id=number, members=[("w", outline, "outer")], tags=tags))
    return path


def geonames(zipped=False):
    text = "".join(
        f"{c}\t{code}\t{town}\tState\tST\t\t\t\t\t{y}\t{x}\t4\n" for c, code, town, y, x in POSTCODES
    )
    if not zipped:
        return text.encode()
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "About these files. " * 100)
        archive.writestr("DE.txt", text)
    return file.getvalue()


def orders(*addresses):
    rows = (f'C{n},"{address}",60,60,85,10' for n, address in enumerate(addresses, 1))
    return "\n".join(["Customer,Address,L,W,H,Service minutes", *rows])
