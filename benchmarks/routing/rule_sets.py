"""Table 5-6 of the thesis: the Gendreau instances under five rule sets."""

from __future__ import annotations

import sys
from functools import partial
from statistics import fmean

from benchmarks.measuring import side_by_side
from benchmarks.public_data import Instance, Judge, parser_for
from stowroute import batches
from stowroute.common.result import Settings

THESIS_MEANS = {
    "all": 985.6,
    "no-fragility": 975.9,
    "no-lifo": 962.2,
    "no-support": 958.3,
    "loading-only": 892.0,
}


def measure(judge: Judge, settings: Settings, instance: Instance) -> tuple[dict[str, float], list[str]]:
    """Each variant's distance, and whatever is wrong with the plans."""
    batch = batches.run(batches.Request(kind=batches.RULES, problem=instance.problem(), settings=settings))
    distances = {variant.name: variant.result.plan.distance for variant in batch.variants}
    faults = [
        f"{variant.name}: {objection}"
        for variant in batch.variants
        if (objection := judge.objection(instance, variant.result))
    ]
    faults += [
        f"{name} is not between all rules and loading only"
        for name, distance in distances.items()
        if not distances["loading-only"] <= distance <= distances["all"]
    ]
    return distances, faults


def print_row(label: str, values: list[float], note: str = "") -> None:
    print(f"{label:<16}{''.join(f'{value:14.2f}' for value in values)}  {note}".rstrip(), flush=True)


def main() -> int:
    parser = parser_for(__doc__, only=True, jobs=True)
    parser.add_argument("--time-limit", type=float, default=20.0, help="seconds per variant")
    arguments = parser.parse_args()
    instances = arguments.data.instances("gendreau", arguments.only)
    print(arguments.judge)
    task = partial(
        measure, arguments.judge, Settings(time_limit=arguments.time_limit, seed=arguments.seed, threads=1)
    )

    print(f"{'':<16}{''.join(f'{name:>14}' for name in THESIS_MEANS)}")
    rows, faulty = [], 0
    outcomes = side_by_side(task, instances, arguments.jobs)
    for instance, (distances, faults) in zip(instances, outcomes, strict=True):
        rows.append([distances[name] for name in THESIS_MEANS])
        faulty += bool(faults)
        print_row(instance.name, rows[-1], "; ".join(faults))

    means = [fmean(column) for column in zip(*rows, strict=True)]
    thesis = list(THESIS_MEANS.values())
    print_row("Mean", means)
    if arguments.only:  # the thesis's means are those of all 27
        return int(faulty > 0)
    print_row("Thesis", thesis)
    print_row("Saving, %", [100 * (1 - mean / means[0]) for mean in means])
    print_row("Thesis's, %", [100 * (1 - mean / thesis[0]) for mean in thesis])
    beaten = sum(ours < theirs for ours, theirs in zip(means, thesis, strict=True))
    print(f"{len(rows) - faulty} of {len(rows)} instances have no fault.")
    print(f"{beaten} of {len(thesis)} means are below the thesis's.")
    return int(faulty > 0 or beaten < len(thesis))


if __name__ == "__main__":
    sys.exit(main())
