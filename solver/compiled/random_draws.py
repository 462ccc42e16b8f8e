"""Random draws. Numba keeps one generator per thread, so a seeded thread repeats itself."""

import numpy as np

from solver.compiled.jit import entry, kernel


@entry
def seed_thread(seed: int) -> None:
    np.random.seed(seed)


@kernel
def uniform(low: float, high: float) -> float:
    return low + (high - low) * np.random.random()


@kernel
def below(count: int) -> int:
    return int(count * np.random.random())


@kernel
def happens(probability: float) -> bool:
    return np.random.random() < probability


@kernel
def within(limits: tuple[float, float]) -> float:
    return uniform(limits[0], limits[1])
