"""First come, first served: a solve uses every core, so two at once would only slow each other."""

from __future__ import annotations

import logging
import pickle
import threading
import time

from solver import Progress
from stowroute.common.errors import InputError
from stowroute.jobs.job import Job, Status
from stowroute.jobs.process import WorkerProcess

_POLL_SECONDS = 0.05
_REMEMBERED = 20  # ended jobs that `find` still knows
_ENDED_BY_FORCE = "The solver was too busy to stop when asked, so it was ended."  # as while it is compiled

_log = logging.getLogger(__name__)


class JobQueue:
    def __init__(self, patience: float = 20.0) -> None:
        self._patience = patience  # seconds that a stopped job has to end, before its process is killed
        self._lock = threading.RLock()
        self._pending: list[Job] = []
        self._ended: list[Job] = []
        self._worker: WorkerProcess | None = None
        self._working = False

    def warm_up(self) -> None:
        """Have the solver compiled and loaded while the planner is still busy with the orders."""
        if self._worker is None:
            self._living_worker()

    @property
    def ready(self) -> bool:
        return self._worker is not None and self._worker.ready

    @property
    def preparing(self) -> Progress | None:
        return self._worker.preparing if self._worker else None

    def submit(self, job: Job) -> Job:
        with self._lock:
            self._pending.append(job)
            if not self._working:
                self._working = True
                threading.Thread(target=self._work, name="job queue", daemon=True).start()
        return job

    def pending(self) -> list[Job]:
        """The running job, then those that wait."""
        with self._lock:
            return list(self._pending)

    def find(self, key: str) -> Job | None:
        """The newest job with this key, whether it is pending or ended a short while ago."""
        with self._lock:
            return next((job for job in reversed(self._ended + self._pending) if job.key == key), None)

    def close(self) -> None:
        """End every job and the worker process."""
        for job in self.pending():
            job.stop()
        if self._worker is not None:
            self._worker.kill()

    def _living_worker(self) -> WorkerProcess:
        with self._lock:
            if self._worker is None or not self._worker.alive:
                self._worker = WorkerProcess()
            return self._worker

    def _work(self) -> None:
        while job := self._next():
            try:
                status = Status.CANCELLED if job.stopped_at else self._run(job)
            except Exception as error:  # such as a full disk; the jobs behind it still get their turn
                status, job.error = Status.FAILED, _explained(error)
                if self._worker is not None:
                    self._worker.kill()
            self._end(job, status)

    def _next(self) -> Job | None:
        with self._lock:
            self._working = bool(self._pending)
            return self._pending[0] if self._pending else None

    def _run(self, job: Job) -> Status:
        worker, job.status = self._living_worker(), Status.PREPARING
        while True:
            if job.status is Status.PREPARING and job.stopped_at:
                return Status.CANCELLED
            if job.status is Status.PREPARING and (worker.ready or job.starts_uncompiled):
                worker.send("run", pickle.dumps(job.task))
                job.status = Status.RUNNING
            elif job.stopped_at and time.monotonic() - job.stopped_at > self._patience:
                worker.kill()
            elif job.stopped_at:
                worker.send("stop")
            self._drop_cancelled()
            match worker.receive(_POLL_SECONDS):
                case "report", report:
                    job.latest = report
                    job.on_report(report)
                case "done", result:
                    job.result = result
                    return Status.DONE
                case "failed", message:
                    job.error = message
                    return Status.FAILED
                case "died", _:
                    job.error = (
                        _ENDED_BY_FORCE if job.stopped_at else "The solver's process ended unexpectedly."
                    )
                    return Status.FAILED

    def _drop_cancelled(self) -> None:
        for job in self.pending()[1:]:
            if job.stopped_at:
                self._end(job, Status.CANCELLED)

    def _end(self, job: Job, status: Status) -> None:
        job.status = status
        try:
            job.on_end(job)
        except Exception as error:
            job.status, job.error = Status.FAILED, _explained(error)
        with self._lock:
            self._pending.remove(job)
            self._ended = [*self._ended, job][-_REMEMBERED:]
        job.ended.set()


def _explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    _log.error("A job could not be run or saved", exc_info=error)
    return f"An unexpected error occurred ({type(error).__name__}: {error})."
