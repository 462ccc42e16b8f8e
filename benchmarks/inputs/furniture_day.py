"""A seeded day of appliances and furniture, about four stops to a truck, read from spreadsheets."""

from __future__ import annotations

import random

from solver import Problem
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

_GOODS = {  # cm, kg, fragile
    "carton": "58,39,41,11,no",
    "flatpack": "198,47,14,33,no",
    "fridge": "71,74,188,84,no",
    "sofa": "212,93,81,58,no",
    "tv": "152,22,94,27,yes",
    "washer": "64,66,89,71,no",
}
_LATITUDE, _LONGITUDE, _SPREAD = 45.75, 4.85, 0.12


def furniture_day(customers: int, seed: int = 1) -> Problem:
    """Each customer takes one to nine each of two of the goods."""
    draw = random.Random(seed)
    lines = [
        "customer_id,type,latitude,longitude,item_id,quantity,length,width,height,weight,fragile",
        f"D,depot,{_LATITUDE},{_LONGITUDE},,,,,,,",
    ]
    for number in range(customers):
        site = f"K{number},,{draw.gauss(_LATITUDE, _SPREAD):.5f},{draw.gauss(_LONGITUDE, _SPREAD):.5f}"
        lines += [
            f"{site},{name},{draw.randint(1, 9)},{_GOODS[name]}" for name in draw.sample(list(_GOODS), 2)
        ]
    files = [
        Upload("orders.csv", "\n".join(lines).encode()),
        Upload("fleet.csv", b"vehicle,length,width,height,payload\nbox,615,244,232,2900"),
    ]
    reading = read_day(files, Choices(use_road_server=False), name=f"Furniture day of {customers:,}")
    assert reading.problem is not None, reading.findings
    return reading.problem
