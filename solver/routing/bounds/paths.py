"""Pricing without geometry: the cheapest routes by weight, volume and time alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.common.arrays import Floats, Ints
from solver.compiled.records import new_array, new_record
from solver.evaluation.apart import may_take
from solver.evaluation.costs import cost_of, rates_of
from solver.model import Item, Problem, Vehicle
from solver.packing.cargo.cargo_space import could_carry
from solver.routing.bounds.labels import MAX_NODES, Graph, GraphNode, Labels, find_paths
from solver.routing.draft.day import Day, clashes_among

_LENIENCE = 1e-6  # that of the checker, so that no legal route is missed


@dataclass(frozen=True)
class Path:
    stops: tuple[int, ...]
    reduced_cost: float


def graph_of(day: Day, orders: Ints, number: int, vehicle: Vehicle, neighbours: int = MAX_NODES) -> Graph:
    """For the type of truck `number`, over `orders`, which start with the depot. Waiting is not paid for.

    Breaks are left out, and each leg has its lightest traffic.
    Each node remembers only its nearest `neighbours`.
    """
    facts, truck, pairs = day.orders[orders], day.vehicles[number], np.ix_(orders, orders)
    nodes = new_array(GraphNode, len(orders))
    nodes["weight"] = facts["weight"] / (vehicle.payload + _LENIENCE)
    nodes["volume"] = facts["volume"] / (truck.volume * (1 + 1e-12))
    if day.has_shares:  # the capacity that the day fills most stands for them all
        shares = day.shares.reshape(len(day.orders), -1, truck.capacity_count, 2)[
            orders, truck.capacity_class, :, 0
        ]
        nodes["volume"] = shares[:, shares.sum(axis=0).argmax()] / (1 + _LENIENCE)
    nodes["opens"], nodes["closes"] = (
        facts["opens"],
        np.minimum(facts["closes"], truck.hours.closes) + _LENIENCE,
    )
    nodes["opens"][0] = truck.hours.opens

    distances = day.distances[pairs]
    minutes = day.least_minutes[pairs] + facts["service"][:, None]
    remembered = np.zeros((len(orders), MAX_NODES), np.bool_)
    np.put_along_axis(
        remembered, np.argsort(np.minimum(distances, distances.T))[:, :neighbours], True, axis=1
    )
    nodes["remembers"] = np.packbits(remembered, axis=1, bitorder="little").view("<i8")

    has_road = np.isfinite(distances + minutes) & ~clashes_among(day, orders, number)
    costs = np.full(distances.shape, np.inf)
    rates = rates_of(vehicle)
    costs[has_road] = (
        cost_of(rates, 0.0, 1.0, 0.0) * distances[has_road]
        + cost_of(rates, 0.0, 0.0, 1.0) * minutes[has_road]
    )
    costs[0] += cost_of(rates, 1.0, 0.0, 0.0)
    return Graph(nodes, costs, minutes if day.timed else np.zeros_like(minutes))


def whole_graphs(
    problem: Problem, day: Day, items: Sequence[Sequence[Item]], neighbours: int = MAX_NODES
) -> dict[int, Graph]:
    """By type of truck, over all orders, whose `items` are given."""
    graphs = {}
    for number in np.flatnonzero(day.vehicles["count"]).tolist():
        vehicle = problem.fleet[number]
        graphs[number] = graph_of(day, np.arange(len(day.orders)), number, vehicle, neighbours)
        too_large = [
            order
            for order, its_items in enumerate(items, 1)
            if not could_carry(vehicle, its_items, problem.rules)
        ]
        graphs[number].costs[:, too_large] = np.inf
        for order, its_items in enumerate(items, 1):
            if not may_take(problem, vehicle, problem.customers[day.orders[order].customer - 1], its_items):
                graphs[number].costs[:, order] = np.inf
    return graphs


class PathFinder:
    """For one thread."""

    def __init__(self, halt: Ints) -> None:
        self._labels, self._halt = new_record(Labels), halt

    def find(self, graph: Graph, prizes: Floats, width: int, work: float) -> tuple[list[Path], bool]:
        """Paths that cost less than the prizes of their nodes, best first; and was the search exact?

        `width` is how many labels a node may keep.
        """
        labels = self._labels
        labels.width, labels.work = width, work
        find_paths(graph._replace(costs=graph.costs - prizes), labels, self._halt)
        count = labels.path_count
        found = sorted(
            zip(labels.path_costs[:count].tolist(), labels.path_ends[:count].tolist(), strict=True)
        )
        return [Path(self._trace(end), cost) for cost, end in found], bool(labels.is_exact)

    def _trace(self, step: int) -> tuple[int, ...]:
        steps, nodes = self._labels.steps, []
        while step:
            node, step = steps.item(step)
            nodes.append(node)
        return tuple(reversed(nodes))


def path_cost(graph: Graph, stops: Sequence[int]) -> float:
    return float(graph.costs[[0, *stops], [*stops, 0]].sum())
