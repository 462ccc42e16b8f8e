"""Reading 50,000 order lines against a list of 50,000 articles, all of them ordered."""

from __future__ import annotations

import random
import sys
import time

from benchmarks.inputs.file_forms import as_text, as_xlsx
from benchmarks.measuring import Targets, peak_megabytes
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

_LINES = 50_000


def main() -> int:
    draw, targets = random.Random(0), Targets()
    products = [["SKU", "Description", "Length", "Width", "Height", "Weight", "Fragile"]]
    orders = [["Order No", "Customer", "Lat", "Lng", "Delivery Date", "SKU", "Qty"]]
    for line in range(_LINES):
        amounts = (str(draw.randint(200, 1200) / 10) for _ in range(4))
        products.append([f"A{line}", f"Article {line}", *amounts, draw.choice(("yes", "no"))])
        stop = line // 11
        place = f"{53 + stop % 70 / 100:.2f}", f"{stop // 70 / 100:.2f}"
        orders.append([f"S{stop}", f"Shop {stop}", *place, "21/12/2026", f"A{line}", "1"])
    for form, save in (("csv", as_text), ("xlsx", lambda rows: as_xlsx({"Sheet1": rows}))):
        files = [Upload(f"{name}.{form}", save(rows)) for name, rows in (("a", orders), ("b", products))]
        started = time.monotonic()
        reading = read_day(files, Choices(depot="53.3, 0.3", use_road_server=False))
        targets.at_most(f"From {form}, s", time.monotonic() - started, 10)
        boxes = sum(customer.box_count for customer in reading.problem.customers) if reading.problem else 0
        targets.at_least("  Boxes read", boxes, _LINES)
    targets.at_most("Peak memory, MB", peak_megabytes(), 1000)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
