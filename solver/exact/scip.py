"""Run a SCIP model against a deadline and a flag."""

from __future__ import annotations

import math
import threading
import time
from typing import Any, TypeAlias

import pyscipopt

from solver.common.arrays import Ints

Model: TypeAlias = Any
Expression: TypeAlias = Any  # a number, a variable, or a sum of them

_POLL_SECONDS = 0.05
_INTERRUPTIBLE = pyscipopt.SCIP_STAGE.PRESOLVING, pyscipopt.SCIP_STAGE.SOLVING


def new_model() -> Model:
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("misc/catchctrlc", False)
    return model


def optimize(model: Model, deadline: float, halt: Ints) -> float:
    """Returns the proven lower bound: infinite if the model has no solution."""
    if halt[0] or time.monotonic() >= deadline:
        return -math.inf
    model.setParam("limits/time", min(deadline - time.monotonic(), 1e9))
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_POLL_SECONDS):
            if halt[0] and model.getStage() in _INTERRUPTIBLE:
                model.interruptSolve()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        model.optimizeNogil()
    finally:
        done.set()
        watcher.join()
    if model.getStatus() == "infeasible":
        return math.inf
    bound = float(model.getDualbound())
    return -math.inf if model.isInfinity(abs(bound)) else bound
