"""Plans whose times and breaks are written out, so that they do not depend on what the search chooses."""

import shutil
import subprocess
from dataclasses import replace

import pytest

import solver
from solver import Break, Counted, Customer, Item, Plan, PlannedBreak, Site, Stop, Vehicle
from stowroute import exports
from stowroute.common.result import Result
from tests.solver.days import day

HOME = Site(id="home", name="Home", address="4 Mill Lane", x=30, y=40)
LUNCH = Break(start=720, end=780, minutes=30)


def shop(name, x, minutes=20, collect=False, **rest):
    items = [Item(id="keg", weight=10, quantity=2, collect=collect)]
    return Customer(id=name, x=x, y=0, items=items, service_minutes=minutes, **rest)


def lorry(**rest):
    return Vehicle(name="Lorry", payload=1000, **rest)


def trip(leaves, visits, returns, breaks=()):
    """Each visit is a customer, its arrival and its start."""
    return leaves, visits, returns, tuple(PlannedBreak(start=at, minutes=length) for at, length in breaks)


def planned(vehicle, *trips, **rest):
    problem = day([customer for _, visits, _, _ in trips for customer, _, _ in visits], vehicle, **rest)
    loads = [
        ([c.id for c, _, _ in visits], [Counted(customer=c.id, item="keg", quantity=2) for c, _, _ in visits])
        for _, visits, _, _ in trips
    ]
    shift = [
        replace(
            built,
            leaves=leaves,
            returns=returns,
            breaks=breaks,
            break_start=breaks[0].start if breaks else None,
            stops=tuple(
                Stop(customer=c.id, arrival=arrival, start=start, departure=start + c.service_minutes)
                for c, arrival, start in visits
            ),
        )
        for built, (leaves, visits, returns, breaks) in zip(
            solver.build_shift(problem, "Lorry", loads), trips, strict=True
        )
    ]
    plan = Plan(trucks=tuple(shift))
    faults = solver.check(problem, plan)
    assert not faults, [fault.message for fault in faults]
    return Result(problem, plan)


def long_day(end=HOME, **rest):
    """The law's break on the road, the firm's at a door, and kegs that ride home."""
    return planned(
        lorry(hours_rule="eu", breaks=[LUNCH], max_trips=2, reload_minutes=30, ends_at=end),
        trip(360, [(shop("Far", 140), 500, 500)], 705, [(650, 45)]),
        trip(735, [(shop("Near", 30, collect=True), 765, 795)], 855, [(765, 30)]),
        **rest,
    )


def sheets(result):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    content = exports.render(result, ".pdf")
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True)
    return " ".join(done.stdout.decode().split())
