"""A program that packs a few seeded loads, and prints as JSON what it found and what became of Numba.

The packer stands for the solver, all of which takes stock Numba minutes to compile. A small kernel adds
what only the searches use: `Tables`, and the call by address.
"""

import json
import random
import sys
from dataclasses import dataclass

import numba
import numpy as np

from tests.solver.days import SAFE, random_items, truck


def numbas_parts():
    """Its functions and classes, their methods, and its settings for the cache."""
    modules = {name: module for name, module in sys.modules.copy().items() if name.startswith("numba")}
    parts = {
        f"{name}.{key}": value
        for name, module in modules.items()
        for key, value in vars(module).items()
        if callable(value) or key.startswith("CACHE_")
    }
    classes = {name: part for name, part in parts.items() if isinstance(part, type)}
    return parts | {
        f"{name}.{key}": value
        for name, each in classes.items()
        for key, value in vars(each).items()
        if callable(value)
    }


def seeded_loads():
    from solver.compiled.pointers import call_at
    from solver.compiled.random_draws import seed_thread
    from solver.compiled.records import Tables
    from solver.packing.packer import Packer, pack_address

    @dataclass(frozen=True, eq=False)
    class Trials(Tables):
        efforts: np.ndarray
        may_repair: bool

    @numba.njit
    def pack_by_address(address, record, trials, halt):
        return call_at(address, (record, trials.efforts[1], trials.may_repair, halt))

    packer, van, address = Packer(SAFE), truck(60, 25, 30), pack_address()
    for seed in range(12):
        draw = random.Random(seed)
        stops = packer.lines_of({name: random_items(draw) for name in "ABCD"})
        seed_thread(seed)
        blocks = packer.load(van, stops, effort=20)
        packer.start(van, reversed(stops))
        fits = pack_by_address(address, packer.record, Trials(np.array([0.0, 5.0]), True), packer.halt)
        yield [None if blocks is None else blocks.tolist(), fits, packer.work]


def patches_of(dispatcher):
    """The classes and methods of ours that a compiled function has in place of Numba's."""
    parts = {
        "compiler": dispatcher._compiler.pipeline_class,
        "typing": dispatcher.get_call_template,
        "cache": dispatcher._cache.load_overload,
    }
    return [name for name, part in parts.items() if not part.__module__.startswith("numba.")]


def main():
    users_own = numba.njit(lambda rows: rows[0]["count"])
    users_own(np.ones(1, [("count", np.int64)]))  # Numba imports most of itself on first use
    before = numbas_parts()
    loads = list(seeded_loads())
    after = numbas_parts()

    from solver.compiled.cache_folder import CACHE
    from solver.packing.entries import pack

    users_own = numba.njit(users_own.py_func)
    users_own(np.ones(1, [("count", np.int32)]))
    report = {
        "loads": loads,
        "replaced": [name for name, part in before.items() if after[name] != part],
        "patches of ours": patches_of(pack),
        "patches of a user's": patches_of(users_own),
        "type of a user's record": type(users_own.signatures[0][0].dtype).__name__,
        "cache": str(CACHE),
        "cache of the packer": pack.stats.cache_path,
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main()
