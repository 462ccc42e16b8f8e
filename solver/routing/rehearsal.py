"""A tiny day that calls every compiled entry, so that none is compiled during a real solve."""

from __future__ import annotations

import numpy as np

from solver.model import Customer, Item, Problem, Site, Vehicle
from solver.routing import run
from solver.routing.budget import Budget
from solver.routing.pool import Pool


def rehearse() -> None:
    def customer(number: int, quantity: int) -> Customer:
        crates = Item(id="crate", length=1, width=1, height=1, quantity=quantity)
        return Customer(id=str(number), x=number, y=0, items=(crates,))

    problem = Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=(customer(1, 1), customer(2, 3)),  # the second is split
        fleet=(Vehicle(name="cart", length=2, width=1, height=1),),
    )
    run.search(problem, Budget(1e6, 2000), [np.random.SeedSequence(0)], (), (), run.Watcher())
    Pool().make_room((), None)
