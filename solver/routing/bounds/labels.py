"""Shortest paths with weight, volume and time as resources, by label correcting (Algorithm 4-8).

A label is a path from the depot. It may not visit the nodes that it has barred, and it dominates a label at
the same node that is no better in cost, in any resource, or in what is barred (Feillet and others). A path is
elementary if every node remembers all others; with less memory it may come back, which is quicker.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.common.arrays import Floats, Ints
from solver.compiled.atomics import is_raised
from solver.compiled.jit import entry, kernel
from solver.compiled.records import Array, Int32, Record, Table, array
from solver.evaluation.time_windows import start_of_service

MAX_NODES = 128  # with the depot, which is node 0
MAX_LABELS = 2048  # at one node
MAX_PATHS = 200  # as in the thesis

_WORDS = MAX_NODES // 64
_MAX_STEPS = 1 << 19
_SWEEPS = 16  # lighter labels are extended first, so that few are extended and then dominated
_NEGATIVE = -1e-6


class GraphNode(Record):
    """Weight and volume are shares of the truck."""

    weight: float
    volume: float
    opens: float
    closes: float
    remembers: Array[int] = array(_WORDS)


class _Label(Record):
    cost: float
    weight: float
    volume: float
    time: float
    barred: Array[int] = array(_WORDS)
    parent: Int32  # the step before it
    extended: bool


class _Step(Record):
    node: Int32  # of a path; unlike its label, it is never overwritten
    parent: Int32  # of a path; unlike its label, it is never overwritten


class Labels(Record):
    width: int  # a node keeps only so many labels, the cheapest
    is_exact: bool  # was no label given up?
    work: float  # that may still be done
    counts: Array[int] = array(MAX_NODES)
    labels: Table[_Label] = array(MAX_NODES, MAX_LABELS)
    source: _Label
    candidate: _Label
    step_count: int
    steps: Array[_Step] = array(_MAX_STEPS)
    path_count: int
    path_costs: Array[float] = array(MAX_PATHS)
    path_ends: Array[int] = array(MAX_PATHS)  # steps


class Graph(NamedTuple):
    nodes: Array[GraphNode]
    costs: Floats  # reduced, and infinite where there is no arc
    minutes: Floats  # with the service at the start of the arc


@entry
def find_paths(graph: Graph, labels: Labels, halt: Ints) -> None:
    """Leave the cheapest paths of negative cost in `labels`."""
    labels.is_exact, labels.step_count, labels.path_count = True, 0, 0
    for node in range(len(graph.nodes)):
        labels.counts[node] = 0
    start = labels.source
    start.cost = start.weight = start.volume = 0.0
    start.time, start.parent = graph.nodes[0].opens, -1
    for word in range(_WORDS):
        start.barred[word] = 0
    _extend(graph, labels, 0)
    for sweep in range(1, _SWEEPS + 1):
        while _extend_lighter(graph, labels, sweep / _SWEEPS, halt):
            pass


@kernel
def _extend_lighter(graph: Graph, labels: Labels, fullness: float, halt: Ints) -> bool:
    """One pass over the nodes. Was any label extended?"""
    changed = False
    for node in range(1, len(graph.nodes)):
        for index in range(labels.counts[node]):
            label = labels.labels[node, index]
            if not label.extended and max(label.weight, label.volume) <= fullness:
                if labels.work < 0 or labels.step_count == _MAX_STEPS or is_raised(halt):
                    labels.is_exact = False
                    return False
                label.extended = changed = True
                labels.source = label
                _extend(graph, labels, node)
    return changed


@kernel
def _extend(graph: Graph, labels: Labels, node: int) -> None:
    """Extend the source label, which is at `node`, along every arc."""
    source, new, step = labels.source, labels.candidate, labels.step_count
    labels.steps[step].node, labels.steps[step].parent = node, source.parent
    labels.step_count += 1
    if node and start_of_service(source.time, graph.minutes[node, 0], 0.0, graph.nodes[0].closes) < math.inf:
        _note_path(labels, source.cost + graph.costs[node, 0], step)
    for following in range(1, len(graph.nodes)):
        facts = graph.nodes[following]
        new.cost = source.cost + graph.costs[node, following]
        new.weight, new.volume = source.weight + facts.weight, source.volume + facts.volume
        new.time = start_of_service(source.time, graph.minutes[node, following], facts.opens, facts.closes)
        is_barred = source.barred[following >> 6] >> (following & 63) & 1
        if not is_barred and max(new.cost, new.time) < math.inf and max(new.weight, new.volume) <= 1:
            new.parent, new.extended = step, False
            _bar(graph, source, new, following)
            _keep_unless_dominated(labels, following)


@kernel
def _bar(graph: Graph, source: _Label, new: _Label, node: int) -> None:
    """What `node` remembers of the path, itself, and all that no longer fits."""
    for word in range(_WORDS):
        barred = source.barred[word] & graph.nodes[node].remembers[word]
        for other in range(64 * word, min(64 * word + 64, len(graph.nodes))):
            facts = graph.nodes[other]
            too_much = (new.weight + facts.weight > 1) | (new.volume + facts.volume > 1)
            barred |= int(too_much | (other == node)) << (other & 63)
        new.barred[word] = barred


@kernel
def _dominates(one: _Label, other: _Label) -> bool:
    no_worse = (one.cost <= other.cost) & (one.weight <= other.weight) & (one.volume <= other.volume)
    for word in range(_WORDS):
        no_worse &= one.barred[word] & ~other.barred[word] == 0
    return bool(no_worse & (one.time <= other.time))


@kernel
def _keep_unless_dominated(labels: Labels, node: int) -> None:
    new, known, count = labels.candidate, labels.labels[node], labels.counts[node]
    labels.work -= 0.05 + 0.001 * count
    for index in range(count - 1, -1, -1):
        if _dominates(known[index], new):
            return
    for index in range(count - 1, -1, -1):
        if _dominates(new, known[index]):
            count -= 1
            known[index] = known[count]
    place = count
    if count == labels.width:
        labels.is_exact, place = False, 0
        for index in range(count):
            if known[index].cost > known[place].cost:
                place = index
    if place == count or new.cost < known[place].cost:
        known[place] = new
    labels.counts[node] = max(count, place + 1)


@kernel
def _note_path(labels: Labels, cost: float, step: int) -> None:
    if cost < _NEGATIVE:
        place = labels.path_count
        if place == MAX_PATHS:
            place = 0
            for index in range(MAX_PATHS):
                if labels.path_costs[index] > labels.path_costs[place]:
                    place = index
        if place == labels.path_count or cost < labels.path_costs[place]:
            labels.path_costs[place], labels.path_ends[place] = cost, step
            labels.path_count = max(labels.path_count, place + 1)
