"""The cargo on each leg of a trip."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from solver.checking.stacks import Stack

# By customer: at which stop, counted from 0, the boxes leave. Without a route it is 0 for all. A trip that
# collects is checked one leg at a time, with the number of that leg for all.
Visits = Mapping[str, int]


def when(stops_made: int) -> str:
    """The end of a sentence about one leg."""
    return f" after stop {stops_made}" if stops_made else ""


def first_leg(visit: Visits) -> int:
    return min(visit.values(), default=0)


def legs_that_differ(stacks: Sequence[Stack], visit: Visits) -> Iterator[int]:
    """Stops made, for the first leg and each on which some box has just lost one that carried it."""
    lost = {
        visit[lower.space.customer] + 1
        for stack in stacks
        for lower, _ in stack.bearers
        if visit[lower.space.customer] < visit[stack.space.customer]
    }
    yield from (first_leg(visit), *sorted(lost))


def aboard(stacks: Sequence[Stack], visit: Visits, stops_made: int) -> list[Stack]:
    return [stack for stack in stacks if visit[stack.space.customer] >= stops_made]
