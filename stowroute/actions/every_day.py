"""Planning every day of files that hold several."""

from __future__ import annotations

import hashlib
from functools import lru_cache, partial

from stowroute import batches
from stowroute.actions.open_draft import OpenDraft
from stowroute.actions.reading import read
from stowroute.actions.remembering import group_of_remembering
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.common.units import counted
from stowroute.jobs import Job, JobQueue
from stowroute.reading.every_day import every_day
from stowroute.store.key_values import KeyValues
from stowroute.store.workspace import FIRM, PRODUCTS

_KEPT, _BEGUN = "every day/", "/begun"


def plan_every_day(seen: OpenDraft, queue: JobQueue, seconds: float) -> None:
    """Only the latest result is kept."""
    kept, name, problems = seen.workspace.kept, job_key(seen), []
    begun = seen.workspace.documents.next_number()
    empty: list[str] = []
    for date, reading in every_day(partial(read, seen), seen.choices, empty.append):
        if reading.problem is None:
            first = [*(q.about for q in reading.findings.questions), *reading.findings.errors][0]
            raise InputError(f"{date or 'A day'} is not ready. Choose it, and settle this first: {first}")
        problems.append(reading.problem)
    if not problems:
        raise InputError("No day has orders left to plan.")

    def keep(job: Job) -> None:
        if job.result is not None:
            kept.write(name, batches.dumps(job.result).encode())
            kept.write(name + _BEGUN, str(begun).encode())
            kept.delete(set(kept.names(_KEPT)) - {name, name + _BEGUN})

    request = batches.Request(
        kind=batches.DATES,
        problem=problems[0],
        days=tuple(problems),
        empty_days=tuple(empty),
        settings=Settings(time_limit=seconds),
    )
    title = counted(len(problems), "day")
    queue.submit(Job(key=name, title=title, task=partial(batches.run, request), on_end=keep))


def job_key(seen: OpenDraft) -> str:
    return _KEPT + seen.name


def planned_days(seen: OpenDraft) -> batches.Batch | None:
    kept, digests = seen.workspace.kept, "".join(file.digest for file in seen.draft.value.files.values())
    # Earlier releases kept it under a digest of the files.
    for name in (job_key(seen), _KEPT + hashlib.sha256(digests.encode()).hexdigest()):
        if stamp := kept.stamp_of(name):
            return _loaded(kept, name, stamp)
    return None


def is_outdated(seen: OpenDraft) -> bool:
    begun = int(seen.workspace.kept.read(job_key(seen) + _BEGUN) or 0)
    return any(
        change.group.startswith(seen.name) or not {FIRM, PRODUCTS, seen.name}.isdisjoint(change.documents)
        for change in seen.workspace.documents.history()
        if change.number > begun and change.group != group_of_remembering(seen)
    )


@lru_cache(maxsize=1)
def _loaded(kept: KeyValues, name: str, stamp: str) -> batches.Batch:
    return batches.loads(kept.read(name) or b"", "The saved days")
