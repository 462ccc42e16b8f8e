"""A proven limit on the cartons of one size in a layer. It shares no code with the builder."""

from __future__ import annotations

from itertools import product

from pyscipopt import Model, quicksum


def _sums(side: int, a: int, b: int) -> list[int]:
    return sorted({i * a + j * b for i in range(side // a + 1) for j in range((side - i * a) // b + 1)})


def bound_by_area(length: int, width: int, a: int, b: int) -> int:
    """Only sums of the carton's sides can be used, and bars of either side leave some free (Barnes 1979)."""
    length, width = _sums(length, a, b)[-1], _sums(width, a, b)[-1]
    rests = ((bar, length % bar, width % bar) for bar in (a, b))
    return (length * width - max(min(r * s, (bar - r) * (bar - s)) for bar, r, s in rests)) // (a * b)


def _raster(side: int, a: int, b: int) -> list[int]:
    """Some fullest layer has all its corners at these points (Scheithauer and Terno 1996)."""
    sums = _sums(side, a, b)
    return sorted({max(n for n in sums if n <= side - used) for used in sums})


def may_fit(length: int, width: int, a: int, b: int, count: int, seconds: float) -> bool:
    """False if SCIP proves that so many cartons cannot be placed without covering some point twice."""
    xs, ys, model = _raster(length, a, b), _raster(width, a, b), Model()
    covering: dict[tuple[int, int], list[object]] = {point: [] for point in product(xs, ys)}
    places = []
    for (along, across), x, y in product(((a, b), (b, a)), xs, ys):
        if x + along <= length and y + across <= width:
            places.append(model.addVar(vtype="B"))
            for point in product(
                (p for p in xs if x <= p < x + along), (q for q in ys if y <= q < y + across)
            ):
                covering[point].append(places[-1])
    for cartons in filter(None, covering.values()):
        model.addCons(quicksum(cartons) <= 1)
    model.setObjective(quicksum(places), "maximize")
    model.setObjlimit(count - 0.5)
    model.setParams({"limits/time": seconds, "presolving/maxrounds": 0})
    model.hideOutput()
    model.optimize()
    return bool(model.getStatus() != "infeasible")
