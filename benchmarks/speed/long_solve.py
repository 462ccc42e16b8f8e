"""Memory over a ten-minute solve of a generated day."""

from __future__ import annotations

import argparse
import sys

import psutil

import solver
from benchmarks.inputs.generated_day import generated_day
from benchmarks.measuring import Targets

_STEPS = 10


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=600)
    parser.add_argument("--threads", type=int)
    args, process, peaks = parser.parse_args(), psutil.Process(), [0.0] * _STEPS

    def sample(progress: solver.Progress) -> None:
        step = min(int(_STEPS * progress.elapsed / args.time_limit), _STEPS - 1)
        peaks[step] = max(peaks[step], process.memory_info().rss / 1e6)

    solver.solve(
        generated_day(100, 1000), time_limit=args.time_limit, threads=args.threads, on_progress=sample
    )
    print("Most MB held in each tenth of the time:", *(f"{peak:.0f}" for peak in peaks))
    targets = Targets()
    targets.at_most("Growth in the second half, %", 100 * (max(peaks) / max(peaks[: _STEPS // 2]) - 1), 5)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
